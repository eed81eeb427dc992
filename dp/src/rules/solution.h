/* The best solution so far. */
#ifndef PM_WCT_RULES_SOLUTION_H
#define PM_WCT_RULES_SOLUTION_H

#include "rules/scope.h"
#include "support/order.h"

typedef struct {
  int64_t objective; /* less the book's offset, or INT64_MAX */
  uint32_t *machine; /* in the book's order of jobs */
  int64_t *start;
  int32_t *model_machine;
  int64_t *model_start;
  int64_t *model_value;

  pm_wct_scope scope;                        /* in which a solution is checked */
  uint8_t leader[PM_WCT_MAX_RULED_MACHINES]; /* among all solutions */
  uint32_t *renamed;
  int64_t *tried_start;
} pm_wct_solution;

/* Returns false without memory. Free `best` either way. */
bool pm_wct_solution_init(pm_wct_solution *best, const pm_wct_rulebook *book,
                          pm_wct_budget *budget);
void pm_wct_solution_free(pm_wct_solution *best);

/* Looks for cheap values that make the jobs' machines and order a solution, within `values` unless
 * that is null. It finds them at least where each variable has only one. Keeps the solution if it
 * is better, and returns whether it is. */
bool pm_wct_offer_solution(pm_wct_solution *best, const uint32_t *machine,
                           const pm_wct_timed_job *order, const pm_wct_window *values);

#endif
