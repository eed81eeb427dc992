/* Draws timelines, and checks schedules against their definition. */
#include "support/timelines.h"

#include "time_network/domains.h"

static int32_t up_to(uint64_t *seed, int64_t max) {
  return (int32_t)pm_wct_random(seed, (uint64_t)max + 1);
}

void random_timeline(timed_jobs *jobs, timeline_shape shape, uint64_t *seed) {
  size_t ranges = 0;
  jobs->first_range[0] = 0;
  for (size_t j = 0; j < shape.n; j++) {
    int64_t p = 1 + up_to(seed, shape.max_p - 1);
    int64_t w = up_to(seed, shape.max_w);
    size_t place = j;
    for (; place > 0 && jobs->w[place - 1] * p < w * jobs->p[place - 1]; place--) {
      jobs->p[place] = jobs->p[place - 1];
      jobs->w[place] = jobs->w[place - 1];
    }
    jobs->p[place] = p;
    jobs->w[place] = w;
    int32_t min = up_to(seed, shape.latest_release);
    for (int32_t left = up_to(seed, (int64_t)shape.most_ranges - 1); left >= 0; left--) {
      int32_t max = shape.widest_range == 0 ? INT32_MAX - 9 : min + up_to(seed, shape.widest_range);
      jobs->range[ranges++] = (pm_wct_range){min, max};
      min = max + 2 + up_to(seed, 3);
    }
    jobs->first_range[j + 1] = ranges;
  }
  pm_wct_instance instance = {shape.n, shape.m, jobs->p, jobs->w};
  jobs->timeline = (pm_wct_timeline){instance, jobs->range, jobs->first_range, INT32_MAX};
}

bool may_start(const pm_wct_timeline *timeline, size_t job, int64_t time) {
  bool found = false;
  for (size_t r = timeline->first_range[job]; r < timeline->first_range[job + 1]; r++) {
    found |= timeline->range[r].min <= time && time <= timeline->range[r].max;
  }
  return found;
}

int64_t cost_of_starts(const pm_wct_timeline *timeline, const int32_t *start) {
  const pm_wct_instance *instance = &timeline->instance;
  int64_t cost = 0;
  for (size_t j = 0; j < instance->n; j++) {
    int64_t running = 0;
    for (size_t k = 0; k < instance->n; k++) {
      running += start[k] <= start[j] && start[j] < start[k] + instance->p[k];
    }
    if (running > instance->m || !may_start(timeline, j, start[j])) {
      return -1;
    }
    cost += instance->w[j] * (start[j] + instance->p[j]);
  }
  return cost;
}

/* Tries every order of the jobs, each on the machine that is free first. */
static void try_orders(const pm_wct_timeline *timeline, unsigned done, int64_t *free_at,
                       int64_t cost, int64_t *best) {
  const pm_wct_instance *instance = &timeline->instance;
  int64_t *first = free_at;
  for (int64_t k = 1; k < instance->m; k++) {
    first = free_at[k] < *first ? &free_at[k] : first;
  }
  int64_t time = *first;
  int64_t least = cost;
  for (size_t j = 0; j < instance->n && least < *best; j++) {
    int64_t start = done >> j & 1 ? 0 : pm_wct_next_start(timeline, j, time);
    least = start == PM_WCT_NO_START
                ? INT64_MAX
                : least + !(done >> j & 1) * pm_wct_job_cost(timeline, j, start);
  }
  if (done + 1 == 1U << instance->n) {
    *best = pm_wct_min(*best, cost);
  }
  for (size_t j = 0; j < instance->n && least < *best; j++) {
    if (!(done >> j & 1)) {
      int64_t start = pm_wct_next_start(timeline, j, time);
      *first = start + instance->p[j];
      try_orders(timeline, done | 1U << j, free_at, cost + pm_wct_job_cost(timeline, j, start),
                 best);
      *first = time;
    }
  }
}

int64_t least_timed_cost(const pm_wct_timeline *timeline) {
  int64_t free_at[4] = {0};
  int64_t best = INT64_MAX;
  try_orders(timeline, 0, free_at, 0, &best);
  return best;
}

void draw_small_timeline(timed_jobs *jobs, uint64_t seed) {
  timeline_shape shape = {.n = pm_wct_random(&seed, 9),
                          .m = 1 + (int64_t)pm_wct_random(&seed, 3),
                          .max_p = 2 + (int64_t)pm_wct_random(&seed, 12),
                          .max_w = 6,
                          .latest_release = (int32_t)pm_wct_random(&seed, 16),
                          .most_ranges = 1};
  if (pm_wct_random(&seed, 2) == 0) {
    shape.widest_range = 3 + (int32_t)pm_wct_random(&seed, 30);
    shape.most_ranges = 1 + pm_wct_random(&seed, MOST_RANGES);
  }
  random_timeline(jobs, shape, &seed);
}
