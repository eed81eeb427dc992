/* A timeline of long jobs on a coarse clock. It gives the real one its first prices and schedules,
 * and proves nothing. */
#ifndef PM_WCT_START_DOMAINS_SKETCH_H
#define PM_WCT_START_DOMAINS_SKETCH_H

#include "start_domains/prover.h"

typedef struct pm_wct_sketch pm_wct_sketch;

/* Returns null if the lists' timeline is better priced as it is, or without memory. */
pm_wct_sketch *pm_wct_make_sketch(pm_wct_lists *lists);
void pm_wct_sketch_free(pm_wct_sketch *sketch);

/* Prices for one round, and offers the lists a schedule. Returns whether more would help. */
bool pm_wct_sketch_step(pm_wct_sketch *sketch);

/* Sets the prices and the temperature of the real timeline's relaxation, unless the sketch came to
 * nothing. Returns whether it did. */
bool pm_wct_lend_prices(const pm_wct_sketch *sketch, pm_wct_relaxation *relaxation);

#endif
