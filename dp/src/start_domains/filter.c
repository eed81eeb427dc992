/* pm_wct_timeline_filter: one grid for each group of machines, and an extra variable for each job's
 * tail. What the cuts leave of them are the starts and groups that stay. */
#include "engine/pricing.h"
#include "start_domains/preemptive.h"
#include "start_domains/survivors.h"
#include "support/crew.h"

#include <math.h>
#include <string.h>

#define BYTES_PER_ARC 64
/* The limit on memory decides the arcs. Prices and their history come on top. */
#define BYTES_PER_JOB 1024
#define BYTES_AT_LEAST 65536
#define FIRST_ROUNDS 6
#define FIRST_DOUBT 0.05
#define ROUNDS 3
#define DOUBT 10
/* The temperature for inherited prices, in gaps per job. */
#define HEAT 0.5
#define COLDEST 0.004

typedef struct {
  const pm_wct_filter *filter;
  pm_wct_axis axis;
  pm_wct_grid *grid;
  pm_wct_window *tail; /* the starts that are left of each job's */
  pm_wct_relaxation relaxation;
  double best_value;
  pm_wct_pool pool;
} sieve;

static bool formulate(sieve *self) {
  const pm_wct_timeline *timeline = self->axis.timeline;
  const pm_wct_filter *filter = self->filter;
  pm_wct_formulation of = pm_wct_timeline_formulation(timeline);
  pm_wct_network **network = pm_wct_take(&self->pool, filter->groups, sizeof(pm_wct_network *));
  pm_wct_extra *extra = pm_wct_take(&self->pool, of.n, sizeof *extra);
  pm_wct_term *term = pm_wct_take(&self->pool, of.n, sizeof *term);
  self->tail = pm_wct_take(&self->pool, of.n, sizeof *self->tail);
  self->grid = pm_wct_take(&self->pool, filter->groups, sizeof *self->grid);
  bool fits = !self->pool.failed;
  for (; fits && of.networks < filter->groups; of.networks++) {
    size_t g = of.networks;
    network[g] = &self->grid[g].network;
    fits = pm_wct_grid_init(&self->grid[g], &self->axis, filter->allowed + g * of.n,
                            filter->group_size[g], self->pool.budget);
  }
  for (size_t j = 0; fits && j < of.n; j++) {
    int64_t first = pm_wct_tail_start(&self->axis, j);
    self->tail[j] = (pm_wct_window){first, pm_wct_latest_start(timeline, j)};
    if (first != PM_WCT_NO_START) {
      term[of.terms++] = (pm_wct_term){(uint32_t)j, (uint32_t)(of.networks * of.n + of.extras), 1};
      extra[of.extras++] = (pm_wct_extra){pm_wct_job_cost(timeline, j, first), 1};
    }
  }
  of.network = network;
  of.extra = extra;
  of.term = term;
  return fits && pm_wct_relaxation_init(&self->relaxation, &of, self->pool.budget);
}

/* A start in the tail loses its cost less the job's price, beyond what the bound already counts for
 * the tail. Prices are handed on only while the bound rises. */
static bool after_cut(void *context) {
  sieve *self = context;
  const pm_wct_relaxation *relaxation = &self->relaxation;
  const pm_wct_instance *instance = &self->axis.timeline->instance;
  int64_t slack = pm_wct_slack(relaxation);
  for (size_t e = 0; e < relaxation->of.extras && pm_wct_is_open(relaxation); e++) {
    size_t j = relaxation->of.term[e].row;
    int64_t counted = pm_wct_min(relaxation->row_ticks[j],
                                 pm_wct_ticks(relaxation->of.extra[e].cost, relaxation->precision));
    if (instance->w[j] > 0) {
      int64_t cost = pm_wct_max(slack + counted, 0) >> relaxation->precision;
      self->tail[j].last = pm_wct_min(self->tail[j].last, cost / instance->w[j] - instance->p[j]);
    }
  }
  if (relaxation->standing.value > self->best_value) {
    self->best_value = relaxation->standing.value;
    memcpy(self->filter->prices, relaxation->price, instance->n * sizeof *relaxation->price);
  }
  return true;
}

