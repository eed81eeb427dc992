/* Finds odd sets of which some paths hold too many pairs. */
#ifndef PM_WCT_ODD_SETS_CANDIDATES_H
#define PM_WCT_ODD_SETS_CANDIDATES_H

#include "odd_sets/samples.h"

#define PM_WCT_CANDIDATES_PER_JOB 3

typedef struct {
  pm_wct_odd_set set;
  double merit; /* 0 unless its row fails */
} pm_wct_candidate;

/* Fills the zeroed `found`, as far as the budget lets it. Returns false without memory. */
bool pm_wct_find_candidates(const pm_wct_pairing *pairing, const pm_wct_path_bits *runs,
                            pm_wct_candidate *found);

#endif
