/* Method auto as a whole, on instances that reach each of its routes. */
#include "support/harness.h"
#include "support/samples.h"

static sample jobs;

static int64_t proven_with(pm_wct_options options) {
  pm_wct_result result = {0};
  CU_ASSERT_EQUAL(solve_checked(&jobs, &options, &result), PM_WCT_OK);
  CU_ASSERT_EQUAL(result.bound, result.cost);
  return result.cost;
}

/* Nearly equal jobs leave a gap after pricing, so these reach polishing and branching. */
static void draw_near_ties(uint64_t *seed, size_t n, int64_t m) {
  draw_uniform(&jobs, seed, n, m, 1);
  for (size_t j = 0; j < n; j++) {
    jobs.p[j] = draw(seed, 90, 100);
    jobs.w[j] = jobs.p[j] + draw(seed, -5, 5);
  }
}

static void the_optimum_does_not_depend_on_threads_or_instructions(void) {
  uint64_t seed = 1;
  for (int trial = 0; trial < 12; trial++) {
    draw_near_ties(&seed, 60, 4 + trial % 6);
    int64_t optimum = proven_with((pm_wct_options){0});
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){.isa = PM_WCT_ISA_PORTABLE}), optimum);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){.threads = 2 + trial % 3}), optimum);
  }
}

static void large_values_equal_brute_force(void) {
  uint64_t seed = 2;
  for (int trial = 0; trial < 300; trial++) {
    int64_t most = (int64_t[]){3000, 100000, 1000000, 300000000}[trial % 4];
    draw_varied(&jobs, &seed, (size_t)draw(&seed, 4, 9), draw(&seed, 2, 4), most);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}), brute_force(&jobs));
  }
}

/* One huge weight beside one huge time makes the table's unit larger than any cost. */
static void lopsided_values_equal_brute_force(void) {
  uint64_t seed = 3;
  for (int trial = 0; trial < 200; trial++) {
    draw_uniform(&jobs, &seed, 8, draw(&seed, 2, 3), 5);
    jobs.w[0] <<= draw(&seed, 0, 54);
    jobs.p[1] <<= draw(&seed, 0, 54) * (trial % 2);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}), brute_force(&jobs));
  }
}

/* Lawler-Moore neither shrinks nor relaxes a class. With few short jobs, some relaxed loads cannot
 * be matched. */
static void large_classes_equal_lawler_moore(void) {
  uint64_t seed = 4;
  for (int trial = 0; trial < 120; trial++) {
    draw_uniform(&jobs, &seed, (size_t)draw(&seed, 30, 70), 3, 1);
    int64_t shortest = draw(&seed, 1, 6);
    int64_t stride = draw(&seed, 1, 5);
    int64_t classes = draw(&seed, 1, 3);
    for (size_t j = 0; j < jobs.n; j++) {
      jobs.p[j] = shortest + stride * (draw(&seed, 0, 9) == 0 ? draw(&seed, 0, 2) : 2);
      jobs.w[j] = j < 3 ? draw(&seed, 1, 40) : jobs.p[j] * draw(&seed, 1, classes);
    }
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}),
                    proven_cost(&jobs, PM_WCT_METHOD_LAWLER_MOORE));
  }
}

static void many_copies_equal_lawler_moore(void) {
  uint64_t seed = 5;
  for (int trial = 0; trial < 24; trial++) {
    int64_t m = 2 + trial % 2;
    draw_uniform(&jobs, &seed, m == 2 ? 1500 : 150, m, 2 + trial % 3);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}),
                    proven_cost(&jobs, PM_WCT_METHOD_LAWLER_MOORE));
  }
}

static void progress_is_monotone(void *context, int64_t cost, int64_t bound) {
  pm_wct_result *last = context;
  CU_ASSERT(cost <= last->cost && bound >= last->bound && bound <= cost);
  *last = (pm_wct_result){.cost = cost, .bound = bound, .states = last->states + 1};
}

static void a_stopped_team_leaves_a_valid_bound(void) {
  uint64_t seed = 6;
  draw_near_ties(&seed, 100, 8);
  int64_t optimum = proven_with((pm_wct_options){0});
  for (uint64_t work = 500000; work < 30000000; work *= 2) {
    pm_wct_result last = {.cost = INT64_MAX};
    pm_wct_options options = {
        .threads = 2, .work_limit = work, .progress = progress_is_monotone, .context = &last};
    pm_wct_result result = {0};
    CU_ASSERT_EQUAL(solve_checked(&jobs, &options, &result), PM_WCT_OK);
    CU_ASSERT(last.bound <= result.bound && result.bound <= optimum);
    CU_ASSERT(optimum <= result.cost && result.cost <= last.cost && last.states > 0);
  }
}

CU_TestInfo tests[] = {
    TEST(the_optimum_does_not_depend_on_threads_or_instructions),
    TEST(large_values_equal_brute_force),
    TEST(lopsided_values_equal_brute_force),
    TEST(large_classes_equal_lawler_moore),
    TEST(many_copies_equal_lawler_moore),
    TEST(a_stopped_team_leaves_a_valid_bound),
    CU_TEST_INFO_NULL,
};
