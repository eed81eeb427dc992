/* One machine's choices as a graph: it passes the jobs in Smith's order, and may take job j when
 * its load lies in the job's window. If some schedule beats the incumbent, then an optimal one
 * consists of m paths in this graph.
 *
 * Where exact windows are too wide to store, the graph is coarse: a cell stands for many time
 * units, and every window covers the whole time line.
 *
 * A sketch is a graph with narrow, guessed windows. It yields prices and schedules, but no proof.
 */
#ifndef PM_WCT_AUTO_GRAPH_H
#define PM_WCT_AUTO_GRAPH_H

#include "kernels/kernels.h"
#include "model/problem.h"

/* The cells in which a job may start. */
typedef struct {
  int64_t first;
  int64_t last;
} pm_wct_window;

typedef struct {
  const pm_wct_problem *problem;
  pm_wct_budget *budget;
  const pm_wct_kernels *kernels;
  int grain;         /* a cell is 2^grain time units; 0 unless the graph is coarse */
  size_t length;     /* cells in a time line, with room for every arc's end */
  size_t least_load; /* no machine ends in an earlier cell */
  int64_t greatest_load;
  pm_wct_window *window;
  /* The windows laid out for the kernels. Windows never grow past the first ones. */
  pm_wct_row *row;
  size_t arcs;
  size_t longest_row;
} pm_wct_graph;

/* Builds the graph for schedules that cost less than the incumbent. Returns false without memory,
 * or if the budget stops. Free `graph` either way. */
bool pm_wct_graph_init(pm_wct_graph *graph, const pm_wct_incumbent *incumbent);

/* Builds a sketch around the start times of the schedule `machine`. Fails like the above. */
bool pm_wct_graph_init_sketch(pm_wct_graph *graph, const pm_wct_incumbent *incumbent,
                              const int32_t *machine);

/* Makes a graph on the time line of `model`, for the caller to set the windows of and update.
 * Returns false without memory. Free `graph` either way. */
bool pm_wct_graph_init_like(pm_wct_graph *graph, const pm_wct_graph *model,
                            const pm_wct_problem *problem);

/* Makes `graph` equal to `source`, a graph of the same problem. */
void pm_wct_graph_assign(pm_wct_graph *graph, const pm_wct_graph *source);
void pm_wct_graph_free(pm_wct_graph *graph);

/* Lays the rows out again after a change of `window`. Returns false if a job has nowhere to start;
 * its row is then empty. */
bool pm_wct_graph_update(pm_wct_graph *graph);

static inline size_t pm_wct_padded(size_t count) {
  return (count + PM_WCT_ROW_STEP - 1) / PM_WCT_ROW_STEP * PM_WCT_ROW_STEP;
}

#endif
