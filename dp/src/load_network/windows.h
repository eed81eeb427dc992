/* What is known of a load network before any pass: its first windows and prices. */
#ifndef PM_WCT_LOAD_NETWORK_WINDOWS_H
#define PM_WCT_LOAD_NETWORK_WINDOWS_H

#include "engine/network.h"
#include "jobs/problem.h"

/* Fills `window` with the starts that every schedule keeps to, if it costs less than `upper` and
 * has no load above `greatest_load`, which is below 2^31. It does not look at the problem's types.
 * Returns false without memory, or if the budget stops. */
bool pm_wct_deviation_windows(const pm_wct_problem *problem, int64_t upper, int64_t greatest_load,
                              pm_wct_window *window, pm_wct_budget *budget);

/* Fills `price` with prices that about reproduce the deviation bound: what each job would add to
 * the cost if all machines stayed level. */
void pm_wct_level_prices(const pm_wct_problem *problem, double *price);

/* Narrows the windows of equal jobs, which can always be numbered in the order that they start. */
void pm_wct_order_copies(const pm_wct_problem *problem, pm_wct_window *window);

/* In an optimal schedule, no job starts after the least loaded machine has ended: moving it there
 * would cost less. These three limits follow. */
static inline int64_t pm_wct_latest_useful_load(const pm_wct_problem *problem, size_t j) {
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
