/* Networks by time, for a model in which Smith's order no longer holds. */
#ifndef PM_WCT_RULES_CLOCK_H
#define PM_WCT_RULES_CLOCK_H

#include "diagram/diagram.h"
#include "rulebook/book.h"
#include "support/order.h"

/* Fills the table of one machine for the starts within `window`, which it keeps as its spans. Its
 * memory is the pool's. Returns false without memory. */
bool pm_wct_tabulate(pm_wct_start_table *table, const pm_wct_rulebook *book, size_t machine,
                     pm_wct_window *window, pm_wct_pool *pool);

/* Both make `self->whole` from the fields before it, and return false without memory. */

/* Holds every sequence that starts its jobs within their windows. A path may repeat a job. It
 * first picks the starts of those without a duration. */
bool pm_wct_link_times(pm_wct_diagram_network *self, const pm_wct_window *window);

/* Holds only those that keep to `order`, and start each job as soon as they can. */
bool pm_wct_link_order(pm_wct_diagram_network *self, const pm_wct_window *window,
                       const pm_wct_timed_job *order);

#endif
