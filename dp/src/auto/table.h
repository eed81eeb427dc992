/* The priced bound, in integers. V[j][t] is the least cost less prices that one machine can reach
 * from load t before job j. For any prices, a state with loads L still costs at least the prices of
 * jobs j.. plus the sum of V[j][L].
 *
 * Row j differs from row j + 1 only in the job's window. So the table is one time line, and the
 * values that each job overwrote. */
#ifndef PM_WCT_AUTO_TABLE_H
#define PM_WCT_AUTO_TABLE_H

#include "auto/graph.h"

typedef struct {
  pm_wct_graph *graph;
  int shift; /* table values count in units of 2^-shift */
  int64_t price_limit;
  int64_t *price;
  int64_t total_price;
  int64_t root;  /* V[0][0] */
  int64_t *line; /* V[0] after pm_wct_table_fill */
  int64_t *overwritten;
  int64_t *reach; /* a second time line, for forward values */
  int64_t *scratch;
} pm_wct_table;

/* Returns false without memory. Free `table` either way. */
bool pm_wct_table_init(pm_wct_table *table, pm_wct_graph *graph);
void pm_wct_table_free(pm_wct_table *table);

/* Rounds `price` and fills the table. Returns a lower bound on every schedule in the graph,
 * INT64_MAX if there is none, or 0 if the budget stopped. */
int64_t pm_wct_table_fill(pm_wct_table *table, const double *price);

/* Turns `line` from V[j] into V[j + 1]. */
void pm_wct_table_advance(pm_wct_table *table, size_t j);

/* Narrows the graph's windows to the starts that can cost less than `upper`. It needs a freshly
 * filled table, and uses it up. Returns false if no schedule is left. */
bool pm_wct_table_cut(pm_wct_table *table, int64_t upper);

/* Returns a cost >= 0 in table units, rounded down. */
static inline int64_t pm_wct_table_units(const pm_wct_table *table, int64_t cost) {
  return table->shift >= 0 ? cost << table->shift : cost >> pm_wct_min(-table->shift, 63);
}

/* Returns the least whole cost that is at least `value` table units. */
int64_t pm_wct_table_cost(const pm_wct_table *table, pm_wct_wide value);

/* Returns a point `rest` / 2^grain of the way from `left` to `right`, rounded down. Without windows
 * V is a minimum of linear functions of the load, so it lies above its chords. */
static inline int64_t pm_wct_chord(int64_t left, int64_t right, int64_t rest, int grain) {
  return left + (int64_t)(((pm_wct_wide)(right - left) * rest) >> grain);
}

/* Returns a lower bound on the current row at `load`, which is at most the greatest load. */
static inline int64_t pm_wct_table_at(const pm_wct_table *table, int64_t load) {
  int grain = table->graph->grain;
  const int64_t *cell = table->line + (load >> grain);
  return grain == 0 ? *cell
                    : pm_wct_chord(cell[0], cell[1], load & ((INT64_C(1) << grain) - 1), grain);
}

#endif
