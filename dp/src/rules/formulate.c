/* Builds the networks and the rows of a scope. */
#include "load_network/together.h"
#include "rules/clock.h"
#include "rules/ruled.h"

#include <math.h>
#include <stdlib.h>

#define MOST_CELLS (1 << 24)
#define CELLS_PER_NODE 4
/* Beyond this, a group's sum of a rule could overflow. The rule is then only propagated. */
#define LARGEST_PRICED_SUM (INT64_C(1) << 50)
/* Shorter rules come in large families, and get a row only once the soft paths break them. */
#define LONG_RULE 12
/* The first temperature, as a share of what a job costs at the least. */
#define FIRST_HEAT 0.2

bool pm_wct_ruled_init(pm_wct_ruled *ruled, const pm_wct_rulebook *book, pm_wct_budget *budget) {
  *ruled = (pm_wct_ruled){.budget = budget, .pool = {.budget = budget}};
  return pm_wct_scope_init(&ruled->scope, book, budget);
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
  pm_wct_release(&ruled->pool);
}

void pm_wct_ruled_free(pm_wct_ruled *ruled) {
  drop_relaxation(ruled);
  pm_wct_scope_free(&ruled->scope);
}

double pm_wct_first_temperature(const pm_wct_ruled *ruled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  double scale = (double)(book->least_cost > 0 ? book->least_cost : book->worst);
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
  const pm_wct_problem *problem = &scope->book->problem;
  size_t g = ruled->groups++;
  pm_wct_loads *loads = &ruled->loads[g];
  ruled->group[g].leader = leader;
  *loads = (pm_wct_loads){.budget = ruled->budget,
                          .n = problem->n,
                          .p = problem->p,
                          .w = problem->w,
                          .fee = scope->book->fee + leader * problem->n,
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
static pm_wct_network *equip_group(pm_wct_ruled *ruled, size_t g) {
  pm_wct_loads *loads = &ruled->loads[g];
  const pm_wct_diagram *refined = ruled->refined[ruled->group[g].leader];
  if (refined == NULL && !ruled->scope.book->timed) {
    return pm_wct_loads_equip(loads) ? &loads->network : NULL;
  }
  pm_wct_diagram_network *diagram = &ruled->group[g].diagram;
  *diagram = pm_wct_diagram_for(loads);
  bool fits = refined == NULL ? pm_wct_link_times(diagram, loads->whole)
                              : copy_refined(diagram, refined, loads->whole);
  return fits && pm_wct_diagram_network_init(diagram, loads->network.machines, false)
             ? &diagram->network
             : NULL;
}

static bool needs_row(const pm_wct_scope *scope, size_t r) {
  const pm_wct_book_rule *rule = &scope->book->rule[r];
  return scope->active[r] && rule->features == 0 &&
         (rule->machine == PM_WCT_NO_MACHINE || scope->leader[rule->machine] == rule->machine) &&
         (rule->placements >= LONG_RULE || scope->price[scope->book->problem.n + r] != 0);
}

static bool is_small(const pm_wct_scope *scope, const pm_wct_book_rule *rule) {
  double size = 0;
  for (size_t i = 0; i < rule->placements; i++) {
    size += fabs((double)rule->placement[i].coefficient);
  }
  for (size_t i = 0; i < rule->entries; i++) {
    size += fabs((double)rule->entry[i].coefficient) *
            (double)(pm_wct_values_of(scope, rule->entry[i].column)->last + 1);
  }
  return size < (double)LARGEST_PRICED_SUM;
}

/* The arrays of a formulation, while they are filled. */
typedef struct {
  pm_wct_formulation of;
  int64_t *target;
  pm_wct_extra *extra;
  pm_wct_term *term;
} draft;

static uint32_t add_extra(draft *rows, pm_wct_extra extra) {
  rows->extra[rows->of.extras] = extra;
  return (uint32_t)rows->of.extras++;
}

/* The sum of the rule, plus a slack, is the most that it can be. Variables count from their least
 * values. The machines of a group have the same coefficients, so the leader's stand for all. */
static void add_row(pm_wct_ruled *ruled, draft *rows, size_t r) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_book_rule *rule = &scope->book->rule[r];
  pm_wct_formulation *of = &rows->of;
  uint32_t row = (uint32_t)(of->n + of->more_rows);
  uint32_t pairs = (uint32_t)(of->networks * of->n);
  bool own = rule->machine != PM_WCT_NO_MACHINE;
  int64_t copies = own ? ruled->loads[ruled->group_of[rule->machine]].network.machines : 1;
  int64_t target = scope->sum[r].last;
  for (size_t i = 0; i < rule->placements; i++) {
    pm_wct_placement placement = rule->placement[i];
    if (scope->leader[placement.machine] == placement.machine &&
        pm_wct_may_use(scope, placement.job, placement.machine)) {
      uint32_t column = (uint32_t)(ruled->group_of[placement.machine] * of->n + placement.job);
      rows->term[of->terms++] = (pm_wct_term){row, column, placement.coefficient};
    }
  }
  for (size_t i = 0; i < rule->entries; i++) {
    pm_wct_entry entry = rule->entry[i];
    pm_wct_window values = *pm_wct_values_of(scope, entry.column);
    uint32_t *extra = &ruled->extra_of[entry.column];
    target -= entry.coefficient * values.first;
    if (values.first < values.last) {
      pm_wct_extra fresh = {scope->book->variable[entry.column].cost, values.last - values.first};
      *extra = *extra == PM_WCT_ABSENT ? add_extra(rows, fresh) : *extra;
      rows->term[of->terms++] = (pm_wct_term){row, pairs + *extra, copies * entry.coefficient};
    }
  }
  int64_t slack = copies * (scope->sum[r].last - scope->sum[r].first);
  if (slack > 0) {
    rows->term[of->terms++] =
        (pm_wct_term){row, pairs + add_extra(rows, (pm_wct_extra){0, slack}), 1};
  }
  rows->target[of->more_rows++] = copies * target;
  ruled->row_of[r] = row;
}

/* Returns false without memory. */
static bool add_rows(pm_wct_ruled *ruled, draft *rows) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_rulebook *book = scope->book;
  size_t count = 0;
  size_t terms = 0;
  for (size_t r = 0; r < book->rules; r++) {
    if (needs_row(scope, r)) {
      count++;
      terms += book->rule[r].placements + book->rule[r].entries + 1;
    }
  }
  ruled->row_of = pm_wct_take(&ruled->pool, book->rules + book->variables, sizeof *ruled->row_of);
  ruled->least_value = pm_wct_take(&ruled->pool, book->variables, sizeof *ruled->least_value);
  rows->of.target = rows->target = pm_wct_take(&ruled->pool, count, sizeof *rows->target);
  rows->of.extra = rows->extra =
      pm_wct_take(&ruled->pool, count + book->variables, sizeof *rows->extra);
  rows->of.term = rows->term = pm_wct_take(&ruled->pool, terms, sizeof *rows->term);
  if (ruled->pool.failed) {
    return false;
  }
  ruled->extra_of = ruled->row_of + book->rules;
  for (size_t i = 0; i < book->rules + book->variables; i++) {
    ruled->row_of[i] = PM_WCT_ABSENT;
  }
  for (size_t i = 0; i < book->variables; i++) {
    ruled->least_value[i] = pm_wct_values_of(scope, i)->first;
  }
  for (size_t r = 0; r < book->rules; r++) {
    if (needs_row(scope, r) && is_small(scope, &book->rule[r])) {
      add_row(ruled, rows, r);
    }
  }
  return true;
}

