/* The stronger network by time: its arcs go from job to job, and leave out what a swap of two
 * neighbours or an earlier start would improve. */
#ifndef PM_WCT_RULES_SWAPS_H
#define PM_WCT_RULES_SWAPS_H

#include "rules/ruled.h"

/* For a relaxation in time that is cut. Refines each group's diagram, unless that takes more than
 * `most_nodes` in all or the budget stops; `done` tells. Some best solution stays, if it matters,
 * so this must never filter a domain. Formulate again afterwards. Returns false without memory. */
bool pm_wct_forbid_swaps(pm_wct_ruled *ruled, size_t most_nodes, bool *done);

#endif
