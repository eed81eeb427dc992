/* Checks each solution against all rules, whatever found it. */
#include "rulebook/solution.h"

#include <stdlib.h>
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
  size_t tasks = book->problem.n;
  for (size_t r = 0; r < book->resources; r++) {
    tasks += book->resource[r].count;
  }
  best->event = pm_wct_take(pool, book->timed ? 2 * tasks : 0, sizeof *best->event);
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

/* Adds the job's cost. A forbidden start makes the sum too dear. */
static int64_t add_cost(const pm_wct_solution *best, int64_t sum, size_t job, int64_t start) {
  int64_t cost = pm_wct_curve_at(pm_wct_curve_of(best->scope.book, job, best->renamed[job]), start);
  return cost > PM_WCT_OPEN - sum ? PM_WCT_OPEN : sum + cost;
}

static int64_t start_by_smith(pm_wct_solution *best) {
  const pm_wct_rulebook *book = best->scope.book;
  size_t n = book->problem.n;
  int64_t cost = 0;
  for (size_t k = 0; k < book->problem.m; k++) {
    int64_t load = 0;
    int64_t time = 0;
    for (const uint32_t *job = book->smith + k * n; job < book->smith + (k + 1) * n; job++) {
      if (best->renamed[*job] == k) {
        best->tried_start[*job] = book->duration[k * n + *job] == 0 ? 0 : time;
        cost = add_cost(best, cost, *job, load);
        load += book->length[k * n + *job];
        time += book->duration[k * n + *job];
      }
    }
  }
  return cost;
}

static int64_t take_starts(pm_wct_solution *best, const int64_t *start) {
  int64_t cost = 0;
  for (size_t j = 0; j < best->scope.book->problem.n; j++) {
    best->tried_start[j] = best->renamed[j] < best->scope.book->running ? start[j] : 0;
    cost = add_cost(best, cost, j, best->tried_start[j]);
  }
  return cost;
}

static int by_resource_and_time(const void *left, const void *right) {
  const pm_wct_event *a = left;
  const pm_wct_event *b = right;
  return a->resource != b->resource ? (a->resource > b->resource) - (a->resource < b->resource)
         : a->time != b->time       ? (a->time > b->time) - (a->time < b->time)
                                    : (a->change > b->change) - (a->change < b->change);
}

/* Machines count as resources after the others. Returns the number of events. */
static size_t list_events(const pm_wct_solution *best) {
  const pm_wct_rulebook *book = best->scope.book;
  pm_wct_event *event = best->event;
  for (size_t j = 0; j < book->problem.n; j++) {
    size_t k = best->renamed[j];
    pm_wct_job_task own = {book->resources + k, {j, 0, pm_wct_duration_of(book, j, k), 1}};
    for (size_t i = 0; i <= book->ties[j].tasks && k < book->running; i++) {
      pm_wct_job_task use = i < book->ties[j].tasks ? book->ties[j].task[i] : own;
      int64_t start = best->tried_start[j] + use.task.offset;
      *event++ = (pm_wct_event){use.resource, start, use.task.demand};
      *event++ = (pm_wct_event){use.resource, start + use.task.length, -use.task.demand};
    }
  }
  return (size_t)(event - best->event);
}

/* Whether the starts keep to the delays, the resources and the machines. */
static bool is_orderly(const pm_wct_solution *best) {
  const pm_wct_rulebook *book = best->scope.book;
  for (const pm_wct_delay *delay = book->delay; delay < book->delay + book->delays; delay++) {
    size_t k = best->renamed[delay->before];
    int64_t end = best->tried_start[delay->before] + pm_wct_duration_of(book, delay->before, k);
    if (k < book->running && best->renamed[delay->after] < book->running &&
        best->tried_start[delay->after] < end + delay->lag) {
      return false;
    }
  }
  size_t count = list_events(best);
  qsort(best->event, count, sizeof *best->event, by_resource_and_time);
  int64_t used = 0;
  for (const pm_wct_event *event = best->event; event < best->event + count; event++) {
    used += event->change;
    if (used > (event->resource < book->resources ? book->resource[event->resource].capacity : 1)) {
      return false;
    }
  }
  return true;
}

bool pm_wct_starts_clash(pm_wct_solution *best, const uint32_t *machine, const int64_t *start) {
  name_by_first_use(best, machine);
  take_starts(best, start);
  return !is_orderly(best);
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
    best->model_start[book->order[j]] = best->start[j] * book->unit;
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

void pm_wct_copy_solution(pm_wct_solution *copy, const pm_wct_solution *best) {
  const pm_wct_rulebook *book = best->scope.book;
  size_t n = book->problem.n;
  copy->objective = best->objective;
  memcpy(copy->machine, best->machine, n * sizeof *copy->machine);
  memcpy(copy->start, best->start, n * sizeof *copy->start);
  memcpy(copy->model_machine, best->model_machine, n * sizeof *copy->model_machine);
  memcpy(copy->model_start, best->model_start, n * sizeof *copy->model_start);
  memcpy(copy->model_value, best->model_value, book->variables * sizeof *copy->model_value);
}

bool pm_wct_offer_solution(pm_wct_solution *best, const uint32_t *machine, const int64_t *start,
                           const pm_wct_window *values) {
  pm_wct_scope *scope = &best->scope;
  const pm_wct_rulebook *book = scope->book;
  name_by_first_use(best, machine);
  int64_t objective = book->timed ? take_starts(best, start) : start_by_smith(best);
  if (objective >= best->objective || objective > book->worst ||
      (book->timed && !is_orderly(best))) {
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
  bool better = objective < best->objective && objective <= book->worst;
  if (better) {
    keep(best, objective);
  }
  return better;
}
