/* Notes each node's loss in its period, and carries the least ones back in time. */
#include "diagram/regrets.h"

#define MOST_PERIODS 1024
#define LEAST_PERIODS 16
#define ENTRIES_PER_NODE 4

static void note_losses(const pm_wct_regrets *regrets, const pm_wct_diagram_network *network,
                        const int64_t *pay) {
  const pm_wct_diagram *diagram = network->diagram;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram->size; v++) {
    pm_wct_decision node = diagram->node[v];
    int64_t loss = network->to[v] + pm_wct_take_value(network, pay, node) +
                   network->from[node.take] - network->from[diagram->root];
    size_t period = (size_t)((node.start - regrets->origin) >> regrets->grain);
    int64_t *regret = &regrets->regret[period * regrets->n + (size_t)node.job];
    *regret = pm_wct_min(*regret, loss);
  }
}

/* The last period lies behind all starts. */
static void choose_periods(pm_wct_regrets *regrets, const pm_wct_relaxation *relaxation) {
  pm_wct_window all = {0, -1};
  double nodes = 0;
  for (size_t j = 0; j < regrets->n; j++) {
    all = pm_wct_hull(all, relaxation->window[j]);
  }
  for (size_t g = 0; g < relaxation->of.networks; g++) {
    nodes += ((const pm_wct_diagram_network *)relaxation->of.network[g])->diagram->size;
  }
  int64_t most = (int64_t)(ENTRIES_PER_NODE * nodes / (double)regrets->n);
  most = pm_wct_min(pm_wct_max(most, LEAST_PERIODS), MOST_PERIODS);
  int64_t span = pm_wct_window_is_empty(all) ? 0 : all.last - all.first;
  while (span >> regrets->grain >= most) {
    regrets->grain++;
  }
  regrets->origin = all.first;
  regrets->periods = (size_t)(span >> regrets->grain) + 2;
}

void pm_wct_tabulate_regrets(pm_wct_regrets *regrets, const pm_wct_relaxation *relaxation,
                             pm_wct_pool *pool) {
  size_t n = relaxation->of.n;
  *regrets = (pm_wct_regrets){.n = n, .words = (n - 1) / PM_WCT_JOBS_PER_WORD + 1};
  choose_periods(regrets, relaxation);
  size_t entries = regrets->periods * n;
  int64_t *regret = regrets->regret = pm_wct_take(pool, entries, sizeof *regret);
  regrets->overdue = pm_wct_take(pool, regrets->periods * regrets->words, sizeof(uint64_t));
  if (pool->failed) {
    return;
  }
  for (size_t k = 0; k < entries; k++) {
    regret[k] = PM_WCT_FAR;
  }
  for (size_t g = 0; g < relaxation->of.networks; g++) {
    note_losses(regrets, (const pm_wct_diagram_network *)relaxation->of.network[g],
                relaxation->pay_ticks + g * n);
  }
  for (size_t k = entries - n; k-- > 0;) {
    regret[k] = pm_wct_min(regret[k], regret[k + n]);
  }
  for (size_t period = 1; period < regrets->periods; period++) {
    uint64_t *overdue = regrets->overdue + period * regrets->words;
    for (size_t j = 0; j < n; j++) {
      overdue[j / PM_WCT_JOBS_PER_WORD] |= (uint64_t)(regret[period * n + j] > regret[j])
                                           << j % PM_WCT_JOBS_PER_WORD;
    }
  }
  pm_wct_spend(pool->budget, 2 * entries + pm_wct_pass_work(relaxation) / 2);
}
