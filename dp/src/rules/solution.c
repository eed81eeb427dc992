/* Checks each solution against all rules, whatever found it. */
#include "rules/solution.h"

#include <string.h>

/* Beyond this many, the variables that are left all take their least values at once. */
#define MOST_CHOICES 64

bool pm_wct_solution_init(pm_wct_solution *best, const pm_wct_rulebook *book,
                          pm_wct_budget *budget) {
  *best = (pm_wct_solution){.objective = INT64_MAX};
  if (!pm_wct_scope_init(&best->scope, book, budget)) {
    return false;
  }
  pm_wct_pool *pool = &best->scope.pool;
  best->machine = pm_wct_take(pool, book->problem.n, sizeof *best->machine);
  best->renamed = pm_wct_take(pool, book->problem.n, sizeof *best->renamed);
  best->start = pm_wct_take(pool, book->problem.n, sizeof *best->start);
  best->tried_start = pm_wct_take(pool, book->problem.n, sizeof *best->tried_start);
  best->model_start = pm_wct_take(pool, book->problem.n, sizeof *best->model_start);
  best->model_machine = pm_wct_take(pool, book->problem.n, sizeof *best->model_machine);
  best->model_value = pm_wct_take(pool, book->variables, sizeof *best->model_value);
  if (pm_wct_obey(&best->scope)) {
    pm_wct_find_leaders(&best->scope, NULL);
    memcpy(best->leader, best->scope.leader, book->problem.m);
  }
  return !pool->failed;
}

void pm_wct_solution_free(pm_wct_solution *best) {
  pm_wct_scope_free(&best->scope);
}

/* Interchangeable machines are first used in rising order, which symmetry breaking asks for. */
static void name_by_first_use(pm_wct_solution *best, const uint32_t *machine) {
  const pm_wct_problem *problem = &best->scope.book->problem;
  uint32_t name[PM_WCT_MAX_RULED_MACHINES];
  bool taken[PM_WCT_MAX_RULED_MACHINES] = {0};
  memset(name, 0xff, sizeof name);
  for (size_t j = 0; j < problem->n; j++) {
    uint32_t *own = &name[machine[j]];
    for (uint32_t k = 0; *own == UINT32_MAX; k++) {
      if (!taken[k] && best->leader[k] == best->leader[machine[j]]) {
        taken[k] = true;
        *own = k;
      }
    }
    best->renamed[j] = *own;
  }
}

/* Returns the cost and the fees, or INT64_MAX if a job misses its window. */
static int64_t start_jobs(pm_wct_solution *best, const pm_wct_timed_job *order) {
  const pm_wct_rulebook *book = best->scope.book;
  const pm_wct_problem *problem = &book->problem;
  int64_t free_at[PM_WCT_MAX_RULED_MACHINES] = {0};
  int64_t cost = 0;
  for (size_t step = 0; step < problem->n; step++) {
    size_t j = pm_wct_job_at(order, step);
    size_t k = best->renamed[j];
    int64_t start = problem->p[j] == 0 ? 0 : pm_wct_max(free_at[k], book->window[j].first);
    if (start > book->window[j].last) {
      return INT64_MAX;
    }
    best->tried_start[j] = start;
    free_at[k] = pm_wct_max(free_at[k], start + problem->p[j]);
    cost += problem->w[j] * (start + problem->p[j]) + book->fee[k * problem->n + j];
  }
  return cost;
}

/* Gives the variables their least values one by one, those that cost first. */
static bool choose_values(pm_wct_scope *scope) {
  const pm_wct_rulebook *book = scope->book;
  bool possible = pm_wct_obey(scope);
  int choices = 0;
  for (int free_ones = 0; free_ones < 2; free_ones++) {
    for (size_t i = 0; i < book->variables && possible; i++) {
      pm_wct_window *values = pm_wct_values_of(scope, i);
      if (values->first < values->last && (free_ones || book->variable[i].cost > 0)) {
        values->last = values->first;
        possible = ++choices > MOST_CHOICES || pm_wct_obey(scope);
      }
    }
  }
  return possible && pm_wct_obey(scope);
}

static void keep(pm_wct_solution *best, int64_t objective) {
  const pm_wct_rulebook *book = best->scope.book;
  best->objective = objective;
  for (size_t j = 0; j < book->problem.n; j++) {
    best->machine[j] = best->renamed[j];
    best->start[j] = best->tried_start[j];
    best->model_start[book->order[j]] = pm_wct_max(best->start[j] * book->unit, book->earliest[j]);
    best->model_machine[book->order[j]] = (int32_t)best->renamed[j];
  }
  for (size_t i = 0; i < book->variables; i++) {
    const pm_wct_book_variable *variable = &book->variable[i];
    int64_t value = pm_wct_values_of(&best->scope, i)->first;
    for (size_t t = 0; t < variable->triggers; t++) {
      value |= (int32_t)best->machine[variable->trigger[t].job] == variable->machine;
    }
    best->model_value[i] = variable->origin + variable->direction * value;
  }
}

bool pm_wct_offer_solution(pm_wct_solution *best, const uint32_t *machine,
                           const pm_wct_timed_job *order, const pm_wct_window *values) {
  pm_wct_scope *scope = &best->scope;
  const pm_wct_rulebook *book = scope->book;
  name_by_first_use(best, machine);
  int64_t objective = start_jobs(best, book->timed ? order : NULL);
  if (objective >= best->objective) {
    return false;
  }
  pm_wct_reset_scope(scope);
  for (size_t j = 0; j < book->problem.n; j++) {
    pm_wct_pin(scope, j, best->renamed[j]);
  }
  if (values != NULL) {
    memcpy(pm_wct_values_of(scope, 0), values, book->variables * sizeof *values);
  }
  if (!choose_values(scope)) {
    return false;
  }
  for (size_t i = 0; i < book->variables; i++) {
    objective += book->variable[i].cost * pm_wct_values_of(scope, i)->first;
  }
  bool better = objective < best->objective;
  if (better) {
    keep(best, objective);
  }
  return better;
}
