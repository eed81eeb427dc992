/* Reduces an instance to a smaller problem with the same optimal schedules, and maps them back.
 * It drops jobs that cost nothing, divides out common factors, makes the smaller of lengths
 * and weights the lengths, and shrinks large classes. */
#ifndef PM_WCT_JOBS_REDUCTION_H
#define PM_WCT_JOBS_REDUCTION_H

#include "jobs/problem.h"

typedef struct {
  const pm_wct_instance *instance;
  pm_wct_types types;
  size_t first_type; /* types before it have p = 0, and those after the problem's have w = 0 */
  bool mirrored;     /* the problem has the weights as lengths, and the classes in reverse */
  pm_wct_problem problem;
  /* A schedule of the problem that costs c maps to one that costs offset + scale * c. */
  int64_t scale;
  int64_t offset;
} pm_wct_reduction;

/* Does what suits the budget's method. Free `reduction` whatever the status. */
pm_wct_status pm_wct_reduction_init(pm_wct_reduction *reduction, const pm_wct_instance *instance,
                                    pm_wct_budget *budget);
void pm_wct_reduction_free(pm_wct_reduction *reduction, pm_wct_budget *budget);

/* Turns the problem's schedule `reduced` into the instance's; `start` may be null.
 * Returns false without memory. */
bool pm_wct_reduction_expand(const pm_wct_reduction *reduction, const int32_t *reduced,
                             int32_t *machine, int64_t *start, pm_wct_budget *budget);

#endif
