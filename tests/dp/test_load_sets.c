/* Minkowski sums by FFT and by shifts against naive ones, and the assignments behind them. */
#include "deviation/distributions.h"
#include "support/harness.h"
#include "support/samples.h"

#include <math.h>

static pm_wct_budget budget;
static sample jobs;

static pm_wct_load_set empty_set(size_t dimensions, int64_t cap) {
  pm_wct_load_set set;
  CU_ASSERT_FATAL(pm_wct_load_set_init(&set, dimensions, cap, &budget));
  return set;
}

static bool same_sets(const pm_wct_load_set *a, const pm_wct_load_set *b) {
  pm_wct_box loads = pm_wct_cube(a->dimensions, 0, a->cap);
  bool same = a->cap == b->cap;
  do {
    same = same && pm_wct_load_set_has(a, loads.at) == pm_wct_load_set_has(b, loads.at);
  } while (pm_wct_box_step(&loads));
  return same;
}

static void add_translate(const pm_wct_load_set *set, const int64_t *offset, pm_wct_load_set *sum) {
  pm_wct_box loads = pm_wct_cube(set->dimensions, 0, set->cap);
  do {
    int64_t moved[PM_WCT_MAX_DIMENSIONS] = {0};
    bool inside = pm_wct_load_set_has(set, loads.at);
    for (size_t l = 0; l < set->dimensions; l++) {
      moved[l] = loads.at[l] + offset[l];
      inside = inside && moved[l] <= sum->cap;
    }
    if (inside) {
      pm_wct_load_set_add(sum, moved);
    }
  } while (pm_wct_box_step(&loads));
}

static pm_wct_load_set naive_distributions(const pm_wct_job_group *group, int64_t cap) {
  pm_wct_load_set set = empty_set(group->dimensions, cap);
  pm_wct_load_set_add(&set, (const int64_t[PM_WCT_MAX_DIMENSIONS]){0});
  for (size_t j = 0; j < group->count; j++) {
    pm_wct_load_set sum = empty_set(group->dimensions, cap);
    for (size_t l = 0; l <= group->dimensions; l++) {
      int64_t offset[PM_WCT_MAX_DIMENSIONS] = {0};
      offset[l] = group->p[j];
      add_translate(&set, offset, &sum);
    }
    pm_wct_free(&budget, set.bits);
    set = sum;
  }
  return set;
}

static void check_distribute(const pm_wct_job_group *group, uint64_t *seed) {
  int64_t loads[PM_WCT_MAX_DIMENSIONS] = {0};
  for (size_t j = 0; j < group->count; j++) {
    loads[draw(seed, 0, (int64_t)group->dimensions)] += group->p[j];
  }
  int32_t machine[SAMPLE_JOBS];
  CU_ASSERT_FATAL(pm_wct_distribute(group, loads, machine));
  for (size_t j = 0; j < group->count; j++) {
    loads[machine[j]] -= group->p[j];
  }
  for (size_t l = 0; l <= group->dimensions; l++) {
    CU_ASSERT_EQUAL(loads[l], 0);
  }
}

static void check_distributions(double crossover, int rounds) {
  static const int64_t longest[] = {200, 16, 4};
  pm_wct_budget_init(&budget, NULL);
  uint64_t seed = 1;
  for (int round = 0; round < rounds; round++) {
    size_t dimensions = 1 + (size_t)round % 3;
    draw_varied(&jobs, &seed, (size_t)draw(&seed, 1, 12), 1, longest[dimensions - 1]);
    for (size_t j = 0; j < jobs.n; j++) {
      jobs.p[j] += jobs.p[j] == 0;
    }
    pm_wct_job_group group = {jobs.p, jobs.n, 1, dimensions, crossover, &budget};
    int64_t cap = draw(&seed, 0, pm_wct_point_sum(jobs.p, jobs.n));
    pm_wct_load_set expected = naive_distributions(&group, cap);
    pm_wct_load_set found;
    CU_ASSERT_FATAL(pm_wct_distributions(&group, cap, &found));
    CU_ASSERT(same_sets(&found, &expected));
    check_distribute(&group, &seed);
    pm_wct_free(&budget, expected.bits);
    pm_wct_free(&budget, found.bits);
  }
}

