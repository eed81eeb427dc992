/* The beam on a pairing. */
#ifndef PM_WCT_ODD_SETS_WALK_H
#define PM_WCT_ODD_SETS_WALK_H

#include "engine/beam.h"
#include "odd_sets/pairing.h"

/* For a relaxation that was just tightened, and whose ticks are no coarser than a unit of cost.
 * Looks for schedules that cost less than `target`, which is at most its `upper`. A beam with a
 * width ranks states at this temperature. If it finds a schedule, its choices become the jobs'
 * machines. Raises the bound by what it has proven. Returns false without memory. */
bool pm_wct_walk_pairing(pm_wct_pairing *pairing, pm_wct_beam *beam, int64_t target,
                         double temperature);

#endif
