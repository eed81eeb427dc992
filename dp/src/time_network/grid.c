/* Lists the arcs by the cell that they leave. */
#include "time_network/grid.h"

/* Counts the job's arcs into `slot`, or, once there is room for them, stores them below it. */
static void visit_arcs(const pm_wct_grid *grid, size_t job, int32_t *slot) {
  const pm_wct_axis *axis = grid->axis;
  const pm_wct_timeline *timeline = axis->timeline;
  int64_t length = timeline->instance.p[job] / axis->unit;
  int64_t last = pm_wct_min(pm_wct_latest_start(timeline, job), axis->horizon - 1);
  int64_t cell = 0;
  for (size_t r = timeline->first_range[job]; r < timeline->first_range[job + 1]; r++) {
    pm_wct_range range = timeline->range[r];
    if (length == 0 || range.min > last) {
      return;
    }
    int64_t last_cell = (pm_wct_min(range.max, last) - axis->origin) / axis->unit;
    for (cell = pm_wct_max(cell, (range.min - axis->origin) / axis->unit); cell <= last_cell;
         cell++) {
      if (grid->arc == NULL) {
        slot[cell]++;
        continue;
      }
      int64_t start = pm_wct_max(range.min, axis->origin + cell * axis->unit);
      grid->arc[--slot[cell]] =
          (pm_wct_grid_arc){(int32_t)pm_wct_job_cost(timeline, job, start), (int32_t)job,
                            (int32_t)pm_wct_min(cell + length, axis->cells)};
    }
  }
}

/* Drops the cells that no arc leaves, which changes no path. `node` has room for each cell's. */
static void number_nodes(pm_wct_grid *grid, int32_t *node) {
  int32_t cells = grid->axis->cells;
  int32_t arcs = grid->first_arc[cells];
  for (int32_t t = 0; t < cells; t++) {
    node[t] = grid->nodes;
    if (grid->first_arc[t] < grid->first_arc[t + 1]) {
      grid->cell[grid->nodes] = t;
      grid->first_arc[grid->nodes++] = grid->first_arc[t];
    }
  }
  node[cells] = grid->nodes;
  grid->cell[grid->nodes] = cells;
  grid->first_arc[grid->nodes] = arcs;
  for (int32_t a = 0; a < arcs; a++) {
    grid->arc[a].end = node[grid->arc[a].end];
  }
}

bool pm_wct_grid_init(pm_wct_grid *grid, const pm_wct_axis *axis, const uint8_t *allowed,
                      int64_t machines, pm_wct_budget *budget) {
  size_t n = axis->timeline->instance.n;
  size_t cells = (size_t)axis->cells + 1;
  *grid = (pm_wct_grid){.network = {.passes = &pm_wct_grid_passes, .machines = machines},
                        .axis = axis,
                        .budget = budget,
                        .kernels = pm_wct_kernels_for(PM_WCT_ISA_BEST),
                        .pool = {.budget = budget}};
  grid->first_arc = pm_wct_take(&grid->pool, 3 * cells, sizeof *grid->first_arc);
  grid->network.window = pm_wct_take(&grid->pool, n, sizeof *grid->network.window);
  if (grid->pool.failed) {
    return false;
  }
  for (size_t j = 0; j < n; j++) {
    if (allowed[j]) {
      visit_arcs(grid, j, grid->first_arc);
    }
  }
  for (size_t t = 1; t < cells; t++) {
    grid->first_arc[t] += grid->first_arc[t - 1];
  }
  size_t arcs = (size_t)grid->first_arc[cells - 1];
  grid->arc = pm_wct_resize(budget, NULL, arcs, sizeof *grid->arc);
  if (grid->arc == NULL) {
    return false;
  }
  for (size_t j = n; j-- > 0;) {
    if (allowed[j]) {
      visit_arcs(grid, j, grid->first_arc);
    }
  }
  grid->cell = grid->first_arc + cells;
  number_nodes(grid, grid->cell + cells);
  grid->from = pm_wct_resize(budget, NULL, 2 * ((size_t)grid->nodes + 1), sizeof *grid->from);
  grid->to = grid->from == NULL ? NULL : grid->from + grid->nodes + 1;
  grid->network.work = 3 * arcs + 10 * (size_t)grid->nodes + 10 * n;
  return grid->from != NULL;
}

void pm_wct_grid_free(pm_wct_grid *grid) {
  pm_wct_free(grid->budget, grid->pay);
  pm_wct_free(grid->budget, grid->from);
  pm_wct_free(grid->budget, grid->arc);
  pm_wct_release(&grid->pool);
}
