/* Steers a beam by its rules. Prices alone would favour ever more room in a rule that binds, though
 * room that is left over is wasted. So a state ranks lower for each binding rule that it is likely
 * to break or to leave slack, judging by what the soft paths would add to it. */
#ifndef PM_WCT_RULES_STRAIN_H
#define PM_WCT_RULES_STRAIN_H

#include "rules/ruled.h"
#include "rules/tracker.h"

typedef struct {
  const pm_wct_track *track;
  double toll;    /* for each unit, in temperatures; positive if the upper side binds */
  double *mean;   /* of what the steps from each on add */
  double *weight; /* 1 over twice its variance */
  size_t settles; /* for a rule with features: the last step with the first trigger of one */
} pm_wct_strained_rule;

typedef struct {
  size_t count;
  pm_wct_strained_rule *rule;
  double caution; /* in temperatures, for each unit that features use up before they settle */
} pm_wct_strain;

/* For a tracker of rules that are shared or a leader's, after a soft pass. Makes the tracks that it
 * needs keep their sums. Its memory is the pool's; look at that for failure. */
void pm_wct_strain_init(pm_wct_strain *strain, pm_wct_tracker *tracker, const pm_wct_ruled *ruled,
                        double caution, pm_wct_pool *pool);

/* Returns what to add to the rank of these words before a step, in temperatures. */
double pm_wct_strain_of(const pm_wct_strain *strain, size_t step, const int64_t *word);

#endif
