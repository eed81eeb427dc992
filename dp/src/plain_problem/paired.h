/* The root once more, with the rows of odd sets. They close more than half of a gap that is spread
 * along Smith's order, and that saves an exact pass nearly all of its states. */
#ifndef PM_WCT_PLAIN_PROBLEM_PAIRED_H
#define PM_WCT_PLAIN_PROBLEM_PAIRED_H

#include "odd_sets/walk.h"
#include "plain_problem/priced.h"

/* Start from zeros. It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_incumbent *incumbent;
  pm_wct_loads loads;
  pm_wct_pairing_plan plan;
  pm_wct_pairing pairing;
  double temperature; /* at which sets are found */
  int rounds;
  pm_wct_pool pool;
} pm_wct_paired;

/* Whether the rows can be added to this root. */
bool pm_wct_can_pair(const pm_wct_priced *proof);

/* Starts from its windows and prices. Returns false without memory. Free `self` either way, which
 * leaves zeros. */
bool pm_wct_paired_init(pm_wct_paired *self, const pm_wct_priced *proof);
void pm_wct_paired_free(pm_wct_paired *self);

/* The rest offer what they find to the incumbent. They return false if `self` can only be freed:
 * without memory, after a stop, after a proof, or if the costs are too large for whole ticks. */

/* Makes and prices the network, and finds the sets for the next round. */
bool pm_wct_paired_round(pm_wct_paired *self);

/* After a round: finds the best prices for its network. */
bool pm_wct_paired_cool(pm_wct_paired *self);

/* After a round: runs a beam for schedules below `target`. */
bool pm_wct_paired_beam(pm_wct_paired *self, pm_wct_beam *beam, int64_t target);

#endif
