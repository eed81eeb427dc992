/* Whole passes of the smoothed one-machine table, with products in place of exponentials.
 * sweep_rows.c is compiled once for each instruction set. */
#ifndef PM_WCT_KERNELS_SWEEPS_H
#define PM_WCT_KERNELS_SWEEPS_H

#include <stddef.h>

/* Rows are stored in multiples of this many cells, padded with keep = 1 and take = 0. */
#define PM_WCT_ROW_STEP 8

/* One job's arcs: from the cells first..first+count-1 of the time line, `shift` cells ahead. */
typedef struct {
  size_t job;
  size_t first;
  size_t count;
  size_t shift;
  size_t offset;   /* of its row in the arrays of arcs */
  double fraction; /* of the flow that lands one cell further, on a coarse grid */
} pm_wct_row;

typedef struct {
  size_t n;
  const pm_wct_row *row;
  const double *keep;   /* each arc's chance of being passed over, at the reference prices */
  const double *take;   /* and of being taken */
  const double *factor; /* exp((price - reference price) / temperature) for each job */
  double *line;         /* one value for each cell, updated in place */
  double *scratch;      /* room for the longest row */
} pm_wct_sweep;

typedef struct {
  /* One row of the soft table itself: pm_wct_kernels.relax with the soft minimum
   * -log(exp(-x) + exp(-y)), on finite values in temperatures. It stores the two terms' weights,
   * which add up to 1 and are both accurate when tiny. */
  void (*weigh)(double *out, double *keep, double *take, const double *skipped, const double *ends,
                size_t count, double base, double slope);
  /* Turns `line` from the weight of ending in each cell into the weight of all paths from it, and
   * stores in `onward` the weight of the paths that begin with each arc. Ignores `fraction`. */
  void (*backward)(const pm_wct_sweep *sweep, double *onward);
  /* Pushes the flow in `line` through all jobs. Stores each arc's share of it in `traffic`, which
   * may be `onward`, and each job's share in `use`. */
  void (*forward)(const pm_wct_sweep *sweep, const double *onward, double *traffic, double *use);
} pm_wct_sweeps;

#endif
