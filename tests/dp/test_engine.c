/* The engine on relaxations with several networks, fees, further rows, extra variables and optional
 * jobs, against brute force. */
#include "engine/tree.h"
#include "load_network/loads.h"
#include "support/harness.h"
#include "support/samples.h"

#include <math.h>

enum {
  JOBS = 6,
  NETWORKS = 3,
  ROWS = 2,
  SLACK = 40,
  LEFT_OUT = -1,
};

/* Each further row says that its sum over the jobs is at most its target; the slack costs. */
typedef struct {
  pm_wct_budget budget;
  int64_t p[NETWORKS][JOBS];
  int64_t w[JOBS];
  int64_t fee[NETWORKS][JOBS];
  int64_t coefficient[ROWS][NETWORKS][JOBS];
  int64_t penalty[JOBS]; /* for leaving the job out, or 0 if it must run */
  int64_t target[ROWS];
  pm_wct_extra extra[ROWS + JOBS];
  pm_wct_term term[ROWS * (NETWORKS * JOBS + 1) + JOBS];
  pm_wct_loads loads[NETWORKS];
  pm_wct_network *network[NETWORKS];
  pm_wct_relaxation relaxation;
  size_t machines;
  size_t network_of[2 * NETWORKS];
} model;

static uint64_t seed = 1;

static void draw_network(model *drawn, size_t g) {
  for (size_t j = 0; j < JOBS; j++) {
    drawn->p[g][j] = draw(&seed, 1, 6);
    drawn->fee[g][j] = draw(&seed, 0, 9);
  }
  pm_wct_loads *loads = &drawn->loads[g];
  *loads = (pm_wct_loads){
      .budget = &drawn->budget, .n = JOBS, .p = drawn->p[g], .w = drawn->w, .fee = drawn->fee[g]};
  int64_t machines = g == 0 ? draw(&seed, 1, 2) : 1;
  CU_ASSERT_FATAL(pm_wct_loads_init(loads, machines));
  for (size_t j = 0; j < JOBS; j++) {
    loads->whole[j] = (pm_wct_window){0, draw(&seed, 0, 7) == 0 ? -1 : 6 * (int64_t)j};
  }
  pm_wct_lay_out(loads);
  CU_ASSERT_FATAL(pm_wct_loads_equip(loads));
  drawn->network[g] = &loads->network;
  for (; machines > 0; machines--) {
    drawn->network_of[drawn->machines++] = g;
  }
}

static void draw_rows(model *drawn, pm_wct_formulation *of, bool optional) {
  uint32_t columns = (uint32_t)(of->networks * JOBS);
  for (uint32_t r = 0; r < of->more_rows; r++) {
    for (uint32_t column = 0; column < columns; column++) {
      int64_t coefficient = draw(&seed, -2, 4);
      drawn->coefficient[r][column / JOBS][column % JOBS] = coefficient;
      drawn->term[of->terms] = (pm_wct_term){JOBS + r, column, coefficient};
      of->terms += coefficient != 0;
    }
    drawn->target[r] = draw(&seed, 1, 8);
    drawn->term[of->terms++] = (pm_wct_term){JOBS + r, columns + r, 1};
    drawn->extra[of->extras++] = (pm_wct_extra){draw(&seed, 0, 1), SLACK};
  }
  for (uint32_t j = 0; optional && j < JOBS; j += 2) {
    drawn->penalty[j] = draw(&seed, 1, 60);
    drawn->term[of->terms++] = (pm_wct_term){j, columns + (uint32_t)of->extras, 1};
    drawn->extra[of->extras++] = (pm_wct_extra){drawn->penalty[j], 1};
  }
}

