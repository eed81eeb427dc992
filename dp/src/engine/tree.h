/* Best-first branch and bound with prices found anew in each branch. Threads
 * may share a tree, each with a relaxation of its own. */
#ifndef PM_WCT_ENGINE_TREE_H
#define PM_WCT_ENGINE_TREE_H

#include "engine/splits.h"

typedef struct pm_wct_branch pm_wct_branch;

typedef struct {
  pm_wct_budget *budget;
  pm_wct_mutex lock;   /* guards the rest */
  pm_wct_branch *root; /* keeps the first prices */
  int64_t root_bound;
  pm_wct_branch **heap; /* the branches that wait, by least bound */
  size_t waiting;
  size_t room;
  pm_wct_branch *at_work; /* a list of those that were taken from it */
  pm_wct_split_record *record;
} pm_wct_tree;

/* The usual doubt, where looking for schedules costs a branch little. */
#define PM_WCT_BRANCH_DOUBT 0.9

typedef struct pm_wct_worker pm_wct_worker;

/* One thread's part, and the meaning of a branch's state: `state_bytes` that are copied freely. */
struct pm_wct_worker {
  pm_wct_relaxation *relaxation;
  size_t state_bytes;
  size_t decisions; /* that a split can be about */
  /* Makes the relaxation that of a state, with its prices; its `upper` and its standing stay,
   * unless this closes it. What is cut from the root's may stay cut. Returns false without memory.
   */
  bool (*enter)(pm_wct_worker *worker, const void *state, bool is_root);
  /* Stores the relaxation as it is now. */
  void (*leave)(pm_wct_worker *worker, void *state);
  /* Right after that: considers some splits. Where it finds none, `seek` closes the state. */
  void (*propose)(pm_wct_worker *worker, pm_wct_shortlist *list);
  void (*divide)(pm_wct_worker *worker, void *state, const pm_wct_split *split, bool late);
  /* Looks for schedules in the relaxation, which has just been priced, and lowers its `upper` to
   * the best one known. It may raise the bound. Returns false without memory. */
  bool (*seek)(void *context, pm_wct_relaxation *relaxation);
  void *context;
  double doubt; /* of a branch's cooling */

  int64_t cut_for; /* the `upper` at which the root was last cut; 0 at first */
  bool cheap;
};

/* Returns a worker that keeps one relaxation, and splits its jobs' windows. Its whole networks hold
 * all schedules of the root. A state without a split has a single start for each job. */
pm_wct_worker pm_wct_window_worker(pm_wct_relaxation *relaxation,
                                   bool (*seek)(void *context, pm_wct_relaxation *relaxation),
                                   void *context);

/* Starts a tree whose only branch is the worker's relaxation, which was just tightened. Returns
 * false without memory. Free `tree` either way; a zeroed one may be freed too. */
bool pm_wct_tree_init(pm_wct_tree *tree, pm_wct_worker *worker);
void pm_wct_tree_free(pm_wct_tree *tree);

/* Closes or splits one branch, if one waits. Set the relaxation's `upper` first. Returns false
 * without memory; the tree's bound then stays valid, but will not reach the optimum unless it is
 * resumed. */
bool pm_wct_tree_step(pm_wct_tree *tree, pm_wct_worker *worker);

/* Takes steps for a while on all hands, each with its worker unless that is null. The first one's
 * `upper` holds for all. Fails like a step. */
bool pm_wct_tree_shift(pm_wct_tree *tree, pm_wct_worker *const *worker);

/* While no step runs: lets the branches of failed steps wait again, so that fewer workers can try
 * them. Returns false without memory. */
bool pm_wct_tree_resume(pm_wct_tree *tree);

/* Whether other workers had better join this one: the root is cut for its relaxation's `upper`, and
 * branches wait. */
static inline bool pm_wct_tree_needs_hands(const pm_wct_tree *tree, const pm_wct_worker *worker) {
  return tree->waiting > 1 && worker->cut_for == worker->relaxation->upper;
}

/* No schedule costs less than both this and the least `upper` so far. */
int64_t pm_wct_tree_bound(pm_wct_tree *tree);

#endif
