/* The jobs of an input file, in the file's order, with times and weights in whole steps. */
#ifndef PM_WCT_CLI_JOB_LIST_H
#define PM_WCT_CLI_JOB_LIST_H

#include "array.h"
#include "notation.h"

#include <pm_wct/rules.h>

#define MAX_JOBS 20000000
#define TOO_MANY_JOBS "there are more than 20,000,000 jobs or durations, which is the limit"
#define MAX_MACHINE_COLUMNS 10000
#define TOO_MANY_COLUMNS "there are durations for more than 10,000 machines, which is the limit"

/* No deadline or due date; or, where each machine has its own durations, not on this machine. */
#define NEVER INT64_MAX

/* All zeros is every machine. */
typedef struct {
  bool listed;
  uint8_t bits[PM_WCT_MAX_RULED_MACHINES / 8];
} machine_set;

/* All zeros is an empty list. What the file does not give, or nobody asked for, is empty. */
typedef struct {
  int64_t m;      /* 0 until the file or the command line gives it */
  size_t columns; /* durations of each job: 1, or m if the machines differ */
  number_array p;
  number_array w;
  number_array release;
  number_array deadline;
  number_array due;
  machine_set *allowed;
  string_array names;
  string_array machine_names; /* of the first machines; the others go by their numbers */
  notation form;
} job_list;

static inline size_t job_count(const job_list *jobs) {
  return jobs->w.count;
}

static inline bool has_names(const job_list *jobs) {
  return string_count(&jobs->names) > 0;
}

/* Returns "" for a job without a name. */
static inline const char *job_name(const job_list *jobs, size_t j) {
  return string_at(&jobs->names, j);
}

static inline int64_t duration_on(const job_list *jobs, size_t j, size_t k) {
  return jobs->p.value[jobs->columns > 1 ? j * jobs->columns + k : j];
}

static inline int64_t release_of(const job_list *jobs, size_t j) {
  return jobs->release.count > 0 ? jobs->release.value[j] : 0;
}

static inline int64_t deadline_of(const job_list *jobs, size_t j) {
  return jobs->deadline.count > 0 ? jobs->deadline.value[j] : NEVER;
}

static inline int64_t due_of(const job_list *jobs, size_t j) {
  return jobs->due.count > 0 ? jobs->due.value[j] : NEVER;
}

static inline bool holds_machine(const machine_set *set, size_t k) {
  return !set->listed || (k < PM_WCT_MAX_RULED_MACHINES && (set->bits[k / 8] >> k % 8 & 1));
}

static inline bool may_run_on(const job_list *jobs, size_t j, size_t k) {
  return (jobs->columns == 1 || duration_on(jobs, j, k) != NEVER) &&
         (jobs->allowed == NULL || holds_machine(&jobs->allowed[j], k));
}

/* Its `p` is null if the machines differ. */
static inline pm_wct_instance instance_of(const job_list *jobs) {
  return (pm_wct_instance){.n = job_count(jobs),
                           .m = jobs->m,
                           .p = jobs->columns > 1 ? NULL : jobs->p.value,
                           .w = jobs->w.value};
}

static inline void drop_last_job(job_list *jobs) {
  jobs->p.count -= jobs->columns;
  jobs->w.count--;
  jobs->release.count -= jobs->release.count > 0;
  jobs->deadline.count -= jobs->deadline.count > 0;
  jobs->due.count -= jobs->due.count > 0;
  jobs->names.starts.count -= has_names(jobs);
}

static inline void free_job_list(job_list *jobs) {
  free(jobs->p.value);
  free(jobs->w.value);
  free(jobs->release.value);
  free(jobs->deadline.value);
  free(jobs->due.value);
  free(jobs->allowed);
  free_strings(&jobs->names);
  free_strings(&jobs->machine_names);
}

#endif