static void draw_model(model *drawn, bool optional) {
  *drawn = (model){0};
  pm_wct_budget_init(&drawn->budget, NULL);
  pm_wct_formulation of = {
      .n = JOBS,
      .p = drawn->p[0],
      .w = drawn->w,
      .networks = (size_t)draw(&seed, 1, NETWORKS),
      .network = drawn->network,
      .more_rows = (size_t)draw(&seed, 0, ROWS),
      .target = drawn->target,
      .extra = drawn->extra,
      .term = drawn->term,
      .constant = draw(&seed, 0, 50),
      .dearest = 5000,
      .addends = 100,
      .in_smith_order = true,
  };
  for (size_t j = 0; j < JOBS; j++) {
    drawn->w[j] = draw(&seed, 1, 6);
  }
  for (size_t g = 0; g < of.networks; g++) {
    draw_network(drawn, g);
  }
  draw_rows(drawn, &of, optional);
  CU_ASSERT_FATAL(pm_wct_relaxation_init(&drawn->relaxation, &of, &drawn->budget));
  drawn->relaxation.standing.temperature = 2;
}

static void free_model(model *drawn) {
  for (size_t g = 0; g < drawn->relaxation.of.networks; g++) {
    pm_wct_loads_free(&drawn->loads[g]);
  }
  pm_wct_relaxation_free(&drawn->relaxation);
  CU_ASSERT_EQUAL(drawn->budget.memory, 0);
}

/* Returns the cost of the schedule with this number, or INT64_MAX if it leaves a window, leaves out
 * a job that must run, or breaks a row. */
static int64_t cost_of(const model *drawn, size_t number) {
  const pm_wct_formulation *of = &drawn->relaxation.of;
  int64_t load[2 * NETWORKS] = {0};
  int64_t left[ROWS] = {drawn->target[0], drawn->target[1]};
  int64_t cost = of->constant;
  for (size_t j = 0; j < JOBS; j++, number /= drawn->machines + 1) {
    int machine = (int)(number % (drawn->machines + 1)) - 1;
    size_t g = machine == LEFT_OUT ? 0 : drawn->network_of[machine];
    pm_wct_window window = drawn->network[g]->window[j];
    if (machine == LEFT_OUT ? drawn->penalty[j] == 0
                            : load[machine] < window.first || load[machine] > window.last) {
      return INT64_MAX;
    }
    if (machine == LEFT_OUT) {
      cost += drawn->penalty[j];
      continue;
    }
    load[machine] += drawn->p[g][j];
    cost += drawn->w[j] * load[machine] + drawn->fee[g][j];
    for (size_t r = 0; r < ROWS; r++) {
      left[r] -= drawn->coefficient[r][g][j];
    }
  }
  for (size_t r = 0; r < pm_wct_min_size(of->more_rows, ROWS); r++) {
    if (left[r] < 0) {
      return INT64_MAX;
    }
    cost += drawn->extra[r].cost * left[r];
  }
  return cost;
}

/* Returns the least cost in the present windows, and counts the schedules below `upper`. */
static int64_t least_cost(const model *drawn, int64_t upper, size_t *count) {
  int64_t least = INT64_MAX;
  *count = 0;
  size_t schedules = (size_t)pow((double)drawn->machines + 1, JOBS);
  for (size_t number = 0; number < schedules; number++) {
    int64_t cost = cost_of(drawn, number);
    least = pm_wct_min(least, cost);
    *count += cost < upper;
  }
  return least;
}

static void cuts_keep_every_schedule_that_matters(void) {
  int feasible = 0;
  int tight = 0;
  for (int i = 0; i < 300; i++) {
    model drawn;
    draw_model(&drawn, i % 2 == 0);
    pm_wct_relaxation *relaxation = &drawn.relaxation;
    size_t before = 0;
    size_t after = 0;
    int64_t least = least_cost(&drawn, 0, &before);
    relaxation->upper = pm_wct_min(least, 2000) + draw(&seed, 1, 15);
    least_cost(&drawn, relaxation->upper, &before);
    pm_wct_cooling cooling = {.climb.steps = 100, .rounds = 6};
    CU_ASSERT(pm_wct_cool(relaxation, &cooling));
    feasible += least < INT64_MAX;
    tight += relaxation->standing.bound == least;
    for (size_t r = 0; r < relaxation->rows; r++) {
      relaxation->price[r] += draw(&seed, 0, 50) == 0 ? 1e300 : (double)draw(&seed, -3, 3);
    }
    pm_wct_tighten(relaxation);
    least_cost(&drawn, relaxation->upper, &after);
    CU_ASSERT(relaxation->standing.bound <= least && after == before);
    free_model(&drawn);
  }
  CU_ASSERT(feasible > 200 && tight > feasible / 3);
}

