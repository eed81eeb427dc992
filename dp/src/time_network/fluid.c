/* Starting prices. Jobs are poured into the machines in Smith's order, each from its first start.
 * That gives every cell a rent, and a job's price is the least that it pays in cost and rent. */
#include "time_network/axis.h"

#include <math.h>

/* The first temperature, in mean prices per job, and the least. */
#define FIRST_HEAT 0.3
#define LEAST_HEAT 0.1

typedef struct {
  double used;     /* machines, out of m */
  double level;    /* weight per cell of the job that filled this cell; 0 while there is room */
  double rent;     /* what one more machine in this cell would save */
  double later;    /* the rent of this cell and all later ones */
  int32_t shallow; /* the next cell with a lower level */
} basin;

static void pour(const pm_wct_axis *axis, size_t job, basin *cell) {
  const pm_wct_instance *instance = &axis->timeline->instance;
  int64_t length = instance->p[job] / axis->unit;
  double left = (double)length;
  int64_t t = (pm_wct_earliest_start(axis->timeline, job) - axis->origin) / axis->unit;
  for (; left > 0 && t < axis->cells; t++) {
    double room = (double)instance->m - cell[t].used;
    if (room > 0 && left >= room) {
      cell[t].level = (double)instance->w[job] * (double)axis->unit / (double)length;
    }
    cell[t].used += left < room ? left : room;
    left -= room;
  }
}

/* Extra room moves work one cell forward all along the full stretch that follows, each time
 * gaining the lowest level passed so far. */
static void charge_rents(basin *cell, int32_t cells) {
  for (int32_t t = cells; t-- > 0;) {
    int32_t next = t + 1;
    while (next < cells && cell[next].level >= cell[t].level) {
      next = cell[next].shallow;
    }
    cell[t].shallow = next;
    cell[t].rent = cell[t].level * (next - t) + cell[next].rent;
    cell[t].later = cell[t].rent + cell[t + 1].later;
  }
}

static double least_payment(const pm_wct_axis *axis, size_t job, const basin *cell) {
  const pm_wct_timeline *timeline = axis->timeline;
  int64_t tail = pm_wct_tail_start(axis, job);
  double least = tail == PM_WCT_NO_START ? INT32_MAX : (double)pm_wct_job_cost(timeline, job, tail);
  int64_t length = timeline->instance.p[job] / axis->unit;
  int64_t last = pm_wct_min(pm_wct_latest_start(timeline, job), axis->horizon - 1);
  for (int64_t t = 0; t < axis->cells && length > 0; t++) {
    int64_t begins = axis->origin + t * axis->unit;
    int64_t start = pm_wct_next_start(timeline, job, begins);
    if (start <= last && start < begins + axis->unit) {
      double rent = cell[t].later - cell[pm_wct_min(t + length, axis->cells)].later;
      least = fmin(least, (double)pm_wct_job_cost(timeline, job, start) + rent);
    }
    t = start > last ? axis->cells : pm_wct_max(t, (start - axis->origin) / axis->unit - 1);
  }
  return least;
}

bool pm_wct_fluid_prices(const pm_wct_axis *axis, pm_wct_relaxation *relaxation) {
  size_t n = axis->timeline->instance.n;
  basin *cell = pm_wct_alloc(relaxation->budget, (size_t)axis->cells + 1, sizeof *cell);
  if (cell == NULL) {
    return false;
  }
  for (size_t j = 0; j < n; j++) {
    pour(axis, j, cell);
  }
  charge_rents(cell, axis->cells);
  double total = 0;
  for (size_t j = 0; j < n; j++) {
    relaxation->price[j] = least_payment(axis, j, cell);
    total += relaxation->price[j];
  }
  relaxation->standing.temperature = fmax(FIRST_HEAT * total / (double)(n * n), LEAST_HEAT);
  pm_wct_free(relaxation->budget, cell);
  return true;
}
