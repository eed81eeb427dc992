/* Looks for a better guide, in rounds of pricing and beam search at falling temperatures.
 *
 * The windows are cut for a target below the guide's cost. They then say nothing about costlier
 * schedules, so they are never saved, and only a lower bound leaves this file. */
#include "assignment/sweep.h"

#include <math.h>
#include <string.h>

/* The most states of a beam's layer times machines squared, which bounds a frontier's memory. */
#define MAX_BEAM_CELLS ((size_t)1 << 23)
/* The most states of a whole beam, which bounds its trail. */
#define MAX_BEAM_STATES ((size_t)1 << 25)
/* Pricing gets at least this many steps out of its work, or the windows are clipped. */
#define STEPS_WORTH_TAKING 100

#define BEAM_WIDTH 32
#define BEAM_WIDTH_WITHOUT_PRICES 64
#define STEPS_PER_ROUND 100
#define STEPS_OF_REPAIR 20
#define COOLING 0.4
/* Shares for temperature_for: about what list scheduling loses, and what filtering can bear. */
#define HOT 0.125
#define COOL 0.001

typedef struct {
  pm_wct_node *node;
  pm_wct_aim aim;
  uint64_t deadline; /* on the budget's count of work */
  bool clipped;      /* windows were narrowed without proof */
  int64_t bound;     /* for the schedules within the windows */
  bool done;
  size_t width;
} search;

static int64_t target(const search *run) {
  const pm_wct_node *node = run->node;
  return run->aim == PM_WCT_AIM_PRICES ? node->limit
                                       : pm_wct_min(node->limit, node->memo->guide_cost - 1);
}

/* The priced bound falls short of its best by about the temperature for each job. Returns the
 * temperature that loses the whole gap, but at most `share` of the mean p * w for each job. */
static double temperature_for(const search *run, double share) {
  const pm_wct_node *node = run->node;
  double most = 0;
  for (size_t k = 0; k < node->count; k++) {
    most += share * (double)(node->layers[k].p * node->layers[k].w);
  }
  return fmin((double)(target(run) + 1 - run->bound), most) / (double)node->count;
}

static uint64_t work_left(const search *run) {
  uint64_t spent = run->node->budget.work;
  return spent < run->deadline ? run->deadline - spent : 0;
}

/* Records that no schedule within the windows costs less than `bound`. */
static void prove(search *run, int64_t bound) {
  pm_wct_node *node = run->node;
  run->bound = pm_wct_max(run->bound, bound);
  if (!run->clipped) {
    node->lower = pm_wct_max(node->lower, bound);
  }
  run->done = run->done || bound > target(run) || pm_wct_node_over(node);
}

static void run_beam(search *run, bool priced) {
  pm_wct_node *node = run->node;
  size_t affordable = work_left(run) / (node->count * node->m * (priced ? 20 : 50));
  size_t most = pm_wct_min_size(MAX_BEAM_CELLS / node->m / node->m, MAX_BEAM_STATES / node->count);
  most = pm_wct_min_size(most, affordable);
  pm_wct_state_sweep sweep = {.limit = target(run), .priced = priced};
  sweep.width = pm_wct_max_size(1, pm_wct_min_size(run->width, most));
  pm_wct_run_sweep(node, &sweep);
  prove(run, sweep.complete ? sweep.cost : 0);
  run->done = run->done || run->width >= most;
}

static void lay_out(search *run) {
  if (!run->done && !pm_wct_lay_out(run->node)) {
    prove(run, target(run) + 1);
  }
}

static void cut_windows(search *run) {
  if (!run->done) {
    prove(run, pm_wct_priced_pass(run->node, target(run), false));
  }
}

/* Returns whether the tables are small enough to be of use. */
static bool open_tables(search *run) {
  pm_wct_node *node = run->node;
  uint64_t most = pm_wct_min_size(work_left(run) / 4, node->max_cells);
  pm_wct_load_windows(node, target(run));
  lay_out(run);
  if (node->cells <= most) {
    cut_windows(run);
    lay_out(run);
  }
  if (!run->done &&
      node->cells > pm_wct_min_size(work_left(run) / 3 / STEPS_WORTH_TAKING, most / 4)) {
    pm_wct_clip_windows(node, 2 * node->jobs->longest);
    run->clipped = true;
    lay_out(run);
  }
  return run->done || node->cells <= most / 4;
}

static void run_round(search *run, double temperature, size_t steps) {
  if (run->done) {
    return;
  }
  pm_wct_node *node = run->node;
  uint64_t affordable = work_left(run) / (8 * node->cells);
  pm_wct_climb_prices(node, temperature, (int)pm_wct_min_size(steps, affordable));
  prove(run, 0);
  cut_windows(run);
  if (!run->done && run->aim != PM_WCT_AIM_PRICES) {
    run_beam(run, true);
  }
  lay_out(run);
}

static void seek_proof(search *run) {
  for (double temperature = temperature_for(run, HOT); !run->done; run->width *= 2) {
    run_round(run, temperature, STEPS_PER_ROUND);
    temperature = fmax(temperature * COOLING, temperature_for(run, HOT) / 10);
  }
}

static void anneal(search *run) {
  double coldest = temperature_for(run, COOL) / 4;
  double inherited = run->node->memo->temperature;
  double temperature = inherited > 0 ? inherited : 40 * coldest;
  while (temperature > coldest) {
    run_round(run, temperature, STEPS_PER_ROUND);
    temperature *= COOLING;
  }
  run_round(run, coldest, STEPS_PER_ROUND);
}

/* Inherited prices took many steps to find. A few more, at a temperature where they make headway,
 * often give a better beam but a worse bound, in which case the old prices return. */
static void repair(search *run) {
  pm_wct_node *node = run->node;
  pm_wct_memo *memo = node->memo;
  double inherited = memo->temperature;
  run_round(run, temperature_for(run, COOL), 0);
  int64_t bound = node->priced_bound;
  memo->temperature = inherited;
  if (run->done || memo->guide_cost <= node->limit) {
    return;
  }
  size_t bytes = (node->jobs->shape.n + node->m) * sizeof *node->prices;
  memcpy(node->old_prices, node->prices, bytes);
  run_round(run, temperature_for(run, COOL), STEPS_OF_REPAIR);
  if (node->priced_bound <= bound) {
    memcpy(node->prices, node->old_prices, bytes);
    memo->temperature = inherited;
  }
}

static void search_with_prices(search *run) {
  if (run->aim == PM_WCT_AIM_PROOF) {
    seek_proof(run);
  } else if (run->aim == PM_WCT_AIM_PRICES || run->node->memo->temperature == 0) {
    anneal(run);
  } else {
    repair(run);
  }
}

void pm_wct_improve(pm_wct_node *node, pm_wct_aim aim, uint64_t work) {
  search run = {.node = node, .aim = aim, .deadline = node->budget.work + work};
  run.width = BEAM_WIDTH;
  prove(&run, node->lower);
  if (!run.done && node->jobs->scale > 0 && open_tables(&run)) {
    if (!run.done) {
      search_with_prices(&run);
    }
    return;
  }
  run.clipped = false;
  for (run.width = BEAM_WIDTH_WITHOUT_PRICES; !run.done && aim != PM_WCT_AIM_PRICES;
       run.width *= 4) {
    run_beam(&run, false);
    run.done = run.done || aim == PM_WCT_AIM_REPAIR;
  }
}
