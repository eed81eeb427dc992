/* The grid's passes, each linear in the arcs. In the hard ones, two labels a node keep a job from
 * following itself. The soft ones do without that rule, so their prices suit the wider network. */
#include "engine/odds.h"
#include "support/crew.h"
#include "time_network/grid.h"

#include <math.h>
#include <string.h>

#define NO_JOB (-1)
/* In temperatures. Idling keeps a chance, so that every node leads to the end. */
#define RAREST_IDLING 600
/* A pass of less work is not worth two threads. */
#define SHARED_WORK 50000

static const pm_wct_label empty_path = {0, 0, NO_JOB};

static inline void offer(pm_wct_label *label, int64_t value, int32_t job) {
  if (value < label->best) {
    label->second = job != label->job ? label->best : label->second;
    label->best = value;
    label->job = job;
  } else if (value < label->second && job != label->job) {
    label->second = value;
  }
}

/* The value of the shortest path that may stand next to `job`. */
static inline int64_t beside(const pm_wct_label *label, int32_t job) {
  return label->job == job ? label->second : label->best;
}

/* The running label stays in registers, and most arcs fall at one comparison. */
static int64_t shortest(pm_wct_network *network, const int64_t *pay) {
  pm_wct_grid *grid = (pm_wct_grid *)network;
  const pm_wct_grid_arc *arc = grid->arc;
  const int precision = network->precision;
  pm_wct_label here = empty_path;
  grid->from[grid->nodes] = here;
  for (int32_t t = grid->nodes; t-- > 0;) {
    int32_t stop = grid->first_arc[t + 1];
    for (int32_t a = grid->first_arc[t]; a < stop; a++) {
      int64_t value = ((int64_t)arc[a].cost << precision) - pay[arc[a].job];
      const pm_wct_label *rest = &grid->from[arc[a].end];
      if (__builtin_expect(value + rest->best < here.second, 0)) {
        offer(&here, value + beside(rest, arc[a].job), arc[a].job);
      }
    }
    grid->from[t] = here;
  }
  pm_wct_spend(grid->budget, network->work / 3);
  return here.best;
}

/* Idling carries both labels on. The second matters only where the first's job stays the nearest,
 * so it needs no job of its own. */
static bool cut(pm_wct_network *network, const int64_t *pay, int64_t limit) {
  pm_wct_grid *grid = (pm_wct_grid *)network;
  const pm_wct_axis *axis = grid->axis;
  size_t n = axis->timeline->instance.n;
  for (size_t j = 0; j < n; j++) {
    network->window[j] = (pm_wct_window){INT64_MAX, -1};
  }
  for (int32_t t = 0; t <= grid->nodes; t++) {
    grid->to[t] = empty_path;
  }
  int32_t kept = 0;
  for (int32_t t = 0, a = 0; t < grid->nodes; t++) {
    pm_wct_label here = grid->to[t];
    int64_t begins = axis->origin + grid->cell[t] * axis->unit;
    for (int32_t stop = grid->first_arc[t + 1]; a < stop; a++) {
      pm_wct_grid_arc arc = grid->arc[a];
      int64_t taken =
          beside(&here, arc.job) + ((int64_t)arc.cost << network->precision) - pay[arc.job];
      if (taken + beside(&grid->from[arc.end], arc.job) <= limit) {
        offer(&grid->to[arc.end], taken, arc.job);
        grid->arc[kept++] = arc;
        network->window[arc.job].first = pm_wct_min(network->window[arc.job].first, begins);
        network->window[arc.job].last = begins + axis->unit - 1;
      }
    }
    grid->first_arc[t + 1] = kept;
    offer(&grid->to[t + 1], here.best, here.job);
    offer(&grid->to[t + 1], here.second, NO_JOB - 1);
  }
  pm_wct_spend(grid->budget, network->work);
  network->work = 3 * (size_t)kept + 10 * (size_t)grid->nodes + 10 * n;
  return true;
}

static bool make_soft_room(pm_wct_grid *grid) {
  size_t n = grid->axis->timeline->instance.n;
  size_t arcs = (size_t)grid->first_arc[grid->nodes];
  size_t nodes = (size_t)grid->nodes + 1;
  grid->pay = pm_wct_reserve(grid->budget, grid->pay, 3 * n + 2 * arcs + 3 * nodes, sizeof(double));
  if (grid->pay == NULL) {
    return false;
  }
  grid->boost = grid->pay + n;
  grid->late_use = grid->boost + n;
  grid->chance = grid->late_use + n;
  grid->onward = grid->chance + arcs;
  grid->idle = grid->onward + arcs;
  grid->paths = grid->idle + nodes;
  grid->reach = grid->paths + nodes;
  return true;
}

/* Sets the chances at node t, and returns its soft value from those of the later nodes. */
static double weigh_node(pm_wct_grid *grid, int32_t t, const double *value) {
  size_t count = (size_t)(grid->first_arc[t + 1] - grid->first_arc[t]);
  const pm_wct_grid_arc *arc = grid->arc + grid->first_arc[t];
  double *chance = grid->chance + grid->first_arc[t];
  double *loss = grid->onward;
  double coldness = 1 / grid->temperature;
  double least = value[t + 1];
  for (size_t i = 0; i < count; i++) {
    loss[i] = (arc[i].cost - grid->pay[arc[i].job]) * coldness + value[arc[i].end];
    least = loss[i] < least ? loss[i] : least;
  }
  for (size_t i = 0; i < count; i++) {
    loss[i] -= least;
  }
  grid->kernels->decay(chance, loss, count);
  double idle = exp(fmax(least - value[t + 1], -RAREST_IDLING));
  double total = idle;
  for (size_t i = 0; i < count; i++) {
    total += chance[i];
  }
  double share = 1 / total;
  for (size_t i = 0; i < count; i++) {
    chance[i] *= share;
  }
  grid->idle[t] = idle * share;
  return least - log(total);
}

