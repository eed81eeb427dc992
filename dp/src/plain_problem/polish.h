/* Improves the incumbent by scheduling the jobs of some of its machines again. */
#ifndef PM_WCT_PLAIN_PROBLEM_POLISH_H
#define PM_WCT_PLAIN_PROBLEM_POLISH_H

#include "load_network/loads.h"

typedef struct {
  const pm_wct_loads *loads; /* the whole problem's; it needs no tables */
  const double *price;
  double temperature; /* a typical one for ranking states */
  size_t width;
  uint64_t *seed;
} pm_wct_polishing;

/* Tries one random set of machines. The incumbent may also change to a schedule of equal cost,
 * which lets later tries cross plateaus. Returns false without memory. */
bool pm_wct_polish(const pm_wct_polishing *polishing, pm_wct_incumbent *incumbent);

#endif
