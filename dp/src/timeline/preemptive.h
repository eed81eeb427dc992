/* A bound that sees release dates and needs no grid, so long horizons cost it nothing.
 *
 * A job ends p / 2 after its mean busy time. One machine that is m times as fast, and may split
 * jobs, can match the mean busy times of any schedule. It has the least weighted sum of them if it
 * always runs the most efficient job that is released (Goemans). */
#ifndef PM_WCT_TIMELINE_PREEMPTIVE_H
#define PM_WCT_TIMELINE_PREEMPTIVE_H

#include "support/budget.h"
#include "timeline/domains.h"

/* Raises `bound` to this one, capped at max_cost + 1. Returns false without memory. */
bool pm_wct_preemptive_bound(const pm_wct_timeline *timeline, int64_t *bound,
                             pm_wct_budget *budget);

#endif
