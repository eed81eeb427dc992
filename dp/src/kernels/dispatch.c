/* Picks the kernels for this processor at run time. */
#include "kernels/kernels.h"

extern const pm_wct_kernels pm_wct_kernels_portable;
extern const pm_wct_kernels pm_wct_kernels_avx2;
extern const pm_wct_kernels pm_wct_kernels_avx512;

pm_wct_isa pm_wct_isa_for(pm_wct_isa wanted) {
  bool best = wanted == PM_WCT_ISA_BEST;
#if defined(PM_WCT_X86_KERNELS) && defined(__x86_64__)
  bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                __builtin_cpu_supports("avx512vl");
  if (avx512 && (best || wanted == PM_WCT_ISA_AVX512)) {
    return PM_WCT_ISA_AVX512;
  }
  if (avx2 && (best || wanted == PM_WCT_ISA_AVX2)) {
    return PM_WCT_ISA_AVX2;
  }
#endif
  return best || wanted == PM_WCT_ISA_PORTABLE ? PM_WCT_ISA_PORTABLE : PM_WCT_ISA_BEST;
}

const pm_wct_kernels *pm_wct_kernels_for(pm_wct_isa isa) {
  pm_wct_isa own = pm_wct_isa_for(isa);
  return PM_WCT_BY_ISA(pm_wct_kernels_, own);
}
