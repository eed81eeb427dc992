/* Fills the soft table with exponentials once, then follows small changes of pay with products:
 * paying d more for a job multiplies the weight of all its arcs by exp(d / temperature). */
#include "load_network/loads.h"

#include <math.h>
#include <string.h>

/* In temperatures: how far one job's pay may be from the reference. Beyond that, weights that were
 * rounded to 0 could matter. */
#define PAY_DRIFT 60
#define TRIMMED_PASSES 40
#define FIRST_TRIM 6

static bool make_room(pm_wct_loads *loads) {
  pm_wct_soft_table *soft = &loads->soft;
  size_t own = 4 + (sizeof *soft->damper + sizeof *soft->trimmed) / sizeof(double);
  size_t total = own * loads->n + 3 * loads->length + 4 * loads->arcs + 2 * loads->longest_row;
  soft->block = pm_wct_reserve(loads->budget, soft->block, total + PM_WCT_ROW_STEP, sizeof(double));
  if (soft->block == NULL) {
    return false;
  }
  bool backed = pm_wct_fault_in(loads->budget, soft->block, total * sizeof(double));
  /* A step of a row then lies in one cache line. */
  soft->keep = soft->block + -((uintptr_t)soft->block / sizeof(double)) % PM_WCT_ROW_STEP;
  soft->take = soft->keep + loads->arcs;
  soft->traffic = soft->take + loads->arcs;
  soft->overwritten = soft->traffic + loads->arcs;
  soft->scratch = soft->overwritten + loads->arcs;
  soft->line = soft->scratch + 2 * loads->longest_row;
  soft->flow = soft->line + loads->length;
  soft->rest = soft->flow + loads->length;
  soft->pay = soft->rest + loads->length;
  soft->factor = soft->pay + loads->n;
  soft->drift = soft->factor + loads->n;
  soft->use = memset(soft->drift + loads->n, 0, backed ? loads->n * sizeof *soft->use : 0);
  soft->damper = (void *)(soft->use + loads->n);
  soft->trimmed = (void *)(soft->damper + loads->n);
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
  soft->root = PM_WCT_UNREACHABLE;
  pm_wct_untrim_rows(loads);
  if (pm_wct_stopped(loads->budget)) {
    return;
  }
  memcpy(soft->pay, pay, loads->n * sizeof *pay);
  for (size_t t = 0; t < loads->length; t++) {
    soft->line[t] = t < loads->least_load ? PM_WCT_UNREACHABLE : 0;
  }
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
  return fmin(loads->soft.root, PM_WCT_UNREACHABLE);
}

/* Returns false if `pay` is too far from the reference. */
static bool set_factors(pm_wct_loads *loads, const double *pay) {
  pm_wct_soft_table *soft = &loads->soft;
  double coldness = 1 / soft->temperature;
  bool near = soft->root < PM_WCT_UNREACHABLE;
  for (size_t j = 0; j < loads->n && near; j++) {
    soft->drift[j] = (soft->pay[j] - pay[j]) * coldness;
    near &= fabs(soft->drift[j]) < PAY_DRIFT;
  }
  if (near) {
    loads->kernels->decay(soft->factor, soft->drift, loads->n);
  }
  return near;
}

/* Traffic can also appear far beyond a trimmed end, so now and then it sweeps whole rows. The first
 * passes after a fill move the pay too much for a trim to last. */
static double sweep(pm_wct_loads *loads, double *use) {
  pm_wct_soft_table *soft = &loads->soft;
  bool trimmed = soft->swept.row != loads->row;
  bool due = ++soft->passes % TRIMMED_PASSES == 0;
  double growth = trimmed && due ? NAN : pm_wct_sweep_loads(loads, use);
  if (trimmed && isnan(growth)) {
    pm_wct_untrim_rows(loads);
    soft->passes = due ? FIRST_TRIM : 1;
    growth = pm_wct_sweep_loads(loads, use);
  }
  if (soft->passes % TRIMMED_PASSES == FIRST_TRIM && soft->swept.row == loads->row &&
      !isnan(growth)) {
    pm_wct_trim_rows(loads);
  }
  return growth;
}

double pm_wct_loads_soften(pm_wct_network *network, const double *pay, double *use) {
  pm_wct_loads *loads = (pm_wct_loads *)network;
  pm_wct_soft_table *soft = &loads->soft;
  double growth = set_factors(loads, pay) ? sweep(loads, use) : NAN;
  if (!isnan(growth)) {
    return soft->root - growth;
  }
  fill(loads, pay);
  if (!set_factors(loads, pay)) {
    memset(use, 0, loads->n * sizeof *use);
    return -INFINITY;
  }
  pm_wct_sweep_loads(loads, use);
  return soft->root;
}

double pm_wct_loads_survey(const pm_wct_network *network, pm_wct_scatter *scatter) {
  const pm_wct_loads *loads = (const pm_wct_loads *)network;
  double machines = (double)network->machines;
  double scale = machines / loads->soft.weight;
  double cost = 0;
  for (size_t j = 0;
       j < loads->n && loads->soft.root < PM_WCT_UNREACHABLE && pm_wct_goes_on(loads->budget, j);
       j++) {
    const pm_wct_row *row = &loads->soft.swept.row[j];
    const double *traffic = loads->soft.traffic + row->offset;
    pm_wct_scatter own = scatter[row->job];
    for (size_t i = 0; i < row->count; i++) {
      pm_wct_tally(&own, (int64_t)(row->first + i), scale * traffic[i]);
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
