/* The soft passes over a diagram. Odds are counted against the shortest path, since a soft
 * value for each node puts a logarithm into the chain from node to node. That is done only where
 * the weights would otherwise leave the range of a double. */
#include "diagram/diagram.h"
#include "engine/odds.h"
#include "kernels/fast_math.h"

/* Of the core. Each time that it gives way, the next one is deeper. */
#define FIRST_DEPTH 20
#define DEEPENING 1.3

/* Returns the pay of each payee. */
static const double *pay_payees(const pm_wct_diagram_network *self, const double *pay) {
  const pm_wct_start_table *table = self->table;
  const double *toll = pay + self->network.more_offset;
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
  const pm_wct_diagram diagram = *self->walked;
  size_t size = (size_t)diagram.size;
  double coldness = 1 / self->temperature;
  double *restrict best = self->odds;
  double *restrict loss = memset(self->paths, 0, sizeof *loss * 2 * PM_WCT_FIRST_NODE);
  best[PM_WCT_DEAD_END] = PM_WCT_UNREACHABLE;
  best[PM_WCT_PATH_END] = 0;
  for (size_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    pm_wct_decision node = diagram.node[v];
    double taken = pm_wct_soft_take_value(self, pay, node) * coldness + best[node.take];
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

static void move_reference(pm_wct_diagram_network *self, const double *pay) {
  self->is_crowded ? fix_odds(self, pay, true) : fix_odds(self, pay, false);
}

static void find_middle(pm_wct_diagram_network *self, bool shared) {
  const pm_wct_diagram diagram = *self->walked;
  self->middle = (size_t)(shared ? diagram.size / 2 : diagram.size);
  int32_t border =
      (int32_t)pm_wct_min((int64_t)self->middle, pm_wct_max(diagram.root, PM_WCT_FIRST_NODE));
  for (const pm_wct_decision *node = diagram.node + self->middle;
       node < diagram.node + diagram.size; node++) {
    border = node->take >= PM_WCT_FIRST_NODE && node->take < border ? node->take : border;
    border = node->skip >= PM_WCT_FIRST_NODE && node->skip < border ? node->skip : border;
  }
  self->border = (size_t)border;
}

/* Chooses the nodes to walk, and makes `pay` the reference. Returns false without memory. */
static bool refer_to(pm_wct_diagram_network *self, const double *pay) {
  self->is_warm = false;
  self->pay = pm_wct_reserve(self->budget, self->pay, 5 * self->payees, sizeof *self->pay);
  if (self->pay == NULL) {
    return false;
  }
  self->boost = self->pay + self->payees;
  self->paid = self->boost + self->payees;
  self->late_use = self->paid + 2 * self->payees;
  pay = pay_payees(self, pay);
  pm_wct_find_core(self, pay);
  size_t size = (size_t)self->walked->size;
  self->odds = pm_wct_reserve(self->budget, self->odds, 4 * size, sizeof *self->odds);
  if (self->odds == NULL) {
    return false;
  }
  self->paths = self->odds + 2 * size;
  self->is_warm = pm_wct_fault_in(self->budget, self->odds, 4 * size * sizeof *self->odds);
  if (!self->is_warm) {
    return true;
  }
  find_middle(self, false);
  move_reference(self, pay);
  return true;
}

double pm_wct_diagram_warm(pm_wct_network *network, const double *pay, double temperature) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  self->temperature = temperature;
  self->core.depth = FIRST_DEPTH;
  self->is_crowded = false;
  return refer_to(self, pay) ? self->root_value : NAN;
}

/* Without memory, the passes that follow fail. */
bool pm_wct_diagram_widen(pm_wct_network *network, const double *pay) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  if (self->weight == 0 || pm_wct_core_holds(self)) {
    return false;
  }
  self->core.depth *= DEEPENING;
  refer_to(self, pay);
  return true;
}

/* Both walk the nodes first..end-1. With a `use`, the other direction has been there, and they add
 * the odds of the paths that take each node. */

