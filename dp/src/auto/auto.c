/* Method `auto`: the deviation DP pruned by prices, first with large classes relaxed.
 * docs/how-it-works.md gives the plan and the arguments. */
#include "auto/fluid.h"
#include "auto/search.h"
#include "methods.h"

pm_wct_status pm_wct_run_auto(pm_wct_incumbent *incumbent) {
  if (incumbent->problem->m == 2) {
    pm_wct_try_two_machines(incumbent);
  }
  pm_wct_fluid_search(incumbent);
  pm_wct_priced_search(incumbent);
  return PM_WCT_OK;
}
