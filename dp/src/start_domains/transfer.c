/* Moves weight from jobs to their predecessors. For any toll t >= 0, a precedence makes
 * t * (start[before] + lag - start[after]) at most 0, so adding that to the cost gives a lower
 * bound, which is again a weighted sum of ends. Subgradient steps on the fast machine's bound
 * choose the tolls. */
#include "start_domains/preemptive.h"

#include <math.h>
#include <string.h>

#define MOST_SCALE 256
/* Schedules may cost this many times the first bound before their scaled cost leaves 32 bits. */
#define HEADROOM 4
#define MOST_STEPS 2000
/* The first step in mean weights, and the last in first steps. */
#define FIRST_STEP 0.3
#define LAST_STEP 0.001
#define WORK_PER_JOB 200
#define WORK_PER_PRECEDENCE 20
#define MOST_OFFSET ((pm_wct_wide)1 << 61)

typedef struct {
  pm_wct_fast_machine machine;
  const pm_wct_precedence *precedence;
  size_t count;
  int64_t *w;    /* scaled, with the tolls; none is negative, so none exceeds their sum */
  int64_t *toll; /* of each precedence */
} toll_search;

/* How much later than `before` the job `after` has to end. */
static int64_t end_lag(const toll_search *run, pm_wct_precedence rule) {
  const int64_t *p = run->machine.timeline->instance.p;
  return rule.lag + p[rule.after] - p[rule.before];
}

static pm_wct_wide offset_of(const toll_search *run) {
  pm_wct_wide offset = 0;
  for (size_t k = 0; k < run->count; k++) {
    offset += (pm_wct_wide)run->toll[k] * end_lag(run, run->precedence[k]);
  }
  return offset;
}

/* Returns the fast machine's cost under `w`, without the offset. */
static double evaluate(toll_search *run) {
  const pm_wct_instance *instance = &run->machine.timeline->instance;
  for (size_t j = 0; j < instance->n; j++) {
    run->machine.place[j] = -(double)run->w[j] / (double)instance->p[j];
  }
  pm_wct_fast_machine_run(&run->machine);
  double ticks = 0;
  for (size_t j = 0; j < instance->n; j++) {
    ticks += (double)run->w[j] * (double)run->machine.end[j];
  }
  return ticks / PM_WCT_FAST_TICKS;
}

/* The time by which the fast machine breaks a precedence; 0 if its toll cannot follow. */
static double slope(const toll_search *run, size_t k) {
  pm_wct_precedence rule = run->precedence[k];
  pm_wct_wide lead = run->machine.end[rule.after] - run->machine.end[rule.before];
  double broken = (double)end_lag(run, rule) - (double)lead / PM_WCT_FAST_TICKS;
  return (broken > 0 ? run->w[rule.after] : run->toll[k]) == 0 ? 0 : broken;
}

/* Changes each toll by at most `length`. Returns false if none can change. */
static bool take_step(toll_search *run, double length) {
  double steepest = 0;
  for (size_t k = 0; k < run->count; k++) {
    steepest = fmax(steepest, fabs(slope(run, k)));
  }
  for (size_t k = 0; k < run->count && steepest > 0; k++) {
    pm_wct_precedence rule = run->precedence[k];
    int64_t change = llround(length * fmax(-1, fmin(slope(run, k) / steepest, 1)));
    change = pm_wct_min(change, run->w[rule.after]);
    change = pm_wct_max(change, -pm_wct_min(run->toll[k], run->w[rule.before]));
    run->toll[k] += change;
    run->w[rule.before] += change;
    run->w[rule.after] -= change;
  }
  return steepest > 0;
}

static int count_steps(size_t n, size_t count, const pm_wct_budget *budget) {
  uint64_t affordable =
      budget->options.work_limit / (WORK_PER_JOB * n + WORK_PER_PRECEDENCE * count);
  return affordable < MOST_STEPS ? (int)affordable + 1 : MOST_STEPS;
}

static void find_tolls(toll_search *run, int64_t total_w, pm_wct_transfer *best,
                       pm_wct_budget *budget) {
  size_t n = run->machine.timeline->instance.n;
  double first = evaluate(run);
  int64_t scale = (int64_t)fmax(1, fmin(INT32_MAX / (HEADROOM * first), MOST_SCALE));
  scale = pm_wct_min(scale, INT32_MAX / total_w);
  for (size_t j = 0; j < n; j++) {
    run->w[j] *= scale;
  }
  double to_beat = (first + 1) * (double)scale;
  double length = FIRST_STEP * (double)(scale * total_w) / (double)n + 1;
  int steps = count_steps(n, run->count, budget);
  double shrink = pow(LAST_STEP, 1.0 / steps);
  for (; steps > 0 && pm_wct_poll(budget) && take_step(run, length); steps--) {
    pm_wct_wide offset = offset_of(run);
    double bound = evaluate(run) + (double)offset;
    if (bound > to_beat && offset < MOST_OFFSET && offset > -MOST_OFFSET) {
      to_beat = bound;
      *best = (pm_wct_transfer){best->w, scale, (int64_t)offset, true};
      memcpy(best->w, run->w, n * sizeof *best->w);
    }
    length *= shrink;
  }
}

static bool valid_precedences(const pm_wct_precedence *precedence, size_t count, size_t n) {
  for (size_t k = 0; k < count; k++) {
    if (precedence == NULL || precedence[k].before >= n || precedence[k].after >= n) {
      return false;
    }
  }
  return true;
}

pm_wct_status pm_wct_timeline_transfer(const pm_wct_timeline *timeline,
                                       const pm_wct_precedence *precedence, size_t count,
                                       const pm_wct_options *options, pm_wct_transfer *transfer) {
  pm_wct_status status = pm_wct_timeline_validate(timeline);
  if (status != PM_WCT_OK) {
    return status;
  }
  size_t n = timeline->instance.n;
  if (transfer == NULL || (n > 0 && transfer->w == NULL) ||
      !valid_precedences(precedence, count, n)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  *transfer = (pm_wct_transfer){transfer->w, 1, 0, false};
  int64_t total_w = 0;
  for (size_t j = 0; j < n; j++) {
    transfer->w[j] = timeline->instance.w[j];
    total_w += transfer->w[j];
  }
  if (count == 0 || total_w == 0 || total_w > INT32_MAX) {
    return PM_WCT_OK;
  }
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, options);
  toll_search run = {.precedence = precedence, .count = count};
  run.w = pm_wct_alloc(&budget, n + count, sizeof *run.w);
  bool fits = pm_wct_fast_machine_init(&run.machine, timeline, &budget) && run.w != NULL;
  if (fits) {
    run.toll = run.w + n;
    memcpy(run.w, transfer->w, n * sizeof *run.w);
    find_tolls(&run, total_w, transfer, &budget);
  }
  pm_wct_fast_machine_free(&run.machine, &budget);
  pm_wct_free(&budget, run.w);
  return fits ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}
