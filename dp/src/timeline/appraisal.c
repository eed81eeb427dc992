/* Joins the integer passes, the smoothing and the heuristics into the work on one branch. */
#include "timeline/appraisal.h"

#include "timeline/beam.h"

#include <math.h>

#define BEAM_WIDTH 200
#define POLISH_WORK 10000000
/* Beams and local search get one part in so many of all work. */
#define SCHEDULE_SHARE 8

pm_wct_status pm_wct_appraiser_init(pm_wct_appraiser *appraiser, pm_wct_lists *lists) {
  pm_wct_budget *budget = lists->budget;
  *appraiser = (pm_wct_appraiser){.timeline = lists->timeline, .lists = lists, .budget = budget};
  pm_wct_status status = pm_wct_network_build(&appraiser->whole, lists->timeline, budget);
  if (status != PM_WCT_OK) {
    return status;
  }
  size_t n = lists->timeline->instance.n;
  size_t size = (size_t)appraiser->whole.size;
  budget->states += size;
  appraiser->part.node = pm_wct_alloc(budget, size, sizeof *appraiser->part.node);
  appraiser->scatter = pm_wct_alloc(budget, n, sizeof *appraiser->scatter);
  appraiser->key = pm_wct_alloc(budget, n, sizeof *appraiser->key);
  bool fits = appraiser->part.node && appraiser->scatter && appraiser->key &&
              pm_wct_passes_init(&appraiser->passes, size, budget) &&
              pm_wct_smoothing_init(&appraiser->smoothing, &appraiser->whole, budget);
  return fits ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}

void pm_wct_appraiser_free(pm_wct_appraiser *appraiser) {
  pm_wct_free(appraiser->budget, appraiser->whole.node);
  pm_wct_free(appraiser->budget, appraiser->part.node);
  pm_wct_free(appraiser->budget, appraiser->scatter);
  pm_wct_free(appraiser->budget, appraiser->key);
  pm_wct_passes_free(&appraiser->passes, appraiser->budget);
  pm_wct_smoothing_free(&appraiser->smoothing);
}

double pm_wct_gap(const pm_wct_appraiser *appraiser, const pm_wct_branch *branch) {
  double gap = (double)(pm_wct_wanted_cost(appraiser) - branch->bound);
  return 1 + fmax(fmin(gap, 0.03 * (double)branch->bound), 0);
}

static void tighten(pm_wct_appraiser *appraiser, pm_wct_branch *branch) {
  pm_wct_network *network = appraiser->network;
  pm_wct_spend(appraiser->budget, 15 * (uint64_t)network->size);
  pm_wct_wide ticks = pm_wct_network_bound(network, branch->price, &appraiser->passes);
  branch->priced = (double)ticks / PM_WCT_TICKS;
  branch->bound = pm_wct_max(branch->bound, pm_wct_ticks_to_bound(appraiser->timeline, ticks));
  if (!pm_wct_is_open(appraiser, branch)) {
    return;
  }
  pm_wct_wide slack = (pm_wct_wide)pm_wct_wanted_cost(appraiser) * PM_WCT_TICKS - ticks;
  slack = slack < PM_WCT_FAR / 2 ? slack : PM_WCT_FAR / 2;
  pm_wct_network_prune(network, branch->price, (int64_t)slack, &appraiser->passes, branch->window);
  for (size_t j = 0; j < appraiser->timeline->instance.n; j++) {
    if (branch->window[j].min > branch->window[j].max) {
      branch->bound = pm_wct_wanted_cost(appraiser) + 1;
    }
  }
}

void pm_wct_enter_root(pm_wct_appraiser *appraiser, pm_wct_branch *root) {
  appraiser->network = &appraiser->whole;
  tighten(appraiser, root);
}

void pm_wct_enter_branch(pm_wct_appraiser *appraiser, pm_wct_branch *branch) {
  pm_wct_order_twins(appraiser->timeline, branch->window);
  pm_wct_network_restrict(&appraiser->part, &appraiser->whole, branch->window, &appraiser->passes);
  pm_wct_spend(appraiser->budget, 3 * (uint64_t)appraiser->whole.size);
  appraiser->budget->states += (uint64_t)appraiser->part.size;
  appraiser->network = &appraiser->part;
  tighten(appraiser, branch);
}

/* Fills `scatter`. Returns the cost of the smoothed paths, with missing jobs at their price. */
static double survey(pm_wct_appraiser *appraiser, const pm_wct_branch *branch) {
  const pm_wct_smoothing *smoothing = &appraiser->smoothing;
  const pm_wct_network *network = appraiser->network;
  const pm_wct_instance *instance = &appraiser->timeline->instance;
  pm_wct_scatter *scatter = appraiser->scatter;
  for (size_t j = 0; j < instance->n; j++) {
    scatter[j] = (pm_wct_scatter){0, 0, 0};
  }
  for (int32_t v = PM_WCT_FIRST_NODE; v < network->size; v++) {
    scatter[network->node[v].job].mean += smoothing->flow[v] * network->node[v].start;
  }
  double cost = 0;
  appraiser->imbalance = 0;
  for (size_t j = 0; j < instance->n; j++) {
    double taken = 1 - smoothing->missing[j];
    appraiser->imbalance += fabs(smoothing->missing[j]);
    cost += (double)instance->w[j] * (scatter[j].mean + taken * (double)instance->p[j]) +
            smoothing->missing[j] * (double)branch->price[j] / PM_WCT_TICKS;
    scatter[j].mean = taken > 1e-6 ? scatter[j].mean / taken : branch->window[j].min;
  }
  for (int32_t v = PM_WCT_FIRST_NODE; v < network->size; v++) {
    pm_wct_node node = network->node[v];
    pm_wct_scatter *own = &scatter[node.job];
    own->spread += smoothing->flow[v] * fabs(node.start - own->mean);
    own->early += node.start <= own->mean ? smoothing->flow[v] : 0;
  }
  return cost;
}

bool pm_wct_reprice(pm_wct_appraiser *appraiser, pm_wct_branch *branch, int steps) {
  pm_wct_smoothing *smoothing = &appraiser->smoothing;
  smoothing->network = appraiser->network;
  pm_wct_smoothing_centre(smoothing, branch->price, appraiser->passes.from, branch->temperature);
  if (!pm_wct_smoothing_climb(smoothing, branch->price, branch->temperature, steps)) {
    return false;
  }
  branch->smooth_bound = branch->priced + smoothing->rise;
  branch->smooth_cost = survey(appraiser, branch);
  tighten(appraiser, branch);
  return true;
}

bool pm_wct_seek_schedule(pm_wct_appraiser *appraiser, const pm_wct_branch *branch) {
  uint64_t before = appraiser->budget->work;
  bool thorough = appraiser->schedule_work < before / SCHEDULE_SHARE;
  for (size_t j = 0; j < appraiser->timeline->instance.n; j++) {
    appraiser->key[j] = appraiser->scatter[j].mean;
  }
  if (thorough && pm_wct_is_open(appraiser, branch) &&
      !pm_wct_network_beam(appraiser->network, branch->price, &appraiser->passes, BEAM_WIDTH,
                           appraiser->key, appraiser->budget)) {
    return false;
  }
  pm_wct_lists_sort(appraiser->lists, appraiser->key);
  pm_wct_lists_try(appraiser->lists, thorough ? POLISH_WORK : 0);
  appraiser->schedule_work += appraiser->budget->work - before;
  return true;
}
