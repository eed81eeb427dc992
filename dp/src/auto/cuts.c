/* Pseudo-cost branching: picks the cut that promises most on both sides, judging by what moving
 * that job's start has gained before. */
#include "auto/cuts.h"

#include <math.h>

#define SMALL 1e-3

/* Cuts at the expected start. */
static pm_wct_cut cut_of(const pm_wct_soft *soft, size_t j) {
  const pm_wct_row *row = &soft->graph->row[j];
  const double *traffic = soft->traffic + row->offset;
  double total = 1e-100;
  double moment = 0;
  for (size_t i = 0; i < row->count; i++) {
    total += traffic[i];
    moment += traffic[i] * (double)i;
  }
  double mean = moment / total;
  size_t last = (size_t)fmin(fmax(mean, 0), (double)row->count - 2);
  double early = 0;
  double shortfall = 0;
  for (size_t i = 0; i <= last; i++) {
    early += traffic[i] / total;
    shortfall += traffic[i] / total * (mean - (double)i);
  }
  return (pm_wct_cut){j,
                      (int64_t)(row->first + last),
                      {shortfall / (early + SMALL), shortfall / (1 - early + SMALL)}};
}

/* Returns the mean of the records in use, which stands in for a job's missing experience. */
static pm_wct_cut_record typical_record(const pm_wct_cut_record *history, size_t count) {
  pm_wct_cut_record sum = {SMALL, SMALL};
  double used = 1;
  for (size_t i = 0; i < count; i++) {
    sum.gain += history[i].gain;
    sum.moved += history[i].moved;
    used += history[i].moved > 0;
  }
  return (pm_wct_cut_record){sum.gain / used, sum.moved / used};
}

pm_wct_cut pm_wct_choose_cut(const pm_wct_soft *soft, const pm_wct_cut_record *history) {
  size_t n = soft->graph->problem->n;
  pm_wct_cut_record typical = typical_record(history, 2 * n);
  pm_wct_cut best = {0};
  double best_score = -1;
  for (size_t j = 0; j < n; j++) {
    if (soft->graph->row[j].count < 2) {
      continue;
    }
    pm_wct_cut cut = cut_of(soft, j);
    double score = 1;
    for (size_t side = 0; side < 2; side++) {
      const pm_wct_cut_record *past = &history[2 * j + side];
      score *= cut.moved[side] * (past->gain + typical.gain) / (past->moved + typical.moved);
    }
    score = fmax(score, 0);
    if (score > best_score) {
      best = cut;
      best_score = score;
    }
  }
  return best;
}