static inline void sum_paths(const pm_wct_diagram_network *self, size_t first, size_t end,
                             double *restrict use, bool tolled) {
  const pm_wct_decision *node = self->walked->node;
  const double *restrict odds = self->odds;
  const double *restrict boost = self->boost;
  const double *restrict reach = self->paths + self->walked->size;
  double *restrict paths = self->paths;
  for (size_t v = first; v < end; v++) {
    size_t payee = pm_wct_payee_of(self, node[v], tolled);
    double taken = odds[2 * v] * boost[payee] * paths[node[v].take];
    paths[v] = taken + odds[2 * v + 1] * paths[node[v].skip];
    if (use != NULL) {
      use[payee] += reach[v] * taken;
    }
  }
}

static inline void spread_reach(const pm_wct_diagram_network *self, size_t first, size_t end,
                                double *restrict use, bool tolled) {
  const pm_wct_decision *node = self->walked->node;
  const double *restrict odds = self->odds;
  const double *restrict boost = self->boost;
  const double *restrict paths = self->paths;
  double *restrict reach = self->paths + self->walked->size;
  for (size_t v = end; v-- > first;) {
    int32_t soon = pm_wct_taken_soon(node, (int32_t)v);
    __builtin_prefetch(&reach[soon], 1);
    __builtin_prefetch(&paths[use != NULL ? soon : 0]);
    pm_wct_decision here = node[v];
    size_t payee = pm_wct_payee_of(self, here, tolled);
    double reached = reach[v];
    double taken = reached * odds[2 * v] * boost[payee];
    double through = use != NULL ? taken * paths[here.take] : 0;
    reach[here.skip] += reached * odds[2 * v + 1];
    reach[here.take] += taken;
    if (use != NULL) {
      use[payee] += through;
    }
  }
}

/* One thread spreads from the root to the middle while another sums from the ends to there. Then
 * each goes back over its own nodes in the other's way. */
typedef struct {
  const pm_wct_diagram_network *self;
  double *use;
} two_walks;

static void walk_inwards(void *context, size_t late) {
  const pm_wct_diagram_network *self = ((const two_walks *)context)->self;
  size_t size = (size_t)self->walked->size;
  double *reach = self->paths + size;
  if (late) {
    memset(reach + PM_WCT_FIRST_NODE, 0, (self->border - PM_WCT_FIRST_NODE) * sizeof *reach);
    self->paths[PM_WCT_DEAD_END] = 0;
    self->paths[PM_WCT_PATH_END] = 1;
    self->tolled ? sum_paths(self, PM_WCT_FIRST_NODE, self->middle, NULL, true)
                 : sum_paths(self, PM_WCT_FIRST_NODE, self->middle, NULL, false);
  } else {
    memset(reach + self->border, 0, (size - self->border) * sizeof *reach);
    reach[PM_WCT_DEAD_END] = reach[PM_WCT_PATH_END] = 0;
    reach[self->walked->root] = 1;
    self->tolled ? spread_reach(self, self->middle, size, NULL, true)
                 : spread_reach(self, self->middle, size, NULL, false);
  }
}

static void walk_outwards(void *context, size_t late) {
  const two_walks *pass = context;
  const pm_wct_diagram_network *self = pass->self;
  size_t size = (size_t)self->walked->size;
  if (late) {
    double *use = memset(self->late_use, 0, self->payees * sizeof *use);
    self->tolled ? spread_reach(self, PM_WCT_FIRST_NODE, self->middle, use, true)
                 : spread_reach(self, PM_WCT_FIRST_NODE, self->middle, use, false);
  } else {
    self->tolled ? sum_paths(self, self->middle, size, pass->use, true)
                 : sum_paths(self, self->middle, size, pass->use, false);
  }
}

/* Fills `use`, and returns false if the payees' pay is too far from the reference. */
static bool weigh(pm_wct_diagram_network *self, const double *pay, double *use) {
  pm_wct_spend(self->budget,
               PM_WCT_WORK_PER_NODE * (size_t)self->walked->size + 4 * self->network.more_columns);
  if (!pm_wct_boost_odds(self->kernels, self->boost, self->pay, pay, self->temperature,
                         self->payees, use)) {
    return false;
  }
  two_walks pass = {self, use};
  pm_wct_budget *sharer = pm_wct_shares_passes(self, self->walked) ? self->budget : NULL;
  if (sharer != NULL && self->middle == (size_t)self->walked->size) {
    find_middle(self, true);
  }
  pm_wct_divide_work(sharer, 2, walk_inwards, &pass);
  pm_wct_divide_work(sharer, 2, walk_outwards, &pass);
  self->weight = self->paths[self->walked->root];
  bool fair = pm_wct_is_fair_weight(self->weight);
  double scale = 1 / self->weight;
  for (size_t i = 0; i < self->payees; i++) {
    use[i] = fair ? (use[i] + self->late_use[i]) * scale : 0;
  }
  return fair;
}

