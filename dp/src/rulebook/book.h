/* A model as the engine needs it. Jobs are numbered in Smith's order by their shortest times, and a
 * column is j * m + k or n * m + i as before. Every variable counts up from 0, and no cost is
 * negative, so the objective is `offset` plus something in 0..worst. */
#ifndef PM_WCT_RULEBOOK_BOOK_H
#define PM_WCT_RULEBOOK_BOOK_H

#include "jobs/problem.h"
#include "rulebook/curve.h"

/* The bound of a rule's open side. No sum comes near it. */
#define PM_WCT_OPEN (INT64_C(1) << 62)
/* Solutions that cost more than this above the offset are out of sight. */
#define PM_WCT_DEAREST (INT64_C(1) << 60)
#define PM_WCT_NO_MACHINE (-1)
#define PM_WCT_MAX_FEATURES 48

typedef struct {
  uint32_t job;
  uint32_t machine;
  int64_t coefficient;
} pm_wct_placement;

/* A feature is 1 if a machine runs any of some jobs, its triggers. */
typedef struct {
  uint32_t job;
  uint32_t feature;
} pm_wct_trigger;

/* min <= placements + features + variables <= max. Each list rises by job or by variable. */
typedef struct {
  int32_t machine;  /* whose own rule it is, or PM_WCT_NO_MACHINE; only those have features */
  uint32_t shape;   /* equal for own rules that differ only in their machine */
  uint32_t pattern; /* and for those that may also differ in their sides and variables */
  pm_wct_placement *placement;
  size_t placements;
  pm_wct_trigger *trigger;
  size_t triggers;
  int64_t *feature; /* the coefficient of each */
  size_t features;
  pm_wct_entry *entry; /* a column is a variable's number */
  size_t entries;
  int64_t min;
  int64_t max;
  int64_t per_load; /* if positive, the placements add up to this times the machine's load */
} pm_wct_book_rule;

/* The model's variable is origin + direction * (a number in 0..range), or else a feature. */
typedef struct {
  int64_t origin;
  int64_t direction;
  int64_t range;
  int64_t cost;
  int32_t machine; /* of a feature, and otherwise PM_WCT_NO_MACHINE */
  const pm_wct_trigger *trigger;
  size_t triggers;
} pm_wct_book_variable;

/* A task, seen from its job. */
typedef struct {
  size_t resource;
  pm_wct_task task;
} pm_wct_job_task;

/* What ties a job's start to those of others. */
typedef struct {
  pm_wct_delay *delay; /* that it waits for */
  size_t delays;
  pm_wct_job_task *task;
  size_t tasks;
  int64_t longest_lag; /* that others wait after it */
  bool any;            /* also if only others wait for it */
} pm_wct_ties;

struct pm_wct_rulebook {
  pm_wct_budget budget;
  pm_wct_pool pool;
  /* Without types. It has the shortest times, and w has the cost factor and the unit. */
  pm_wct_problem problem;
  uint32_t *order;     /* each job's index in the model */
  uint32_t *rank;      /* and the inverse */
  size_t running;      /* the machines that run jobs; if there is one more, it is absence */
  bool alike;          /* there is none, and each job takes the same time on all */
  bool timed;          /* starts are to be chosen, since Smith's order may not be best or allowed */
  bool in_smith_order; /* if not: the jobs' numbers are that order on every machine */
  uint8_t *allowed;

  /* Each is [k * n + j]. The last two matter only without start times. */
  int64_t *duration;
  int64_t *length; /* the room that the job takes in a network */
  int64_t *fee;
  uint32_t *smith; /* the job in place j */

  /* See time.c. */
  int64_t unit;
  int64_t settled;
  int64_t horizon;
  bool regular;  /* no cost ever falls */
  bool complete; /* no job may start after pm_wct_last_start */

  pm_wct_curve *curve; /* of each column; see costs.c */
  bool curved;         /* some are more than a weight and a fee */
  int64_t *no_weight;
  int64_t *steepness; /* of each job: about what a unit of time matters to it */
  int64_t *likely_p;  /* its shortest time, or 0 if it had better be absent */
  double scale;       /* about what the jobs' own durations cost */
  int64_t offset;
  int64_t worst;
  bool clipped;  /* some solutions may cost more than that */
  int64_t least; /* a bound that needs no tables */

