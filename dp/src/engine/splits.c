/* Pseudo-costs: a side is expected to gain in proportion to how far its decision has to move. */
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

void pm_wct_record_gain(pm_wct_split_record *record, pm_wct_side side, double gain) {
  add_to_record(&record[side.index], MEMORY, gain, side.distance);
  add_to_record(&record[side.kind], 1, gain, side.distance);
}

static double expected_gain(const pm_wct_split_record *record, pm_wct_side side) {
  const pm_wct_split_record *all = &record[side.kind];
  const pm_wct_split_record *own = &record[side.index];
  double prior = PRIOR / (all->count + 1);
  return side.distance * (own->gain + prior * (all->gain + 1)) /
         (own->distance + prior * (all->distance + 1));
}

double pm_wct_split_score(const double *gain, double gap) {
  return (gain[0] + LEAST_GAIN * gap) * (gain[1] + LEAST_GAIN * gap);
}

void pm_wct_consider(pm_wct_shortlist *list, size_t kind, size_t decision, int64_t last_early,
                     double early, double distance) {
  size_t index = PM_WCT_SPLIT_KINDS + 2 * decision;
  early = fmin(fmax(early, 0.001), 0.999);
  distance = fmax(distance, 0) + 1e-9;
  pm_wct_split split = {
      .decision = decision,
      .last_early = last_early,
      .side = {{kind, index, early, distance}, {kind, index + 1, 1 - early, distance}},
      .reliable = list->record[index].count >= RELIABLE_COUNT,
  };
  double gain[2];
  for (size_t late = 0; late < 2; late++) {
    gain[late] = fmin(list->gap, expected_gain(list->record, split.side[late]));
  }
  split.score = pm_wct_split_score(gain, list->gap);
  size_t end = list->settled + PM_WCT_CANDIDATES;
  size_t place = list->count;
  list->count += list->count < end;
  for (; place > list->settled && list->split[place - 1].score < split.score; place--) {
    if (place < end) {
      list->split[place] = list->split[place - 1];
    }
  }
  if (place < end) {
    list->split[place] = split;
  }
}

void pm_wct_consider_window(pm_wct_shortlist *list, const pm_wct_relaxation *relaxation, size_t job,
                            pm_wct_window window) {
  const pm_wct_formulation *of = &relaxation->of;
  pm_wct_scatter scatter = relaxation->scatter[job];
  double shortfall = scatter.early_runs * pm_wct_mean_start(relaxation, job) - scatter.early_starts;
  /* Efficient jobs run early, where a shift delays the most weight. */
  double lateness = 1 + LATE * (double)job / (double)of->n;
  double distance =
      pow(fmax(2 * shortfall, 0), SPREAD_POWER) * sqrt((double)of->w[job] + 0.1) / lateness;
  int64_t last_early = pm_wct_min(pm_wct_max(scatter.pivot, window.first), window.last - 1);
  pm_wct_consider(list, 0, job, last_early, scatter.early_runs, distance);
}
