/* The priced relaxation: networks, rows and extra variables.
 *
 * A schedule gives each machine a path, and satisfies every row. Add to its cost each row's price
 * times (target - left side), which is 0. The machines and the extra variables then no longer
 * meet, so for any prices the cost is at least
 *
 *   constant + sum of price * target + sum of the machines' shortest paths
 *            + sum of the extra variables' least values,
 *
 * where each column is paid the prices of its rows. It is dearer still by as much as any of its
 * paths is longer than the shortest, and that is why arcs can be cut. */
#ifndef PM_WCT_ENGINE_RELAXATION_H
#define PM_WCT_ENGINE_RELAXATION_H

#include "engine/network.h"
#include "support/memory.h"

#include <string.h>

/* Column g * n + j counts the runs of job j in network g. The extra variables follow those,
 * and then each network's further columns. */
typedef struct {
  uint32_t row;
  uint32_t column;
  int64_t coefficient;
} pm_wct_term;

/* An integer in 0..most, each unit of which costs `cost` >= 0. */
typedef struct {
  int64_t cost;
  int64_t most;
} pm_wct_extra;

/* A further row that counts about `share` for each run of a job. Its price then mostly matters by
 * what it adds to the job's, so pricing moves the two against each other. */
typedef struct {
  uint32_t row;
  uint32_t job;
  double share;
} pm_wct_echo;

/* Row j < n says that job j runs once; its terms for the networks are implied. An inequality gets
 * an extra variable as its slack, and so does the row of a job that need not run. The caller owns
 * the arrays. */
typedef struct {
  size_t n;
  const int64_t *p; /* these two only guide pricing and splitting */
  const int64_t *w;
  size_t networks;
  pm_wct_network *const *network;
  size_t more_rows;
  const int64_t *target; /* of rows n, n + 1, ... */
  size_t extras;
  const pm_wct_extra *extra;
  size_t terms;
  const pm_wct_term *term;
  /* So many of the last rows are each about one time or one short stretch, and as many of the last
   * extra variables are their slacks. A row that `continues` is the one before it, later on. Both
   * only guide pricing. */
  size_t time_rows;
  const bool *continues;
  size_t echoes; /* these only guide pricing too */
  const pm_wct_echo *echo;
  int64_t constant;
  /* No arc or extra variable costs more than `dearest`, and no useful price does. The networks and
   * the beams add up at most `addends` arcs and further columns. These two choose the tick. */
  double dearest;
  double addends;
  /* May be null. Returns where to split a job's starts, given their last survey and their mean. */
  int64_t (*pivot)(const void *context, size_t job, const pm_wct_scatter *scatter, int64_t mean);
  const void *context;
  bool in_smith_order; /* all paths take the jobs in the order of their numbers */
} pm_wct_formulation;

/* What a branch of a tree inherits, besides prices and windows. */
typedef struct {
  int64_t bound; /* proven: no schedule in the networks costs less than both this and `upper` */
  double value;  /* of the prices at the last hard pass, not rounded */
  double temperature; /* of the last round of pricing, or of the first */
  double soft_value;  /* after the last round */
} pm_wct_standing;

typedef struct {
  pm_wct_wide ticks; /* the bound of the last hard pass */
  pm_wct_formulation of;
  pm_wct_budget *budget;
  size_t rows;
  size_t columns;
  int64_t machines;
  int precision;

  /* The caller sets these. */
  double *price;  /* of each row; any values are sound */
  int64_t upper;  /* only schedules that cost less matter; it may fall at any time */
  int64_t leeway; /* cuts also keep the schedules that cost this much more */
  bool guessed;   /* the networks are a guess, so hard passes give a value, but no bound or cut */
  pm_wct_standing standing;

  /* Of the last hard pass, in ticks. */
  bool is_measured; /* it was finished, and every network has a path */
  bool is_cut;      /* and a cut followed that left the relaxation open */
  int64_t *row_ticks;
  int64_t *pay_ticks;    /* of each column */
  int64_t *shortest;     /* of each network */
  pm_wct_window *window; /* of each job, over all networks; boundless before the first cut */

  /* Of the last soft pass. */
  double *use;     /* the mean of each column */
  double *missing; /* each row's target less its left side */
  pm_wct_scatter *scatter;

  /* Of the cooling. */
  int rounds;       /* at falling temperatures; zero it when setting prices or the temperature */
  bool unbalanced;  /* the last round is to be repeated */
  int repeats;      /* so far, at this temperature */
  bool settled;     /* further rounds are not worth their work */
  double headroom;  /* about the most that better prices could add to the value */
  double *earlier;  /* the prices of the round before */
  double *foreseen; /* near those that the last two rounds lead to at a temperature of 0 */
  double foreseen_value; /* or -INFINITY if they were not tried */

  double *pay;
  double *warm_price;
  double *warm_slack; /* of each time row */
  double *warm_value; /* of each network */
  double *soft_value;
  double *price_limit;
  bool *optional; /* the job's row has further terms */
  pm_wct_pool pool;
} pm_wct_relaxation;

