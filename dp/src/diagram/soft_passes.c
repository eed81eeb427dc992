/* The soft passes over a diagram. Odds are counted against the shortest path, since a soft
 * value for each node puts a logarithm into the chain from node to node. That is done only where
 * the weights would otherwise leave the range of a double. */
#include "diagram/diagram.h"
#include "engine/odds.h"
#include "kernels/fast_math.h"

#define UNREACHABLE 1e30

static inline size_t payee_of(const pm_wct_diagram_network *self, pm_wct_decision node,
                              bool tolled) {
  return tolled ? pm_wct_slot_of(self->table, node) : (size_t)node.job;
}

/* Returns the pay of each payee. */
static const double *pay_payees(const pm_wct_diagram_network *self, const double *pay) {
  const pm_wct_start_table *table = self->table;
  const double *toll = pay + self->network.time_offset;
  for (size_t j = 0; j < self->n && self->tolled; j++) {
    double sum = pay[j];
    for (int64_t t = table->span[j].last; t >= table->span[j].first; t--) {
      sum += toll[table->origin[j] + t];
      self->paid[table->origin[j] + t] = sum;
    }
  }
  return self->tolled ? self->paid : pay;
}

/* Makes the payees' pay the reference. */
static inline void fix_odds(pm_wct_diagram_network *self, const double *pay, bool softly) {
  const pm_wct_diagram diagram = *self->diagram;
  size_t size = (size_t)diagram.size;
  double coldness = 1 / self->temperature;
  double *restrict best = self->odds;
  double *restrict loss = memset(self->paths, 0, sizeof *loss * 2 * PM_WCT_FIRST_NODE);
  best[PM_WCT_DEAD_END] = UNREACHABLE;
  best[PM_WCT_PATH_END] = 0;
  for (size_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    pm_wct_decision node = diagram.node[v];
    double value =
        (double)pm_wct_decision_cost(self, node) - pay[payee_of(self, node, self->tolled)];
    double taken = value * coldness + best[node.take];
    double skipped = best[node.skip];
    best[v] = taken < skipped ? taken : skipped;
    best[v] -= softly ? pm_wct_log1p(pm_wct_decay(fabs(taken - skipped))) : 0;
    loss[2 * v] = taken - best[v];
    loss[2 * v + 1] = skipped - best[v];
  }
  self->root_value = best[diagram.root];
  memcpy(self->pay, pay, self->payees * sizeof *pay);
  self->kernels->decay(best, loss, 2 * size);
}

double pm_wct_diagram_warm(pm_wct_network *network, const double *pay, double temperature) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  size_t size = (size_t)self->diagram->size;
  self->odds =
      pm_wct_reserve(self->budget, self->odds, 4 * size + 4 * self->payees, sizeof *self->odds);
  if (self->odds == NULL) {
    return NAN;
  }
  self->paths = self->odds + 2 * size;
  self->pay = self->paths + 2 * size;
  self->boost = self->pay + self->payees;
  self->paid = self->boost + self->payees;
  self->temperature = temperature;
  fix_odds(self, pay_payees(self, pay), false);
  return self->root_value;
}

/* Returns the total odds of all paths. */
static inline double sum_paths(const pm_wct_diagram_network *self, bool tolled) {
  const pm_wct_decision *node = self->diagram->node;
  size_t size = (size_t)self->diagram->size;
  const double *restrict odds = self->odds;
  const double *restrict boost = self->boost;
  double *restrict paths = self->paths;
  paths[PM_WCT_DEAD_END] = 0;
  paths[PM_WCT_PATH_END] = 1;
  for (size_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    paths[v] = odds[2 * v] * boost[payee_of(self, node[v], tolled)] * paths[node[v].take] +
               odds[2 * v + 1] * paths[node[v].skip];
  }
  return paths[self->diagram->root];
}

/* `flow` holds the odds of reaching a node until the pass gets there. */
static inline void spread_flow(const pm_wct_diagram_network *self, double *restrict flow,
                               double *restrict use, bool tolled) {
  const pm_wct_decision *node = self->diagram->node;
  const double *restrict odds = self->odds;
  const double *restrict boost = self->boost;
  const double *restrict paths = self->paths;
  for (size_t v = (size_t)self->diagram->size; v-- > PM_WCT_FIRST_NODE;) {
    size_t payee = payee_of(self, node[v], tolled);
    double reached = flow[v];
    double taken = reached * odds[2 * v] * boost[payee];
    flow[node[v].skip] += reached * odds[2 * v + 1];
    flow[node[v].take] += taken;
    flow[v] = taken * paths[node[v].take];
    use[payee] += flow[v];
  }
}

/* Returns the total odds at the payees' pay, or 0 if that is too far from the reference. */
static double weigh(const pm_wct_diagram_network *self, const double *pay, double *use) {
  bool near = pm_wct_boost_odds(self->kernels, self->boost, self->pay, pay, self->temperature,
                                self->payees, use);
  double total = !near ? 0 : self->tolled ? sum_paths(self, true) : sum_paths(self, false);
  pm_wct_spend(self->budget, self->network.work + 4 * self->network.time_columns);
  return pm_wct_is_fair_weight(total) ? total : 0;
}

static void add_up_slots(const pm_wct_diagram_network *self, const double *slot_use, double *use) {
  const pm_wct_start_table *table = self->table;
  for (size_t j = 0; j < self->n; j++) {
    double sum = 0;
    for (int64_t t = table->span[j].first; t <= table->span[j].last; t++) {
      sum += slot_use[table->origin[j] + t];
      use[self->network.time_offset + (size_t)(table->origin[j] + t)] = sum;
    }
    use[j] = sum;
  }
}

double pm_wct_diagram_soften(pm_wct_network *network, const double *pay, double *use) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  size_t size = (size_t)self->diagram->size;
  double *own_use = self->tolled ? self->paid + self->payees : use;
  pay = pay_payees(self, pay);
  double total = weigh(self, pay, own_use);
  if (total == 0) {
    fix_odds(self, pay, true);
    pm_wct_spend(self->budget, 4 * network->work);
    total = weigh(self, pay, own_use);
  }
  double *flow = memset(self->paths + size, 0, size * sizeof *flow);
  flow[self->diagram->root] = total > 0 ? 1 / total : 0;
  if (total > 0 && self->tolled) {
    spread_flow(self, flow, own_use, true);
  } else if (total > 0) {
    spread_flow(self, flow, use, false);
  }
  if (self->tolled) {
    add_up_slots(self, own_use, use);
  }
  return total > 0 ? self->root_value - log(total) : -INFINITY;
}

double pm_wct_diagram_survey(const pm_wct_network *network, pm_wct_scatter *scatter) {
  const pm_wct_diagram_network *self = (const pm_wct_diagram_network *)network;
  const pm_wct_diagram diagram = *self->diagram;
  const double *flow = self->paths + diagram.size;
  double cost = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram.size; v++) {
    pm_wct_decision node = diagram.node[v];
    pm_wct_scatter *own = &scatter[node.job];
    double machines = flow[v] * (double)network->machines;
    double costs = machines * (double)pm_wct_decision_cost(self, node);
    pm_wct_tally(own, node.start, machines);
    own->costs += costs;
    own->early_costs += node.start <= own->pivot ? costs : 0;
    cost += costs;
  }
  return cost / (double)network->machines;
}
