/* Improves the incumbent by scheduling the jobs of some of its machines again. */
#ifndef PM_WCT_PLAIN_PROBLEM_POLISH_H
#define PM_WCT_PLAIN_PROBLEM_POLISH_H

#include "plain_problem/part.h"

/* Tries one random set of machines. The incumbent may also change to a schedule of equal cost,
 * which lets later tries cross plateaus. Returns false without memory. */
bool pm_wct_polish(const pm_wct_briefing *briefing, pm_wct_incumbent *incumbent);

#endif
