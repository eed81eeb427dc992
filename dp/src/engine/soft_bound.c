/* The relaxation's bound with a soft minimum in place of each minimum. That makes it a smooth,
 * concave function of the prices, whose slope is what the rows miss. */
#include "engine/relaxation.h"

#include <math.h>
#include <string.h>

/* With fewer, it is better that each of them shares its own soft pass. */
#define MANY_NETWORKS 4

static double target_of(const pm_wct_formulation *of, size_t row) {
  return row < of->n ? 1 : (double)of->target[row - of->n];
}

static void pay_columns(pm_wct_relaxation *relaxation, const double *price) {
  const pm_wct_formulation *of = &relaxation->of;
  for (size_t g = 0; g < of->networks; g++) {
    memcpy(relaxation->pay + g * of->n, price, of->n * sizeof *price);
  }
  memset(relaxation->pay + of->networks * of->n, 0,
         (relaxation->columns - of->networks * of->n) * sizeof *price);
  for (size_t t = 0; t < of->terms; t++) {
    pm_wct_term term = of->term[t];
    relaxation->pay[term.column] += (double)term.coefficient * price[term.row];
  }
}

static void anchor_slacks(pm_wct_relaxation *relaxation) {
  const pm_wct_formulation *of = &relaxation->of;
  const double *missing = relaxation->missing + relaxation->rows - of->time_rows;
  const double *slack = relaxation->use + of->networks * of->n + of->extras - of->time_rows;
  pm_wct_soften(relaxation, relaxation->price, INFINITY);
  for (size_t i = 0; i < of->time_rows; i++) {
    relaxation->warm_slack[i] = fmin(fmax(missing[i] + slack[i], 0),
                                     (double)of->extra[of->extras - of->time_rows + i].most);
  }
}

static bool warm_network(pm_wct_relaxation *relaxation, size_t g) {
  pm_wct_network *network = relaxation->of.network[g];
  relaxation->warm_value[g] = network->passes->warm(network, relaxation->pay + g * relaxation->of.n,
                                                    relaxation->standing.temperature);
  return !isnan(relaxation->warm_value[g]);
}

double pm_wct_warm(pm_wct_relaxation *relaxation) {
  const pm_wct_formulation *of = &relaxation->of;
  double temperature = relaxation->standing.temperature;
  double value = (double)of->constant;
  if (pm_wct_must_break_off(relaxation)) {
    return value;
  }
  for (size_t r = 0; r < relaxation->rows; r++) {
    relaxation->warm_price[r] = relaxation->price[r];
    value += relaxation->price[r] * target_of(of, r);
  }
  pay_columns(relaxation, relaxation->price);
  if (!pm_wct_for_each_network(relaxation, warm_network, 2)) {
    return NAN;
  }
  for (size_t g = 0; g < of->networks; g++) {
    value += temperature * (double)of->network[g]->machines * relaxation->warm_value[g];
  }
  if (of->time_rows > 0) {
    anchor_slacks(relaxation);
  }
  return value;
}

/* Returns the soft minimum of z * slope for z in 0..most, and stores the mean z. The weights are a
 * geometric series from the cheaper end. */
static double soften_extra(double slope, double most, double *mean) {
  double fall = fmax(fabs(slope), 1e-6 / (most + 1));
  double all = -expm1(-fall * (most + 1));
  double first = -expm1(-fall);
  double distance = (1 - first) / first - (most + 1) * (1 - all) / all;
  *mean = slope < 0 ? most - distance : distance;
  return fmin(slope, 0) * most - log(all / first);
}

/* Thousands of soft minima would each keep a price away from 0, and an arc would pay for them all.
 * So the slack of a time row is only tied, by a square, to where it was when the climb began. */
static double tether_slack(double slope, double anchor, double *slack) {
  double pulled = anchor - slope;
  *slack = pulled > 0 ? pulled : 0;
  return slope * *slack + (*slack - anchor) * (*slack - anchor) / 2;
}

