/* Fills the integer table backwards, and cuts windows by reduced cost going forwards. */
#include "load_network/loads.h"

#include <string.h>

/* Arc i of a row is worth at least base + slope * i. */
typedef struct {
  int64_t base;
  int64_t slope;
} arc_values;

/* Only the costs of arcs that exist are sure to fit. */
static arc_values values_of(const pm_wct_loads *loads, const pm_wct_row *row, const int64_t *pay) {
  int precision = loads->network.precision;
  size_t j = row->job;
  pm_wct_wide first = (pm_wct_wide)row->first << loads->grain;
  return (arc_values){
      row->count == 0 ? 0 : pm_wct_ticks(pm_wct_arc_cost(loads, j, first), precision) - pay[j],
      row->count < 2 ? 0 : pm_wct_ticks((pm_wct_wide)loads->w[j] << loads->grain, precision)};
}

/* Returns the values at the ends of job j's arcs. V never falls as the load grows, so on a coarse
 * line the last cell is a lower bound for all loads beyond it. */
static const int64_t *arc_ends(pm_wct_loads *loads, size_t j) {
  pm_wct_hard_table *table = &loads->hard;
  const pm_wct_row *row = &loads->row[j];
  const int64_t *end = table->line + row->first + row->shift;
  if (loads->grain == 0) {
    return end;
  }
  size_t last = (size_t)(loads->greatest_load >> loads->grain) + 1;
  for (size_t i = last + 1; i <= row->first + row->count + row->shift; i++) {
    table->line[i] = table->line[last];
  }
  int64_t rest = loads->p[row->job] & ((INT64_C(1) << loads->grain) - 1);
  for (size_t i = 0; i < row->count; i++) {
    table->reach[i] = pm_wct_chord(end[i], end[i + 1], rest, loads->grain);
  }
  return table->reach;
}

int64_t pm_wct_loads_shortest(pm_wct_network *network, const int64_t *pay) {
  pm_wct_loads *loads = (pm_wct_loads *)network;
  pm_wct_hard_table *table = &loads->hard;
  if (pm_wct_stopped(loads->budget)) {
    return PM_WCT_UNFINISHED;
  }
  for (size_t t = 0; t < loads->length; t++) {
    table->line[t] = t < loads->least_load ? PM_WCT_FAR : 0;
  }
  for (size_t j = loads->n; j-- > 0;) {
    const pm_wct_row *row = &loads->row[j];
    if (j % 16 == 0 && !pm_wct_spend(loads->budget, 16 * (row->count + 30))) {
      return PM_WCT_UNFINISHED;
    }
    int64_t *start = table->line + row->first;
    arc_values arcs = values_of(loads, row, pay);
    loads->kernels->relax(table->scratch, start, arc_ends(loads, j), row->count, arcs.base,
                          arcs.slope);
    memcpy(table->overwritten + row->offset, start, row->count * sizeof *start);
    memcpy(start, table->scratch, row->count * sizeof *start);
  }
  return table->line[0];
}

/* Returns the arcs of row j, counted from its first, between those that can go. */
static pm_wct_window cut_row(const pm_wct_loads *loads, size_t j, arc_values arcs, int64_t limit) {
  const pm_wct_row *row = &loads->row[j];
  const int64_t *reach = loads->hard.reach + row->first;
  const int64_t *onward = loads->hard.line + row->first + row->shift;
  limit -= arcs.base;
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

/* Before job j moves any load on: records its values. `live` holds every load that lies on a path
 * within the limit, and is narrowed for the next job. */
static void value_job(pm_wct_loads *loads, size_t j, arc_values arcs, pm_wct_window *live) {
  const pm_wct_kernels *kernels = loads->kernels;
  const int64_t *reach = loads->hard.reach;
  const int64_t *line = loads->hard.line;
  pm_wct_window starts = loads->network.window[j];
  pm_wct_job_values *values = &loads->values[j];
  values->skip = kernels->least_sum(reach + live->first, line + live->first,
                                    (size_t)(live->last - live->first + 1), 0);
  values->take = PM_WCT_FAR;
  if (!pm_wct_window_is_empty(starts)) {
    values->take =
        arcs.base + kernels->least_sum(reach + starts.first, line + starts.first + loads->p[j],
                                       (size_t)(starts.last - starts.first + 1), arcs.slope);
    live->last = pm_wct_max(live->last, starts.last + loads->p[j]);
  }
}

/* The shortest path is within the limit, so one load always stays. */
static void narrow_live(const pm_wct_hard_table *table, pm_wct_window *live, int64_t limit) {
  while (table->reach[live->first] + table->line[live->first] > limit) {
    live->first++;
  }
  while (table->reach[live->last] + table->line[live->last] > limit) {
    live->last--;
  }
}

/* A coarse line is not cut: its chords need a table without windows. */
bool pm_wct_loads_cut(pm_wct_network *network, const int64_t *pay, int64_t limit) {
  pm_wct_loads *loads = (pm_wct_loads *)network;
  pm_wct_hard_table *table = &loads->hard;
  if (loads->grain > 0) {
    return true;
  }
  for (size_t t = 0; t < loads->length; t++) {
    table->reach[t] = t == 0 ? 0 : PM_WCT_FAR;
  }
  pm_wct_window live = {0, 0};
  for (size_t j = 0; j < loads->n; j++) {
    const pm_wct_row *row = &loads->row[j];
    pm_wct_next_row(loads, j, false);
    arc_values arcs = values_of(loads, row, pay);
    pm_wct_window kept = cut_row(loads, j, arcs, limit);
    arcs.base += arcs.slope * kept.first;
    network->window[row->job] =
        (pm_wct_window){(int64_t)row->first + kept.first, (int64_t)row->first + kept.last};
    if (loads->values != NULL) {
      value_job(loads, row->job, arcs, &live);
    }
    size_t count = (size_t)(kept.last - kept.first + 1);
    int64_t *start = table->reach + network->window[row->job].first;
    loads->kernels->relax(table->scratch, start + row->shift, start, count, arcs.base, arcs.slope);
    memcpy(start + row->shift, table->scratch, count * sizeof *start);
    if (loads->values != NULL) {
      narrow_live(table, &live, limit);
    }
  }
  pm_wct_spend(loads->budget, loads->arcs + loads->length + 30 * loads->n);
  pm_wct_lay_out(loads);
  return true;
}
