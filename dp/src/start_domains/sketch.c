/* Rounds the times, and runs a prover of its own on them. */
#include "start_domains/sketch.h"

#include "time_network/axis.h"

#include <math.h>

/* Between these limits, a job gets as many cells as a cell has units of time. */
#define LEAST_CELLS_PER_JOB 6
#define MOST_CELLS_PER_JOB 20
#define MOST_CELLS 4000
#define LEAST_UNIT 3
/* In starts of all jobs. */
#define SMALL_NETWORK 150000
#define ROUNDS 2
/* As a part of the cost. Prices drift where cuts leave no arc to hold them. */
#define LEEWAY 0.01

struct pm_wct_sketch {
  pm_wct_lists *real;
  int64_t unit;
  int64_t origin;
  pm_wct_timeline timeline;
  pm_wct_lists lists;
  pm_wct_prover prover;
  int rounds; /* that were finished */
  pm_wct_pool pool;
};

/* Returns 1 where a sketch would save little. */
static int64_t choose_unit(const pm_wct_timeline *timeline) {
  double n = (double)timeline->instance.n;
  double logarithms = 0;
  for (size_t j = 0; j < timeline->instance.n; j++) {
    logarithms += log((double)timeline->instance.p[j]);
  }
  pm_wct_slots slots = pm_wct_slots_of(timeline);
  double length = exp(logarithms / n);
  double cells = fmin(sqrt(length), fmin(MOST_CELLS_PER_JOB, MOST_CELLS / n));
  int64_t unit = (int64_t)(length / fmax(cells, LEAST_CELLS_PER_JOB));
  return unit >= LEAST_UNIT * slots.unit && (double)slots.count * n > SMALL_NETWORK ? unit : 1;
}

static int32_t round_time(const pm_wct_sketch *sketch, int64_t time) {
  return (int32_t)((time - sketch->origin + sketch->unit / 2) / sketch->unit);
}

/* Each duration makes up for the rounding of the one before, so that loads stay true. */
static void round_durations(const pm_wct_sketch *sketch, int64_t *p) {
  const pm_wct_instance *instance = &sketch->real->timeline->instance;
  int64_t owed = 0;
  for (size_t j = 0; j < instance->n; j++) {
    p[j] = pm_wct_max((instance->p[j] + owed + sketch->unit / 2) / sketch->unit, 1);
    owed = pm_wct_max(owed + instance->p[j] - p[j] * sketch->unit, -sketch->unit / 2);
  }
}

/* A range ends a cell late, or rounding would often make deadlines impossible to meet. */
static void round_domains(const pm_wct_sketch *sketch, pm_wct_range *range, size_t *first_range) {
  const pm_wct_timeline *real = sketch->real->timeline;
  size_t count = 0;
  for (size_t j = 0; j < real->instance.n; j++) {
    for (size_t r = real->first_range[j]; r < real->first_range[j + 1]; r++) {
      pm_wct_range own = {round_time(sketch, real->range[r].min),
                          round_time(sketch, real->range[r].max) + 1};
      if (count > first_range[j] && range[count - 1].max + 1 >= own.min) {
        own.min = range[--count].min;
      }
      range[count++] = own;
    }
    first_range[j + 1] = count;
  }
}

static bool round_timeline(pm_wct_sketch *sketch) {
  const pm_wct_timeline *real = sketch->real->timeline;
  size_t n = real->instance.n;
  int64_t *p = pm_wct_take(&sketch->pool, n, sizeof *p);
  size_t *first_range = pm_wct_take(&sketch->pool, n + 1, sizeof *first_range);
  pm_wct_range *range = pm_wct_take(&sketch->pool, real->first_range[n], sizeof *range);
  if (sketch->pool.failed) {
    return false;
  }
  round_durations(sketch, p);
  round_domains(sketch, range, first_range);
  sketch->timeline = (pm_wct_timeline){
      {n, real->instance.m, p, real->instance.w}, range, first_range, INT32_MAX - 1};
  return true;
}

static bool start_prover(pm_wct_sketch *sketch) {
  pm_wct_lists *lists = &sketch->lists;
  if (!pm_wct_lists_init(lists, &sketch->timeline, sketch->pool.budget)) {
    return false;
  }
  pm_wct_lists_dispatch(lists);
  pm_wct_lists_try(lists, 0);
  return pm_wct_prover_init(&sketch->prover, lists) == PM_WCT_OK &&
         pm_wct_prover_start(&sketch->prover, false);
}

pm_wct_sketch *pm_wct_make_sketch(pm_wct_lists *lists) {
  int64_t unit = choose_unit(lists->timeline);
  pm_wct_sketch *sketch = unit > 1 ? pm_wct_alloc(lists->budget, 1, sizeof *sketch) : NULL;
  if (sketch == NULL) {
    return NULL;
  }
  *sketch = (pm_wct_sketch){.real = lists,
                            .unit = unit,
                            .origin = pm_wct_slots_of(lists->timeline).origin,
                            .lists.budget = lists->budget,
                            .prover.lists = &sketch->lists,
                            .pool.budget = lists->budget};
  if (!round_timeline(sketch) || !start_prover(sketch)) {
    pm_wct_sketch_free(sketch);
    return NULL;
  }
  return sketch;
}

void pm_wct_sketch_free(pm_wct_sketch *sketch) {
  if (sketch != NULL) {
    pm_wct_prover_free(&sketch->prover);
    pm_wct_lists_free(&sketch->lists);
    pm_wct_release(&sketch->pool);
    pm_wct_free(sketch->real->budget, sketch);
  }
}

bool pm_wct_sketch_step(pm_wct_sketch *sketch) {
  pm_wct_prover *prover = &sketch->prover;
  pm_wct_relaxation *relaxation = &prover->relaxation;
  relaxation->leeway = (int64_t)(LEEWAY * (double)relaxation->upper);
  int64_t known = sketch->lists.cost;
  if (!pm_wct_is_open(relaxation) || !pm_wct_price_root(prover)) {
    return false;
  }
  sketch->rounds += !pm_wct_stopped(relaxation->budget);
  if (sketch->lists.cost < known) {
    for (size_t j = 0; j < relaxation->of.n; j++) {
      prover->key[j] = sketch->lists.start[j];
    }
    pm_wct_lists_sort(sketch->real, prover->key);
    pm_wct_lists_try(sketch->real, PM_WCT_POLISH_WORK);
  }
  return sketch->rounds < ROUNDS || relaxation->unbalanced;
}

/* A price is the job's own cost, and rent for the time that it takes. */
bool pm_wct_lend_prices(const pm_wct_sketch *sketch, pm_wct_relaxation *relaxation) {
  const pm_wct_relaxation *coarse = &sketch->prover.relaxation;
  if (sketch->rounds == 0 || !coarse->is_measured) {
    return false;
  }
  double unit = (double)sketch->unit;
  for (size_t j = 0; j < coarse->of.n; j++) {
    double w = (double)coarse->of.w[j];
    double p = (double)relaxation->of.p[j];
    double start = pm_wct_mean_start(coarse, j);
    double rent = (coarse->price[j] - w * start) / (double)coarse->of.p[j] - w;
    relaxation->price[j] = w * ((double)sketch->origin + unit * start + p) + rent * p;
  }
  relaxation->standing.temperature = unit * coarse->standing.temperature;
  return true;
}
