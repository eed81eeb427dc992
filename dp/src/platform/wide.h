/* The integer type that holds the product of any two 64-bit integers. */
#ifndef PM_WCT_PLATFORM_WIDE_H
#define PM_WCT_PLATFORM_WIDE_H

#ifndef __SIZEOF_INT128__
#error "pm_wct needs 128-bit integers: use GCC or Clang (in Visual Studio, ClangCL) for 64 bits"
#endif

__extension__ typedef __int128 pm_wct_wide;

#endif
