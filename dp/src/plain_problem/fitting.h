/* Shares out the jobs of one class so that each machine gets a given load. */
#ifndef PM_WCT_PLAIN_PROBLEM_FITTING_H
#define PM_WCT_PLAIN_PROBLEM_FITTING_H

#include "support/memory.h"

typedef struct {
  const int64_t *p; /* falling, and all multiples of `unit` */
  size_t count;
  int64_t unit;
  size_t m;
  pm_wct_budget *budget;
} pm_wct_fitting;

/* `wanted` holds m multiples of the unit that add up to the jobs' length, and is used up. Always
 * fills `machine`, and returns whether the loads are exact. It may miss an exact fit. */
bool pm_wct_fit_loads(const pm_wct_fitting *fitting, int64_t *wanted, int32_t *machine);

#endif
