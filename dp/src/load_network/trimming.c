/* A window holds every arc within the gap, but the soft paths use only those within some tens of
 * temperatures. With many jobs, that is a small part of it. */
#include "load_network/loads.h"

#include <string.h>

/* As parts of a job's traffic: an end of its row is left out below the first, and missed above the
 * second. */
#define NEGLIGIBLE 1e-10
#define NOTICEABLE 1e-4
#define LEAST_MEAN_ROW 40

static double traffic_of_step(const double *traffic) {
  double sum = 0;
  for (size_t i = 0; i < PM_WCT_ROW_STEP; i++) {
    sum += traffic[i];
  }
  return sum;
}

/* One step stays at each end, as a margin. */
static pm_wct_row trim_row(const pm_wct_soft_table *soft, pm_wct_row row) {
  const double *traffic = soft->traffic + row.offset;
  double least = NEGLIGIBLE * soft->use[row.job] * soft->weight;
  size_t step = PM_WCT_ROW_STEP;
  size_t first = 0;
  size_t end = row.count / step * step;
  while (first + step < end && traffic_of_step(traffic + first) < least) {
    first += step;
  }
  double rest = 0;
  for (size_t i = end; i < row.count; i++) {
    rest += traffic[i];
  }
  while (end > first + step && rest + traffic_of_step(traffic + end - step) < least) {
    end -= step;
  }
  first -= first > 0 ? step : 0;
  row.count = pm_wct_min_size(end + step, row.count) - first;
  row.first += first;
  row.offset += first;
  return row;
}

void pm_wct_untrim_rows(pm_wct_loads *loads) {
  pm_wct_soft_table *soft = &loads->soft;
  soft->swept = (pm_wct_sweep){loads->n,     loads->row,    soft->keep,   soft->take,
                               soft->factor, soft->traffic, soft->scratch};
  soft->work = pm_wct_sweep_work(loads->arcs, loads->n);
  soft->passes = 0;
}

/* Passes are bound by memory, so the trimmed rows move close together. They take the room of
 * `traffic` and of `overwritten`, which follows it. */
static void pack_rows(pm_wct_soft_table *soft, size_t n, size_t arcs) {
  size_t offset = 0;
  for (const pm_wct_row *row = soft->trimmed; row < soft->trimmed + n; row++) {
    memmove(soft->traffic + offset, soft->traffic + row->offset, row->count * sizeof(double));
    offset += pm_wct_padded(row->count);
  }
  double *keep = soft->traffic + arcs;
  double *take = keep + arcs;
  offset = 0;
  for (pm_wct_row *row = soft->trimmed; row < soft->trimmed + n; row++) {
    size_t count = pm_wct_padded(row->count);
    memcpy(keep + offset, soft->keep + row->offset, count * sizeof *keep);
    memcpy(take + offset, soft->take + row->offset, count * sizeof *take);
    row->offset = offset;
    offset += count;
  }
  soft->swept.row = soft->trimmed;
  soft->swept.keep = keep;
  soft->swept.take = take;
  soft->work = pm_wct_sweep_work(arcs, n);
}

void pm_wct_trim_rows(pm_wct_loads *loads) {
  pm_wct_soft_table *soft = &loads->soft;
  if (loads->arcs < LEAST_MEAN_ROW * loads->n) {
    return;
  }
  size_t arcs = 0;
  for (size_t step = 0; step < loads->n; step++) {
    soft->trimmed[step] = trim_row(soft, loads->row[step]);
    arcs += pm_wct_padded(soft->trimmed[step].count);
  }
  if (3 * arcs <= 2 * loads->arcs) {
    pack_rows(soft, loads->n, arcs);
  }
}

bool pm_wct_trim_holds(const pm_wct_loads *loads, size_t first, size_t end, const double *use) {
  const pm_wct_soft_table *soft = &loads->soft;
  bool holds = true;
  for (size_t step = first; step < end && soft->swept.row != loads->row && holds; step++) {
    pm_wct_row whole = loads->row[step];
    pm_wct_row row = soft->swept.row[step];
    const double *traffic = soft->traffic + row.offset;
    double most = NOTICEABLE * use[row.job];
    holds = (row.first == whole.first || traffic_of_step(traffic) <= most) &&
            (row.first + row.count == whole.first + whole.count ||
             traffic_of_step(traffic + row.count - PM_WCT_ROW_STEP) <= most);
  }
  return holds;
}