  /* A list schedule, which ignores rules and links: its order of jobs, their machines, what each
   * adds to the cost, and its own cost. */
  uint32_t *listed;
  uint32_t *listed_machine;
  double *listed_price;
  double listed_cost;

  size_t delays;
  pm_wct_delay *delay;
  size_t resources;
  pm_wct_resource *resource;
  pm_wct_ties *ties; /* of each job */
  size_t toll_times; /* from 0 on, at which each delay and resource may have a price */

  size_t variables;
  pm_wct_book_variable *variable;
  size_t rules;
  pm_wct_book_rule *rule; /* the shared ones, and then each machine's own by shape */
  size_t first_rule[PM_WCT_MAX_RULED_MACHINES + 1]; /* of each machine, and the end */
};

/* The steps of preparing a book, in their order. Those that return false without a reason do so
 * without memory. */
pm_wct_status pm_wct_validate_model(const pm_wct_model *model);
/* Takes the jobs' shortest times, and their Smith order. */
bool pm_wct_objective_fits(const pm_wct_model *model, const int64_t *p, const uint32_t *order);
bool pm_wct_copy_links(pm_wct_rulebook *book, const pm_wct_model *model);
/* Divides all times by the unit. */
void pm_wct_measure_time(pm_wct_rulebook *book, const pm_wct_model *model);
bool pm_wct_copy_costs(pm_wct_rulebook *book, const pm_wct_model *model);
bool pm_wct_list_jobs(pm_wct_rulebook *book);
bool pm_wct_copy_rules(pm_wct_rulebook *book, const pm_wct_model *model);
bool pm_wct_find_features(pm_wct_rulebook *book);
void pm_wct_sort_rules(pm_wct_rulebook *book);

/* What those steps share. */
pm_wct_window pm_wct_given_starts(const pm_wct_rulebook *book, const pm_wct_model *model,
                                  size_t job);
int64_t pm_wct_unit_of_links(const pm_wct_rulebook *book);
void pm_wct_scale_links(pm_wct_rulebook *book);
int64_t pm_wct_active_time(const pm_wct_rulebook *book, size_t job, int64_t duration);

/* Returns when the job would best end: where its cost on some machine last is least. */
int64_t pm_wct_due_time(const pm_wct_rulebook *book, size_t job);

static inline bool pm_wct_is_same_curve(pm_wct_curve a, pm_wct_curve b) {
  return a.piece == b.piece && a.count == b.count;
}

/* A book has room for the schedules in which no job is released after the horizon. */
static inline int64_t pm_wct_last_start(const pm_wct_rulebook *book) {
  return 2 * book->horizon - book->settled;
}

static inline pm_wct_curve pm_wct_curve_of(const pm_wct_rulebook *book, size_t job,
                                           size_t machine) {
  return book->curve[job * book->problem.m + machine];
}

static inline int64_t pm_wct_duration_of(const pm_wct_rulebook *book, size_t job, size_t machine) {
  return book->duration[machine * book->problem.n + job];
}

static inline const int64_t *pm_wct_weights_on(const pm_wct_rulebook *book, size_t machine) {
  return machine < book->running ? book->problem.w : book->no_weight;
}

/* Whether no link can keep the job from starting sooner. */
static inline bool pm_wct_may_hasten(const pm_wct_rulebook *book, size_t job) {
  return book->ties[job].delays + book->ties[job].tasks == 0;
}

static inline bool pm_wct_has_links(const pm_wct_rulebook *book) {
  return book->delays + book->resources > 0;
}

/* Returns the engine's `upper` for solutions whose objective is at most `max_objective`. */
static inline int64_t pm_wct_upper_for(const pm_wct_rulebook *book, int64_t max_objective) {
  pm_wct_wide upper = (pm_wct_wide)max_objective - book->offset + 1;
  return upper < 0 ? 0 : upper > book->worst ? book->worst + 1 : (int64_t)upper;
}

/* Returns what a bound of the engine says about the objective. */
static inline int64_t pm_wct_objective_bound(const pm_wct_rulebook *book, int64_t bound) {
  return bound <= book->worst ? book->offset + bound
         : book->clipped      ? book->offset + book->worst + 1
                              : INT64_MAX;
}

#endif
