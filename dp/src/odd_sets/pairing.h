/* A load network whose paths count their pairs of some odd sets, and its relaxation.
 *
 * It is a diagram, in which a load is split by the bits that a path carries. A path that has lost
 * much forgets its bits, which keeps the diagram small. It then counts too few pairs, so the rows
 * still hold. */
#ifndef PM_WCT_ODD_SETS_PAIRING_H
#define PM_WCT_ODD_SETS_PAIRING_H

#include "diagram/diagram.h"
#include "engine/relaxation.h"
#include "load_network/loads.h"
#include "odd_sets/sets.h"

/* A load and a machine's number fit into 31 bits together. */
#define PM_WCT_MOST_PAIRING_MACHINES 32
#define PM_WCT_LONGEST_PAIRING (INT32_MAX / PM_WCT_MOST_PAIRING_MACHINES)

/* The arcs that run a job and complete a pair of the same sets. The diagram takes it for a job. */
typedef struct {
  size_t job;
  uint64_t pairs;
} pm_wct_role;

/* Start from zeros. It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_network network; /* with a further column for each set's pairs */
  pm_wct_budget *budget;
  size_t sets;
  pm_wct_odd_set *set;
  pm_wct_membership *job;
  size_t roles;
  pm_wct_role *role;
  pm_wct_diagram_network diagram;
  int64_t *role_ticks; /* each role's pay in the last hard pass */
  double *role_pay;
  double *role_use;
  pm_wct_scatter *role_scatter;
  pm_wct_network *only_network;
  pm_wct_relaxation relaxation;
  bool has_wide_states; /* since a beam's did not fit into 16 bits a machine */
  pm_wct_pool pool;
} pm_wct_pairing;

/* What a pairing is made from. The caller owns the arrays. */
typedef struct {
  const pm_wct_loads *loads; /* exact, and in the order of the jobs' numbers; it needs no tables */
  /* For each of its arcs, about the least value from there on. An arc with INFINITY is left out,
   * and otherwise this only tells which paths have lost much. */
  double *ahead;
  double *price; /* of each job */
  pm_wct_odd_set *set;
  size_t sets;
  double memory;     /* a path that has lost this much forgets the bits of the cheaper sets */
  size_t most_nodes; /* beyond these, all paths forget all bits */
  double dearest;    /* as in a formulation */
} pm_wct_pairing_plan;

/* Makes the network and its relaxation, with the plan's prices. Returns false without memory, or if
 * the budget stops. Free `self` either way, which leaves zeros. */
bool pm_wct_pairing_init(pm_wct_pairing *self, const pm_wct_pairing_plan *plan);
void pm_wct_pairing_free(pm_wct_pairing *self);

/* For a relaxation that was just tightened: stores its prices and sets in the plan, and the arcs
 * that are left with their values. Each schedule that matters keeps its arcs. Returns false if the
 * budget stops, and the plan is then useless. */
bool pm_wct_update_plan(pm_wct_pairing_plan *plan, const pm_wct_pairing *self);

/* For pm_wct_pairing_init: sets the roles, and the diagram's `whole`. Fails likewise. */
bool pm_wct_split_loads(pm_wct_pairing *self, const pm_wct_pairing_plan *plan);

/* The nodes of a job lie side by side, right below `end`, the first one of the job before. Returns
 * its own first one. */
static inline int32_t pm_wct_first_node_of(const pm_wct_pairing *self, size_t job, int32_t end) {
  while (end > PM_WCT_FIRST_NODE && self->role[self->diagram.whole.node[end - 1].job].job == job) {
    end--;
  }
  return end;
}

static inline size_t pm_wct_arc_at(const pm_wct_loads *loads, size_t job, int64_t load) {
  return loads->row[job].offset + (size_t)load - loads->row[job].first;
}

#endif
