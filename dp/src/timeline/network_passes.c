/* Integer passes over a network: its priced bound, and the cuts that shrink it. */
#include "kernels/kernels.h"
#include "timeline/network.h"

bool pm_wct_passes_init(pm_wct_passes *passes, size_t size, pm_wct_budget *budget) {
  passes->from = pm_wct_alloc(budget, size, sizeof *passes->from);
  passes->to = pm_wct_alloc(budget, size, sizeof *passes->to);
  passes->renamed = pm_wct_alloc(budget, size, sizeof *passes->renamed);
  return passes->from != NULL && passes->to != NULL && passes->renamed != NULL;
}

void pm_wct_passes_free(pm_wct_passes *passes, pm_wct_budget *budget) {
  pm_wct_free(budget, passes->from);
  pm_wct_free(budget, passes->to);
  pm_wct_free(budget, passes->renamed);
}

/* Empties `copy`, and returns `renamed` with the two ends filled in. */
static int32_t *begin_copy(pm_wct_network *copy, int32_t *renamed) {
  copy->size = PM_WCT_FIRST_NODE;
  renamed[PM_WCT_DEAD_END] = PM_WCT_DEAD_END;
  renamed[PM_WCT_PATH_END] = PM_WCT_PATH_END;
  return renamed;
}

/* Appends the node to `copy` and returns its name there. A node with nothing to take vanishes. */
static int32_t append(pm_wct_network *copy, pm_wct_node node) {
  if (node.take == PM_WCT_DEAD_END) {
    return node.skip;
  }
  copy->node[copy->size] = node;
  return copy->size++;
}

void pm_wct_network_restrict(pm_wct_network *copy, const pm_wct_network *network,
                             const pm_wct_range *window, const pm_wct_passes *passes) {
  int32_t *renamed = begin_copy(copy, passes->renamed);
  for (int32_t v = PM_WCT_FIRST_NODE; v < network->size; v++) {
    pm_wct_node node = network->node[v];
    bool inside = node.start >= window[node.job].min && node.start <= window[node.job].max;
    node.take = inside ? renamed[node.take] : PM_WCT_DEAD_END;
    node.skip = renamed[node.skip];
    renamed[v] = append(copy, node);
  }
  copy->timeline = network->timeline;
  copy->root = renamed[network->root];
}

pm_wct_wide pm_wct_network_bound(const pm_wct_network *network, const int64_t *price,
                                 const pm_wct_passes *passes) {
  int64_t *from = passes->from;
  from[PM_WCT_DEAD_END] = PM_WCT_FAR;
  from[PM_WCT_PATH_END] = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < network->size; v++) {
    pm_wct_node node = network->node[v];
    from[v] =
        pm_wct_min(from[node.skip], pm_wct_take_value(network, price, node) + from[node.take]);
  }
  const pm_wct_instance *instance = &network->timeline->instance;
  if (network->root == PM_WCT_DEAD_END) {
    return PM_WCT_FAR;
  }
  pm_wct_wide ticks = (pm_wct_wide)instance->m * from[network->root];
  for (size_t j = 0; j < instance->n; j++) {
    ticks += price[j];
  }
  return ticks;
}

/* Turns the branches whose best path is worth more than `limit` into dead ends. */
static void cut_branches(pm_wct_network *network, const int64_t *price, int64_t limit,
                         const pm_wct_passes *passes) {
  int64_t *to = passes->to;
  for (int32_t v = 0; v < network->size; v++) {
    to[v] = v == network->root ? 0 : PM_WCT_FAR;
  }
  for (int32_t v = network->size; v-- > PM_WCT_FIRST_NODE;) {
    pm_wct_node *node = &network->node[v];
    int64_t taken = to[v] + pm_wct_take_value(network, price, *node);
    node->take = taken + passes->from[node->take] <= limit ? node->take : PM_WCT_DEAD_END;
    node->skip = to[v] + passes->from[node->skip] <= limit ? node->skip : PM_WCT_DEAD_END;
    to[node->take] = pm_wct_min(to[node->take], taken);
    to[node->skip] = pm_wct_min(to[node->skip], to[v]);
  }
}

void pm_wct_network_prune(pm_wct_network *network, const int64_t *price, int64_t slack,
                          const pm_wct_passes *passes, pm_wct_range *window) {
  cut_branches(network, price, passes->from[network->root] + slack, passes);
  for (size_t j = 0; j < network->timeline->instance.n; j++) {
    window[j] = (pm_wct_range){INT32_MAX, -1};
  }
  int32_t size = network->size;
  int32_t *renamed = begin_copy(network, passes->renamed);
  for (int32_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    pm_wct_node node = network->node[v];
    node.take = renamed[node.take];
    node.skip = renamed[node.skip];
    renamed[v] = append(network, node);
    if (node.take != PM_WCT_DEAD_END) {
      passes->from[renamed[v]] = passes->from[v];
      passes->to[renamed[v]] = passes->to[v];
      window[node.job].min = (int32_t)pm_wct_min(window[node.job].min, node.start);
      window[node.job].max = (int32_t)pm_wct_max(window[node.job].max, node.start);
    }
  }
  network->root = renamed[network->root];
}
