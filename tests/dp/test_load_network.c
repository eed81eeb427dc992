/* Each bound and pruning rule of the engine on the load network, against brute force. A poor
 * incumbent and noisy prices keep the heuristics from hiding a rule that loses the optimum. */
#include "plain_problem/dive.h"
#include "plain_problem/polish.h"
#include "plain_problem/team.h"
#include "support/crew.h"
#include "support/harness.h"
#include "support/trials.h"

#include <math.h>

static sample jobs;
static uint64_t seed;

static void check_rounds(trial *run) {
  const pm_wct_problem *problem = run->incumbent.problem;
  pm_wct_relaxation *relaxation = &run->priced.relaxation;
  double scale = (double)(relaxation->upper - problem->base) / (double)problem->n;
  relaxation->standing.temperature = scale;
  for (int64_t rounds = draw(&seed, 0, 6); rounds > 0; rounds--) {
    pm_wct_cooling cooling = {
        .climb = {300, 0.1, rounds % 2 == 0 ? problem->type : NULL, problem->type_count},
        .rounds = 1};
    CU_ASSERT(pm_wct_cool(relaxation, &cooling));
    CU_ASSERT(relaxation->standing.bound <= run->optimum);
  }
  for (size_t j = 0; j < problem->n; j++) {
    relaxation->price[j] += scale * (double)(draw(&seed, 0, 3) == 0 ? draw(&seed, -3, 3) : 0);
  }
  CU_ASSERT(pm_wct_tighten(relaxation) && relaxation->standing.bound <= run->optimum);
  relaxation->standing.temperature = scale;
  CU_ASSERT(pm_wct_priced_beam(&run->priced, (pm_wct_beam){.width = 1}, NULL));
  CU_ASSERT(relaxation->standing.bound <= run->optimum);
  CU_ASSERT(pm_wct_priced_beam(&run->priced, (pm_wct_beam){0}, NULL));
  CU_ASSERT_EQUAL(relaxation->standing.bound, run->optimum);
  CU_ASSERT_EQUAL(run->incumbent.cost, run->optimum);
}

static void bounds_cuts_and_beams_keep_the_optimum(void) {
  int coarse = 0;
  for (int i = 0; i < 1500; i++) {
    int64_t most = (int64_t[]){3, 10, 10, 100, 100, 10000000}[i % 6];
    draw_positive(&jobs, &seed, (size_t)draw(&seed, 5, 9), draw(&seed, 2, 4), most);
    trial run;
    set_up(&run, &jobs, &seed, brute_force(&jobs),
           i % 5 == 0 ? PM_WCT_ISA_PORTABLE : PM_WCT_ISA_BEST);
    coarse += run.priced.loads.grain > 0;
    check_rounds(&run);
    tear_down(&run);
  }
  CU_ASSERT(coarse > 100);
}

/* Returns the number of branches. */
static int branch_to_the_end(trial *run) {
  pm_wct_relaxation *relaxation = &run->priced.relaxation;
  pm_wct_worker worker = pm_wct_window_worker(relaxation, pm_wct_seek_in_loads, &run->priced);
  pm_wct_tree tree;
  relaxation->standing.temperature = 0.3;
  CU_ASSERT(pm_wct_tighten(relaxation));
  bool able = pm_wct_tree_init(&tree, &worker);
  int branches = 0;
  for (; able && tree.waiting > 0; branches++) {
    relaxation->upper = run->incumbent.cost;
    able = pm_wct_tree_step(&tree, &worker) || pm_wct_tree_resume(&tree);
    pm_wct_offer_bound(&run->incumbent, pm_wct_tree_bound(&tree));
    CU_ASSERT(run->incumbent.bound <= run->optimum);
  }
  pm_wct_tree_free(&tree);
  CU_ASSERT(!able || (run->incumbent.cost == run->optimum && pm_wct_proven(&run->incumbent)));
  CU_ASSERT(able || run->budget.system_refused);
  return branches;
}

static void branching_alone_finds_and_proves_the_optimum(void) {
  int branched = 0;
  for (int i = 0; i < 60; i++) {
    trial run;
    set_up(&run, &jobs, &seed, draw_wide_instance(&jobs, &seed), PM_WCT_ISA_BEST);
    branched += branch_to_the_end(&run) > 1;
    tear_down(&run);
  }
  CU_ASSERT(branched > 10);
}

static void branching_and_polishing_survive_failed_allocations(void) {
  int64_t optimum = draw_wide_instance(&jobs, &seed);
  for (long successes = 0; successes < 300; successes += 1 + successes / 50) {
    trial run;
    set_up(&run, &jobs, &seed, optimum, PM_WCT_ISA_BEST);
    fail_allocation_after(successes);
    pm_wct_briefing briefing = {&run.priced.loads, run.priced.relaxation.price, 1, 10, &seed};
    CU_ASSERT(pm_wct_polish(&briefing, &run.incumbent) != allocation_failed());
    branch_to_the_end(&run);
    fail_allocation_after(-1);
    tear_down(&run);
  }
}

