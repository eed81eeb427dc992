/* One table of costs is updated in place, job by job. A row runs along the first machine's load.
 * For each job, row and machine but the last, a row of bits tells where that machine took the job.
 */
#include "lawler_moore/table.h"

#include "load_vectors/box.h"

#include <math.h>

/* Real costs stay below it, and adding all jobs' costs to it cannot wrap. */
#define UNREACHED ((uint64_t)1 << 63)

typedef struct {
  const pm_wct_plan *plan;
  size_t dimensions;
  int64_t cap; /* of every load */
  uint64_t *cost;
  uint64_t **took; /* by job */
} table;

static size_t words_per_row(const pm_wct_stage *stage) {
  return (size_t)(stage->high / 64 - stage->low / 64 + 1);
}

pm_wct_search_size pm_wct_table_size(const pm_wct_plan *plan) {
  const pm_wct_problem *problem = plan->problem;
  double dimensions = (double)(problem->m - 1);
  int64_t cap = plan->stage[problem->n].high;
  pm_wct_search_size size = {.bytes = sizeof(uint64_t) * pow((double)cap + 1, dimensions)};
  pm_wct_wide most_cost = 0;
  for (size_t j = 0; j < problem->n; j++) {
    const pm_wct_stage *stage = &plan->stage[j + 1];
    double rows = pow((double)stage->high + 1, dimensions - 1);
    size.states += rows * (double)(stage->high - stage->low + 1);
    size.bytes += sizeof(uint64_t) * (rows * dimensions * (double)words_per_row(stage) + 3);
    most_cost += (pm_wct_wide)problem->w[j] * cap;
  }
  if (dimensions > PM_WCT_MAX_DIMENSIONS || most_cost >= UNREACHED) {
    size.bytes = INFINITY;
  }
  return size;
}

/* The part of a row that can be reached, and the job's data. */
typedef struct {
  int64_t low;
  int64_t high;
  int64_t rest; /* the sum of the first and the last machine's loads */
  int64_t p;
  uint64_t w;
  int64_t first_word; /* of a row of bits */
} row_span;

/* Lets the first or the last machine take the job. Going down, it reads only old costs. */
static void choose_first_or_last(uint64_t *row, row_span span, uint64_t *took) {
  int64_t t = span.high;
  while (t >= pm_wct_max(span.low, span.p)) {
    int64_t word = t / 64;
    int64_t last = pm_wct_max(64 * word, pm_wct_max(span.low, span.p));
    uint64_t bits = 0;
    for (; t >= last; t--) {
      uint64_t on_first = row[t - span.p] + span.w * (uint64_t)t;
      uint64_t on_last = row[t] + span.w * (uint64_t)(span.rest - t);
      bits = 2 * bits + (on_first < on_last);
      row[t] = on_first < on_last ? on_first : on_last;
    }
    took[word - span.first_word] = bits << last % 64;
  }
  for (; t >= span.low; t--) {
    row[t] += span.w * (uint64_t)(span.rest - t);
  }
}

/* Lets a machine in between take the job, at `price`, from the row where its load is lower. */
static void choose_between(uint64_t *row, const uint64_t *lower, uint64_t price, row_span span,
                           uint64_t *took) {
  for (int64_t t = span.low; t <= span.high; t++) {
    uint64_t cost = lower[t] + price;
    took[t / 64 - span.first_word] |= (uint64_t)(cost < row[t]) << t % 64;
    row[t] = cost < row[t] ? cost : row[t];
  }
}

/* Returns the first machine's bits for job j and the row of the loads `between`. */
static uint64_t *bits_of(const table *dp, size_t j, const int64_t *between) {
  const pm_wct_stage *stage = &dp->plan->stage[j + 1];
  size_t row = pm_wct_point_index(between, dp->dimensions - 1, (size_t)stage->high + 1);
  return dp->took[j] + row * dp->dimensions * words_per_row(stage);
}

