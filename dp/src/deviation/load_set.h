/* Sets of load vectors as bitsets, and their Minkowski sums. A vector leaves out the last machine,
 * which takes the rest. */
#ifndef PM_WCT_DEVIATION_LOAD_SET_H
#define PM_WCT_DEVIATION_LOAD_SET_H

#include "load_vectors/box.h"
#include "support/memory.h"

/* Holds vectors in the cube 0..cap. A row of bits runs along the first coordinate. */
typedef struct {
  size_t dimensions;
  int64_t cap;
  uint64_t *bits;
} pm_wct_load_set;

/* Makes an empty set, whose `bits` the caller gives to pm_wct_free. Returns false without memory.
 */
bool pm_wct_load_set_init(pm_wct_load_set *set, size_t dimensions, int64_t cap,
                          pm_wct_budget *budget);

/* Returns the bytes that such a set takes. */
double pm_wct_load_set_bytes(size_t dimensions, int64_t cap);

/* `loads` must lie in the cube. */
static inline uint64_t *pm_wct_load_set_word(const pm_wct_load_set *set, const int64_t *loads) {
  size_t row = pm_wct_point_index(loads + 1, set->dimensions - 1, (size_t)set->cap + 1);
  return set->bits + row * (size_t)(set->cap / 64 + 1) + loads[0] / 64;
}

static inline bool pm_wct_load_set_has(const pm_wct_load_set *set, const int64_t *loads) {
  return *pm_wct_load_set_word(set, loads) >> loads[0] % 64 & 1;
}

static inline void pm_wct_load_set_add(pm_wct_load_set *set, const int64_t *loads) {
  *pm_wct_load_set_word(set, loads) |= (uint64_t)1 << loads[0] % 64;
}

/* Adds, in place and by shifts, the set of one job: 0, and `length` along each axis. The loads of
 * each new vector add up to at most `total`. Returns false if a limit is reached. */
bool pm_wct_shift_sum(pm_wct_load_set *set, int64_t length, int64_t total, pm_wct_budget *budget);

/* Returns the transform length that the sum of two sets with these caps takes, or 0 if it would be
 * too long for the budget, or if the library is built without FFTW. */
size_t pm_wct_fft_length(size_t dimensions, int64_t cap_a, int64_t cap_b,
                         const pm_wct_budget *budget);

/* Adds to `sum` the vectors of a + b that fit its cube, whose cap is at most the sum of theirs.
 * Returns false if pm_wct_fft_length is 0, or if a limit is reached. */
bool pm_wct_fft_sum(const pm_wct_load_set *a, const pm_wct_load_set *b, pm_wct_load_set *sum,
                    pm_wct_budget *budget);

#endif
