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
  size_t reached;  /* no earlier row ends in this cell or beyond */
  double fraction; /* of the flow that lands one cell further, on a coarse grid */
} pm_wct_row;

typedef struct {
  size_t n;
  const pm_wct_row *row;
  const double *keep;   /* each arc's chance of being passed over, at the reference prices */
  const double *take;   /* and of being taken */
  const double *factor; /* exp((price - reference price) / temperature) for each job */
  double *traffic;
  double *scratch; /* room for the longest row */
} pm_wct_sweep;

typedef struct {
  /* One row of the soft table itself: pm_wct_kernels.relax with the soft minimum
   * -log(exp(-x) + exp(-y)), on finite values in temperatures. It stores the two terms' weights,
   * which add up to 1 and are both accurate when tiny. */
  void (*weigh)(double *out, double *keep, double *take, const double *skipped, const double *ends,
                size_t count, double base, double slope);
  /* Each run of rows takes both of these, in either order. The first one is given no `use`, and
   * leaves its half of each arc's weight in `traffic`. The second one completes that to the weight
   * of the paths through the arc, and stores each job's total in `use`. */

  /* Turns `line` from the weight of the paths after the rows into that of the paths before them. */
  void (*backward)(const pm_wct_sweep *sweep, double *line, double *use);
  /* Pushes the flow in `line` through the rows. */
  void (*forward)(const pm_wct_sweep *sweep, double *line, double *use);
} pm_wct_sweeps;

#endif
