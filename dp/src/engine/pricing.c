/* The price optimiser. Its variables are scaled so that the bound curves about equally in each.
 *
 * A group of jobs with one price has a variable that moves that price, and so has each further
 * row. The load that a machine takes from the jobs of a stretch of time hardly varies. So the bound
 * is nearly flat in the price per unit of time of all jobs up to a group, and each group's variable
 * also moves that rate. By how much is found as in a Kalman filter, whose hidden state is the rate.
 *
 * Where rows continue each other in time, an arc pays the sum of all prices from its start on.
 * Their variables therefore move that sum, and so two neighbouring prices against each other. */
#include "engine/pricing.h"

#include "engine/ascent.h"
#include "support/order.h"

#include <math.h>
#include <string.h>

/* The scale of the rate's steps, against what a Gaussian model of the loads suggests; and where
 * the jobs keep their order only on average. */
#define COUPLING 3
#define LOOSE_COUPLING 0.5
#define OVERSHOOT 4
/* What is left of a row beside its echoes varies less, so it takes longer steps. */
#define ECHO_SCALE 2.5
/* A longer history saves steps, and pays once a pass costs far more than keeping it. Few variables
 * get one anyway, since nearly equal jobs hardly converge without. */
#define SHORT_HISTORY 5
#define LONG_HISTORY 24
#define WORK_PER_REMEMBERED_NUMBER 50
#define FREE_WORK 120000
#define MOST_REMEMBERED_NUMBERS 250000

typedef struct {
  pm_wct_relaxation *relaxation;
  pm_wct_timed_job *order;
  const pm_wct_climb *climb;
  size_t groups;
  size_t variables; /* the groups', and then the further rows' */
  double *scale;
  double *gain; /* of each group: how its variable moves the rate of the earlier ones */
  double *price;
  double enough; /* as a rise in temperatures */
  double last_rise;
  double best_rise;
} pricer;

static size_t group_size(const pricer *run, size_t group) {
  return run->climb->type == NULL ? 1 : run->climb->type[group].count;
}

static bool continues(const pm_wct_formulation *of, size_t more_row) {
  return more_row + of->time_rows >= of->more_rows &&
         of->continues[more_row + of->time_rows - of->more_rows];
}

static void move_prices(const pricer *run, const double *x) {
  const pm_wct_relaxation *relaxation = run->relaxation;
  const pm_wct_formulation *of = &relaxation->of;
  const double *origin = relaxation->warm_price;
  double temperature = relaxation->standing.temperature;
  double rate = 0;
  size_t j = of->n;
  for (size_t group = run->groups; group-- > 0;) {
    double rise = run->scale[group] * x[group] + rate * (double)of->p[run->order[j - 1].job];
    rate += run->gain[group] * x[group];
    for (size_t copies = group_size(run, group); copies > 0; copies--) {
      size_t job = run->order[--j].job;
      run->price[job] = origin[job] + temperature * rise;
    }
  }
  for (size_t r = 0, i = run->groups; r < of->more_rows; r++, i++) {
    run->price[of->n + r] = origin[of->n + r] + temperature * run->scale[i] * x[i];
    if (continues(of, r)) {
      run->price[of->n + r - 1] -= temperature * run->scale[i] * x[i];
    }
  }
  for (size_t e = 0; e < of->echoes; e++) {
    pm_wct_echo echo = of->echo[e];
    run->price[echo.job] -= echo.share * (run->price[echo.row] - origin[echo.row]);
  }
}

static double evaluate(void *context, const double *x, double *gradient) {
  pricer *run = context;
  const pm_wct_formulation *of = &run->relaxation->of;
  const double *missing = run->relaxation->missing;
  move_prices(run, x);
  run->last_rise = pm_wct_soften(run->relaxation, run->price, run->best_rise);
  run->best_rise = fmax(run->best_rise, run->last_rise);
  if (run->last_rise >= run->enough) {
    memset(gradient, 0, run->variables * sizeof *gradient);
    return run->last_rise;
  }
  double unused_time = 0;
  size_t j = 0;
  for (size_t group = 0; group < run->groups; group++) {
    double unused = 0;
    for (size_t copies = group_size(run, group); copies > 0; copies--) {
      unused += missing[run->order[j++].job];
    }
    gradient[group] = run->scale[group] * unused + run->gain[group] * unused_time;
    unused_time += unused * (double)of->p[run->order[j - 1].job];
  }
  for (size_t r = 0, i = run->groups; r < of->more_rows; r++, i++) {
    gradient[i] =
        run->scale[i] * (missing[of->n + r] - (continues(of, r) ? missing[of->n + r - 1] : 0));
  }
  for (size_t e = 0; e < of->echoes; e++) {
    size_t i = run->groups + of->echo[e].row - of->n;
    gradient[i] -= run->scale[i] * of->echo[e].share * missing[of->echo[e].job];
  }
  return isfinite(unused_time) ? run->last_rise : -INFINITY;
}

