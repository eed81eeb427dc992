/* Method `lawler-moore`: the dynamic program of Lawler and Moore (1969), in O(n P^(m-1)) time.
 * It uses a dense table or, where few of its cells can be reached, a hash table of those. */
#include "lawler_moore/lawler_moore.h"

#include "lawler_moore/table.h"

/* How many cells of the dense table are filled in the time that one hashed state takes. */
#define CELLS_PER_STATE 50

static pm_wct_status solve(pm_wct_plan *plan, int32_t *machine) {
  double memory = (double)pm_wct_memory_left(plan->budget);
  pm_wct_search_size dense = pm_wct_table_size(plan);
  pm_wct_search_size sparse = pm_wct_sparse_size(plan);
  bool sparse_fits = sparse.bytes <= memory;
  if (dense.bytes <= memory && (!sparse_fits || dense.states <= CELLS_PER_STATE * sparse.states)) {
    int64_t cost = pm_wct_table_solve(plan, machine);
    if (cost > 0) {
      pm_wct_offer_schedule(plan->incumbent, machine);
      pm_wct_offer_bound(plan->incumbent, cost);
    }
    return PM_WCT_OK;
  }
  pm_wct_search_end end = pm_wct_sparse_search(plan, !sparse_fits);
  if (end == PM_WCT_SEARCH_FOUND && pm_wct_replay(plan, machine)) {
    pm_wct_offer_schedule(plan->incumbent, machine);
  }
  return end == PM_WCT_SEARCH_TOO_LARGE ? PM_WCT_ERROR_DOES_NOT_FIT : PM_WCT_OK;
}

pm_wct_status pm_wct_run_lawler_moore(pm_wct_incumbent *incumbent) {
  return pm_wct_run_planned(incumbent, solve);
}
