/* Entry point of the method. It has no algorithm yet, and refuses every instance. */
#include "methods.h"

pm_wct_status pm_wct_run_deviation(pm_wct_incumbent *incumbent) {
  (void)incumbent;
  return PM_WCT_ERROR_DOES_NOT_FIT;
}
