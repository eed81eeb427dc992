/* Both diagrams are built backwards, with `next` holding the node that each time goes on from. */
#include "rules/clock.h"

/* Returns the first time at which no job can start any more. */
static int64_t end_of(const pm_wct_window *window, size_t n) {
  int64_t end = 0;
  for (size_t j = 0; j < n; j++) {
    end = pm_wct_window_is_empty(window[j]) ? end : pm_wct_max(end, window[j].last + 1);
  }
  return end;
}

static size_t count_starts(const pm_wct_window *window, size_t n) {
  size_t starts = 0;
  for (size_t j = 0; j < n; j++) {
    starts +=
        pm_wct_window_is_empty(window[j]) ? 0 : (size_t)(window[j].last - window[j].first + 1);
  }
  return starts;
}

bool pm_wct_tabulate(pm_wct_start_table *table, const pm_wct_rulebook *book, size_t machine,
                     pm_wct_window *window, pm_wct_pool *pool) {
  size_t n = book->problem.n;
  table->span = window;
  table->slots = count_starts(window, n);
  table->origin = pm_wct_take(pool, n, sizeof *table->origin);
  table->cost = pm_wct_take(pool, table->slots, sizeof *table->cost);
  int64_t slot = 0;
  for (size_t j = 0; j < n && !pool->failed; j++) {
    pm_wct_curve curve = pm_wct_curve_of(book, j, machine);
    const pm_wct_piece *piece = pm_wct_piece_from(curve, window[j].first);
    table->origin[j] = slot - window[j].first;
    for (int64_t t = window[j].first; t <= window[j].last; t++) {
      piece += piece->last < t;
      table->cost[slot++] = piece->first <= t ? pm_wct_on_piece(piece, t) : PM_WCT_FORBIDDEN;
    }
  }
  pm_wct_spend(pool->budget, 2 * table->slots);
  return !pool->failed;
}

/* For a start within the job's window. */
static bool may_start(const pm_wct_diagram_network *self, size_t job, int64_t start) {
  return self->table == NULL ||
         self->table->cost[self->table->origin[job] + start] != PM_WCT_FORBIDDEN;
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
  int64_t free_at = self->p[job] == 0 ? time : pm_wct_min(start + self->p[job], end);
  pm_wct_decision node = {next[free_at], next[time], (int32_t)job, (int32_t)start};
  next[time] = pm_wct_append_decision(&self->whole, node);
}

bool pm_wct_link_times(pm_wct_diagram_network *self, const pm_wct_window *window) {
  int64_t end = end_of(window, self->n);
  int32_t *next = begin(self, count_starts(window, self->n), end);
  if (next == NULL) {
    return false;
  }
  for (int64_t t = end; t-- > 0;) {
    next[t] = next[t + 1];
    for (size_t j = 0; j < self->n; j++) {
      if (window[j].first <= t && t <= window[j].last && self->p[j] > 0 && may_start(self, j, t)) {
        link_start(self, next, end, j, t, t);
      }
    }
  }
  self->whole.root = next[0];
  for (size_t j = 0; j < self->n; j++) {
    int32_t rest = self->whole.root;
    for (int64_t t = window[j].last; self->p[j] == 0 && t >= window[j].first; t--) {
      pm_wct_decision node = {may_start(self, j, t) ? rest : PM_WCT_DEAD_END, self->whole.root,
                              (int32_t)j, (int32_t)t};
      self->whole.root = pm_wct_append_decision(&self->whole, node);
    }
  }
  pm_wct_free(self->budget, next);
  return true;
}

/* Returns the times at which the machine may be free and still take the job, from `soonest` on. */
static pm_wct_window free_times(const pm_wct_diagram_network *self, size_t job,
                                pm_wct_window starts, int64_t *soonest, int64_t end) {
  if (pm_wct_window_is_empty(starts)) {
    return (pm_wct_window){end, end - 1};
  }
  *soonest = self->p[job] == 0 ? *soonest : pm_wct_min(*soonest, starts.first);
  return (pm_wct_window){*soonest, self->p[job] == 0 ? end : starts.last};
}

/* All times up to the soonest start of the jobs that remain share one node. */
bool pm_wct_link_order(pm_wct_diagram_network *self, const pm_wct_window *window,
                       const pm_wct_timed_job *order) {
  int64_t end = end_of(window, self->n);
  int64_t soonest = end;
  size_t nodes = 0;
  for (size_t step = self->n; step-- > 0;) {
    pm_wct_window times = free_times(self, order[step].job, window[order[step].job], &soonest, end);
    nodes += (size_t)(times.last - times.first + 1);
  }
  int32_t *next = begin(self, nodes, end);
  if (next == NULL) {
    return false;
  }
  soonest = end;
  for (size_t step = self->n; step-- > 0;) {
    size_t job = order[step].job;
    pm_wct_window times = free_times(self, job, window[job], &soonest, end);
    int64_t start = window[job].first;
    for (int64_t t = times.first; t <= times.last; t++) {
      start = self->p[job] == 0 ? start : pm_wct_max(start, t);
      while (start <= window[job].last && !may_start(self, job, start)) {
        start++;
      }
      if (start <= window[job].last) {
        link_start(self, next, end, job, start, t);
      }
    }
    for (int64_t t = 0; t < soonest && !pm_wct_window_is_empty(times); t++) {
      next[t] = next[soonest];
    }
  }
  self->whole.root = next[0];
  pm_wct_free(self->budget, next);
  return true;
}
