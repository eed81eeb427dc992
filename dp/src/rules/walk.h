/* The beam under rules. */
#ifndef PM_WCT_RULES_WALK_H
#define PM_WCT_RULES_WALK_H

#include "rules/ruled.h"
#include "support/order.h"

typedef struct {
  size_t width;                  /* 0: all */
  double caution;                /* see pm_wct_strain */
  const pm_wct_timed_job *order; /* see pm_wct_lane_init */

  /* Results. */
  bool found;
  uint32_t *machine; /* the caller's room for each job's; it obeys the rules that were tracked */
  int64_t bound; /* on the scope's solutions, at most `upper`; 0 unless all rules were tracked */
} pm_wct_ruled_beam;

/* For a relaxation that was priced and is cut. Returns false without memory. */
bool pm_wct_walk_rules(const pm_wct_ruled *ruled, pm_wct_ruled_beam *wanted);

#endif
