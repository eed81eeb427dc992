/* Goes through all grids side by side, cell by cell, so that each job's ranges come out rising. */
#include "start_domains/survivors.h"

typedef struct {
  size_t *first; /* each job's part of `range` has room for its arcs and its tail */
  size_t *end;
  pm_wct_range *range;
} kept_ranges;

static void keep(kept_ranges *kept, size_t job, pm_wct_range range) {
  size_t end = kept->end[job];
  if (end > kept->first[job] && kept->range[end - 1].max >= range.min - 1) {
    kept->range[end - 1].max = range.max;
  } else {
    kept->range[kept->end[job]++] = range;
  }
}

/* Shares out the room, and returns its size. */
static size_t count_ranges(kept_ranges *kept, const pm_wct_grid *grid, size_t groups, size_t n) {
  for (size_t g = 0; g < groups; g++) {
    for (int32_t a = 0; a < grid[g].first_arc[grid[g].nodes]; a++) {
      kept->end[grid[g].arc[a].job]++;
    }
  }
  size_t used = 0;
  for (size_t j = 0; j < n; j++) {
    kept->first[j] = used;
    used += kept->end[j] + 1;
    kept->end[j] = kept->first[j];
  }
  return used;
}

/* `node` is each grid's next one. */
static void keep_arcs(kept_ranges *kept, const pm_wct_grid *grid, size_t groups, size_t *node) {
  const pm_wct_axis *axis = grid->axis;
  for (int32_t t = 0; t < axis->cells; t++) {
    int64_t first = axis->origin + t * axis->unit;
    pm_wct_range cell = {(int32_t)first, (int32_t)pm_wct_min(first + axis->unit - 1, INT32_MAX)};
    for (size_t g = 0; g < groups; g++) {
      const int32_t *first_arc = grid[g].first_arc + node[g];
      if (grid[g].cell[node[g]] == t) {
        for (int32_t a = first_arc[0]; a < first_arc[1]; a++) {
          keep(kept, (size_t)grid[g].arc[a].job, cell);
        }
        node[g]++;
      }
    }
  }
}

bool pm_wct_report_survivors(const pm_wct_grid *grid, const pm_wct_window *tail,
                             const pm_wct_filter *filter) {
  size_t n = grid->axis->timeline->instance.n;
  kept_ranges kept = {.first =
                          pm_wct_alloc(grid->budget, 2 * n + filter->groups, sizeof *kept.first)};
  if (kept.first == NULL) {
    return false;
  }
  kept.end = kept.first + n;
  size_t ranges = count_ranges(&kept, grid, filter->groups, n);
  kept.range = pm_wct_resize(grid->budget, NULL, ranges, sizeof *kept.range);
  bool fits = kept.range != NULL;
  if (fits) {
    keep_arcs(&kept, grid, filter->groups, kept.end + n);
  }
  for (size_t j = 0; fits && j < n; j++) {
    bool has_tail = !pm_wct_window_is_empty(tail[j]);
    if (has_tail) {
      keep(&kept, j, (pm_wct_range){(int32_t)tail[j].first, (int32_t)tail[j].last});
    }
    for (size_t g = 0; g < filter->groups && !has_tail; g++) {
      if (pm_wct_window_is_empty(grid[g].network.window[j])) {
        filter->allowed[g * n + j] = 0;
      }
    }
    filter->narrow(filter->context, j, kept.range + kept.first[j], kept.end[j] - kept.first[j]);
  }
  pm_wct_free(grid->budget, kept.range);
  pm_wct_free(grid->budget, kept.first);
  return fits;
}
