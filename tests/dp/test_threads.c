/* Each search on several threads against brute force or against one thread. */
#include "rules/planner.h"
#include "start_domains/prover.h"
#include "support/crews.h"
#include "support/harness.h"
#include "support/samples.h"
#include "support/shops.h"
#include "support/timelines.h"
#include "time_network/grid.h"

#include <pm_wct/assignment.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint64_t seed = 5;

static void the_plain_optimum_is_that_of_one_thread(void) {
  static sample jobs;
  for (int round = 0; round < 4; round++) {
    draw_uniform(&jobs, &seed, 150, 3 + 3 * round, round % 2 == 0 ? 300 : 60);
    pm_wct_result result = {0};
    CU_ASSERT_EQUAL(solve_checked(&jobs, &(pm_wct_options){.threads = 2}, &result), PM_WCT_OK);
    CU_ASSERT(result.bound == result.cost && result.cost == proven_cost(&jobs, PM_WCT_METHOD_AUTO));
  }
}

typedef struct {
  int threads;
  bool only_branches; /* or exact passes would leave small cases no tree to share */
  bool starves;       /* memory runs out in the first shift that has an assistant */
  int assisted;       /* counts of provers */
  int left_alone;
} proving;

typedef struct {
  const pm_wct_prover *prover;
  size_t taken;
} memory_hog;

/* A budget's `stop`, which leaves no memory while there is an assistant. */
static bool hog_memory(void *context) {
  memory_hog *hog = context;
  pm_wct_budget *budget = hog->prover->lists->budget;
  if (hog->prover->assistant[1] != NULL && hog->taken == 0) {
    hog->taken = pm_wct_memory_left(budget);
    budget->memory += hog->taken;
  }
  return false;
}

static int64_t prove_timeline(const pm_wct_timeline *timeline, proving *how) {
  pm_wct_budget budget;
  pm_wct_crew crew;
  pm_wct_lists lists;
  pm_wct_prover prover;
  begin_crew(&budget, &crew, how->threads);
  CU_ASSERT_FATAL(pm_wct_lists_init(&lists, timeline, &budget));
  CU_ASSERT_EQUAL_FATAL(pm_wct_prover_init(&prover, &lists), PM_WCT_OK);
  CU_ASSERT_FATAL(pm_wct_prover_start(&prover, false));
  memory_hog hog = {&prover, 0};
  budget.options.stop = how->starves ? hog_memory : NULL;
  budget.options.context = &hog;
  prover.dominance = how->only_branches ? NULL : prover.dominance;
  while (pm_wct_prover_bound(&prover) < lists.cost) {
    CU_ASSERT_FATAL(pm_wct_prover_step(&prover));
    budget.memory -= hog.taken;
    hog.taken = 0;
  }
  how->assisted += prover.assistant[1] != NULL;
  how->left_alone += prover.alone;
  CU_ASSERT_EQUAL(cost_of_starts(timeline, lists.start), lists.cost);
  pm_wct_dismiss(&crew);
  pm_wct_prover_free(&prover);
  pm_wct_lists_free(&lists);
  CU_ASSERT_EQUAL(budget.memory, 0);
  return lists.cost;
}

static void the_optimum_in_time_is_that_of_one_thread(void) {
  proving alone = {.threads = 1};
  proving shared = {.only_branches = true};
  proving starved = {.threads = 2, .only_branches = true, .starves = true};
  for (int round = 0; round < 12; round++) {
    timed_jobs jobs;
    random_timeline(&jobs, (timeline_shape){MOST_TIMED_JOBS, 2, 20, 9, 120, 0, 1}, &seed);
    int64_t optimum = prove_timeline(&jobs.timeline, &alone);
    shared.threads = 2 + round % 2;
    CU_ASSERT_EQUAL(prove_timeline(&jobs.timeline, &shared), optimum);
    CU_ASSERT_EQUAL(prove_timeline(&jobs.timeline, &starved), optimum);
  }
  CU_ASSERT(shared.assisted >= 2 && starved.left_alone >= 1);
}

static void a_shared_pass_over_a_diagram_equals_a_whole_one(void) {
  timed_jobs jobs;
  random_timeline(&jobs, (timeline_shape){MOST_TIMED_JOBS, 3, 40, 9, 100, 0, 1}, &seed);
  pm_wct_budget budget;
  pm_wct_crew crew;
  pm_wct_prover prover;
  begin_crew(&budget, &crew, 2);
  pm_wct_lists lists = {.timeline = &jobs.timeline, .budget = &budget, .cost = INT64_MAX};
  CU_ASSERT_EQUAL_FATAL(pm_wct_prover_init(&prover, &lists), PM_WCT_OK);
  CU_ASSERT_FATAL(pm_wct_prover_start(&prover, false));
  pm_wct_network *network = prover.network;
  const double *price = prover.relaxation.price;
  double value[2];
  double cost[2];
  double use[2][MOST_TIMED_JOBS];
  for (int shared = 0; shared < 2; shared++) {
    pm_wct_scatter scatter[MOST_TIMED_JOBS] = {{0}};
    budget.options.threads = 1 + shared;
    network->passes->warm(network, price, 50);
    value[shared] = network->passes->soften(network, price, use[shared]);
    CU_ASSERT_EQUAL(prover.sequences.middle < (size_t)prover.sequences.walked->size, shared);
    cost[shared] = network->passes->survey(network, scatter);
    CU_ASSERT_DOUBLE_EQUAL(scatter[7].runs, 3 * use[shared][7], 1e-9);
  }
  CU_ASSERT(fabs(value[0] - value[1]) < 1e-9 && fabs(cost[0] / cost[1] - 1) < 1e-9);
  for (size_t j = 0; j < MOST_TIMED_JOBS; j++) {
    CU_ASSERT_DOUBLE_EQUAL(use[0][j], use[1][j], 1e-9);
  }
  pm_wct_dismiss(&crew);
  pm_wct_prover_free(&prover);
}

