/* What the root does with its sketch, and when it moves on to the real windows. */
#ifndef PM_WCT_PLAIN_PROBLEM_SKETCH_H
#define PM_WCT_PLAIN_PROBLEM_SKETCH_H

#include "plain_problem/rounds.h"

/* Once both networks are laid out: makes the sketch the guide, unless it saves little. Returns
 * false without memory, or if the budget stops. */
bool pm_wct_choose_guide(pm_wct_root *root, double temperature);

/* After a round: gives the real windows the sketch's prices and the cost to beat. */
void pm_wct_lend_sketch_prices(pm_wct_root *root);

/* After that: mends the sketch where it lacks arcs. Returns whether it should have another round.
 */
bool pm_wct_review_sketch(pm_wct_root *root);

/* Makes the real windows the guide, unless they are too large to price. Returns whether it did. */
bool pm_wct_leave_sketch(pm_wct_root *root);

#endif
