/* Each group's network as a diagram with its values, for following its paths node by node. */
#ifndef PM_WCT_RULES_LANES_H
#define PM_WCT_RULES_LANES_H

#include "rules/ruled.h"
#include "support/order.h"

typedef struct {
  const pm_wct_diagram_network *network; /* with `from` under the relaxation's pay */
  const pm_wct_decision *node;
  int32_t root;
  const int64_t *pay;
  double per_tick;            /* temperatures */
  double *soft;               /* the soft value from each node on, in temperatures */
  pm_wct_diagram_network own; /* if the group has none */
} pm_wct_lane;

/* For a relaxation that is cut. With an order, which may be null, the lane holds only the
 * paths that keep to it. Returns false without memory. Then, or if the budget has stopped, `lane`
 * can only be freed. One that is only zeroed may be freed too. */
bool pm_wct_lane_init(pm_wct_lane *lane, const pm_wct_ruled *ruled, size_t group,
                      const pm_wct_timed_job *order);
void pm_wct_lane_free(pm_wct_lane *lane, pm_wct_budget *budget);

/* Whether the machine decides on this job at the node. If not, it skips the job and stays there. */
static inline bool pm_wct_decides(const pm_wct_lane *lane, int64_t node, size_t job) {
  return node >= PM_WCT_FIRST_NODE && (size_t)lane->node[node].job == job;
}

#endif
