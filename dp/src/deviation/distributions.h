/* The load distributions of a group of jobs: which loads they can put on the machines, and how. */
#ifndef PM_WCT_DEVIATION_DISTRIBUTIONS_H
#define PM_WCT_DEVIATION_DISTRIBUTIONS_H

#include "deviation/load_set.h"

/* Splitting a group and adding its halves' sets by FFT pays from about this many one-bit shifts
 * for each point of the transform. tests/bench/crossover.c measures it. */
#define PM_WCT_FFT_CROSSOVER 60000.0

/* Job j has the length p[j] / unit, and loads are counted in that unit. */
typedef struct {
  const int64_t *p;
  size_t count;
  int64_t unit;
  size_t dimensions; /* m - 1 */
  double crossover;
  pm_wct_budget *budget;
} pm_wct_job_group;

/* Makes the set of the group's distributions with no load above `cap`, but for the last machine's.
 * Returns false if a limit is reached. The caller frees the set's bits in either case. */
bool pm_wct_distributions(const pm_wct_job_group *group, int64_t cap, pm_wct_load_set *set);

/* Fills `machine` so that the jobs have the distribution `loads`, which must be one of theirs.
 * Returns false if a limit is reached. */
bool pm_wct_distribute(const pm_wct_job_group *group, const int64_t *loads, int32_t *machine);

/* Returns the number that is compared with the crossover, or 0 if no FFT is possible. */
double pm_wct_shifts_per_point(const pm_wct_job_group *group, int64_t cap);

#endif