static void the_soft_bound_has_the_slope_that_the_rows_miss(void) {
  for (int i = 0; i < 40; i++) {
    model drawn;
    draw_model(&drawn, true);
    pm_wct_relaxation *relaxation = &drawn.relaxation;
    double *price = relaxation->price;
    for (size_t r = 0; r < relaxation->rows; r++) {
      price[r] = r < JOBS ? (double)draw(&seed, 10, 50) : (double)draw(&seed, -3, 3) / 2;
    }
    double origin = pm_wct_warm(relaxation);
    double value = pm_wct_soften(relaxation, price, -INFINITY);
    pm_wct_measure(relaxation);
    CU_ASSERT(origin + 2 * value <= relaxation->standing.value + 1e-4);
    size_t r = (size_t)draw(&seed, 0, (int64_t)relaxation->rows - 1);
    double missing = relaxation->missing[r];
    price[r] += 1e-4;
    double higher = pm_wct_soften(relaxation, price, -INFINITY);
    price[r] -= 2e-4;
    CU_ASSERT_DOUBLE_EQUAL((higher - pm_wct_soften(relaxation, price, -INFINITY)) / 1e-4, missing,
                           1e-3);
    free_model(&drawn);
  }
}

/* Looks only where each window is a single start, so the tree has to do all the rest. */
static bool seek_at_leaves(void *context, pm_wct_relaxation *relaxation) {
  for (size_t j = 0; j < JOBS; j++) {
    if (relaxation->window[j].first < relaxation->window[j].last) {
      return true;
    }
  }
  size_t count = 0;
  relaxation->upper = pm_wct_min(relaxation->upper, least_cost(context, 0, &count));
  relaxation->standing.bound = relaxation->upper;
  return true;
}

static void the_tree_finds_and_proves_the_optimum(void) {
  int split = 0;
  for (int i = 0; i < 100; i++) {
    model drawn;
    draw_model(&drawn, i % 2 == 0);
    pm_wct_relaxation *relaxation = &drawn.relaxation;
    size_t count = 0;
    int64_t least = pm_wct_min(least_cost(&drawn, 0, &count), 2000);
    relaxation->upper = pm_wct_min(least + 10, 2000);
    pm_wct_worker worker = pm_wct_window_worker(relaxation, seek_at_leaves, &drawn);
    pm_wct_tree tree = {0};
    int steps = 0;
    if (pm_wct_tighten(relaxation)) {
      CU_ASSERT_FATAL(pm_wct_tree_init(&tree, &worker));
    }
    for (; tree.waiting > 0; steps++) {
      CU_ASSERT_FATAL(pm_wct_tree_step(&tree, &worker));
      CU_ASSERT(pm_wct_min(pm_wct_tree_bound(&tree), relaxation->upper) <= least);
    }
    CU_ASSERT_EQUAL(relaxation->upper, least);
    split += steps > 2;
    pm_wct_tree_free(&tree);
    free_model(&drawn);
  }
  CU_ASSERT(split > 30);
}

CU_TestInfo tests[] = {TEST(cuts_keep_every_schedule_that_matters),
                       TEST(the_soft_bound_has_the_slope_that_the_rows_miss),
                       TEST(the_tree_finds_and_proves_the_optimum), CU_TEST_INFO_NULL};
