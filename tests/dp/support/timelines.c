/* Draws timelines, and checks schedules against their definition. */
#include "support/timelines.h"

#include "support/arithmetic.h"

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
