/* Method `lawler-moore`, the classical baseline. */
#ifndef PM_WCT_LAWLER_MOORE_LAWLER_MOORE_H
#define PM_WCT_LAWLER_MOORE_LAWLER_MOORE_H

#include "jobs/problem.h"

/* Improves `incumbent` until it is proven or a limit is reached. */
pm_wct_status pm_wct_run_lawler_moore(pm_wct_incumbent *incumbent);

#endif
