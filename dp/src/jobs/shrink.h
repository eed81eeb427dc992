/* Shrinks efficiency classes to a size that does not depend on n. */
#ifndef PM_WCT_JOBS_SHRINK_H
#define PM_WCT_JOBS_SHRINK_H

#include "jobs/types.h"

/* Lowers the counts of `type` (Smith's order, no zeros) by multiples of m, never to 0, such that
 * the least deviation cost g stays the same. `max_g` is a bound on that cost, or infinite. */
void pm_wct_shrink(pm_wct_type *type, size_t count, size_t m, double max_g);

#endif
