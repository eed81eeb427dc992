/* Chooses how fine time can be, and lists the arcs by the cell that they leave. */
#include "timeline/grid.h"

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

/* Counts the job's arcs into `slot`, or, once there is room for them, stores them below it. */
static void visit_arcs(const pm_wct_grid *grid, size_t job, int32_t *slot) {
  const pm_wct_timeline *timeline = grid->timeline;
  int64_t length = timeline->instance.p[job] / grid->unit;
  int64_t last = pm_wct_min(pm_wct_latest_start(timeline, job), grid->horizon - 1);
  int64_t cell = 0;
  for (size_t r = timeline->first_range[job]; r < timeline->first_range[job + 1]; r++) {
    pm_wct_range range = timeline->range[r];
    if (length == 0 || range.min > last) {
      return;
    }
    int64_t last_cell = (pm_wct_min(range.max, last) - grid->origin) / grid->unit;
    for (cell = pm_wct_max(cell, (range.min - grid->origin) / grid->unit); cell <= last_cell;
         cell++) {
      if (grid->arc == NULL) {
        slot[cell]++;
        continue;
      }
      int64_t start = pm_wct_max(range.min, grid->origin + cell * grid->unit);
      grid->arc[--slot[cell]] =
          (pm_wct_arc){pm_wct_job_cost(timeline, job, start) * PM_WCT_TICKS, (int32_t)job,
                       (int32_t)pm_wct_min(cell + length, grid->cells)};
    }
  }
}

bool pm_wct_grid_init(pm_wct_grid *grid, const pm_wct_timeline *timeline, int64_t max_arcs,
                      int64_t spread, pm_wct_budget *budget) {
  size_t n = timeline->instance.n;
  *grid = (pm_wct_grid){.timeline = timeline, .origin = INT32_MAX};
  for (size_t j = 0; j < n; j++) {
    grid->origin = pm_wct_min(grid->origin, pm_wct_earliest_start(timeline, j));
  }
  int64_t horizon = choose_horizon(timeline, spread);
  grid->unit = choose_unit(timeline, grid->origin, horizon, max_arcs);
  grid->cells = (int32_t)((horizon - grid->origin - 1) / grid->unit + 1);
  grid->horizon = grid->origin + grid->cells * grid->unit;
  grid->first_arc = pm_wct_alloc(budget, (size_t)grid->cells + 1, sizeof *grid->first_arc);
  if (grid->first_arc == NULL) {
    return false;
  }
  for (size_t j = 0; j < n; j++) {
    visit_arcs(grid, j, grid->first_arc);
  }
  for (int32_t t = 0; t <= grid->cells; t++) {
    grid->arcs += grid->first_arc[t];
    grid->first_arc[t] = grid->arcs;
  }
  grid->arc = pm_wct_resize(budget, NULL, (size_t)grid->arcs, sizeof *grid->arc);
  for (size_t j = n; grid->arc != NULL && j-- > 0;) {
    visit_arcs(grid, j, grid->first_arc);
  }
  return grid->arc != NULL;
}

bool pm_wct_grid_compress(pm_wct_grid *grid, pm_wct_budget *budget) {
  size_t nodes = (size_t)grid->cells + 1;
  grid->index = pm_wct_resize(budget, NULL, 2 * nodes, sizeof *grid->index);
  if (grid->index == NULL) {
    return false;
  }
  int32_t *renamed = grid->index + nodes;
  int32_t kept = 0;
  for (int32_t t = 0; t < grid->cells; t++) {
    renamed[t] = kept;
    if (grid->first_arc[t] < grid->first_arc[t + 1]) {
      grid->index[kept] = t;
      grid->first_arc[kept++] = grid->first_arc[t];
    }
  }
  renamed[grid->cells] = kept;
  grid->first_arc[kept] = grid->arcs;
  grid->cells = kept;
  for (int32_t a = 0; a < grid->arcs; a++) {
    grid->arc[a].end = renamed[grid->arc[a].end];
  }
  return true;
}

void pm_wct_grid_free(pm_wct_grid *grid, pm_wct_budget *budget) {
  pm_wct_free(budget, grid->index);
  pm_wct_free(budget, grid->first_arc);
  pm_wct_free(budget, grid->arc);
}

int64_t pm_wct_tail_start(const pm_wct_grid *grid, size_t job) {
  bool covers = grid->timeline->instance.p[job] >= grid->unit;
  int64_t from = covers ? grid->horizon : 0;
  int64_t start = pm_wct_next_start(grid->timeline, job, from);
  return start <= pm_wct_latest_start(grid->timeline, job) ? start : PM_WCT_NO_START;
}
