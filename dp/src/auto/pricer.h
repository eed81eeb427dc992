/* Finds prices that make the bound high, by climbing the soft bound. */
#ifndef PM_WCT_AUTO_PRICER_H
#define PM_WCT_AUTO_PRICER_H

#include "auto/soft.h"

/* Fills `price` with prices that about reproduce the deviation bound. */
void pm_wct_first_prices(const pm_wct_problem *problem, double *price);

/* Takes up to `steps` steps uphill from `price`, or until the jobs are used once each to within
 * `tolerance` (root mean square). Returns that error, or a negative number without memory. */
double pm_wct_improve_prices(pm_wct_soft *soft, double *price, double temperature, int steps,
                             double tolerance);

#endif
