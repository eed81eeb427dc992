/* Networks that hold only the arcs which pay at about the present prices, and what they prove about
 * all the others. */
#ifndef PM_WCT_RULES_SKETCH_H
#define PM_WCT_RULES_SKETCH_H

#include "rules/ruled.h"

/* Returns the size of the groups' tables. Takes their own windows if `window` is null, and
 * otherwise [g * n + j]. */
double pm_wct_size_of_groups(const pm_wct_ruled *ruled, const pm_wct_window *window);

/* For groups that have just got their windows: narrows those to a sketch and sets `clip`, if that
 * is worth while. Returns false without memory. */
bool pm_wct_clip_groups(pm_wct_ruled *ruled);

/* For a sketch: if its last hard pass was finished, raises the bound, narrows the scope, and lowers
 * the temperature for the next. */
void pm_wct_learn_from_sketch(pm_wct_ruled *ruled);

/* After that: whether the relaxation is a sketch that another could improve on. */
bool pm_wct_may_sketch_again(const pm_wct_ruled *ruled);

#endif
