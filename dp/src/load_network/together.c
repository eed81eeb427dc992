/* Both rules rest on every job running exactly once. */
#include "load_network/together.h"

int64_t pm_wct_narrow_to_reach(pm_wct_loads *loads) {
  int64_t most = 0;
  for (size_t step = 0; step < loads->n; step++) {
    size_t j = loads->order == NULL ? step : loads->order[step];
    pm_wct_window *window = &loads->whole[j];
    window->last = pm_wct_min(window->last, most);
    if (!pm_wct_window_is_empty(*window)) {
      most = pm_wct_max(most, window->last + loads->p[j]);
    }
  }
  return most;
}

void pm_wct_balance_loads(pm_wct_loads *loads, size_t networks) {
  pm_wct_wide spare = 0;
  for (size_t j = 0; j < loads->n; j++) {
    spare -= loads->p[j];
  }
  for (size_t g = 0; g < networks; g++) {
    spare += (pm_wct_wide)loads[g].network.machines * pm_wct_narrow_to_reach(&loads[g]);
  }
  for (size_t g = 0; g < networks; g++) {
    pm_wct_wide least = pm_wct_narrow_to_reach(&loads[g]) - spare;
    loads[g].least_load = least > loads[g].least_load ? (size_t)least : loads[g].least_load;
  }
}

void pm_wct_compare_takers(pm_wct_loads *loads, const pm_wct_relaxation *relaxation) {
  size_t networks = relaxation->of.networks;
  int64_t slack = pm_wct_slack(relaxation);
  for (size_t j = 0; j < loads->n; j++) {
    pm_wct_wide all_skip = 0;
    for (size_t g = 0; g < networks; g++) {
      all_skip += (pm_wct_wide)loads[g].network.machines *
                  (loads[g].values[j].skip - relaxation->shortest[g]);
    }
    for (size_t g = 0; g < networks; g++) {
      if (all_skip - loads[g].values[j].skip + loads[g].values[j].take > slack) {
        loads[g].whole[j] = (pm_wct_window){0, -1};
      }
    }
  }
  for (size_t g = 0; g < networks; g++) {
    pm_wct_lay_out(&loads[g]);
  }
}
