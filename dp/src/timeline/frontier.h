/* The open branches of the search, by least bound. */
#ifndef PM_WCT_TIMELINE_FRONTIER_H
#define PM_WCT_TIMELINE_FRONTIER_H

#include "support/budget.h"

#include <pm_wct/timeline.h>

/* One side of a split at a job's mean start. */
typedef struct {
  size_t index;    /* 2 * job, plus 1 for the later side */
  double share;    /* of the job that the smoothed paths already had on this side */
  double distance; /* a measure of how much has to move; 0 once the gain has been recorded */
} pm_wct_side;

/* The schedules that start each job within its window. One block, for pm_wct_free. */
typedef struct {
  int64_t bound; /* proven */
  double priced; /* the bound of `price` alone, unrounded */
  /* The last smoothing: its temperature, its bound, and what its paths cost. */
  double temperature;
  double smooth_bound;
  double smooth_cost;
  pm_wct_side side; /* that made this branch */
  pm_wct_range *window;
  int64_t price[];
} pm_wct_branch;

typedef struct {
  pm_wct_branch **heap;
  size_t count;
  size_t capacity;
} pm_wct_frontier;

/* Returns a copy of `branch`, or a zeroed one if that is null. Returns null without memory. */
pm_wct_branch *pm_wct_branch_copy(const pm_wct_branch *branch, size_t n, pm_wct_budget *budget);

/* Takes over `branch`. Returns false, and frees it, without memory or if it is null. */
bool pm_wct_frontier_push(pm_wct_frontier *frontier, pm_wct_branch *branch, pm_wct_budget *budget);

/* Hands the branch with the least bound to the caller. There must be one. */
pm_wct_branch *pm_wct_frontier_pop(pm_wct_frontier *frontier);

/* Returns the least bound, or INT64_MAX if there is no branch. */
int64_t pm_wct_frontier_bound(const pm_wct_frontier *frontier);

void pm_wct_frontier_free(pm_wct_frontier *frontier, pm_wct_budget *budget);

#endif
