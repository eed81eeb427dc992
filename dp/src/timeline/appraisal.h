/* Bounds one branch at a time: prices it, prunes its network, and looks for schedules in it. */
#ifndef PM_WCT_TIMELINE_APPRAISAL_H
#define PM_WCT_TIMELINE_APPRAISAL_H

#include "timeline/frontier.h"
#include "timeline/lists.h"
#include "timeline/smoothing.h"

/* Where the smoothed paths start a job. */
typedef struct {
  double mean;
  double spread; /* the mean distance from that */
  double early;  /* the share that is no later than it */
} pm_wct_scatter;

typedef struct {
  const pm_wct_timeline *timeline; /* its max_cost may fall between calls */
  pm_wct_lists *lists;             /* holds the best schedule */
  pm_wct_budget *budget;
  pm_wct_network whole;    /* of the root */
  pm_wct_network part;     /* of any other branch */
  pm_wct_network *network; /* of the branch at hand */
  pm_wct_passes passes;
  pm_wct_smoothing smoothing;
  pm_wct_scatter *scatter;
  double imbalance; /* by how many jobs the smoothed paths miss running each once */
  double *key;
  uint64_t schedule_work;
} pm_wct_appraiser;

/* Fails like pm_wct_network_build. Free `appraiser` whatever the status. */
pm_wct_status pm_wct_appraiser_init(pm_wct_appraiser *appraiser, pm_wct_lists *lists);
void pm_wct_appraiser_free(pm_wct_appraiser *appraiser);

/* The most that a schedule may cost to be of interest. */
static inline int64_t pm_wct_wanted_cost(const pm_wct_appraiser *appraiser) {
  return pm_wct_min(appraiser->timeline->max_cost, appraiser->lists->cost - 1);
}

static inline bool pm_wct_is_open(const pm_wct_appraiser *appraiser, const pm_wct_branch *branch) {
  return branch->bound <= pm_wct_wanted_cost(appraiser);
}

/* On a small network, more care with each branch pays for itself in fewer branches. */
static inline bool pm_wct_work_is_cheap(const pm_wct_appraiser *appraiser) {
  return appraiser->whole.size < 20000;
}

/* How far the branch's bound has to rise, but at least 1, and modest if no schedule is known. */
double pm_wct_gap(const pm_wct_appraiser *appraiser, const pm_wct_branch *branch);

/* Each makes a branch the one at hand, and bounds and prunes it with the prices that it has. */
void pm_wct_enter_root(pm_wct_appraiser *appraiser, pm_wct_branch *root);
void pm_wct_enter_branch(pm_wct_appraiser *appraiser, pm_wct_branch *branch);

/* For the branch at hand, while it is open: improves its prices at its temperature, fills
 * `scatter`, and bounds and prunes again. Returns false without memory. */
bool pm_wct_reprice(pm_wct_appraiser *appraiser, pm_wct_branch *branch, int steps);

/* For the branch at hand, after pm_wct_reprice: offers a schedule near its paths to `lists`.
 * Returns false without memory. */
bool pm_wct_seek_schedule(pm_wct_appraiser *appraiser, const pm_wct_branch *branch);

#endif
