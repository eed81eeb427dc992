/* Fills the soft table with exponentials once, then follows small changes of pay with products:
 * paying d more for a job multiplies the weight of all its arcs by exp(d / temperature). */
#include "load_network/loads.h"

#include <math.h>
#include <string.h>

#define UNREACHABLE 1e30
/* In temperatures: how far one job's pay, and the whole table, may be from the reference. Beyond
 * that, weights that were rounded to 0 could matter, or products could overflow. */
#define PAY_DRIFT 60
#define TOTAL_DRIFT 150

static bool make_room(pm_wct_loads *loads) {
  pm_wct_soft_table *soft = &loads->soft;
  size_t total = 2 * loads->n + 2 * loads->length + 4 * loads->arcs + loads->longest_row;
  soft->keep = pm_wct_reserve(loads->budget, soft->keep, total, sizeof(double));
  if (soft->keep == NULL) {
    return false;
  }
  soft->take = soft->keep + loads->arcs;
  soft->traffic = soft->take + loads->arcs;
  soft->overwritten = soft->traffic + loads->arcs;
  soft->scratch = soft->overwritten + loads->arcs;
  soft->line = soft->scratch + loads->longest_row;
  soft->flow = soft->line + loads->length;
  soft->pay = soft->flow + loads->length;
  soft->factor = soft->pay + loads->n;
  return true;
}

static const double *arc_ends(pm_wct_loads *loads, const pm_wct_row *row) {
  pm_wct_soft_table *soft = &loads->soft;
  const double *end = soft->line + row->first + row->shift;
  if (loads->grain == 0) {
    return end;
  }
  for (size_t i = 0; i < pm_wct_padded(row->count); i++) {
    soft->flow[i] = end[i] + (end[i + 1] - end[i]) * row->fraction;
  }
  return soft->flow;
}

/* Returns what the first arc of the row costs, and stores what each further one adds. */
static double first_cost(const pm_wct_loads *loads, const pm_wct_row *row, double *slope) {
  size_t j = row->job;
  double w = (double)loads->w[j];
  *slope = w * (double)(INT64_C(1) << loads->grain);
  return *slope * (double)row->first + w * (double)loads->p[j] +
         (loads->fee == NULL ? 0 : (double)loads->fee[j]);
}

static void fill_row(pm_wct_loads *loads, size_t j) {
  pm_wct_soft_table *soft = &loads->soft;
  const pm_wct_row *row = &loads->row[j];
  double slope = 0;
  double base = first_cost(loads, row, &slope) - soft->pay[row->job];
  double *start = soft->line + row->first;
  double *skip = soft->overwritten + row->offset;
  double *keep = soft->keep + row->offset;
  double *take = soft->take + row->offset;
  size_t padded = pm_wct_padded(row->count);
  memcpy(skip, start, padded * sizeof *skip);
  loads->kernels->sweeps->weigh(soft->scratch, keep, take, skip, arc_ends(loads, row), padded,
                                base / soft->temperature, slope / soft->temperature);
  memcpy(start, soft->scratch, row->count * sizeof *start);
  for (size_t i = row->count; i < padded; i++) {
    keep[i] = 1;
    take[i] = 0;
  }
}

/* Makes `pay` the reference. If the budget stops, the table is left unfinished and has no root. */
static void fill(pm_wct_loads *loads, const double *pay) {
  pm_wct_soft_table *soft = &loads->soft;
  memcpy(soft->pay, pay, loads->n * sizeof *pay);
  for (size_t t = 0; t < loads->length; t++) {
    soft->line[t] = t < loads->least_load ? UNREACHABLE : 0;
  }
  soft->root = UNREACHABLE;
  for (size_t j = loads->n; j-- > 0;) {
    if (j % 16 == 0 && !pm_wct_spend(loads->budget, 16 * (5 * loads->row[j].count + 50))) {
      return;
    }
    fill_row(loads, j);
  }
  soft->root = soft->line[0];
}

