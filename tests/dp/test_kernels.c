/* Each instruction set's kernels against plain versions that use the C library. */
#include "kernels/kernels.h"
#include "support/arithmetic.h"
#include "support/harness.h"

#include <math.h>

enum {
  LONGEST = 70
};

static uint64_t seed = 1;

static int64_t around_zero(int64_t size) {
  return (int64_t)pm_wct_random(&seed, 2 * (uint64_t)size + 1) - size;
}

static void for_all_kernels(void (*check)(const pm_wct_kernels *, size_t)) {
  CU_ASSERT_PTR_NOT_NULL(pm_wct_kernels_for(PM_WCT_ISA_PORTABLE));
  for (pm_wct_isa isa = PM_WCT_ISA_BEST; isa <= PM_WCT_ISA_AVX512; isa++) {
    const pm_wct_kernels *kernels = pm_wct_kernels_for(isa);
    for (size_t count = 0; kernels != NULL && count <= LONGEST; count++) {
      check(kernels, count);
    }
  }
}

static void check_hard(const pm_wct_kernels *kernels, size_t count) {
  int64_t skip[LONGEST];
  int64_t take[LONGEST];
  int64_t out[LONGEST + 1] = {0};
  for (size_t i = 0; i < LONGEST; i++) {
    skip[i] = around_zero(4) == 0 ? PM_WCT_FAR : around_zero(1LL << 50);
    take[i] = around_zero(4) == 0 ? PM_WCT_FAR : around_zero(1LL << 50);
  }
  int64_t base = around_zero(1LL << 50);
  int64_t slope = around_zero(1LL << 44);
  kernels->relax(out, skip, take, count, base, slope);
  int64_t least = INT64_MAX;
  for (size_t i = 0; i < count; i++) {
    CU_ASSERT_EQUAL(out[i], pm_wct_min(skip[i], take[i] + base + slope * (int64_t)i));
    least = pm_wct_min(least, skip[i] + take[i] + slope * (int64_t)i);
  }
  CU_ASSERT_EQUAL(out[count], 0);
  CU_ASSERT_EQUAL(kernels->least_sum(skip, take, count, slope), least);
  size_t differing = 0;
  for (size_t bit = 0; bit < 64 * count; bit++) {
    differing += (uint64_t)(skip[bit / 64] ^ take[bit / 64]) >> bit % 64 & 1;
  }
  CU_ASSERT_EQUAL(kernels->distance((uint64_t *)skip, (uint64_t *)take, count), differing);
}

static void check_soft(const pm_wct_kernels *kernels, size_t count) {
  double skip[LONGEST];
  double take[LONGEST];
  double out[LONGEST];
  double keep[LONGEST];
  double share[LONGEST];
  for (size_t i = 0; i < LONGEST; i++) {
    skip[i] = (double)around_zero(5000) / (i % 2 == 0 ? 10 : 1000);
    take[i] = (double)around_zero(5000) / 1000;
  }
  kernels->sweeps->weigh(out, keep, share, skip, take, count, 0.5, -0.125);
  for (size_t i = 0; i < count; i++) {
    double taken = exp(-(take[i] + 0.5 - 0.125 * (double)i));
    CU_ASSERT_DOUBLE_EQUAL(out[i], -log(exp(-skip[i]) + taken), 1e-9);
    CU_ASSERT_DOUBLE_EQUAL(share[i], taken / (exp(-skip[i]) + taken), 1e-9);
    CU_ASSERT_DOUBLE_EQUAL(keep[i] + share[i], 1, 1e-9);
  }
  kernels->decay(out, skip, count);
  for (size_t i = 0; i < count; i++) {
    CU_ASSERT_DOUBLE_EQUAL(out[i] * exp(skip[i]), 1, 1e-9);
  }
}

static void hard_kernels_are_exact(void) {
  for_all_kernels(check_hard);
}

static void soft_kernels_are_close(void) {
  for_all_kernels(check_soft);
}

CU_TestInfo tests[] = {TEST(hard_kernels_are_exact), TEST(soft_kernels_are_close),
                       CU_TEST_INFO_NULL};
