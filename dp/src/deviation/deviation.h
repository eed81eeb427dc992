/* Method `deviation` and its steps; docs/deviation.md gives the arguments behind them. */
#ifndef PM_WCT_DEVIATION_DEVIATION_H
#define PM_WCT_DEVIATION_DEVIATION_H

#include "load_vectors/plan.h"

/* Improves `incumbent` until it is proven or a limit is reached. */
pm_wct_status pm_wct_run_deviation(pm_wct_incumbent *incumbent);

/* For m = 2: runs the method if the windows are narrow, and otherwise does nothing. */
void pm_wct_try_two_machines(pm_wct_incumbent *incumbent);

/* Gives the stages the bounds and windows of the deviation identity. Returns false if a window is
 * empty, which proves the incumbent optimal. */
bool pm_wct_apply_identity(pm_wct_plan *plan);

/* Makes one layer of each class whose load distributions are worth listing and fit the budget. */
void pm_wct_choose_classes(pm_wct_plan *plan);

/* Gives those layers their moves. Returns false if a limit is reached. */
bool pm_wct_list_class_moves(pm_wct_plan *plan);

/* After a replay, sets `machine` for the jobs of those classes. Returns false like the above. */
bool pm_wct_assign_classes(const pm_wct_plan *plan, int32_t *machine);

/* Whether m = 2, and a dense array over the loads' difference suits the windows. */
bool pm_wct_suits_two_machines(const pm_wct_plan *plan);

/* Searches such a plan, and raises the incumbent's bound on the way. */
pm_wct_search_end pm_wct_two_machine_search(pm_wct_plan *plan);

#endif
