/* Total weighted completion time under linear rules and a linear objective: a bound that filters
 * machines and variables, and an exact search. docs/rules.md explains both. */
#ifndef PM_WCT_RULES_H
#define PM_WCT_RULES_H

#include <pm_wct/dp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most machines, and jobs times machines, of a model. */
#define PM_WCT_MAX_RULED_MACHINES 256
#define PM_WCT_MAX_RULED_PAIRS (1 << 18)
/* In a table of durations, a longer one means "not on this machine". */
#define PM_WCT_LONGEST_DURATION (INT64_C(1) << 32)

/* An integer in min..max, each unit of which adds `cost` to the objective. */
typedef struct {
  int64_t min;
  int64_t max;
  int64_t cost;
} pm_wct_variable;

/* Column j * m + k is 1 if job j is on machine k, and otherwise 0. Column n * m + i is variable i.
 * A column may stand in a rule more than once. */
typedef struct {
  size_t column;
  int64_t coefficient;
} pm_wct_entry;

/* min <= the sum of the entries <= max. INT64_MIN and INT64_MAX leave a side open. */
typedef struct {
  const pm_wct_entry *entry;
  size_t count;
  int64_t min;
  int64_t max;
} pm_wct_rule;

/* A start in first..last costs value + slope * (start - first). */
typedef struct {
  int64_t first;
  int64_t last; /* may be INT64_MAX, unless the slope is negative */
  int64_t value;
  int64_t slope;
} pm_wct_piece;

/* What a job costs by its start. The pieces rise and do not overlap, and a start in none of them is
 * forbidden. With a count of 0, every start is allowed and free. */
typedef struct {
  const pm_wct_piece *piece;
  size_t count;
} pm_wct_curve;

/* If both jobs run, `after` starts at least `lag`, of any sign, after `before` has ended. */
typedef struct {
  size_t before;
  size_t after;
  int64_t lag;
} pm_wct_delay;

/* If the job runs, it uses `demand` for `length` from `offset` after its start. The offset may be
 * negative. */
typedef struct {
  size_t job;
  int64_t offset;
  int64_t length;
  int64_t demand;
} pm_wct_task;

/* At no time do the tasks use more than the capacity. */
typedef struct {
  const pm_wct_task *task;
  size_t count;
  int64_t capacity;
} pm_wct_resource;

/* Each machine runs one job at a time, from time 0 on; a job with p = 0 waits for no other. The
 * objective to minimise is
 *
 *   cost_factor * (the sum of w * C) + the jobs' fees and curves + the variables' costs + constant.
 *
 * Jobs may be in any order, and have zeros. The caller owns the arrays. */
typedef struct {
  pm_wct_instance instance;
  const uint8_t *allowed; /* for each of the n * m columns, whether it may be 1; null: all may */
  const int64_t *fee;     /* for each of them, of any sign; null: none */
  int64_t cost_factor;    /* not negative */
  int64_t constant;
  const pm_wct_variable *variable;
  size_t variables;
  const pm_wct_rule *rule;
  size_t rules;
  const int64_t *earliest; /* start of each job, not negative; null: 0 */
  const int64_t *latest;   /* likewise, of any sign; null: none */
  /* For each of the n * m columns, the job's time on that machine, in place of instance.p; null:
   * the machines are alike. A time beyond PM_WCT_LONGEST_DURATION forbids the column. */
  const int64_t *duration;
  /* Whether the last machine stands for being turned down: a job there does not run, and costs only
   * its fee. Its start is given as 0. */
  bool last_is_absence;
  const pm_wct_curve *curve; /* for each of the n * m columns; null: none */
  const pm_wct_delay *delay;
  size_t delays;
  const pm_wct_resource *resource;
  size_t resources;
} pm_wct_model;

/* A prepared model. It never changes, so threads may share it. */
typedef struct pm_wct_rulebook pm_wct_rulebook;

/* Stores a prepared copy of `model`, for pm_wct_rulebook_free, in `book`, or null on failure. Fails
 * like pm_wct_base; with PM_WCT_ERROR_ARGUMENT for a column or a job that does not
 * exist, or pieces out of order; with
 * PM_WCT_ERROR_DOES_NOT_FIT beyond the two limits above; and with PM_WCT_ERROR_OVERFLOW if the
 * terms of the objective or of a rule, or the total p after a job's earliest start, could add up to
 * 2^60 in size. */
