/* The network by time in its first form, which holds every sequence and so may filter domains: a
 * node for each cell of an axis, and an arc for each cell in which a job may start. Idling is free,
 * and no job follows itself. No tree splits it. */
#ifndef PM_WCT_TIME_NETWORK_GRID_H
#define PM_WCT_TIME_NETWORK_GRID_H

#include "time_network/axis.h"

typedef struct {
  int32_t cost;
  int32_t job;
  int32_t end; /* a node */
} pm_wct_grid_arc;

/* The shortest path between a node and one end of the grid, the job on it that is nearest to the
 * node, and the shortest path whose nearest job is another. */
typedef struct {
  int64_t best;
  int64_t second;
  int32_t job;
} pm_wct_label;

typedef struct {
  pm_wct_network network;
  const pm_wct_axis *axis;
  pm_wct_budget *budget;
  const pm_wct_kernels *kernels;
  int32_t nodes;      /* but for the last, which is the end; cells that no arc leaves have none */
  int32_t *cell;      /* of each node */
  int32_t *first_arc; /* the arcs that leave node t are first_arc[t] to first_arc[t + 1] - 1 */
  pm_wct_grid_arc *arc;
  pm_wct_label *from; /* each node on */
  pm_wct_label *to;

  /* For soft passes. Chances are those at the reference pay. */
  double temperature;
  double root;
  double *pay;
  double *boost;    /* of each job's odds, against the reference */
  double *chance;   /* of each arc, for a machine at its node */
  double *idle;     /* and of going on to the next node */
  double *onward;   /* each arc's chance times its boost */
  double *paths;    /* the weight of the paths from each node on */
  double *reach;    /* and of those up to it */
  double *late_use; /* of each job, by the nodes that a second thread takes */
  double weight;    /* of all paths in the last pass, or 0 if it failed */
  pm_wct_pool pool;
} pm_wct_grid;

/* Builds the grid of the jobs that `allowed` marks. Returns false without memory. Free `grid`
 * either way. */
bool pm_wct_grid_init(pm_wct_grid *grid, const pm_wct_axis *axis, const uint8_t *allowed,
                      int64_t machines, pm_wct_budget *budget);
void pm_wct_grid_free(pm_wct_grid *grid);

extern const pm_wct_passes pm_wct_grid_passes;

#endif
