/* The plan of a dynamic program over machine loads, which the methods `deviation` and
 * `lawler-moore` share. A layer places one job, or a whole efficiency class. */
#ifndef PM_WCT_LOAD_VECTORS_PLAN_H
#define PM_WCT_LOAD_VECTORS_PLAN_H

#include "jobs/problem.h"

/* The ways to spread a class over the machines, which are ranked by rising load. Move i adds
 * load[i * m + l] to rank l, and costs own_cost[i] + sum over l of weight[i * m + l] * old load.
 * The arrays lie in one block with the structure. */
typedef struct {
  size_t count;
  int64_t *load;
  int64_t *weight;
  int64_t *own_cost;
  int64_t *row_end; /* the moves from i up to row_end[i] differ only in the first and last rank */
  int64_t *taken;   /* by machine, the loads of the move that the best schedule makes */
} pm_wct_class_moves;

/* What holds once the first j jobs are placed, in every optimal schedule that beats the incumbent.
 */
typedef struct {
  int64_t total; /* of their processing times */
  int64_t low;   /* every load is in low..high */
  int64_t high;
  pm_wct_wide scale; /* see pm_wct_scaled_bound */
  pm_wct_wide constant;
  pm_wct_wide credit;
  /* The layer that starts here. A single job has no moves: its move is the rank that takes it. */
  size_t jobs;
  pm_wct_class_moves *moves;
  uint32_t choice; /* the best schedule's move, once a search has found it */
} pm_wct_stage;

typedef struct {
  const pm_wct_problem *problem;
  pm_wct_incumbent *incumbent;
  pm_wct_budget *budget;
  int64_t most_cost;   /* one below the incumbent's */
  pm_wct_stage *stage; /* n + 1 of them */
} pm_wct_plan;

typedef enum {
  PM_WCT_SEARCH_FOUND,     /* the stages' choices make an optimal schedule */
  PM_WCT_SEARCH_ENDED,     /* the incumbent is proven, or a limit was reached */
  PM_WCT_SEARCH_TOO_LARGE, /* the tables cannot fit */
} pm_wct_search_end;

/* A method's own part. It may tighten `plan`, and has the n entries of `machine` to work in. */
typedef pm_wct_status pm_wct_planned_method(pm_wct_plan *plan, int32_t *machine);

/* Runs `method` on a plan that goes job by job, with no bound but the cost so far. Frees the plan
 * afterwards, with the moves that the method put in it. */
pm_wct_status pm_wct_run_planned(pm_wct_incumbent *incumbent, pm_wct_planned_method *method);

/* Returns the stage at which the layer that starts at stage `first` ends. */
static inline size_t pm_wct_layer_end(const pm_wct_plan *plan, size_t first) {
  return first + plan->stage[first].jobs;
}

/* Whether an efficiency class ends at stage `end`, from 1 to n. */
static inline bool pm_wct_ends_class(const pm_wct_problem *problem, size_t end) {
  return end == problem->n || (pm_wct_wide)problem->w[end - 1] * problem->p[end] !=
                                  (pm_wct_wide)problem->w[end] * problem->p[end - 1];
}

/* Returns `scale` times a lower bound on the final cost of a state that has cost at most
 * `most_cost` so far. */
static inline pm_wct_wide pm_wct_scaled_bound(const pm_wct_stage *stage, int64_t cost,
                                              const int64_t *loads, size_t m) {
  pm_wct_wide squares = 0;
  for (size_t l = 0; l < m; l++) {
    squares += (pm_wct_wide)loads[l] * loads[l];
  }
  return stage->scale * cost + stage->constant - stage->credit * squares;
}

/* Returns the scaled bound of a layer with no state, which proves the incumbent optimal. A state
 * is worth keeping only if its scaled bound is lower. */
static inline pm_wct_wide pm_wct_scaled_cutoff(const pm_wct_plan *plan, const pm_wct_stage *stage) {
  return stage->scale * plan->most_cost + 1;
}

/* Records a finished layer: its number of states, and the least of their scaled bounds. */
void pm_wct_finish_layer(const pm_wct_plan *plan, const pm_wct_stage *stage, size_t states,
                         pm_wct_wide least);

/* Follows the choices. Sets `machine` for single jobs, and `taken` for classes. Returns false
 * without memory. */
bool pm_wct_replay(const pm_wct_plan *plan, int32_t *machine);

#endif
