/* A model as the engine needs it. Jobs are numbered in Smith's order, and a column is j * m + k or
 * n * m + i as before. Every variable counts up from 0, and no fee or cost is negative, so the
 * objective is `offset` plus something in 0..worst. */
#ifndef PM_WCT_RULES_BOOK_H
#define PM_WCT_RULES_BOOK_H

#include "engine/network.h"
#include "jobs/problem.h"

#include <pm_wct/rules.h>

/* The bound of a rule's open side. No sum comes near it. */
#define PM_WCT_OPEN (INT64_C(1) << 62)
#define PM_WCT_NO_MACHINE (-1)
#define PM_WCT_MAX_FEATURES 48

typedef struct {
  uint32_t job;
  uint32_t machine;
  int64_t coefficient;
} pm_wct_placement;

/* A feature is 1 if a machine runs any of some jobs, its triggers. */
typedef struct {
  uint32_t job;
  uint32_t feature;
} pm_wct_trigger;

/* min <= placements + features + variables <= max. Each list rises by job or by variable. */
typedef struct {
  int32_t machine;  /* whose own rule it is, or PM_WCT_NO_MACHINE; only those have features */
  uint32_t shape;   /* equal for own rules that differ only in their machine */
  uint32_t pattern; /* and for those that may also differ in their sides and variables */
  pm_wct_placement *placement;
  size_t placements;
  pm_wct_trigger *trigger;
  size_t triggers;
  int64_t *feature; /* the coefficient of each */
  size_t features;
  pm_wct_entry *entry; /* a column is a variable's number */
  size_t entries;
  int64_t min;
  int64_t max;
  int64_t per_load; /* if positive, the placements add up to this times the machine's load */
} pm_wct_book_rule;

/* The model's variable is origin + direction * (a number in 0..range), or else a feature. */
typedef struct {
  int64_t origin;
  int64_t direction;
  int64_t range;
  int64_t cost;
  int32_t machine; /* of a feature, and otherwise PM_WCT_NO_MACHINE */
  const pm_wct_trigger *trigger;
  size_t triggers;
} pm_wct_book_variable;

struct pm_wct_rulebook {
  pm_wct_budget budget;
  pm_wct_pool pool;
  pm_wct_problem problem; /* without types; w has the cost factor, and the common factor of p */
  uint32_t *order;        /* each job's index in the model */
  int64_t unit;           /* of time */
  int64_t *earliest;      /* as the model has it */
  /* Of each job's start, in a schedule that runs every job as soon as it can. A job without a
   * duration stands at 0. */
  pm_wct_window *window;
  bool timed;      /* some window rules out Smith's order */
  int64_t horizon; /* by which such a schedule ends */
  uint8_t *allowed;
  int64_t *fee; /* [k * n + j] */
  int64_t offset;
  int64_t worst;
  int64_t least;      /* a bound that needs no tables */
  int64_t least_cost; /* were all jobs to start at 0 */
  size_t variables;
  pm_wct_book_variable *variable;
  size_t rules;
  pm_wct_book_rule *rule; /* the shared ones, and then each machine's own by shape */
  size_t first_rule[PM_WCT_MAX_RULED_MACHINES + 1]; /* of each machine, and the end */
};

/* The steps of preparing the rules. Those that return false do so without memory. */
bool pm_wct_copy_rules(pm_wct_rulebook *book, const pm_wct_model *model);
bool pm_wct_find_features(pm_wct_rulebook *book);
void pm_wct_sort_rules(pm_wct_rulebook *book);

/* Returns the engine's `upper` for solutions whose objective is at most `max_objective`. */
static inline int64_t pm_wct_upper_for(const pm_wct_rulebook *book, int64_t max_objective) {
  pm_wct_wide upper = (pm_wct_wide)max_objective - book->offset + 1;
  return upper < 0 ? 0 : upper > book->worst ? book->worst + 1 : (int64_t)upper;
}

/* Returns what a bound of the engine says about the objective. */
static inline int64_t pm_wct_objective_bound(const pm_wct_rulebook *book, int64_t bound) {
  return bound > book->worst ? INT64_MAX : book->offset + bound;
}

#endif
