/* The priced search: rounds of pricing at the root, then polishing, exact passes and branching. */
#ifndef PM_WCT_PLAIN_PROBLEM_SEARCH_H
#define PM_WCT_PLAIN_PROBLEM_SEARCH_H

#include "jobs/problem.h"

/* Improves `incumbent` until it is proven, the budget stops, or memory runs out. */
void pm_wct_priced_search(pm_wct_incumbent *incumbent);

#endif
