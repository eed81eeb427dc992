/* The dynamic program over machine loads, job by job, pruned by the priced bound. */
#ifndef PM_WCT_AUTO_BEAM_H
#define PM_WCT_AUTO_BEAM_H

#include "auto/soft.h"
#include "auto/table.h"

typedef struct {
  size_t width;  /* the most states to keep after each job */
  int64_t upper; /* only schedules that cost less are of interest */
  bool exact;    /* give up when the states exceed the width, instead of keeping the best */
} pm_wct_beam_limits;

/* Searches the graph, and offers the best schedule to `incumbent`. It needs both tables freshly
 * filled, and uses them up; `soft` ranks the states, and may be null if the search is exact.
 * Returns a lower bound on the schedules in the graph that it did not offer or beat, which is at
 * least `upper` or the incumbent's cost if it dropped no state. Returns -1 without memory. */
int64_t pm_wct_beam(pm_wct_table *table, pm_wct_soft *soft, pm_wct_beam_limits limits,
                    pm_wct_incumbent *incumbent);

#endif
