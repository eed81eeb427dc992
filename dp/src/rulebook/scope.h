/* A set of solutions, as a range for each column, and what the rules make of it. */
#ifndef PM_WCT_RULEBOOK_SCOPE_H
#define PM_WCT_RULEBOOK_SCOPE_H

#include "rulebook/book.h"

/* The first four arrays are one block, the state, which is all that a branch or a memo keeps. */
typedef struct {
  const pm_wct_rulebook *book;
  /* For a job on a machine its starts there, so none if it may not use it; for a variable its
   * values. */
  pm_wct_window *range;
  double *price;   /* of each job, and then of each rule; a rule with a price of 0 is not priced */
  float *toll;     /* of each delay, and then of each resource, at each of the book's toll times */
  uint8_t *leader; /* of each machine: the first that is interchangeable with it */

  uint32_t *choices;  /* of each job: how many machines it may use */
  pm_wct_window *sum; /* of each rule: the least and the most that it can be */
  bool *active;       /* of each rule: it can still be broken */
  pm_wct_pool pool;
} pm_wct_scope;

size_t pm_wct_state_bytes(const pm_wct_rulebook *book);

/* Starts with all solutions of the book. Returns false without memory. Free `scope` either way. */
bool pm_wct_scope_init(pm_wct_scope *scope, const pm_wct_rulebook *book, pm_wct_budget *budget);
void pm_wct_scope_free(pm_wct_scope *scope);

/* Goes back to all solutions, and leaves the prices. */
void pm_wct_reset_scope(pm_wct_scope *scope);

/* Goes back to prices that are about what each job adds to a list schedule. */
void pm_wct_reset_prices(pm_wct_scope *scope);

/* Keeps only the starts up to the horizon of the machines that are left. Each solution's machines
 * and values stay possible. */
void pm_wct_keep_horizon(pm_wct_scope *scope);

/* For a scope that only pm_wct_narrow_starts has narrowed: also drops the starts that no machine
 * would wait for while one of its kind is free. Some best solution stays. */
void pm_wct_keep_useful(pm_wct_scope *scope);

static inline pm_wct_window *pm_wct_starts_on(const pm_wct_scope *scope, size_t job,
                                              size_t machine) {
  return &scope->range[job * scope->book->problem.m + machine];
}

static inline pm_wct_window *pm_wct_values_of(const pm_wct_scope *scope, size_t variable) {
  return pm_wct_starts_on(scope, scope->book->problem.n, variable);
}

static inline bool pm_wct_may_use(const pm_wct_scope *scope, size_t job, size_t machine) {
  return !pm_wct_window_is_empty(*pm_wct_starts_on(scope, job, machine));
}

/* Leaves the job no machine but this one. */
void pm_wct_pin(pm_wct_scope *scope, size_t job, size_t machine);

/* Removes machines, starts and values that would break a rule or a delay, and fills `choices`,
 * `sum` and `active`. Returns false if no solution is left. If each job has one machine and each
 * variable one value before the call, true means that they obey the rules. */
bool pm_wct_obey(pm_wct_scope *scope);

/* After that: the least and the most that a job's placements, all in one rule, can add. */
pm_wct_window pm_wct_job_sum(const pm_wct_scope *scope, const pm_wct_placement *placement,
                             size_t count);

/* The same for the rule's variables. */
pm_wct_window pm_wct_variable_sum(const pm_wct_scope *scope, const pm_wct_book_rule *rule);

/* After pm_wct_obey: fills `leader`. Machines whose entries in `kind` differ stay apart; it may be
 * null. */
void pm_wct_find_leaders(pm_wct_scope *scope, const void *const *kind);

/* Narrows the starts for solutions below `upper`: by each job's own cost, and by the deviation
 * identity if that is likely to pay. Returns false without memory. */
bool pm_wct_narrow_starts(pm_wct_scope *scope, int64_t upper);

#endif