static double warm(pm_wct_network *network, const double *pay, double temperature) {
  pm_wct_grid *grid = (pm_wct_grid *)network;
  if (!make_soft_room(grid)) {
    return NAN;
  }
  memcpy(grid->pay, pay, grid->axis->timeline->instance.n * sizeof *pay);
  grid->temperature = temperature;
  double *value = grid->paths;
  value[grid->nodes] = 0;
  for (int32_t t = grid->nodes; t-- > 0;) {
    value[t] = weigh_node(grid, t, value);
  }
  pm_wct_spend(grid->budget, 2 * network->work);
  grid->root = value[0];
  return grid->root;
}

/* Both walk the nodes first..end-1. With a `use`, the other direction has been there, and they add
 * the weight of the paths that take each job. */

static inline void sum_paths(const pm_wct_grid *grid, int32_t first, int32_t end,
                             double *restrict use) {
  const pm_wct_grid_arc *arc = grid->arc;
  double *restrict paths = grid->paths;
  double *restrict onward = grid->onward;
  for (int32_t t = end; t-- > first;) {
    double total = grid->idle[t] * paths[t + 1];
    double here = use != NULL ? grid->reach[t] : 0;
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
      if (use == NULL) {
        onward[a] = grid->chance[a] * grid->boost[arc[a].job];
      }
      double taken = onward[a] * paths[arc[a].end];
      total += taken;
      if (use != NULL) {
        use[arc[a].job] += here * taken;
      }
    }
    paths[t] = total;
  }
}

static inline void spread_reach(const pm_wct_grid *grid, int32_t first, int32_t end,
                                double *restrict use) {
  const pm_wct_grid_arc *arc = grid->arc;
  double *restrict reach = grid->reach;
  double *restrict onward = grid->onward;
  for (int32_t t = first; t < end; t++) {
    double here = reach[t];
    reach[t + 1] += here * grid->idle[t];
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
      if (use == NULL) {
        onward[a] = grid->chance[a] * grid->boost[arc[a].job];
      }
      double taken = here * onward[a];
      reach[arc[a].end] += taken;
      if (use != NULL) {
        use[arc[a].job] += taken * grid->paths[arc[a].end];
      }
    }
  }
}

/* Two threads meet at the middle, and turn round. One alone has only a late half. */
typedef struct {
  const pm_wct_grid *grid;
  int32_t middle;
  double *use[2];
} two_halves;

static void go_inwards(void *context, size_t late) {
  const two_halves *pass = context;
  const pm_wct_grid *grid = pass->grid;
  if (late) {
    grid->paths[grid->nodes] = 1;
    sum_paths(grid, pass->middle, grid->nodes, NULL);
  } else {
    memset(grid->reach, 0, ((size_t)grid->nodes + 1) * sizeof *grid->reach);
    grid->reach[0] = 1;
    spread_reach(grid, 0, pass->middle, NULL);
  }
}

static void go_outwards(void *context, size_t late) {
  const two_halves *pass = context;
  if (late) {
    spread_reach(pass->grid, pass->middle, pass->grid->nodes, pass->use[late]);
  } else {
    sum_paths(pass->grid, 0, pass->middle, pass->use[late]);
  }
}

static double soften(pm_wct_network *network, const double *pay, double *use) {
  pm_wct_grid *grid = (pm_wct_grid *)network;
  size_t n = grid->axis->timeline->instance.n;
  two_halves pass = {grid, 0, {use, memset(grid->late_use, 0, n * sizeof *use)}};
  bool shared = network->work >= SHARED_WORK && pm_wct_hands(grid->budget) > 1;
  while (shared && grid->first_arc[pass.middle] < grid->first_arc[grid->nodes] / 2) {
    pass.middle++;
  }
  grid->weight = 0;
  if (pm_wct_boost_odds(grid->kernels, grid->boost, grid->pay, pay, grid->temperature, n, use)) {
    pm_wct_divide_work(shared ? grid->budget : NULL, 2, go_inwards, &pass);
    pm_wct_divide_work(shared ? grid->budget : NULL, 2, go_outwards, &pass);
    grid->weight = pm_wct_is_fair_weight(grid->paths[0]) ? grid->paths[0] : 0;
  }
  pm_wct_spend(grid->budget, network->work);
  for (size_t j = 0; j < n; j++) {
    use[j] = grid->weight > 0 ? (use[j] + grid->late_use[j]) / grid->weight : 0;
  }
  return grid->weight > 0 ? grid->root - log(grid->weight) : -INFINITY;
}

static double survey(const pm_wct_network *network, pm_wct_scatter *scatter) {
  const pm_wct_grid *grid = (const pm_wct_grid *)network;
  double cost = 0;
  for (int32_t t = 0; t < grid->nodes && grid->weight > 0; t++) {
    int64_t begins = grid->axis->origin + grid->cell[t] * grid->axis->unit;
    double reach = grid->reach[t] / grid->weight;
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1] && reach > 0; a++) {
      pm_wct_grid_arc arc = grid->arc[a];
      double flow = reach * grid->onward[a] * grid->paths[arc.end];
      pm_wct_tally(&scatter[arc.job], begins, flow * (double)network->machines);
      cost += flow * arc.cost;
    }
  }
  return cost;
}

const pm_wct_passes pm_wct_grid_passes = {
    .shortest = shortest, .cut = cut, .warm = warm, .soften = soften, .survey = survey};
