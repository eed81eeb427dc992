/* What outlives a query: the prepared instance, the layout of a memo, and the workspace. */
#include "machine_domains/node.h"

#include <math.h>
#include <stdlib.h>

#define MAX_COST (INT64_C(1) << 61)
/* The most jobs times machines for a domain matrix, and for inherited windows. */
#define MAX_MATRIX ((size_t)1 << 22)
#define MAX_WINDOWS ((size_t)1 << 16)
#define MAX_COUNTED_JOBS (1 << 19)
#define MAX_COUNTED_LOAD (INT64_C(1) << 32)

/* Keeps the jobs that affect the cost. The others are first or last in Smith's order. Returns the
 * common factor of p. */
static int64_t gather(pm_wct_assignment *jobs, const pm_wct_instance *instance) {
  size_t n = 0;
  int64_t common_p = 0;
  int64_t common_w = 0;
  for (size_t i = 0; i < instance->n; i++) {
    uint32_t job = jobs->order[i];
    if (instance->p[job] > 0 && instance->w[job] > 0) {
      jobs->order[n++] = job;
      common_p = pm_wct_gcd(instance->p[job], common_p);
      common_w = pm_wct_gcd(instance->w[job], common_w);
    }
  }
  for (size_t j = 0; j < n; j++) {
    jobs->problem.p[j] = instance->p[jobs->order[j]] / common_p;
    jobs->problem.w[j] = instance->w[jobs->order[j]] / common_w;
  }
  jobs->shape.n = n;
  jobs->unit = n == 0 ? 1 : common_p * common_w;
  return pm_wct_max(1, common_p);
}

/* Returns the cost of all jobs on one machine, or MAX_COST if it is no less. */
static int64_t worst_cost(const pm_wct_instance *instance, const uint32_t *order) {
  pm_wct_wide load = 0;
  pm_wct_wide cost = 0;
  for (size_t i = 0; i < instance->n && cost < MAX_COST; i++) {
    int64_t w = instance->w[order[i]];
    load += instance->p[order[i]];
    cost += w * (load < MAX_COST ? load : MAX_COST);
  }
  return cost < MAX_COST ? (int64_t)cost : MAX_COST;
}

static void sum_up(pm_wct_assignment *jobs) {
  pm_wct_problem *problem = &jobs->problem;
  problem->n = jobs->shape.n;
  for (size_t j = 0; j < problem->n; j++) {
    problem->total_p += problem->p[j];
    problem->max_p = pm_wct_max(problem->max_p, problem->p[j]);
    jobs->least_cost += problem->p[j] * problem->w[j];
  }
  pm_wct_wide m = problem->m;
  pm_wct_wide before = problem->total_p;
  for (size_t j = problem->n; j-- > 0;) {
    before -= problem->p[j];
    jobs->tail[j] = jobs->tail[j + 1] + problem->w[j] * (2 * before + (m + 1) * problem->p[j]);
  }
  problem->base = (int64_t)pm_wct_ceil_div(jobs->tail[0], 2 * m);
  jobs->worst_cost = jobs->shape.worst_cost / jobs->unit;
}

/* Counting a machine's jobs multiplies the states, so a limit far above its share is dropped. */
static void adopt_limits(pm_wct_assignment *jobs, const pm_wct_machine_limit *limits,
                         int64_t common_p) {
  int64_t n = (int64_t)jobs->shape.n;
  double share = (double)n / (double)jobs->problem.m;
  bool can_count = n < MAX_COUNTED_JOBS && jobs->problem.total_p < MAX_COUNTED_LOAD;
  for (size_t l = 0; l < jobs->shape.columns; l++) {
    pm_wct_machine_limit *limit = &jobs->limits[l];
    *limit = (pm_wct_machine_limit){jobs->problem.total_p, n};
    if (limits != NULL) {
      limit->load = pm_wct_min(limit->load, pm_wct_max(0, limits[l].load) / common_p);
      bool tight = can_count && (double)limits[l].jobs < share + 3 * sqrt(share);
      limit->jobs = tight ? pm_wct_min(n, pm_wct_max(0, limits[l].jobs)) : n;
    }
  }
}

