/* The network by time in its second form: the undominated sequences of one machine. Some cheapest
 * schedule consists of m of its paths, so it bounds the cost far more tightly than the grid does.
 * It must never filter a domain. */
#ifndef PM_WCT_TIME_NETWORK_SEQUENCES_H
#define PM_WCT_TIME_NETWORK_SEQUENCES_H

#include "diagram/diagram.h"
#include "time_network/domains.h"

/* The times at which such a sequence can start a job: `count` of them, `unit` apart. */
typedef struct {
  int64_t origin;
  int64_t unit;
  int64_t count;
} pm_wct_slots;

/* For a timeline with jobs. */
pm_wct_slots pm_wct_slots_of(const pm_wct_timeline *timeline);

/* For a timeline with jobs. The network is not yet splittable. Fails with PM_WCT_ERROR_DOES_NOT_FIT
 * if it is too large or the budget stops, or without memory. Free `sequences` whatever the status.
 */
pm_wct_status pm_wct_build_sequences(pm_wct_diagram_network *sequences,
                                     const pm_wct_timeline *timeline, pm_wct_budget *budget);

/* Narrows the windows so that equally long jobs of the timeline `context` start in Smith's order
 * where their domains allow. */
void pm_wct_order_twins(const void *context, pm_wct_window *window);

#endif
