/* The rows of odd sets, their network and its beam, against brute force and against methods that
 * have none. */
#include "engine/pricing.h"
#include "plain_problem/paired.h"
#include "support/harness.h"
#include "support/trials.h"

#include <math.h>

static sample jobs;
static uint64_t seed = 3;

static void claim_cost(trial *run, int64_t cost) {
  run->incumbent.cost = cost;
  run->priced.relaxation.upper = cost;
}

/* Returns whether the root can be paired, and then begins that. */
static bool begin_pairing(trial *run, pm_wct_paired *paired) {
  pm_wct_relaxation *root = &run->priced.relaxation;
  root->standing.temperature =
      (double)(root->upper - run->incumbent.problem->base) / (double)root->of.n;
  CU_ASSERT(pm_wct_cool(root, &(pm_wct_cooling){.climb.steps = 30, .rounds = 8}));
  *paired = (pm_wct_paired){0};
  return pm_wct_can_pair(&run->priced) && pm_wct_paired_init(paired, &run->priced);
}

/* Any sets and prices will do, and any forgetting. */
static void scramble(pm_wct_paired *paired) {
  pm_wct_pairing_plan *plan = &paired->plan;
  int64_t n = (int64_t)plan->loads->n;
  double scale = paired->temperature * (double)draw(&seed, 0, n < 10 ? 10 : 2) / 2;
  plan->sets = (size_t)draw(&seed, 0, pm_wct_min(n, 10));
  for (size_t s = 0; s < plan->sets; s++) {
    int64_t first = draw(&seed, 0, n - 3);
    int64_t others = draw(&seed, 1, ((int64_t)1 << pm_wct_min(n - first - 1, 20)) - 1);
    plan->set[s] = (pm_wct_odd_set){(size_t)first, (uint64_t)(2 * others + 1),
                                    scale * (double)draw(&seed, -4, 1) / 4};
  }
  for (int64_t j = 0; j < n; j++) {
    plan->price[j] += draw(&seed, 0, 3) == 0 ? scale * (double)draw(&seed, -2, 2) : 0;
  }
  plan->memory = draw(&seed, 0, 1) == 0 ? INFINITY : scale * (double)draw(&seed, 0, 3);
  plan->most_nodes = draw(&seed, 0, 3) == 0 ? (size_t)draw(&seed, 0, 300) : 20000;
}

/* Each pairing is made from what the one before has left. */
static void check_scrambled_pairings(trial *run, pm_wct_paired *paired) {
  pm_wct_relaxation *relaxation = &paired->pairing.relaxation;
  for (int64_t rounds = draw(&seed, 1, 3); rounds > 0; rounds--) {
    scramble(paired);
    pm_wct_pairing_free(&paired->pairing);
    CU_ASSERT_FATAL(pm_wct_pairing_init(&paired->pairing, &paired->plan));
    relaxation->upper = run->incumbent.cost;
    CU_ASSERT_FATAL(pm_wct_tighten(relaxation) && relaxation->standing.bound <= run->optimum);
    CU_ASSERT(pm_wct_update_plan(&paired->plan, &paired->pairing));
  }
}

/* A target at the optimum leaves the least slack that proves it, and one above the least that finds
 * it. */
static void check_beams(trial *run, pm_wct_paired *paired) {
  uint32_t choice[SAMPLE_JOBS];
  pm_wct_pairing *pairing = &paired->pairing;
  pairing->has_wide_states = draw(&seed, 0, 3) == 0;
  pm_wct_beam beam = {.width = (size_t)draw(&seed, 1, 4), .choice = choice};
  CU_ASSERT(pm_wct_walk_pairing(pairing, &beam, run->incumbent.cost, paired->temperature));
  CU_ASSERT(beam.cost >= run->optimum && pairing->relaxation.standing.bound <= run->optimum);
  beam.width = 0;
  CU_ASSERT(pm_wct_walk_pairing(pairing, &beam, run->optimum, 0));
  CU_ASSERT_EQUAL(pairing->relaxation.standing.bound, run->optimum);
  pm_wct_paired_beam(paired, &beam, run->optimum + 1);
  CU_ASSERT(run->incumbent.cost == run->optimum && run->incumbent.bound == run->optimum);
}

/* Returns whether it could be paired. */
static bool check_any_sets(int64_t optimum) {
  trial run;
  pm_wct_paired paired;
  pm_wct_isa isa = (pm_wct_isa)draw(&seed, PM_WCT_ISA_BEST, PM_WCT_ISA_AVX512);
  set_up(&run, &jobs, &seed, optimum, pm_wct_kernels_for(isa) != NULL ? isa : PM_WCT_ISA_PORTABLE);
  claim_cost(&run, pm_wct_min(run.incumbent.cost, run.optimum + 10));
  bool pairs = begin_pairing(&run, &paired);
  if (pairs) {
    check_scrambled_pairings(&run, &paired);
    check_beams(&run, &paired);
  }
  pm_wct_paired_free(&paired);
  tear_down(&run);
  return pairs;
}

static void any_sets_keep_the_optimum_of_brute_force(void) {
  int paired = 0;
  for (int i = 0; i < 600; i++) {
    int64_t m = draw(&seed, 2, i % 10 == 0 ? 8 : 4);
    draw_positive(&jobs, &seed, (size_t)draw(&seed, pm_wct_max(m + 1, 5), 9), m,
                  (int64_t[]){3, 10, 100}[i % 3]);
    paired += check_any_sets(brute_force(&jobs));
  }
  CU_ASSERT(paired > 500);
}