static void choose_tables(pm_wct_assignment *jobs) {
  pm_wct_assignment_shape *shape = &jobs->shape;
  bool narrow = jobs->problem.m <= PM_WCT_MAX_COLUMNS && shape->n * jobs->problem.m <= MAX_MATRIX &&
                jobs->problem.total_p < INT64_C(1) << 52;
  shape->order = jobs->order;
  shape->columns = narrow ? jobs->problem.m : 0;
  jobs->priced =
      narrow && shape->n * shape->columns <= MAX_WINDOWS && jobs->problem.total_p <= INT32_MAX / 2;
  shape->memo_bytes = sizeof(pm_wct_memo) + shape->n * sizeof(uint32_t);
  if (jobs->priced) {
    shape->memo_bytes += shape->n * (sizeof(double) + shape->columns * sizeof(pm_wct_saved_window));
    shape->memo_bytes += shape->columns * sizeof(double);
  }
}

void pm_wct_open_memo(pm_wct_node *node) {
  size_t priced = node->jobs->priced ? node->jobs->shape.n : 0;
  node->memo = node->query->memo;
  node->prices = (double *)(node->memo + 1);
  node->windows =
      (pm_wct_saved_window *)(node->prices + (node->jobs->priced ? priced + node->m : 0));
  node->guide = (uint32_t *)(node->windows + priced * node->m);
}

static pm_wct_status prepare(pm_wct_assignment *jobs, const pm_wct_instance *instance,
                             const pm_wct_machine_limit *limits) {
  jobs->problem.m = (size_t)instance->m;
  jobs->order = calloc(instance->n + 1, sizeof *jobs->order);
  jobs->problem.p = calloc(instance->n + 1, sizeof *jobs->problem.p);
  jobs->problem.w = calloc(instance->n + 1, sizeof *jobs->problem.w);
  jobs->tail = calloc(instance->n + 1, sizeof *jobs->tail);
  if (jobs->order == NULL || jobs->problem.p == NULL || jobs->problem.w == NULL ||
      jobs->tail == NULL) {
    return PM_WCT_ERROR_MEMORY;
  }
  pm_wct_status status = pm_wct_smith_order(instance, jobs->order);
  if (status != PM_WCT_OK) {
    return status;
  }
  jobs->shape.worst_cost = worst_cost(instance, jobs->order);
  if (jobs->shape.worst_cost == MAX_COST || instance->m > UINT32_MAX) {
    return PM_WCT_ERROR_OVERFLOW;
  }
  int64_t common_p = gather(jobs, instance);
  sum_up(jobs);
  choose_tables(jobs);
  adopt_limits(jobs, limits, common_p);
  return PM_WCT_OK;
}

pm_wct_status pm_wct_assignment_new(const pm_wct_instance *instance,
                                    const pm_wct_machine_limit *limits,
                                    pm_wct_assignment **assignment) {
  if (instance == NULL || assignment == NULL) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  *assignment = NULL;
  if (instance->n > PM_WCT_MAX_JOBS) {
    return PM_WCT_ERROR_TOO_MANY_JOBS;
  }
  pm_wct_assignment *jobs = calloc(1, sizeof *jobs);
  pm_wct_status status = jobs == NULL ? PM_WCT_ERROR_MEMORY : prepare(jobs, instance, limits);
  if (status == PM_WCT_OK) {
    *assignment = jobs;
  } else {
    pm_wct_assignment_free(jobs);
  }
  return status;
}

void pm_wct_assignment_free(pm_wct_assignment *assignment) {
  if (assignment != NULL) {
    free(assignment->order);
    free(assignment->problem.p);
    free(assignment->problem.w);
    free(assignment->tail);
    free(assignment);
  }
}

pm_wct_assignment_shape pm_wct_assignment_shape_of(const pm_wct_assignment *assignment) {
  return assignment->shape;
}

pm_wct_workspace *pm_wct_workspace_new(void) {
  return calloc(1, sizeof(pm_wct_workspace));
}

void pm_wct_workspace_free(pm_wct_workspace *workspace) {
  if (workspace != NULL) {
    free(workspace->arena.space);
    free(workspace);
  }
}
