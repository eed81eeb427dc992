/* Method `deviation`: Hermelin, Koana and Shabtay, "Faster Minimization of Total Weighted
 * Completion Time on Parallel Machines". Large classes arrive shrunk (see model/shrink.c). */
#include "deviation/deviation.h"

#include "layers/sparse.h"
#include "methods.h"

/* The estimate ignores the bound, which drops most states. A search gets only a short trial when
 * even this share of the estimate is beyond the budget. */
#define SURVIVING_SHARE 1e-4

static pm_wct_search_end search(pm_wct_plan *plan) {
  if (!pm_wct_apply_identity(plan)) {
    pm_wct_offer_bound(plan->incumbent, plan->incumbent->cost);
    return PM_WCT_SEARCH_ENDED;
  }
  if (!pm_wct_plan_classes(plan)) {
    return PM_WCT_SEARCH_ENDED;
  }
  if (pm_wct_suits_two_machines(plan)) {
    return pm_wct_two_machine_search(plan);
  }
  double bytes = SURVIVING_SHARE * pm_wct_sparse_size(plan).bytes;
  return pm_wct_sparse_search(plan, bytes > (double)pm_wct_memory_left(plan->budget));
}

static pm_wct_status solve(pm_wct_plan *plan, int32_t *machine) {
  pm_wct_search_end end = search(plan);
  if (end == PM_WCT_SEARCH_FOUND && pm_wct_replay(plan, machine) &&
      pm_wct_assign_classes(plan, machine)) {
    pm_wct_offer_schedule(plan->incumbent, machine);
  }
  return end == PM_WCT_SEARCH_TOO_LARGE ? PM_WCT_ERROR_DOES_NOT_FIT : PM_WCT_OK;
}

pm_wct_status pm_wct_run_deviation(pm_wct_incumbent *incumbent) {
  return pm_wct_run_planned(incumbent, solve);
}
