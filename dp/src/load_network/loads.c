/* Keeps a load network's memory, and lays its windows out as rows. */
#include "load_network/loads.h"

#include "load_network/windows.h"

#include <string.h>

static void focus(pm_wct_network *network, const pm_wct_window *window) {
  pm_wct_loads *loads = (pm_wct_loads *)network;
  network->window = loads->whole + (window == NULL ? 0 : loads->n);
  for (size_t j = 0; window != NULL && j < loads->n; j++) {
    network->window[j] = pm_wct_overlap(loads->whole[j], window[j]);
  }
  pm_wct_lay_out(loads);
}

static const pm_wct_passes passes = {
    .shortest = pm_wct_loads_shortest,
    .cut = pm_wct_loads_cut,
    .warm = pm_wct_loads_warm,
    .soften = pm_wct_loads_soften,
    .survey = pm_wct_loads_survey,
    .focus = focus,
};

bool pm_wct_loads_init(pm_wct_loads *loads, int64_t machines) {
  loads->whole = pm_wct_resize(loads->budget, NULL, 2 * loads->n, sizeof *loads->whole);
  loads->row = pm_wct_resize(loads->budget, NULL, loads->n, sizeof *loads->row);
  loads->network =
      (pm_wct_network){.passes = &passes, .machines = machines, .window = loads->whole};
  loads->kernels = pm_wct_kernels_for(loads->budget->options.isa);
  loads->hard = (pm_wct_hard_table){0};
  loads->soft = (pm_wct_soft_table){0};
  return loads->whole != NULL && loads->row != NULL;
}

void pm_wct_loads_free(pm_wct_loads *loads) {
  pm_wct_free(loads->budget, loads->soft.block);
  pm_wct_free(loads->budget, loads->hard.line);
  pm_wct_free(loads->budget, loads->row);
  pm_wct_free(loads->budget, loads->whole);
}

bool pm_wct_loads_copy(pm_wct_loads *loads, const pm_wct_loads *model) {
  *loads = *model;
  if (!pm_wct_loads_init(loads, model->network.machines)) {
    return false;
  }
  memcpy(loads->whole, model->network.window, loads->n * sizeof *loads->whole);
  pm_wct_lay_out(loads);
  return true;
}

void pm_wct_lay_out(pm_wct_loads *loads) {
  if (loads->plain != NULL && loads->grain == 0) {
    pm_wct_order_copies(loads->plain, loads->network.window);
  }
  int64_t cell = INT64_C(1) << loads->grain;
  size_t last_end = 0;
  loads->arcs = 0;
  loads->longest_row = 0;
  for (size_t step = 0; step < loads->n; step++) {
    size_t j = loads->order == NULL ? step : loads->order[step];
    pm_wct_window window = loads->network.window[j];
    pm_wct_row row = {.job = j, .offset = loads->arcs, .reached = last_end + 1};
    if (!pm_wct_window_is_empty(window)) {
      row.first = (size_t)window.first;
      row.count = (size_t)(window.last - window.first + 1);
      row.shift = (size_t)(loads->p[j] >> loads->grain);
      row.fraction = (double)(loads->p[j] & (cell - 1)) / (double)cell;
    }
    loads->row[step] = row;
    loads->arcs += pm_wct_padded(row.count);
    loads->longest_row = pm_wct_max_size(loads->longest_row, pm_wct_padded(row.count));
    last_end = pm_wct_max_size(last_end, row.first + row.count + row.shift);
  }
  last_end = pm_wct_max_size(last_end, (size_t)(loads->greatest_load >> loads->grain));
  loads->length = last_end + 2 * (size_t)PM_WCT_ROW_STEP;
  loads->network.work = pm_wct_sweep_work(loads->arcs, loads->n) + loads->length / 4;
}

bool pm_wct_loads_equip(pm_wct_loads *loads) {
  pm_wct_hard_table *table = &loads->hard;
  size_t cells = 2 * loads->length + loads->arcs + loads->longest_row;
  table->line = pm_wct_reserve(loads->budget, table->line, cells, sizeof *table->line);
  if (table->line == NULL) {
    return false;
  }
  pm_wct_fault_in(loads->budget, table->line, cells * sizeof *table->line);
  table->reach = table->line + loads->length;
  table->overwritten = table->reach + loads->length;
  table->scratch = table->overwritten + loads->arcs;
  return true;
}

void pm_wct_next_row(pm_wct_loads *loads, size_t j, bool soft) {
  pm_wct_row row = loads->row[j];
  memcpy(loads->hard.line + row.first, loads->hard.overwritten + row.offset,
         row.count * sizeof *loads->hard.line);
  if (soft) {
    memcpy(loads->soft.line + row.first, loads->soft.overwritten + row.offset,
           row.count * sizeof *loads->soft.line);
  }
}