PM_WCT_API pm_wct_status pm_wct_rulebook_new(const pm_wct_model *model, pm_wct_rulebook **book);

/* Accepts null. */
PM_WCT_API void pm_wct_rulebook_free(pm_wct_rulebook *book);

/* Returns the size of a pm_wct_rule_query's memo. */
PM_WCT_API size_t pm_wct_rulebook_memo_bytes(const pm_wct_rulebook *book);

/* The solutions within some domains whose objective is at most `max_objective`. The caller owns the
 * arrays. */
typedef struct {
  uint8_t *allowed; /* n * m; filtering clears entries */
  int64_t *min;     /* of each variable; filtering narrows both */
  int64_t *max;
  int64_t max_objective;
  /* What earlier queries learned. Zero it before the first query, align it as malloc does, and copy
   * it freely. A query may only be given the memo of one whose solutions include its own. */
  void *memo;
  int steps; /* about the most by which to improve inherited prices */
  /* Null, or n * m. Is given how much of each job the bound puts on each machine. */
  double *share;
  /* Both null, or the range of each job's start if it runs; filtering narrows them. */
  int64_t *earliest;
  int64_t *latest;
  /* Null, or is given about when the bound starts each job. */
  double *start;
} pm_wct_rule_query;

typedef struct {
  int64_t bound; /* on the objective; above max_objective if there is no solution */
  uint64_t work; /* in the units of pm_wct_options.work_limit */
} pm_wct_rule_answer;

/* Bounds the query's solutions and, if there may be some, removes what none of them uses. `options`
 * may be null; its limits only weaken the result. Fails on an invalid argument or without memory,
 * after which the memo is still valid. */
PM_WCT_API pm_wct_status pm_wct_rulebook_filter(const pm_wct_rulebook *book,
                                                const pm_wct_rule_query *query,
                                                const pm_wct_options *options,
                                                pm_wct_rule_answer *answer);

/* A search for a model's best solution that runs in slices, with one caller at a time. */
typedef struct pm_wct_planner pm_wct_planner;

/* Its arrays are the planner's, and are valid until the next call. */
typedef struct {
  int64_t objective;      /* of the best solution so far, or INT64_MAX */
  const int32_t *machine; /* of each job in it, counted from 0 */
  const int64_t *start;   /* likewise */
  const int64_t *value;   /* of each variable in it */
  int64_t bound;          /* proven: no solution's objective is less; INT64_MAX if there is none */
  bool finished;          /* more work would change nothing: all is proven, or too large to try */
  uint64_t states;        /* made during this call */
  uint64_t work;          /* likewise */
} pm_wct_planner_result;

/* Stores a new planner, for pm_wct_planner_free, in `planner`, or null on failure. `book` must
 * outlive it. Fails on an invalid argument or without memory. */
PM_WCT_API pm_wct_status pm_wct_planner_new(const pm_wct_rulebook *book, pm_wct_planner **planner);

/* Accepts null. */
PM_WCT_API void pm_wct_planner_free(pm_wct_planner *planner);

/* Takes each job's machine as the best solution so far, if it finds values for the variables that
 * make it one. The machines run their jobs as soon as they can, in the order of `start`, or in
 * Smith's if that is null. Fails on an invalid argument. */
PM_WCT_API pm_wct_status pm_wct_planner_offer(pm_wct_planner *planner, const int32_t *machine,
                                              const int64_t *start);

/* Looks for solutions whose objective is at most `max_objective`, or the least value given so far.
 * Returns once it has a better one, has finished, is stopped, or ends a step past the `work_limit`
 * of `options`, which may be null. Fails without memory, and `result` is valid even then. */
PM_WCT_API pm_wct_status pm_wct_planner_advance(pm_wct_planner *planner, int64_t max_objective,
                                                const pm_wct_options *options,
                                                pm_wct_planner_result *result);

#ifdef __cplusplus
}
#endif

#endif
