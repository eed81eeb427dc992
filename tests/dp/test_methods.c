/* The three methods against brute force, and against each other. */
#include "jobs/types.h"
#include "support/harness.h"
#include "support/samples.h"

static sample jobs;

static void all_methods_find(int64_t optimum) {
  for (int method = 0; method < METHOD_COUNT; method++) {
    CU_ASSERT_EQUAL(proven_cost(&jobs, (pm_wct_method)method), optimum);
  }
}

static void small_instances_equal_brute_force(void) {
  static const int64_t largest[] = {2, 5, 10, 30, 100};
  uint64_t seed = 1;
  for (int round = 0; round < 4000; round++) {
    size_t n = (size_t)draw(&seed, 0, 10);
    int64_t m = round % 10 == 0 ? draw(&seed, 5, 12) : draw(&seed, 1, 4);
    draw_varied(&jobs, &seed, n, m, largest[draw(&seed, 0, 4)]);
    all_methods_find(brute_force(&jobs));
  }
}

static void large_values_equal_brute_force(void) {
  uint64_t seed = 2;
  for (int round = 0; round < 300; round++) {
    size_t n = (size_t)draw(&seed, 4, 9);
    draw_varied(&jobs, &seed, n, draw(&seed, 2, 4), round % 2 == 0 ? 100000 : 300000000);
    all_methods_find(brute_force(&jobs));
  }
}

/* The optimum fits 64 bits here, but a bad schedule's cost or a squared load does not. */
static void lopsided_values_equal_brute_force(void) {
  uint64_t seed = 3;
  for (int round = 0; round < 200; round++) {
    draw_uniform(&jobs, &seed, 7, draw(&seed, 2, 3), 3);
    int64_t *large = round % 2 == 0 ? jobs.p : jobs.w;
    for (size_t j = 0; j < jobs.n; j++) {
      large[j] = draw(&seed, 1, INT64_MAX / 50);
    }
    all_methods_find(brute_force(&jobs));
  }
}

/* Method auto solves these with lengths and weights in each other's place. */
static void long_light_jobs_equal_brute_force(void) {
  uint64_t seed = 5;
  for (int round = 0; round < 1500; round++) {
    draw_varied(&jobs, &seed, (size_t)draw(&seed, 3, 9), draw(&seed, 2, 4), 6);
    for (size_t j = 0; j < jobs.n; j++) {
      jobs.p[j] = jobs.p[j] * 1000 + (round % 2 == 0 ? jobs.w[j] : draw(&seed, 0, 1));
    }
    CU_ASSERT_EQUAL(proven_cost(&jobs, PM_WCT_METHOD_AUTO), brute_force(&jobs));
  }
}

static void agree_on(int rounds, int64_t most_jobs, int64_t m, int64_t most) {
  uint64_t seed = (uint64_t)(most_jobs * m);
  for (int round = 0; round < rounds; round++) {
    draw_varied(&jobs, &seed, (size_t)draw(&seed, most_jobs / 2, most_jobs), m, most);
    int64_t optimum = proven_cost(&jobs, PM_WCT_METHOD_LAWLER_MOORE);
    CU_ASSERT_EQUAL(proven_cost(&jobs, PM_WCT_METHOD_DEVIATION), optimum);
    CU_ASSERT_EQUAL(proven_cost(&jobs, PM_WCT_METHOD_AUTO), optimum);
  }
}

static void larger_instances_agree(void) {
  agree_on(40, 100, 2, 100);
  agree_on(10, 30, 2, 5000);
  agree_on(30, 40, 3, 20);
  agree_on(20, 24, 4, 8);
  agree_on(10, 16, 6, 6);
}

/* Only lawler-moore solves these without shrinking their classes. */
static void shrunk_classes_keep_the_optimum(void) {
  agree_on(40, 1500, 2, 4);
  agree_on(20, 1000, 2, 8);
  agree_on(20, 240, 3, 3);
}

/* Most of these efficiencies differ by far less than a float, or even a double, can show. */
static void near_ties_are_put_in_smiths_order(void) {
  enum {
    JOBS = 200
  };
  uint64_t seed = 4;
  for (int round = 0; round < 400; round++) {
    int64_t p[JOBS];
    int64_t w[JOBS];
    uint32_t order[JOBS];
    int64_t scale = INT64_C(1) << (round % 53);
    for (size_t j = 0; j < JOBS; j++) {
      p[j] = draw(&seed, 0, 4) * scale + draw(&seed, 0, 1) * draw(&seed, 0, 1 + (scale >> 22));
      w[j] = draw(&seed, 0, 3) * scale + draw(&seed, 0, 1) * draw(&seed, 0, 3);
    }
    CU_ASSERT_EQUAL_FATAL(pm_wct_smith_order(&(pm_wct_instance){JOBS, 1, p, w}, order), PM_WCT_OK);
    bool sorted = true;
    for (size_t k = 1; k < JOBS; k++) {
      int comparison =
          pm_wct_smith_compare(&(pm_wct_type){.p = p[order[k - 1]], .w = w[order[k - 1]]},
                               &(pm_wct_type){.p = p[order[k]], .w = w[order[k]]});
      sorted = sorted && (comparison < 0 || (comparison == 0 && order[k - 1] < order[k]));
    }
    CU_ASSERT(sorted);
  }
}

CU_TestInfo tests[] = {
    TEST(long_light_jobs_equal_brute_force), TEST(near_ties_are_put_in_smiths_order),
    TEST(small_instances_equal_brute_force), TEST(large_values_equal_brute_force),
    TEST(lopsided_values_equal_brute_force), TEST(larger_instances_agree),
    TEST(shrunk_classes_keep_the_optimum),   CU_TEST_INFO_NULL,
};
