/* Starting prices. Jobs are poured into the machines in Smith's order, each from its first start.
 * That gives every cell a rent, and a job's price is the least that it pays in cost and rent. */
#include "timeline/grid.h"

typedef struct {
  double used;     /* machines, out of m */
  double level;    /* weight per cell of the job that filled this cell; 0 while there is room */
  double rent;     /* what one more machine in this cell would save */
  double later;    /* the rent of this cell and all later ones */
  int32_t shallow; /* the next cell with a lower level */
} basin;

static void pour(const pm_wct_grid *grid, size_t job, basin *cell) {
  const pm_wct_instance *instance = &grid->timeline->instance;
  int64_t length = instance->p[job] / grid->unit;
  double left = (double)length;
  int64_t t = (pm_wct_earliest_start(grid->timeline, job) - grid->origin) / grid->unit;
  for (; left > 0 && t < grid->cells; t++) {
    double room = (double)instance->m - cell[t].used;
    if (room > 0 && left >= room) {
      cell[t].level = (double)instance->w[job] * (double)grid->unit / (double)length;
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

bool pm_wct_fluid_prices(const pm_wct_grid *grid, double *price, pm_wct_budget *budget) {
  basin *cell = pm_wct_alloc(budget, (size_t)grid->cells + 1, sizeof *cell);
  if (cell == NULL) {
    return false;
  }
  for (size_t j = 0; j < grid->timeline->instance.n; j++) {
    pour(grid, j, cell);
    int64_t tail = pm_wct_tail_start(grid, j);
    price[j] = tail == PM_WCT_NO_START ? PM_WCT_MAX_PRICE
                                       : (double)pm_wct_job_cost(grid->timeline, j, tail);
  }
  charge_rents(cell, grid->cells);
  for (int32_t t = 0; t < grid->cells; t++) {
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
      pm_wct_arc arc = grid->arc[a];
      double paid = (double)arc.cost / PM_WCT_TICKS + cell[t].later - cell[arc.end].later;
      price[arc.job] = paid < price[arc.job] ? paid : price[arc.job];
    }
  }
  pm_wct_free(budget, cell);
  return true;
}
