/* Pseudo-costs: a side is expected to gain in proportion to how far its job has to move. */
#include "engine/splits.h"

#include <math.h>

#define RELIABLE_COUNT 3
/* The part of a record that outlasts a new entry, and how many average entries it starts with. */
#define MEMORY 0.7
#define PRIOR 0.5
#define LATE 10
#define SPREAD_POWER 0.7
/* As a part of the gap, so that a split with one useless side is still rated by the other. */
#define LEAST_GAIN 0.01

static void add_to_record(pm_wct_split_record *record, double memory, double gain,
                          double distance) {
  record->gain = memory * record->gain + gain;
  record->distance = memory * record->distance + distance;
  record->count++;
}

void pm_wct_record_gain(pm_wct_split_record *record, size_t n, pm_wct_side side, double gain) {
  add_to_record(&record[side.index], MEMORY, gain, side.distance);
  add_to_record(&record[2 * n], 1, gain, side.distance);
}

static double expected_gain(const pm_wct_split_record *record, size_t n, pm_wct_side side) {
  const pm_wct_split_record *all = &record[2 * n];
  const pm_wct_split_record *own = &record[side.index];
  double prior = PRIOR / (all->count + 1);
  return side.distance * (own->gain + prior * (all->gain + 1)) /
         (own->distance + prior * (all->distance + 1));
}

double pm_wct_split_score(const double *gain, double gap) {
  return (gain[0] + LEAST_GAIN * gap) * (gain[1] + LEAST_GAIN * gap);
}

static pm_wct_split propose(const pm_wct_split_record *record, const pm_wct_relaxation *relaxation,
                            size_t job) {
  const pm_wct_formulation *of = &relaxation->of;
  pm_wct_scatter scatter = relaxation->scatter[job];
  double shortfall = scatter.early_runs * pm_wct_mean_start(relaxation, job) - scatter.early_starts;
  double early = fmin(fmax(scatter.early_runs, 0.001), 0.999);
  /* Efficient jobs run early, where a shift delays the most weight. */
  double lateness = 1 + LATE * (double)job / (double)of->n;
  double distance =
      pow(fmax(2 * shortfall, 0), SPREAD_POWER) * sqrt((double)of->w[job] + 0.1) / lateness + 1e-9;
  pm_wct_window window = relaxation->window[job];
  pm_wct_split split = {
      .side = {{2 * job, early, distance}, {2 * job + 1, 1 - early, distance}},
      .last_early = pm_wct_min(pm_wct_max(scatter.pivot, window.first), window.last - 1),
      .reliable = record[2 * job].count >= RELIABLE_COUNT,
  };
  double gap = pm_wct_gap(relaxation);
  double gain[2];
  for (size_t late = 0; late < 2; late++) {
    gain[late] = fmin(gap, expected_gain(record, of->n, split.side[late]));
  }
  split.score = pm_wct_split_score(gain, gap);
  return split;
}

size_t pm_wct_propose_splits(const pm_wct_split_record *record, const pm_wct_relaxation *relaxation,
                             pm_wct_split *split, size_t most) {
  size_t count = 0;
  for (size_t j = 0; j < relaxation->of.n; j++) {
    if (relaxation->window[j].first >= relaxation->window[j].last) {
      continue;
    }
    pm_wct_split proposed = propose(record, relaxation, j);
    size_t place = count;
    count += count < most;
    for (; place > 0 && split[place - 1].score < proposed.score; place--) {
      if (place < most) {
        split[place] = split[place - 1];
      }
    }
    if (place < most) {
      split[place] = proposed;
    }
  }
  return count;
}
