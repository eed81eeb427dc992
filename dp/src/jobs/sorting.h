/* Puts types into Smith's order. No limit can cut this short, so it has to be quick. */
#ifndef PM_WCT_JOBS_SORTING_H
#define PM_WCT_JOBS_SORTING_H

#include "jobs/types.h"

/* Stores the `count` different types, none of them negative, in the order of a pm_wct_types, and
 * each one's place there in `rank`. Returns false without memory. */
bool pm_wct_sort_types(pm_wct_type *sorted, uint32_t *rank, const pm_wct_type *type, size_t count,
                       pm_wct_budget *budget);

#endif
