/* The undominated sequences of one machine, as a decision diagram: each node either takes a job at
 * a start time or skips it. Some cheapest schedule consists of m of its paths, so it bounds the
 * cost far more tightly than the grid does. It must never filter a domain. */
#ifndef PM_WCT_TIMELINE_NETWORK_H
#define PM_WCT_TIMELINE_NETWORK_H

#include "support/budget.h"
#include "timeline/domains.h"

/* Nodes 0 and 1 are these two ends. Every other node leads only to lower ones. */
enum {
  PM_WCT_DEAD_END,
  PM_WCT_PATH_END,
  PM_WCT_FIRST_NODE,
};

typedef struct {
  int32_t take;
  int32_t skip;
  int32_t job;
  int32_t start;
} pm_wct_node;

typedef struct {
  const pm_wct_timeline *timeline;
  pm_wct_node *node;
  int32_t size;
  int32_t root;
} pm_wct_network;

/* The memory that passes work in, each with an entry for every node. */
typedef struct {
  int64_t *from; /* the value of the best path from the node on */
  int64_t *to;   /* and up to it */
  int32_t *renamed;
} pm_wct_passes;

/* Makes room for `size` nodes. Returns false without memory. Free `passes` either way. */
bool pm_wct_passes_init(pm_wct_passes *passes, size_t size, pm_wct_budget *budget);
void pm_wct_passes_free(pm_wct_passes *passes, pm_wct_budget *budget);

/* For a timeline with jobs. Fails with PM_WCT_ERROR_DOES_NOT_FIT if it is too large or the budget
 * stops, or without memory. Give `network->node` to pm_wct_free whatever the status. */
pm_wct_status pm_wct_network_build(pm_wct_network *network, const pm_wct_timeline *timeline,
                                   pm_wct_budget *budget);

/* Narrows the windows so that equally long jobs start in Smith's order where their domains allow.
 */
void pm_wct_order_twins(const pm_wct_timeline *timeline, pm_wct_range *window);

/* Copies the paths that start each job within its window. `copy->node` has room for them. */
void pm_wct_network_restrict(pm_wct_network *copy, const pm_wct_network *network,
                             const pm_wct_range *window, const pm_wct_passes *passes);

/* Fills `passes->from`, and returns the priced bound in ticks. */
pm_wct_wide pm_wct_network_bound(const pm_wct_network *network, const int64_t *price,
                                 const pm_wct_passes *passes);

/* After pm_wct_network_bound, drops what lies only on paths more than `slack` ticks worse than the
 * best, and keeps `passes` in step. Fills each job's window; min > max if it is left none. */
void pm_wct_network_prune(pm_wct_network *network, const int64_t *price, int64_t slack,
                          const pm_wct_passes *passes, pm_wct_range *window);

/* Returns what taking the node's job adds to a path, in ticks. */
static inline int64_t pm_wct_take_value(const pm_wct_network *network, const int64_t *price,
                                        pm_wct_node node) {
  return pm_wct_job_cost(network->timeline, (size_t)node.job, node.start) * PM_WCT_TICKS -
         price[node.job];
}

#endif