static void a_shared_pass_over_a_grid_equals_a_whole_one(void) {
  timed_jobs jobs;
  random_timeline(&jobs, (timeline_shape){MOST_TIMED_JOBS, 2, 60, 9, 100, 0, 1}, &seed);
  pm_wct_budget budget;
  pm_wct_crew crew;
  pm_wct_grid grid;
  begin_crew(&budget, &crew, 2);
  uint8_t allowed[MOST_TIMED_JOBS];
  pm_wct_axis axis = pm_wct_axis_of(&jobs.timeline, PM_WCT_MAX_ARCS, 1);
  CU_ASSERT_FATAL(pm_wct_grid_init(&grid, &axis, memset(allowed, 1, sizeof allowed), 2, &budget));
  double pay[MOST_TIMED_JOBS];
  for (size_t j = 0; j < MOST_TIMED_JOBS; j++) {
    pay[j] = (double)pm_wct_job_cost(&jobs.timeline, j, 500);
  }
  double value[2];
  double use[2][MOST_TIMED_JOBS];
  for (int shared = 0; shared < 2; shared++) {
    budget.options.threads = 1 + shared;
    grid.network.passes->warm(&grid.network, pay, 300);
    value[shared] = grid.network.passes->soften(&grid.network, pay, use[shared]);
    CU_ASSERT_EQUAL(crew.hired, (size_t)shared);
  }
  CU_ASSERT_DOUBLE_EQUAL(value[0], value[1], 1e-9);
  for (size_t j = 0; j < MOST_TIMED_JOBS; j++) {
    CU_ASSERT_DOUBLE_EQUAL(use[0][j], use[1][j], 1e-9);
  }
  pm_wct_dismiss(&crew);
  pm_wct_grid_free(&grid);
}

/* Returns the optimum, and counts the planners whose assistant priced a branch or a part. */
static int64_t plan(const pm_wct_model *model, int threads, int *assisted) {
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  CU_ASSERT_EQUAL_FATAL(pm_wct_rulebook_new(model, &book), PM_WCT_OK);
  CU_ASSERT_EQUAL_FATAL(pm_wct_planner_new(book, &planner), PM_WCT_OK);
  planner->budget->work = HEAD_START;
  pm_wct_planner_result result = {0};
  bool helped = false;
  for (int slice = 0; !result.finished; slice++) {
    /* A caller may change its limits between slices. */
    pm_wct_options options = {.threads = threads == 3 && slice % 4 == 3 ? 2 : threads,
                              .memory_limit = threads == 3 && slice > 2 ? 1 << 25 : 0,
                              .work_limit = 1};
    CU_ASSERT_EQUAL_FATAL(pm_wct_planner_advance(planner, INT64_MAX, &options, &result), PM_WCT_OK);
    helped |= planner->assistant[1] != NULL && planner->assistant[1]->ruled.groups > 0;
  }
  CU_ASSERT(result.bound == result.objective && result.objective == shop_objective(model, &result));
  *assisted += helped;
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
  return result.objective;
}

static void the_planner_equals_brute_force(void) {
  static shop_model shop;
  int assisted = 0;
  for (int round = 0; round < 120;) {
    random_shop(&shop, 4, draw(&seed, 2, 3), (unsigned)draw(&seed, 0, WITH_ALL) | WITH_WINDOWS,
                &seed);
    int64_t least = least_shop_objective(&shop.jobs.model);
    if (least < 1000000) {
      CU_ASSERT_EQUAL(plan(&shop.jobs.model, 2 + round++ % 2, &assisted), least);
    }
  }
}

