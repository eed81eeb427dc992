/* Takes the jobs to the solver that fits them. */
#ifndef PM_WCT_CLI_SOLVE_H
#define PM_WCT_CLI_SOLVE_H

#include "arguments.h"
#include "output/schedule.h"

/* Fills in the result, the machines and the starts of `solved`, or says why there is no schedule.
 */
outcome solve_jobs(const arguments *request, schedule *solved);

#endif
