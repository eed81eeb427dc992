/* The best solution so far. */
#ifndef PM_WCT_RULEBOOK_SOLUTION_H
#define PM_WCT_RULEBOOK_SOLUTION_H

#include "rulebook/scope.h"

/* At this time the use of a resource, or of a machine, changes. */
typedef struct {
  size_t resource;
  int64_t time;
  int64_t change;
} pm_wct_event;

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
  pm_wct_event *event; /* room for two for each job and task */
} pm_wct_solution;

/* Returns false without memory. Free `best` either way. */
bool pm_wct_solution_init(pm_wct_solution *best, const pm_wct_rulebook *book,
                          pm_wct_budget *budget);
void pm_wct_solution_free(pm_wct_solution *best);

/* For two of the same book. */
void pm_wct_copy_solution(pm_wct_solution *copy, const pm_wct_solution *best);

/* Whether the starts of a timed book break a link, or overlap on a machine. */
bool pm_wct_starts_clash(pm_wct_solution *best, const uint32_t *machine, const int64_t *start);

/* Takes the starts if the book is timed. Looks for cheap values that make the jobs a solution,
 * within `values` unless that is null. It finds them at least where each variable has only one.
 * Keeps the solution if it is better, and returns whether it is. */
bool pm_wct_offer_solution(pm_wct_solution *best, const uint32_t *machine, const int64_t *start,
                           const pm_wct_window *values);

#endif
