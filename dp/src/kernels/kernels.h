/* Row kernels of the priced tables. rows.c is compiled once for each instruction set.
 * An output row never overlaps an input row. */
#ifndef PM_WCT_KERNELS_KERNELS_H
#define PM_WCT_KERNELS_KERNELS_H

#include "kernels/sweeps.h"

#include <pm_wct/dp.h>

/* In a kernel file: `prefix` followed by the name of the instruction set that it is compiled for.
 */
#define PM_WCT_FOR_ISA(prefix) PM_WCT_EXPAND_AND_JOIN(prefix, PM_WCT_ISA)
#define PM_WCT_EXPAND_AND_JOIN(a, b) PM_WCT_JOIN(a, b)
#define PM_WCT_JOIN(a, b) a##b

/* Marks a cell that no path reaches. Callers keep real path sums below a quarter of it in size, so
 * sums with it neither overflow nor fall below half of it. */
#define PM_WCT_FAR (INT64_MAX / 4)

typedef struct {
  /* out[i] = min(skip[i], take[i] + base + slope * i) */
  void (*relax)(int64_t *out, const int64_t *skip, const int64_t *take, size_t count, int64_t base,
                int64_t slope);
  /* The least a[i] + b[i] + slope * i, or INT64_MAX for no cells. */
  int64_t (*least_sum)(const int64_t *a, const int64_t *b, size_t count, int64_t slope);
  /* out[i] = exp(-x[i]), and 0 for x[i] > 700; for x[i] >= -700. */
  void (*decay)(double *out, const double *x, size_t count);
  /* The number of bits in which a[0..count-1] and b[0..count-1] differ. */
  size_t (*distance)(const uint64_t *a, const uint64_t *b, size_t count);
  const pm_wct_sweeps *sweeps;
} pm_wct_kernels;

/* Returns the instruction set that runs for a wanted one, or PM_WCT_ISA_BEST if this processor
 * lacks it. */
pm_wct_isa pm_wct_isa_for(pm_wct_isa wanted);

/* Of the three symbols with this prefix: the address of the one for a result of that, or null. */
#if defined(PM_WCT_X86_KERNELS) && defined(__x86_64__)
#define PM_WCT_BY_ISA(prefix, isa)                                                                 \
  ((isa) == PM_WCT_ISA_AVX512     ? &prefix##avx512                                                \
   : (isa) == PM_WCT_ISA_AVX2     ? &prefix##avx2                                                  \
   : (isa) == PM_WCT_ISA_PORTABLE ? &prefix##portable                                              \
                                  : NULL)
#else
#define PM_WCT_BY_ISA(prefix, isa) ((isa) == PM_WCT_ISA_PORTABLE ? &prefix##portable : NULL)
#endif

/* Returns static kernels, or null if this processor cannot run them. */
const pm_wct_kernels *pm_wct_kernels_for(pm_wct_isa isa);

#endif
