/* Good schedules from priority lists: each job in turn takes the machine that is free first, at
 * its first allowed start. Some list gives an optimal schedule. */
#ifndef PM_WCT_START_DOMAINS_LISTS_H
#define PM_WCT_START_DOMAINS_LISTS_H

#include "time_network/domains.h"

typedef struct {
  double key;
  int32_t job;
} pm_wct_listed;

typedef struct {
  const pm_wct_timeline *timeline;
  pm_wct_budget *budget;
  pm_wct_listed *list;
  int64_t *free_at; /* m rising times before the move at hand, and m more for trying it */
  int32_t *trial;
  int64_t cost; /* of the best schedule so far, or INT64_MAX */
  int32_t *start;
} pm_wct_lists;

/* For m <= n. Returns false without memory. Free `lists` either way. */
bool pm_wct_lists_init(pm_wct_lists *lists, const pm_wct_timeline *timeline, pm_wct_budget *budget);
void pm_wct_lists_free(pm_wct_lists *lists);

/* Makes the list by always taking the most efficient job that can start first. */
void pm_wct_lists_dispatch(pm_wct_lists *lists);

/* Makes the list by rising `key`. */
void pm_wct_lists_sort(pm_wct_lists *lists, const double *key);

/* Spends up to about `work` on moving jobs within the list, and keeps its schedule if that is the
 * best so far. */
void pm_wct_lists_try(pm_wct_lists *lists, uint64_t work);

#endif
