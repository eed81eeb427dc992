/* The soft bound is the sum of the prices plus m times the soft V[0][0]; its slope in a price is
 * 1 - m * use. */
#include "auto/pricer.h"

#include "pricing/ascent.h"

#include <math.h>
#include <string.h>

void pm_wct_first_prices(const pm_wct_problem *problem, double *price) {
  double m = (double)problem->m;
  double before = (double)problem->total_p;
  double after = 0;
  for (size_t j = problem->n; j-- > 0;) {
    double p = (double)problem->p[j];
    double w = (double)problem->w[j];
    before -= p;
    price[j] = w * (before / m + p * (m + 1) / (2 * m)) + p * after / m;
    after += w;
  }
}

/* The bound is nearly flat when many neighbouring prices move in proportion to p, since the load
 * that a machine takes from a stretch of jobs hardly varies. So each job gets a second variable,
 * which raises the price per unit of time of that job and all before it. */
typedef struct {
  pm_wct_soft *soft;
  const double *origin;
  double origin_root;
  double *price;
  double coupling;
} climb;

/* Returns the total rise of the prices, in units of the temperature. */
static double move_prices(const climb *run, const double *x) {
  const pm_wct_problem *problem = run->soft->graph->problem;
  double rate = 0;
  double total = 0;
  for (size_t j = problem->n; j-- > 0;) {
    rate += run->coupling * x[problem->n + j];
    double rise = x[j] + rate * (double)problem->p[j];
    run->price[j] = run->origin[j] + run->soft->temperature * rise;
    total += rise;
  }
  return total;
}

static double evaluate(void *context, const double *x, double *gradient) {
  const climb *run = context;
  const pm_wct_problem *problem = run->soft->graph->problem;
  double m = (double)problem->m;
  double rise = move_prices(run, x);
  double root = pm_wct_soft_evaluate(run->soft, run->price);
  double unused_time = 0;
  for (size_t j = 0; j < problem->n; j++) {
    gradient[j] = 1 - m * run->soft->use[j];
    unused_time += gradient[j] * (double)problem->p[j];
    gradient[problem->n + j] = run->coupling * unused_time;
  }
  return isfinite(unused_time) ? rise + m * (root - run->origin_root) : -INFINITY;
}

static double use_error(pm_wct_soft *soft, const double *price) {
  const pm_wct_problem *problem = soft->graph->problem;
  pm_wct_soft_evaluate(soft, price);
  double sum = 0;
  for (size_t j = 0; j < problem->n; j++) {
    double error = 1 - (double)problem->m * soft->use[j];
    sum += error * error;
  }
  return sqrt(sum / (double)problem->n);
}

double pm_wct_improve_prices(pm_wct_soft *soft, double *price, double temperature, int steps,
                             double tolerance) {
  const pm_wct_problem *problem = soft->graph->problem;
  pm_wct_budget *budget = soft->graph->budget;
  size_t n = problem->n;
  double *x = pm_wct_alloc(budget, 3 * n, sizeof *x);
  if (x == NULL) {
    return -1;
  }
  pm_wct_soft_fill(soft, price, temperature);
  climb run = {
      .soft = soft,
      .origin = price,
      .origin_root = soft->root,
      .price = x + 2 * n,
      .coupling = (double)n / (double)problem->total_p / (double)problem->m,
  };
  pm_wct_ascent ascent = {evaluate, &run, 2 * n, steps, tolerance * sqrt((double)n), 0};
  bool done = pm_wct_ascend(&ascent, x, budget);
  move_prices(&run, x);
  memcpy(price, run.price, n * sizeof *price);
  pm_wct_free(budget, x);
  return done ? use_error(soft, price) : -1;
}