static bool soften_network(pm_wct_relaxation *relaxation, size_t g) {
  pm_wct_network *network = relaxation->of.network[g];
  size_t n = relaxation->of.n;
  double *use = relaxation->use + g * n;
  relaxation->soft_value[g] = network->passes->soften(network, relaxation->pay + g * n, use);
  for (size_t j = 0; j < n; j++) {
    use[j] *= (double)network->machines;
  }
  for (size_t i = 0; i < network->more_columns; i++) {
    use[network->more_offset + i] *= (double)network->machines;
  }
  return true;
}

static double soften_all(pm_wct_relaxation *relaxation, const double *price) {
  const pm_wct_formulation *of = &relaxation->of;
  double coldness = 1 / relaxation->standing.temperature;
  double *missing = relaxation->missing;
  double rise = 0;
  for (size_t r = 0; r < relaxation->rows; r++) {
    missing[r] = target_of(of, r);
    rise += (price[r] - relaxation->warm_price[r]) * coldness * missing[r];
  }
  pay_columns(relaxation, price);
  pm_wct_for_each_network(relaxation, soften_network, MANY_NETWORKS);
  double *use = relaxation->use;
  const double *pay = relaxation->pay;
  for (size_t g = 0; g < of->networks; g++, use += of->n, pay += of->n) {
    rise +=
        (double)of->network[g]->machines * (relaxation->soft_value[g] - relaxation->warm_value[g]);
    for (size_t j = 0; j < of->n; j++) {
      missing[j] -= use[j];
    }
  }
  size_t plain_extras = of->extras - of->time_rows;
  for (size_t e = 0; e < plain_extras; e++) {
    pm_wct_extra extra = of->extra[e];
    rise += soften_extra(((double)extra.cost - pay[e]) * coldness, (double)extra.most, &use[e]);
  }
  for (size_t e = plain_extras; e < of->extras; e++) {
    rise += tether_slack(-pay[e] * coldness, relaxation->warm_slack[e - plain_extras], &use[e]);
  }
  pm_wct_spend(relaxation->budget, 5 * of->time_rows + (of->time_rows > 0 ? 3 * of->terms : 0));
  for (size_t t = 0; t < of->terms; t++) {
    pm_wct_term term = of->term[t];
    missing[term.row] -= (double)term.coefficient * relaxation->use[term.column];
  }
  return rise;
}

static bool is_wide_enough(pm_wct_relaxation *relaxation, size_t g) {
  pm_wct_network *network = relaxation->of.network[g];
  return network->passes->widen == NULL ||
         !network->passes->widen(network, relaxation->pay + g * relaxation->of.n);
}

/* A network seldom widens, so that is not worth handing to other threads. */
double pm_wct_soften(pm_wct_relaxation *relaxation, const double *price, double to_beat) {
  double rise = soften_all(relaxation, price);
  bool stands = !(rise > to_beat) || pm_wct_for_each_network(relaxation, is_wide_enough, SIZE_MAX);
  return stands ? rise : soften_all(relaxation, price);
}

double pm_wct_survey(pm_wct_relaxation *relaxation) {
  const pm_wct_formulation *of = &relaxation->of;
  for (size_t j = 0; j < of->n; j++) {
    double mean = fmin(fmax(pm_wct_mean_start(relaxation, j), 0), 0x1p62);
    int64_t pivot = of->pivot == NULL
                        ? (int64_t)mean
                        : of->pivot(of->context, j, &relaxation->scatter[j], (int64_t)mean);
    relaxation->scatter[j] = (pm_wct_scatter){.pivot = pivot};
  }
  double cost = (double)of->constant;
  for (size_t g = 0; g < of->networks; g++) {
    const pm_wct_network *network = of->network[g];
    cost += (double)network->machines * network->passes->survey(network, relaxation->scatter);
  }
  for (size_t e = 0; e < of->extras; e++) {
    cost += (double)of->extra[e].cost * relaxation->use[of->networks * of->n + e];
  }
  for (size_t r = 0; r < relaxation->rows; r++) {
    cost += relaxation->missing[r] * relaxation->price[r];
  }
  return cost;
}
