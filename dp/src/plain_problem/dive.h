/* Builds a schedule one machine at a time, from the soft paths. */
#ifndef PM_WCT_PLAIN_PROBLEM_DIVE_H
#define PM_WCT_PLAIN_PROBLEM_DIVE_H

#include "plain_problem/part.h"

/* A beam takes so many machines together. */
#define PM_WCT_LAST_MACHINES 4

/* For more machines than that, and a network that is not coarse. It gives up once it cannot match
 * the incumbent. Returns false without memory. */
bool pm_wct_dive(const pm_wct_briefing *briefing, pm_wct_incumbent *incumbent);

#endif
