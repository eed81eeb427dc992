/* Keeps the best schedule and bound, starting from the list schedule. */
#include "jobs/problem.h"

#include <string.h>

/* Restores a heap of machines, least load first, after its top has grown. */
static void sift_down(int32_t *heap, size_t m, const int64_t *loads) {
  int32_t grown = heap[0];
  size_t at = 0;
  for (size_t child = 1; child < m; child = 2 * at + 1) {
    child += child + 1 < m && loads[heap[child + 1]] < loads[heap[child]];
    if (loads[heap[child]] >= loads[grown]) {
      break;
    }
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = grown;
}

/* Gives each job, in Smith's order, to the least loaded machine. */
static void list_schedule(pm_wct_incumbent *incumbent, int32_t *heap) {
  const pm_wct_problem *problem = incumbent->problem;
  for (size_t l = 0; l < problem->m; l++) {
    heap[l] = (int32_t)l;
  }
  for (size_t j = 0; j < problem->n; j++) {
    incumbent->machine[j] = heap[0];
    incumbent->loads[heap[0]] += problem->p[j];
    sift_down(heap, problem->m, incumbent->loads);
  }
}

pm_wct_status pm_wct_incumbent_init(pm_wct_incumbent *incumbent, const pm_wct_problem *problem,
                                    pm_wct_budget *budget) {
  *incumbent = (pm_wct_incumbent){
      .problem = problem,
      .budget = budget,
      .machine = pm_wct_alloc(budget, problem->n, sizeof *incumbent->machine),
      .loads = pm_wct_alloc(budget, problem->m, sizeof *incumbent->loads),
      .lock = PM_WCT_NEW_MUTEX,
  };
  int32_t *heap = pm_wct_alloc(budget, problem->m, sizeof *heap);
  if (incumbent->machine == NULL || incumbent->loads == NULL || heap == NULL) {
    pm_wct_free(budget, heap);
    return PM_WCT_ERROR_MEMORY;
  }
  list_schedule(incumbent, heap);
  pm_wct_free(budget, heap);
  pm_wct_wide cost = pm_wct_problem_cost(problem, incumbent->machine, incumbent->loads);
  if (cost > INT64_MAX) {
    return PM_WCT_ERROR_OVERFLOW;
  }
  /* With many machines, "every job starts at time 0" is the better bound. */
  int64_t without_waiting = 0;
  for (size_t j = 0; j < problem->n; j++) {
    without_waiting += problem->w[j] * problem->p[j];
  }
  incumbent->bound = pm_wct_max(problem->base, without_waiting);
  incumbent->cost = (int64_t)cost;
  return PM_WCT_OK;
}

void pm_wct_incumbent_free(pm_wct_incumbent *incumbent) {
  pm_wct_free(incumbent->budget, incumbent->machine);
  pm_wct_free(incumbent->budget, incumbent->loads);
}

void pm_wct_report_progress(const pm_wct_incumbent *incumbent) {
  const pm_wct_options *options = &incumbent->budget->options;
  if (options->progress != NULL && incumbent->scale != 0 &&
      pm_wct_on_calling_thread(incumbent->budget)) {
    options->progress(options->context, incumbent->offset + incumbent->scale * incumbent->cost,
                      incumbent->offset + incumbent->scale * incumbent->bound);
  }
}

bool pm_wct_offer_schedule(pm_wct_incumbent *incumbent, const int32_t *machine) {
  pm_wct_lock(&incumbent->lock);
  pm_wct_wide cost = pm_wct_problem_cost(incumbent->problem, machine, incumbent->loads);
  bool better = cost < incumbent->cost;
  if (cost <= incumbent->cost) {
    memcpy(incumbent->machine, machine, incumbent->problem->n * sizeof *machine);
    incumbent->cost = (int64_t)cost;
  }
  pm_wct_unlock(&incumbent->lock);
  if (better) {
    pm_wct_report_progress(incumbent);
  }
  return better;
}

void pm_wct_offer_bound(pm_wct_incumbent *incumbent, int64_t bound) {
  pm_wct_lock(&incumbent->lock);
  bound = pm_wct_min(bound, incumbent->cost);
  bool better = bound > incumbent->bound;
  if (better) {
    incumbent->bound = bound;
  }
  pm_wct_unlock(&incumbent->lock);
  if (better) {
    pm_wct_report_progress(incumbent);
  }
}

int64_t pm_wct_incumbent_copy(pm_wct_incumbent *incumbent, int32_t *machine) {
  pm_wct_lock(&incumbent->lock);
  memcpy(machine, incumbent->machine, incumbent->problem->n * sizeof *machine);
  int64_t cost = incumbent->cost;
  pm_wct_unlock(&incumbent->lock);
  return cost;
}
