/* The problem as the methods see it, and the best schedule and bound found so far. */
#ifndef PM_WCT_JOBS_PROBLEM_H
#define PM_WCT_JOBS_PROBLEM_H

#include "jobs/types.h"

/* Jobs with p > 0 and w > 0, in Smith's order with copies side by side. A method is called only
 * with 2 <= m < n. The totals of p and of w fit 64 bits; a bad schedule's cost may not. */
typedef struct {
  size_t n;
  size_t m;
  int64_t *p;
  int64_t *w;
  size_t type_count;
  pm_wct_type *type;
  int64_t total_p;
  int64_t max_p;
  int64_t max_w;
  int64_t base; /* ceil(B), so B > base - 1 */
} pm_wct_problem;

/* Copies `type`, which is in Smith's order with no zeros. Free `problem` whatever the status. */
pm_wct_status pm_wct_problem_init(pm_wct_problem *problem, const pm_wct_type *type, size_t count,
                                  size_t m, pm_wct_budget *budget);
void pm_wct_problem_free(pm_wct_problem *problem, pm_wct_budget *budget);

/* Returns the cost of `machine`, and leaves the machines' loads in the m entries of `loads`. */
pm_wct_wide pm_wct_problem_cost(const pm_wct_problem *problem, const int32_t *machine,
                                int64_t *loads);

/* Threads may share an incumbent; `machine` is guarded by `lock`. */
typedef struct {
  const pm_wct_problem *problem;
  pm_wct_budget *budget;
  _Atomic int64_t cost;
  _Atomic int64_t bound;
  int32_t *machine;
  int64_t *loads;
  pm_wct_mutex lock;
  /* Progress is reported as offset + scale * value, and not at all while scale is 0. */
  int64_t scale;
  int64_t offset;
} pm_wct_incumbent;

/* Starts from the list schedule and a simple bound. Free `incumbent` whatever the status. */
pm_wct_status pm_wct_incumbent_init(pm_wct_incumbent *incumbent, const pm_wct_problem *problem,
                                    pm_wct_budget *budget);
void pm_wct_incumbent_free(pm_wct_incumbent *incumbent);

/* Evaluates `machine`, and keeps a copy unless it is worse. Returns whether it is better. */
bool pm_wct_offer_schedule(pm_wct_incumbent *incumbent, const int32_t *machine);

/* Records that no schedule costs less than the smaller of `bound` and the incumbent's cost. */
void pm_wct_offer_bound(pm_wct_incumbent *incumbent, int64_t bound);

/* Copies the best schedule to `machine`, and returns its cost. */
int64_t pm_wct_incumbent_copy(pm_wct_incumbent *incumbent, int32_t *machine);

/* Calls the progress callback, if this is the calling thread. */
void pm_wct_report_progress(const pm_wct_incumbent *incumbent);

static inline bool pm_wct_proven(const pm_wct_incumbent *incumbent) {
  int64_t bound = incumbent->bound;
  return bound >= incumbent->cost;
}

static inline bool pm_wct_unfinished(const pm_wct_incumbent *incumbent) {
  return !pm_wct_proven(incumbent) && !pm_wct_stopped(incumbent->budget);
}

#endif
