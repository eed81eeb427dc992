/* Cools the prices of each branch until it is refuted or plainly cannot be, and then splits it. */
#include "timeline/tree.h"

#include "timeline/grid.h"

#include <math.h>

#define COOLING 0.4
#define COLDEST 0.004
#define ROOT_STEPS 100
#define BRANCH_STEPS 25
/* The doubt to put up with, as a part of the gap. */
#define ROOT_DOUBT 0.6
#define BRANCH_DOUBT 0.9
/* Prices are improved again at the same temperature while more jobs than this are amiss. */
#define BALANCED 2
#define MAX_REPEATS 1

static bool start_root(pm_wct_tree *tree) {
  pm_wct_appraiser *appraiser = &tree->appraiser;
  size_t n = appraiser->timeline->instance.n;
  pm_wct_grid grid;
  tree->root = pm_wct_branch_copy(NULL, n, appraiser->budget);
  bool fits = pm_wct_grid_init(&grid, appraiser->timeline, PM_WCT_MAX_ARCS, 1, appraiser->budget) &&
              tree->root != NULL && pm_wct_fluid_prices(&grid, appraiser->key, appraiser->budget);
  double total = 0;
  for (size_t j = 0; fits && j < n; j++) {
    tree->root->price[j] = pm_wct_price_to_ticks(appraiser->key[j]);
    total += appraiser->key[j];
    tree->root->temperature = fmax(0.3 * total / (double)(n * n), 0.1);
  }
  pm_wct_grid_free(&grid, appraiser->budget);
  return fits;
}

pm_wct_status pm_wct_tree_init(pm_wct_tree *tree, pm_wct_lists *lists) {
  *tree = (pm_wct_tree){0};
  pm_wct_status status = pm_wct_appraiser_init(&tree->appraiser, lists);
  if (status != PM_WCT_OK) {
    return status;
  }
  bool fits = pm_wct_splitter_init(&tree->splitter, &tree->appraiser) && start_root(tree);
  return fits ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}

void pm_wct_tree_free(pm_wct_tree *tree) {
  pm_wct_budget *budget = tree->appraiser.budget;
  pm_wct_appraiser_free(&tree->appraiser);
  pm_wct_splitter_free(&tree->splitter, budget);
  pm_wct_free(budget, tree->root);
  pm_wct_frontier_free(&tree->frontier, budget);
}

/* The best bound that any prices give lies between the present one and the smoothed cost. */
static double doubt(const pm_wct_tree *tree, const pm_wct_branch *branch) {
  return fabs(branch->smooth_cost - branch->priced) / pm_wct_gap(&tree->appraiser, branch);
}

static bool worth_cooling(const pm_wct_tree *tree, const pm_wct_branch *branch, double tolerated) {
  const pm_wct_appraiser *appraiser = &tree->appraiser;
  return pm_wct_is_open(appraiser, branch) && !pm_wct_stopped(appraiser->budget) &&
         branch->temperature > COLDEST &&
         (doubt(tree, branch) > tolerated ||
          branch->smooth_cost > (double)pm_wct_wanted_cost(appraiser));
}

static bool step_root(pm_wct_tree *tree) {
  pm_wct_appraiser *appraiser = &tree->appraiser;
  pm_wct_branch *root = tree->root;
  tree->pruned_for = pm_wct_wanted_cost(appraiser);
  pm_wct_enter_root(appraiser, root);
  if (tree->root_is_priced || !pm_wct_is_open(appraiser, root)) {
    return true;
  }
  if (!pm_wct_reprice(appraiser, root, ROOT_STEPS) || !pm_wct_seek_schedule(appraiser, root)) {
    return false;
  }
  if (worth_cooling(tree, root, ROOT_DOUBT)) {
    root->temperature *= COOLING;
    return true;
  }
  tree->root_is_priced = true;
  root->temperature /= COOLING;
  pm_wct_branch *all = pm_wct_branch_copy(root, appraiser->timeline->instance.n, appraiser->budget);
  return pm_wct_frontier_push(&tree->frontier, all, appraiser->budget);
}

static bool step_branch(pm_wct_tree *tree, pm_wct_branch *branch) {
  pm_wct_appraiser *appraiser = &tree->appraiser;
  int steps = pm_wct_work_is_cheap(appraiser) ? 2 * BRANCH_STEPS : BRANCH_STEPS;
  double gain = 0;
  bool fits = pm_wct_appraise_side(&tree->splitter, branch, steps, &gain);
  for (int repeats = 0; fits && pm_wct_is_open(appraiser, branch);) {
    if (appraiser->imbalance > BALANCED && repeats < MAX_REPEATS) {
      repeats++;
    } else if (worth_cooling(tree, branch, BRANCH_DOUBT)) {
      branch->temperature *= COOLING;
    } else {
      break;
    }
    fits = pm_wct_reprice(appraiser, branch, steps);
  }
  if (fits && pm_wct_is_open(appraiser, branch)) {
    fits = pm_wct_seek_schedule(appraiser, branch) &&
           pm_wct_split_branch(&tree->splitter, branch, &tree->frontier);
  }
  return fits;
}

bool pm_wct_tree_step(pm_wct_tree *tree) {
  if (!tree->root_is_priced || tree->pruned_for > pm_wct_wanted_cost(&tree->appraiser)) {
    return step_root(tree);
  }
  pm_wct_branch *branch = pm_wct_frontier_pop(&tree->frontier);
  bool fits = step_branch(tree, branch);
  pm_wct_free(tree->appraiser.budget, branch);
  return fits;
}

int64_t pm_wct_tree_bound(const pm_wct_tree *tree) {
  int64_t open = tree->root_is_priced ? pm_wct_frontier_bound(&tree->frontier) : 0;
  return pm_wct_min(pm_wct_max(tree->root->bound, open), pm_wct_wanted_cost(&tree->appraiser) + 1);
}
