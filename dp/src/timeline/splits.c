/* Reliability branching: a split is rated by its job's record, and tried out while that is short.
 * Gains are rises of the smooth bound at the parent's temperature, so that they compare. */
#include "timeline/splits.h"

#include <math.h>
#include <stdlib.h>

#define CANDIDATES 3
#define RELIABLE_COUNT 3
#define TRIAL_STEPS 20
/* The part of a record that outlasts a new entry, and how many average entries it starts with. */
#define MEMORY 0.7
#define PRIOR 0.5
#define LATE 10
#define SPREAD_POWER 0.7

/* As a part of the gap, so that a split with one useless side is still rated by the other. */
#define LEAST_GAIN 0.01

bool pm_wct_splitter_init(pm_wct_splitter *splitter, pm_wct_appraiser *appraiser) {
  size_t n = appraiser->timeline->instance.n;
  splitter->appraiser = appraiser;
  splitter->record = pm_wct_alloc(appraiser->budget, 2 * n + 1, sizeof *splitter->record);
  splitter->split = pm_wct_alloc(appraiser->budget, n, sizeof *splitter->split);
  return splitter->record != NULL && splitter->split != NULL;
}

void pm_wct_splitter_free(pm_wct_splitter *splitter, pm_wct_budget *budget) {
  pm_wct_free(budget, splitter->record);
  pm_wct_free(budget, splitter->split);
}

static pm_wct_split_record *overall(const pm_wct_splitter *splitter) {
  return &splitter->record[2 * splitter->appraiser->timeline->instance.n];
}

static void add_to_record(pm_wct_split_record *record, double memory, double gain,
                          double distance) {
  record->gain = memory * record->gain + gain;
  record->distance = memory * record->distance + distance;
  record->count++;
}

bool pm_wct_appraise_side(pm_wct_splitter *splitter, pm_wct_branch *branch, int steps,
                          double *gain) {
  pm_wct_appraiser *appraiser = splitter->appraiser;
  pm_wct_side *side = &branch->side;
  double before = branch->smooth_bound;
  *gain = pm_wct_gap(appraiser, branch);
  pm_wct_enter_branch(appraiser, branch);
  if (pm_wct_is_open(appraiser, branch) && !pm_wct_reprice(appraiser, branch, steps)) {
    return false;
  }
  if (side->distance == 0) {
    return true;
  }
  if (pm_wct_is_open(appraiser, branch)) {
    /* Merely having fewer paths raises the smooth bound by this much. */
    double entropy = -branch->temperature * log(side->share);
    *gain = fmin(*gain, fmax(branch->smooth_bound - before - entropy, 0));
  }
  add_to_record(&splitter->record[side->index], MEMORY, *gain, side->distance);
  add_to_record(overall(splitter), 1, *gain, side->distance);
  side->distance = 0;
  return true;
}

static double expected_gain(const pm_wct_splitter *splitter, pm_wct_side side) {
  const pm_wct_split_record *all = overall(splitter);
  const pm_wct_split_record *own = &splitter->record[side.index];
  double prior = PRIOR / (all->count + 1);
  return side.distance * (own->gain + prior * (all->gain + 1)) /
         (own->distance + prior * (all->distance + 1));
}

static double score(const pm_wct_split *split, double gap) {
  return (split->gain[0] + LEAST_GAIN * gap) * (split->gain[1] + LEAST_GAIN * gap);
}

static pm_wct_split propose(const pm_wct_splitter *splitter, const pm_wct_branch *branch,
                            size_t job) {
  const pm_wct_appraiser *appraiser = splitter->appraiser;
  const pm_wct_instance *instance = &appraiser->timeline->instance;
  pm_wct_scatter scatter = appraiser->scatter[job];
  pm_wct_range window = branch->window[job];
  double gap = pm_wct_gap(appraiser, branch);
  double early = fmin(fmax(scatter.early, 0.001), 0.999);
  /* Efficient jobs run early, where a shift delays the most weight. */
  double lateness = 1 + LATE * (double)job / (double)instance->n;
  double distance =
      pow(scatter.spread, SPREAD_POWER) * sqrt((double)instance->w[job] + 0.1) / lateness + 1e-9;
  pm_wct_split split = {.side = {{2 * job, early, distance}, {2 * job + 1, 1 - early, distance}}};
  split.last_early = (int32_t)fmin(fmax(scatter.mean, window.min), window.max - 1);
  for (int late = 0; late < 2; late++) {
    split.gain[late] = fmin(gap, expected_gain(splitter, split.side[late]));
  }
  split.score = score(&split, gap);
  return split;
}

static int by_falling_score(const void *left, const void *right) {
  const pm_wct_split *a = left;
  const pm_wct_split *b = right;
  return (a->score < b->score) - (a->score > b->score);
}

/* Makes the two halves, and rates the split again if it is worth a trial. */
static bool make_halves(pm_wct_splitter *splitter, const pm_wct_branch *branch, pm_wct_split *split,
                        pm_wct_branch **half) {
  pm_wct_appraiser *appraiser = splitter->appraiser;
  size_t job = split->side[0].index / 2;
  bool trial = pm_wct_work_is_cheap(appraiser) || splitter->record[2 * job].count < RELIABLE_COUNT;
  for (int late = 0; late < 2; late++) {
    half[late] = pm_wct_branch_copy(branch, appraiser->timeline->instance.n, appraiser->budget);
    if (half[late] == NULL) {
      return false;
    }
    half[late]->side = split->side[late];
    pm_wct_range *window = &half[late]->window[job];
    *(late ? &window->min : &window->max) = split->last_early + late;
    if (trial && !pm_wct_appraise_side(splitter, half[late], TRIAL_STEPS, &split->gain[late])) {
      return false;
    }
  }
  split->score = score(split, pm_wct_gap(appraiser, branch));
  return true;
}

/* If these starts are a schedule at all, their list gives one at least as good. */
static void settle(pm_wct_appraiser *appraiser, const pm_wct_branch *branch) {
  for (size_t j = 0; j < appraiser->timeline->instance.n; j++) {
    appraiser->key[j] = branch->window[j].min;
  }
  pm_wct_lists_sort(appraiser->lists, appraiser->key);
  pm_wct_lists_try(appraiser->lists, 0);
}

bool pm_wct_split_branch(pm_wct_splitter *splitter, const pm_wct_branch *branch,
                         pm_wct_frontier *frontier) {
  pm_wct_budget *budget = splitter->appraiser->budget;
  size_t count = 0;
  for (size_t j = 0; j < splitter->appraiser->timeline->instance.n; j++) {
    if (branch->window[j].min < branch->window[j].max) {
      splitter->split[count++] = propose(splitter, branch, j);
    }
  }
  if (count == 0) {
    settle(splitter->appraiser, branch);
    return true;
  }
  qsort(splitter->split, count, sizeof *splitter->split, by_falling_score);
  pm_wct_branch *best[2] = {NULL, NULL};
  double best_score = 0;
  bool fits = true;
  for (size_t k = 0; k < count && k < CANDIDATES && fits; k++) {
    pm_wct_branch *half[2] = {NULL, NULL};
    fits = make_halves(splitter, branch, &splitter->split[k], half);
    bool better = k == 0 || splitter->split[k].score > best_score;
    best_score = better ? splitter->split[k].score : best_score;
    for (int late = 0; late < 2; late++) {
      pm_wct_free(budget, better ? best[late] : half[late]);
      best[late] = better ? half[late] : best[late];
    }
  }
  fits &= pm_wct_frontier_push(frontier, best[0], budget);
  fits &= pm_wct_frontier_push(frontier, best[1], budget);
  return fits;
}
