/* Builds the networks of a scope, and its relaxation. */
#include "load_network/together.h"
#include "rules/clock.h"
#include "rules/sketch.h"
#include "rules/tolls.h"

#include <math.h>
#include <string.h>

#define MOST_CELLS (1 << 24)
/* In the greatest cost of a solution. */
#define BONUS 4
/* The first temperature, as a share of what a job costs at the least. */
#define FIRST_HEAT 0.2
/* Starts whose costs are this close cannot be told apart by cost. */
#define FLAT 0.01

bool pm_wct_ruled_init(pm_wct_ruled *ruled, const pm_wct_rulebook *book, pm_wct_budget *budget) {
  *ruled = (pm_wct_ruled){.budget = budget, .pool = {.budget = budget}};
  bool fits = pm_wct_scope_init(&ruled->scope, book, budget);
  ruled->lure =
      pm_wct_take(&ruled->scope.pool, book->problem.n * book->problem.m, sizeof *ruled->lure);
  return fits && ruled->lure != NULL;
}

static void drop_relaxation(pm_wct_ruled *ruled) {
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  pm_wct_relaxation_free(relaxation);
  *relaxation = (pm_wct_relaxation){
      .budget = ruled->budget, .upper = relaxation->upper, .standing = relaxation->standing};
  for (size_t g = 0; g < ruled->groups; g++) {
    pm_wct_diagram_network_free(&ruled->group[g].diagram);
    pm_wct_loads_free(&ruled->loads[g]);
  }
  ruled->groups = 0;
  ruled->clip = NULL;
  pm_wct_release(&ruled->pool);
}

void pm_wct_ruled_free(pm_wct_ruled *ruled) {
  drop_relaxation(ruled);
  pm_wct_scope_free(&ruled->scope);
}

double pm_wct_first_temperature(const pm_wct_ruled *ruled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  double scale = book->scale > 0 ? book->scale : (double)book->worst;
  double gap = (double)(relaxation->upper - relaxation->standing.bound);
  return fmax(fmin(FIRST_HEAT * scale, gap), 1) / (double)book->problem.n;
}

/* A rule on the leader's load closes its windows, and raises its least load. */
static void limit_load(const pm_wct_scope *scope, size_t leader, pm_wct_loads *loads) {
  const pm_wct_rulebook *book = scope->book;
  for (size_t r = book->first_rule[leader]; r < book->first_rule[leader + 1]; r++) {
    const pm_wct_book_rule *rule = &book->rule[r];
    if (!scope->active[r] || rule->per_load == 0) {
      continue;
    }
    pm_wct_window others = pm_wct_variable_sum(scope, rule);
    int64_t most = (int64_t)pm_wct_floor_div(scope->sum[r].last - others.first, rule->per_load);
    int64_t least = (int64_t)pm_wct_ceil_div(scope->sum[r].first - others.last, rule->per_load);
    loads->least_load = pm_wct_max_size(loads->least_load, (size_t)pm_wct_max(least, 0));
    for (size_t j = 0; j < loads->n; j++) {
      loads->whole[j].last = pm_wct_min(loads->whole[j].last, most - loads->p[j]);
    }
  }
}

/* Returns false without memory. */
static bool add_group(pm_wct_ruled *ruled, size_t leader, pm_wct_job_values *values) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_rulebook *book = scope->book;
  const pm_wct_problem *problem = &book->problem;
  size_t g = ruled->groups++;
  pm_wct_loads *loads = &ruled->loads[g];
  ruled->group[g].leader = leader;
  *loads = (pm_wct_loads){.budget = ruled->budget,
                          .n = problem->n,
                          .p = book->length + leader * problem->n,
                          .w = pm_wct_weights_on(book, leader),
                          .fee = book->fee + leader * problem->n,
                          .order = book->in_smith_order ? NULL : book->smith + leader * problem->n,
                          .values = values + g * problem->n};
  if (!pm_wct_loads_init(loads, 0)) {
    return false;
  }
  for (size_t k = leader; k < problem->m; k++) {
    if (scope->leader[k] != leader) {
      continue;
    }
    ruled->group_of[k] = (uint8_t)g;
    loads->network.machines++;
    for (size_t j = 0; j < problem->n; j++) {
      pm_wct_window starts = *pm_wct_starts_on(scope, j, k);
      loads->whole[j] = k == leader ? starts : pm_wct_hull(loads->whole[j], starts);
    }
  }
  return true;
}

/* Returns false without memory. */
static bool copy_refined(pm_wct_diagram_network *diagram, const pm_wct_diagram *refined,
                         const pm_wct_window *window) {
  size_t size = (size_t)refined->size;
  diagram->whole.node = pm_wct_resize(diagram->budget, NULL, size, sizeof *diagram->whole.node);
  int32_t *renamed = pm_wct_resize(diagram->budget, NULL, size, sizeof *renamed);
  bool fits = diagram->whole.node != NULL && renamed != NULL;
  if (fits) {
    pm_wct_restrict_diagram(&diagram->whole, refined, window, renamed);
    pm_wct_spend(diagram->budget, 3 * size);
  }
  pm_wct_free(diagram->budget, renamed);
  return fits;
}

