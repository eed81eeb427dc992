/* Finds odd sets of which the soft paths hold too many pairs. Any sets are sound. */
#ifndef PM_WCT_ODD_SETS_SEPARATION_H
#define PM_WCT_ODD_SETS_SEPARATION_H

#include "odd_sets/pairing.h"

/* For a pairing that was just priced and tightened, and a plan that is up to date. Drops the plan's
 * sets that no longer bind, and adds new ones, up to one for each job in all. Returns false without
 * memory. */
bool pm_wct_renew_sets(pm_wct_pairing_plan *plan, const pm_wct_pairing *pairing, uint64_t seed);

#endif
