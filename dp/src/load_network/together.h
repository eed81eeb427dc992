/* What several load networks of the same jobs say about each other. None of them has a focus. */
#ifndef PM_WCT_LOAD_NETWORK_TOGETHER_H
#define PM_WCT_LOAD_NETWORK_TOGETHER_H

#include "engine/relaxation.h"
#include "load_network/loads.h"

/* Narrows the windows to loads that can be reached, and raises the least loads: the loads add up to
 * the jobs' length, so each machine ends with what the others cannot take. Lay them out afterwards.
 */
void pm_wct_balance_loads(pm_wct_loads *loads, size_t networks);

/* After a cut that filled the networks' `values`: a job on one machine makes that machine take it
 * and all others skip it. Empties its window where those losses add up to more than the slack. */
void pm_wct_compare_takers(pm_wct_loads *loads, const pm_wct_relaxation *relaxation);

#endif
