/* Rates the ways to split a branch in two, from what earlier splits have gained. */
#ifndef PM_WCT_ENGINE_SPLITS_H
#define PM_WCT_ENGINE_SPLITS_H

#include "engine/pricing.h"

#define PM_WCT_CANDIDATES 3
/* Distances compare only within a kind. Kind 0 is a split of a job's window. */
#define PM_WCT_SPLIT_KINDS 3

/* There is one for each kind, and then one for each decision and side. */
typedef struct {
  double gain;
  double distance;
  int count;
} pm_wct_split_record;

typedef struct {
  size_t kind;
  size_t index;    /* of its record */
  double share;    /* of the soft paths that were on this side already */
  double distance; /* a measure of how much has to move */
} pm_wct_side;

typedef struct {
  size_t decision;
  int64_t last_early; /* the greatest value on the earlier side */
  pm_wct_side side[2];
  double score;
  /* 0, or the least temperature of its halves in gaps per job, since their prices have far to go.
   */
  double heat;
  bool reliable; /* its record is long enough to go by */
} pm_wct_split;

typedef struct {
  const pm_wct_split_record *record;
  double gap;
  size_t settled; /* so many splits stay, whatever is considered */
  size_t count;
  pm_wct_split split[2 * PM_WCT_CANDIDATES];
} pm_wct_shortlist;

/* Keeps the split if it is among the most promising. `early` is the share of the earlier side. */
void pm_wct_consider(pm_wct_shortlist *list, size_t kind, size_t decision, int64_t last_early,
                     double early, double distance);

/* Considers splitting a job's window, which has two starts or more, at its mean start. The decision
 * is the job. The relaxation was just cooled for splitting. */
void pm_wct_consider_window(pm_wct_shortlist *list, const pm_wct_relaxation *relaxation, size_t job,
                            pm_wct_window window);

static inline void pm_wct_keep_side(pm_wct_window *range, const pm_wct_split *split, bool late) {
  if (late) {
    range->first = pm_wct_max(range->first, split->last_early + 1);
  } else {
    range->last = pm_wct_min(range->last, split->last_early);
  }
}

/* Rates a split by the gains on its two sides. */
double pm_wct_split_score(const double *gain, double gap);

void pm_wct_record_gain(pm_wct_split_record *record, pm_wct_side side, double gain);

#endif
