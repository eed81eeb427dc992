/* The ways to give one job to a machine: those that the bound allows, and the best of them. */
#ifndef PM_WCT_AUTO_MOVES_H
#define PM_WCT_AUTO_MOVES_H

#include "auto/layer.h"
#include "auto/soft.h"
#include "auto/table.h"

typedef struct {
  pm_wct_table *table;
  pm_wct_soft *soft; /* ranks the moves; if null, the search gives up rather than drop one */
  size_t width;      /* about the most moves to keep for each job */
  int64_t upper;     /* only schedules that cost less are of interest */
  /* A schedule in the graph to stay close to, or null. Its states are never dropped, and a state's
   * rank falls by `pull` temperatures for each load that differs from the guide's. */
  const int32_t *guide;
  double pull;
} pm_wct_beam_setup;

typedef struct {
  pm_wct_link link;
  double score;  /* the soft estimate of the final cost, up to a constant */
  int64_t bound; /* in table units */
} pm_wct_move;

typedef struct {
  pm_wct_beam_setup setup;
  const pm_wct_problem *problem;
  pm_wct_move *move; /* in the order of their parents */
  size_t count;
  size_t room;
  int64_t least_load; /* over the states that the moves lead to */
  int64_t greatest_load;
  int64_t least_dropped; /* the lowest bound of any dropped move so far, in table units */
  int64_t price_left;    /* of the jobs after the current one */
  /* Rows of m entries: a state's loads; the guide's loads by machine and sorted; those that the
   * state lacks; and for each load of the state, whether the guide lacks it. */
  int64_t *loads;
  int64_t *guide_by_machine;
  int64_t *guide_sorted;
  int64_t *missing;
  int64_t *stray;
} pm_wct_moves;

/* Returns false without memory. Free `moves` either way. */
bool pm_wct_moves_init(pm_wct_moves *moves, const pm_wct_beam_setup *setup);
void pm_wct_moves_free(pm_wct_moves *moves);

/* Lists the moves of job j from the states of `layer`. Call it for each job in turn.
 * Returns false without memory, or if the budget stops. */
bool pm_wct_list_moves(pm_wct_moves *moves, const pm_wct_layer *layer, size_t j);

/* Keeps at most about `width` of the moves, those with the best scores. */
void pm_wct_keep_best_moves(pm_wct_moves *moves);

/* Adds `p` to the sorted `loads` at `rank`, and sorts them again. Returns the new rank. */
static inline size_t pm_wct_add_load(int64_t *loads, size_t m, size_t rank, int64_t p) {
  int64_t grown = loads[rank] + p;
  for (; rank + 1 < m && loads[rank + 1] < grown; rank++) {
    loads[rank] = loads[rank + 1];
  }
  loads[rank] = grown;
  return rank;
}

#endif
