/* Load sets, and Minkowski sums by shifted bitsets. */
#include "deviation/load_set.h"

#include "support/arithmetic.h"

#include <math.h>

double pm_wct_load_set_bytes(size_t dimensions, int64_t cap) {
  int64_t words = cap / 64 + 1;
  return sizeof(uint64_t) * (double)words * pow((double)cap + 1, (double)dimensions - 1);
}

bool pm_wct_load_set_init(pm_wct_load_set *set, size_t dimensions, int64_t cap,
                          pm_wct_budget *budget) {
  *set = (pm_wct_load_set){.dimensions = dimensions, .cap = cap};
  double bytes = pm_wct_load_set_bytes(dimensions, cap);
  if (bytes < (double)pm_wct_memory_left(budget)) {
    set->bits = pm_wct_alloc(budget, (size_t)bytes, 1);
  }
  return set->bits != NULL;
}

/* Bits past the cap in a row's last word only ever move up, so they do no harm. */
static void shift_row(uint64_t *row, size_t words, int64_t length) {
  size_t skip = (size_t)length / 64;
  unsigned up = (unsigned)length % 64;
  if (skip >= words) {
    return;
  }
  for (size_t i = words - 1; i > skip; i--) {
    row[i] |= row[i - skip] << up | row[i - skip - 1] >> 1 >> (63 - up);
  }
  row[skip] |= row[0] << up;
}

static void merge_row(uint64_t *restrict row, const uint64_t *restrict lower, size_t words) {
  for (size_t i = 0; i < words; i++) {
    row[i] |= lower[i];
  }
}

/* Rows are visited from the top, so the lower ones that they read are still without the job. */
bool pm_wct_shift_sum(pm_wct_load_set *set, int64_t length, int64_t total, pm_wct_budget *budget) {
  size_t side = (size_t)set->cap + 1;
  size_t row_words = (size_t)(set->cap / 64 + 1);
  pm_wct_box others = pm_wct_cube(set->dimensions - 1, 0, pm_wct_min(set->cap, total));
  uint64_t work = 0;
  do {
    int64_t room = total - pm_wct_point_sum(others.at, others.dimensions);
    if (room >= 0) {
      size_t words = (size_t)(pm_wct_min(room, set->cap) / 64 + 1);
      uint64_t *row =
          set->bits + row_words * pm_wct_point_index(others.at, others.dimensions, side);
      shift_row(row, words, length);
      size_t stride = row_words;
      for (size_t l = 0; l < others.dimensions; l++, stride *= side) {
        if (others.at[l] >= length) {
          merge_row(row, row - stride * (size_t)length, words);
        }
      }
      work += words * set->dimensions;
    }
    work += 2 * set->dimensions;
    if (others.at[0] == 0) {
      if (!pm_wct_spend(budget, work)) {
        return false;
      }
      work = 0;
    }
  } while (pm_wct_box_step(&others));
  return true;
}
