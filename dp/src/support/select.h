/* Finds the k-th smallest of some numbers without sorting them. */
#ifndef PM_WCT_SUPPORT_SELECT_H
#define PM_WCT_SUPPORT_SELECT_H

#include <stddef.h>

/* Returns the value that would stand at `rank` if `values` were sorted, and leaves no greater
 * value before that place (Hoare's selection). */
static inline double pm_wct_select(double *values, size_t count, size_t rank) {
  ptrdiff_t low = 0;
  ptrdiff_t high = (ptrdiff_t)count - 1;
  while (low < high) {
    double pivot = values[rank];
    ptrdiff_t left = low;
    ptrdiff_t right = high;
    while (left <= right) {
      while (values[left] < pivot) {
        left++;
      }
      while (values[right] > pivot) {
        right--;
      }
      if (left <= right) {
        double swapped = values[left];
        values[left++] = values[right];
        values[right--] = swapped;
      }
    }
    low = right < (ptrdiff_t)rank ? left : low;
    high = left > (ptrdiff_t)rank ? right : high;
  }
  return values[rank];
}

#endif
