/* Chooses where to split a branch, from what earlier splits gained and from trials. */
#ifndef PM_WCT_TIMELINE_SPLITS_H
#define PM_WCT_TIMELINE_SPLITS_H

#include "timeline/appraisal.h"

typedef struct {
  double gain;
  double distance;
  int count;
} pm_wct_split_record;

typedef struct {
  pm_wct_side side[2];
  int32_t last_early; /* start on the earlier side */
  double gain[2];
  double score;
} pm_wct_split;

typedef struct {
  pm_wct_appraiser *appraiser;
  pm_wct_split_record *record; /* for each side, and last for all together */
  pm_wct_split *split;
} pm_wct_splitter;

/* Returns false without memory. Free `splitter` either way. */
bool pm_wct_splitter_init(pm_wct_splitter *splitter, pm_wct_appraiser *appraiser);
void pm_wct_splitter_free(pm_wct_splitter *splitter, pm_wct_budget *budget);

/* Makes `branch` the one at hand, reprices it if it is open, and records what the split that made
 * it has gained. Stores that in `gain`. Returns false without memory. */
bool pm_wct_appraise_side(pm_wct_splitter *splitter, pm_wct_branch *branch, int steps,
                          double *gain);

/* Pushes the two halves of the branch at hand, which was just repriced, or settles it if each
 * window is a single start. Returns false without memory. */
bool pm_wct_split_branch(pm_wct_splitter *splitter, const pm_wct_branch *branch,
                         pm_wct_frontier *frontier);

#endif
