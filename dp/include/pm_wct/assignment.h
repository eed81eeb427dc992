/* Bounds the cost and filters the machines of jobs that may each use only some machines.
 * This is the engine of the assignment constraint; docs/filtering.md explains it. */
#ifndef PM_WCT_ASSIGNMENT_H
#define PM_WCT_ASSIGNMENT_H

#include <pm_wct/dp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Stands for the machine of a job that has several left. */
#define PM_WCT_UNDECIDED UINT32_MAX

/* A prepared instance. It never changes, so threads may share it. */
typedef struct pm_wct_assignment pm_wct_assignment;

/* Scratch memory for one thread. It grows to fit its queries, of any instance, and is reused. */
typedef struct pm_wct_workspace pm_wct_workspace;

/* The most processing time and jobs that a machine may get; INT64_MAX for any amount. */
typedef struct {
  int64_t load;
  int64_t jobs;
} pm_wct_machine_limit;

/* Queries concern the jobs with p > 0 and w > 0, numbered in Smith's order. */
typedef struct {
  size_t n;
  const uint32_t *order; /* their indices in the instance */
  size_t columns;        /* of pm_wct_query.allowed: m, or 0 if that would be too large */
  size_t memo_bytes;     /* of pm_wct_query.memo */
  int64_t worst_cost;    /* of all jobs on one machine */
} pm_wct_assignment_shape;

typedef enum {
  PM_WCT_LEVEL_ADAPTIVE = 0, /* priced, and exact where that is likely to be cheap */
  PM_WCT_LEVEL_INSERTION,    /* no tables */
  PM_WCT_LEVEL_PRICED,
  PM_WCT_LEVEL_EXACT, /* exact whenever the state budget allows */
} pm_wct_level;

/* The caller owns the arrays. Machines count from 0. */
typedef struct {
  const uint32_t *machine; /* n: each job's only machine, or PM_WCT_UNDECIDED */
  uint8_t *allowed;        /* n rows of 0 and 1; only those of undecided jobs are read and cut */
  int64_t cost_min;
  int64_t cost_max;
  /* What earlier queries learned: prices, load windows and a schedule. Zero it before the first
   * query, align it as malloc does, and copy it freely. A query may only be given the memo of one
   * whose domains and cost range contain its own. */
  void *memo;
  pm_wct_level level;
  size_t state_budget;         /* for one exact pass; 0: the level chooses */
  bool (*stop)(void *context); /* may be null; true makes the answer quick and weak */
  void *context;
} pm_wct_query;

typedef struct {
  /* False if no assignment has a cost in range; the rest is then undefined. */
  bool feasible;
  /* Each machine left has an assignment of cost at most cost_max. */
  bool exact;
  /* The narrowed range. It is the cost itself when no job is undecided. */
  int64_t cost_min;
  int64_t cost_max;
  /* A cheap schedule, kept in the memo. With columns = 0 it disregards the domains. */
  const uint32_t *guide;
  int64_t guide_cost; /* above the worst cost if the guide breaks a limit */
  uint64_t states;    /* made; valid also without a feasible answer */
  uint64_t work;      /* likewise, in the units of pm_wct_options.work_limit */
} pm_wct_answer;

/* Stores a prepared copy of `instance`, for pm_wct_assignment_free, in `assignment`. Fails like
 * pm_wct_base, and with PM_WCT_ERROR_OVERFLOW if the worst cost reaches 2^61 or m reaches 2^32.
 * `limits` is null or has m entries. Queries may then disregard any assignment that breaks one, but
 * need not, so the caller has to enforce them. */
PM_WCT_API pm_wct_status pm_wct_assignment_new(const pm_wct_instance *instance,
                                               const pm_wct_machine_limit *limits,
                                               pm_wct_assignment **assignment);

/* Accepts null. */
PM_WCT_API void pm_wct_assignment_free(pm_wct_assignment *assignment);

/* Returns the sizes of a query. `assignment` owns the order. */
PM_WCT_API pm_wct_assignment_shape pm_wct_assignment_shape_of(const pm_wct_assignment *assignment);

/* Returns an empty workspace, for pm_wct_workspace_free, or null without memory. */
PM_WCT_API pm_wct_workspace *pm_wct_workspace_new(void);

/* Accepts null. */
PM_WCT_API void pm_wct_workspace_free(pm_wct_workspace *workspace);

/* Lets its queries use so many threads; one at first. */
PM_WCT_API void pm_wct_workspace_set_threads(pm_wct_workspace *workspace, int threads);

/* Fills `answer`, and clears only entries of `allowed` that no assignment with a cost in range
 * uses. Fails only with PM_WCT_ERROR_MEMORY, after which the memo is still valid. */
PM_WCT_API pm_wct_status pm_wct_assignment_filter(const pm_wct_assignment *assignment,
                                                  pm_wct_workspace *workspace,
                                                  const pm_wct_query *query, pm_wct_answer *answer);

#ifdef __cplusplus
}
#endif

#endif
