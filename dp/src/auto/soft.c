/* Fills the soft table with exponentials once, then follows small changes of price with products:
 * raising a price by d multiplies the weight of all the job's arcs by exp(d / temperature). */
#include "auto/soft.h"

#include <math.h>
#include <string.h>

#define UNREACHABLE 1e30
/* In units of the temperature: how far one price, and the whole table, may be from the reference.
 * Beyond that, weights that were rounded to 0 could matter, or products could overflow. */
#define PRICE_DRIFT 60
#define TOTAL_DRIFT 150

bool pm_wct_soft_init(pm_wct_soft *soft, const pm_wct_graph *graph) {
  size_t n = graph->problem->n;
  *soft = (pm_wct_soft){.graph = graph};
  size_t total = 3 * n + 2 * graph->length + 4 * graph->arcs + graph->longest_row;
  soft->keep = pm_wct_alloc(graph->budget, total, sizeof(double));
  if (soft->keep == NULL) {
    return false;
  }
  soft->take = soft->keep + graph->arcs;
  soft->traffic = soft->take + graph->arcs;
  soft->overwritten = soft->traffic + graph->arcs;
  soft->scratch = soft->overwritten + graph->arcs;
  soft->line = soft->scratch + graph->longest_row;
  soft->flow = soft->line + graph->length;
  soft->price = soft->flow + graph->length;
  soft->use = soft->price + n;
  soft->factor = soft->use + n;
  return true;
}

void pm_wct_soft_free(pm_wct_soft *soft) {
  if (soft->graph != NULL) {
    pm_wct_free(soft->graph->budget, soft->keep);
  }
}

static const double *arc_ends(pm_wct_soft *soft, const pm_wct_row *row) {
  const double *end = soft->line + row->first + row->shift;
  if (soft->graph->grain == 0) {
    return end;
  }
  for (size_t i = 0; i < row->count; i++) {
    soft->flow[i] = end[i] + (end[i + 1] - end[i]) * row->fraction;
  }
  return soft->flow;
}

static void fill_row(pm_wct_soft *soft, size_t j) {
  const pm_wct_graph *graph = soft->graph;
  const pm_wct_row *row = &graph->row[j];
  double w = (double)graph->problem->w[j];
  double cell = (double)(INT64_C(1) << graph->grain);
  double base = w * ((double)row->first * cell + (double)graph->problem->p[j]) - soft->price[j];
  double *start = soft->line + row->first;
  double *skip = soft->overwritten + row->offset;
  double *keep = soft->keep + row->offset;
  double *take = soft->take + row->offset;
  size_t padded = pm_wct_padded(row->count);
  memcpy(skip, start, padded * sizeof *skip);
  graph->kernels->sweeps->weigh(soft->scratch, keep, take, skip, arc_ends(soft, row), padded,
                                base / soft->temperature, w * cell / soft->temperature);
  memcpy(start, soft->scratch, row->count * sizeof *start);
  for (size_t i = row->count; i < padded; i++) {
    keep[i] = 1;
    take[i] = 0;
  }
}

void pm_wct_soft_fill(pm_wct_soft *soft, const double *price, double temperature) {
  const pm_wct_graph *graph = soft->graph;
  soft->temperature = temperature;
  memcpy(soft->price, price, graph->problem->n * sizeof *price);
  for (size_t t = 0; t < graph->length; t++) {
    soft->line[t] = t < graph->least_load ? UNREACHABLE : 0;
  }
  for (size_t j = graph->problem->n; j-- > 0;) {
    if (j % 16 == 0 && !pm_wct_spend(graph->budget, 16 * (5 * graph->row[j].count + 50))) {
      break;
    }
    fill_row(soft, j);
  }
  soft->root = soft->line[0];
}

void pm_wct_soft_advance(pm_wct_soft *soft, size_t j) {
  const pm_wct_row *row = &soft->graph->row[j];
  memcpy(soft->line + row->first, soft->overwritten + row->offset, row->count * sizeof *soft->line);
}

/* Sends one machine through the jobs. Returns whether all of it arrives, as it does unless
 * rounding has distorted the weights. */
static bool find_uses(pm_wct_soft *soft, const pm_wct_sweep *sweep, const double *onward,
                      double weight) {
  const pm_wct_graph *graph = soft->graph;
  memset(soft->flow, 0, graph->length * sizeof *soft->flow);
  soft->flow[0] = 1 / weight;
  graph->kernels->sweeps->forward(sweep, onward, soft->traffic, soft->use);
  pm_wct_spend(graph->budget, graph->arcs * 3 / 2 + graph->length / 4 + 30 * sweep->n);
  double arrived = 0;
  for (size_t t = graph->least_load; t < graph->length; t++) {
    arrived += soft->flow[t];
  }
  return fabs(arrived - 1) < 1e-5;
}

/* Returns the weight of all paths at `price` relative to the reference, or 0 if that is too far. */
static double reweigh(pm_wct_soft *soft, const pm_wct_sweep *sweep, const double *price) {
  const pm_wct_graph *graph = soft->graph;
  double coldness = 1 / soft->temperature;
  bool near = graph->grain == 0;
  for (size_t j = 0; j < sweep->n; j++) {
    soft->use[j] = (soft->price[j] - price[j]) * coldness;
    near &= fabs(soft->use[j]) < PRICE_DRIFT;
  }
  if (!near) {
    return 0;
  }
  graph->kernels->decay(soft->factor, soft->use, sweep->n);
  for (size_t t = 0; t < graph->length; t++) {
    soft->flow[t] = 1;
  }
  graph->kernels->sweeps->backward(sweep, soft->traffic);
  return fabs(log(soft->flow[0])) < TOTAL_DRIFT ? soft->flow[0] : 0;
}

double pm_wct_soft_evaluate(pm_wct_soft *soft, const double *price) {
  const pm_wct_graph *graph = soft->graph;
  const pm_wct_sweep sweep = {graph->problem->n, graph->row, soft->keep,   soft->take,
                              soft->factor,      soft->flow, soft->scratch};
  double weight = reweigh(soft, &sweep, price);
  if (weight > 0 && find_uses(soft, &sweep, soft->traffic, weight)) {
    return soft->root - log(weight);
  }
  pm_wct_soft_fill(soft, price, soft->temperature);
  for (size_t j = 0; j < sweep.n; j++) {
    soft->factor[j] = 1;
  }
  find_uses(soft, &sweep, soft->take, 1);
  return soft->root;
}
