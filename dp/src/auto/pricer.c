/* The soft bound is the sum of the prices plus m times the soft V[0][0]; its slope in a price is
 * 1 - m * use. */
#include "auto/pricer.h"

#include "pricing/ascent.h"

#include <math.h>
#include <string.h>

/* The scale of the second variables, against what a Gaussian model of the loads suggests. */
#define COUPLING 3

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

/* The variables are scaled so that the bound curves about equally in each. A group of jobs with one
 * price has two: the first moves that price. The second moves the price per unit of time of the
 * group and all jobs before it, a direction in which the bound is nearly flat, because the load
 * that a machine takes from a stretch of jobs hardly varies. */
typedef struct {
  pm_wct_soft *soft;
  const double *origin;
  double origin_root;
  double enough; /* as a gain over the origin, in units of the temperature */
  size_t groups;
  double coupling;
  double *price;
  double *scale; /* of each group's first variable */
} climb;

static size_t group_size(const climb *run, size_t group) {
  const pm_wct_problem *problem = run->soft->graph->problem;
  return run->groups == problem->n ? 1 : problem->type[group].count;
}

/* Returns the total rise of the prices, in units of the temperature. */
static double move_prices(const climb *run, const double *x) {
  const pm_wct_problem *problem = run->soft->graph->problem;
  double temperature = run->soft->temperature;
  double rate = 0;
  double total = 0;
  size_t j = problem->n;
  for (size_t group = run->groups; group-- > 0;) {
    rate += run->coupling * x[run->groups + group];
    double rise = run->scale[group] * x[group] + rate * (double)problem->p[j - 1];
    for (size_t copies = group_size(run, group); copies > 0; copies--) {
      j--;
      run->price[j] = run->origin[j] + temperature * rise;
      total += rise;
    }
  }
  return total;
}

static double evaluate(void *context, const double *x, double *gradient) {
  const climb *run = context;
  const pm_wct_problem *problem = run->soft->graph->problem;
  double m = (double)problem->m;
  double rise = move_prices(run, x);
  double root = pm_wct_soft_evaluate(run->soft, run->price);
  double gain = rise + m * (root - run->origin_root);
  if (gain >= run->enough) {
    memset(gradient, 0, 2 * run->groups * sizeof *gradient);
    return gain;
  }
  double unused_time = 0;
  size_t j = 0;
  for (size_t group = 0; group < run->groups; group++) {
    double unused = 0;
    for (size_t copies = group_size(run, group); copies > 0; copies--) {
      unused += 1 - m * run->soft->use[j++];
    }
    unused_time += unused * (double)problem->p[j - 1];
    gradient[group] = run->scale[group] * unused;
    gradient[run->groups + group] = run->coupling * unused_time;
  }
  return isfinite(unused_time) ? gain : -INFINITY;
}

bool pm_wct_improve_prices(pm_wct_soft *soft, double *price, pm_wct_pricing pricing) {
  const pm_wct_problem *problem = soft->graph->problem;
  pm_wct_budget *budget = soft->graph->budget;
  size_t n = problem->n;
  size_t groups = pricing.by_type ? problem->type_count : n;
  double *x = pm_wct_alloc(budget, 3 * groups + n, sizeof *x);
  if (x == NULL) {
    return false;
  }
  pm_wct_soft_fill(soft, price, pricing.temperature);
  double shortfall = pricing.enough;
  for (size_t j = 0; j < n; j++) {
    shortfall -= price[j];
  }
  double jobs_per_group = (double)n / (double)groups;
  double mean_p = (double)problem->total_p / (double)n;
  climb run = {
      .soft = soft,
      .origin = price,
      .origin_root = soft->root,
      .enough = shortfall / pricing.temperature - (double)problem->m * soft->root,
      .groups = groups,
      .coupling = COUPLING / (mean_p * fmax(1, (double)problem->m / sqrt(jobs_per_group))),
      .scale = x + 2 * groups,
      .price = x + 3 * groups,
  };
  for (size_t group = 0; group < groups; group++) {
    run.scale[group] = 1 / sqrt((double)pm_wct_min_size(group_size(&run, group), problem->m));
  }
  pm_wct_ascent ascent = {
      .evaluate = evaluate,
      .context = &run,
      .size = 2 * groups,
      .steps = pricing.steps,
      .tolerance = pricing.tolerance * sqrt((double)groups),
  };
  bool done = pm_wct_ascend(&ascent, x, budget);
  move_prices(&run, x);
  memcpy(price, run.price, n * sizeof *price);
  pm_wct_free(budget, x);
  return done;
}
