/* Several workers in one tree. A shift ends with the first better schedule, so that the root is cut
 * again before they go on. */
#include "engine/tree.h"
#include "support/crew.h"

typedef struct {
  pm_wct_tree *tree;
  pm_wct_worker *const *worker;
  int64_t upper;
  atomic_bool improved;
  atomic_bool failed;
} tree_shift;

static bool visit_branch(void *context, size_t hand) {
  tree_shift *run = context;
  pm_wct_worker *own = run->worker[hand];
  if (own == NULL) {
    return false;
  }
  own->relaxation->upper = run->upper;
  if (!pm_wct_tree_step(run->tree, own)) {
    run->failed = true;
  }
  if (own->relaxation->upper < run->upper) {
    run->improved = true;
  }
  return !run->failed && !run->improved && pm_wct_tree_bound(run->tree) < run->upper;
}

bool pm_wct_tree_shift(pm_wct_tree *tree, pm_wct_worker *const *worker) {
  tree_shift run = {.tree = tree, .worker = worker, .upper = worker[0]->relaxation->upper};
  pm_wct_work_shift(tree->budget, visit_branch, &run);
  return !run.failed;
}