/* Returns false without memory. */
static bool make_relaxation(pm_wct_ruled *ruled, int64_t constant) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_problem *problem = &scope->book->problem;
  pm_wct_network **network = pm_wct_take(&ruled->pool, ruled->groups, sizeof(pm_wct_network *));
  double arcs = (double)problem->n + (scope->book->timed ? (double)scope->book->horizon : 0);
  draft rows = {.of = {.n = problem->n,
                       .p = problem->p,
                       .w = problem->w,
                       .networks = ruled->groups,
                       .network = network,
                       .constant = constant,
                       .dearest = 2 * ((double)scope->book->worst + 1),
                       .addends = (arcs + 1) * (double)(problem->m + 1),
                       .in_smith_order = !scope->book->timed}};
  bool fits = add_rows(ruled, &rows);
  for (size_t g = 0; fits && g < ruled->groups; g++) {
    network[g] = equip_group(ruled, g);
    fits = network[g] != NULL;
  }
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  pm_wct_relaxation before = *relaxation;
  fits = fits && pm_wct_relaxation_init(relaxation, &rows.of, ruled->budget);
  relaxation->upper = before.upper;
  relaxation->standing = before.standing;
  for (size_t j = 0; fits && j < problem->n; j++) {
    relaxation->price[j] = scope->price[j] + pm_wct_bonus(ruled, j);
  }
  for (size_t r = 0; fits && r < scope->book->rules; r++) {
    if (ruled->row_of[r] != PM_WCT_ABSENT) {
      relaxation->price[ruled->row_of[r]] = scope->price[problem->n + r];
    }
  }
  return fits;
}

/* Returns the size of their tables. In time, a start is no load. */
static double lay_out_groups(pm_wct_ruled *ruled) {
  double cells = 0;
  for (size_t g = 0; g < ruled->groups; g++) {
    if (ruled->scope.book->timed) {
      cells += CELLS_PER_NODE * pm_wct_count_times(ruled->loads[g].whole, ruled->loads[g].n);
    } else {
      limit_load(&ruled->scope, ruled->group[g].leader, &ruled->loads[g]);
    }
  }
  if (!ruled->scope.book->timed) {
    pm_wct_balance_loads(ruled->loads, ruled->groups);
    for (size_t g = 0; g < ruled->groups; g++) {
      pm_wct_lay_out(&ruled->loads[g]);
      cells += (double)(ruled->loads[g].arcs + ruled->loads[g].length);
    }
  }
  return cells;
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
  ruled->too_large = fits && lay_out_groups(ruled) > MOST_CELLS;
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
  ruled->too_large = book->problem.n == 0 || book->horizon > INT32_MAX;
  return !pm_wct_can_price(ruled) ||
         (make_groups(ruled) && (ruled->too_large || make_relaxation(ruled, constant)));
}
