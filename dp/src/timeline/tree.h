/* Best-first branch and bound on a network, with prices found anew in each branch. */
#ifndef PM_WCT_TIMELINE_TREE_H
#define PM_WCT_TIMELINE_TREE_H

#include "timeline/splits.h"

typedef struct {
  pm_wct_appraiser appraiser;
  pm_wct_splitter splitter;
  pm_wct_branch *root;
  bool root_is_priced;
  int64_t pruned_for; /* the wanted cost when the root's network was last pruned */
  pm_wct_frontier frontier;
} pm_wct_tree;

/* Schedules go to `lists`. Fails like pm_wct_network_build. Free `tree` whatever the status. */
pm_wct_status pm_wct_tree_init(pm_wct_tree *tree, pm_wct_lists *lists);
void pm_wct_tree_free(pm_wct_tree *tree);

/* Does one round at the root, or one branch, while the bound is within the wanted cost.
 * Returns false without memory, and then the tree can only be freed. */
bool pm_wct_tree_step(pm_wct_tree *tree);

/* No schedule costs less than this. */
int64_t pm_wct_tree_bound(const pm_wct_tree *tree);

#endif
