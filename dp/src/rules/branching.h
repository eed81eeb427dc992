/* Branches that are scopes, each formulated anew, so that rules drop out and machines become
 * interchangeable as the search goes down. */
#ifndef PM_WCT_RULES_BRANCHING_H
#define PM_WCT_RULES_BRANCHING_H

#include "engine/tree.h"
#include "rules/ruled.h"

/* Returns a worker on `ruled`, whose scope must fit the tables. `seek` is given `ruled` as its
 * context. A state without a split has one machine for each job and one value for each variable. */
pm_wct_worker pm_wct_rule_worker(pm_wct_ruled *ruled,
                                 bool (*seek)(void *context, pm_wct_relaxation *relaxation));

#endif
