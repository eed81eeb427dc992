/* Evaluates the priced bound, and improves its prices by the volume algorithm (Barahona and Anbil):
 * subgradient steps along a running average, which needs nothing but the integer pass. */
#include "timeline/relaxation.h"

#include "kernels/kernels.h"

#include <math.h>

#define BYTES_PER_ARC 64
#define AVERAGING 0.1
#define LEAST_GAIN 0.05
#define STRETCH 8
#define GOOD_PART 0.1

bool pm_wct_relaxation_init(pm_wct_relaxation *relaxation, const pm_wct_timeline *timeline,
                            const pm_wct_filter *filter, pm_wct_budget *budget) {
  *relaxation = (pm_wct_relaxation){.filter = filter, .budget = budget};
  size_t n = timeline->instance.n;
  size_t arcs = pm_wct_min_size(PM_WCT_MAX_ARCS / filter->groups,
                                budget->options.memory_limit / BYTES_PER_ARC);
  if (!pm_wct_grid_init(&relaxation->grid, timeline, (int64_t)arcs + 1, filter->groups > 1 ? 2 : 1,
                        budget)) {
    return false;
  }
  relaxation->fresh = filter->prices[2 * n] == 0;
  if ((relaxation->fresh && !pm_wct_fluid_prices(&relaxation->grid, filter->prices, budget)) ||
      !pm_wct_grid_compress(&relaxation->grid, budget)) {
    return false;
  }
  size_t nodes = (size_t)relaxation->grid.cells + 1;
  relaxation->price = pm_wct_alloc(budget, 4 * n, sizeof *relaxation->price);
  relaxation->missing = pm_wct_alloc(budget, n, sizeof *relaxation->missing);
  relaxation->from = pm_wct_resize(budget, NULL, 2 * nodes, sizeof *relaxation->from);
  if (relaxation->price == NULL || relaxation->missing == NULL || relaxation->from == NULL) {
    return false;
  }
  relaxation->ceiling = relaxation->price + n;
  relaxation->group_price = relaxation->price + 2 * n;
  relaxation->lift = relaxation->price + 3 * n;
  relaxation->to = relaxation->from + nodes;
  for (size_t j = 0; j < n; j++) {
    int64_t tail = pm_wct_tail_start(&relaxation->grid, j);
    int64_t cost = tail == PM_WCT_NO_START ? INT32_MAX : pm_wct_job_cost(timeline, j, tail);
    relaxation->ceiling[j] = cost * PM_WCT_TICKS;
  }
  return true;
}

void pm_wct_relaxation_free(pm_wct_relaxation *relaxation) {
  pm_wct_grid_free(&relaxation->grid, relaxation->budget);
  pm_wct_free(relaxation->budget, relaxation->price);
  pm_wct_free(relaxation->budget, relaxation->missing);
  pm_wct_free(relaxation->budget, relaxation->from);
}

int64_t pm_wct_relaxation_route(pm_wct_relaxation *relaxation, size_t group) {
  const pm_wct_grid *grid = &relaxation->grid;
  size_t n = grid->timeline->instance.n;
  const uint8_t *allowed = relaxation->filter->allowed + group * n;
  for (size_t j = 0; j < n; j++) {
    relaxation->group_price[j] = allowed[j] ? relaxation->price[j] : -PM_WCT_FAR;
  }
  pm_wct_paths_from(grid, relaxation->group_price, relaxation->from);
  pm_wct_spend(relaxation->budget, (uint64_t)grid->arcs + 4 * (uint64_t)grid->cells + 8 * n);
  return relaxation->from[0].best;
}

static void count_path(pm_wct_relaxation *relaxation, double machines) {
  for (int32_t a = relaxation->from[0].best_arc; a >= 0;) {
    pm_wct_arc arc = relaxation->grid.arc[a];
    const pm_wct_label *rest = &relaxation->from[arc.end];
    relaxation->missing[arc.job] -= machines;
    a = rest->job == arc.job ? rest->second_arc : rest->best_arc;
  }
}

/* Returns the bound of `price` in ticks, and fills `missing`. */
static pm_wct_wide evaluate(pm_wct_relaxation *relaxation) {
  const pm_wct_filter *filter = relaxation->filter;
  pm_wct_wide ticks = 0;
  for (size_t j = 0; j < relaxation->grid.timeline->instance.n; j++) {
    ticks += relaxation->price[j];
    relaxation->missing[j] = 1;
  }
  for (size_t g = 0; g < filter->groups; g++) {
    ticks += (pm_wct_wide)filter->group_size[g] * pm_wct_relaxation_route(relaxation, g);
    count_path(relaxation, (double)filter->group_size[g]);
  }
  return ticks;
}

