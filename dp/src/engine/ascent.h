/* Climbs a smooth concave function of the prices with L-BFGS. */
#ifndef PM_WCT_ENGINE_ASCENT_H
#define PM_WCT_ENGINE_ASCENT_H

#include "support/memory.h"

typedef struct {
  /* Returns the value at x and fills in the gradient. A value that is not finite rejects x. */
  double (*evaluate)(void *context, const double *x, double *gradient);
  void *context;
  size_t size;
  int steps;        /* at most this many, and at least 1 */
  double tolerance; /* ends once the gradient's length is below it */
  int history;      /* of steps that shape the next */
} pm_wct_ascent;

/* Moves `x` uphill, and leaves it at the best point seen, which need not be the last one evaluated.
 * Stores its value. The first trial step has length 1, so scale the variables to suit. It ends
 * early when the budget stops, which `evaluate` should spend from. Returns false without memory. */
bool pm_wct_ascend(const pm_wct_ascent *ascent, double *x, double *value, pm_wct_budget *budget);

#endif
