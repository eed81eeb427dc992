/* The one-machine table with a soft minimum in place of the minimum. It is a smooth function of
 * the prices, and it tells how likely a machine is to take each job. No proof rests on it. */
#ifndef PM_WCT_AUTO_SOFT_H
#define PM_WCT_AUTO_SOFT_H

#include "auto/graph.h"

typedef struct {
  const pm_wct_graph *graph;
  double temperature;
  double *price; /* the reference prices */
  double root;   /* the soft V[0][0] at those prices, in units of the temperature */
  double *use;   /* after an evaluation, the chance that one machine takes each job */
  /* The soft values, kept like those of pm_wct_table. */
  double *line;
  double *overwritten;
  /* See pm_wct_sweep. */
  double *keep;
  double *take;
  double *traffic; /* after an evaluation, the chance that one machine takes each arc */
  double *factor;
  double *flow;
  double *scratch;
} pm_wct_soft;

/* Returns false without memory. Free `soft` either way. */
bool pm_wct_soft_init(pm_wct_soft *soft, const pm_wct_graph *graph);
void pm_wct_soft_free(pm_wct_soft *soft);

/* Fills the table, and makes `price` and `temperature` the reference. */
void pm_wct_soft_fill(pm_wct_soft *soft, const double *price, double temperature);

/* Returns the soft V[0][0] at `price` in units of the temperature, and sets `use`. Near the
 * reference this needs no exponential for each arc; further away it moves the reference. */
double pm_wct_soft_evaluate(pm_wct_soft *soft, const double *price);

/* Turns `line` from row j into row j + 1. */
void pm_wct_soft_advance(pm_wct_soft *soft, size_t j);

/* Returns the current row at `load`, in units of the temperature. */
static inline double pm_wct_soft_at(const pm_wct_soft *soft, int64_t load) {
  int grain = soft->graph->grain;
  const double *cell = soft->line + (load >> grain);
  if (grain == 0) {
    return *cell;
  }
  int64_t size = INT64_C(1) << grain;
  return cell[0] + (cell[1] - cell[0]) * (double)(load & (size - 1)) / (double)size;
}

#endif
