/* Lawler and Moore's table over the loads of all machines but the last. */
#ifndef PM_WCT_LAWLER_MOORE_TABLE_H
#define PM_WCT_LAWLER_MOORE_TABLE_H

#include "load_vectors/sparse.h"

/* Returns the cells that filling the table visits, and its bytes; infinity if it cannot be made. */
pm_wct_search_size pm_wct_table_size(const pm_wct_plan *plan);

/* Fills `machine` with an optimal schedule, and returns its cost. Returns 0 if a limit is reached
 * first. The table's size must be finite. */
int64_t pm_wct_table_solve(const pm_wct_plan *plan, int32_t *machine);

#endif
