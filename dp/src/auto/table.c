/* Fills the integer table backwards, and cuts windows by reduced cost going forwards. */
#include "auto/table.h"

#include <math.h>
#include <string.h>

#define FINEST_SHIFT 24

/* Picks the unit so that sums of prices and arc costs stay far below PM_WCT_FAR. */
static void choose_unit(pm_wct_table *table) {
  const pm_wct_graph *graph = table->graph;
  const pm_wct_problem *problem = graph->problem;
  double total_w = 0;
  for (size_t j = 0; j < problem->n; j++) {
    total_w += (double)problem->w[j];
  }
  double horizon = ldexp((double)graph->length, graph->grain);
  /* A job's arcs cost at most w * horizon, and a good price adds at most p * total_w. */
  double price_limit = (double)problem->max_w * horizon + (double)problem->max_p * total_w;
  double largest = price_limit * (double)problem->n * (double)(problem->m + 1);
  table->shift = (int)fmin(FINEST_SHIFT, floor(log2((double)PM_WCT_FAR / 4 / largest)));
  table->price_limit = (int64_t)ldexp(price_limit, table->shift);
}

bool pm_wct_table_init(pm_wct_table *table, pm_wct_graph *graph) {
  pm_wct_budget *budget = graph->budget;
  *table = (pm_wct_table){
      .graph = graph,
      .price = pm_wct_alloc(budget, graph->problem->n, sizeof(int64_t)),
      .line = pm_wct_alloc(budget, graph->length, sizeof(int64_t)),
      .overwritten = pm_wct_alloc(budget, graph->arcs, sizeof(int64_t)),
      .reach = pm_wct_alloc(budget, graph->length, sizeof(int64_t)),
      .scratch = pm_wct_alloc(budget, graph->longest_row, sizeof(int64_t)),
  };
  choose_unit(table);
  return table->price != NULL && table->line != NULL && table->overwritten != NULL &&
         table->reach != NULL && table->scratch != NULL;
}

void pm_wct_table_free(pm_wct_table *table) {
  if (table->graph != NULL) {
    pm_wct_budget *budget = table->graph->budget;
    pm_wct_free(budget, table->price);
    pm_wct_free(budget, table->line);
    pm_wct_free(budget, table->overwritten);
    pm_wct_free(budget, table->reach);
    pm_wct_free(budget, table->scratch);
  }
}

static int64_t wide_units(const pm_wct_table *table, pm_wct_wide cost) {
  return (int64_t)(table->shift >= 0 ? cost << table->shift : cost >> -table->shift);
}

int64_t pm_wct_table_cost(const pm_wct_table *table, pm_wct_wide value) {
  if (value <= 0) {
    return 0;
  }
  pm_wct_wide cost = table->shift >= 0 ? pm_wct_ceil_div(value, (pm_wct_wide)1 << table->shift)
                                       : value << pm_wct_min(-table->shift, 63);
  return cost < INT64_MAX ? (int64_t)cost : INT64_MAX;
}

/* Arc i of a row costs at least base + slope * i, after its job's price. */
typedef struct {
  int64_t base;
  int64_t slope;
} arc_costs;

static arc_costs costs_of(const pm_wct_table *table, size_t j) {
  const pm_wct_graph *graph = table->graph;
  pm_wct_wide w = graph->problem->w[j];
  pm_wct_wide end = ((pm_wct_wide)graph->row[j].first << graph->grain) + graph->problem->p[j];
  return (arc_costs){wide_units(table, w * end) - table->price[j],
                     wide_units(table, w << graph->grain)};
}

/* Returns the values at the ends of job j's arcs. V never falls as the load grows, so on a coarse
 * grid the last cell is a lower bound for all loads beyond it. */
static const int64_t *arc_ends(pm_wct_table *table, size_t j) {
  const pm_wct_graph *graph = table->graph;
  const pm_wct_row *row = &graph->row[j];
  const int64_t *end = table->line + row->first + row->shift;
  if (graph->grain == 0) {
    return end;
  }
  size_t last = (size_t)(graph->greatest_load >> graph->grain) + 1;
  for (size_t i = last + 1; i <= last + row->shift + 1; i++) {
    table->line[i] = table->line[last];
  }
  int64_t rest = graph->problem->p[j] & ((INT64_C(1) << graph->grain) - 1);
  for (size_t i = 0; i < row->count; i++) {
    table->reach[i] = pm_wct_chord(end[i], end[i + 1], rest, graph->grain);
  }
  return table->reach;
}

