/* The exact search on start domains, and its dominance rules, against a search with neither. */
#include "start_domains/preemptive.h"
#include "start_domains/sketch.h"
#include "support/harness.h"
#include "support/timelines.h"

#include <string.h>

/* Runs in the smallest slices, and checks each. Returns the last result, without its starts. */
static pm_wct_search_result finish(const pm_wct_timeline *timeline, int64_t least) {
  pm_wct_search *search = NULL;
  CU_ASSERT_EQUAL_FATAL(pm_wct_search_new(timeline, &search), PM_WCT_OK);
  pm_wct_options options = {.work_limit = 1};
  pm_wct_search_result result = {0};
  while (!result.finished) {
    CU_ASSERT_EQUAL_FATAL(pm_wct_search_advance(search, INT32_MAX, &options, &result), PM_WCT_OK);
    CU_ASSERT(result.bound <= least);
    CU_ASSERT(result.cost == INT64_MAX || result.cost == cost_of_starts(timeline, result.start));
  }
  pm_wct_search_free(search);
  result.start = NULL;
  return result;
}

static void equals_brute_force(void) {
  for (uint64_t seed = 0; seed < 6000; seed++) {
    timed_jobs jobs;
    draw_small_timeline(&jobs, seed);
    int64_t least = least_timed_cost(&jobs.timeline);
    pm_wct_search_result result = finish(&jobs.timeline, least);
    CU_ASSERT_EQUAL(result.cost, least);
    CU_ASSERT_EQUAL(result.bound, pm_wct_min(least, (int64_t)INT32_MAX + 1));
  }
}

/* These get a sketch, and their networks a core. */
static void long_jobs_equal_brute_force(void) {
  int sketched = 0;
  for (uint64_t round = 0; round < 12; round++) {
    uint64_t seed = round;
    timed_jobs jobs;
    int32_t widest = round % 3 == 0 ? 60000 : 0;
    random_timeline(&jobs,
                    (timeline_shape){8, 1 + (int64_t)round % 2, 15000, 6, 20000, widest,
                                     widest > 0 ? MOST_RANGES : 1},
                    &seed);
    int64_t least = least_timed_cost(&jobs.timeline);
    CU_ASSERT_EQUAL(finish(&jobs.timeline, least).cost, least);
    pm_wct_budget budget;
    pm_wct_budget_init(&budget, NULL);
    pm_wct_lists lists = {.timeline = &jobs.timeline, .budget = &budget};
    pm_wct_sketch *sketch = pm_wct_make_sketch(&lists);
    sketched += sketch != NULL;
    pm_wct_sketch_free(sketch);
  }
  CU_ASSERT(sketched >= 8);
}

static void preemptive_bound_is_sound_and_never_below_the_base(void) {
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  for (uint64_t seed = 0; seed < 3000; seed++) {
    timed_jobs jobs;
    draw_small_timeline(&jobs, seed);
    int64_t bound = 0;
    int64_t base = 0;
    CU_ASSERT(pm_wct_preemptive_bound(&jobs.timeline, &bound, &budget));
    CU_ASSERT_EQUAL(pm_wct_base(&jobs.timeline.instance, &base), PM_WCT_OK);
    CU_ASSERT(base - 1 <= bound && bound <= least_timed_cost(&jobs.timeline));
  }
}

/* Whether m paths, the first from `node` on, can share out the jobs not yet `done` within `left`.
 * `window` collects their starts. */
static bool paths_cover(const pm_wct_diagram_network *network, int32_t node, int64_t machines,
                        unsigned done, int64_t left, pm_wct_window *window) {
  const pm_wct_timeline *timeline = network->context;
  if (node == PM_WCT_PATH_END && machines > 1) {
    return paths_cover(network, network->whole.root, machines - 1, done, left, window);
  }
  if (node < PM_WCT_FIRST_NODE) {
    bool whole = node == PM_WCT_PATH_END && done + 1 == 1U << timeline->instance.n;
    pm_wct_window ordered[MOST_TIMED_JOBS];
    memcpy(ordered, window, sizeof ordered);
    pm_wct_order_twins(timeline, ordered);
    return whole && memcmp(ordered, window, sizeof ordered) == 0;
  }
  pm_wct_decision here = network->whole.node[node];
  int64_t cost = pm_wct_job_cost(timeline, (size_t)here.job, here.start);
  if (!(done >> here.job & 1) && cost <= left) {
    window[here.job] = (pm_wct_window){here.start, here.start};
    if (paths_cover(network, here.take, machines, done | 1U << here.job, left - cost, window)) {
      return true;
    }
  }
  return paths_cover(network, here.skip, machines, done, left, window);
}

