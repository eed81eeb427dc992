/* The forward dynamic program over vectors of machine loads, one layer for each undecided job. */
#ifndef PM_WCT_ASSIGNMENT_SWEEP_H
#define PM_WCT_ASSIGNMENT_SWEEP_H

#include "assignment/node.h"

/* Puts a layer's job on `machine`. States are numbered through all layers. */
typedef struct {
  uint32_t from;
  uint32_t to;
  uint32_t machine;
  int64_t cost;
  int64_t reached; /* the least cost of a path that ends with this arc */
} pm_wct_arc;

typedef struct {
  int64_t limit; /* states that cannot end within this cost are dropped */
  bool priced;   /* the hard tables are complete, and so are the soft ones for a beam */
  /* A beam keeps only `width` states of a layer. Width 0 keeps all states and their arcs, but
   * gives up beyond `state_budget` of them. */
  size_t width;
  size_t state_budget;

  /* Results. */
  bool complete; /* no state within the limit was lost */
  int64_t cost;  /* the least found, or limit + 1 */
  size_t states;
  pm_wct_arc *arcs; /* those of layer k start at node->layer_starts[k] */
} pm_wct_state_sweep;

/* Runs the sweep. A schedule that beats the guide replaces it. */
void pm_wct_run_sweep(pm_wct_node *node, pm_wct_state_sweep *sweep);

/* Keeps exactly the machines that have an assignment within the node's limit, and finds the best
 * one. Returns false, with nothing removed, if that takes more than `state_budget` states. */
bool pm_wct_filter_exactly(pm_wct_node *node, bool priced, size_t state_budget);

#endif
