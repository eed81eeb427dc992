/* The relaxation of a scope: a network for each group of interchangeable machines, and a priced row
 * for each rule that needs one. The own rules of a group's machines share a row, which is their
 * sum.
 */
#ifndef PM_WCT_RULES_RULED_H
#define PM_WCT_RULES_RULED_H

#include "diagram/diagram.h"
#include "engine/relaxation.h"
#include "load_network/loads.h"
#include "rulebook/scope.h"

#define PM_WCT_ABSENT UINT32_MAX

/* A group has its windows as a load network, and is priced on that unless it has a diagram: one
 * that is refined, or one in time. */
typedef struct {
  size_t leader;
  pm_wct_start_table table; /* if the book has curves or the relaxation has time rows */
  pm_wct_diagram_network diagram;
} pm_wct_ruled_group;

/* It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_scope scope;
  pm_wct_budget *budget;
  /* For each machine null, or paths that hold its part of every solution that matters. */
  const pm_wct_diagram *refined[PM_WCT_MAX_RULED_MACHINES];

  /* Whether the networks may be a sketch, where they would be much wider otherwise; see sketch.c.
   * The relaxation is then `guessed`. */
  bool may_sketch;
  bool always_sketch; /* however small they are */
  double *lure; /* [k * n + j]: what rules paid on top of the job's price, in the last sketch */

  /* So many of the book's last times get no rows. It may only rise while no row has a price. */
  int64_t untolled;

  bool too_large; /* for tables, so there is no relaxation, but for its `upper` and standing */
  size_t groups;
  uint8_t group_of[PM_WCT_MAX_RULED_MACHINES];
  pm_wct_ruled_group *group;
  pm_wct_loads *loads;
  uint32_t *row_of;     /* each rule of a leader or of no machine, or PM_WCT_ABSENT */
  uint32_t *extra_of;   /* each variable, likewise */
  int64_t *least_value; /* of each variable, which its extra variable counts from */
  uint32_t *toll_of;    /* of each time row: its place among the scope's tolls */
  pm_wct_window *clip;  /* [g * n + j]: the starts in a sketch */
  double bonus;
  pm_wct_relaxation relaxation;
  pm_wct_pool pool;
} pm_wct_ruled;

/* Starts with all solutions, and no relaxation. Returns false without memory. Free it either way.
 */
bool pm_wct_ruled_init(pm_wct_ruled *ruled, const pm_wct_rulebook *book, pm_wct_budget *budget);
void pm_wct_ruled_free(pm_wct_ruled *ruled);

/* Obeys the rules, and makes the scope's relaxation anew. Its `upper` and standing stay, but the
 * bound may rise. Returns false without memory. */
bool pm_wct_formulate(pm_wct_ruled *ruled);

/* Returns a diagram without nodes for the jobs of a group. */
static inline pm_wct_diagram_network pm_wct_diagram_for(const pm_wct_ruled *ruled, size_t group) {
  const pm_wct_loads *loads = &ruled->loads[group];
  const pm_wct_start_table *table = &ruled->group[group].table;
  return (pm_wct_diagram_network){.budget = loads->budget,
                                  .n = loads->n,
                                  .p = loads->p,
                                  .w = loads->w,
                                  .fee = loads->fee,
                                  .table = table->cost == NULL ? NULL : table};
}

/* Whether there is a relaxation, and it is open. */
static inline bool pm_wct_can_price(const pm_wct_ruled *ruled) {
  return pm_wct_is_open(&ruled->relaxation) && !ruled->too_large;
}

/* Stores the relaxation's prices in the scope, and after a cut narrows the scope by it. Returns
 * whether to formulate again: it was a sketch, or the soft paths break a rule that has no row,
 * which it then gives a price. */
bool pm_wct_absorb(pm_wct_ruled *ruled);

/* Makes a diagram in one block, which it then owns, the refined one of a group's machines. */
void pm_wct_give_diagram(pm_wct_ruled *ruled, size_t group, const pm_wct_diagram *made);

/* Does that with a copy of each diagram as it is cut now. Returns false without memory. */
bool pm_wct_keep_diagrams(pm_wct_ruled *ruled);

/* Frees all refined diagrams. */
void pm_wct_unrefine(pm_wct_ruled *ruled);

/* After a soft pass: how much of the job is on the machine, its mean start where it runs, and the
 * mean value of a variable. */
double pm_wct_share(const pm_wct_ruled *ruled, size_t job, size_t machine);
double pm_wct_running_start(const pm_wct_ruled *ruled, size_t job);
double pm_wct_mean_value(const pm_wct_ruled *ruled, size_t variable);

/* Returns a temperature to start from with fresh prices. */
double pm_wct_first_temperature(const pm_wct_ruled *ruled);

/* What a job with one machine is paid on top of its price, so that no path skips it. A path
 * in time would repeat it instead. */
static inline double pm_wct_bonus(const pm_wct_ruled *ruled, size_t job) {
  return ruled->scope.choices[job] == 1 && !ruled->scope.book->timed ? ruled->bonus : 0;
}

#endif
