/* Branch and bound on start windows, for the gaps that prices alone leave. Threads share a tree. */
#ifndef PM_WCT_AUTO_BRANCHING_H
#define PM_WCT_AUTO_BRANCHING_H

#include "auto/cuts.h"
#include "auto/priced.h"

typedef struct pm_wct_branch pm_wct_branch;

typedef struct {
  pm_wct_incumbent *incumbent;
  pthread_mutex_t lock;
  pm_wct_branch *nodes; /* all that are not closed, the deepest first */
  pm_wct_cut_record *history;
} pm_wct_branching;

/* Starts a tree whose only node is `root`, which is not coarse. Returns false without memory.
 * Free `tree` either way. */
bool pm_wct_branching_init(pm_wct_branching *tree, const pm_wct_priced_graph *root,
                           pm_wct_incumbent *incumbent);
void pm_wct_branching_free(pm_wct_branching *tree);

/* Closes or splits one node, if one is free, and updates the incumbent. `workspace` is this
 * thread's own, with room for the root's windows. Returns false without memory. */
bool pm_wct_branching_step(pm_wct_branching *tree, pm_wct_priced_graph *workspace);

#endif