double pm_wct_loads_warm(pm_wct_network *network, const double *pay, double temperature) {
  pm_wct_loads *loads = (pm_wct_loads *)network;
  if (!make_room(loads)) {
    return NAN;
  }
  loads->soft.temperature = temperature;
  fill(loads, pay);
  return fmin(loads->soft.root, UNREACHABLE);
}

/* Sends one machine through the jobs. Returns whether all of it arrives, as it does unless
 * rounding has distorted the weights. */
static bool find_uses(pm_wct_loads *loads, const pm_wct_sweep *sweep, const double *onward,
                      double weight, double *use) {
  double *flow = memset(loads->soft.flow, 0, loads->length * sizeof *flow);
  flow[0] = 1 / weight;
  loads->kernels->sweeps->forward(sweep, onward, loads->soft.traffic, use);
  pm_wct_spend(loads->budget, loads->network.work);
  double arrived = 0;
  for (size_t t = loads->least_load; t < loads->length; t++) {
    arrived += flow[t];
  }
  return fabs(arrived - 1) < 1e-5;
}

/* Returns the weight of all paths at `pay` relative to the reference, or 0 if that is too far. */
static double reweigh(pm_wct_loads *loads, const pm_wct_sweep *sweep, const double *pay,
                      double *drift) {
  pm_wct_soft_table *soft = &loads->soft;
  double coldness = 1 / soft->temperature;
  bool near = loads->grain == 0 && soft->root < UNREACHABLE;
  for (size_t j = 0; j < sweep->n; j++) {
    drift[j] = (soft->pay[j] - pay[j]) * coldness;
    near &= fabs(drift[j]) < PAY_DRIFT;
  }
  if (!near) {
    return 0;
  }
  loads->kernels->decay(soft->factor, drift, sweep->n);
  for (size_t t = 0; t < loads->length; t++) {
    soft->flow[t] = 1;
  }
  loads->kernels->sweeps->backward(sweep, soft->traffic);
  return fabs(log(soft->flow[0])) < TOTAL_DRIFT ? soft->flow[0] : 0;
}

double pm_wct_loads_soften(pm_wct_network *network, const double *pay, double *use) {
  pm_wct_loads *loads = (pm_wct_loads *)network;
  pm_wct_soft_table *soft = &loads->soft;
  const pm_wct_sweep sweep = {loads->n,     loads->row, soft->keep,   soft->take,
                              soft->factor, soft->flow, soft->scratch};
  double weight = reweigh(loads, &sweep, pay, use);
  if (weight > 0 && find_uses(loads, &sweep, soft->traffic, weight, use)) {
    return soft->root - log(weight);
  }
  fill(loads, pay);
  if (!(soft->root < UNREACHABLE)) {
    memset(use, 0, loads->n * sizeof *use);
    return -INFINITY;
  }
  for (size_t j = 0; j < sweep.n; j++) {
    soft->factor[j] = 1;
  }
  find_uses(loads, &sweep, soft->take, 1, use);
  return soft->root;
}

double pm_wct_loads_survey(const pm_wct_network *network, pm_wct_scatter *scatter) {
  const pm_wct_loads *loads = (const pm_wct_loads *)network;
  double machines = (double)network->machines;
  double cost = 0;
  for (size_t j = 0; j < loads->n && loads->soft.root < UNREACHABLE; j++) {
    const pm_wct_row *row = &loads->row[j];
    const double *traffic = loads->soft.traffic + row->offset;
    pm_wct_scatter own = scatter[row->job];
    for (size_t i = 0; i < row->count; i++) {
      pm_wct_tally(&own, (int64_t)(row->first + i), machines * traffic[i]);
    }
    double runs = own.runs - scatter[row->job].runs;
    double cells = own.starts - scatter[row->job].starts - runs * (double)row->first;
    double slope = 0;
    cost += runs * first_cost(loads, row, &slope);
    cost += cells * slope;
    scatter[row->job] = own;
  }
  return cost / machines;
}
