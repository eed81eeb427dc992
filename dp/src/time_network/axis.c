/* Chooses how far the axis reaches, and how fine it can be. */
#include "time_network/axis.h"

/* Any horizon is sound, thanks to the tails. This one rarely leaves a tail worth taking. */
static int64_t choose_horizon(const pm_wct_timeline *timeline, int64_t spread) {
  int64_t released = 0;
  int64_t latest = 0;
  int64_t total_p = 0;
  int64_t max_p = 0;
  for (size_t j = 0; j < timeline->instance.n; j++) {
    released = pm_wct_max(released, pm_wct_earliest_start(timeline, j));
    latest = pm_wct_max(latest, pm_wct_latest_start(timeline, j));
    total_p += timeline->instance.p[j];
    max_p = pm_wct_max(max_p, timeline->instance.p[j]);
  }
  int64_t load = total_p / timeline->instance.m;
  int64_t useful = pm_wct_min(pm_wct_last_useful_start(timeline), released + 4 * load);
  return pm_wct_min(latest, useful + (spread - 1) * load + max_p) + 1;
}

static int64_t choose_unit(const pm_wct_timeline *timeline, int64_t origin, int64_t horizon,
                           int64_t max_arcs) {
  int64_t starts = 0;
  int64_t common = 0;
  for (size_t j = 0; j < timeline->instance.n; j++) {
    int64_t last = pm_wct_min(pm_wct_latest_start(timeline, j), horizon - 1);
    starts += last - pm_wct_earliest_start(timeline, j) + 1;
    common = pm_wct_gcd(timeline->instance.p[j], common);
  }
  int64_t unit = pm_wct_max((starts - 1) / max_arcs, (horizon - origin - 1) / PM_WCT_LONGEST_PATH);
  /* Multiples of the durations' common factor lose the least to rounding. */
  return unit == 0 || common == 0 ? 1 : (unit / common + 1) * common;
}

pm_wct_axis pm_wct_axis_of(const pm_wct_timeline *timeline, int64_t most_starts, int64_t spread) {
  pm_wct_axis axis = {.timeline = timeline, .origin = INT32_MAX};
  for (size_t j = 0; j < timeline->instance.n; j++) {
    axis.origin = pm_wct_min(axis.origin, pm_wct_earliest_start(timeline, j));
  }
  int64_t horizon = choose_horizon(timeline, spread);
  axis.unit = choose_unit(timeline, axis.origin, horizon, most_starts);
  axis.cells = (int32_t)((horizon - axis.origin - 1) / axis.unit + 1);
  axis.horizon = axis.origin + axis.cells * axis.unit;
  return axis;
}

int64_t pm_wct_tail_start(const pm_wct_axis *axis, size_t job) {
  bool covers = axis->timeline->instance.p[job] >= axis->unit;
  int64_t from = covers ? axis->horizon : 0;
  int64_t start = pm_wct_next_start(axis->timeline, job, from);
  return start <= pm_wct_latest_start(axis->timeline, job) ? start : PM_WCT_NO_START;
}
