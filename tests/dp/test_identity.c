/* The cost identity and the paper's two structure theorems, on every schedule of small instances.
 */
#include "support/harness.h"
#include "support/samples.h"

#include <stdlib.h>

/* With p <= 6, this times any efficiency is whole. */
#define MOST 6
#define DENOMINATOR 60

static sample jobs;

typedef struct {
  int64_t scaled_g;        /* DENOMINATOR * m^2 * g */
  int64_t most_deviation;  /* m * |deviation|, over machines and classes */
  int64_t most_difference; /* |delta| between the first two machines, over classes */
} deviations;

static int64_t scaled_efficiency(const sample *sorted, size_t j) {
  return j < sorted->n ? DENOMINATOR * sorted->w[j] / sorted->p[j] : 0;
}

static int64_t larger(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static deviations measure(const sample *sorted, const int32_t *machine) {
  deviations found = {0};
  int64_t loads[SAMPLE_MACHINES] = {0};
  int64_t total = 0;
  for (size_t j = 0; j < sorted->n; j++) {
    loads[machine[j]] += sorted->p[j];
    total += sorted->p[j];
    int64_t step = scaled_efficiency(sorted, j) - scaled_efficiency(sorted, j + 1);
    for (int64_t l = 0; step > 0 && l < sorted->m; l++) {
      int64_t deviation = total - sorted->m * loads[l];
      found.scaled_g += step * deviation * deviation;
      found.most_deviation = larger(found.most_deviation, llabs(deviation));
      found.most_difference = larger(found.most_difference, llabs(loads[0] - loads[1]));
    }
  }
  return found;
}

/* Returns 2mB. */
static int64_t scaled_base(const sample *sorted) {
  int64_t time = 0;
  int64_t sum = 0;
  for (size_t j = 0; j < sorted->n; j++) {
    time += sorted->p[j];
    sum += sorted->w[j] * (2 * time + (sorted->m - 1) * sorted->p[j]);
  }
  return sum;
}

static void check_identity(const sample *sorted, const int32_t *machine, int64_t cost,
                           void *context) {
  (void)context;
  int64_t m = sorted->m;
  CU_ASSERT_EQUAL(DENOMINATOR * m * (2 * m * cost - scaled_base(sorted)),
                  measure(sorted, machine).scaled_g);
}

static void draw_sorted(uint64_t *seed, int64_t m, int64_t most) {
  draw_uniform(&jobs, seed, (size_t)draw(seed, 1, m == 2 ? 12 : 8), m, most);
  sort_by_efficiency(&jobs);
}

static void cost_is_base_plus_half_g(void) {
  uint64_t seed = 1;
  for (int round = 0; round < 500; round++) {
    draw_sorted(&seed, draw(&seed, 1, 4), MOST);
    for_each_assignment(&jobs, check_identity, NULL);
    pm_wct_instance instance = instance_of(&jobs);
    int64_t base = 0;
    CU_ASSERT_EQUAL(pm_wct_base(&instance, &base), PM_WCT_OK);
    CU_ASSERT_EQUAL(base, (scaled_base(&jobs) + 2 * jobs.m - 1) / (2 * jobs.m));
  }
}

typedef struct {
  int64_t optimum;
  int64_t limit; /* w_max * p_max^4 */
  int outside;   /* schedules that break the theorem's window */
} theorem;

static void check_window(const sample *sorted, const int32_t *machine, int64_t cost,
                         void *context) {
  theorem *claim = context;
  deviations found = measure(sorted, machine);
  int64_t m = sorted->m;
  bool inside = found.most_deviation * found.most_deviation <= m * m * m * claim->limit;
  if (m == 2) {
    inside = inside && found.most_difference * found.most_difference <= claim->limit;
  }
  claim->outside += !inside;
  CU_ASSERT(inside || cost > claim->optimum);
}

/* Values are tiny, since otherwise no schedule of so few jobs leaves the window. */
static void check_theorem(int64_t m) {
  uint64_t seed = (uint64_t)m;
  theorem claim = {0};
  for (int round = 0; round < 300; round++) {
    draw_sorted(&seed, m, draw(&seed, 1, 3));
    int64_t p = 0;
    int64_t w = 0;
    for (size_t j = 0; j < jobs.n; j++) {
      p = larger(p, jobs.p[j]);
      w = larger(w, jobs.w[j]);
    }
    claim.limit = w * p * p * p * p;
    claim.optimum = brute_force(&jobs);
    for_each_assignment(&jobs, check_window, &claim);
  }
  CU_ASSERT(claim.outside > 1000);
}

static void optimal_schedules_have_small_deviations(void) {
  check_theorem(3);
  check_theorem(4);
}

static void optimal_schedules_on_two_machines_have_small_differences(void) {
  check_theorem(2);
}

CU_TestInfo tests[] = {
    TEST(cost_is_base_plus_half_g),
    TEST(optimal_schedules_have_small_deviations),
    TEST(optimal_schedules_on_two_machines_have_small_differences),
    CU_TEST_INFO_NULL,
};
