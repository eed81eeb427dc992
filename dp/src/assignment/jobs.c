/* Prepares an instance for queries, and decides which tables it can afford. */
#include "assignment/node.h"

#include <math.h>
#include <stdlib.h>

#define MAX_COST (INT64_C(1) << 61)
/* The most jobs times machines for a domain matrix, and for inherited windows. */
#define MAX_MATRIX ((size_t)1 << 22)
#define MAX_WINDOWS ((size_t)1 << 16)
#define MAX_COUNTED_JOBS (1 << 19)
#define MAX_SCALE (INT64_C(1) << 16)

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
    jobs->p[j] = instance->p[jobs->order[j]] / common_p;
    jobs->w[j] = instance->w[jobs->order[j]] / common_w;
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
  size_t n = jobs->shape.n;
  for (size_t j = 0; j < n; j++) {
    jobs->total_p += jobs->p[j];
    jobs->earlier_p[j + 1] = jobs->total_p;
    jobs->longest = pm_wct_max(jobs->longest, jobs->p[j]);
  }
  for (size_t j = n; j-- > 0;) {
    pm_wct_wide span =
        2 * (pm_wct_wide)jobs->earlier_p[j] + (pm_wct_wide)(jobs->m + 1) * jobs->p[j];
    jobs->tail[j] = jobs->tail[j + 1] + jobs->w[j] * span;
  }
  jobs->worst_cost = jobs->shape.worst_cost / jobs->unit;
}

/* Counting a machine's jobs multiplies the states, so a limit far above its share is dropped. */
static void adopt_limits(pm_wct_assignment *jobs, const pm_wct_machine_limit *limits,
                         int64_t common_p) {
  int64_t n = (int64_t)jobs->shape.n;
  double share = (double)n / (double)jobs->m;
  bool can_count = n < MAX_COUNTED_JOBS && jobs->total_p < INT64_C(1) << PM_WCT_COUNT_SHIFT;
  for (size_t l = 0; l < jobs->shape.columns; l++) {
    pm_wct_machine_limit *limit = &jobs->limits[l];
    *limit = (pm_wct_machine_limit){jobs->total_p, n};
    if (limits != NULL) {
      limit->load = pm_wct_min(limit->load, pm_wct_max(0, limits[l].load) / common_p);
      bool tight = can_count && (double)limits[l].jobs < share + 3 * sqrt(share);
      limit->jobs = tight ? pm_wct_min(n, pm_wct_max(0, limits[l].jobs)) : n;
    }
    jobs->counts = jobs->counts || limit->jobs < n;
  }
}

/* Prices and fees stay within the worst cost, so a path's priced cost is within 3n + 2 times that.
 * The scale keeps m * m such paths below a quarter of PM_WCT_FAR. */
static int64_t price_scale(const pm_wct_assignment *jobs) {
  size_t n = jobs->shape.n;
  size_t m = jobs->shape.columns;
  if (m == 0 || n * m > MAX_WINDOWS || jobs->total_p > INT32_MAX / 2) {
    return 0;
  }
  int64_t paths = (int64_t)((3 * n + 2) * (m + 1) * m);
  return pm_wct_min(MAX_SCALE, PM_WCT_FAR / 4 / paths / (jobs->worst_cost + 1));
}

static void choose_tables(pm_wct_assignment *jobs) {
  pm_wct_assignment_shape *shape = &jobs->shape;
  bool narrow = jobs->m <= PM_WCT_MAX_COLUMNS && shape->n * (size_t)jobs->m <= MAX_MATRIX &&
                jobs->total_p < INT64_C(1) << 52;
  shape->order = jobs->order;
  shape->columns = narrow ? (size_t)jobs->m : 0;
  jobs->scale = price_scale(jobs);
  shape->memo_bytes = sizeof(pm_wct_memo) + shape->n * sizeof(uint32_t);
  if (jobs->scale > 0) {
    shape->memo_bytes += shape->n * (sizeof(double) + shape->columns * sizeof(pm_wct_window));
    shape->memo_bytes += shape->columns * sizeof(double);
  }
}

void pm_wct_open_memo(pm_wct_node *node) {
  size_t priced = node->jobs->scale > 0 ? node->jobs->shape.n : 0;
  node->memo = node->query->memo;
  node->prices = (double *)(node->memo + 1);
  node->fees = node->prices + priced;
  node->windows = (pm_wct_window *)(node->fees + (node->jobs->scale > 0 ? node->m : 0));
  node->guide = (uint32_t *)(node->windows + priced * node->m);
}

static pm_wct_status prepare(pm_wct_assignment *jobs, const pm_wct_instance *instance,
                             const pm_wct_machine_limit *limits) {
  jobs->m = instance->m;
  jobs->order = calloc(instance->n + 1, sizeof *jobs->order);
  jobs->p = calloc(instance->n + 1, sizeof *jobs->p);
  jobs->w = calloc(instance->n + 1, sizeof *jobs->w);
  jobs->earlier_p = calloc(instance->n + 1, sizeof *jobs->earlier_p);
  jobs->tail = calloc(instance->n + 1, sizeof *jobs->tail);
  if (jobs->order == NULL || jobs->p == NULL || jobs->w == NULL || jobs->earlier_p == NULL ||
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
    free(assignment->p);
    free(assignment->w);
    free(assignment->earlier_p);
    free(assignment->tail);
    free(assignment);
  }
}

pm_wct_assignment_shape pm_wct_assignment_shape_of(const pm_wct_assignment *assignment) {
  return assignment->shape;
}
