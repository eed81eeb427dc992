/* Turns what is left of the grids and tails into domains. */
#ifndef PM_WCT_START_DOMAINS_SURVIVORS_H
#define PM_WCT_START_DOMAINS_SURVIVORS_H

#include "time_network/grid.h"

/* Given a cut grid for each of the filter's groups: narrows each job to the cells of its arcs and
 * to its tail, and takes it from the groups where it has neither. Returns false without memory. */
bool pm_wct_report_survivors(const pm_wct_grid *grid, const pm_wct_window *tail,
                             const pm_wct_filter *filter);

#endif