/* Returns the network that group g is priced on, or null without memory. */
static pm_wct_network *equip_group(pm_wct_ruled *ruled, size_t g, bool tolled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  pm_wct_ruled_group *group = &ruled->group[g];
  pm_wct_loads *loads = &ruled->loads[g];
  const pm_wct_diagram *refined = ruled->refined[group->leader];
  if (refined == NULL && !book->timed) {
    return pm_wct_loads_equip(loads) ? &loads->network : NULL;
  }
  group->table.tolled = tolled;
  if ((book->curved || tolled) &&
      !pm_wct_tabulate(&group->table, book, group->leader, loads->whole, &ruled->pool)) {
    return NULL;
  }
  pm_wct_diagram_network *diagram = &group->diagram;
  *diagram = pm_wct_diagram_for(ruled, g);
  bool fits = refined == NULL ? pm_wct_link_times(diagram, loads->whole)
                              : copy_refined(diagram, refined, loads->whole);
  if (!fits || !pm_wct_diagram_network_init(diagram, loads->network.machines, false)) {
    return NULL;
  }
  memcpy(diagram->network.window, loads->whole, loads->n * sizeof *loads->whole);
  return &diagram->network;
}

/* Returns a cost that no arc, variable or solution in the networks exceeds. */
static double greatest_cost(const pm_wct_ruled *ruled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  double sum = 0;
  for (size_t j = 0; j < book->problem.n; j++) {
    int64_t most = 0;
    for (size_t g = 0; g < ruled->groups; g++) {
      pm_wct_curve curve = pm_wct_curve_of(book, j, ruled->group[g].leader);
      most = pm_wct_max(most, pm_wct_costs_within(curve, ruled->loads[g].whole[j]).last);
    }
    sum += (double)most;
  }
  for (size_t i = 0; i < book->variables; i++) {
    sum += (double)book->variable[i].cost * (double)pm_wct_values_of(&ruled->scope, i)->last;
  }
  return sum;
}

/* A path in time may repeat jobs, and each of its arcs may be paid for all later times. */
static double count_addends(const pm_wct_ruled *ruled, bool tolled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  int64_t end = 0;
  int64_t shortest = INT64_MAX;
  for (size_t g = 0; g < ruled->groups && book->timed; g++) {
    for (size_t j = 0; j < book->problem.n; j++) {
      end = pm_wct_max(end, ruled->loads[g].whole[j].last + 1);
      shortest = ruled->loads[g].p[j] > 0 ? pm_wct_min(shortest, ruled->loads[g].p[j]) : shortest;
    }
  }
  double arcs = (double)book->problem.n + (double)end / (double)shortest + 2;
  return arcs * (double)(book->problem.m + 1) * (tolled ? (double)end + 1 : 1);
}

/* Where a cost is flat, starts differ to no purpose. So a split parts the cheaper ones from the
 * dearer. */
static int64_t pivot_by_cost(const void *context, size_t job, const pm_wct_scatter *scatter,
                             int64_t mean) {
  const pm_wct_ruled *ruled = context;
  double cost = fmin(scatter->costs / fmax(scatter->runs, 1e-9), (double)PM_WCT_DEAREST);
  pm_wct_window cheap = {0, -1};
  int64_t last = 0;
  for (size_t g = 0; g < ruled->groups && cost >= 0; g++) {
    pm_wct_window all = ruled->relaxation.of.network[g]->window[job];
    pm_wct_curve curve = pm_wct_curve_of(ruled->scope.book, job, ruled->group[g].leader);
    cheap = pm_wct_hull(cheap, pm_wct_starts_up_to(curve, all, (int64_t)cost));
    last = pm_wct_max(last, all.last);
  }
  bool is_flat = cheap.last >= last ||
                 (double)pm_wct_costs_within(
                     pm_wct_curve_of(ruled->scope.book, job, ruled->group->leader), cheap)
                         .first > cost - FLAT;
  return pm_wct_window_is_empty(cheap) || is_flat ? mean : cheap.last;
}

static void set_prices(pm_wct_ruled *ruled) {
  const pm_wct_scope *scope = &ruled->scope;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  size_t n = relaxation->of.n;
  for (size_t j = 0; j < n; j++) {
    relaxation->price[j] = scope->price[j] + pm_wct_bonus(ruled, j);
  }
  for (size_t r = 0; r < scope->book->rules; r++) {
    if (ruled->row_of[r] != PM_WCT_ABSENT) {
      relaxation->price[ruled->row_of[r]] = scope->price[n + r];
    }
  }
  for (size_t i = 0; i < relaxation->of.time_rows; i++) {
    relaxation->price[relaxation->rows - relaxation->of.time_rows + i] =
        scope->toll[ruled->toll_of[i]];
  }
}

