/* Method `deviation`: Hermelin, Koana and Shabtay, "Faster Minimization of Total Weighted
 * Completion Time on Parallel Machines". Large classes arrive shrunk (see jobs/shrink.c). */
#include "deviation/deviation.h"

#include "load_vectors/sparse.h"

/* The estimates ignore the bound, which drops most states between classes, but few within one. */
#define SURVIVING_SHARE 1e-4
#define SURVIVING_SHARE_IN_CLASSES 1e-1

/* Up to this mean width, one pass over the windows of two machines is quicker than pricing them. */
#define NARROW_WINDOW 30000

static bool looks_hopeless(const pm_wct_plan *plan) {
  double memory = (double)pm_wct_memory_left(plan->budget);
  return SURVIVING_SHARE * pm_wct_sparse_size(plan).bytes > memory ||
         SURVIVING_SHARE_IN_CLASSES * pm_wct_sparse_size_in_classes(plan).bytes > memory;
}

static pm_wct_search_end search(pm_wct_plan *plan) {
  if (!pm_wct_apply_identity(plan)) {
    pm_wct_offer_bound(plan->incumbent, plan->incumbent->cost);
    return PM_WCT_SEARCH_ENDED;
  }
  pm_wct_choose_classes(plan);
  bool dense = pm_wct_suits_two_machines(plan);
  if (!dense && looks_hopeless(plan)) {
    /* A trial goes job by job, since building the sets could take far longer than it may. */
    for (size_t j = 0; j < plan->problem->n; j++) {
      plan->stage[j].jobs = 1;
    }
    return pm_wct_sparse_search(plan, true);
  }
  if (!pm_wct_list_class_moves(plan)) {
    return PM_WCT_SEARCH_ENDED;
  }
  return dense ? pm_wct_two_machine_search(plan) : pm_wct_sparse_search(plan, false);
}

static pm_wct_status solve(pm_wct_plan *plan, int32_t *machine) {
  pm_wct_search_end end = search(plan);
  if (end == PM_WCT_SEARCH_FOUND && pm_wct_replay(plan, machine) &&
      pm_wct_assign_classes(plan, machine)) {
    pm_wct_offer_schedule(plan->incumbent, machine);
  }
  return end == PM_WCT_SEARCH_TOO_LARGE ? PM_WCT_ERROR_DOES_NOT_FIT : PM_WCT_OK;
}

static pm_wct_status solve_if_narrow(pm_wct_plan *plan, int32_t *machine) {
  if (pm_wct_apply_identity(plan)) {
    double cells = 0;
    for (size_t j = 0; j <= plan->problem->n; j++) {
      cells += (double)(plan->stage[j].high - plan->stage[j].low);
    }
    if (cells > NARROW_WINDOW * (double)plan->problem->n) {
      return PM_WCT_ERROR_DOES_NOT_FIT;
    }
  }
  return solve(plan, machine);
}

void pm_wct_try_two_machines(pm_wct_incumbent *incumbent) {
  pm_wct_run_planned(incumbent, solve_if_narrow);
}

pm_wct_status pm_wct_run_deviation(pm_wct_incumbent *incumbent) {
  return pm_wct_run_planned(incumbent, solve);
}
