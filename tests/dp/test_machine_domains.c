/* The assignment filter against brute force, down chains of shrinking domains that share a memo. */
#include "support/arithmetic.h"
#include "support/harness.h"
#include "support/samples.h"

#include <pm_wct/assignment.h>

#include <stdlib.h>
#include <string.h>

enum {
  MOST_JOBS = 400,
  MOST_MACHINES = 4
};

/* The jobs are in Smith's order and all affect the cost, so queries number them the same way. */
typedef struct {
  sample jobs;
  pm_wct_machine_limit limits[MOST_MACHINES];
  pm_wct_assignment *prepared;
  pm_wct_workspace *workspace;
  uint32_t machine[MOST_JOBS];
  uint8_t allowed[MOST_JOBS * MOST_MACHINES];
  pm_wct_query query;
  pm_wct_answer answer;
} trial;

/* What brute force finds among the assignments within the limits, the domains and the range. */
typedef struct {
  const trial *of;
  uint32_t machine[MOST_JOBS];
  pm_wct_machine_limit used[MOST_MACHINES];
  uint8_t supported[MOST_JOBS * MOST_MACHINES];
  int64_t least;
  int64_t most;
} truth;

static uint64_t seed = 1;
static trial run;

static void enumerate(truth *found, size_t j, int64_t cost) {
  const trial *of = found->of;
  size_t m = (size_t)of->jobs.m;
  if (j == of->jobs.n && cost >= of->query.cost_min) {
    for (size_t k = 0; k < j; k++) {
      found->supported[k * m + found->machine[k]] = 1;
    }
    found->least = cost < found->least ? cost : found->least;
    found->most = cost > found->most ? cost : found->most;
  }
  for (uint32_t l = 0; j < of->jobs.n && l < m; l++) {
    pm_wct_machine_limit before = found->used[l];
    pm_wct_machine_limit after = {before.load + of->jobs.p[j], before.jobs + 1};
    int64_t next = cost + of->jobs.w[j] * after.load;
    if (of->allowed[j * m + l] && next <= of->query.cost_max && after.load <= of->limits[l].load &&
        after.jobs <= of->limits[l].jobs) {
      found->machine[j] = l;
      found->used[l] = after;
      enumerate(found, j + 1, next);
      found->used[l] = before;
    }
  }
}

static truth brute_force_query(void) {
  truth found = {.of = &run, .least = INT64_MAX, .most = -1};
  enumerate(&found, 0, 0);
  return found;
}

/* Each job may use each machine with the given chance in percent, and at least one. */
static void draw_trial(size_t n, int64_t m, int64_t most, int percent) {
  run = (trial){.query = {.machine = run.machine, .allowed = run.allowed, .cost_max = INT64_MAX}};
  draw_uniform(&run.jobs, &seed, n, m, most);
  sort_by_efficiency(&run.jobs);
  for (size_t j = 0; j < n; j++) {
    for (int64_t l = 0; l < m; l++) {
      run.allowed[j * m + l] = draw(&seed, 1, 100) <= percent;
      run.limits[l] = (pm_wct_machine_limit){INT64_MAX, INT64_MAX};
    }
    run.allowed[j * m + draw(&seed, 0, m - 1)] = 1;
  }
}

static void draw_limits(void) {
  int64_t total = 0;
  for (size_t j = 0; j < run.jobs.n; j++) {
    total += run.jobs.p[j];
  }
  int64_t cap = total / run.jobs.m + draw(&seed, 1, 1 + total / 8);
  for (int64_t l = 0; l < run.jobs.m; l++) {
    run.limits[l].load = draw(&seed, 0, 2) > 0 ? cap : INT64_MAX;
    run.limits[l].jobs = (int64_t)run.jobs.n / run.jobs.m + draw(&seed, -1, 4);
  }
}

