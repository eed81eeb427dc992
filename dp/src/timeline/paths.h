/* Kernels: shortest paths through a grid, where an arc is worth its cost less its job's price,
 * idling is free, and no job follows itself. */
#ifndef PM_WCT_TIMELINE_PATHS_H
#define PM_WCT_TIMELINE_PATHS_H

#include "timeline/grid.h"

/* The best path between a cell and one end of the grid, and the best whose nearest job is another.
 * Arcs and jobs are those nearest to the cell, and -1 for the empty path. */
typedef struct {
  int64_t best;
  int64_t second;
  int32_t job;
  int32_t best_arc;
  int32_t second_arc;
} pm_wct_label;

/* The value of the best path that may stand next to `job`. */
static inline int64_t pm_wct_beside(const pm_wct_label *label, int32_t job) {
  return label->job == job ? label->second : label->best;
}

/* The value of the best path through an arc, given the label `to` the cell that it leaves. */
static inline int64_t pm_wct_through(pm_wct_arc arc, const int64_t *price, const pm_wct_label *to,
                                     const pm_wct_label *from) {
  return pm_wct_beside(to, arc.job) + arc.cost - price[arc.job] +
         pm_wct_beside(&from[arc.end], arc.job);
}

/* Each fills the cells + 1 entries of `label`: with paths from a cell on, or up to it. */
void pm_wct_paths_from(const pm_wct_grid *grid, const int64_t *price, pm_wct_label *label);
void pm_wct_paths_to(const pm_wct_grid *grid, const int64_t *price, pm_wct_label *label);

/* The plain version of both. It fills `through` with the value of the best path through each arc,
 * in time quadratic in the arcs, and uses as many entries of `scratch`. */
void pm_wct_paths_plain(const pm_wct_grid *grid, const int64_t *price, int64_t *through,
                        int64_t *scratch);

#endif
