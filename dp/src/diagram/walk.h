/* The beam on diagrams in time: the machine that is free first takes the next job. It only looks
 * for schedules, and proves nothing. */
#ifndef PM_WCT_DIAGRAM_WALK_H
#define PM_WCT_DIAGRAM_WALK_H

#include "diagram/diagram.h"

#define PM_WCT_MOST_WALKED_NETWORKS 256

typedef struct {
  /* Each was just cut under its pay, and all have the same jobs. */
  size_t networks;
  const pm_wct_diagram_network *const *network;
  const int64_t *pay;   /* [g * n + j] */
  const int64_t *price; /* of each job's row, in ticks */
  size_t width;

  /* Results, in the caller's room. They are stored only if a schedule gets through. */
  bool found;
  double *start;
  uint32_t *taker; /* may be null; each job's network */
} pm_wct_time_beam;

/* Returns false without memory. */
bool pm_wct_walk_in_time(pm_wct_time_beam *wanted);

#endif