static pm_wct_status open_trial(void) {
  pm_wct_instance instance = instance_of(&run.jobs);
  pm_wct_status status = pm_wct_assignment_new(&instance, run.limits, &run.prepared);
  if (status != PM_WCT_OK) {
    return status;
  }
  run.workspace = pm_wct_workspace_new();
  run.query.memo = calloc(1, pm_wct_assignment_shape_of(run.prepared).memo_bytes);
  return run.workspace == NULL || run.query.memo == NULL ? PM_WCT_ERROR_MEMORY : PM_WCT_OK;
}

static void close_trial(void) {
  free(run.query.memo);
  pm_wct_workspace_free(run.workspace);
  pm_wct_assignment_free(run.prepared);
}

static pm_wct_status ask(void) {
  size_t m = (size_t)run.jobs.m;
  for (size_t j = 0; j < run.jobs.n; j++) {
    const uint8_t *row = &run.allowed[j * m];
    const uint8_t *first = memchr(row, 1, m);
    bool several = memchr(first + 1, 1, (size_t)(row + m - first - 1)) != NULL;
    run.machine[j] = several ? PM_WCT_UNDECIDED : (uint32_t)(first - row);
  }
  return pm_wct_assignment_filter(run.prepared, run.workspace, &run.query, &run.answer);
}

/* Takes a machine other than `kept` from some undecided job. Returns false if there is none. */
static bool shrink_a_domain(const uint32_t *kept) {
  size_t m = (size_t)run.jobs.m;
  size_t cells = run.jobs.n * m;
  size_t start = (size_t)draw(&seed, 0, (int64_t)cells - 1);
  for (size_t i = 0; i < cells; i++) {
    size_t cell = (start + i) % cells;
    if (run.allowed[cell] && (kept == NULL || kept[cell / m] != cell % m)) {
      run.allowed[cell] = 0;
      if (memchr(&run.allowed[cell / m * m], 1, m) != NULL) {
        return true;
      }
      run.allowed[cell] = 1;
    }
  }
  return false;
}

static int64_t cost_of(const uint32_t *machine) {
  int64_t loads[MOST_MACHINES] = {0};
  int64_t cost = 0;
  for (size_t j = 0; j < run.jobs.n; j++) {
    loads[machine[j]] += run.jobs.p[j];
    cost += run.jobs.w[j] * loads[machine[j]];
  }
  return cost;
}

/* Returns whether the answer is feasible. */
static bool check_query(bool must_be_exact) {
  truth found = brute_force_query();
  size_t cells = run.jobs.n * (size_t)run.jobs.m;
  CU_ASSERT_EQUAL(ask(), PM_WCT_OK);
  if (found.most < 0) {
    CU_ASSERT(!must_be_exact || !run.answer.feasible);
    return run.answer.feasible;
  }
  CU_ASSERT_FATAL(run.answer.feasible);
  CU_ASSERT(run.answer.cost_min <= found.least && found.most <= run.answer.cost_max);
  for (size_t i = 0; i < cells; i++) {
    CU_ASSERT(run.allowed[i] >= found.supported[i]);
  }
  if (run.answer.guide_cost <= run.answer.cost_max) {
    CU_ASSERT_EQUAL(cost_of(run.answer.guide), run.answer.guide_cost);
  }
  if (must_be_exact) {
    CU_ASSERT(run.answer.exact);
    CU_ASSERT_EQUAL(memcmp(run.allowed, found.supported, cells), 0);
    CU_ASSERT_EQUAL(run.answer.cost_min, found.least);
    CU_ASSERT_EQUAL(run.answer.guide_cost, found.least);
  }
  return true;
}

static void check_chains(int count, pm_wct_level level, size_t state_budget, bool limited) {
  static const int64_t longest[] = {2, 6, 20, 20, 300, 30000000};
  for (int i = 0; i < count; i++) {
    int64_t m = draw(&seed, 1, MOST_MACHINES);
    draw_trial((size_t)draw(&seed, 1, 15 - 2 * m), m, longest[i % 6], i % 5 < 2 ? 100 : 60);
    if (limited) {
      draw_limits();
    }
    run.query.level = level;
    run.query.state_budget = state_budget;
    bool exact = level == PM_WCT_LEVEL_EXACT && state_budget == 0;
    CU_ASSERT_EQUAL_FATAL(open_trial(), PM_WCT_OK);
    while (check_query(exact) && shrink_a_domain(NULL)) {
      truth found = brute_force_query();
      if (found.most >= 0 && draw(&seed, 0, 2) == 0) {
        run.query.cost_max = found.least + (found.most - found.least) / draw(&seed, 1, 30);
      }
      if (found.most >= 0 && !exact && draw(&seed, 0, 15) == 0) {
        run.query.cost_min = draw(
            &seed, found.least, run.query.cost_max < found.most ? run.query.cost_max : found.most);
      }
    }
    close_trial();
  }
}