/* Returns false without memory. */
static bool make_relaxation(pm_wct_ruled *ruled, int64_t constant) {
  const pm_wct_rulebook *book = ruled->scope.book;
  bool sketched = ruled->clip != NULL;
  bool tolled = !sketched && pm_wct_affords_time_rows(ruled);
  pm_wct_network **network = pm_wct_take(&ruled->pool, ruled->groups, sizeof(pm_wct_network *));
  bool fits = network != NULL;
  for (size_t g = 0; fits && g < ruled->groups; g++) {
    network[g] = equip_group(ruled, g, tolled);
    fits = network[g] != NULL;
  }
  double greatest = greatest_cost(ruled);
  ruled->bonus = fmax(fmin((double)book->worst, BONUS * greatest), greatest) + 1;
  pm_wct_draft rows = {.of = {.n = book->problem.n,
                              .p = book->likely_p,
                              .w = book->steepness,
                              .networks = ruled->groups,
                              .network = network,
                              .constant = constant,
                              .dearest = 2 * ruled->bonus,
                              .addends = count_addends(ruled, tolled),
                              .pivot = book->curved && book->regular ? pivot_by_cost : NULL,
                              .context = ruled,
                              .in_smith_order = book->in_smith_order}};
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  pm_wct_relaxation before = *relaxation;
  fits = fits && pm_wct_add_rows(ruled, &rows) &&
         pm_wct_relaxation_init(relaxation, &rows.of, ruled->budget);
  relaxation->upper = before.upper;
  relaxation->standing = before.standing;
  relaxation->guessed = sketched;
  if (fits) {
    set_prices(ruled);
  }
  return fits;
}

/* In time, a start is no load. A sketch must allow every machine to drop any of its jobs. */
static void lay_out_groups(pm_wct_ruled *ruled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  for (size_t g = 0; g < ruled->groups && !book->timed; g++) {
    limit_load(&ruled->scope, ruled->group[g].leader, &ruled->loads[g]);
    pm_wct_narrow_to_reach(&ruled->loads[g]);
    ruled->loads[g].least_load = ruled->clip == NULL ? ruled->loads[g].least_load : 0;
  }
  if (!book->timed && book->alike && ruled->clip == NULL) {
    pm_wct_balance_loads(ruled->loads, ruled->groups);
  }
  ruled->too_large = pm_wct_size_of_groups(ruled, NULL) > MOST_CELLS;
  for (size_t g = 0; g < ruled->groups && !book->timed && !ruled->too_large; g++) {
    pm_wct_lay_out(&ruled->loads[g]);
  }
}

/* Returns false without memory. */
static bool make_groups(pm_wct_ruled *ruled) {
  pm_wct_scope *scope = &ruled->scope;
  const pm_wct_problem *problem = &scope->book->problem;
  pm_wct_find_leaders(scope, (const void *const *)ruled->refined);
  size_t groups = 0;
  for (size_t k = 0; k < problem->m; k++) {
    groups += scope->leader[k] == k;
  }
  ruled->group = pm_wct_take(&ruled->pool, groups, sizeof *ruled->group);
  ruled->loads = pm_wct_take(&ruled->pool, groups, sizeof *ruled->loads);
  pm_wct_job_values *values = pm_wct_take(&ruled->pool, groups * problem->n, sizeof *values);
  bool fits = !ruled->pool.failed;
  for (size_t k = 0; fits && k < problem->m; k++) {
    fits = scope->leader[k] != k || add_group(ruled, k, values);
  }
  fits = fits && (!ruled->may_sketch || pm_wct_clip_groups(ruled));
  if (fits) {
    lay_out_groups(ruled);
  }
  return fits;
}

bool pm_wct_formulate(pm_wct_ruled *ruled) {
  pm_wct_scope *scope = &ruled->scope;
  const pm_wct_rulebook *book = scope->book;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  drop_relaxation(ruled);
  pm_wct_spend(ruled->budget, 3000 + 60 * book->problem.n * book->problem.m);
  bool possible = pm_wct_obey(scope);
  int64_t constant = 0;
  for (size_t i = 0; possible && i < book->variables; i++) {
    constant += book->variable[i].cost * pm_wct_values_of(scope, i)->first;
  }
  int64_t bound = possible ? constant + book->least : INT64_MAX;
  relaxation->standing.bound =
      pm_wct_max(relaxation->standing.bound, pm_wct_min(bound, relaxation->upper));
  ruled->too_large = book->problem.n == 0;
  return !pm_wct_can_price(ruled) ||
         (make_groups(ruled) && (ruled->too_large || make_relaxation(ruled, constant)));
}
