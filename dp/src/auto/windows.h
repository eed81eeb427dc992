/* Start-time windows that hold before any prices are known. */
#ifndef PM_WCT_AUTO_WINDOWS_H
#define PM_WCT_AUTO_WINDOWS_H

#include "auto/graph.h"

/* Fills `window` with start times that every optimal schedule keeps to, if it costs less than
 * `upper`. Needs total p < 2^31 * m. Returns false without memory, or if the budget stops. */
bool pm_wct_first_windows(const pm_wct_problem *problem, int64_t upper, pm_wct_window *window,
                          pm_wct_budget *budget);

/* Narrows the windows of equal jobs, which can always be numbered in the order that they start. */
void pm_wct_order_copies(const pm_wct_problem *problem, pm_wct_window *window);

/* In an optimal schedule, no job starts after the least loaded machine has ended: moving it there
 * would cost less. These three limits follow. */
static inline int64_t pm_wct_latest_start(const pm_wct_problem *problem, size_t j) {
  return (problem->total_p - problem->p[j]) / (int64_t)problem->m;
}

static inline int64_t pm_wct_greatest_load(const pm_wct_problem *problem) {
  return (problem->total_p - problem->max_p) / (int64_t)problem->m + problem->max_p;
}

static inline int64_t pm_wct_least_load(const pm_wct_problem *problem) {
  pm_wct_wide others = (pm_wct_wide)(problem->m - 1) * problem->max_p;
  return others >= problem->total_p
             ? 0
             : (int64_t)pm_wct_ceil_div(problem->total_p - others, problem->m);
}

#endif
