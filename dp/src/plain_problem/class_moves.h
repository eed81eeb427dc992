/* Class moves. A large efficiency class can put almost any multiples of its common factor on the
 * machines. So it is relaxed to that many unit jobs, which shrink to a few and have narrow
 * windows. The relaxed optimum is a bound, and is optimal if the real jobs can match its loads. */
#ifndef PM_WCT_PLAIN_PROBLEM_CLASS_MOVES_H
#define PM_WCT_PLAIN_PROBLEM_CLASS_MOVES_H

#include "jobs/problem.h"

/* Solves such relaxations, and improves `incumbent` from them. Does nothing if no class is large.
 */
void pm_wct_search_with_class_moves(pm_wct_incumbent *incumbent);

#endif