/* Returns the number of cells. */
static uint64_t update_row(const table *dp, size_t j, const int64_t *between) {
  const pm_wct_stage *stage = &dp->plan->stage[j + 1];
  int64_t rest = stage->total - pm_wct_point_sum(between, dp->dimensions - 1);
  row_span span = {
      .low = pm_wct_max(0, rest - dp->cap),
      .high = pm_wct_min(rest, dp->cap),
      .rest = rest,
      .p = dp->plan->problem->p[j],
      .w = (uint64_t)dp->plan->problem->w[j],
      .first_word = stage->low / 64,
  };
  if (span.low > span.high) {
    return 0;
  }
  size_t side = (size_t)dp->cap + 1;
  uint64_t *row = dp->cost + side * pm_wct_point_index(between, dp->dimensions - 1, side);
  uint64_t *took = bits_of(dp, j, between);
  choose_first_or_last(row, span, took);
  size_t stride = side;
  for (size_t l = 0; l + 1 < dp->dimensions; l++, stride *= side) {
    took += words_per_row(stage);
    if (between[l] >= span.p) {
      choose_between(row, row - stride * (size_t)span.p, span.w * (uint64_t)between[l], span, took);
    }
  }
  return (uint64_t)(span.high - span.low + 1);
}

static bool add_job(const table *dp, size_t j) {
  const pm_wct_stage *stage = &dp->plan->stage[j + 1];
  pm_wct_budget *budget = dp->plan->budget;
  size_t rows = pm_wct_cube_size(dp->dimensions - 1, (size_t)stage->high + 1);
  dp->took[j] =
      pm_wct_alloc(budget, rows * dp->dimensions * words_per_row(stage), sizeof(uint64_t));
  if (dp->took[j] == NULL) {
    return false;
  }
  pm_wct_box between = pm_wct_cube(dp->dimensions - 1, 0, stage->high);
  do {
    uint64_t cells = update_row(dp, j, between.at);
    budget->states += cells;
    if (!pm_wct_spend(budget, (cells + 10) * dp->dimensions)) {
      return false;
    }
  } while (pm_wct_box_step(&between));
  return true;
}

/* Cells that put more than the cap on the last machine hold stale costs, and are skipped. */
static uint64_t find_best(const table *dp, pm_wct_box *best) {
  const pm_wct_stage *stage = &dp->plan->stage[dp->plan->problem->n];
  pm_wct_box loads = pm_wct_cube(dp->dimensions, stage->low, stage->high);
  uint64_t least = UNREACHED;
  do {
    uint64_t cost = dp->cost[pm_wct_point_index(loads.at, dp->dimensions, (size_t)dp->cap + 1)];
    if (cost < least && stage->total - pm_wct_point_sum(loads.at, dp->dimensions) <= dp->cap) {
      least = cost;
      *best = loads;
    }
  } while (pm_wct_box_step(&loads));
  return least;
}

static void trace_back(const table *dp, int64_t *loads, int32_t *machine) {
  for (size_t j = dp->plan->problem->n; j-- > 0;) {
    const pm_wct_stage *stage = &dp->plan->stage[j + 1];
    const uint64_t *word = bits_of(dp, j, loads + 1) + (loads[0] / 64 - stage->low / 64);
    size_t taker = dp->dimensions;
    for (size_t l = 0; l < dp->dimensions; l++) {
      taker = word[l * words_per_row(stage)] >> loads[0] % 64 & 1 ? l : taker;
    }
    if (taker < dp->dimensions) {
      loads[taker] -= dp->plan->problem->p[j];
    }
    machine[j] = (int32_t)taker;
  }
}

static int64_t fill(const table *dp, size_t cells, int32_t *machine) {
  for (size_t i = 1; i < cells; i++) {
    if (i % 4096 == 0 && !pm_wct_spend(dp->plan->budget, 4096)) {
      return 0;
    }
    dp->cost[i] = UNREACHED;
  }
  for (size_t j = 0; j < dp->plan->problem->n; j++) {
    if (!add_job(dp, j)) {
      return 0;
    }
  }
  pm_wct_box best = {0};
  uint64_t cost = find_best(dp, &best);
  trace_back(dp, best.at, machine);
  return (int64_t)cost;
}

int64_t pm_wct_table_solve(const pm_wct_plan *plan, int32_t *machine) {
  size_t n = plan->problem->n;
  table dp = {.plan = plan, .dimensions = plan->problem->m - 1, .cap = plan->stage[n].high};
  size_t cells = pm_wct_cube_size(dp.dimensions, (size_t)dp.cap + 1);
  dp.cost = pm_wct_alloc(plan->budget, cells, sizeof *dp.cost);
  dp.took = pm_wct_alloc(plan->budget, n, sizeof *dp.took);
  int64_t cost = dp.cost != NULL && dp.took != NULL ? fill(&dp, cells, machine) : 0;
  for (size_t j = 0; dp.took != NULL && j < n; j++) {
    pm_wct_free(plan->budget, dp.took[j]);
  }
  pm_wct_free(plan->budget, dp.took);
  pm_wct_free(plan->budget, dp.cost);
  return cost;
}
