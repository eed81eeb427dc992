/* The priced timeline keeps every schedule, at any resolution. */
#include "support/harness.h"
#include "support/timelines.h"
#include "time_network/domains.h"

#include <string.h>

#define JOBS 5
#define MACHINES 3
#define TIMES 64

/* One call of the filter, in which each machine is its own group or all are one. */
typedef struct {
  timed_jobs jobs;
  bool named;
  uint8_t eligible[MACHINES * JOBS];
  uint8_t allowed[MACHINES * JOBS];
  bool kept[JOBS][TIMES];
  double prices[2 * JOBS + 1];
  int64_t bound;
  int32_t start[JOBS];
  int64_t machine[JOBS];
  int64_t optimum;
  long lost;
} trial;

static void record_kept(void *context, size_t job, const pm_wct_range *range, size_t count) {
  trial *self = context;
  memset(self->kept[job], 0, sizeof self->kept[job]);
  for (size_t r = 0; r < count; r++) {
    self->lost += range[r].min > range[r].max || (r > 0 && range[r].min <= range[r - 1].max + 1);
    for (int32_t t = range[r].min; t <= range[r].max && t < TIMES; t++) {
      self->kept[job][t] = true;
    }
  }
}

static pm_wct_status run_filter(trial *self, int steps, size_t memory_limit) {
  const pm_wct_timeline *timeline = &self->jobs.timeline;
  int64_t sizes[MACHINES] = {self->named ? 1 : timeline->instance.m, 1, 1};
  size_t groups = self->named ? (size_t)timeline->instance.m : 1;
  pm_wct_filter filter = {groups, sizes, self->allowed, self->prices, steps, record_kept, self};
  pm_wct_options options = {.memory_limit = memory_limit};
  memcpy(self->allowed, self->eligible, sizeof self->allowed);
  memset(self->kept, true, sizeof self->kept);
  return pm_wct_timeline_filter(timeline, &filter, &options, &self->bound);
}

static size_t group_entry(const trial *self, size_t job) {
  return (self->named ? (size_t)self->machine[job] : 0) * self->jobs.timeline.instance.n + job;
}

static bool clashes(const trial *self, size_t job) {
  for (size_t k = 0; k < job; k++) {
    if (self->machine[k] == self->machine[job] &&
        self->start[k] < self->start[job] + self->jobs.p[job] &&
        self->start[job] < self->start[k] + self->jobs.p[k]) {
      return true;
    }
  }
  return !self->eligible[group_entry(self, job)];
}

/* Finds the optimum within max_cost, and counts what the filter took from any such schedule. */
static void enumerate(trial *self, size_t job, int64_t cost) {
  const pm_wct_timeline *timeline = &self->jobs.timeline;
  if (cost > timeline->max_cost) {
    return;
  }
  if (job >= pm_wct_min_size(timeline->instance.n, JOBS)) {
    self->optimum = pm_wct_min(self->optimum, cost);
    self->lost += cost < self->bound;
    for (size_t j = 0; j < job; j++) {
      self->lost += !self->kept[j][self->start[j]] || !self->allowed[group_entry(self, j)];
    }
    return;
  }
  for (int32_t t = 0; t < TIMES; t++) {
    for (int64_t k = 0; k < timeline->instance.m && may_start(timeline, job, t); k++) {
      self->start[job] = t;
      self->machine[job] = k;
      if (!clashes(self, job)) {
        enumerate(self, job + 1, cost + pm_wct_job_cost(timeline, job, t));
      }
    }
  }
}

/* Leaves max_cost a little above the optimum, if there is one. */
static void draw(trial *self, uint64_t seed) {
  *self = (trial){.named = seed % 2 == 0, .optimum = INT64_MAX};
  size_t n = 1 + pm_wct_random(&seed, JOBS);
  int64_t m = 1 + (int64_t)pm_wct_random(&seed, n == JOBS ? 2 : MACHINES);
  random_timeline(&self->jobs, (timeline_shape){n, m, 6, 5, 4, n < 4 ? 14 : 4, 2}, &seed);
  for (size_t k = 0; k < sizeof self->eligible; k++) {
    self->eligible[k] = !self->named || pm_wct_random(&seed, 5) > 0;
  }
  enumerate(self, 0, 0);
  int64_t margin = (int64_t)pm_wct_random(&seed, 1 + pm_wct_random(&seed, 60));
  self->jobs.timeline.max_cost = (int32_t)(pm_wct_min(self->optimum, 1000) + margin);
  self->lost = 0;
}

static long count_removed(const trial *self) {
  long removed = 0;
  for (size_t j = 0; j < self->jobs.timeline.instance.n; j++) {
    for (int32_t t = 0; t < TIMES; t++) {
      removed += may_start(&self->jobs.timeline, j, t) && !self->kept[j][t];
    }
  }
  return removed;
}

