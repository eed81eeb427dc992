/* Method auto as a whole, on instances that reach each of its routes. */
#include "plain_problem/passes.h"
#include "plain_problem/sketch.h"
#include "support/crew.h"
#include "support/harness.h"
#include "support/trials.h"

static sample jobs;

static int64_t proven_with(pm_wct_options options) {
  pm_wct_result result = {0};
  CU_ASSERT_EQUAL(solve_checked(&jobs, &options, &result), PM_WCT_OK);
  CU_ASSERT_EQUAL(result.bound, result.cost);
  return result.cost;
}

/* Nearly equal jobs leave a gap after pricing, so these reach polishing and branching. */
static void draw_near_ties(uint64_t *seed, size_t n, int64_t m) {
  draw_uniform(&jobs, seed, n, m, 1);
  for (size_t j = 0; j < n; j++) {
    jobs.p[j] = draw(seed, 90, 100);
    jobs.w[j] = jobs.p[j] + draw(seed, -5, 5);
  }
}

static void the_optimum_does_not_depend_on_threads_or_instructions(void) {
  uint64_t seed = 1;
  for (int round = 0; round < 12; round++) {
    draw_near_ties(&seed, 60, 4 + round % 6);
    int64_t optimum = proven_with((pm_wct_options){0});
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){.isa = PM_WCT_ISA_PORTABLE}), optimum);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){.threads = 2 + round % 3}), optimum);
  }
}

static bool go_on(void *context) {
  (void)context;
  return true;
}

/* Makes the passes take over from the rounds, and pair at once. Returns by how much they miss
 * the optimum. */
static int64_t prove_by_pairing(int threads, int *paired) {
  uint64_t seed = 0;
  trial run;
  pm_wct_crew crew;
  pm_wct_root root;
  set_up(&run, &jobs, &seed, proven_with((pm_wct_options){0}), PM_WCT_ISA_BEST);
  pm_wct_crew_init(&crew, &run.budget);
  run.budget.options.threads = threads;
  CU_ASSERT_FATAL(pm_wct_root_init(&root, &run.incumbent));
  root.between_rounds = go_on;
  CU_ASSERT_FATAL(pm_wct_run_rounds(&root));
  pm_wct_passes_run passes = pm_wct_begin_passes(&root);
  if (pm_wct_unfinished(&run.incumbent) && passes.may_pair) {
    passes.is_paired = pm_wct_paired_init(&passes.paired, &root.proof);
    *paired += passes.is_paired;
  }
  while (pm_wct_unfinished(&run.incumbent)) {
    CU_ASSERT_FATAL(pm_wct_next_pass(&passes));
  }
  int64_t excess = run.incumbent.cost - run.optimum;
  pm_wct_dismiss(&crew);
  pm_wct_end_passes(&passes);
  pm_wct_root_free(&root);
  tear_down(&run);
  return excess;
}

static void passes_on_a_pairing_prove_the_optimum(void) {
  uint64_t seed = 11;
  int paired = 0;
  for (int round = 0; round < 6; round++) {
    draw_uniform(&jobs, &seed, 70, 4 + round, 200);
    CU_ASSERT_EQUAL(prove_by_pairing(1 + round % 2, &paired), 0);
  }
  CU_ASSERT(paired >= 2);
}

static void large_values_equal_brute_force(void) {
  uint64_t seed = 2;
  for (int round = 0; round < 300; round++) {
    int64_t most = (int64_t[]){3000, 100000, 1000000, 300000000}[round % 4];
    draw_varied(&jobs, &seed, (size_t)draw(&seed, 4, 9), draw(&seed, 2, 4), most);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}), brute_force(&jobs));
  }
}

/* One huge weight beside one huge time makes the table's unit larger than any cost. */
static void lopsided_values_equal_brute_force(void) {
  uint64_t seed = 3;
  for (int round = 0; round < 200; round++) {
    draw_uniform(&jobs, &seed, 8, draw(&seed, 2, 3), 5);
    jobs.w[0] <<= draw(&seed, 0, 54);
    jobs.p[1] <<= draw(&seed, 0, 54) * (round % 2);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}), brute_force(&jobs));
  }
}

/* Lawler-Moore neither shrinks nor relaxes a class. With few short jobs, some relaxed loads cannot
 * be matched. */
static void large_classes_equal_lawler_moore(void) {
  uint64_t seed = 4;
  for (int round = 0; round < 120; round++) {
    draw_uniform(&jobs, &seed, (size_t)draw(&seed, 30, 70), 3, 1);
    int64_t shortest = draw(&seed, 1, 6);
    int64_t stride = draw(&seed, 1, 5);
    int64_t classes = draw(&seed, 1, 3);
    for (size_t j = 0; j < jobs.n; j++) {
      jobs.p[j] = shortest + stride * (draw(&seed, 0, 9) == 0 ? draw(&seed, 0, 2) : 2);
      jobs.w[j] = j < 3 ? draw(&seed, 1, 40) : jobs.p[j] * draw(&seed, 1, classes);
    }
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}),
                    proven_cost(&jobs, PM_WCT_METHOD_LAWLER_MOORE));
  }
}

