/* The time axis of one machine as a graph: a node for each cell of time, and an arc for each cell
 * in which a job may start.
 *
 * A cell is `unit` time units long. A job covers floor(p / unit) cells from the one that it starts
 * in, at the cost of its first start there, so every real sequence is a path that costs no more.
 * Starts past the last cell, and all starts of a job that covers no cell, are the job's tail:
 * they take no room. */
#ifndef PM_WCT_TIMELINE_GRID_H
#define PM_WCT_TIMELINE_GRID_H

#include "support/budget.h"
#include "timeline/domains.h"

#define PM_WCT_MAX_ARCS (1 << 19)

typedef struct {
  int64_t cost; /* in ticks */
  int32_t job;
  int32_t end; /* at most `cells` */
} pm_wct_arc;

typedef struct {
  const pm_wct_timeline *timeline;
  int64_t origin;
  int64_t unit;
  int64_t horizon; /* where the last cell ends */
  int32_t cells;
  int32_t *index;     /* of each cell along the time axis; null until the grid is compressed */
  int32_t *first_arc; /* the arcs that leave cell t are first_arc[t] to first_arc[t + 1] - 1 */
  pm_wct_arc *arc;
  int32_t arcs;
} pm_wct_grid;

/* Builds the finest grid with about `max_arcs` arcs at most, for a timeline with jobs whose
 * earliest cost is within max_cost. It spans `spread` mean loads. Returns false without memory.
 * Free `grid` either way. */
bool pm_wct_grid_init(pm_wct_grid *grid, const pm_wct_timeline *timeline, int64_t max_arcs,
                      int64_t spread, pm_wct_budget *budget);
void pm_wct_grid_free(pm_wct_grid *grid, pm_wct_budget *budget);

/* Drops the cells that no arc leaves, which changes no path. Returns false without memory. */
bool pm_wct_grid_compress(pm_wct_grid *grid, pm_wct_budget *budget);

/* Returns the first start in the job's tail, or PM_WCT_NO_START. */
int64_t pm_wct_tail_start(const pm_wct_grid *grid, size_t job);

/* Fills `price` from the relaxation in which jobs flow through the machines like a liquid.
 * The grid is not compressed. Returns false without memory. */
bool pm_wct_fluid_prices(const pm_wct_grid *grid, double *price, pm_wct_budget *budget);

#endif
