/* Groups equal jobs into types and sorts the types, so that many copies cost no sorting. */
#ifndef PM_WCT_JOBS_TYPES_H
#define PM_WCT_JOBS_TYPES_H

#include "support/arithmetic.h"
#include "support/memory.h"

typedef struct {
  int64_t p;
  int64_t w;
  size_t count;
} pm_wct_type;

typedef struct {
  size_t count;
  pm_wct_type *type; /* in Smith's order; equal efficiencies by falling p */
  uint32_t *of_job;  /* each input job's type */
} pm_wct_types;

/* Returns a negative number, 0 or a positive number as `a` comes before, ties with or comes after
 * `b` in Smith's order. Jobs with p = 0 come first. */
static inline int pm_wct_smith_compare(const pm_wct_type *a, const pm_wct_type *b) {
  if (a->p == 0 || b->p == 0) {
    return (a->p != 0) - (b->p != 0);
  }
  pm_wct_wide left = (pm_wct_wide)a->w * b->p;
  pm_wct_wide right = (pm_wct_wide)b->w * a->p;
  return (left < right) - (left > right);
}

/* Returns the first type after the efficiency class that begins with type `first`. */
static inline size_t pm_wct_class_end(const pm_wct_type *type, size_t count, size_t first) {
  size_t end = first + 1;
  while (end < count && pm_wct_smith_compare(&type[first], &type[end]) == 0) {
    end++;
  }
  return end;
}

/* The totals of one efficiency class. */
typedef struct {
  int64_t unit; /* the common factor of its processing times */
  int64_t length;
  size_t jobs;
} pm_wct_class_size;

/* Measures the class that consists of `count` >= 1 types with p > 0. */
pm_wct_class_size pm_wct_measure_class(const pm_wct_type *type, size_t count);

/* Validates `instance`, including that its total p and total w fit 64 bits, and groups its jobs.
 * Free `types` whatever the status. */
pm_wct_status pm_wct_types_init(pm_wct_types *types, const pm_wct_instance *instance,
                                pm_wct_budget *budget);
void pm_wct_types_free(pm_wct_types *types, pm_wct_budget *budget);

/* Fills `order` with the n jobs in Smith's order, ties by index. Returns false without memory. */
bool pm_wct_types_order(const pm_wct_types *types, size_t n, uint32_t *order,
                        pm_wct_budget *budget);

/* Returns ceil(B) for `count` types in Smith's order on m machines. */
pm_wct_wide pm_wct_types_base(const pm_wct_type *type, size_t count, int64_t m);

#endif