static void keeps_every_schedule(void) {
  long feasible = 0;
  long tight = 0;
  long removed = 0;
  for (uint64_t seed = 0; seed < 900; seed++) {
    trial self;
    draw(&self, seed);
    CU_ASSERT_EQUAL(run_filter(&self, 300, 0), PM_WCT_OK);
    enumerate(&self, 0, 0);
    feasible += self.optimum < INT64_MAX;
    tight += self.bound == self.optimum;
    removed += count_removed(&self);
    for (size_t k = 0; k < sizeof self.prices / sizeof *self.prices; k++) {
      uint64_t noise = pm_wct_hash(seed * 100 + k) % 100;
      self.prices[k] += noise == 0 ? 1e300 : (double)(noise % 9) - 4;
    }
    CU_ASSERT_EQUAL(run_filter(&self, (int)(seed % 3), 0), PM_WCT_OK);
    enumerate(&self, 0, 0);
    CU_ASSERT_EQUAL(self.lost, 0);
  }
  CU_ASSERT(feasible > 600 && tight > feasible * 8 / 10 && removed > feasible);
}

static void coarse_cells_keep_every_schedule(void) {
  long coarse = 0;
  for (uint64_t seed = 0; seed < 900; seed++) {
    trial self;
    draw(&self, seed);
    CU_ASSERT_EQUAL(run_filter(&self, 100, 0), PM_WCT_OK);
    int64_t fine = self.bound;
    memset(self.prices, 0, sizeof self.prices);
    if (run_filter(&self, 100, 1400 + seed % 1000) == PM_WCT_OK) {
      enumerate(&self, 0, 0);
      coarse += self.bound < fine;
    }
    CU_ASSERT_EQUAL(self.lost, 0);
  }
  CU_ASSERT(coarse > 30);
}

static void keep_all(void *context, size_t job, const pm_wct_range *range, size_t count) {
  (void)context, (void)job, (void)range, (void)count;
}

static void long_horizons_get_a_close_bound_in_little_memory(void) {
  uint64_t seed = 1;
  timed_jobs jobs;
  random_timeline(&jobs, (timeline_shape){20, 3, 1000000, 9, 0, 0, 1}, &seed);
  pm_wct_result plain;
  CU_ASSERT_EQUAL(pm_wct_solve(&jobs.timeline.instance, NULL, &plain, NULL, NULL), PM_WCT_OK);
  uint8_t allowed[20];
  memset(allowed, 1, sizeof allowed);
  double prices[41] = {0};
  pm_wct_filter filter = {1, &jobs.timeline.instance.m, allowed, prices, 300, keep_all, NULL};
  pm_wct_options options = {.memory_limit = 1 << 20};
  int64_t bound = 0;
  CU_ASSERT_EQUAL(pm_wct_timeline_filter(&jobs.timeline, &filter, &options, &bound), PM_WCT_OK);
  CU_ASSERT(bound <= plain.cost && bound > plain.cost / 100 * 95);
}

static void survives_each_allocation_failure(void) {
  trial self;
  long before = live_allocations();
  long successes = 0;
  for (bool failed = true; failed; successes++) {
    draw(&self, 3);
    fail_allocation_after(successes);
    pm_wct_status status = run_filter(&self, 10, 0);
    failed = allocation_failed();
    fail_allocation_after(-1);
    CU_ASSERT_EQUAL(status, failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK);
    CU_ASSERT_EQUAL(live_allocations(), before);
  }
  CU_ASSERT(successes > 8);
}

static void refuses_invalid_timelines(void) {
  int64_t p[] = {1, 2};
  int64_t w[] = {1, 1};
  pm_wct_range range[] = {{0, 5}, {0, 5}};
  size_t first_range[] = {0, 1, 2};
  trial self = {.jobs.timeline = {{2, 1, p, w}, range, first_range, 100}, .eligible = {1, 1}};
  CU_ASSERT_EQUAL(run_filter(&self, 0, 0), PM_WCT_OK);
  w[1] = 3;
  CU_ASSERT_EQUAL(run_filter(&self, 0, 0), PM_WCT_ERROR_ARGUMENT);
  w[1] = -1;
  CU_ASSERT_EQUAL(run_filter(&self, 0, 0), PM_WCT_ERROR_NEGATIVE);
  w[1] = 1;
  range[0].min = -1;
  CU_ASSERT_EQUAL(run_filter(&self, 0, 0), PM_WCT_ERROR_ARGUMENT);
  self.jobs.timeline.instance.m = 0;
  CU_ASSERT_EQUAL(run_filter(&self, 0, 0), PM_WCT_ERROR_NO_MACHINES);
}

CU_TestInfo tests[] = {TEST(keeps_every_schedule),
                       TEST(coarse_cells_keep_every_schedule),
                       TEST(long_horizons_get_a_close_bound_in_little_memory),
                       TEST(survives_each_allocation_failure),
                       TEST(refuses_invalid_timelines),
                       CU_TEST_INFO_NULL};
