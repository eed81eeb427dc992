/* Every method under limits and failing allocations: a valid schedule and bound, or an error. */
#include "support/harness.h"
#include "support/samples.h"

#include <float.h>

#define SHAPES 5

static sample jobs;

/* Between them, these reach the dense and sparse tables, with and without class moves. */
static int64_t draw_shape(int shape) {
  static const struct {
    size_t n;
    int64_t m;
    int64_t most;
  } shapes[SHAPES] = {{60, 2, 30}, {40, 2, 9}, {30, 3, 12}, {12, 4, 1000}, {24, 3, 9}};
  uint64_t seed = (uint64_t)shape;
  draw_uniform(&jobs, &seed, shapes[shape].n, shapes[shape].m, shapes[shape].most);
  for (size_t j = 0; shapes[shape].most == 9 && j < jobs.n; j++) {
    jobs.w[j] = jobs.p[j] * draw(&seed, 1, 2);
  }
  return proven_cost(&jobs, PM_WCT_METHOD_LAWLER_MOORE);
}

typedef struct {
  int cut_short;
  int proven;
} tally;

static void check_limited(const pm_wct_options *options, pm_wct_limit limit, int64_t optimum,
                          tally *seen) {
  long live = live_allocations();
  pm_wct_result result;
  pm_wct_status status = solve_checked(&jobs, options, &result);
  CU_ASSERT_EQUAL(live_allocations(), live);
  if (status != PM_WCT_OK) {
    CU_ASSERT(limit == PM_WCT_LIMIT_MEMORY &&
              (status == PM_WCT_ERROR_MEMORY || status == PM_WCT_ERROR_DOES_NOT_FIT));
    return;
  }
  CU_ASSERT(result.bound <= optimum && optimum <= result.cost);
  CU_ASSERT(result.limit == limit || result.limit == PM_WCT_LIMIT_NONE);
  seen->cut_short += result.limit == limit;
  seen->proven += result.limit == PM_WCT_LIMIT_NONE;
}

static void work_limits_leave_a_schedule_and_a_bound(void) {
  for (int method = 0; method < METHOD_COUNT; method++) {
    tally seen = {0};
    for (int shape = 0; shape < SHAPES; shape++) {
      int64_t optimum = draw_shape(shape);
      for (uint64_t work = 1; work < 1000000000; work += work / 2 + 1) {
        pm_wct_options options = {.method = (pm_wct_method)method, .work_limit = work};
        check_limited(&options, PM_WCT_LIMIT_WORK, optimum, &seen);
      }
    }
    CU_ASSERT(seen.cut_short > 0 && seen.proven > 0);
  }
}

static void memory_limits_leave_a_schedule_or_a_refusal(void) {
  tally seen = {0};
  for (int shape = 0; shape < SHAPES; shape++) {
    int64_t optimum = draw_shape(shape);
    for (int method = 0; method < METHOD_COUNT; method++) {
      for (size_t bytes = 100; bytes < 10000000; bytes += bytes / 2) {
        pm_wct_options options = {.method = (pm_wct_method)method, .memory_limit = bytes};
        check_limited(&options, PM_WCT_LIMIT_MEMORY, optimum, &seen);
      }
    }
  }
  CU_ASSERT(seen.cut_short > 0 && seen.proven > 0);
}

static bool stop_after_polls(void *polls_left) {
  return --*(int *)polls_left < 0;
}

static void the_stop_callback_and_the_clock_end_the_work(void) {
  int64_t optimum = draw_shape(2);
  for (int method = 0; method < METHOD_COUNT; method++) {
    tally stopped = {0};
    for (int polls = 0; polls < 6; polls++) {
      int polls_left = polls;
      pm_wct_options options = {
          .method = (pm_wct_method)method, .stop = stop_after_polls, .context = &polls_left};
      check_limited(&options, PM_WCT_LIMIT_STOP, optimum, &stopped);
    }
    CU_ASSERT(stopped.cut_short > 1);
    tally timed = {0};
    pm_wct_options options = {.method = (pm_wct_method)method, .time_limit = DBL_MIN};
    check_limited(&options, PM_WCT_LIMIT_TIME, optimum, &timed);
    CU_ASSERT_EQUAL(timed.cut_short, 1);
  }
}

/* Tables of this size are left in the middle of a pass, or while they are first touched. */
static void a_large_instance_stops_anywhere(void) {
  enum {
    JOBS = 20000
  };
  static int64_t p[JOBS];
  static int64_t w[JOBS];
  uint64_t seed = 5;
  for (size_t j = 0; j < JOBS; j++) {
    p[j] = draw(&seed, 1, 300);
    w[j] = draw(&seed, 1, 400);
  }
  int64_t least_cost = INT64_MAX;
  int64_t greatest_bound = 0;
  for (int polls = 1; polls < 6000; polls += polls / 2 + 1) {
    int polls_left = polls;
    pm_wct_options options = {
        .threads = 1 + polls % 2, .stop = stop_after_polls, .context = &polls_left};
    pm_wct_result result = {0};
    CU_ASSERT_EQUAL(pm_wct_solve(&(pm_wct_instance){JOBS, 4, p, w}, &options, &result, NULL, NULL),
                    PM_WCT_OK);
    CU_ASSERT(result.limit == PM_WCT_LIMIT_STOP && polls_left == -1);
    least_cost = result.cost < least_cost ? result.cost : least_cost;
    greatest_bound = result.bound > greatest_bound ? result.bound : greatest_bound;
  }
  CU_ASSERT(greatest_bound <= least_cost);
}

/* The work limit stands for "at once": were it reached, the status would be PM_WCT_OK. */
static void hopeless_instances_are_refused_at_once(void) {
  uint64_t seed = 1;
  draw_uniform(&jobs, &seed, 500, 12, 1000);
  for (int method = PM_WCT_METHOD_DEVIATION; method <= PM_WCT_METHOD_LAWLER_MOORE; method++) {
    pm_wct_options options = {.method = (pm_wct_method)method, .work_limit = 200000000};
    pm_wct_result result;
    CU_ASSERT_EQUAL(solve_checked(&jobs, &options, &result), PM_WCT_ERROR_DOES_NOT_FIT);
  }
}

static void fail_each_allocation(pm_wct_method method, int64_t optimum) {
  long live = live_allocations();
  bool failed = true;
  for (long successes = 0; failed; successes++) {
    fail_allocation_after(successes);
    pm_wct_result result;
    pm_wct_status status = solve_checked(&jobs, &(pm_wct_options){.method = method}, &result);
    failed = allocation_failed();
    CU_ASSERT_EQUAL(status, failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK);
    CU_ASSERT(failed ? live_allocations() == live : result.cost == optimum && successes > 10);
  }
  fail_allocation_after(-1);
}

static void each_failed_allocation_is_an_error_and_leaks_nothing(void) {
  for (int shape = 0; shape < SHAPES; shape++) {
    int64_t optimum = draw_shape(shape);
    for (int method = 0; method < METHOD_COUNT; method++) {
      fail_each_allocation((pm_wct_method)method, optimum);
    }
  }
}

CU_TestInfo tests[] = {
    TEST(work_limits_leave_a_schedule_and_a_bound),
    TEST(memory_limits_leave_a_schedule_or_a_refusal),
    TEST(the_stop_callback_and_the_clock_end_the_work),
    TEST(a_large_instance_stops_anywhere),
    TEST(hopeless_instances_are_refused_at_once),
    TEST(each_failed_allocation_is_an_error_and_leaks_nothing),
    CU_TEST_INFO_NULL,
};
