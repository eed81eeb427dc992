/* Finds prices that make the bound high, by climbing the soft bound. */
#ifndef PM_WCT_AUTO_PRICER_H
#define PM_WCT_AUTO_PRICER_H

#include "auto/soft.h"

typedef struct {
  double temperature;
  int steps;
  double tolerance; /* enough, as the root mean square of 1 - (times that a job is used) */
  double enough;    /* a soft bound this high ends the climb, which might otherwise have no end */
  bool by_type;     /* copies of a job keep equal prices */
} pm_wct_pricing;

/* Fills `price` with prices that about reproduce the deviation bound. */
void pm_wct_first_prices(const pm_wct_problem *problem, double *price);

/* Moves `price` uphill. Returns false without memory. */
bool pm_wct_improve_prices(pm_wct_soft *soft, double *price, pm_wct_pricing pricing);

#endif
