/* Takes a rule's final sum to be normally distributed. */
#include "rules/strain.h"

#include <math.h>

/* The sum of a shorter rule is too far from that. */
#define LEAST_PLACEMENTS 8

static void expect_rest(pm_wct_strained_rule *strained, const pm_wct_ruled *ruled) {
  const pm_wct_book_rule *rule = strained->track->rule;
  size_t i = rule->placements;
  double variance = 0;
  for (size_t k = 0; k < i; k++) {
    variance += pow((double)rule->placement[k].coefficient, 2) / (4 * (double)i);
  }
  strained->weight[ruled->relaxation.of.n] = 1 / (2 * variance);
  for (size_t j = ruled->relaxation.of.n; j-- > 0;) {
    double mean = 0;
    for (; i > 0 && rule->placement[i - 1].job == j; i--) {
      double coefficient = (double)rule->placement[i - 1].coefficient;
      double share = fmin(pm_wct_share(ruled, j, rule->placement[i - 1].machine), 1);
      mean += share * coefficient;
      variance += share * coefficient * coefficient;
    }
    variance = fmax(variance - mean * mean, 0.5 / strained->weight[j + 1]);
    strained->mean[j] = strained->mean[j + 1] + mean;
    strained->weight[j] = 1 / (2 * variance);
  }
}

static size_t last_new_feature(const pm_wct_book_rule *rule) {
  uint64_t seen = 0;
  size_t job = 0;
  for (size_t i = 0; i < rule->triggers; i++) {
    job = seen >> rule->trigger[i].feature & 1 ? job : rule->trigger[i].job;
    seen |= UINT64_C(1) << rule->trigger[i].feature;
  }
  return job;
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
    pm_wct_strained_rule strained = {.track = track, .settles = last_new_feature(rule)};
    if (row != PM_WCT_ABSENT && rule->placements >= LEAST_PLACEMENTS &&
        variables.first == variables.last) {
      strained.toll = -relaxation->price[row] / relaxation->standing.temperature;
      strained.mean = pm_wct_take(pool, 2 * (relaxation->of.n + 1), sizeof *strained.mean);
    }
    if (strained.mean != NULL) {
      strained.weight = strained.mean + relaxation->of.n + 1;
      expect_rest(&strained, ruled);
      track->keeps_sum = true;
    }
    if (strained.mean != NULL || (rule->features > 0 && caution > 0)) {
      strain->rule[strain->count++] = strained;
    }
  }
}

double pm_wct_strain_of(const pm_wct_strain *strain, size_t job, const int64_t *word) {
  double total = 0;
  for (const pm_wct_strained_rule *rule = strain->rule; rule < strain->rule + strain->count;
       rule++) {
    const pm_wct_track *track = rule->track;
    uint64_t code = pm_wct_code_of(track, word);
    double sum = code == 0 ? 0 : (double)pm_wct_sum_of(track, code);
    if (rule->mean == NULL) {
      double sign = track->rule->max < PM_WCT_OPEN ? 1 : -1;
      total += job <= rule->settles ? strain->caution * sign * sum : 0;
      continue;
    }
    double below_top = (double)track->allowed.last - sum - rule->mean[job];
    double above_bottom = sum + rule->mean[job] - (double)track->allowed.first;
    double excess = -(below_top < above_bottom ? below_top : above_bottom);
    double unused = rule->toll > 0 ? below_top : above_bottom;
    if (excess > 0) {
      total += excess * excess * rule->weight[job];
    } else if (unused < (double)PM_WCT_OPEN / 2) {
      double steep = unused * rule->weight[job];
      total += unused * (steep < fabs(rule->toll) ? steep : fabs(rule->toll));
    }
  }
  return total;
}
