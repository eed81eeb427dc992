/* The passes of both forms of the network by time, against plain versions. */
#include "support/harness.h"
#include "support/timelines.h"
#include "time_network/grid.h"
#include "time_network/sequences.h"

#include <math.h>
#include <string.h>

#define JOBS 8
#define GRID_JOBS 5
#define MOST_ARCS (GRID_JOBS * 64)
#define TEMPERATURE 2

static const uint8_t all_jobs[JOBS] = {1, 1, 1, 1, 1, 1, 1, 1};

/* Fills `through` with the value of the shortest path through each arc, in quadratic time. */
static void paths_through(const pm_wct_grid *grid, const int64_t *pay, int64_t *through) {
  const pm_wct_grid_arc *arc = grid->arc;
  int32_t arcs = grid->first_arc[grid->nodes];
  int64_t after[MOST_ARCS];
  for (int32_t a = arcs; a-- > 0;) {
    after[a] = 0;
    for (int32_t b = grid->first_arc[arc[a].end]; b < arcs; b++) {
      if (arc[b].job != arc[a].job) {
        after[a] = pm_wct_min(after[a], arc[b].cost - pay[arc[b].job] + after[b]);
      }
    }
  }
  for (int32_t a = 0; a < arcs; a++) {
    int64_t before = 0;
    for (int32_t b = 0; b < a; b++) {
      if (arc[b].job != arc[a].job && grid->first_arc[arc[b].end] <= a) {
        before = pm_wct_min(before, through[b] - after[b]);
      }
    }
    through[a] = before + arc[a].cost - pay[arc[a].job] + after[a];
  }
}

/* Cuts a fresh grid at the value of one arc's path, or just below it, which pins that value down.
 * Returns the number of arcs that it had. */
static int32_t check_cut(const pm_wct_axis *axis, const int64_t *pay, int32_t chosen, int below) {
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  pm_wct_grid grid;
  CU_ASSERT_FATAL(pm_wct_grid_init(&grid, axis, all_jobs, 1, &budget));
  int32_t arcs = grid.first_arc[grid.nodes];
  int64_t through[MOST_ARCS] = {0};
  pm_wct_grid_arc before[MOST_ARCS];
  paths_through(&grid, pay, through);
  memcpy(before, grid.arc, (size_t)arcs * sizeof *before);
  int64_t least = 0;
  for (int32_t a = 0; a < arcs; a++) {
    least = pm_wct_min(least, through[a]);
  }
  CU_ASSERT_EQUAL(grid.network.passes->shortest(&grid.network, pay), least);
  grid.network.passes->cut(&grid.network, pay, through[chosen] - below);
  int32_t kept = 0;
  bool same = true;
  for (int32_t a = 0; a < arcs; a++) {
    if (through[a] <= through[chosen] - below) {
      same = same && memcmp(&grid.arc[kept++], &before[a], sizeof *before) == 0;
    }
  }
  CU_ASSERT(same && kept == grid.first_arc[grid.nodes]);
  pm_wct_grid_free(&grid);
  return arcs;
}

static void grid_cuts_equal_the_plain_version(void) {
  for (uint64_t round = 0; round < 100; round++) {
    uint64_t seed = round;
    timed_jobs jobs;
    random_timeline(&jobs, (timeline_shape){GRID_JOBS, 1, 5, 5, 9, 9, MOST_RANGES}, &seed);
    pm_wct_axis axis = pm_wct_axis_of(&jobs.timeline, 1000, 1);
    int64_t pay[GRID_JOBS];
    for (size_t j = 0; j < GRID_JOBS; j++) {
      pay[j] = (int64_t)pm_wct_random(&seed, 90);
    }
    for (int32_t a = 0, arcs = 1; a < arcs; a++) {
      arcs = check_cut(&axis, pay, a, 0);
      check_cut(&axis, pay, a, 1);
    }
  }
}

static double soft_minimum(double a, double b) {
  return fmin(a, b) - log1p(exp(-fabs(a - b)));
}

static double soft_grid(const pm_wct_network *network, const double *pay) {
  const pm_wct_grid *grid = (const pm_wct_grid *)network;
  double value[256] = {0};
  for (int32_t t = grid->nodes; t-- > 0;) {
    value[t] = value[t + 1];
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
      pm_wct_grid_arc arc = grid->arc[a];
      value[t] = soft_minimum(value[t], (arc.cost - pay[arc.job]) / TEMPERATURE + value[arc.end]);
    }
  }
  return value[0];
}

static double soft_sequences(const pm_wct_network *network, const double *pay) {
  const pm_wct_diagram_network *sequences = (const pm_wct_diagram_network *)network;
  static double value[1 << 16] = {INFINITY, 0};
  CU_ASSERT_FATAL(sequences->whole.size <= 1 << 16);
  for (int32_t v = PM_WCT_FIRST_NODE; v < sequences->whole.size; v++) {
    pm_wct_decision node = sequences->whole.node[v];
    double taken = ((double)pm_wct_decision_cost(sequences, node) - pay[node.job]) / TEMPERATURE;
    value[v] = soft_minimum(taken + value[node.take], value[node.skip]);
  }
  return value[sequences->whole.root];
}