/* The slope of the soft value in a price is minus the job's use, by products and by logarithms. */
static void products_agree_with_exponentials(void) {
  for (pm_wct_isa isa = PM_WCT_ISA_PORTABLE; isa <= PM_WCT_ISA_AVX512; isa++) {
    for (int i = 0; i < 20 && pm_wct_kernels_for(isa) != NULL; i++) {
      draw_positive(&jobs, &seed, 9, 3, 20);
      trial run;
      set_up(&run, &jobs, &seed, brute_force(&jobs), isa);
      pm_wct_network *network = run.priced.network;
      double *price = run.priced.relaxation.price;
      double use[9];
      network->passes->warm(network, price, 20);
      size_t j = (size_t)draw(&seed, 0, 8);
      price[j] += 30;
      double by_products = network->passes->soften(network, price, use);
      CU_ASSERT(run.priced.loads.soft.pay[j] != price[j]);
      CU_ASSERT_DOUBLE_EQUAL(by_products, network->passes->warm(network, price, 20), 1e-7);
      price[j] += 0.002;
      double moved = network->passes->warm(network, price, 20);
      CU_ASSERT_DOUBLE_EQUAL((by_products - moved) / 0.0001, use[j], 2e-3);
      tear_down(&run);
    }
  }
}

/* A further price for each unit of time changes the paths' weight by more than a double holds. */
static void check_long_pass(trial *run, double temperature, double rate) {
  enum {
    N = 600
  };
  static double use[2][N];
  pm_wct_network *network = run->priced.network;
  double *price = run->priced.relaxation.price;
  const pm_wct_soft_table *soft = &run->priced.loads.soft;
  network->passes->warm(network, price, temperature);
  double reference = price[N / 2];
  double value = 0;
  for (int pass = 0; pass < 20; pass++) {
    for (size_t j = 0; j < N; j++) {
      price[j] += temperature * rate / 20 * (double)run->priced.loads.p[j];
    }
    value = network->passes->soften(network, price, use[0]);
  }
  CU_ASSERT(soft->pay[N / 2] == reference && soft->swept.row == soft->trimmed);
  CU_ASSERT(fabs(value - soft->root) > 700);
  CU_ASSERT_DOUBLE_EQUAL(value, network->passes->warm(network, price, temperature), 1e-3);
  network->passes->soften(network, price, use[1]);
  for (size_t j = 0; j < N; j++) {
    CU_ASSERT_DOUBLE_EQUAL(use[0][j], use[1][j], 1e-4);
  }
}

static void trimmed_damped_and_shared_passes_agree_with_exponentials(void) {
  draw_uniform(&jobs, &seed, 600, 3, 100);
  int64_t optimum = proven_cost(&jobs, PM_WCT_METHOD_AUTO);
  for (int threads = 1; threads <= 2; threads++) {
    trial run;
    pm_wct_crew crew;
    set_up(&run, &jobs, &seed, optimum + 2000, PM_WCT_ISA_BEST);
    pm_wct_crew_init(&crew, &run.budget);
    run.budget.options.threads = threads;
    run.priced.relaxation.standing.temperature = 2;
    CU_ASSERT(pm_wct_improve_prices(&run.priced.relaxation, &(pm_wct_climb){.steps = 100}));
    CU_ASSERT_EQUAL(pm_wct_hands(&run.budget), (size_t)threads);
    check_long_pass(&run, 2, 0.1);
    check_long_pass(&run, 2, -0.1);
    pm_wct_dismiss(&crew);
    tear_down(&run);
  }
}

/* Only dives look for schedules here, and the last ones run out of memory. */
static void dives_reach_the_optimum_of_many_machines(void) {
  int reached = 0;
  for (int round = 0; round < 10; round++) {
    draw_uniform(&jobs, &seed, 100, 12, 30);
    trial run;
    set_up(&run, &jobs, &seed, proven_cost(&jobs, PM_WCT_METHOD_AUTO), PM_WCT_ISA_BEST);
    pm_wct_relaxation *relaxation = &run.priced.relaxation;
    relaxation->standing.temperature = 5;
    CU_ASSERT(pm_wct_cool(relaxation, &(pm_wct_cooling){.climb.steps = 100, .rounds = 6}));
    pm_wct_briefing briefing = {&run.priced.loads, relaxation->price, 0.1, 30, &seed};
    for (long tries = -6; tries < 6; tries++) {
      fail_allocation_after(tries < 0 ? -1 : 10 * tries + round);
      CU_ASSERT(pm_wct_dive(&briefing, &run.incumbent) != allocation_failed());
    }
    fail_allocation_after(-1);
    CU_ASSERT(run.incumbent.cost >= run.optimum);
    reached += run.incumbent.cost == run.optimum;
    tear_down(&run);
  }
  CU_ASSERT(reached >= 7);
}

CU_TestInfo tests[] = {
    TEST(bounds_cuts_and_beams_keep_the_optimum),
    TEST(branching_alone_finds_and_proves_the_optimum),
    TEST(branching_and_polishing_survive_failed_allocations),
    TEST(products_agree_with_exponentials),
    TEST(trimmed_damped_and_shared_passes_agree_with_exponentials),
    TEST(dives_reach_the_optimum_of_many_machines),
    CU_TEST_INFO_NULL,
};
