/* The three exact methods. Each improves `incumbent` until it is proven or a limit is reached.
 * PM_WCT_OK without a proof and without a stopped budget means that memory ran out on the way. */
#ifndef PM_WCT_METHODS_H
#define PM_WCT_METHODS_H

#include "model/problem.h"

pm_wct_status pm_wct_run_auto(pm_wct_incumbent *incumbent);
pm_wct_status pm_wct_run_deviation(pm_wct_incumbent *incumbent);
pm_wct_status pm_wct_run_lawler_moore(pm_wct_incumbent *incumbent);

/* For m = 2: runs method `deviation` if the windows are narrow, and otherwise does nothing. */
void pm_wct_try_two_machines(pm_wct_incumbent *incumbent);

#endif