static void round_prices(pm_wct_table *table, const double *price) {
  double limit = (double)table->price_limit;
  double unit = ldexp(1, table->shift);
  table->total_price = 0;
  for (size_t j = 0; j < table->graph->problem->n; j++) {
    table->price[j] = (int64_t)fmin(fmax(price[j] * unit, -limit), limit);
    table->total_price += table->price[j];
  }
}

int64_t pm_wct_table_fill(pm_wct_table *table, const double *price) {
  const pm_wct_graph *graph = table->graph;
  round_prices(table, price);
  for (size_t t = 0; t < graph->length; t++) {
    table->line[t] = t < graph->least_load ? PM_WCT_FAR : 0;
  }
  for (size_t j = graph->problem->n; j-- > 0;) {
    const pm_wct_row *row = &graph->row[j];
    if (j % 16 == 0 && !pm_wct_spend(graph->budget, 16 * (row->count + 30))) {
      return 0;
    }
    int64_t *start = table->line + row->first;
    arc_costs arcs = costs_of(table, j);
    graph->kernels->relax(table->scratch, start, arc_ends(table, j), row->count, arcs.base,
                          arcs.slope);
    memcpy(table->overwritten + row->offset, start, row->count * sizeof *start);
    memcpy(start, table->scratch, row->count * sizeof *start);
  }
  table->root = table->line[0];
  if (table->root > PM_WCT_FAR / 2) {
    return INT64_MAX;
  }
  return pm_wct_table_cost(table, table->total_price + (int64_t)graph->problem->m * table->root);
}

void pm_wct_table_advance(pm_wct_table *table, size_t j) {
  const pm_wct_row *row = &table->graph->row[j];
  memcpy(table->line + row->first, table->overwritten + row->offset,
         row->count * sizeof *table->line);
}

/* A schedule costs at least all prices, plus one machine's path, plus m - 1 shortest paths. So an
 * arc can go if its best path exceeds `longest_path`. Returns the arcs that stay. */
static pm_wct_window cut_row(const pm_wct_table *table, size_t j, int64_t longest_path) {
  const pm_wct_row *row = &table->graph->row[j];
  const int64_t *reach = table->reach + row->first;
  const int64_t *onward = table->line + row->first + row->shift;
  arc_costs arcs = costs_of(table, j);
  int64_t limit = longest_path - arcs.base;
  pm_wct_window kept = {0, (int64_t)row->count - 1};
  while (kept.first <= kept.last &&
         reach[kept.first] + arcs.slope * kept.first + onward[kept.first] > limit) {
    kept.first++;
  }
  while (kept.first < kept.last &&
         reach[kept.last] + arcs.slope * kept.last + onward[kept.last] > limit) {
    kept.last--;
  }
  return kept;
}

bool pm_wct_table_cut(pm_wct_table *table, int64_t upper) {
  pm_wct_graph *graph = table->graph;
  if (graph->grain > 0 || pm_wct_stopped(graph->budget)) {
    return true;
  }
  if (table->root > PM_WCT_FAR / 2) {
    return false;
  }
  int64_t longest_path = pm_wct_table_units(table, upper - 1) - table->total_price -
                         (int64_t)(graph->problem->m - 1) * table->root;
  for (size_t t = 0; t < graph->length; t++) {
    table->reach[t] = t == 0 ? 0 : PM_WCT_FAR;
  }
  for (size_t j = 0; j < graph->problem->n; j++) {
    const pm_wct_row *row = &graph->row[j];
    pm_wct_table_advance(table, j);
    pm_wct_window kept = cut_row(table, j, longest_path);
    graph->window[j] =
        (pm_wct_window){(int64_t)row->first + kept.first, (int64_t)row->first + kept.last};
    size_t count = (size_t)(kept.last - kept.first + 1);
    int64_t *start = table->reach + graph->window[j].first;
    arc_costs arcs = costs_of(table, j);
    graph->kernels->relax(table->scratch, start + row->shift, start, count,
                          arcs.base + arcs.slope * kept.first, arcs.slope);
    memcpy(start + row->shift, table->scratch, count * sizeof *start);
  }
  pm_wct_spend(graph->budget, graph->arcs + graph->length);
  return pm_wct_graph_update(graph);
}