static void distributions_by_shifts_equal_naive_ones(void) {
  check_distributions(INFINITY, 300);
}

#ifndef PM_WCT_WITHOUT_FFTW

static void distributions_by_fft_equal_naive_ones(void) {
  check_distributions(0, 45);
}

static pm_wct_load_set random_set(size_t dimensions, int64_t cap, uint64_t *seed) {
  pm_wct_load_set set = empty_set(dimensions, cap);
  int64_t percent = draw(seed, 1, 10) * draw(seed, 0, 10);
  pm_wct_box loads = pm_wct_cube(dimensions, 0, cap);
  do {
    if (draw(seed, 1, 100) <= percent) {
      pm_wct_load_set_add(&set, loads.at);
    }
  } while (pm_wct_box_step(&loads));
  return set;
}

/* Frees the three sets. */
static void check_fft_sum(pm_wct_load_set a, pm_wct_load_set b, pm_wct_load_set expected) {
  pm_wct_load_set found = empty_set(a.dimensions, expected.cap);
  CU_ASSERT(pm_wct_fft_sum(&a, &b, &found, &budget));
  CU_ASSERT(same_sets(&found, &expected));
  pm_wct_free(&budget, a.bits);
  pm_wct_free(&budget, b.bits);
  pm_wct_free(&budget, expected.bits);
  pm_wct_free(&budget, found.bits);
}

static void fft_sums_equal_naive_ones(void) {
  static const int64_t widest[] = {300, 20, 6};
  pm_wct_budget_init(&budget, NULL);
  uint64_t seed = 2;
  for (size_t round = 0; round < 150; round++) {
    size_t dimensions = 1 + round % 3;
    pm_wct_load_set a = random_set(dimensions, draw(&seed, 0, widest[round % 3]), &seed);
    pm_wct_load_set b = random_set(dimensions, draw(&seed, 0, widest[round % 3]), &seed);
    pm_wct_load_set expected = empty_set(dimensions, draw(&seed, 0, a.cap + b.cap));
    pm_wct_box loads = pm_wct_cube(dimensions, 0, b.cap);
    do {
      if (pm_wct_load_set_has(&b, loads.at)) {
        add_translate(&a, loads.at, &expected);
      }
    } while (pm_wct_box_step(&loads));
    check_fft_sum(a, b, expected);
  }
}

static pm_wct_load_set even_numbers(int64_t cap) {
  pm_wct_load_set set = empty_set(1, cap);
  for (int64_t load = 0; load <= cap; load += 2) {
    pm_wct_load_set_add(&set, (const int64_t[PM_WCT_MAX_DIMENSIONS]){load});
  }
  return set;
}

/* Each zero of this product stands between two of the largest coefficients that can occur. */
static void rounding_keeps_zeros_beside_large_coefficients(void) {
  pm_wct_budget_init(&budget, NULL);
  check_fft_sum(even_numbers(500000), even_numbers(500000), even_numbers(1000000));
}

static void fft_survives_allocation_failures(void) {
  static const int64_t p[] = {9, 7, 4, 4, 1};
  pm_wct_budget_init(&budget, NULL);
  pm_wct_job_group group = {p, 5, 1, 2, 0, &budget};
  pm_wct_load_set expected = naive_distributions(&group, 20);
  long live = live_allocations();
  bool failed = true;
  for (long successes = 0; failed; successes++) {
    fail_allocation_after(successes);
    pm_wct_load_set found;
    bool built = pm_wct_distributions(&group, 20, &found);
    failed = allocation_failed();
    CU_ASSERT(built ? same_sets(&found, &expected) : failed);
    pm_wct_free(&budget, found.bits);
    CU_ASSERT_EQUAL(live_allocations(), live);
  }
  fail_allocation_after(-1);
  pm_wct_free(&budget, expected.bits);
}

#endif

CU_TestInfo tests[] = {
    TEST(distributions_by_shifts_equal_naive_ones),
#ifndef PM_WCT_WITHOUT_FFTW
    TEST(distributions_by_fft_equal_naive_ones),
    TEST(fft_sums_equal_naive_ones),
    TEST(rounding_keeps_zeros_beside_large_coefficients),
    TEST(fft_survives_allocation_failures),
#endif
    CU_TEST_INFO_NULL,
};
