/* Some of the jobs on some of the machines, as a problem that inherits windows and prices. */
#ifndef PM_WCT_PLAIN_PROBLEM_PART_H
#define PM_WCT_PLAIN_PROBLEM_PART_H

#include "plain_problem/priced.h"

/* What the root hands on to a search for schedules. */
typedef struct {
  const pm_wct_loads *loads; /* the whole problem's; it needs no tables */
  const double *price;
  double temperature; /* a typical one for ranking states */
  size_t width;
  uint64_t *seed;
} pm_wct_briefing;

/* Start from zeros. It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_problem problem;
  pm_wct_incumbent best;
  pm_wct_priced priced;
} pm_wct_part;

/* Takes the `n` jobs of `whole` that `job` lists in rising order, and their windows. Returns false
 * without memory. Free `part` either way. */
bool pm_wct_part_init(pm_wct_part *part, const pm_wct_loads *whole, const size_t *job, size_t n,
                      size_t m);

/* Adds the relaxation with those jobs' prices, once the windows are as wanted. Fails likewise. */
bool pm_wct_part_equip(pm_wct_part *part, const double *price, const size_t *job);

/* Leaves zeros. */
void pm_wct_part_free(pm_wct_part *part, pm_wct_budget *budget);

#endif