static void exact_level_keeps_just_the_supported_machines(void) {
  check_chains(300, PM_WCT_LEVEL_EXACT, 0, false);
}

static void every_fallback_keeps_every_assignment(void) {
  for (int limited = 0; limited <= 1; limited++) {
    check_chains(60, PM_WCT_LEVEL_INSERTION, 0, limited);
    check_chains(200, PM_WCT_LEVEL_PRICED, 0, limited);
    check_chains(200, PM_WCT_LEVEL_ADAPTIVE, 0, limited);
    for (size_t states = 1; states < 100; states *= 3) {
      check_chains(40, PM_WCT_LEVEL_EXACT, states, limited);
    }
  }
}

/* Too large for brute force, and large enough for clipped windows and beams that overflow. */
static void a_known_schedule_survives_in_large_instances(void) {
  for (int i = 0; i < 6; i++) {
    draw_trial(i < 4 ? 60 : 150, 2 + i % 3, i % 2 == 0 ? 20 : 100, i % 3 == 0 ? 100 : 70);
    CU_ASSERT_EQUAL_FATAL(open_trial(), PM_WCT_OK);
    CU_ASSERT_FATAL(ask() == PM_WCT_OK && run.answer.feasible);
    uint32_t known[MOST_JOBS];
    memcpy(known, run.answer.guide, run.jobs.n * sizeof *known);
    int64_t cost = cost_of(known);
    CU_ASSERT_EQUAL(cost, run.answer.guide_cost);
    run.query.cost_max = cost + 10 * (int64_t)i;
    while (shrink_a_domain(known)) {
      CU_ASSERT_FATAL(ask() == PM_WCT_OK && run.answer.feasible);
      CU_ASSERT(run.answer.cost_min <= cost && cost <= run.answer.cost_max);
      for (size_t j = 0; j < run.jobs.n; j++) {
        CU_ASSERT(run.allowed[j * run.jobs.m + known[j]]);
      }
    }
    close_trial();
  }
}

/* The textbook table over the loads of two of three machines, which stay below 300. */
static int64_t three_machine_optimum(void) {
  enum {
    LOADS = 300
  };
  static int64_t table[LOADS][LOADS];
  memset(table, 0x3f, sizeof table);
  int64_t far = table[0][0];
  table[0][0] = 0;
  int64_t total = 0;
  int64_t least = far;
  for (size_t j = 0; j < run.jobs.n; j++) {
    int64_t p = run.jobs.p[j];
    total += p;
    least = far;
    for (int64_t cell = (int64_t)LOADS * LOADS - 1; cell >= 0; cell--) {
      int64_t loads[] = {cell / LOADS, cell % LOADS, total - cell / LOADS - cell % LOADS};
      int64_t best = far;
      for (size_t l = 0; l < 3; l++) {
        if (run.allowed[3 * j + l] && loads[l] >= p && loads[l] <= run.limits[l].load) {
          int64_t cost = table[loads[0] - (l == 0) * p][loads[1] - (l == 1) * p];
          best = pm_wct_min(best, cost + run.jobs.w[j] * loads[l]);
        }
      }
      table[loads[0]][loads[1]] = best;
      least = pm_wct_min(least, best);
    }
  }
  return least;
}

