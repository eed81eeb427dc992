/* Each way in which the planner prunes, on its own, so that no heuristic can hide a lost optimum.
 */
#include "rules/planner.h"
#include "rules/walk.h"
#include "support/harness.h"
#include "support/models.h"
#include "support/samples.h"

static ruled_jobs jobs;
static uint64_t seed = 2;

/* A feasible model whose root is priced for solutions a little dearer than the best. */
typedef struct {
  pm_wct_rulebook *book;
  pm_wct_planner *planner;
  pm_wct_ruled *ruled;
  int64_t least; /* less the offset */
} priced_model;

static void price(const priced_model *run) {
  pm_wct_cooling cooling = {.climb.steps = (int)draw(&seed, 0, 30), .rounds = 3};
  CU_ASSERT_FATAL(pm_wct_formulate(run->ruled));
  run->ruled->relaxation.standing.temperature = 2;
  CU_ASSERT_FATAL(pm_wct_cool(&run->ruled->relaxation, &cooling));
  CU_ASSERT_FATAL(run->ruled->relaxation.is_cut);
  CU_ASSERT(run->ruled->relaxation.standing.bound <= run->least);
}

static priced_model set_up(bool alike, bool timed) {
  priced_model run = {.least = INT64_MAX};
  while (run.least == INT64_MAX) {
    int64_t m = draw(&seed, 2, 3);
    random_model(&jobs, (size_t)draw(&seed, 5, timed ? 5 : 14 - 2 * m), m, alike, &seed);
    if (timed) {
      /* Without heuristics, starts that cost nothing would all be tried. */
      add_windows(&jobs, &seed);
      jobs.model.cost_factor = 1;
      for (size_t j = 0; j < jobs.model.instance.n; j++) {
        jobs.w[j]++;
      }
    }
    run.least = least_objective(&jobs.model);
  }
  CU_ASSERT_FATAL(pm_wct_rulebook_new(&jobs.model, &run.book) == PM_WCT_OK &&
                  pm_wct_planner_new(run.book, &run.planner) == PM_WCT_OK);
  run.least -= run.book->offset;
  run.ruled = &run.planner->ruled;
  run.ruled->relaxation.upper = pm_wct_min(run.least + draw(&seed, 1, 12), run.book->worst + 1);
  CU_ASSERT_FATAL(pm_wct_narrow_starts(&run.ruled->scope, run.ruled->relaxation.upper));
  price(&run);
  return run;
}

static void tear_down(const priced_model *run) {
  pm_wct_planner_free(run->planner);
  pm_wct_rulebook_free(run->book);
}

static void refine_fully(const priced_model *run) {
  pm_wct_refinement *refinement = &run->planner->refinement;
  refinement->most_nodes = 100000;
  do {
    CU_ASSERT_FATAL(pm_wct_refine(run->ruled, refinement));
    pm_wct_absorb(run->ruled);
    price(run);
  } while (refinement->needed);
}

static void check_paths(const int32_t *machine, const int64_t *value, int64_t objective,
                        void *context) {
  (void)value, (void)objective;
  const priced_model *run = context;
  for (size_t k = 0; k < run->book->problem.m; k++) {
    const pm_wct_diagram *diagram = run->ruled->refined[k];
    int32_t v = diagram == NULL ? PM_WCT_PATH_END : diagram->root;
    for (size_t j = 0; diagram != NULL && j < run->book->problem.n; j++) {
      bool takes = machine[run->book->order[j]] == (int32_t)k;
      if (v >= PM_WCT_FIRST_NODE && diagram->node[v].job == (int32_t)j) {
        v = takes ? diagram->node[v].take : diagram->node[v].skip;
      } else if (takes) {
        v = PM_WCT_DEAD_END;
      }
    }
    CU_ASSERT_EQUAL(v, PM_WCT_PATH_END);
  }
}

static void refined_paths_hold_every_solution_that_matters(void) {
  int refined = 0;
  int with_features = 0;
  for (int round = 0; round < 500; round++) {
    priced_model run = set_up(round % 4 > 0, false);
    refine_fully(&run);
    for_each_solution(&jobs.model, run.book->offset + run.ruled->relaxation.upper - 1, check_paths,
                      &run);
    refined += run.ruled->refined[0] != NULL;
    size_t features = 0;
    for (size_t r = 0; r < run.book->rules; r++) {
      features += run.book->rule[r].features;
    }
    with_features += run.ruled->refined[0] != NULL && features > 0;
    tear_down(&run);
  }
  CU_ASSERT(refined > 150 && with_features > 15);
}

static void beams_never_overstate_the_bound(void) {
  int exact = 0;
  for (int round = 0; round < 700; round++) {
    priced_model run = set_up(round % 2 == 0, false);
    if (round % 3 == 0) {
      refine_fully(&run);
    }
    for (size_t width = 0; width < 4; width++) {
      pm_wct_ruled_beam beam = {
          .width = width, .caution = round % 2, .machine = run.planner->machine};
      CU_ASSERT(pm_wct_walk_rules(run.ruled, &beam) && beam.bound <= run.least);
      if (width == 0 && beam.bound > 0) {
        exact++;
        CU_ASSERT(beam.found &&
                  pm_wct_offer_solution(&run.planner->best, beam.machine, NULL, NULL));
        CU_ASSERT(beam.bound == run.least && run.planner->best.objective == run.least);
      }
    }
    tear_down(&run);
  }
  CU_ASSERT(exact > 350);
}

static bool seek_at_leaves(void *context, pm_wct_relaxation *relaxation) {
  const pm_wct_scope *scope = &((pm_wct_ruled *)context)->scope;
  bool leaf = true;
  for (size_t j = 0; j < scope->book->problem.n; j++) {
    leaf = leaf && scope->choices[j] == 1;
    for (size_t k = 0; k < scope->book->problem.m && scope->book->timed; k++) {
      leaf = leaf && pm_wct_starts_on(scope, j, k)->first >= pm_wct_starts_on(scope, j, k)->last;
    }
  }
  for (size_t i = 0; i < scope->book->variables; i++) {
    leaf = leaf && pm_wct_values_of(scope, i)->first == pm_wct_values_of(scope, i)->last;
  }
  return !leaf || pm_wct_seek_in_branch(context, relaxation);
}

static void branching_alone_finds_and_proves_the_optimum(void) {
  int deep = 0;
  for (int round = 0; round < 600; round++) {
    priced_model run = set_up(round % 2 == 0, round % 5 < 2);
    if (round % 3 == 0) {
      refine_fully(&run);
    }
    pm_wct_worker worker = pm_wct_rule_worker(run.ruled, seek_at_leaves);
    pm_wct_tree *tree = &run.planner->tree;
    CU_ASSERT_FATAL(pm_wct_tree_init(tree, &worker));
    int steps = 0;
    for (; tree->waiting > 0; steps++) {
      CU_ASSERT_FATAL(pm_wct_tree_step(tree, &worker));
      CU_ASSERT(pm_wct_min(pm_wct_tree_bound(tree), run.ruled->relaxation.upper) <= run.least);
    }
    CU_ASSERT_EQUAL(run.planner->best.objective, run.least);
    deep += steps > 5;
    tear_down(&run);
  }
  CU_ASSERT(deep > 100);
}

CU_TestInfo tests[] = {TEST(refined_paths_hold_every_solution_that_matters),
                       TEST(beams_never_overstate_the_bound),
                       TEST(branching_alone_finds_and_proves_the_optimum), CU_TEST_INFO_NULL};
