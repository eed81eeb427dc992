/* The soft passes over a diagram. Odds are counted against the shortest path, since a soft
 * value for each node would put a logarithm into the chain from node to node. */
#include "diagram/diagram.h"
#include "engine/odds.h"

#define UNREACHABLE 1e30

double pm_wct_diagram_warm(pm_wct_network *network, const double *pay, double temperature) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  const pm_wct_diagram diagram = *self->diagram;
  size_t size = (size_t)diagram.size;
  self->odds = pm_wct_reserve(self->budget, self->odds, 4 * size + 2 * self->n, sizeof *self->odds);
  if (self->odds == NULL) {
    return NAN;
  }
  self->paths = self->odds + 2 * size;
  self->pay = self->paths + 2 * size;
  self->boost = self->pay + self->n;
  double coldness = 1 / temperature;
  double *restrict best = self->odds;
  double *restrict loss = memset(self->paths, 0, sizeof *loss * 2 * PM_WCT_FIRST_NODE);
  best[PM_WCT_DEAD_END] = UNREACHABLE;
  best[PM_WCT_PATH_END] = 0;
  for (size_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    pm_wct_decision node = diagram.node[v];
    double taken =
        ((double)pm_wct_decision_cost(self, node) - pay[node.job]) * coldness + best[node.take];
    double skipped = best[node.skip];
    best[v] = taken < skipped ? taken : skipped;
    loss[2 * v] = taken - best[v];
    loss[2 * v + 1] = skipped - best[v];
  }
  self->root_value = best[diagram.root];
  self->temperature = temperature;
  memcpy(self->pay, pay, self->n * sizeof *pay);
  self->kernels->decay(best, loss, 2 * size);
  return self->root_value;
}

/* Returns the total odds of all paths. */
static double sum_paths(const pm_wct_diagram_network *self) {
  const pm_wct_decision *node = self->diagram->node;
  size_t size = (size_t)self->diagram->size;
  const double *restrict odds = self->odds;
  const double *restrict boost = self->boost;
  double *restrict paths = self->paths;
  paths[PM_WCT_DEAD_END] = 0;
  paths[PM_WCT_PATH_END] = 1;
  for (size_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    paths[v] = odds[2 * v] * boost[node[v].job] * paths[node[v].take] +
               odds[2 * v + 1] * paths[node[v].skip];
  }
  return paths[self->diagram->root];
}

/* `flow` holds the odds of reaching a node until the pass gets there. */
static void spread_flow(const pm_wct_diagram_network *self, double *restrict flow,
                        double *restrict use) {
  const pm_wct_decision *node = self->diagram->node;
  const double *restrict odds = self->odds;
  const double *restrict boost = self->boost;
  const double *restrict paths = self->paths;
  for (size_t v = (size_t)self->diagram->size; v-- > PM_WCT_FIRST_NODE;) {
    double reached = flow[v];
    double taken = reached * odds[2 * v] * boost[node[v].job];
    flow[node[v].skip] += reached * odds[2 * v + 1];
    flow[node[v].take] += taken;
    flow[v] = taken * paths[node[v].take];
    use[node[v].job] += flow[v];
  }
}

double pm_wct_diagram_soften(pm_wct_network *network, const double *pay, double *use) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  size_t size = (size_t)self->diagram->size;
  bool near = pm_wct_boost_odds(self->kernels, self->boost, self->pay, pay, self->temperature,
                                self->n, use);
  double total = near ? sum_paths(self) : 0;
  double *flow = memset(self->paths + size, 0, size * sizeof *flow);
  pm_wct_spend(self->budget, network->work);
  if (!pm_wct_is_fair_weight(total)) {
    return -INFINITY;
  }
  flow[self->diagram->root] = 1 / total;
  spread_flow(self, flow, use);
  return self->root_value - log(total);
}

double pm_wct_diagram_survey(const pm_wct_network *network, pm_wct_scatter *scatter) {
  const pm_wct_diagram_network *self = (const pm_wct_diagram_network *)network;
  const pm_wct_diagram diagram = *self->diagram;
  const double *flow = self->paths + diagram.size;
  double cost = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram.size; v++) {
    pm_wct_decision node = diagram.node[v];
    pm_wct_tally(&scatter[node.job], node.start, flow[v] * (double)network->machines);
    cost += flow[v] * (double)pm_wct_decision_cost(self, node);
  }
  return cost;
}