/* The soft value's slope in a job's pay is minus its use, and the survey finds the same runs. */
static void check_soft(pm_wct_network *network, const pm_wct_timeline *timeline,
                       double (*plain)(const pm_wct_network *, const double *), uint64_t seed) {
  double pay[JOBS];
  double use[JOBS];
  pm_wct_scatter scatter[JOBS] = {{0}};
  for (size_t j = 0; j < JOBS; j++) {
    pay[j] = (double)pm_wct_job_cost(timeline, j, 15);
  }
  network->passes->warm(network, pay, TEMPERATURE);
  for (size_t j = 0; j < JOBS; j++) {
    pay[j] += TEMPERATURE * ((double)pm_wct_random(&seed, 7) - 3);
  }
  double value = plain(network, pay);
  CU_ASSERT_DOUBLE_EQUAL(network->passes->soften(network, pay, use), value, 1e-7);
  double cost = network->passes->survey(network, scatter);
  for (size_t j = 0; j < JOBS; j++) {
    pay[j] += 1e-5;
    CU_ASSERT_DOUBLE_EQUAL((value - plain(network, pay)) * TEMPERATURE / 1e-5, use[j], 5e-4);
    pay[j] -= 1e-5;
    CU_ASSERT_DOUBLE_EQUAL(scatter[j].runs, 2 * use[j], 1e-9);
    double ends = scatter[j].starts + scatter[j].runs * (double)timeline->instance.p[j];
    cost -= (double)timeline->instance.w[j] * ends / 2;
  }
  CU_ASSERT_DOUBLE_EQUAL(cost, 0, 1e-6);
}

static void soft_passes_equal_the_plain_versions(void) {
  for (uint64_t round = 0; round < 20; round++) {
    uint64_t seed = round;
    timed_jobs jobs;
    random_timeline(&jobs, (timeline_shape){JOBS, 2, 9, 9, 12, 0, 1}, &seed);
    pm_wct_budget budget;
    pm_wct_budget_init(&budget, NULL);
    pm_wct_diagram_network sequences;
    CU_ASSERT_EQUAL_FATAL(pm_wct_build_sequences(&sequences, &jobs.timeline, &budget), PM_WCT_OK);
    check_soft(&sequences.network, &jobs.timeline, soft_sequences, seed);
    pm_wct_diagram_network_free(&sequences);
    pm_wct_axis axis = pm_wct_axis_of(&jobs.timeline, 10000, 1);
    pm_wct_grid grid;
    CU_ASSERT_FATAL(pm_wct_grid_init(&grid, &axis, all_jobs, 2, &budget));
    check_soft(&grid.network, &jobs.timeline, soft_grid, seed);
    pm_wct_grid_free(&grid);
  }
}

/* A core is right at its own pay, and must be made anew once another job is far more worth while.
 */
static void a_core_gives_the_value_of_the_whole_or_widens(void) {
  for (uint64_t round = 0; round < 20; round++) {
    uint64_t seed = round;
    timed_jobs jobs;
    random_timeline(&jobs, (timeline_shape){JOBS, 2, 900, 9, 1200, 0, 1}, &seed);
    pm_wct_budget budget;
    pm_wct_budget_init(&budget, NULL);
    pm_wct_diagram_network sequences;
    pm_wct_network *network = &sequences.network;
    CU_ASSERT_EQUAL_FATAL(pm_wct_build_sequences(&sequences, &jobs.timeline, &budget), PM_WCT_OK);
    double pay[JOBS];
    double use[JOBS];
    for (size_t j = 0; j < JOBS; j++) {
      pay[j] = (double)pm_wct_job_cost(&jobs.timeline, j, 1000) - 100;
    }
    network->passes->warm(network, pay, TEMPERATURE);
    CU_ASSERT(sequences.walked->size < sequences.whole.size / 2);
    CU_ASSERT_DOUBLE_EQUAL(network->passes->soften(network, pay, use), soft_sequences(network, pay),
                           1e-3);
    CU_ASSERT_FALSE(network->passes->widen(network, pay));
    pay[round % JOBS] += 400 * TEMPERATURE;
    CU_ASSERT(network->passes->soften(network, pay, use) > soft_sequences(network, pay) - 1e-6);
    CU_ASSERT(network->passes->widen(network, pay));
    CU_ASSERT_DOUBLE_EQUAL(network->passes->soften(network, pay, use), soft_sequences(network, pay),
                           1e-3);
    pm_wct_diagram_network_free(&sequences);
  }
}

static void a_long_pass_ends_at_a_stop_and_can_be_repeated(void) {
  uint64_t seed = 1;
  timed_jobs jobs;
  random_timeline(&jobs, (timeline_shape){30, 2, 500, 9, 1500, 0, 1}, &seed);
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  pm_wct_diagram_network sequences;
  pm_wct_network *network = &sequences.network;
  CU_ASSERT_EQUAL_FATAL(pm_wct_build_sequences(&sequences, &jobs.timeline, &budget), PM_WCT_OK);
  int64_t pay[MOST_TIMED_JOBS] = {5000, 4000, 3000};
  int64_t shortest = network->passes->shortest(network, pay);
  int32_t size = sequences.whole.size;
  budget.limit = PM_WCT_LIMIT_STOP;
  CU_ASSERT_FALSE(network->passes->cut(network, pay, shortest));
  CU_ASSERT_EQUAL(network->passes->shortest(network, pay), PM_WCT_UNFINISHED);
  budget.limit = PM_WCT_LIMIT_NONE;
  CU_ASSERT_EQUAL(network->passes->shortest(network, pay), shortest);
  CU_ASSERT(network->passes->cut(network, pay, shortest) && sequences.whole.size < size / 2);
  pm_wct_diagram_network_free(&sequences);
}

CU_TestInfo tests[] = {TEST(a_long_pass_ends_at_a_stop_and_can_be_repeated),
                       TEST(a_core_gives_the_value_of_the_whole_or_widens),
                       TEST(grid_cuts_equal_the_plain_version),
                       TEST(soft_passes_equal_the_plain_versions), CU_TEST_INFO_NULL};
