/* Schedules come from priority lists, which the soft paths or a beam put in order.
 *
 * The linear program is weak in many places at once, and a tree alone would have to try all their
 * combinations. An exact pass goes through them one after the other. It needs far fewer states once
 * the worst places are split, so branches try one, ever wider as the search goes on. */
#include "start_domains/prover.h"

#include <math.h>

/* The width doubles with each round at the root, from the first to the last. It starts higher where
 * a poor schedule would leave a large network. */
#define FIRST_WIDTH 16
#define ROOT_WIDTH 256
#define WORK_PER_WIDTH 30000
/* An exact pass is this much wider after a second of work, and grows with this power of the work.
 */
#define EXACT_WIDTH 10000
#define WIDENING 0.7
#define NARROWER 16
/* As parts of all work: for the other beams and local search, and for exact passes that fail. */
#define SCHEDULE_SHARE 0.125
#define FAILURE_SHARE 0.7

void pm_wct_update_upper(pm_wct_prover *prover) {
  const pm_wct_lists *lists = prover->lists;
  prover->relaxation.upper = pm_wct_min((int64_t)lists->timeline->max_cost + 1, lists->cost);
}

/* Offers the list in the order of `key`. */
static void try_keys(pm_wct_prover *prover, uint64_t work) {
  pm_wct_lists_sort(prover->lists, prover->key);
  pm_wct_lists_try(prover->lists, work);
  pm_wct_update_upper(prover);
}

/* The list of a schedule's starts gives one at least as good. Returns false without memory. */
static bool run_beam(pm_wct_prover *prover, size_t width, bool exact) {
  pm_wct_relaxation *relaxation = &prover->relaxation;
  pm_wct_time_beam beam = {.relaxation = relaxation,
                           .dominance = prover->dominance,
                           .width = width,
                           .exact = exact,
                           .start = prover->key};
  bool fits = !pm_wct_is_open(relaxation) || !relaxation->is_cut || pm_wct_walk_in_time(&beam);
  if (beam.found) {
    try_keys(prover, exact ? 0 : PM_WCT_POLISH_WORK);
  }
  return fits;
}

static bool has_share(const pm_wct_prover *prover, uint64_t had, double share) {
  return (double)had <= share * (double)prover->relaxation.budget->work;
}

/* One that finds no memory has merely failed. */
static void try_exact_pass(pm_wct_prover *prover, size_t width) {
  const pm_wct_relaxation *relaxation = &prover->relaxation;
  uint64_t before = relaxation->budget->work;
  if (prover->dominance != NULL && has_share(prover, prover->failed_work, FAILURE_SHARE)) {
    run_beam(prover, width, true);
    prover->failed_work += pm_wct_is_open(relaxation) ? relaxation->budget->work - before : 0;
  }
}

/* Returns whether every job has a single start, and then makes those the keys. */
static bool choose_keys(pm_wct_prover *prover) {
  const pm_wct_relaxation *relaxation = &prover->relaxation;
  bool fixed = pm_wct_is_open(relaxation);
  for (size_t j = 0; j < relaxation->of.n; j++) {
    fixed = fixed && relaxation->window[j].first == relaxation->window[j].last;
  }
  for (size_t j = 0; j < relaxation->of.n; j++) {
    prover->key[j] = fixed ? (double)relaxation->window[j].first : pm_wct_mean_start(relaxation, j);
  }
  return fixed;
}

static size_t least_width(const pm_wct_prover *prover) {
  size_t doubled = (size_t)FIRST_WIDTH << pm_wct_min(prover->relaxation.rounds, 8);
  size_t affordable = pm_wct_pass_work(&prover->relaxation) / WORK_PER_WIDTH;
  return prover->branching ? ROOT_WIDTH : pm_wct_min_size(doubled + affordable, ROOT_WIDTH);
}

bool pm_wct_seek_in_time(void *context, pm_wct_relaxation *relaxation) {
  pm_wct_prover *prover = context;
  uint64_t before = relaxation->budget->work;
  bool fixed = choose_keys(prover);
  bool thorough = !fixed && has_share(prover, prover->schedule_work, SCHEDULE_SHARE);
  try_keys(prover, 0);
  relaxation->standing.bound = fixed ? relaxation->upper : relaxation->standing.bound;
  size_t width =
      prover->branching ? (size_t)(EXACT_WIDTH * pow(1e-9 * (double)before, WIDENING)) : 0;
  if (thorough &&
      !run_beam(prover, pm_wct_max_size(width / NARROWER, least_width(prover)), false)) {
    return false;
  }
  prover->schedule_work += relaxation->budget->work - before;
  if (prover->branching) {
    try_exact_pass(prover, ROOT_WIDTH + width);
  }
  return true;
}
