/* Keeps a beam on one load network close to a schedule: its states are never dropped, and any other
 * state ranks lower for each load that differs from the schedule's. */
#ifndef PM_WCT_PLAIN_PROBLEM_PULL_H
#define PM_WCT_PLAIN_PROBLEM_PULL_H

#include "load_network/walk.h"

#define PM_WCT_PULL_ROWS 4

typedef struct {
  const int32_t *guide;
  int64_t *rows; /* PM_WCT_PULL_ROWS zeroed rows of an entry for each machine */
  size_t placed; /* jobs of the guide that the rows hold; 0 at first */
} pm_wct_pull;

/* A walk's judge, whose context is a pm_wct_pull. */
size_t pm_wct_pull_to_guide(const pm_wct_load_walk *walk, const int64_t *entry, int64_t cost,
                            pm_wct_move *move, size_t count);

#endif
