/* Looks for a better guide, by beams between the rounds of pricing.
 *
 * The windows are cut for a target below the guide's cost. They then say nothing about costlier
 * schedules, so they are never saved: only prices and a lower bound leave this file. */
#include "engine/pricing.h"
#include "machine_domains/node.h"

#include <math.h>

/* The most moves of a beam's step times machines squared, and of a whole beam, for its memory. */
#define MAX_BEAM_CELLS ((size_t)1 << 24)
#define MAX_BEAM_STATES ((size_t)1 << 25)
/* Pricing gets at least this many steps out of its work, or the windows are clipped. */
#define STEPS_WORTH_TAKING 100

#define BEAM_WIDTH 48
#define BEAM_WIDTH_WITHOUT_PRICES 96
#define STEPS_PER_ROUND 100
#define STEPS_OF_REPAIR 20
#define MOST_ROUNDS 30
#define TOLERANCE 0.03
#define DOUBT 0.1
/* Shares for temperature_for: about what list scheduling loses, and what filtering can bear. */
#define HOT 0.125
#define COOL 0.001

typedef struct {
  pm_wct_node *node;
  pm_wct_aim aim;
  uint64_t deadline; /* on the budget's count of work */
  bool clipped;      /* windows were narrowed without proof */
  bool spent;        /* no wider beam is affordable */
  size_t width;
} guide_search;

static int64_t target(const guide_search *run) {
  const pm_wct_node *node = run->node;
  return run->aim == PM_WCT_AIM_PRICES ? node->limit
                                       : pm_wct_min(node->limit, node->memo->guide_cost - 1);
}

/* The priced bound falls short of its best by about the temperature for each job. Returns the
 * temperature that loses the whole gap, but at most `share` of the mean p * w for each job. */
static double temperature_for(const guide_search *run, double share) {
  const pm_wct_node *node = run->node;
  double most = 0;
  for (size_t k = 0; k < node->count; k++) {
    most += share * (double)(node->layers[k].p * node->layers[k].w);
  }
  double gap = (double)(target(run) + 1 - node->relaxation.standing.bound);
  return fmin(gap, most) / (double)node->count;
}

static uint64_t work_left(const guide_search *run) {
  uint64_t spent = run->node->budget.work;
  return spent < run->deadline ? run->deadline - spent : 0;
}

/* Records that no schedule in the windows costs less than `bound`, and returns whether to go on. */
static bool prove(guide_search *run, int64_t bound) {
  pm_wct_node *node = run->node;
  pm_wct_standing *standing = &node->relaxation.standing;
  node->relaxation.upper = target(run) + 1;
  standing->bound = pm_wct_min(pm_wct_max(standing->bound, bound), node->relaxation.upper);
  if (!run->clipped) {
    node->lower = pm_wct_max(node->lower, standing->bound);
  }
  return pm_wct_is_open(&node->relaxation) && !run->spent && !pm_wct_node_over(node);
}

static bool run_beam(guide_search *run, bool priced) {
  pm_wct_node *node = run->node;
  size_t affordable = work_left(run) / (node->count * (100 + node->m * (priced ? 20 : 60)));
  size_t most = pm_wct_min_size(MAX_BEAM_CELLS / node->m / node->m, MAX_BEAM_STATES / node->count);
  most = pm_wct_max_size(1, pm_wct_min_size(most, affordable));
  run->spent = run->width >= most;
  int64_t bound = pm_wct_seek_guide(node, priced, pm_wct_min_size(run->width, most), target(run));
  if (run->aim == PM_WCT_AIM_PROOF) {
    run->width *= priced ? 2 : 4;
  }
  return prove(run, bound);
}

/* Returns whether the tables are small enough to be of use. */
static bool open_tables(guide_search *run) {
  pm_wct_node *node = run->node;
  uint64_t most = pm_wct_min_size(work_left(run) / 4, node->max_cells);
  if (pm_wct_count_cells(node) <= most && pm_wct_equip_networks(node)) {
    pm_wct_tighten(&node->relaxation);
  }
  if (!prove(run, 0)) {
    return true;
  }
  if (pm_wct_count_cells(node) >
      pm_wct_min_size(work_left(run) / 3 / STEPS_WORTH_TAKING, most / 4)) {
    pm_wct_clip_windows(node, 2 * node->jobs->problem.max_p);
    run->clipped = true;
  }
  return pm_wct_count_cells(node) <= most / 4 && pm_wct_equip_networks(node);
}

static bool after_round(void *context) {
  guide_search *run = context;
  return prove(run, 0) && (run->aim == PM_WCT_AIM_PRICES || run_beam(run, true));
}

/* Returns whether to go on. */
static bool cool(guide_search *run, double temperature, double coldest, int steps) {
  pm_wct_relaxation *relaxation = &run->node->relaxation;
  pm_wct_cooling cooling = {.climb = {.steps = steps, .tolerance = TOLERANCE},
                            .rounds = coldest < temperature ? MOST_ROUNDS : 1,
                            .doubt = DOUBT,
                            .coldest = coldest,
                            .deadline = run->deadline,
                            .after_round = after_round,
                            .context = run};
  relaxation->standing.temperature = temperature;
  relaxation->rounds = 0;
  return pm_wct_had_memory(run->node, pm_wct_cool(relaxation, &cooling)) && prove(run, 0);
}

/* Inherited prices took many steps to find. A few more, at a temperature where they make headway,
 * often give a better beam but a worse bound, in which case the old prices stay. */
static void repair(guide_search *run) {
  pm_wct_node *node = run->node;
  double temperature = temperature_for(run, COOL);
  if (cool(run, temperature, temperature, 0) && node->memo->guide_cost > node->limit) {
    double value = node->relaxation.standing.value;
    cool(run, temperature, temperature, STEPS_OF_REPAIR);
    if (node->relaxation.standing.value > value && !pm_wct_node_over(node)) {
      pm_wct_save_prices(node);
    }
  }
}

static void search_with_prices(guide_search *run) {
  double inherited = run->node->memo->temperature;
  double coldest = temperature_for(run, COOL) / 4;
  if (run->aim == PM_WCT_AIM_REPAIR && inherited > 0) {
    repair(run);
    return;
  }
  bool proof = run->aim == PM_WCT_AIM_PROOF;
  double first = proof           ? temperature_for(run, HOT)
                 : inherited > 0 ? fmax(inherited, coldest)
                                 : 40 * coldest;
  bool going = cool(run, first, proof ? coldest / 100 : coldest, STEPS_PER_ROUND);
  while (going && proof) {
    going = run_beam(run, true);
  }
  if (!run->node->budget.system_refused) {
    pm_wct_save_prices(run->node);
  }
}

void pm_wct_improve(pm_wct_node *node, pm_wct_aim aim, uint64_t work) {
  guide_search run = {node, aim, node->budget.work + work, .width = BEAM_WIDTH};
  if (node->lower > target(&run) || pm_wct_node_over(node)) {
    return;
  }
  pm_wct_recall(node, target(&run));
  if (node->jobs->priced && open_tables(&run)) {
    if (prove(&run, 0)) {
      search_with_prices(&run);
    }
    return;
  }
  if (aim == PM_WCT_AIM_PRICES) {
    return;
  }
  if (run.clipped) {
    pm_wct_recall(node, target(&run));
  }
  run.clipped = false;
  run.width = BEAM_WIDTH_WITHOUT_PRICES;
  while (run_beam(&run, false) && aim == PM_WCT_AIM_PROOF) {
  }
}
