/* The beam in time as a proof, against brute force. No heuristic helps it here, and its prices are
 * good or bad by chance. */
#include "start_domains/prover.h"
#include "support/harness.h"
#include "support/timelines.h"

typedef struct {
  int64_t cost; /* of the schedule that got through, or INT64_MAX */
  int64_t bound;
} outcome;

typedef struct {
  size_t width;
  bool exact;
  int steps;
  const pm_wct_window *window; /* null, or those of a branch */
} attempt;

static outcome walk(const pm_wct_timeline *timeline, attempt how) {
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  pm_wct_lists lists = {.timeline = timeline, .budget = &budget, .cost = INT64_MAX};
  pm_wct_prover prover;
  pm_wct_relaxation *relaxation = &prover.relaxation;
  CU_ASSERT_FATAL(pm_wct_prover_init(&prover, &lists) == PM_WCT_OK && prover.dominance != NULL &&
                  pm_wct_prover_start(&prover, false) &&
                  pm_wct_refit_diagram_network(&prover.sequences, true));
  prover.network->passes->focus(prover.network, how.window);
  if (pm_wct_tighten(relaxation)) {
    CU_ASSERT_FATAL(pm_wct_improve_prices(relaxation, &(pm_wct_climb){.steps = how.steps}));
  }
  pm_wct_time_beam beam = {relaxation, prover.dominance, how.width, how.exact, .start = prover.key};
  CU_ASSERT_FATAL(!pm_wct_tighten(relaxation) || pm_wct_walk_in_time(&beam));
  int32_t start[MOST_TIMED_JOBS];
  for (size_t j = 0; j < timeline->instance.n; j++) {
    start[j] = (int32_t)prover.key[j];
  }
  outcome result = {beam.found ? cost_of_starts(timeline, start) : INT64_MAX,
                    relaxation->standing.bound};
  pm_wct_prover_free(&prover);
  return result;
}

/* Every other one has so few different numbers that most schedules tie. Returns its least cost,
 * and leaves little or much room above that. */
static int64_t draw(timed_jobs *jobs, uint64_t seed) {
  draw_small_timeline(jobs, seed);
  if (seed % 2 == 0) {
    int32_t widest = seed % 4 == 0 ? 0 : 7;
    random_timeline(
        jobs, (timeline_shape){7, 2 + (int64_t)(seed % 3), 3, 2, 4, widest, widest > 0 ? 2 : 1},
        &seed);
  }
  int64_t least = jobs->timeline.instance.n == 0 ? INT64_MAX : least_timed_cost(&jobs->timeline);
  jobs->timeline.max_cost = (int32_t)(least % INT32_MAX + (int64_t)pm_wct_random(&seed, 3) * 20);
  return least;
}

static void without_a_loss_it_finds_and_proves_the_optimum(void) {
  for (uint64_t seed = 0; seed < 6000; seed++) {
    timed_jobs jobs;
    int64_t least = draw(&jobs, seed);
    if (least < INT64_MAX) {
      outcome result = walk(&jobs.timeline, (attempt){.steps = (int)(seed % 5) * 3});
      CU_ASSERT(result.cost == least && result.bound == least);
    }
  }
}

static void a_narrow_one_bounds_what_it_drops(void) {
  int missed = 0;
  int gave_up = 0;
  for (uint64_t seed = 0; seed < 4000; seed++) {
    timed_jobs jobs;
    int64_t least = draw(&jobs, seed);
    if (least < INT64_MAX) {
      bool exact = seed % 7 == 0;
      outcome result = walk(&jobs.timeline, (attempt){.width = 1 + seed % 3, .exact = exact});
      CU_ASSERT(result.bound <= least && least <= result.cost);
      CU_ASSERT(!exact || result.cost == least || result.cost == INT64_MAX);
      missed += !exact && result.cost > least;
      gave_up += exact && result.cost > least;
    }
  }
  CU_ASSERT(missed > 50 && gave_up > 50);
}

static void one_of_two_branches_has_the_optimum(void) {
  for (uint64_t round = 0; round < 3000; round++) {
    timed_jobs jobs;
    int64_t least = draw(&jobs, round);
    uint64_t seed = round;
    outcome best = {INT64_MAX, INT64_MAX};
    size_t job = pm_wct_random(&seed, pm_wct_max_size(jobs.timeline.instance.n, 1));
    pm_wct_split split = {.last_early = (int64_t)pm_wct_random(&seed, 10)};
    for (int late = 0; late < 2 && least < INT64_MAX; late++) {
      pm_wct_window window[MOST_TIMED_JOBS];
      for (size_t j = 0; j < MOST_TIMED_JOBS; j++) {
        window[j] = (pm_wct_window){0, INT32_MAX};
      }
      pm_wct_keep_side(&window[job], &split, late);
      outcome half = walk(&jobs.timeline, (attempt){.steps = 5, .window = window});
      best = (outcome){pm_wct_min(best.cost, half.cost), pm_wct_min(best.bound, half.bound)};
    }
    CU_ASSERT(best.cost == least && best.bound == least);
  }
}

CU_TestInfo tests[] = {TEST(without_a_loss_it_finds_and_proves_the_optimum),
                       TEST(a_narrow_one_bounds_what_it_drops),
                       TEST(one_of_two_branches_has_the_optimum), CU_TEST_INFO_NULL};
