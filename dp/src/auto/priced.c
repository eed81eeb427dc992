/* Follows the best prices as the temperature falls. */
#include "auto/priced.h"

#include <math.h>

#define PRICING_STEPS 300
/* Halves each round. Looser than the least, a climb can stall well below the best bound. */
#define FIRST_TOLERANCE 0.1
#define LEAST_TOLERANCE 0.003

bool pm_wct_priced_equip(pm_wct_priced_graph *priced, bool soft) {
  pm_wct_graph *graph = &priced->graph;
  priced->price = pm_wct_alloc(graph->budget, 2 * graph->problem->n, sizeof(double));
  if (priced->price == NULL) {
    return false;
  }
  priced->earlier = priced->price + graph->problem->n;
  return pm_wct_table_init(&priced->table, graph) &&
         (!soft || pm_wct_soft_init(&priced->soft, graph));
}

void pm_wct_priced_free(pm_wct_priced_graph *priced) {
  pm_wct_soft_free(&priced->soft);
  pm_wct_table_free(&priced->table);
  pm_wct_free(priced->graph.budget, priced->price);
  pm_wct_graph_free(&priced->graph);
}

void pm_wct_priced_warm(pm_wct_priced_graph *priced, double temperature) {
  priced->temperature = temperature;
  priced->rounds = 0;
}

/* Once the same arcs stay in use, the best prices are a linear function of the temperature. So two
 * rounds predict the third. */
bool pm_wct_priced_cool(pm_wct_priced_graph *priced, int64_t upper, bool at_root) {
  double *price = priced->price;
  if (priced->rounds > 0) {
    priced->temperature *= PM_WCT_COOLING;
  }
  for (size_t j = 0; j < priced->graph.problem->n; j++) {
    double change = priced->rounds > 1 ? price[j] - priced->earlier[j] : 0;
    priced->earlier[j] = price[j];
    price[j] += PM_WCT_COOLING * change;
  }
  priced->rounds++;
  pm_wct_pricing pricing = {
      .temperature = priced->temperature,
      .steps = PRICING_STEPS,
      .tolerance = fmax(LEAST_TOLERANCE, at_root ? ldexp(FIRST_TOLERANCE, -priced->rounds) : 0),
      .enough = (double)upper - 0.9,
      .by_type = at_root,
  };
  return pm_wct_improve_prices(&priced->soft, price, pricing);
}

/* The bound also nears its limit linearly; before two rounds, it is about n temperatures short. */
double pm_wct_priced_headroom(const pm_wct_priced_graph *priced) {
  double rough = priced->temperature * (double)priced->graph.problem->n;
  if (priced->rounds < 2) {
    return rough;
  }
  return fmax(priced->gain * PM_WCT_COOLING / (1 - PM_WCT_COOLING), rough / 20);
}

int64_t pm_wct_priced_measure(pm_wct_priced_graph *priced) {
  pm_wct_table *table = &priced->table;
  int64_t bound = pm_wct_table_fill(table, priced->price);
  double m = (double)priced->graph.problem->m;
  double value = ldexp((double)table->total_price + m * (double)table->root, -table->shift);
  priced->gain = value - priced->value;
  priced->value = value;
  return bound;
}

int64_t pm_wct_priced_bound(pm_wct_priced_graph *priced, int64_t upper) {
  int64_t bound = pm_wct_priced_measure(priced);
  return bound < upper && pm_wct_table_cut(&priced->table, upper) ? bound : upper;
}

int64_t pm_wct_priced_beam(pm_wct_priced_graph *priced, size_t width, double temperature,
                           pm_wct_incumbent *incumbent) {
  pm_wct_beam_setup setup = {.table = &priced->table, .width = width, .upper = incumbent->cost};
  if (pm_wct_table_fill(setup.table, priced->price) >= setup.upper) {
    return setup.upper;
  }
  if (temperature > 0) {
    setup.soft = &priced->soft;
    pm_wct_soft_fill(setup.soft, priced->price, temperature);
  }
  return pm_wct_beam(&setup, incumbent);
}
