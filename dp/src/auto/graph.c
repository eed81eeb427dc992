/* Chooses between exact and coarse windows, and lays them out as rows. */
#include "auto/graph.h"

#include "auto/windows.h"

#include <string.h>

/* The tables take about this much for each arc and each cell of the time line. */
#define BYTES_PER_ARC 48
#define MOST_EXACT_ARCS 30000000
#define COARSE_ARCS 2000000
#define LONGEST_COARSE_ROW 4096

static bool allocate(pm_wct_graph *graph) {
  graph->window = pm_wct_alloc(graph->budget, graph->problem->n, sizeof *graph->window);
  graph->row = pm_wct_alloc(graph->budget, graph->problem->n, sizeof *graph->row);
  return graph->window != NULL && graph->row != NULL;
}

static void make_coarse(pm_wct_graph *graph, size_t most_arcs) {
  const pm_wct_problem *problem = graph->problem;
  size_t cells = pm_wct_min_size(most_arcs, COARSE_ARCS) / problem->n;
  cells = pm_wct_max_size(pm_wct_min_size(cells, LONGEST_COARSE_ROW), 4);
  int64_t horizon = pm_wct_greatest_load(problem);
  graph->grain = 1;
  while ((size_t)(horizon >> graph->grain) + 2 > cells) {
    graph->grain++;
  }
  graph->least_load = 0;
  for (size_t j = 0; j < problem->n; j++) {
    graph->window[j] = (pm_wct_window){0, (horizon >> graph->grain) + 1};
  }
  pm_wct_graph_update(graph);
}

bool pm_wct_graph_init(pm_wct_graph *graph, const pm_wct_problem *problem, int64_t upper,
                       pm_wct_budget *budget) {
  *graph = (pm_wct_graph){
      .problem = problem, .budget = budget, .kernels = pm_wct_kernels_for(budget->options.isa)};
  if (!allocate(graph)) {
    return false;
  }
  size_t most_arcs =
      pm_wct_min_size(pm_wct_memory_left(budget) / 2 / BYTES_PER_ARC, MOST_EXACT_ARCS);
  size_t horizon = (size_t)pm_wct_greatest_load(problem);
  bool exact = horizon < most_arcs;
  if (exact) {
    if (!pm_wct_first_windows(problem, upper, graph->window, budget)) {
      return false;
    }
    graph->least_load = (size_t)pm_wct_least_load(problem);
    pm_wct_graph_update(graph);
    exact = graph->arcs + horizon <= most_arcs;
  }
  if (!exact) {
    make_coarse(graph, most_arcs);
  }
  graph->length = (horizon >> graph->grain) + (size_t)(problem->max_p >> graph->grain) +
                  2 * (size_t)PM_WCT_ROW_STEP;
  return true;
}

bool pm_wct_graph_copy(pm_wct_graph *graph, const pm_wct_graph *source) {
  *graph = *source;
  if (!allocate(graph)) {
    return false;
  }
  memcpy(graph->window, source->window, graph->problem->n * sizeof *graph->window);
  memcpy(graph->row, source->row, graph->problem->n * sizeof *graph->row);
  return true;
}

void pm_wct_graph_free(pm_wct_graph *graph) {
  pm_wct_free(graph->budget, graph->window);
  pm_wct_free(graph->budget, graph->row);
}

bool pm_wct_graph_update(pm_wct_graph *graph) {
  const pm_wct_problem *problem = graph->problem;
  if (graph->grain == 0) {
    pm_wct_order_copies(problem, graph->window);
  }
  int64_t cell = INT64_C(1) << graph->grain;
  bool possible = true;
  graph->arcs = 0;
  graph->longest_row = 0;
  for (size_t j = 0; j < problem->n; j++) {
    pm_wct_window window = graph->window[j];
    bool open = window.first <= window.last;
    possible = possible && open;
    graph->row[j] = (pm_wct_row){
        .first = open ? (size_t)window.first : 0,
        .count = open ? (size_t)(window.last - window.first + 1) : 0,
        .shift = (size_t)(problem->p[j] >> graph->grain),
        .offset = graph->arcs,
        .fraction = (double)(problem->p[j] & (cell - 1)) / (double)cell,
    };
    graph->arcs += pm_wct_padded(graph->row[j].count);
    graph->longest_row = pm_wct_max_size(graph->longest_row, pm_wct_padded(graph->row[j].count));
  }
  return possible;
}
