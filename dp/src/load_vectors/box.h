/* Walks through the integer points of a box, for dense tables over the loads of a few machines. */
#ifndef PM_WCT_LOAD_VECTORS_BOX_H
#define PM_WCT_LOAD_VECTORS_BOX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PM_WCT_MAX_DIMENSIONS 8

typedef struct {
  size_t dimensions;
  int64_t low[PM_WCT_MAX_DIMENSIONS];
  int64_t high[PM_WCT_MAX_DIMENSIONS];
  int64_t at[PM_WCT_MAX_DIMENSIONS];
} pm_wct_box;

/* Returns the cube low..high, for low <= high, standing at its highest corner. */
static inline pm_wct_box pm_wct_cube(size_t dimensions, int64_t low, int64_t high) {
  pm_wct_box box = {.dimensions = dimensions};
  for (size_t l = 0; l < dimensions; l++) {
    box.low[l] = low;
    box.high[l] = high;
    box.at[l] = high;
  }
  return box;
}

/* Steps down, the first coordinate fastest. Past the lowest corner it returns false, and stands at
 * the highest again. */
static inline bool pm_wct_box_step(pm_wct_box *box) {
  for (size_t l = 0; l < box->dimensions; l++) {
    if (box->at[l] > box->low[l]) {
      box->at[l]--;
      return true;
    }
    box->at[l] = box->high[l];
  }
  return false;
}

static inline int64_t pm_wct_point_sum(const int64_t *point, size_t dimensions) {
  int64_t sum = 0;
  for (size_t l = 0; l < dimensions; l++) {
    sum += point[l];
  }
  return sum;
}

/* Kronecker's map: reads `point` as digits to the base `side`, the lowest first. */
static inline size_t pm_wct_point_index(const int64_t *point, size_t dimensions, size_t side) {
  size_t index = 0;
  for (size_t l = dimensions; l-- > 0;) {
    index = index * side + (size_t)point[l];
  }
  return index;
}

/* Returns side^dimensions, which the caller knows to fit. */
static inline size_t pm_wct_cube_size(size_t dimensions, size_t side) {
  size_t size = 1;
  for (size_t l = 0; l < dimensions; l++) {
    size *= side;
  }
  return size;
}

#endif
