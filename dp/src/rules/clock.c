/* Both diagrams are built backwards, with `next` holding the node that each time goes on from. */
#include "rules/clock.h"

#include <math.h>

/* Returns the first time at which no job can start any more. */
static int64_t end_of(const pm_wct_window *window, size_t n) {
  int64_t end = 0;
  for (size_t j = 0; j < n; j++) {
    end = pm_wct_window_is_empty(window[j]) ? end : pm_wct_max(end, window[j].last + 1);
  }
  return end;
}

static double count_starts(const pm_wct_window *window, size_t n) {
  double starts = 0;
  for (size_t j = 0; j < n; j++) {
    starts += fmax((double)window[j].last - (double)window[j].first + 1, 0);
  }
  return starts;
}

double pm_wct_count_times(const pm_wct_window *window, size_t n) {
  return count_starts(window, n) + (double)end_of(window, n);
}

/* Makes room for so many nodes. Returns `next`, or null without memory. */
static int32_t *begin(pm_wct_diagram_network *self, size_t nodes, int64_t end) {
  self->whole.size = PM_WCT_FIRST_NODE;
  self->whole.node =
      pm_wct_resize(self->budget, NULL, nodes + PM_WCT_FIRST_NODE, sizeof *self->whole.node);
  int32_t *next = self->whole.node == NULL
                      ? NULL
                      : pm_wct_resize(self->budget, NULL, (size_t)end + 1, sizeof *next);
  for (int64_t t = 0; next != NULL && t <= end; t++) {
    next[t] = PM_WCT_PATH_END;
  }
  pm_wct_spend(self->budget, self->n * (uint64_t)end + 2 * nodes);
  return next;
}

static void link_start(pm_wct_diagram_network *self, int32_t *next, int64_t end, size_t job,
                       int64_t start, int64_t time) {
  pm_wct_decision node = {next[pm_wct_min(start + self->p[job], end)], next[time], (int32_t)job,
                          (int32_t)start};
  next[time] = pm_wct_append_decision(&self->whole, node);
}

bool pm_wct_link_times(pm_wct_diagram_network *self, const pm_wct_window *window) {
  int64_t end = end_of(window, self->n);
  int32_t *next = begin(self, (size_t)count_starts(window, self->n), end);
  if (next == NULL) {
    return false;
  }
  for (int64_t t = end; t-- > 0;) {
    next[t] = next[t + 1];
    for (size_t j = 0; j < self->n; j++) {
      if (window[j].first <= t && t <= window[j].last && self->p[j] > 0) {
        link_start(self, next, end, j, t, t);
      }
    }
  }
  for (size_t j = 0; j < self->n; j++) {
    if (self->p[j] == 0 && !pm_wct_window_is_empty(window[j])) {
      link_start(self, next, end, j, 0, 0);
    }
  }
  self->whole.root = next[0];
  pm_wct_free(self->budget, next);
  return true;
}

/* All times up to the soonest start of the jobs that remain share one node. */
bool pm_wct_link_order(pm_wct_diagram_network *self, const pm_wct_window *window,
                       const pm_wct_timed_job *order) {
  int64_t end = end_of(window, self->n);
  int64_t soonest = end;
  size_t nodes = 0;
  for (size_t step = self->n; step-- > 0;) {
    if (!pm_wct_window_is_empty(window[order[step].job])) {
      soonest = pm_wct_min(soonest, window[order[step].job].first);
      nodes += (size_t)(window[order[step].job].last - soonest + 1);
    }
  }
  int32_t *next = begin(self, nodes, end);
  if (next == NULL) {
    return false;
  }
  soonest = end;
  for (size_t step = self->n; step-- > 0;) {
    pm_wct_window starts = window[order[step].job];
    soonest = pm_wct_window_is_empty(starts) ? soonest : pm_wct_min(soonest, starts.first);
    for (int64_t t = 0; !pm_wct_window_is_empty(starts) && t <= starts.last; t++) {
      if (t > 0 && t <= soonest) {
        next[t] = next[0];
      } else {
        link_start(self, next, end, order[step].job, pm_wct_max(t, starts.first), t);
      }
    }
  }
  self->whole.root = next[0];
  pm_wct_free(self->budget, next);
  return true;
}