/* The heuristics could hide a rule that loses the optimum, so this looks at the network itself. */
static void dominance_and_pruning_keep_an_optimal_schedule(void) {
  for (uint64_t seed = 0; seed < 4000; seed++) {
    timed_jobs jobs;
    draw_small_timeline(&jobs, seed);
    size_t n = jobs.timeline.instance.n;
    int64_t least = n == 0 || n > 6 ? INT64_MAX : least_timed_cost(&jobs.timeline);
    if (least == INT64_MAX) {
      continue;
    }
    jobs.timeline.max_cost = (int32_t)least;
    pm_wct_budget budget;
    pm_wct_budget_init(&budget, NULL);
    pm_wct_lists lists = {.timeline = &jobs.timeline, .budget = &budget, .cost = INT64_MAX};
    pm_wct_prover prover;
    CU_ASSERT_EQUAL_FATAL(pm_wct_prover_init(&prover, &lists), PM_WCT_OK);
    CU_ASSERT_FATAL(pm_wct_prover_start(&prover, false));
    pm_wct_cooling cooling = {.climb.steps = 50, .rounds = 1};
    CU_ASSERT_FATAL(pm_wct_prover_bound(&prover) <= least &&
                    pm_wct_cool(&prover.relaxation, &cooling));
    pm_wct_window window[MOST_TIMED_JOBS] = {{0}};
    const pm_wct_diagram_network *network = &prover.sequences;
    CU_ASSERT(
        pm_wct_prover_bound(&prover) <= least &&
        paths_cover(network, network->whole.root, jobs.timeline.instance.m, 0, least, window));
    pm_wct_prover_free(&prover);
  }
}

/* A search that is told the optimum prunes hardest, and must still
 * find it. */
static void larger_cases_agree_with_and_without_a_known_optimum(void) {
  for (uint64_t round = 0; round < 30; round++) {
    uint64_t seed = round;
    timed_jobs jobs;
    random_timeline(&jobs, (timeline_shape){30, 2 + (int64_t)round % 3, 20, 9, 50, 0, 1}, &seed);
    pm_wct_search_result first = finish(&jobs.timeline, INT32_MAX);
    CU_ASSERT_EQUAL(first.bound, first.cost);
    jobs.timeline.max_cost = (int32_t)first.cost;
    CU_ASSERT_EQUAL(finish(&jobs.timeline, first.cost).cost, first.cost);
  }
}

static bool count_down(void *polls_left) {
  return --*(int *)polls_left < 0;
}

static void resume_after_stops(timeline_shape shape, int percent_longer) {
  uint64_t seed = 2;
  timed_jobs jobs;
  random_timeline(&jobs, shape, &seed);
  int64_t least = finish(&jobs.timeline, INT32_MAX).cost;
  pm_wct_search *search = NULL;
  CU_ASSERT_EQUAL_FATAL(pm_wct_search_new(&jobs.timeline, &search), PM_WCT_OK);
  pm_wct_search_result result = {0};
  for (int polls = 0; !result.finished; polls += 1 + polls * percent_longer / 100) {
    int left = polls;
    pm_wct_options options = {.stop = count_down, .context = &left};
    CU_ASSERT_EQUAL_FATAL(pm_wct_search_advance(search, INT32_MAX, &options, &result), PM_WCT_OK);
    CU_ASSERT(result.bound <= least && result.cost == cost_of_starts(&jobs.timeline, result.start));
  }
  CU_ASSERT(result.cost == least && result.bound == least);
  pm_wct_search_free(search);
}

/* The second has a sketch, and a network so large that its passes are left halfway. */
static void resumes_after_a_stop(void) {
  resume_after_stops((timeline_shape){30, 3, 20, 9, 50, 0, 1}, 0);
  resume_after_stops((timeline_shape){30, 2, 3000, 9, 9000, 0, 1}, 10);
}

/* No job has a window before a cut gets through, and that must not look like a single start. */
static void a_stop_before_the_first_cut_proves_nothing(void) {
  uint64_t seed = 2;
  timed_jobs jobs;
  random_timeline(&jobs, (timeline_shape){30, 2, 500, 9, 1500, 0, 1}, &seed);
  int64_t least = finish(&jobs.timeline, INT32_MAX).cost;
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  pm_wct_lists lists;
  pm_wct_prover prover;
  CU_ASSERT_FATAL(pm_wct_lists_init(&lists, &jobs.timeline, &budget));
  CU_ASSERT_EQUAL_FATAL(pm_wct_prover_init(&prover, &lists), PM_WCT_OK);
  budget.limit = PM_WCT_LIMIT_STOP;
  CU_ASSERT(pm_wct_prover_start(&prover, false) && pm_wct_prover_step(&prover));
  CU_ASSERT(!prover.relaxation.is_cut && lists.cost > least && lists.cost < INT64_MAX);
  budget.limit = PM_WCT_LIMIT_NONE;
  while (pm_wct_prover_bound(&prover) < lists.cost) {
    CU_ASSERT_FATAL(pm_wct_prover_step(&prover));
  }
  CU_ASSERT_EQUAL(lists.cost, least);
  pm_wct_prover_free(&prover);
  pm_wct_lists_free(&lists);
}

