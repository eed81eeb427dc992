/* Good schedules by beam search: the machines walk a network together, and share out the jobs. */
#ifndef PM_WCT_TIMELINE_BEAM_H
#define PM_WCT_TIMELINE_BEAM_H

#include "timeline/network.h"

/* For a network that pm_wct_network_prune has just left with `passes`. Keeps `width` partial
 * schedules at a time. If one gets through, stores its starts in `start`, and otherwise leaves that
 * alone. Returns false without memory. */
bool pm_wct_network_beam(const pm_wct_network *network, const int64_t *price,
                         const pm_wct_passes *passes, size_t width, double *start,
                         pm_wct_budget *budget);

#endif
