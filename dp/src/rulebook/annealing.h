/* Local search on a timetable, by the whole objective. It only looks for solutions. */
#ifndef PM_WCT_RULEBOOK_ANNEALING_H
#define PM_WCT_RULEBOOK_ANNEALING_H

#include "rulebook/solution.h"
#include "rulebook/timetable.h"

typedef struct {
  pm_wct_timetable table;
  pm_wct_solution *best;
  pm_wct_budget *budget;
  uint64_t seed;
  int64_t *start;    /* of each job, for an offer */
  uint32_t *machine; /* likewise */

  size_t *first_rule;  /* of each job, and the end */
  uint32_t *rule;      /* that the jobs stand in */
  pm_wct_window *room; /* of each rule, for its jobs and features */
  double *excess;      /* of each rule, in greatest coefficients */
  double *tried_excess;
  double breach; /* of all rules */
} pm_wct_annealer;

/* Its memory is the pool's; look at that for failure. */
void pm_wct_annealer_init(pm_wct_annealer *annealer, pm_wct_solution *best, pm_wct_pool *pool);

/* Makes the timetable that of the best solution, which must exist. */
void pm_wct_recall_best(pm_wct_annealer *annealer);

/* Times the list that the caller has set, and offers it, and the best that so many random moves
 * make of it. The temperature falls from `heat`, in what a job's duration costs,
 * to nearly 0. Returns whether the best solution is better now. */
bool pm_wct_anneal(pm_wct_annealer *annealer, uint64_t moves, double heat);

#endif
