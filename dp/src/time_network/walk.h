/* The beam on the sequences: the machine that is free first takes the next job. It only looks for
 * schedules, and proves nothing. */
#ifndef PM_WCT_TIME_NETWORK_WALK_H
#define PM_WCT_TIME_NETWORK_WALK_H

#include "time_network/sequences.h"

/* For sequences that were just cut under `pay`. If a schedule gets through, stores its starts in
 * `start`, and otherwise leaves that alone. Returns false without memory. */
bool pm_wct_walk_sequences(const pm_wct_diagram_network *sequences, const int64_t *pay,
                           size_t width, double *start);

#endif
