/* Method auto: rounds of better prices, a wider beam and narrower windows. */
#include "auto/beam.h"
#include "auto/pricer.h"
#include "methods.h"

#define COOLING 0.4

static void run_rounds(pm_wct_incumbent *incumbent, pm_wct_table *table, pm_wct_soft *soft,
                       double *price) {
  size_t n = incumbent->problem->n;
  double *earlier = price + n;
  double temperature = (double)(incumbent->cost - incumbent->bound) / (double)n;
  double width = 16;
  pm_wct_first_prices(incumbent->problem, price);
  for (int round = 0; !pm_wct_proven(incumbent) && !pm_wct_stopped(incumbent->budget); round++) {
    if (round > 0 && pm_wct_improve_prices(soft, price, temperature, 100, 0.01) < 0) {
      return;
    }
    pm_wct_offer_bound(incumbent, pm_wct_table_fill(table, price));
    pm_wct_soft_fill(soft, price, temperature);
    pm_wct_beam_limits limits = {(size_t)width, incumbent->cost, false};
    int64_t bound = pm_wct_proven(incumbent) ? 0 : pm_wct_beam(table, soft, limits, incumbent);
    if (bound < 0 || width > 1e9) {
      return;
    }
    pm_wct_offer_bound(incumbent, bound);
    pm_wct_table_fill(table, price);
    if (!pm_wct_table_cut(table, incumbent->cost)) {
      pm_wct_offer_bound(incumbent, incumbent->cost);
    }
    for (size_t j = 0; j < n; j++) {
      double change = round > 1 && round < 14 ? price[j] - earlier[j] : 0;
      earlier[j] = price[j];
      price[j] += COOLING * change;
    }
    temperature *= round > 0 && round < 14 ? COOLING : 1;
    width *= 1.6;
  }
}

pm_wct_status pm_wct_run_auto(pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = incumbent->problem;
  pm_wct_budget *budget = incumbent->budget;
  pm_wct_graph graph;
  pm_wct_table table = {0};
  pm_wct_soft soft = {0};
  double *price = pm_wct_alloc(budget, 2 * problem->n, sizeof *price);
  if (pm_wct_graph_init(&graph, problem, incumbent->cost, budget) &&
      pm_wct_table_init(&table, &graph) && pm_wct_soft_init(&soft, &graph) && price != NULL) {
    run_rounds(incumbent, &table, &soft, price);
  }
  pm_wct_free(budget, price);
  pm_wct_soft_free(&soft);
  pm_wct_table_free(&table);
  pm_wct_graph_free(&graph);
  return PM_WCT_OK;
}
