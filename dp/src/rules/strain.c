/* Takes a rule's final sum to be normally distributed. */
#include "rules/strain.h"

#include <math.h>

/* The sum of a shorter rule is too far from that. */
#define LEAST_PLACEMENTS 8

/* Returns where the job of a step meets the track, or null. */
static const pm_wct_touch *find_touch(const pm_wct_tracker *tracker, size_t track, size_t step) {
  const size_t *first = tracker->first_touch + pm_wct_job_at(tracker->order, step);
  for (size_t t = first[0]; t < first[1]; t++) {
    if (tracker->touch[t].track == track) {
      return &tracker->touch[t];
    }
  }
  return NULL;
}

static void expect_rest(pm_wct_strained_rule *strained, const pm_wct_tracker *tracker, size_t track,
                        const pm_wct_ruled *ruled) {
  const pm_wct_book_rule *rule = strained->track->rule;
  double variance = 0;
  for (size_t i = 0; i < rule->placements; i++) {
    variance += pow((double)rule->placement[i].coefficient, 2) / (4 * (double)rule->placements);
  }
  strained->weight[ruled->relaxation.of.n] = 1 / (2 * variance);
  for (size_t step = ruled->relaxation.of.n; step-- > 0;) {
    const pm_wct_touch *touch = find_touch(tracker, track, step);
    double mean = 0;
    for (size_t i = 0; touch != NULL && i < touch->placements; i++) {
      pm_wct_placement placement = touch->placement[i];
      double coefficient = (double)placement.coefficient;
      double share = fmin(pm_wct_share(ruled, placement.job, placement.machine), 1);
      mean += share * coefficient;
      variance += share * coefficient * coefficient;
    }
    variance = fmax(variance - mean * mean, 0.5 / strained->weight[step + 1]);
    strained->mean[step] = strained->mean[step + 1] + mean;
    strained->weight[step] = 1 / (2 * variance);
  }
}

static size_t last_new_feature(const pm_wct_tracker *tracker, size_t track, size_t n) {
  uint64_t seen = 0;
  size_t last = 0;
  for (size_t step = 0; step < n && tracker->track[track].rule->features > 0; step++) {
    const pm_wct_touch *touch = find_touch(tracker, track, step);
    uint64_t fresh = touch == NULL ? 0 : touch->triggered & ~seen;
    last = fresh == 0 ? last : step;
    seen |= fresh;
  }
  return last;
}

void pm_wct_strain_init(pm_wct_strain *strain, pm_wct_tracker *tracker, const pm_wct_ruled *ruled,
                        double caution, pm_wct_pool *pool) {
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  *strain = (pm_wct_strain){.rule = pm_wct_take(pool, tracker->tracks, sizeof *strain->rule),
                            .caution = caution};
  for (size_t t = 0; t < tracker->tracks && !pool->failed; t++) {
    pm_wct_track *track = &tracker->track[t];
    const pm_wct_book_rule *rule = track->rule;
    uint32_t row = ruled->row_of[rule - ruled->scope.book->rule];
    pm_wct_window variables = pm_wct_variable_sum(&ruled->scope, rule);
    pm_wct_strained_rule strained = {.track = track,
                                     .settles = last_new_feature(tracker, t, relaxation->of.n)};
    if (row != PM_WCT_ABSENT && rule->placements >= LEAST_PLACEMENTS &&
        variables.first == variables.last) {
      strained.toll = -relaxation->price[row] / relaxation->standing.temperature;
      strained.mean = pm_wct_take(pool, 2 * (relaxation->of.n + 1), sizeof *strained.mean);
    }
    if (strained.mean != NULL) {
      strained.weight = strained.mean + relaxation->of.n + 1;
      expect_rest(&strained, tracker, t, ruled);
      track->keeps_sum = true;
    }
    if (strained.mean != NULL || (rule->features > 0 && caution > 0)) {
      strain->rule[strain->count++] = strained;
    }
  }
}

double pm_wct_strain_of(const pm_wct_strain *strain, size_t step, const int64_t *word) {
  double total = 0;
  for (const pm_wct_strained_rule *rule = strain->rule; rule < strain->rule + strain->count;
       rule++) {
    const pm_wct_track *track = rule->track;
    uint64_t code = pm_wct_code_of(track, word);
    double sum = code == 0 ? 0 : (double)pm_wct_sum_of(track, code);
    if (rule->mean == NULL) {
      double sign = track->rule->max < PM_WCT_OPEN ? 1 : -1;
      total += step <= rule->settles ? strain->caution * sign * sum : 0;
      continue;
    }
    double below_top = (double)track->allowed.last - sum - rule->mean[step];
    double above_bottom = sum + rule->mean[step] - (double)track->allowed.first;
    double excess = -(below_top < above_bottom ? below_top : above_bottom);
    double unused = rule->toll > 0 ? below_top : above_bottom;
    if (excess > 0) {
      total += excess * excess * rule->weight[step];
    } else if (unused < (double)PM_WCT_OPEN / 2) {
      double steep = unused * rule->weight[step];
      total += unused * (steep < fabs(rule->toll) ? steep : fabs(rule->toll));
    }
  }
  return total;
}
