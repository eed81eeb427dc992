#include "support/order.h"

#include <stdlib.h>

static int by_time(const void *left, const void *right) {
  const pm_wct_timed_job *a = left;
  const pm_wct_timed_job *b = right;
  return a->time != b->time ? (a->time > b->time) - (a->time < b->time)
                            : (a->job > b->job) - (a->job < b->job);
}

void pm_wct_sort_by_time(pm_wct_timed_job *order, size_t n) {
  qsort(order, n, sizeof *order, by_time);
}