static void the_planners_optimum_is_that_of_one_thread(void) {
  static shop_model shop;
  int assisted = 0;
  for (int round = 0; round < 10; round++) {
    timed_jobs jobs;
    random_timeline(&jobs, (timeline_shape){MOST_RULED_JOBS, 3, 12, 9, 10, 0, 1}, &seed);
    for (size_t j = 0; j < MOST_RULED_JOBS; j++) {
      shop.jobs.earliest[j] = jobs.range[j].min;
      shop.jobs.latest[j] = INT64_MAX;
      shop.task[0][j] = (pm_wct_task){j, 0, draw(&seed, 1, 3), 1};
    }
    pm_wct_resource resource = {shop.task[0], MOST_RULED_JOBS, 1};
    pm_wct_model model = {.instance = jobs.timeline.instance,
                          .allowed = memset(shop.jobs.allowed, 1, sizeof shop.jobs.allowed),
                          .fee = shop.jobs.fee,
                          .cost_factor = 1,
                          .earliest = shop.jobs.earliest,
                          .latest = shop.jobs.latest,
                          .resource = &resource,
                          .resources = 1};
    int64_t optimum = plan(&model, 1, &assisted);
    CU_ASSERT_EQUAL(plan(&model, 2, &assisted), optimum);
  }
  CU_ASSERT(assisted >= 1);
}

/* The lead only makes the list schedule here, so any better one is the other thread's. */
static void the_background_hands_over_its_solutions(void) {
  static shop_model shop;
  for (int improved = 0; improved < 5;) {
    random_shop(&shop, 4, 2, WITH_WINDOWS | WITH_RISING_CURVES, &seed);
    const pm_wct_model *model = &shop.jobs.model;
    int64_t least = least_shop_objective(model);
    pm_wct_rulebook *book = NULL;
    pm_wct_planner *planner = NULL;
    CU_ASSERT_EQUAL_FATAL(pm_wct_rulebook_new(model, &book), PM_WCT_OK);
    CU_ASSERT_EQUAL_FATAL(pm_wct_planner_new(book, &planner), PM_WCT_OK);
    pm_wct_budget_resume(planner->budget, &(pm_wct_options){.threads = 2}, SIZE_MAX);
    planner->budget->work = HEAD_START;
    pm_wct_offer_list_schedule(planner);
    int64_t listed = planner->best.objective;
    while (book->timed && listed < INT64_MAX && planner->background_work < 1000000) {
      pm_wct_polish_in_background(planner, true);
      pm_wct_yield();
      pm_wct_collect_background(planner);
    }
    improved += planner->best.objective < listed;
    pm_wct_planner_result result = {.machine = planner->best.model_machine,
                                    .start = planner->best.model_start,
                                    .value = planner->best.model_value};
    int64_t objective = pm_wct_objective_bound(book, planner->best.objective);
    CU_ASSERT(listed == INT64_MAX ||
              (objective >= least && objective == shop_objective(model, &result)));
    pm_wct_planner_free(planner);
    pm_wct_rulebook_free(book);
  }
}

/* Each job may use three of four machines. Returns what a first query proves and finds. */
static pm_wct_answer filter_machines(const sample *jobs, int threads) {
  static uint32_t machine[SAMPLE_JOBS];
  static uint8_t allowed[4 * SAMPLE_JOBS];
  pm_wct_instance instance = instance_of(jobs);
  pm_wct_assignment *assignment = NULL;
  CU_ASSERT_EQUAL_FATAL(pm_wct_assignment_new(&instance, NULL, &assignment), PM_WCT_OK);
  pm_wct_assignment_shape shape = pm_wct_assignment_shape_of(assignment);
  for (size_t cell = 0; cell < 4 * shape.n; cell++) {
    machine[cell / 4] = PM_WCT_UNDECIDED;
    allowed[cell] = pm_wct_hash(cell / 4) % 4 != cell % 4;
  }
  pm_wct_workspace *workspace = pm_wct_workspace_new();
  pm_wct_workspace_set_threads(workspace, threads);
  pm_wct_query query = {machine, allowed, 0, shape.worst_cost, .memo = calloc(1, shape.memo_bytes)};
  pm_wct_answer answer = {0};
  CU_ASSERT_EQUAL(pm_wct_assignment_filter(assignment, workspace, &query, &answer), PM_WCT_OK);
  free(query.memo);
  pm_wct_workspace_free(workspace);
  pm_wct_assignment_free(assignment);
  return answer;
}

static void the_machine_filter_bounds_what_one_thread_finds(void) {
  static sample jobs;
  draw_uniform(&jobs, &seed, 150, 4, 20);
  pm_wct_answer alone = filter_machines(&jobs, 1);
  pm_wct_answer shared = filter_machines(&jobs, 2);
  CU_ASSERT(alone.feasible && shared.feasible && shared.work > 2 * (uint64_t)HEAD_START);
  CU_ASSERT(shared.cost_min <= alone.guide_cost && alone.cost_min <= shared.guide_cost);
  CU_ASSERT(shared.cost_min >= alone.cost_min - 10);
}

CU_TestInfo tests[] = {

    TEST(the_plain_optimum_is_that_of_one_thread),
    TEST(the_optimum_in_time_is_that_of_one_thread),
    TEST(a_shared_pass_over_a_diagram_equals_a_whole_one),
    TEST(a_shared_pass_over_a_grid_equals_a_whole_one),
    TEST(the_planner_equals_brute_force),
    TEST(the_planners_optimum_is_that_of_one_thread),
    TEST(the_background_hands_over_its_solutions),
    TEST(the_machine_filter_bounds_what_one_thread_finds),
    CU_TEST_INFO_NULL};
