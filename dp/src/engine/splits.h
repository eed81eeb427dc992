/* Rates the ways to split a branch at a job's mean start, from what earlier splits have gained. */
#ifndef PM_WCT_ENGINE_SPLITS_H
#define PM_WCT_ENGINE_SPLITS_H

#include "engine/pricing.h"

/* One for each job and side, and a last one for all together. */
typedef struct {
  double gain;
  double distance;
  int count;
} pm_wct_split_record;

typedef struct {
  size_t index;    /* 2 * job, plus 1 for the later side */
  double share;    /* of the job that the soft paths already had on this side */
  double distance; /* a measure of how much has to move */
} pm_wct_side;

typedef struct {
  pm_wct_side side[2];
  int64_t last_early; /* start on the earlier side */
  double score;
  bool reliable; /* its record is long enough to go by */
} pm_wct_split;

/* For a relaxation that was just priced: stores up to `most` splits, the most promising first, and
 * returns how many. There is none only if each window is a single start. */
size_t pm_wct_propose_splits(const pm_wct_split_record *record, const pm_wct_relaxation *relaxation,
                             pm_wct_split *split, size_t most);

/* Rates a split by the gains on its two sides. */
double pm_wct_split_score(const double *gain, double gap);

void pm_wct_record_gain(pm_wct_split_record *record, size_t n, pm_wct_side side, double gain);

#endif