/* Makes the pay the reference. Where it is that already, the paths are too many. */
static bool weigh_anew(pm_wct_diagram_network *self, const double *pay, double *use) {
  size_t work = PM_WCT_WORK_PER_NODE * (size_t)self->walked->size;
  bool has_moved = memcmp(self->pay, pay, self->payees * sizeof *pay) != 0;
  self->core.is_stale |= has_moved;
  if (has_moved && !self->is_crowded) {
    pm_wct_spend(self->budget, work);
    move_reference(self, pay);
    if (weigh(self, pay, use)) {
      return true;
    }
  }
  self->is_crowded = true;
  pm_wct_spend(self->budget, 4 * work);
  move_reference(self, pay);
  return weigh(self, pay, use);
}

static void add_up_slots(const pm_wct_diagram_network *self, const double *slot_use, double *use) {
  const pm_wct_start_table *table = self->table;
  for (size_t j = 0; j < self->n; j++) {
    double sum = 0;
    for (int64_t t = table->span[j].first; t <= table->span[j].last; t++) {
      sum += slot_use[table->origin[j] + t];
      use[self->network.more_offset + (size_t)(table->origin[j] + t)] = sum;
    }
    use[j] = sum;
  }
}

double pm_wct_diagram_soften(pm_wct_network *network, const double *pay, double *use) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  if (!self->is_warm) {
    memset(use, 0, self->n * sizeof *use);
    self->weight = 0;
    return -INFINITY;
  }
  double *own_use = self->tolled ? self->paid + self->payees : use;
  pay = pay_payees(self, pay);
  bool weighed = weigh(self, pay, own_use) || weigh_anew(self, pay, own_use);
  if (self->tolled) {
    add_up_slots(self, own_use, use);
  }
  self->weight = weighed ? self->weight : 0;
  return weighed ? self->root_value - log(self->weight) : -INFINITY;
}

double *pm_wct_soft_values(const pm_wct_diagram_network *self, const int64_t *pay,
                           double per_tick) {
  const pm_wct_diagram *diagram = self->diagram;
  double *soft = pm_wct_resize(self->budget, NULL, (size_t)diagram->size, sizeof *soft);
  if (soft == NULL) {
    return NULL;
  }
  soft[PM_WCT_DEAD_END] = PM_WCT_UNREACHABLE;
  soft[PM_WCT_PATH_END] = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram->size && pm_wct_goes_on(self->budget, (size_t)v);
       v++) {
    pm_wct_decision node = diagram->node[v];
    double taken = (double)pm_wct_take_value(self, pay, node) * per_tick + soft[node.take];
    double skipped = soft[node.skip];
    soft[v] =
        (taken < skipped ? taken : skipped) - pm_wct_log1p(pm_wct_decay(fabs(taken - skipped)));
  }
  pm_wct_spend(self->budget, 12 * (uint64_t)diagram->size);
  return soft;
}

double pm_wct_diagram_survey(const pm_wct_network *network, pm_wct_scatter *scatter) {
  const pm_wct_diagram_network *self = (const pm_wct_diagram_network *)network;
  const pm_wct_diagram diagram = *self->walked;
  double scale = (double)network->machines / self->weight;
  double cost = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram.size && self->weight > 0; v++) {
    pm_wct_decision node = diagram.node[v];
    pm_wct_scatter *own = &scatter[node.job];
    double machines = scale * pm_wct_weight_through(self, v);
    double costs = machines * (double)pm_wct_decision_cost(self, node);
    pm_wct_tally(own, node.start, machines);
    own->costs += costs;
    own->early_costs += node.start <= own->pivot ? costs : 0;
    cost += costs;
  }
  return cost / (double)network->machines;
}
