/* Puts machines' own rules into their paths. Prices do nothing for such a rule on interchangeable
 * machines, since an equal share of every job on each satisfies it. */
#ifndef PM_WCT_RULES_REFINE_H
#define PM_WCT_RULES_REFINE_H

#include "rules/ruled.h"

typedef struct {
  uint8_t *tried; /* of each rule; zeros at first */
  uint64_t seed;
  size_t most_nodes; /* of a diagram; 0 only looks */

  /* Results. */
  bool needed;    /* the soft paths break a rule that has not been tried, or a stop came first */
  bool too_large; /* some rule did not fit */
} pm_wct_refinement;

/* For a relaxation that was priced and is cut. Gives each group whose soft paths break its own
 * rules a diagram, in which nodes are split by the state of those broken most. That holds for the
 * solutions that now matter. Formulate again afterwards. Returns false without memory. */
bool pm_wct_refine(pm_wct_ruled *ruled, pm_wct_refinement *refinement);

#endif