static void loads_beyond_16_bits_make_the_states_wide(void) {
  int widened = 0;
  for (int i = 0; i < 4; i++) {
    draw_uniform(&jobs, &seed, 40, 2, 16000);
    for (size_t j = 0; j < 28; j++) {
      jobs.p[j] = j == 0 ? 66000 : 1;
      jobs.w[j] = j == 0 ? 10000000 : 1000 + (int64_t)j;
    }
    trial run;
    pm_wct_paired paired;
    set_up(&run, &jobs, &seed, proven_cost(&jobs, PM_WCT_METHOD_LAWLER_MOORE), PM_WCT_ISA_BEST);
    claim_cost(&run, run.optimum + 1000);
    if (begin_pairing(&run, &paired) && pm_wct_paired_round(&paired)) {
      pm_wct_paired_beam(&paired, &(pm_wct_beam){0}, INT64_MAX);
      CU_ASSERT(run.incumbent.cost == run.optimum && run.incumbent.bound == run.optimum);
      widened += paired.pairing.has_wide_states;
    }
    pm_wct_paired_free(&paired);
    tear_down(&run);
  }
  CU_ASSERT(widened > 0);
}

/* The outlook's lanes go round, and the tallies are used again. */
static void any_sets_keep_the_optimum_of_many_jobs(void) {
  for (int i = 0; i < 40; i++) {
    draw_uniform(&jobs, &seed, (size_t)draw(&seed, 20, 40), (int64_t[]){2, 3, 5, 8, 10}[i % 5], 30);
    CU_ASSERT(check_any_sets(proven_cost(&jobs, PM_WCT_METHOD_AUTO)));
  }
}

/* Returns whether the rounds all ended well. */
static bool run_rounds(pm_wct_paired *paired, int rounds) {
  bool going = true;
  for (int round = 0; round < rounds && going; round++) {
    going = pm_wct_paired_round(paired);
  }
  return going && pm_wct_paired_cool(paired);
}

static void the_sets_that_it_finds_close_much_of_the_gap(void) {
  double gap[2] = {0, 0};
  for (int i = 0; i < 4; i++) {
    draw_uniform(&jobs, &seed, 100, 4 + i % 3, 300);
    trial run;
    pm_wct_paired paired;
    set_up(&run, &jobs, &seed, proven_cost(&jobs, PM_WCT_METHOD_AUTO), PM_WCT_ISA_BEST);
    pm_wct_relaxation *root = &run.priced.relaxation;
    claim_cost(&run, run.optimum + 1);
    root->standing.temperature = 300;
    CU_ASSERT(pm_wct_cool(root, &(pm_wct_cooling){.climb.steps = 100, .rounds = 12}));
    CU_ASSERT_FATAL(pm_wct_paired_init(&paired, &run.priced) && run_rounds(&paired, 5));
    gap[0] += (double)run.optimum - root->standing.value;
    gap[1] += (double)run.optimum - paired.pairing.relaxation.standing.value;
    check_beams(&run, &paired);
    pm_wct_paired_free(&paired);
    tear_down(&run);
  }
  CU_ASSERT(gap[0] > 8 && gap[1] < gap[0] / 2);
}

/* Each run fails a little later than the one before, until one gets through. */
static void check_failures(bool of_memory) {
  int64_t optimum = draw_wide_instance(&jobs, &seed);
  int failures = 0;
  for (long delay = 1; failures >= 0; delay += 1 + delay / (of_memory ? 30 : 3)) {
    trial run;
    pm_wct_paired paired;
    uint64_t same = 1;
    set_up(&run, &jobs, &same, optimum, PM_WCT_ISA_BEST);
    claim_cost(&run, run.optimum + 1);
    CU_ASSERT_FATAL(begin_pairing(&run, &paired));
    fail_allocation_after(of_memory ? delay - 1 : -1);
    run.budget.options.work_limit = of_memory ? UINT64_MAX : run.budget.work + (uint64_t)delay;
    if (run_rounds(&paired, 2) &&
        pm_wct_paired_beam(&paired, &(pm_wct_beam){.width = 1}, INT64_MAX)) {
      pm_wct_paired_beam(&paired, &(pm_wct_beam){0}, INT64_MAX);
    }
    bool failed = of_memory ? allocation_failed() : pm_wct_stopped(&run.budget);
    fail_allocation_after(-1);
    CU_ASSERT(run.incumbent.bound <= run.optimum && run.incumbent.cost >= run.optimum);
    CU_ASSERT(failed || (pm_wct_proven(&run.incumbent) && failures > 20));
    failures = failed ? failures + 1 : -1;
    pm_wct_paired_free(&paired);
    tear_down(&run);
  }
}

static void failed_allocations_and_stops_prove_nothing_false(void) {
  check_failures(true);
  check_failures(false);
}

CU_TestInfo tests[] = {TEST(any_sets_keep_the_optimum_of_brute_force),
                       TEST(loads_beyond_16_bits_make_the_states_wide),
                       TEST(any_sets_keep_the_optimum_of_many_jobs),
                       TEST(the_sets_that_it_finds_close_much_of_the_gap),
                       TEST(failed_allocations_and_stops_prove_nothing_false),
                       CU_TEST_INFO_NULL};
