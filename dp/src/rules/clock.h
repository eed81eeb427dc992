/* Networks for a model whose jobs have windows in time, so that Smith's order no longer holds. Jobs
 * without a duration stand at time 0. */
#ifndef PM_WCT_RULES_CLOCK_H
#define PM_WCT_RULES_CLOCK_H

#include "diagram/diagram.h"
#include "support/order.h"

/* Both make `self->whole` from the fields before it, and return false without memory. */

/* Holds every sequence that starts its jobs within their windows. A path may repeat a job. */
bool pm_wct_link_times(pm_wct_diagram_network *self, const pm_wct_window *window);

/* Holds only those that keep to `order`, and start each job as soon as they can. Jobs without a
 * duration must come first. */
bool pm_wct_link_order(pm_wct_diagram_network *self, const pm_wct_window *window,
                       const pm_wct_timed_job *order);

/* Returns the nodes of the first kind, and the times that it passes. */
double pm_wct_count_times(const pm_wct_window *window, size_t n);

#endif
