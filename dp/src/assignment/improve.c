/* Looks for a better guide, in rounds of pricing and beam search at falling temperatures.
 *
 * The windows are cut for a target below the guide's cost. They then say nothing about costlier
 * schedules, so they are never saved, and only a lower bound leaves this file. */
#include "assignment/sweep.h"

#include <math.h>

/* The most states of a beam's layer times machines squared, which bounds a frontier's memory. */
#define MAX_BEAM_CELLS ((size_t)1 << 23)
/* The most states of a whole beam, which bounds its trail. */
#define MAX_BEAM_STATES ((size_t)1 << 25)
/* Pricing gets at least this many steps out of its work, or the windows are clipped. */
#define STEPS_WORTH_TAKING 100

typedef struct {
  pm_wct_node *node;
  uint64_t deadline; /* on the budget's count of work */
  bool clipped;      /* windows were narrowed without proof */
  bool done;
  size_t width;
} search;

static int64_t target(const pm_wct_node *node) {
  return pm_wct_min(node->limit, node->memo->guide_cost - 1);
}

static uint64_t work_left(const search *run) {
  uint64_t spent = run->node->budget.work;
  return spent < run->deadline ? run->deadline - spent : 0;
}

/* Records that no schedule within the windows costs less than `bound`. */
static void prove(search *run, int64_t bound) {
  pm_wct_node *node = run->node;
  if (!run->clipped) {
    node->lower = pm_wct_max(node->lower, bound);
  }
  run->done = run->done || bound > target(node) || pm_wct_node_over(node);
}

static void run_beam(search *run, bool priced) {
  pm_wct_node *node = run->node;
  size_t affordable = work_left(run) / (node->count * node->m * (priced ? 20 : 50));
  size_t most = pm_wct_min_size(MAX_BEAM_CELLS / node->m / node->m, MAX_BEAM_STATES / node->count);
  most = pm_wct_min_size(most, affordable);
  pm_wct_state_sweep sweep = {.limit = target(node), .priced = priced};
  sweep.width = pm_wct_max_size(1, pm_wct_min_size(run->width, most));
  pm_wct_run_sweep(node, &sweep);
  prove(run, sweep.complete ? sweep.cost : 0);
  run->done = run->done || run->width >= most;
}

static void lay_out(search *run) {
  if (!run->done && !pm_wct_lay_out(run->node)) {
    prove(run, target(run->node) + 1);
  }
}

static void cut_windows(search *run) {
  if (!run->done) {
    prove(run, pm_wct_priced_pass(run->node, target(run->node), false));
  }
}

/* Returns whether the tables are small enough to be of use. */
static bool open_tables(search *run) {
  pm_wct_node *node = run->node;
  uint64_t most = pm_wct_min_size(work_left(run) / 4, node->max_cells);
  pm_wct_load_windows(node);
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

static void run_round(search *run, double temperature, int steps) {
  pm_wct_node *node = run->node;
  uint64_t affordable = work_left(run) / (8 * node->cells);
  pm_wct_climb_prices(node, temperature, (int)pm_wct_min_size((size_t)steps, affordable));
  prove(run, 0);
  cut_windows(run);
  if (!run->done) {
    run_beam(run, true);
  }
  lay_out(run);
}

/* About what list scheduling loses. It stands in for the gap while there is no schedule. */
static double typical_gap(const pm_wct_node *node) {
  double sum = 0;
  for (size_t k = 0; k < node->count; k++) {
    sum += (double)(node->layers[k].p * node->layers[k].w);
  }
  return sum / 8;
}

void pm_wct_improve(pm_wct_node *node, uint64_t work, bool thorough) {
  search run = {.node = node, .deadline = node->budget.work + work, .width = 32};
  prove(&run, node->lower);
  if (run.done) {
    return;
  }
  if (node->jobs->scale == 0 || !open_tables(&run)) {
    run.clipped = false;
    for (run.width = 64; !run.done; run.width *= 4) {
      run_beam(&run, false);
      run.done = run.done || !thorough;
    }
    return;
  }
  double gap = fmin((double)(target(node) + 1 - node->lower), typical_gap(node));
  double temperature = gap / (double)node->count;
  if (!thorough && !run.done) {
    if (node->memo->temperature > 0) {
      temperature = fmin(temperature * 1, fmax(node->memo->temperature, 0.1));
    }
    run_round(&run, temperature, 20);
    return;
  }
  for (; !run.done; run.width *= 2) {
    run_round(&run, temperature, 100);
    gap = (double)(target(node) + 1 - node->lower);
    temperature = fmax(temperature * 0.4, 0.1 * fmin(gap, typical_gap(node)) / (double)node->count);
  }
}
