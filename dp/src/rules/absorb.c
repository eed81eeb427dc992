/* Carries what a relaxation has found back into its scope. */
#include "load_network/together.h"
#include "rules/sketch.h"

#include <math.h>

/* A rule is broken by this much of its greatest coefficient, and then gets so small a price. */
#define BREACH 0.02
#define TOKEN_PRICE 1e-9

double pm_wct_share(const pm_wct_ruled *ruled, size_t job, size_t machine) {
  size_t g = ruled->group_of[machine];
  return ruled->relaxation.use[g * ruled->relaxation.of.n + job] /
         (double)ruled->loads[g].network.machines;
}

/* The network of absence starts all its jobs at 0. */
double pm_wct_running_start(const pm_wct_ruled *ruled, size_t job) {
  const pm_wct_rulebook *book = ruled->scope.book;
  pm_wct_window starts = {0, -1};
  for (size_t k = 0; k < book->running; k++) {
    starts = pm_wct_hull(starts, *pm_wct_starts_on(&ruled->scope, job, k));
  }
  double absent = book->running < book->problem.m ? pm_wct_share(ruled, job, book->running) : 0;
  const pm_wct_scatter *scatter = &ruled->relaxation.scatter[job];
  double mean = scatter->starts / fmax(scatter->runs - absent, 1e-9);
  return fmax(fmin(mean, (double)starts.last), (double)starts.first);
}

double pm_wct_mean_value(const pm_wct_ruled *ruled, size_t variable) {
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  uint32_t extra = ruled->extra_of[variable];
  return (double)ruled->least_value[variable] +
         (extra == PM_WCT_ABSENT ? 0 : relaxation->use[ruled->groups * relaxation->of.n + extra]);
}

/* Returns which way the soft paths break the rule: 1 above, -1 below, or 0. */
static int breach(const pm_wct_ruled *ruled, const pm_wct_book_rule *rule) {
  double sum = 0;
  double greatest = 0;
  for (size_t i = 0; i < rule->placements; i++) {
    pm_wct_placement placement = rule->placement[i];
    sum += (double)placement.coefficient * pm_wct_share(ruled, placement.job, placement.machine);
    greatest = fmax(greatest, fabs((double)placement.coefficient));
  }
  for (size_t i = 0; i < rule->entries; i++) {
    sum += (double)rule->entry[i].coefficient * pm_wct_mean_value(ruled, rule->entry[i].column);
    greatest = fmax(greatest, fabs((double)rule->entry[i].coefficient));
  }
  return (sum > (double)rule->max + BREACH * greatest) -
         (sum < (double)rule->min - BREACH * greatest);
}

/* The active own rules of a group's machines match one for one. */
static void share_prices(const pm_wct_scope *scope, size_t machine) {
  const size_t *first = scope->book->first_rule;
  double *price = scope->price + scope->book->problem.n;
  size_t model = first[scope->leader[machine]];
  for (size_t r = first[machine]; r < first[machine + 1]; r++) {
    if (scope->active[r]) {
      while (!scope->active[model]) {
        model++;
      }
      price[r] = price[model++];
    }
  }
}

static bool keep_prices(pm_wct_ruled *ruled) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_rulebook *book = scope->book;
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  double *price = scope->price + book->problem.n;
  bool more_rows = false;
  for (size_t j = 0; j < book->problem.n; j++) {
    scope->price[j] = relaxation->price[j] - pm_wct_bonus(ruled, j);
  }
  for (size_t r = 0; r < book->rules; r++) {
    const pm_wct_book_rule *rule = &book->rule[r];
    if (ruled->row_of[r] != PM_WCT_ABSENT) {
      double found = relaxation->price[ruled->row_of[r]];
      price[r] = found != 0 ? found : TOKEN_PRICE;
    } else if (relaxation->rounds > 0 && scope->active[r] && rule->features == 0 && price[r] == 0 &&
               (rule->machine == PM_WCT_NO_MACHINE ||
                scope->leader[rule->machine] == rule->machine)) {
      price[r] = -TOKEN_PRICE * breach(ruled, rule);
      more_rows = more_rows || price[r] != 0;
    }
  }
  for (size_t k = 0; k < book->problem.m; k++) {
    share_prices(scope, k);
  }
  for (size_t i = 0; i < relaxation->of.time_rows; i++) {
    scope->toll[ruled->toll_of[i]] =
        (float)relaxation->price[relaxation->rows - relaxation->of.time_rows + i];
  }
  return more_rows;
}

/* Each unit away from its cheaper end loses a variable's cost less its pay. */
static void narrow_variables(pm_wct_ruled *ruled) {
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  const int64_t *pay = relaxation->pay_ticks + ruled->groups * relaxation->of.n;
  pm_wct_wide slack = pm_wct_exact_slack(relaxation);
  for (size_t i = 0; i < ruled->scope.book->variables; i++) {
    uint32_t extra = ruled->extra_of[i];
    pm_wct_window *values = pm_wct_values_of(&ruled->scope, i);
    if (values->first >= values->last) {
      continue;
    }
    int64_t loss = pm_wct_ticks(ruled->scope.book->variable[i].cost, relaxation->precision) -
                   (extra == PM_WCT_ABSENT ? 0 : pay[extra]);
    pm_wct_wide units = loss == 0 ? INT64_MAX : slack / (loss < 0 ? -loss : loss);
    if (units < values->last - values->first) {
      *values = loss > 0 ? (pm_wct_window){values->first, values->first + (int64_t)units}
                         : (pm_wct_window){values->last - (int64_t)units, values->last};
    }
  }
}

static void narrow_starts(pm_wct_ruled *ruled) {
  const pm_wct_problem *problem = &ruled->scope.book->problem;
  const pm_wct_formulation *of = &ruled->relaxation.of;
  bool all_by_loads = true;
  for (size_t g = 0; g < ruled->groups; g++) {
    all_by_loads = all_by_loads && of->network[g] == &ruled->loads[g].network;
  }
  if (all_by_loads) {
    pm_wct_compare_takers(ruled->loads, &ruled->relaxation);
  }
  for (size_t j = 0; j < problem->n; j++) {
    for (size_t k = 0; k < problem->m; k++) {
      pm_wct_window kept = of->network[ruled->group_of[k]]->window[j];
      *pm_wct_starts_on(&ruled->scope, j, k) =
          pm_wct_window_is_empty(kept) ? (pm_wct_window){0, -1} : kept;
    }
  }
}

bool pm_wct_absorb(pm_wct_ruled *ruled) {
  if (!pm_wct_can_price(ruled)) {
    return false;
  }
  if (ruled->relaxation.guessed) {
    pm_wct_learn_from_sketch(ruled);
    keep_prices(ruled);
    return true;
  }
  if (ruled->relaxation.is_cut && pm_wct_slack(&ruled->relaxation) >= 0) {
    narrow_variables(ruled);
    narrow_starts(ruled);
  }
  return keep_prices(ruled);
}
