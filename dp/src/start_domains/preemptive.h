/* A bound that sees release dates and needs no grid, so long horizons cost it nothing.
 *
 * A job ends p / 2 after its mean busy time. One machine that is m times as fast, and may split
 * jobs, can match the mean busy times of any schedule. It has the least weighted sum of them if it
 * always runs the most efficient job that is released (Goemans). */
#ifndef PM_WCT_START_DOMAINS_PREEMPTIVE_H
#define PM_WCT_START_DOMAINS_PREEMPTIVE_H

#include "time_network/domains.h"

/* The fast machine counts ends in these parts of a time unit. */
#define PM_WCT_FAST_TICKS 4096

typedef struct {
  const pm_wct_timeline *timeline;
  double *place;    /* of each job in the queue, lowest first; at first Smith's order */
  pm_wct_wide *end; /* of each job, rounded down */
  struct pm_wct_arrival *arrivals;
  struct pm_wct_waiting *heap;
} pm_wct_fast_machine;

/* Returns false without memory. Free `machine` either way. */
bool pm_wct_fast_machine_init(pm_wct_fast_machine *machine, const pm_wct_timeline *timeline,
                              pm_wct_budget *budget);
void pm_wct_fast_machine_free(pm_wct_fast_machine *machine, pm_wct_budget *budget);

/* Fills `end` from `place`. */
void pm_wct_fast_machine_run(pm_wct_fast_machine *machine);

/* Raises `bound` to this one, capped at max_cost + 1. Returns false without memory. */
bool pm_wct_preemptive_bound(const pm_wct_timeline *timeline, int64_t *bound,
                             pm_wct_budget *budget);

#endif