/* Starts with prices of 0 and no bound. Returns false without memory. Free it either way. */
bool pm_wct_relaxation_init(pm_wct_relaxation *relaxation, const pm_wct_formulation *formulation,
                            pm_wct_budget *budget);
void pm_wct_relaxation_free(pm_wct_relaxation *relaxation);

static inline bool pm_wct_is_open(const pm_wct_relaxation *relaxation) {
  return relaxation->standing.bound < relaxation->upper;
}

/* Returns about what one soft pass over all networks spends. */
static inline size_t pm_wct_pass_work(const pm_wct_relaxation *relaxation) {
  size_t work = 1;
  for (size_t g = 0; g < relaxation->of.networks; g++) {
    work += relaxation->of.network[g]->work;
  }
  return work;
}

/* After a stop, a small relaxation still finishes its round, and a large one must not. */
static inline bool pm_wct_must_break_off(const pm_wct_relaxation *relaxation) {
  return pm_wct_stopped(relaxation->budget) && pm_wct_pass_work(relaxation) > 3000000;
}

/* For a relaxation that is measured: returns the least cost of a solution that loses so many ticks
 * against it. A loss of INT64_MAX stands for no solution, and so does the result. */
int64_t pm_wct_cost_with_loss(const pm_wct_relaxation *relaxation, int64_t loss);

typedef bool pm_wct_network_pass(pm_wct_relaxation *relaxation, size_t network);

/* Makes a pass over each network, and returns whether it was true for all. Threads share the
 * networks, if there are at least `fewest` and their work can be split about evenly. */
bool pm_wct_for_each_network(pm_wct_relaxation *relaxation, pm_wct_network_pass *pass,
                             size_t fewest);

/* Rounds the prices, finds the shortest paths and raises the bound. Returns whether the relaxation
 * is still open and the passes were finished; only then do the networks hold their values. */
bool pm_wct_measure(pm_wct_relaxation *relaxation);

/* Measures, and cuts the networks to the schedules that matter. Returns like pm_wct_measure. */
bool pm_wct_tighten(pm_wct_relaxation *relaxation);

/* After either: how much a schedule that matters may lose against the bound, in ticks. */
pm_wct_wide pm_wct_exact_slack(const pm_wct_relaxation *relaxation);

/* The same, capped at more than the paths of all machines can lose. */
int64_t pm_wct_slack(const pm_wct_relaxation *relaxation);

/* Prepares soft passes at the present prices and temperature. Returns the value, in units of cost,
 * that pm_wct_soften counts from, or NAN without memory. */
double pm_wct_warm(pm_wct_relaxation *relaxation);

/* Returns the soft bound at `price` less that value, in temperatures; it is not finite on failure.
 * Fills `use` and `missing`, which is the slope. A result up to `to_beat` may be too high. */
double pm_wct_soften(pm_wct_relaxation *relaxation, const double *price, double to_beat);

/* After a soft pass: fills `scatter`, with pivots from the survey before.
 * Returns the mean cost of the soft paths and extra variables, with what the rows miss at its
 * price. */
double pm_wct_survey(pm_wct_relaxation *relaxation);

/* Returns the job's mean start in the last survey. */
static inline double pm_wct_mean_start(const pm_wct_relaxation *relaxation, size_t job) {
  const pm_wct_scatter *scatter = &relaxation->scatter[job];
  return scatter->runs > 1e-6 ? scatter->starts / scatter->runs
                              : (double)relaxation->window[job].first;
}

#endif
