/* The network by Smith's layers and loads. A machine passes the jobs in Smith's order, and may take
 * a job when its load lies in the job's window.
 *
 * V[j][t] is the least value of a path from load t before job j. Row j differs from row j + 1 only
 * in the job's window. So a table is one line of loads, and the values that each job overwrote. */
#ifndef PM_WCT_LOAD_NETWORK_LOADS_H
#define PM_WCT_LOAD_NETWORK_LOADS_H

#include "engine/network.h"
#include "jobs/problem.h"

/* The least value of a path that takes a job, and of one that skips it, in ticks. */
typedef struct {
  int64_t take;
  int64_t skip;
} pm_wct_job_values;

typedef struct {
  int64_t *line; /* V[0] after a pass, and later rows as pm_wct_next_row goes on */
  int64_t *overwritten;
  int64_t *reach; /* a second line, for forward values */
  int64_t *scratch;
} pm_wct_hard_table;

/* Multiplies the weight of all paths by a factor, before some row. */
typedef struct {
  size_t row;
  size_t first; /* the least cell that matters there */
  double factor;
} pm_wct_damper;

/* In temperatures, at the reference pay. See also pm_wct_sweep. */
typedef struct {
  double temperature;
  double root;   /* V[0][0] */
  double *block; /* that holds all arrays */
  double *pay;
  double *line;
  double *overwritten;
  double *keep;
  double *take;
  double weight;   /* of all paths in the last pass, */
  double *traffic; /* and of those through each arc */
  double *factor;
  double *drift; /* of each job's pay, below the reference */
  double *use;   /* in the last pass that could be trusted */
  pm_wct_damper *damper;
  pm_wct_sweep swept; /* the network's rows, or the trimmed ones */
  pm_wct_row *trimmed;
  size_t work; /* of sweeping them */
  int passes;  /* since the rows were last whole */
  double *flow;
  double *rest;    /* the line of backward sweeps, as `flow` is that of forward ones */
  double *scratch; /* two rows */
} pm_wct_soft_table;

/* The caller sets the fields up to `values`, and owns their arrays. */
typedef struct {
  pm_wct_network network;
  pm_wct_budget *budget;
  size_t n;
  const int64_t *p;
  const int64_t *w;
  const int64_t *fee;    /* null, or what each job's arcs cost besides w * (load + p) */
  const uint32_t *order; /* null, or Smith's order where the jobs' numbers are not */
  /* Null, or the problem without side constraints that these jobs are. The paths then need only
   * hold an optimal schedule, and equal jobs start in the order of their numbers. */
  const pm_wct_problem *plain;
  /* A cell is 2^grain time units, and windows count cells. Only the plain problem may be coarse. */
  int grain;
  size_t least_load;         /* no path ends in an earlier cell */
  int64_t greatest_load;     /* on a coarse line */
  int64_t most_jobs;         /* of one machine, or 0 for any number; only beams can keep to it */
  size_t most_jobs_row;      /* that prices this limit */
  pm_wct_job_values *values; /* null, or filled by each cut */

  pm_wct_window *whole; /* the windows without a focus, and then room for those with one */
  pm_wct_row *row;      /* the windows laid out for the kernels, in that order */
  size_t arcs;
  size_t longest_row;
  size_t length; /* of a line */
  const pm_wct_kernels *kernels;
  pm_wct_hard_table hard;
  pm_wct_soft_table soft;
} pm_wct_loads;

/* Gives the network windows, for the caller to fill. Returns false without memory. Free `loads`
 * either way; one that is only zeroed may be freed too. */
bool pm_wct_loads_init(pm_wct_loads *loads, int64_t machines);
void pm_wct_loads_free(pm_wct_loads *loads);

/* Makes `loads` a copy of `model` without its tables. Fails like the above. */
bool pm_wct_loads_copy(pm_wct_loads *loads, const pm_wct_loads *model);

/* Lays the rows out after a change of the windows. */
void pm_wct_lay_out(pm_wct_loads *loads);

/* Makes room for passes, after which the windows may only shrink. Returns false without memory. */
bool pm_wct_loads_equip(pm_wct_loads *loads);

/* After a hard pass, and right after `warm` if `soft`: turns the lines from V[j] into V[j + 1]. */
void pm_wct_next_row(pm_wct_loads *loads, size_t j, bool soft);

static inline size_t pm_wct_padded(size_t count) {
  return (count + PM_WCT_ROW_STEP - 1) / PM_WCT_ROW_STEP * PM_WCT_ROW_STEP;
}

/* Returns what job j costs behind `load`. */
static inline pm_wct_wide pm_wct_arc_cost(const pm_wct_loads *loads, size_t j, pm_wct_wide load) {
  return loads->w[j] * (load + loads->p[j]) + (loads->fee == NULL ? 0 : loads->fee[j]);
}

/* Returns a point `rest` / 2^grain of the way from `left` to `right`, rounded down. Without windows
 * V is a minimum of linear functions of the load, so it lies above its chords. */
static inline int64_t pm_wct_chord(int64_t left, int64_t right, int64_t rest, int grain) {
  return left + (int64_t)(((pm_wct_wide)(right - left) * rest) >> grain);
}

/* Returns a lower bound on the present row at `load`, which some path reaches. */
static inline int64_t pm_wct_hard_at(const pm_wct_loads *loads, int64_t load) {
  int grain = loads->grain;
  const int64_t *cell = loads->hard.line + (load >> grain);
  return grain == 0 ? *cell
                    : pm_wct_chord(cell[0], cell[1], load & ((INT64_C(1) << grain) - 1), grain);
}

static inline double pm_wct_soft_at(const pm_wct_loads *loads, int64_t load) {
  const double *cell = loads->soft.line + (load >> loads->grain);
  if (loads->grain == 0) {
    return *cell;
  }
  int64_t size = INT64_C(1) << loads->grain;
  return cell[0] + (cell[1] - cell[0]) * (double)(load & (size - 1)) / (double)size;
}

/* Returns about what sweeping `rows` with so many padded `arcs` in all spends. */
static inline size_t pm_wct_sweep_work(size_t arcs, size_t rows) {
  return arcs * 3 / 2 + 30 * rows;
}

/* Right after a sweep of whole rows: makes later ones leave out the ends that have no traffic to
 * speak of, if that saves much. */
void pm_wct_trim_rows(pm_wct_loads *loads);
void pm_wct_untrim_rows(pm_wct_loads *loads);

/* Whether the traffic of rows first..end-1, which adds up to `use`, has kept away from the ends
 * that were left out. */
bool pm_wct_trim_holds(const pm_wct_loads *loads, size_t first, size_t end, const double *use);

/* Fills `use` and the traffic for the table's factors. Returns the logarithm of the weight of all
 * paths, or NAN if that cannot be trusted. If the budget cuts it short, the table loses its root.
 */
double pm_wct_sweep_loads(pm_wct_loads *loads, double *use);

/* The entries of this network's pm_wct_passes. */
int64_t pm_wct_loads_shortest(pm_wct_network *network, const int64_t *pay);
bool pm_wct_loads_cut(pm_wct_network *network, const int64_t *pay, int64_t limit);
double pm_wct_loads_warm(pm_wct_network *network, const double *pay, double temperature);
double pm_wct_loads_soften(pm_wct_network *network, const double *pay, double *use);
double pm_wct_loads_survey(const pm_wct_network *network, pm_wct_scatter *scatter);

#endif