static void many_copies_equal_lawler_moore(void) {
  uint64_t seed = 5;
  for (int round = 0; round < 24; round++) {
    int64_t m = 2 + round % 2;
    draw_uniform(&jobs, &seed, m == 2 ? 1500 : 150, m, 2 + round % 3);
    CU_ASSERT_EQUAL(proven_with((pm_wct_options){0}),
                    proven_cost(&jobs, PM_WCT_METHOD_LAWLER_MOORE));
  }
}

static void progress_is_monotone(void *context, int64_t cost, int64_t bound) {
  pm_wct_result *last = context;
  CU_ASSERT(cost <= last->cost && bound >= last->bound && bound <= cost);
  *last = (pm_wct_result){.cost = cost, .bound = bound, .states = last->states + 1};
}

static void a_stopped_team_leaves_a_valid_bound(void) {
  uint64_t seed = 6;
  draw_near_ties(&seed, 100, 8);
  int64_t optimum = proven_with((pm_wct_options){0});
  for (uint64_t work = 500000; work < 30000000; work *= 2) {
    pm_wct_result last = {.cost = INT64_MAX};
    pm_wct_options options = {
        .threads = 2, .work_limit = work, .progress = progress_is_monotone, .context = &last};
    pm_wct_result result = {0};
    CU_ASSERT_EQUAL(solve_checked(&jobs, &options, &result), PM_WCT_OK);
    CU_ASSERT(last.bound <= result.bound && result.bound <= optimum);
    CU_ASSERT(optimum <= result.cost && result.cost <= last.cost && last.states > 0);
  }
}

typedef struct {
  const pm_wct_root *root;
  bool mended;
} watch;

static bool note_mending(void *context) {
  watch *seen = context;
  seen->mended = seen->mended || seen->root->mendings > 0;
  return true;
}

/* Returns the root's bound. Its sketch has only the list schedule's starts for ten jobs. */
static int64_t bound_of_rounds(bool *mended) {
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  pm_wct_instance instance = instance_of(&jobs);
  pm_wct_reduction reduction;
  pm_wct_incumbent incumbent;
  pm_wct_root root;
  CU_ASSERT_EQUAL_FATAL(pm_wct_reduction_init(&reduction, &instance, &budget), PM_WCT_OK);
  CU_ASSERT_EQUAL_FATAL(pm_wct_incumbent_init(&incumbent, &reduction.problem, &budget), PM_WCT_OK);
  CU_ASSERT_FATAL(pm_wct_root_init(&root, &incumbent) && root.guide == &root.sketch);
  int64_t load[SAMPLE_MACHINES] = {0};
  for (size_t j = 0; j < 160; j++) {
    int64_t *own = &load[incumbent.machine[j]];
    root.sketch.loads.whole[j] = j < 150 ? root.sketch.loads.whole[j] : (pm_wct_window){*own, *own};
    *own += reduction.problem.p[j];
  }
  pm_wct_lay_out(&root.sketch.loads);
  watch seen = {&root, false};
  root.between_rounds = note_mending;
  root.context = &seen;
  CU_ASSERT(pm_wct_run_rounds(&root));
  *mended = seen.mended;
  int64_t bound = reduction.offset + reduction.scale * incumbent.bound;
  pm_wct_root_free(&root);
  pm_wct_incumbent_free(&incumbent);
  pm_wct_reduction_free(&reduction, &budget);
  return bound;
}

static void a_sketch_that_lacks_arcs_is_mended_and_harms_no_bound(void) {
  uint64_t seed = 9;
  int mendings = 0;
  for (int round = 0; round < 8; round++) {
    draw_uniform(&jobs, &seed, 300, 4 + round % 3, 60);
    bool mended = false;
    int64_t optimum = proven_with((pm_wct_options){0});
    int64_t bound = bound_of_rounds(&mended);
    CU_ASSERT(optimum - 15 <= bound && bound <= optimum);
    mendings += mended;
  }
  CU_ASSERT(mendings >= 4);
}

CU_TestInfo tests[] = {
    TEST(a_sketch_that_lacks_arcs_is_mended_and_harms_no_bound),
    TEST(the_optimum_does_not_depend_on_threads_or_instructions),
    TEST(passes_on_a_pairing_prove_the_optimum),
    TEST(large_values_equal_brute_force),
    TEST(lopsided_values_equal_brute_force),
    TEST(large_classes_equal_lawler_moore),
    TEST(many_copies_equal_lawler_moore),
    TEST(a_stopped_team_leaves_a_valid_bound),
    CU_TEST_INFO_NULL,
};
