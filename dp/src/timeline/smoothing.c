/* The smooth bound of a network. Its odds are computed once for each centre, so that an evaluation
 * takes one exponential a job and only products and sums a node. */
#include "timeline/smoothing.h"

#include "pricing/ascent.h"

#include <math.h>
#include <string.h>

#define MAX_SHIFT 600
#define TOLERANCE 0.02
#define HISTORY 24

bool pm_wct_smoothing_init(pm_wct_smoothing *smoothing, const pm_wct_network *network,
                           pm_wct_budget *budget) {
  size_t n = network->timeline->instance.n;
  size_t size = (size_t)network->size;
  double *block = pm_wct_alloc(budget, 4 * size + 3 * n, sizeof *block);
  *smoothing = (pm_wct_smoothing){.network = network, .budget = budget, .odds = block};
  if (block == NULL) {
    return false;
  }
  smoothing->kernels = pm_wct_kernels_for(PM_WCT_ISA_BEST);
  smoothing->paths = block + 2 * size;
  smoothing->flow = block + 3 * size;
  smoothing->shift = block + 4 * size;
  smoothing->boost = smoothing->shift + n;
  smoothing->missing = smoothing->shift + 2 * n;
  return true;
}

void pm_wct_smoothing_free(pm_wct_smoothing *smoothing) {
  pm_wct_free(smoothing->budget, smoothing->odds);
}

void pm_wct_smoothing_centre(pm_wct_smoothing *smoothing, const int64_t *price, const int64_t *from,
                             double temperature) {
  const pm_wct_network *network = smoothing->network;
  double scale = 1 / (temperature * PM_WCT_TICKS);
  double *loss = smoothing->paths; /* runs on into `flow` */
  memset(loss, 0, sizeof *loss * 2 * PM_WCT_FIRST_NODE);
  for (size_t v = PM_WCT_FIRST_NODE; v < (size_t)network->size; v++) {
    pm_wct_node node = network->node[v];
    int64_t taken = pm_wct_take_value(network, price, node) + from[node.take];
    loss[2 * v] = (double)(taken - from[v]) * scale;
    loss[2 * v + 1] = (double)(from[node.skip] - from[v]) * scale;
  }
  smoothing->kernels->decay(smoothing->odds, loss, 2 * (size_t)network->size);
}

/* Returns the total odds of all paths. */
static double sum_paths(const pm_wct_smoothing *smoothing) {
  const pm_wct_node *node = smoothing->network->node;
  size_t size = (size_t)smoothing->network->size;
  const double *restrict odds = smoothing->odds;
  const double *restrict boost = smoothing->boost;
  double *restrict paths = smoothing->paths;
  paths[PM_WCT_DEAD_END] = 0;
  paths[PM_WCT_PATH_END] = 1;
  for (size_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    paths[v] = odds[2 * v] * boost[node[v].job] * paths[node[v].take] +
               odds[2 * v + 1] * paths[node[v].skip];
  }
  return paths[smoothing->network->root];
}

/* `flow` holds the odds of reaching a node until the pass gets there. */
static void spread_flow(const pm_wct_smoothing *smoothing, double entering,
                        double *restrict missing) {
  const pm_wct_node *node = smoothing->network->node;
  size_t size = (size_t)smoothing->network->size;
  const double *restrict odds = smoothing->odds;
  const double *restrict boost = smoothing->boost;
  const double *restrict paths = smoothing->paths;
  double *restrict flow = smoothing->flow;
  memset(flow, 0, size * sizeof *flow);
  flow[smoothing->network->root] = entering;
  for (size_t v = size; v-- > PM_WCT_FIRST_NODE;) {
    double reached = flow[v];
    double taken = reached * odds[2 * v] * boost[node[v].job];
    flow[node[v].skip] += reached * odds[2 * v + 1];
    flow[node[v].take] += taken;
    flow[v] = taken * paths[node[v].take];
    missing[node[v].job] -= flow[v];
  }
}

double pm_wct_smooth_bound(pm_wct_smoothing *smoothing, const double *shift, double *missing) {
  const pm_wct_instance *instance = &smoothing->network->timeline->instance;
  double value = 0;
  for (size_t j = 0; j < instance->n; j++) {
    if (!(fabs(shift[j]) < MAX_SHIFT)) {
      return -INFINITY;
    }
    value += shift[j];
    missing[j] = -shift[j];
  }
  smoothing->kernels->decay(smoothing->boost, missing, instance->n);
  pm_wct_spend(smoothing->budget, 5 * (uint64_t)smoothing->network->size);
  double total = sum_paths(smoothing);
  if (!(total > 1e-200 && total < 1e200)) {
    return -INFINITY;
  }
  for (size_t j = 0; j < instance->n; j++) {
    missing[j] = 1;
  }
  spread_flow(smoothing, (double)instance->m / total, missing);
  for (size_t j = 0; j < instance->n; j++) {
    value = isfinite(missing[j]) ? value : -INFINITY;
  }
  return value - (double)instance->m * log(total);
}

double pm_wct_smooth_bound_plain(const pm_wct_network *network, const double *price,
                                 double temperature, double *scratch) {
  scratch[PM_WCT_DEAD_END] = INFINITY;
  scratch[PM_WCT_PATH_END] = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < network->size; v++) {
    pm_wct_node node = network->node[v];
    double take = (double)pm_wct_job_cost(network->timeline, (size_t)node.job, node.start) -
                  price[node.job] + scratch[node.take];
    double skip = scratch[node.skip];
    scratch[v] = fmin(take, skip) - temperature * log1p(exp(-fabs(take - skip) / temperature));
  }
  double value = (double)network->timeline->instance.m * scratch[network->root];
  for (size_t j = 0; j < network->timeline->instance.n; j++) {
    value += price[j];
  }
  return value;
}

static double evaluate(void *context, const double *shift, double *gradient) {
  return pm_wct_smooth_bound(context, shift, gradient);
}

bool pm_wct_smoothing_climb(pm_wct_smoothing *smoothing, int64_t *price, double temperature,
                            int steps) {
  size_t n = smoothing->network->timeline->instance.n;
  memset(smoothing->shift, 0, n * sizeof *smoothing->shift);
  pm_wct_ascent ascent = {evaluate, smoothing, n, steps, TOLERANCE, HISTORY};
  if (!pm_wct_ascend(&ascent, smoothing->shift, smoothing->budget)) {
    return false;
  }
  smoothing->rise =
      temperature * pm_wct_smooth_bound(smoothing, smoothing->shift, smoothing->missing);
  if (!isfinite(smoothing->rise)) {
    smoothing->rise = 0;
    memset(smoothing->flow, 0, (size_t)smoothing->network->size * sizeof *smoothing->flow);
  }
  for (size_t j = 0; j < n; j++) {
    double moved = (double)price[j] / PM_WCT_TICKS + temperature * smoothing->shift[j];
    price[j] = pm_wct_price_to_ticks(moved);
  }
  return true;
}