/* The last of the filter's numbers tells whether there are prices. Returns false without memory. */
static bool find_prices(sieve *self) {
  const pm_wct_filter *filter = self->filter;
  pm_wct_relaxation *relaxation = &self->relaxation;
  size_t n = relaxation->of.n;
  bool fresh = filter->prices[2 * n] == 0;
  for (size_t j = 0; j < n; j++) {
    relaxation->price[j] = fmax(fmin(filter->prices[j], INT32_MAX), -INT32_MAX);
  }
  if (fresh && !pm_wct_fluid_prices(&self->axis, relaxation)) {
    return false;
  }
  filter->prices[2 * n] = 1;
  relaxation->upper = (int64_t)self->axis.timeline->max_cost + 1;
  pm_wct_tighten(relaxation);
  after_cut(self);
  if (!fresh) {
    relaxation->standing.temperature = pm_wct_temperature_of(relaxation, HEAT);
  }
  pm_wct_cooling cooling = {
      .rounds = (int)pm_wct_min(filter->steps, fresh ? FIRST_ROUNDS : ROUNDS),
      .doubt = fresh ? FIRST_DOUBT : DOUBT,
      .coldest = COLDEST,
      .after_round = after_cut,
      .context = self,
  };
  cooling.climb.steps = cooling.rounds > 0 ? filter->steps / cooling.rounds : 0;
  return pm_wct_stopped(relaxation->budget) || pm_wct_cool(relaxation, &cooling);
}

static bool sift(sieve *self, int64_t *bound) {
  const pm_wct_timeline *timeline = self->axis.timeline;
  pm_wct_budget *budget = self->pool.budget;
  if (!formulate(self) ||
      (self->axis.unit > 1 && !pm_wct_preemptive_bound(timeline, bound, budget))) {
    return false;
  }
  self->relaxation.standing.bound = *bound;
  if (!find_prices(self)) {
    return false;
  }
  *bound = self->relaxation.standing.bound;
  return *bound > timeline->max_cost ||
         pm_wct_report_survivors(self->grid, self->tail, self->filter);
}

static bool valid_filter(const pm_wct_filter *filter, int64_t m) {
  if (filter == NULL || !filter->group_size || !filter->allowed || !filter->prices ||
      !filter->narrow) {
    return false;
  }
  for (size_t g = 0; g < filter->groups; g++) {
    if (filter->group_size[g] < 1 || filter->group_size[g] > m) {
      return false;
    }
    m -= filter->group_size[g];
  }
  return m == 0;
}

pm_wct_status pm_wct_timeline_filter(const pm_wct_timeline *timeline, const pm_wct_filter *filter,
                                     const pm_wct_options *options, int64_t *bound) {
  pm_wct_status status = pm_wct_timeline_validate(timeline);
  if (status != PM_WCT_OK) {
    return status;
  }
  if (bound == NULL || !valid_filter(filter, timeline->instance.m)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  *bound = pm_wct_earliest_cost(timeline);
  if (*bound > timeline->max_cost || timeline->instance.n == 0) {
    return PM_WCT_OK;
  }
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, options);
  size_t *memory = &budget.options.memory_limit;
  size_t arcs = pm_wct_min_size(PM_WCT_MAX_ARCS, *memory / BYTES_PER_ARC) / filter->groups;
  size_t on_top = BYTES_AT_LEAST + BYTES_PER_JOB * timeline->instance.n;
  *memory += pm_wct_min_size(on_top, SIZE_MAX - *memory);
  sieve self = {.filter = filter,
                .axis = pm_wct_axis_of(timeline, (int64_t)arcs + 1, filter->groups > 1 ? 2 : 1),
                .best_value = -INFINITY,
                .pool = {.budget = &budget}};
  pm_wct_crew crew;
  pm_wct_crew_init(&crew, &budget);
  bool fits = sift(&self, bound);
  pm_wct_dismiss(&crew);
  pm_wct_relaxation_free(&self.relaxation);
  for (size_t g = 0; self.grid != NULL && g < filter->groups; g++) {
    pm_wct_grid_free(&self.grid[g]);
  }
  pm_wct_release(&self.pool);
  return fits ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}
