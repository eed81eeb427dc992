/* What several load networks of the same jobs say about each other. None of them has a focus. */
#ifndef PM_WCT_LOAD_NETWORK_TOGETHER_H
#define PM_WCT_LOAD_NETWORK_TOGETHER_H

#include "engine/relaxation.h"
#include "load_network/loads.h"

/* Narrows the windows to loads that can be reached, and returns the greatest load. */
int64_t pm_wct_narrow_to_reach(pm_wct_loads *loads);

/* For networks in which the jobs have the same lengths: does that, and raises the least loads, as
 * the loads add up to the jobs' length, so each machine ends with what the others cannot take. Lay
 * them out afterwards.
 */
void pm_wct_balance_loads(pm_wct_loads *loads, size_t networks);

/* After a cut that filled the networks' `values`: a job on one machine makes that machine take it
 * and all others skip it. Empties its window where those losses add up to more than the slack. */
void pm_wct_compare_takers(pm_wct_loads *loads, const pm_wct_relaxation *relaxation);

#endif
