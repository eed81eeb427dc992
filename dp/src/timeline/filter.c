/* Filters starts and machine groups by reduced cost. A schedule that uses an arc has one machine on
 * a path through it, so it costs at least the bound plus what that path loses against the best. */
#include "timeline/preemptive.h"
#include "timeline/relaxation.h"

#include <string.h>

typedef struct {
  pm_wct_relaxation relaxation;
  int64_t slack;      /* ticks between the bound and max_cost */
  uint8_t *arc_lives; /* in some group */
  uint8_t *job_lives; /* in the group at hand */
  size_t *first_kept; /* each job's part of `kept` has room for its arcs and its tail */
  size_t *end_of_kept;
  pm_wct_range *kept;
} sieve;

/* Returns the starts in the job's tail that the slack can pay for; min > max if there are none. */
static pm_wct_range affordable_tail(const sieve *self, size_t job) {
  const pm_wct_timeline *timeline = self->relaxation.grid.timeline;
  int64_t first = pm_wct_tail_start(&self->relaxation.grid, job);
  int64_t last = pm_wct_latest_start(timeline, job);
  int64_t w = timeline->instance.w[job];
  if (w > 0) {
    int64_t cost = (self->slack + self->relaxation.price[job]) / PM_WCT_TICKS;
    last = pm_wct_min(last, cost / w - timeline->instance.p[job]);
  }
  return first > last ? (pm_wct_range){1, 0} : (pm_wct_range){(int32_t)first, (int32_t)last};
}

static void sift_group(sieve *self, size_t group) {
  pm_wct_relaxation *relaxation = &self->relaxation;
  const pm_wct_grid *grid = &relaxation->grid;
  size_t n = grid->timeline->instance.n;
  int64_t limit = pm_wct_relaxation_route(relaxation, group) + self->slack;
  pm_wct_paths_to(grid, relaxation->group_price, relaxation->to);
  memset(self->job_lives, 0, n);
  for (int32_t t = 0; t < grid->cells; t++) {
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
      pm_wct_arc arc = grid->arc[a];
      int64_t through =
          pm_wct_through(arc, relaxation->group_price, &relaxation->to[t], relaxation->from);
      self->arc_lives[a] |= through <= limit;
      self->job_lives[arc.job] |= through <= limit;
    }
  }
  for (size_t j = 0; j < n; j++) {
    pm_wct_range tail = affordable_tail(self, j);
    if (!self->job_lives[j] && tail.min > tail.max) {
      relaxation->filter->allowed[group * n + j] = 0;
    }
  }
}

static void keep(sieve *self, size_t job, pm_wct_range range) {
  size_t end = self->end_of_kept[job];
  if (end > self->first_kept[job] && self->kept[end - 1].max == range.min - 1) {
    self->kept[end - 1].max = range.max;
  } else if (range.min <= range.max) {
    self->kept[self->end_of_kept[job]++] = range;
  }
}

static void collect_ranges(sieve *self) {
  const pm_wct_grid *grid = &self->relaxation.grid;
  size_t n = grid->timeline->instance.n;
  for (int32_t a = 0; a < grid->arcs; a++) {
    self->end_of_kept[grid->arc[a].job] += self->arc_lives[a];
  }
  size_t used = 0;
  for (size_t j = 0; j < n; j++) {
    self->first_kept[j] = used;
    used += self->end_of_kept[j] + 1;
    self->end_of_kept[j] = self->first_kept[j];
  }
  for (int32_t t = 0; t < grid->cells; t++) {
    int64_t first = grid->origin + grid->index[t] * grid->unit;
    pm_wct_range cell = {(int32_t)first, (int32_t)pm_wct_min(first + grid->unit - 1, INT32_MAX)};
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
      if (self->arc_lives[a]) {
        keep(self, (size_t)grid->arc[a].job, cell);
      }
    }
  }
  for (size_t j = 0; j < n; j++) {
    pm_wct_range tail = affordable_tail(self, j);
    if (tail.min <= tail.max) {
      keep(self, j, tail);
    }
  }
}

/* Returns false without memory. */
static bool sift(sieve *self) {
  const pm_wct_filter *filter = self->relaxation.filter;
  pm_wct_budget *budget = self->relaxation.budget;
  size_t n = self->relaxation.grid.timeline->instance.n;
  size_t arcs = (size_t)self->relaxation.grid.arcs;
  self->arc_lives = pm_wct_alloc(budget, arcs + n, 1);
  self->first_kept = pm_wct_alloc(budget, 2 * n, sizeof *self->first_kept);
  self->kept = pm_wct_resize(budget, NULL, arcs + n, sizeof *self->kept);
  bool fits = self->arc_lives != NULL && self->first_kept != NULL && self->kept != NULL;
  if (fits) {
    self->job_lives = self->arc_lives + arcs;
    self->end_of_kept = self->first_kept + n;
    for (size_t g = 0; g < filter->groups; g++) {
      sift_group(self, g);
    }
    collect_ranges(self);
    for (size_t j = 0; j < n; j++) {
      filter->narrow(filter->context, j, self->kept + self->first_kept[j],
                     self->end_of_kept[j] - self->first_kept[j]);
    }
  }
  pm_wct_free(budget, self->arc_lives);
  pm_wct_free(budget, self->first_kept);
  pm_wct_free(budget, self->kept);
  return fits;
}

static bool valid_filter(const pm_wct_filter *filter, int64_t m) {
  if (filter == NULL || !filter->group_size || !filter->allowed || !filter->prices ||
      !filter->narrow) {
    return false;
  }
  for (size_t g = 0; g < filter->groups; g++) {
    if (filter->group_size[g] < 1 || filter->group_size[g] > m) {
      return false;
    }
    m -= filter->group_size[g];
  }
  return m == 0;
}

pm_wct_status pm_wct_timeline_filter(const pm_wct_timeline *timeline, const pm_wct_filter *filter,
                                     const pm_wct_options *options, int64_t *bound) {
  pm_wct_status status = pm_wct_timeline_validate(timeline);
  if (status != PM_WCT_OK) {
    return status;
  }
  if (bound == NULL || !valid_filter(filter, timeline->instance.m)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  *bound = pm_wct_earliest_cost(timeline);
  if (*bound > timeline->max_cost || timeline->instance.n == 0) {
    return PM_WCT_OK;
  }
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, options);
  sieve self = {0};
  bool fits = pm_wct_relaxation_init(&self.relaxation, timeline, filter, &budget);
  if (fits && self.relaxation.grid.unit > 1) {
    fits = pm_wct_preemptive_bound(timeline, bound, &budget);
  }
  pm_wct_wide ticks = fits ? pm_wct_relaxation_improve(&self.relaxation) : 0;
  *bound = pm_wct_max(*bound, pm_wct_ticks_to_bound(timeline, ticks));
  if (fits && *bound <= timeline->max_cost && ticks >= 0) {
    self.slack = (int64_t)((pm_wct_wide)timeline->max_cost * PM_WCT_TICKS - ticks);
    fits = sift(&self);
  }
  pm_wct_relaxation_free(&self.relaxation);
  return fits ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}
