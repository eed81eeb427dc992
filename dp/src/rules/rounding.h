/* A beam takes each open variable at its kinder end in every rule at once, so its walks may be no
 * solutions. Deciding the variables first leaves it rules that it can track exactly. */
#ifndef PM_WCT_RULES_ROUNDING_H
#define PM_WCT_RULES_ROUNDING_H

#include "rules/ruled.h"

/* After a soft pass: gives the scope's variables values near their means, which may leave it no
 * solution. Returns false without memory. */
bool pm_wct_round_variables(pm_wct_ruled *ruled, uint64_t *seed);

#endif
