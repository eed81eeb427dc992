/* Best-first branch and bound on the jobs' windows, with prices found anew in each branch. Threads
 * may share a tree, each with a relaxation of its own. */
#ifndef PM_WCT_ENGINE_TREE_H
#define PM_WCT_ENGINE_TREE_H

#include "engine/splits.h"

/* The schedules that start each job within its window. */
typedef struct pm_wct_branch pm_wct_branch;

typedef struct {
  pm_wct_budget *budget;
  pthread_mutex_t lock; /* guards the rest */
  pm_wct_branch *root;  /* keeps the first prices */
  int64_t root_bound;
  pm_wct_branch **heap; /* the branches that wait, by least bound */
  size_t waiting;
  size_t room;
  pm_wct_branch *at_work; /* a list of those that were taken from it */
  pm_wct_split_record *record;
} pm_wct_tree;

/* One thread's part. The relaxation's whole networks hold all schedules of the root. */
typedef struct {
  pm_wct_relaxation *relaxation;
  /* Looks for schedules in the relaxation, which has just been priced, and lowers its `upper` to
   * the best one known. It may raise the bound. Where each window is a single start it closes the
   * relaxation, unless the budget stops. Returns false without memory. */
  bool (*seek)(void *context, pm_wct_relaxation *relaxation);
  void *context;
  int64_t cut_for; /* the `upper` at which the whole networks were last cut; 0 at first */
  bool cheap;
} pm_wct_worker;

/* Starts a tree whose only branch is `root`, which was just tightened. Returns false without
 * memory. Free `tree` either way; a zeroed one may be freed too. */
bool pm_wct_tree_init(pm_wct_tree *tree, const pm_wct_relaxation *root);
void pm_wct_tree_free(pm_wct_tree *tree);

/* Closes or splits one branch, if one waits. Set the relaxation's `upper` first. Returns false
 * without memory; the tree's bound then stays valid, but will not reach the optimum. */
bool pm_wct_tree_step(pm_wct_tree *tree, pm_wct_worker *worker);

/* No schedule costs less than both this and the least `upper` so far. */
int64_t pm_wct_tree_bound(pm_wct_tree *tree);

#endif
