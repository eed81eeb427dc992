/* Chooses a graph's grain and first windows, and lays the windows out as rows. */
#include "auto/graph.h"

#include "auto/windows.h"

#include <math.h>
#include <string.h>

/* The integer table takes 8 bytes an arc, and the soft one 32. Each may use half of the memory. */
#define PROOF_BYTES_PER_ARC 24
#define SKETCH_BYTES_PER_ARC 96
#define MOST_EXACT_ARCS 50000000
#define MOST_COARSE_ARCS 20000000
/* An exact row this long takes more time than the rounding of a coarse one loses. */
#define LONGEST_MEAN_ROW 50000
#define COARSE_CELLS_PER_JOB 512
#define LONGEST_EXACT_SKETCH_ROW 1000
#define COARSE_SKETCH_ROW 256

static bool allocate(pm_wct_graph *graph) {
  graph->window = pm_wct_alloc(graph->budget, graph->problem->n, sizeof *graph->window);
  graph->row = pm_wct_alloc(graph->budget, graph->problem->n, sizeof *graph->row);
  return graph->window != NULL && graph->row != NULL;
}

static bool begin(pm_wct_graph *graph, const pm_wct_incumbent *incumbent) {
  *graph = (pm_wct_graph){
      .problem = incumbent->problem,
      .budget = incumbent->budget,
      .kernels = pm_wct_kernels_for(incumbent->budget->options.isa),
      .greatest_load = pm_wct_greatest_load(incumbent->problem),
  };
  return allocate(graph);
}

/* Returns the least grain at which `span` takes fewer than `cells` cells, or than 4. */
static int grain_for(int64_t span, size_t cells) {
  int grain = 0;
  while ((size_t)(span >> grain) >= pm_wct_max_size(cells, 4)) {
    grain++;
  }
  return grain;
}

static void set_grain(pm_wct_graph *graph, int grain) {
  graph->grain = grain;
  graph->least_load = grain == 0 ? (size_t)pm_wct_least_load(graph->problem) : 0;
  graph->length = (size_t)(graph->greatest_load >> grain) +
                  (size_t)(graph->problem->max_p >> grain) + 2 * (size_t)PM_WCT_ROW_STEP;
}

bool pm_wct_graph_init(pm_wct_graph *graph, const pm_wct_incumbent *incumbent) {
  if (!begin(graph, incumbent)) {
    return false;
  }
  const pm_wct_problem *problem = graph->problem;
  size_t room = pm_wct_memory_left(graph->budget) / PROOF_BYTES_PER_ARC;
  size_t most_arcs =
      pm_wct_min_size(pm_wct_min_size(room, MOST_EXACT_ARCS), problem->n * LONGEST_MEAN_ROW);
  if ((size_t)graph->greatest_load < most_arcs / 4) {
    if (!pm_wct_first_windows(problem, incumbent->cost, graph->window, graph->budget)) {
      return false;
    }
    set_grain(graph, 0);
    pm_wct_graph_update(graph);
    if (graph->arcs + 2 * graph->length <= most_arcs) {
      return true;
    }
  }
  size_t cells = pm_wct_min_size(pm_wct_min_size(room, MOST_COARSE_ARCS) / problem->n,
                                 COARSE_CELLS_PER_JOB * problem->n / problem->m);
  set_grain(graph, (int)pm_wct_max(1, grain_for(graph->greatest_load, cells)));
  for (size_t j = 0; j < problem->n; j++) {
    graph->window[j] = (pm_wct_window){0, (graph->greatest_load >> graph->grain) + 1};
  }
  pm_wct_graph_update(graph);
  return true;
}

/* Good schedules start a job within about one long job of each other. The geometric mean keeps a
 * few very long jobs from setting the scale. */
static int64_t sketch_radius(const pm_wct_problem *problem) {
  double logarithms = 0;
  for (size_t t = 0; t < problem->type_count; t++) {
    logarithms += log((double)problem->type[t].p) * (double)problem->type[t].count;
  }
  double long_job = fmin((double)problem->max_p, 3 * exp(logarithms / (double)problem->n));
  return (int64_t)fmin(long_job + 1, (double)(INT64_MAX / 4));
}

bool pm_wct_graph_init_sketch(pm_wct_graph *graph, const pm_wct_incumbent *incumbent,
                              const int32_t *machine) {
  const pm_wct_problem *problem = incumbent->problem;
  int64_t *loads = pm_wct_alloc(incumbent->budget, problem->m, sizeof *loads);
  bool made = begin(graph, incumbent) && loads != NULL;
  if (made) {
    size_t room = pm_wct_memory_left(graph->budget) / SKETCH_BYTES_PER_ARC;
    size_t cells = pm_wct_min_size(room, MOST_COARSE_ARCS) / problem->n;
    int64_t radius = sketch_radius(problem);
    size_t longest =
        2 * radius < LONGEST_EXACT_SKETCH_ROW ? LONGEST_EXACT_SKETCH_ROW : COARSE_SKETCH_ROW;
    cells = pm_wct_min_size(cells, longest);
    set_grain(graph, (int)pm_wct_max(grain_for(2 * radius, cells),
                                     grain_for(graph->greatest_load, cells * problem->n)));
    for (size_t j = 0; j < problem->n; j++) {
      int64_t latest = pm_wct_latest_start(problem, j);
      int64_t start = pm_wct_min(loads[machine[j]], latest);
      graph->window[j] =
          (pm_wct_window){pm_wct_max(start - radius, 0) >> graph->grain,
                          (start + pm_wct_min(radius, latest - start)) >> graph->grain};
      loads[machine[j]] += problem->p[j];
    }
    pm_wct_graph_update(graph);
  }
  pm_wct_free(incumbent->budget, loads);
  return made;
}

bool pm_wct_graph_init_like(pm_wct_graph *graph, const pm_wct_graph *model,
                            const pm_wct_problem *problem) {
  *graph = *model;
  graph->problem = problem;
  return allocate(graph);
}

void pm_wct_graph_assign(pm_wct_graph *graph, const pm_wct_graph *source) {
  pm_wct_window *window = graph->window;
  pm_wct_row *row = graph->row;
  *graph = *source;
  graph->window = memcpy(window, source->window, source->problem->n * sizeof *window);
  graph->row = memcpy(row, source->row, source->problem->n * sizeof *row);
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
