/* Prices the root, then branches. Schedules come from priority lists, which the soft paths or a
 * beam put in order. */
#include "start_domains/prover.h"

#include "diagram/walk.h"
#include "support/crew.h"
#include "time_network/axis.h"

#define ROOT_STEPS 100
#define ROOT_DOUBT 0.6
#define COLDEST 0.004
#define BEAM_WIDTH 250
#define POLISH_WORK 10000000
/* Beams and local search get one part in so many of all work. */
#define SCHEDULE_SHARE 8

static void update_upper(pm_wct_prover *prover) {
  const pm_wct_lists *lists = prover->lists;
  prover->relaxation.upper = pm_wct_min((int64_t)lists->timeline->max_cost + 1, lists->cost);
}

/* If single starts are a schedule at all, their list gives one at least as good. */
static bool seek(void *context, pm_wct_relaxation *relaxation) {
  pm_wct_prover *prover = context;
  uint64_t before = relaxation->budget->work;
  bool fixed = pm_wct_is_open(relaxation);
  for (size_t j = 0; j < relaxation->of.n; j++) {
    fixed = fixed && relaxation->window[j].first == relaxation->window[j].last;
  }
  for (size_t j = 0; j < relaxation->of.n; j++) {
    prover->key[j] = fixed ? (double)relaxation->window[j].first : pm_wct_mean_start(relaxation, j);
  }
  bool thorough = !fixed && prover->schedule_work < before / SCHEDULE_SHARE;
  const pm_wct_diagram_network *sequences = &prover->sequences;
  pm_wct_time_beam beam = {.networks = 1,
                           .network = &sequences,
                           .pay = relaxation->pay_ticks,
                           .price = relaxation->pay_ticks,
                           .width = BEAM_WIDTH,
                           .start = prover->key};
  if (thorough && pm_wct_is_open(relaxation) && !pm_wct_walk_in_time(&beam)) {
    return false;
  }
  pm_wct_lists_sort(prover->lists, prover->key);
  pm_wct_lists_try(prover->lists, thorough ? POLISH_WORK : 0);
  prover->schedule_work += relaxation->budget->work - before;
  update_upper(prover);
  relaxation->standing.bound = fixed ? relaxation->upper : relaxation->standing.bound;
  return true;
}

bool pm_wct_prover_equip(pm_wct_prover *prover) {
  pm_wct_budget *budget = prover->lists->budget;
  pm_wct_formulation of = pm_wct_timeline_formulation(prover->lists->timeline);
  prover->network = &prover->sequences.network;
  of.networks = 1;
  of.network = &prover->network;
  prover->key = pm_wct_alloc(budget, of.n, sizeof *prover->key);
  if (prover->key == NULL || !pm_wct_relaxation_init(&prover->relaxation, &of, budget)) {
    return false;
  }
  prover->worker = pm_wct_window_worker(&prover->relaxation, seek, prover);
  return true;
}

pm_wct_status pm_wct_prover_init(pm_wct_prover *prover, pm_wct_lists *lists) {
  const pm_wct_timeline *timeline = lists->timeline;
  pm_wct_relaxation *relaxation = &prover->relaxation;
  *prover = (pm_wct_prover){.lists = lists};
  pm_wct_status status = pm_wct_build_sequences(&prover->sequences, timeline, lists->budget);
  if (status != PM_WCT_OK) {
    return status;
  }
  pm_wct_axis axis = pm_wct_axis_of(timeline, PM_WCT_MAX_ARCS, 1);
  if (!pm_wct_prover_equip(prover) || !pm_wct_fluid_prices(&axis, relaxation)) {
    return PM_WCT_ERROR_MEMORY;
  }
  relaxation->standing.bound = 0;
  update_upper(prover);
  pm_wct_tighten(relaxation);
  return PM_WCT_OK;
}

void pm_wct_prover_free(pm_wct_prover *prover) {
  pm_wct_free_assistants(prover);
  pm_wct_tree_free(&prover->tree);
  pm_wct_relaxation_free(&prover->relaxation);
  pm_wct_free(prover->lists->budget, prover->key);
  pm_wct_diagram_network_free(&prover->sequences);
}

/* The caller gets each schedule as soon as it is found, so a step is one round. */
static bool after_round(void *context) {
  pm_wct_prover *prover = context;
  int64_t upper = prover->relaxation.upper;
  prover->out_of_memory = !seek(prover, &prover->relaxation);
  if (prover->relaxation.upper < upper) {
    pm_wct_tighten(&prover->relaxation);
  }
  return false;
}

bool pm_wct_prover_step(pm_wct_prover *prover) {
  pm_wct_relaxation *relaxation = &prover->relaxation;
  update_upper(prover);
  if (prover->branching) {
    bool together = !prover->alone && pm_wct_hands(relaxation->budget) > 1 &&
                    pm_wct_tree_needs_hands(&prover->tree, &prover->worker);
    return together ? pm_wct_branch_together(prover)
                    : pm_wct_tree_step(&prover->tree, &prover->worker);
  }
  pm_wct_cooling cooling = {.climb.steps = ROOT_STEPS,
                            .rounds = 1,
                            .doubt = ROOT_DOUBT,
                            .coldest = COLDEST,
                            .after_round = after_round,
                            .context = prover};
  if (!pm_wct_cool(relaxation, &cooling) || prover->out_of_memory) {
    return false;
  }
  prover->branching = relaxation->settled && pm_wct_is_open(relaxation);
  return !prover->branching || pm_wct_tree_init(&prover->tree, &prover->worker);
}

int64_t pm_wct_prover_bound(pm_wct_prover *prover) {
  int64_t bound =
      prover->branching ? pm_wct_tree_bound(&prover->tree) : prover->relaxation.standing.bound;
  return pm_wct_min(bound, prover->relaxation.upper);
}
