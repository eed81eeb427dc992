/* The dynamic program over machine loads, job by job, pruned by the priced bound. */
#ifndef PM_WCT_AUTO_BEAM_H
#define PM_WCT_AUTO_BEAM_H

#include "auto/moves.h"

/* Searches the graph, and offers the best schedule to `incumbent`. It needs the tables freshly
 * filled, and uses them up. Returns a lower bound on the schedules in the graph that it did not
 * offer or beat, which is `upper` if it dropped no state. Returns -1 without memory. */
int64_t pm_wct_beam(const pm_wct_beam_setup *setup, pm_wct_incumbent *incumbent);

#endif