static void gives_up_on_a_long_horizon_with_a_schedule(void) {
  uint64_t seed = 1;
  timed_jobs jobs;
  random_timeline(&jobs, (timeline_shape){20, 2, 1000000, 9, 1000000, 0, 1}, &seed);
  pm_wct_search_result result = finish(&jobs.timeline, INT32_MAX);
  CU_ASSERT(result.bound < result.cost && result.cost < INT32_MAX);
}

/* Proves without exact passes, and notes whether the tree had to split. Returns false without
 * memory. */
static bool prove(const pm_wct_timeline *timeline, int64_t least, bool *split) {
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  pm_wct_lists lists;
  pm_wct_prover prover = {.lists = &lists};
  bool fits = pm_wct_lists_init(&lists, timeline, &budget) &&
              pm_wct_prover_init(&prover, &lists) == PM_WCT_OK &&
              pm_wct_prover_start(&prover, false);
  prover.dominance = NULL;
  while (fits && pm_wct_prover_bound(&prover) < lists.cost) {
    fits = pm_wct_prover_step(&prover);
    *split = *split || prover.tree.waiting >= 2;
  }
  CU_ASSERT(!fits || lists.cost == least);
  pm_wct_prover_free(&prover);
  pm_wct_lists_free(&lists);
  return fits;
}

/* These are too large for brute force, but the two ways to a proof have little in common. */
static void exact_passes_agree_with_the_tree_alone(void) {
  int splits = 0;
  for (uint64_t round = 0; round < 150; round++) {
    uint64_t seed = round;
    timed_jobs jobs;
    int32_t widest = round % 4 == 0 ? 150 : 0;
    random_timeline(&jobs,
                    (timeline_shape){30, 2 + (int64_t)round % 2, 12, 9, 50, widest,
                                     widest > 0 ? MOST_RANGES : 1},
                    &seed);
    int64_t least = finish(&jobs.timeline, INT64_MAX).cost;
    bool split = false;
    CU_ASSERT(least == INT64_MAX || prove(&jobs.timeline, least, &split));
    splits += split;
  }
  CU_ASSERT(splits >= 20);
}

static void the_tree_survives_each_allocation_failure(void) {
  uint64_t seed = 7;
  timed_jobs jobs;
  int64_t least = 0;
  for (bool split = false; !split;) {
    random_timeline(&jobs, (timeline_shape){12, 2, 12, 9, 20, 0, 1}, &seed);
    least = finish(&jobs.timeline, INT32_MAX).cost;
    CU_ASSERT_FATAL(prove(&jobs.timeline, least, &split));
  }
  long before = live_allocations();
  for (long successes = 0, failed = 1; failed; successes++) {
    bool split = false;
    fail_allocation_after(successes);
    bool proven = prove(&jobs.timeline, least, &split);
    failed = allocation_failed();
    fail_allocation_after(-1);
    CU_ASSERT((proven || failed) && live_allocations() == before);
  }
}

static void fail_each_allocation(timeline_shape shape) {
  uint64_t seed = 7;
  timed_jobs jobs;
  random_timeline(&jobs, shape, &seed);
  int64_t least = finish(&jobs.timeline, INT32_MAX).cost;
  long before = live_allocations();
  for (long successes = 0, failed = 1; failed; successes++) {
    fail_allocation_after(successes);
    pm_wct_search *search = NULL;
    pm_wct_search_result result = {0};
    pm_wct_status status = pm_wct_search_new(&jobs.timeline, &search);
    while (status == PM_WCT_OK && !result.finished) {
      status = pm_wct_search_advance(search, INT32_MAX, NULL, &result);
    }
    failed = allocation_failed();
    fail_allocation_after(-1);
    pm_wct_search_free(search);
    CU_ASSERT_EQUAL(status, failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK);
    CU_ASSERT(result.bound <= least && live_allocations() == before);
  }
}

static void survives_each_allocation_failure(void) {
  fail_each_allocation((timeline_shape){12, 2, 12, 9, 20, 0, 1});
  fail_each_allocation((timeline_shape){5, 1, 30000, 9, 20000, 0, 1});
}

CU_TestInfo tests[] = {TEST(equals_brute_force),
                       TEST(long_jobs_equal_brute_force),
                       TEST(preemptive_bound_is_sound_and_never_below_the_base),
                       TEST(dominance_and_pruning_keep_an_optimal_schedule),
                       TEST(larger_cases_agree_with_and_without_a_known_optimum),
                       TEST(exact_passes_agree_with_the_tree_alone),
                       TEST(resumes_after_a_stop),
                       TEST(a_stop_before_the_first_cut_proves_nothing),
                       TEST(the_tree_survives_each_allocation_failure),
                       TEST(gives_up_on_a_long_horizon_with_a_schedule),
                       TEST(survives_each_allocation_failure),
                       CU_TEST_INFO_NULL};
