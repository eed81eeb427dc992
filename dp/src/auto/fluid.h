/* Class moves. A large efficiency class can put almost any multiples of its common factor on the
 * machines. So it is relaxed to that many unit jobs, which shrink to a few and have narrow
 * windows. The relaxed optimum is a bound, and is optimal if the real jobs can match its loads. */
#ifndef PM_WCT_AUTO_FLUID_H
#define PM_WCT_AUTO_FLUID_H

#include "model/problem.h"

/* Solves such relaxations, and improves `incumbent` from them. Does nothing if no class is large.
 */
void pm_wct_fluid_search(pm_wct_incumbent *incumbent);

#endif
