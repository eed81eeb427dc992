/* The jobs of an input file, in the file's order. */
#ifndef PM_WCT_CLI_JOB_LIST_H
#define PM_WCT_CLI_JOB_LIST_H

#include "array.h"

#include <pm_wct/dp.h>

#define MAX_JOBS 20000000
#define TOO_MANY_JOBS "there are more than 20,000,000 jobs, which is the limit"

/* All zeros is an empty list. */
typedef struct {
  int64_t m; /* 0 until the file or the command line gives it */
  number_array p;
  number_array w;
  byte_array names;
  number_array name_starts; /* empty if the file names no jobs */
} job_list;

static inline bool has_names(const job_list *jobs) {
  return jobs->name_starts.count > 0;
}

/* Returns "" for a job without a name. */
static inline const char *job_name(const job_list *jobs, size_t j) {
  return has_names(jobs) ? jobs->names.byte + jobs->name_starts.value[j] : "";
}

static inline pm_wct_instance instance_of(const job_list *jobs) {
  return (pm_wct_instance){
      .n = jobs->p.count, .m = jobs->m, .p = jobs->p.value, .w = jobs->w.value};
}

static inline void free_job_list(job_list *jobs) {
  free(jobs->p.value);
  free(jobs->w.value);
  free(jobs->names.byte);
  free(jobs->name_starts.value);
}

#endif
