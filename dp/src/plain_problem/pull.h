/* Keeps a beam on one load network close to a schedule: its states are never dropped, and any other
 * state ranks lower for each load that differs from the schedule's. */
#ifndef PM_WCT_PLAIN_PROBLEM_PULL_H
#define PM_WCT_PLAIN_PROBLEM_PULL_H

#include "load_network/walk.h"

#define PM_WCT_MOST_PULLED_MACHINES 20

/* Start from zeros and a guide. */
typedef struct {
  const int32_t *guide;
  int64_t load[PM_WCT_MOST_PULLED_MACHINES]; /* of the guide's machines, after the walk's step */
  int64_t sorted[PM_WCT_MOST_PULLED_MACHINES];
} pm_wct_pull;

/* A walk's `brief_judge` and `judge`, whose context is a pm_wct_pull. */
void pm_wct_follow_guide(const pm_wct_load_walk *walk);
size_t pm_wct_pull_to_guide(const pm_wct_load_walk *walk, const int64_t *entry, int64_t cost,
                            pm_wct_move *move, size_t count);

#endif