static void the_root_proves_the_optimum_of_medium_instances(void) {
  for (int i = 0; i < 24; i++) {
    draw_trial(50, 3, 12, i % 4 == 3 ? 100 : 55);
    int64_t total = 0;
    for (size_t j = 0; j < run.jobs.n; j++) {
      total += run.jobs.p[j];
    }
    for (size_t l = 0; l < 3 && i % 2 == 1; l++) {
      run.limits[l].load = total / 3 + 1 + (int64_t)l * (i % 3);
    }
    int64_t optimum = three_machine_optimum();
    CU_ASSERT_EQUAL_FATAL(open_trial(), PM_WCT_OK);
    CU_ASSERT_FATAL(ask() == PM_WCT_OK && run.answer.feasible);
    CU_ASSERT_EQUAL(run.answer.cost_min, optimum);
    CU_ASSERT_EQUAL(cost_of(run.answer.guide), optimum);
    close_trial();
  }
}

static void a_warm_workspace_allocates_nothing(void) {
  draw_trial(40, 3, 20, 70);
  CU_ASSERT_EQUAL_FATAL(open_trial(), PM_WCT_OK);
  CU_ASSERT_EQUAL(ask(), PM_WCT_OK);
  run.query.cost_max = run.answer.guide_cost + 5;
  CU_ASSERT_EQUAL(ask(), PM_WCT_OK);
  uint32_t guide[MOST_JOBS];
  memcpy(guide, run.answer.guide, run.jobs.n * sizeof *guide);
  fail_allocation_after(0);
  while (shrink_a_domain(guide)) {
    CU_ASSERT_EQUAL(ask(), PM_WCT_OK);
  }
  CU_ASSERT_FALSE(allocation_failed());
  fail_allocation_after(-1);
  close_trial();
}

static void allocation_failures_are_reported_and_leak_nothing(void) {
  long live = live_allocations();
  for (int percent = 60; percent <= 100; percent += 40) {
    bool failed = true;
    for (long successes = 0; failed; successes++) {
      seed = 7;
      draw_trial(16, 3, 20, percent);
      run.query.level = PM_WCT_LEVEL_EXACT;
      run.query.state_budget = 300;
      fail_allocation_after(successes);
      pm_wct_status status = open_trial();
      status = status == PM_WCT_OK ? ask() : status;
      failed = allocation_failed();
      fail_allocation_after(-1);
      CU_ASSERT_EQUAL(status, failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK);
      if (run.workspace != NULL && run.query.memo != NULL) {
        CU_ASSERT(ask() == PM_WCT_OK && run.answer.feasible);
      }
      close_trial();
      CU_ASSERT_EQUAL(live_allocations(), live);
    }
  }
}

static void bad_instances_are_refused(void) {
  int64_t large[] = {INT64_C(1) << 31, INT64_C(1) << 31};
  int64_t negative[] = {1, -1};
  pm_wct_assignment *prepared = NULL;
  CU_ASSERT_EQUAL(pm_wct_assignment_new(NULL, NULL, &prepared), PM_WCT_ERROR_ARGUMENT);
  CU_ASSERT_EQUAL(pm_wct_assignment_new(&(pm_wct_instance){2, 2, large, negative}, NULL, &prepared),
                  PM_WCT_ERROR_NEGATIVE);
  CU_ASSERT_EQUAL(pm_wct_assignment_new(&(pm_wct_instance){2, 0, large, large}, NULL, &prepared),
                  PM_WCT_ERROR_NO_MACHINES);
  CU_ASSERT_EQUAL(pm_wct_assignment_new(&(pm_wct_instance){2, 2, large, large}, NULL, &prepared),
                  PM_WCT_ERROR_OVERFLOW);
  CU_ASSERT_PTR_NULL(prepared);
}

CU_TestInfo tests[] = {TEST(exact_level_keeps_just_the_supported_machines),
                       TEST(every_fallback_keeps_every_assignment),
                       TEST(a_known_schedule_survives_in_large_instances),
                       TEST(the_root_proves_the_optimum_of_medium_instances),
                       TEST(a_warm_workspace_allocates_nothing),
                       TEST(allocation_failures_are_reported_and_leak_nothing),
                       TEST(bad_instances_are_refused),
                       CU_TEST_INFO_NULL};
