/* Branches whose state is a window for each job, and then the prices. */
#include "engine/tree.h"

#include <string.h>

static bool enter(pm_wct_worker *worker, const void *state, bool is_root) {
  pm_wct_relaxation *relaxation = worker->relaxation;
  const pm_wct_formulation *of = &relaxation->of;
  const pm_wct_window *window = state;
  memcpy(relaxation->window, window, of->n * sizeof *window);
  memcpy(relaxation->price, window + of->n, relaxation->rows * sizeof *relaxation->price);
  for (size_t g = 0; g < of->networks; g++) {
    of->network[g]->passes->focus(of->network[g], is_root ? NULL : window);
  }
  return true;
}

static void leave(pm_wct_worker *worker, void *state) {
  const pm_wct_relaxation *relaxation = worker->relaxation;
  pm_wct_window *window = memcpy(state, relaxation->window, relaxation->of.n * sizeof *window);
  memcpy(window + relaxation->of.n, relaxation->price, relaxation->rows * sizeof(double));
}

static void propose(pm_wct_worker *worker, pm_wct_shortlist *list) {
  const pm_wct_relaxation *relaxation = worker->relaxation;
  for (size_t j = 0; j < relaxation->of.n; j++) {
    if (relaxation->window[j].first < relaxation->window[j].last) {
      pm_wct_consider_window(list, relaxation, j, relaxation->window[j]);
    }
  }
}

static void divide(pm_wct_worker *worker, void *state, const pm_wct_split *split, bool late) {
  (void)worker;
  pm_wct_keep_side((pm_wct_window *)state + split->decision, split, late);
}

pm_wct_worker pm_wct_window_worker(pm_wct_relaxation *relaxation,
                                   bool (*seek)(void *context, pm_wct_relaxation *relaxation),
                                   void *context) {
  return (pm_wct_worker){
      .relaxation = relaxation,
      .state_bytes = relaxation->of.n * sizeof(pm_wct_window) + relaxation->rows * sizeof(double),
      .decisions = relaxation->of.n,
      .enter = enter,
      .leave = leave,
      .propose = propose,
      .divide = divide,
      .seek = seek,
      .context = context,
      .doubt = PM_WCT_BRANCH_DOUBT,
  };
}