static void order_jobs(const pricer *run) {
  const pm_wct_formulation *of = &run->relaxation->of;
  for (size_t j = 0; j < of->n; j++) {
    double start = of->in_smith_order ? 0 : pm_wct_mean_start(run->relaxation, j);
    run->order[j] = (pm_wct_timed_job){isnan(start) ? 0 : start, j};
  }
  if (!of->in_smith_order) {
    pm_wct_sort_by_time(run->order, of->n);
  }
}

static void scale_groups(const pricer *run) {
  const pm_wct_formulation *of = &run->relaxation->of;
  double m = (double)run->relaxation->machines;
  double total_p = 0;
  for (size_t j = 0; j < of->n; j++) {
    total_p += (double)of->p[j];
  }
  double jobs_per_group = (double)of->n / (double)run->groups;
  double step = of->in_smith_order ? COUPLING : LOOSE_COUPLING;
  step *= (double)of->n / (fmax(total_p, 1) * fmax(1, m / sqrt(jobs_per_group)));
  double variance = 0;
  for (size_t group = run->groups, j = of->n; group-- > 0; j -= group_size(run, group)) {
    double p = (double)of->p[run->order[j - 1].job];
    double own = 1 / fmin((double)group_size(run, group), m);
    variance += step * step;
    run->scale[group] = sqrt(own + p * p * variance);
    run->gain[group] = p * variance / run->scale[group];
    variance *= own / (own + p * p * variance);
  }
}

static void scale_rows(const pricer *run) {
  const pm_wct_formulation *of = &run->relaxation->of;
  for (size_t i = run->groups; i < run->variables; i++) {
    run->scale[i] = 1;
  }
  for (size_t t = 0; t < of->terms; t++) {
    if (of->term[t].row >= of->n) {
      double *scale = &run->scale[run->groups + of->term[t].row - of->n];
      *scale = fmin(*scale, 1 / fabs((double)of->term[t].coefficient));
    }
  }
  for (size_t e = 0; e < of->echoes; e++) {
    run->scale[run->groups + of->echo[e].row - of->n] = ECHO_SCALE;
  }
}

/* With time rows the soft bound runs ahead of the true one, so a climb must overshoot. But where no
 * fractional schedule exists it has no top, and prices that pass their limits prove nothing. */
static double rise_to_close(const pm_wct_relaxation *relaxation, double origin) {
  double upper = (double)relaxation->upper;
  return relaxation->of.time_rows == 0
             ? upper - 0.9 - origin
             : fmax(upper - origin, 0) + OVERSHOOT * fmax(upper - relaxation->standing.value, 1);
}

static int choose_history(const pricer *run) {
  size_t work = pm_wct_pass_work(run->relaxation);
  size_t variables = pm_wct_max_size(run->variables, 1);
  size_t affordable = (work + FREE_WORK) / (WORK_PER_REMEMBERED_NUMBER * variables);
  size_t history = pm_wct_max_size(SHORT_HISTORY, pm_wct_min_size(affordable, LONG_HISTORY));
  return (int)pm_wct_min_size(history, 2 + MOST_REMEMBERED_NUMBERS / variables);
}

bool pm_wct_improve_prices(pm_wct_relaxation *relaxation, const pm_wct_climb *climb) {
  const pm_wct_formulation *of = &relaxation->of;
  pricer run = {.relaxation = relaxation, .climb = climb, .last_rise = NAN, .best_rise = -INFINITY};
  run.groups = climb->type == NULL ? of->n : climb->types;
  run.variables = run.groups + of->more_rows;
  double temperature = relaxation->standing.temperature;
  double origin = pm_wct_warm(relaxation);
  if (pm_wct_must_break_off(relaxation)) {
    return true;
  }
  pm_wct_pool pool = {.budget = relaxation->budget};
  run.order = pm_wct_take(&pool, of->n, sizeof *run.order);
  double *x = pm_wct_take(&pool, 3 * run.variables + relaxation->rows, sizeof *x);
  bool done = !pool.failed && !isnan(origin);
  if (done) {
    run.scale = x + run.variables;
    run.gain = run.scale + run.variables;
    run.price = run.gain + run.variables;
    run.enough = rise_to_close(relaxation, origin) / temperature;
    order_jobs(&run);
    scale_groups(&run);
    scale_rows(&run);
    double tolerance = climb->tolerance * sqrt((double)run.groups);
    pm_wct_ascent ascent = {evaluate,     &run,      run.variables,
                            climb->steps, tolerance, choose_history(&run)};
    double best = -INFINITY;
    done = climb->steps == 0 || pm_wct_ascend(&ascent, x, &best, relaxation->budget);
    move_prices(&run, x);
    memcpy(relaxation->price, run.price, relaxation->rows * sizeof *x);
    best = best == run.last_rise || pm_wct_must_break_off(relaxation)
               ? best
               : pm_wct_soften(relaxation, run.price, -INFINITY);
    relaxation->standing.soft_value = origin + (isfinite(best) ? temperature * best : 0);
  }
  pm_wct_release(&pool);
  return done;
}
