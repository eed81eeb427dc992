/* The priced bound on a grid. Every machine picks its own best path and is paid the price of each
 * job on it. A schedule runs each job once, so for any prices it costs at least their sum plus the
 * values of those paths. No price exceeds the cost of the job's tail, so tails add nothing less. */
#ifndef PM_WCT_TIMELINE_RELAXATION_H
#define PM_WCT_TIMELINE_RELAXATION_H

#include "timeline/paths.h"

typedef struct {
  const pm_wct_filter *filter;
  pm_wct_budget *budget;
  pm_wct_grid grid;
  bool fresh;           /* no prices were inherited */
  int64_t *price;       /* in ticks, like the next two */
  int64_t *ceiling;     /* of each price */
  int64_t *group_price; /* forbids the jobs that the last group looked at may not run */
  int64_t *lift;
  double *missing; /* 1 less the number of times that the paths run each job */
  pm_wct_label *from;
  pm_wct_label *to;
} pm_wct_relaxation;

/* Returns false without memory. Free `relaxation` either way. */
bool pm_wct_relaxation_init(pm_wct_relaxation *relaxation, const pm_wct_timeline *timeline,
                            const pm_wct_filter *filter, pm_wct_budget *budget);
void pm_wct_relaxation_free(pm_wct_relaxation *relaxation);

/* Fills `group_price` and `from` for one group, and returns the value of its best path. */
int64_t pm_wct_relaxation_route(pm_wct_relaxation *relaxation, size_t group);

/* Improves the filter's prices, leaves the best in `price`, and returns their bound in ticks. */
pm_wct_wide pm_wct_relaxation_improve(pm_wct_relaxation *relaxation);

#endif
