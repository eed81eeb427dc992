/* Weights that moved along precedences bound every schedule that obeys them. */
#include "support/arithmetic.h"
#include "support/harness.h"
#include "support/timelines.h"

#define JOBS 4
#define RULES 4
#define TIMES 14

typedef struct {
  timed_jobs jobs;
  pm_wct_precedence rule[RULES];
  size_t rules;
  int64_t w[JOBS];
  pm_wct_transfer transfer;
} trial;

/* Has negative lags, cycles, and jobs that precede themselves. */
static void draw(trial *self, uint64_t seed, int64_t max_p, int64_t max_w) {
  size_t n = 1 + pm_wct_random(&seed, JOBS);
  int64_t m = 1 + (int64_t)pm_wct_random(&seed, 3);
  random_timeline(&self->jobs, (timeline_shape){n, m, max_p, max_w, 3, 0, 1}, &seed);
  self->rules = pm_wct_random(&seed, RULES + 1);
  for (size_t k = 0; k < self->rules; k++) {
    self->rule[k].before = (uint32_t)pm_wct_random(&seed, n);
    self->rule[k].after = (uint32_t)pm_wct_random(&seed, n);
    self->rule[k].lag = (int32_t)pm_wct_random(&seed, 8) - 3;
  }
  self->transfer.w = self->w;
}

static pm_wct_status run_transfer(trial *self) {
  pm_wct_options options = {.work_limit = 200000};
  return pm_wct_timeline_transfer(&self->jobs.timeline, self->rule, self->rules, &options,
                                  &self->transfer);
}

/* Returns the least of scale * cost - offset - the cost under the new weights, over all starts
 * below TIMES that obey the precedences; or 0 if there are none. */
static pm_wct_wide least_margin(const trial *self) {
  size_t n = self->jobs.timeline.instance.n;
  pm_wct_wide least = 0;
  bool found = false;
  for (int code = 0; code < TIMES * TIMES * TIMES * TIMES; code++) {
    int start[JOBS] = {code % TIMES, code / TIMES % TIMES, code / TIMES / TIMES % TIMES,
                       code / TIMES / TIMES / TIMES};
    bool obeys = true;
    for (size_t k = 0; k < self->rules; k++) {
      obeys &= start[self->rule[k].before] + self->rule[k].lag <= start[self->rule[k].after];
    }
    pm_wct_wide margin = -self->transfer.offset;
    for (size_t j = 0; obeys && j < n && j < JOBS; j++) {
      pm_wct_wide lost = self->transfer.scale * self->jobs.w[j] - self->w[j];
      margin += lost * (start[j] + self->jobs.p[j]);
    }
    least = obeys && (!found || margin < least) ? margin : least;
    found |= obeys;
  }
  return least;
}

static void new_weights_never_overstate_the_cost(void) {
  long helped = 0;
  for (uint64_t seed = 0; seed < 600; seed++) {
    trial self;
    draw(&self, seed, seed % 7 == 0 ? INT32_MAX : 6, seed % 5 == 0 ? INT32_MAX / 2 : 9);
    CU_ASSERT_EQUAL(run_transfer(&self), PM_WCT_OK);
    CU_ASSERT(least_margin(&self) >= 0 && self.transfer.scale >= 1);
    for (size_t j = 0; j < self.jobs.timeline.instance.n; j++) {
      CU_ASSERT(self.w[j] >= 0 && self.w[j] <= INT32_MAX);
      CU_ASSERT(self.transfer.helps || self.w[j] == self.jobs.w[j]);
    }
    helped += self.transfer.helps;
  }
  CU_ASSERT(helped > 150);
}

/* On one machine, a light job of length 2 must end before a heavy one of length 2 starts. */
static void draw_reversed_pair(trial *self) {
  *self = (trial){
      .jobs = {.p = {2, 2}, .w = {9, 1}, .range = {{0, 9}, {0, 9}}, .first_range = {0, 1, 2}},
      .rule = {{1, 0, 2}},
      .rules = 1};
  timed_jobs *jobs = &self->jobs;
  jobs->timeline = (pm_wct_timeline){{2, 1, jobs->p, jobs->w}, jobs->range, jobs->first_range, 99};
  self->transfer.w = self->w;
}

static void a_reversed_pair_gets_its_optimum_as_the_bound(void) {
  trial self;
  draw_reversed_pair(&self);
  CU_ASSERT_EQUAL(run_transfer(&self), PM_WCT_OK);
  int64_t either_order = 2 * (self.w[0] + self.w[1] + pm_wct_min(self.w[0], self.w[1]));
  CU_ASSERT(pm_wct_ceil_div(either_order + self.transfer.offset, self.transfer.scale) == 38);
}

static void survives_each_allocation_failure(void) {
  trial self;
  draw_reversed_pair(&self);
  long before = live_allocations();
  long successes = 0;
  for (bool failed = true; failed; successes++) {
    fail_allocation_after(successes);
    pm_wct_status status = run_transfer(&self);
    failed = allocation_failed();
    fail_allocation_after(-1);
    CU_ASSERT_EQUAL(status, failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK);
    CU_ASSERT_EQUAL(live_allocations(), before);
  }
  CU_ASSERT(successes > 5);
}

static void refuses_a_precedence_that_names_no_job(void) {
  trial self;
  draw_reversed_pair(&self);
  self.rule[0].after = 2;
  CU_ASSERT_EQUAL(run_transfer(&self), PM_WCT_ERROR_ARGUMENT);
}

CU_TestInfo tests[] = {TEST(new_weights_never_overstate_the_cost),
                       TEST(a_reversed_pair_gets_its_optimum_as_the_bound),
                       TEST(survives_each_allocation_failure),
                       TEST(refuses_a_precedence_that_names_no_job), CU_TEST_INFO_NULL};
