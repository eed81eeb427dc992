/* Prices the root, then branches. */
#include "start_domains/prover.h"

#include "support/crew.h"
#include "time_network/axis.h"

#include <math.h>

#define ROOT_STEPS 100
#define ROOT_TOLERANCE 0.05
#define ROOT_DOUBT 0.05
#define COLDEST 0.004
/* An exact pass follows the pricing of a branch, and is far dearer, so it pays to cool further. */
#define BRANCH_DOUBT 0.2
#define BRANCH_HEAT 0.3

bool pm_wct_prover_equip(pm_wct_prover *prover) {
  pm_wct_budget *budget = prover->lists->budget;
  pm_wct_formulation of = pm_wct_timeline_formulation(prover->lists->timeline);
  pm_wct_slots slots = pm_wct_slots_of(prover->lists->timeline);
  prover->network = &prover->sequences.network;
  of.addends =
      fmax(of.addends, (double)of.n + (double)prover->network->machines * (double)slots.count);
  of.networks = 1;
  of.network = &prover->network;
  prover->pool.budget = budget;
  prover->key = pm_wct_take(&prover->pool, of.n, sizeof *prover->key);
  if (prover->pool.failed || !pm_wct_relaxation_init(&prover->relaxation, &of, budget)) {
    return false;
  }
  prover->worker = pm_wct_window_worker(&prover->relaxation, pm_wct_seek_in_time, prover);
  prover->worker.doubt = BRANCH_DOUBT;
  return true;
}

pm_wct_status pm_wct_prover_init(pm_wct_prover *prover, pm_wct_lists *lists) {
  *prover = (pm_wct_prover){.lists = lists};
  pm_wct_status status = pm_wct_build_sequences(&prover->sequences, lists->timeline, lists->budget);
  if (status != PM_WCT_OK) {
    return status;
  }
  prover->pool.budget = lists->budget;
  prover->dominance = pm_wct_sequence_rules_init(&prover->rules, lists->timeline, &prover->pool);
  return pm_wct_prover_equip(prover) ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}

bool pm_wct_prover_start(pm_wct_prover *prover, bool priced) {
  if (!priced) {
    pm_wct_axis axis = pm_wct_axis_of(prover->lists->timeline, PM_WCT_MAX_ARCS, 1);
    if (!pm_wct_fluid_prices(&axis, &prover->relaxation)) {
      return false;
    }
  }
  prover->relaxation.standing.bound = 0;
  pm_wct_update_upper(prover);
  pm_wct_tighten(&prover->relaxation);
  return true;
}

void pm_wct_prover_free(pm_wct_prover *prover) {
  pm_wct_free_assistants(prover);
  pm_wct_tree_free(&prover->tree);
  pm_wct_relaxation_free(&prover->relaxation);
  pm_wct_release(&prover->pool);
  pm_wct_diagram_network_free(&prover->sequences);
}

/* The caller gets each schedule as soon as it is found, so a step is one round. */
static bool after_round(void *context) {
  pm_wct_prover *prover = context;
  int64_t upper = prover->relaxation.upper;
  prover->out_of_memory = !pm_wct_seek_in_time(prover, &prover->relaxation);
  if (prover->relaxation.upper < upper) {
    pm_wct_tighten(&prover->relaxation);
  }
  return false;
}

bool pm_wct_price_root(pm_wct_prover *prover) {
  pm_wct_cooling cooling = {.climb.steps = ROOT_STEPS,
                            .climb.tolerance = ROOT_TOLERANCE,
                            .rounds = 1,
                            .doubt = ROOT_DOUBT,
                            .coldest = COLDEST,
                            .after_round = after_round,
                            .context = prover};
  return pm_wct_cool(&prover->relaxation, &cooling) && !prover->out_of_memory;
}

/* Only now does the network get room for a focus, since cuts have made it far smaller. */
static bool begin_branching(pm_wct_prover *prover) {
  prover->branching = true;
  pm_wct_keep_warm(&prover->relaxation, BRANCH_HEAT);
  return pm_wct_tree_init(&prover->tree, &prover->worker) &&
         pm_wct_refit_diagram_network(&prover->sequences, true);
}

bool pm_wct_prover_step(pm_wct_prover *prover) {
  pm_wct_relaxation *relaxation = &prover->relaxation;
  pm_wct_update_upper(prover);
  if (prover->branching) {
    bool together = !prover->alone && pm_wct_hands(relaxation->budget) > 1 &&
                    pm_wct_tree_needs_hands(&prover->tree, &prover->worker);
    return together ? pm_wct_branch_together(prover)
                    : pm_wct_tree_step(&prover->tree, &prover->worker);
  }
  return pm_wct_price_root(prover) &&
         (!relaxation->settled || !pm_wct_is_open(relaxation) || begin_branching(prover));
}

int64_t pm_wct_prover_bound(pm_wct_prover *prover) {
  int64_t bound =
      prover->branching ? pm_wct_tree_bound(&prover->tree) : prover->relaxation.standing.bound;
  return pm_wct_min(bound, prover->relaxation.upper);
}