static void set_prices(pm_wct_relaxation *relaxation, double step) {
  size_t n = relaxation->grid.timeline->instance.n;
  const double *centre = relaxation->filter->prices;
  for (size_t j = 0; j < n; j++) {
    int64_t price = pm_wct_price_to_ticks(centre[j] + step * centre[n + j]);
    relaxation->price[j] = pm_wct_min(price, relaxation->ceiling[j]);
  }
}

static void keep_prices(const pm_wct_relaxation *relaxation) {
  for (size_t j = 0; j < relaxation->grid.timeline->instance.n; j++) {
    relaxation->filter->prices[j] = (double)relaxation->price[j] / PM_WCT_TICKS;
  }
}

/* Raises each price as far as it can go without changing a label, and returns the total, by which
 * the bound rises. This collects at once what the domains have lost since the last call. */
static pm_wct_wide lift_prices(pm_wct_relaxation *relaxation) {
  const pm_wct_grid *grid = &relaxation->grid;
  size_t n = grid->timeline->instance.n;
  int64_t *lift = relaxation->lift;
  for (size_t j = 0; j < n; j++) {
    lift[j] = relaxation->ceiling[j] - relaxation->price[j];
  }
  for (size_t g = 0; g < relaxation->filter->groups; g++) {
    if (relaxation->filter->groups > 1) {
      pm_wct_relaxation_route(relaxation, g);
    }
    for (int32_t t = 0; t < grid->cells; t++) {
      for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
        pm_wct_arc arc = grid->arc[a];
        int64_t value = arc.cost - relaxation->group_price[arc.job] +
                        pm_wct_beside(&relaxation->from[arc.end], arc.job);
        lift[arc.job] = pm_wct_min(lift[arc.job], value - relaxation->from[t].second);
      }
    }
  }
  pm_wct_wide total = 0;
  for (size_t j = 0; j < n; j++) {
    relaxation->price[j] += pm_wct_max(lift[j], 0);
    total += pm_wct_max(lift[j], 0);
  }
  return total;
}

/* Blends the last subgradient into the direction, and returns the direction's squared length. */
static double turn(const pm_wct_relaxation *relaxation, double share) {
  size_t n = relaxation->grid.timeline->instance.n;
  double *direction = relaxation->filter->prices + n;
  double length = 0;
  for (size_t j = 0; j < n; j++) {
    bool capped = relaxation->price[j] == relaxation->ceiling[j] && relaxation->missing[j] > 0;
    direction[j] += share * ((capped ? 0 : relaxation->missing[j]) - direction[j]);
    length += direction[j] * direction[j];
  }
  return length;
}

/* Inherited prices get another stretch of steps only while each closes a good part of the gap. */
static pm_wct_wide climb(pm_wct_relaxation *relaxation, pm_wct_wide best) {
  const pm_wct_timeline *timeline = relaxation->grid.timeline;
  const pm_wct_filter *filter = relaxation->filter;
  double *gain = &filter->prices[2 * timeline->instance.n]; /* that one step aims at */
  pm_wct_wide enough = (pm_wct_wide)timeline->max_cost * PM_WCT_TICKS;
  double gap = fmin((double)(enough - best), 0.01 * fabs((double)best)) / PM_WCT_TICKS;
  *gain = fmax(*gain, LEAST_GAIN * fmax(gap, 1));
  pm_wct_wide milestone = best;
  for (int step = 1; step <= filter->steps && best <= enough; step++) {
    double length = turn(relaxation, AVERAGING);
    if (!(length > 1e-9) || pm_wct_stopped(relaxation->budget)) {
      break;
    }
    set_prices(relaxation, *gain / length);
    pm_wct_wide ticks = evaluate(relaxation);
    *gain *= ticks > best ? 1.2 : 0.97;
    if (ticks > best) {
      best = ticks;
      keep_prices(relaxation);
    }
    if (!relaxation->fresh && step % STRETCH == 0) {
      if ((double)(best - milestone) < GOOD_PART * (double)(enough - best)) {
        break;
      }
      milestone = best;
    }
  }
  return best;
}

pm_wct_wide pm_wct_relaxation_improve(pm_wct_relaxation *relaxation) {
  set_prices(relaxation, 0);
  pm_wct_wide ticks = evaluate(relaxation);
  ticks += lift_prices(relaxation);
  keep_prices(relaxation);
  turn(relaxation, relaxation->fresh ? 1 : 0);
  ticks = climb(relaxation, ticks);
  set_prices(relaxation, 0);
  return ticks;
}
