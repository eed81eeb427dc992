/* Exact filtering: a backward pass over the arcs of a complete sweep. */
#include "assignment/sweep.h"

/* The sweep holds every path within the limit, up to swaps within groups. So a job may use a
 * group's machines exactly if an arc to one of them lies on such a path. */
static void keep_supported(pm_wct_node *node, const pm_wct_state_sweep *sweep, int64_t *to_end) {
  size_t last_layer = node->layer_starts[2 * node->count + 2];
  for (size_t i = 0; i < sweep->states; i++) {
    to_end[i] = i < last_layer ? PM_WCT_FAR : 0;
  }
  int64_t most = sweep->limit - node->fixed_cost;
  uint8_t *supported = node->marks;
  for (size_t k = node->count; k-- > 0;) {
    for (size_t g = 0; g < node->group_count; g++) {
      supported[g] = 0;
    }
    for (size_t i = node->layer_starts[k]; i < node->layer_starts[k + 1]; i++) {
      const pm_wct_arc *arc = &sweep->arcs[i];
      to_end[arc->from] = pm_wct_min(to_end[arc->from], arc->cost + to_end[arc->to]);
      supported[node->group_of[arc->machine]] |= arc->reached + to_end[arc->to] <= most;
    }
    for (size_t l = 0; l < node->m; l++) {
      node->layers[k].allowed[l] = supported[node->group_of[l]];
    }
  }
}

bool pm_wct_filter_exactly(pm_wct_node *node, bool priced, size_t state_budget) {
  pm_wct_state_sweep sweep = {.limit = node->limit, .priced = priced, .state_budget = state_budget};
  pm_wct_run_sweep(node, &sweep);
  if (!sweep.complete) {
    return false;
  }
  node->lower = pm_wct_max(node->lower, sweep.cost);
  if (node->lower > node->limit) {
    return true;
  }
  int64_t *to_end = pm_wct_reserve(node, PM_WCT_BUFFER_STATES, sweep.states * sizeof *to_end);
  if (to_end != NULL) {
    keep_supported(node, &sweep, to_end);
  }
  return to_end != NULL;
}
