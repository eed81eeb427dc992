/* Jobs in the order of some time. */
#ifndef PM_WCT_SUPPORT_ORDER_H
#define PM_WCT_SUPPORT_ORDER_H

#include <stddef.h>

typedef struct {
  double time; /* not NAN */
  size_t job;
} pm_wct_timed_job;

/* Ties go by job. */
void pm_wct_sort_by_time(pm_wct_timed_job *order, size_t n);

/* A null order is that of the jobs' numbers. */
static inline size_t pm_wct_job_at(const pm_wct_timed_job *order, size_t step) {
  return order == NULL ? step : order[step].job;
}

#endif
