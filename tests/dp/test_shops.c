/* Machines that differ, absent jobs, curves and links, against brute force. */
#include "rules/planner.h"
#include "rules/sketch.h"
#include "rules/swaps.h"
#include "support/harness.h"
#include "support/samples.h"
#include "support/shops.h"

#include <stdlib.h>
#include <string.h>

#define UNTIMED (WITH_DURATIONS | WITH_ABSENCE | WITH_RULES)

static shop_model shop;
static pm_wct_model *const model = &shop.jobs.model;
static uint64_t seed = 3;

/* Each feature comes in about one case of three. */
static void draw_shop(unsigned possible, int64_t most_timed_jobs) {
  unsigned with = 0;
  for (unsigned feature = 1; feature < WITH_ALL; feature *= 2) {
    with |= draw(&seed, 0, feature <= WITH_ABSENCE ? 1 : 2) == 0 ? feature & possible : 0;
  }
  int64_t m = draw(&seed, 1, 3);
  int64_t most = with & ~UNTIMED ? most_timed_jobs : 10 - m;
  random_shop(&shop,
              (size_t)(draw(&seed, 0, 7) == 0 ? draw(&seed, 0, 2) : draw(&seed, most - 1, most)), m,
              with, &seed);
}

static pm_wct_planner *new_planner(pm_wct_rulebook **book) {
  pm_wct_planner *planner = NULL;
  if (pm_wct_rulebook_new(model, book) != PM_WCT_OK ||
      pm_wct_planner_new(*book, &planner) != PM_WCT_OK) {
    abort();
  }
  return planner;
}

/* Runs in the smallest slices, and checks each. Returns the last result, without its arrays. */
static pm_wct_planner_result finish(int64_t max_objective, int64_t least, bool sketches) {
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = new_planner(&book);
  planner->ruled.always_sketch = sketches;
  pm_wct_planner_result result = {0};
  while (!result.finished) {
    CU_ASSERT_EQUAL_FATAL(
        pm_wct_planner_advance(planner, max_objective, &(pm_wct_options){.work_limit = 1}, &result),
        PM_WCT_OK);
    CU_ASSERT(result.bound <= least);
    CU_ASSERT(result.objective == INT64_MAX || result.objective == shop_objective(model, &result));
  }
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
  return (pm_wct_planner_result){.objective = result.objective, .bound = result.bound};
}

static void the_planner_equals_brute_force(void) {
  int feasible = 0;
  int proven = 0;
  for (int round = 0; round < 750; round++) {
    draw_shop(round % 3 == 0 ? UNTIMED : WITH_ALL, 4);
    int64_t least = least_shop_objective(model);
    pm_wct_planner_result result = finish(INT64_MAX, least, round % 2 == 0);
    /* A table cannot hold a huge duration that has to be used. */
    bool is_small = least < 1000000;
    feasible += is_small;
    proven += result.bound == least;
    CU_ASSERT(!is_small || (result.objective == least && result.bound == least));
    CU_ASSERT(!is_small || finish(least - 1, least, round % 2 == 1).bound == least);
  }
  CU_ASSERT(feasible > 400 && feasible < 725 && proven > 700);
}

typedef struct {
  uint8_t allowed[MOST_PAIRS];
  int64_t min[MOST_VARIABLES];
  int64_t max[MOST_VARIABLES];
  int64_t earliest[MOST_RULED_JOBS];
  int64_t latest[MOST_RULED_JOBS];
  pm_wct_rule_answer answer;
  bool has_starts;
  long lost;
} shop_domains;

static void look_for_loss(const pm_wct_planner_result *solution, void *context) {
  shop_domains *left = context;
  size_t m = (size_t)model->instance.m;
  left->lost += solution->objective < left->answer.bound;
  for (size_t j = 0; j < model->instance.n; j++) {
    bool runs = (size_t)solution->machine[j] < m - model->last_is_absence;
    left->lost += !left->allowed[j * m + (size_t)solution->machine[j]];
    left->lost += left->has_starts && runs &&
                  (solution->start[j] < left->earliest[j] || solution->start[j] > left->latest[j]);
  }
  for (size_t i = 0; i < model->variables; i++) {
    left->lost += solution->value[i] < left->min[i] || solution->value[i] > left->max[i];
  }
}

/* Asks about the model's present domains, which may be narrower than the book's. */
static pm_wct_status ask(const pm_wct_rulebook *book, void *memo, int64_t most,
                         shop_domains *left) {
  *left = (shop_domains){.has_starts = model->earliest != NULL};
  memcpy(left->allowed, shop.jobs.allowed, sizeof left->allowed);
  memcpy(left->earliest, shop.jobs.earliest, sizeof left->earliest);
  memcpy(left->latest, shop.jobs.latest, sizeof left->latest);
  for (size_t i = 0; i < model->variables; i++) {
    left->min[i] = model->variable[i].min;
    left->max[i] = model->variable[i].max;
  }
  double start[MOST_RULED_JOBS];
  pm_wct_rule_query query = {.allowed = left->allowed,
                             .min = left->min,
                             .max = left->max,
                             .max_objective = most,
                             .memo = memo,
                             .steps = 20,
                             .earliest = left->has_starts ? left->earliest : NULL,
                             .latest = left->has_starts ? left->latest : NULL,
                             .start = start};
  return pm_wct_rulebook_filter(book, &query, NULL, &left->answer);
}

static void shrink_a_domain(void) {
  size_t job = pm_wct_random(&seed, model->instance.n + 1);
  int64_t kind = draw(&seed, 0, model->earliest == NULL ? 0 : 2);
  shop.jobs.allowed[job * (size_t)model->instance.m +
                    pm_wct_random(&seed, (uint64_t)model->instance.m)] &= kind > 0;
  shop.jobs.earliest[job] += kind == 1 ? draw(&seed, 1, 9) : 0;
  shop.jobs.latest[job] =
      pm_wct_min(shop.jobs.latest[job], kind == 2 ? draw(&seed, 2, 15) : INT64_MAX);
}

static void the_filter_keeps_every_solution(void) {
  long narrowing = 0;
  long tight = 0;
  for (int round = 0; round < 700; round++) {
    draw_shop(round % 3 == 0 ? UNTIMED : WITH_ALL, 3);
    for (size_t j = 0; j < model->instance.n && round % 2 == 0; j++) {
      shop.jobs.latest[j] = pm_wct_min(shop.jobs.latest[j], 14);
    }
    pm_wct_rulebook *book = NULL;
    CU_ASSERT_EQUAL_FATAL(pm_wct_rulebook_new(model, &book), PM_WCT_OK);
    void *memo = calloc(1, pm_wct_rulebook_memo_bytes(book));
    int64_t least = least_shop_objective(model);
    int64_t most = pm_wct_min(least, 300) + draw(&seed, 0, 30);
    shop_domains left = {.answer.bound = INT64_MIN};
    for (int depth = 0; depth < 4 && left.answer.bound <= most; depth++) {
      CU_ASSERT_EQUAL(ask(book, memo, most, &left), PM_WCT_OK);
      for_each_schedule(model, needs_starts(model), generous_horizon(model), &most, look_for_loss,
                        &left);
      CU_ASSERT_EQUAL(left.lost, 0);
      tight += depth == 0 && left.answer.bound == least;
      narrowing += memcmp(left.latest, shop.jobs.latest, sizeof left.latest) != 0;
      shrink_a_domain();
    }
    free(memo);
    pm_wct_rulebook_free(book);
  }
  CU_ASSERT(tight > 300 && narrowing > 20);
}

/* Only a state without a choice is offered, so that no heuristic can hide a lost optimum. */
static bool seek_at_leaves(void *context, pm_wct_relaxation *relaxation) {
  const pm_wct_scope *scope = &((pm_wct_ruled *)context)->scope;
  const pm_wct_problem *problem = &scope->book->problem;
  bool leaf = true;
  for (size_t column = 0; column < problem->n * problem->m + scope->book->variables; column++) {
    bool is_pair = column < problem->n * problem->m;
    leaf = leaf && (!is_pair || scope->choices[column / problem->m] == 1) &&
           ((is_pair && !scope->book->timed) ||
            scope->range[column].first >= scope->range[column].last);
  }
  return !leaf || pm_wct_seek_in_branch(context, relaxation);
}

static void price(pm_wct_ruled *ruled, int64_t least) {
  pm_wct_cooling cooling = {.climb.steps = (int)draw(&seed, 0, 20), .rounds = 2};
  CU_ASSERT_FATAL(pm_wct_formulate(ruled) && pm_wct_can_price(ruled));
  ruled->relaxation.standing.temperature = 2;
  CU_ASSERT_FATAL(pm_wct_cool(&ruled->relaxation, &cooling) &&
                  (ruled->relaxation.is_cut || ruled->relaxation.guessed));
  pm_wct_absorb(ruled);
  CU_ASSERT(ruled->relaxation.standing.bound <= least);
}

/* Returns whether swaps were forbidden and took some arcs. */
static bool prune_root(pm_wct_planner *planner, int64_t least) {
  pm_wct_ruled *ruled = &planner->ruled;
  ruled->relaxation.upper = pm_wct_min(least + draw(&seed, 1, 6), planner->book->worst + 1);
  CU_ASSERT_FATAL(pm_wct_narrow_starts(&ruled->scope, ruled->relaxation.upper));
  pm_wct_keep_useful(&ruled->scope);
  ruled->may_sketch = ruled->always_sketch = true;
  price(ruled, least);
  ruled->may_sketch = false;
  price(ruled, least);
  int64_t bound = ruled->relaxation.standing.bound;
  bool done = false;
  if (planner->book->timed) {
    CU_ASSERT_FATAL(pm_wct_forbid_swaps(ruled, 100000, &done) && done);
    price(ruled, least);
    CU_ASSERT_FATAL(pm_wct_keep_diagrams(ruled));
  }
  return done && ruled->relaxation.standing.bound > bound;
}

static void branch_to_leaves(pm_wct_planner *planner, int64_t least) {
  pm_wct_worker worker = pm_wct_rule_worker(&planner->ruled, seek_at_leaves);
  CU_ASSERT_FATAL(pm_wct_tree_init(&planner->tree, &worker));
  for (int steps = 0; planner->tree.waiting > 0 && steps < 300; steps++) {
    CU_ASSERT_FATAL(pm_wct_tree_step(&planner->tree, &worker));
    CU_ASSERT(pm_wct_min(pm_wct_tree_bound(&planner->tree), planner->ruled.relaxation.upper) <=
              least);
  }
  CU_ASSERT(planner->tree.waiting > 0 || planner->best.objective == least);
}

/* Sketches, horizons and swaps all meet curves that fall, holes, deadlines and links here, which is
 * what breaks the premises of their simpler forms. */
static void pruning_alone_keeps_an_optimum(void) {
  int stronger = 0;
  for (int round = 0; round < 1200;) {
    draw_shop(round % 4 == 0   ? UNTIMED
              : round % 4 == 1 ? WITH_ALL
                               : WITH_ALL & ~(WITH_RULES | WITH_RESOURCES),
              4);
    int64_t least = least_shop_objective(model);
    if (least > 1000000 || model->instance.n == 0) {
      continue;
    }
    pm_wct_rulebook *book = NULL;
    pm_wct_planner *planner = new_planner(&book);
    bool has_networks = book->problem.total_p < 1000000;
    if (has_networks) {
      stronger += prune_root(planner, least - book->offset);
      branch_to_leaves(planner, least - book->offset);
      round++;
    }
    pm_wct_planner_free(planner);
    pm_wct_rulebook_free(book);
  }
  CU_ASSERT(stronger > 50);
}

static void each_failed_allocation_is_an_error_and_leaks_nothing(void) {
  long live = live_allocations();
  for (int round = 0; round < 12; round++) {
    random_shop(&shop, 5, 3,
                round % 4 == 0   ? UNTIMED
                : round % 4 == 1 ? WITH_ANY_CURVES
                                 : WITH_ALL & ~WITH_RULES,
                &seed);
    for (long successes = 0, failed = 1; failed; successes += 1 + successes / 30) {
      pm_wct_rulebook *book = NULL;
      pm_wct_planner *planner = NULL;
      pm_wct_planner_result result = {0};
      fail_allocation_after(successes);
      pm_wct_status status = pm_wct_rulebook_new(model, &book);
      status = status == PM_WCT_OK ? pm_wct_planner_new(book, &planner) : status;
      while (status == PM_WCT_OK && !result.finished) {
        planner->ruled.always_sketch = true;
        status = pm_wct_planner_advance(planner, INT64_MAX, NULL, &result);
      }
      pm_wct_planner_free(planner);
      pm_wct_rulebook_free(book);
      failed = allocation_failed();
      fail_allocation_after(-1);
      CU_ASSERT(status == (failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK) && live_allocations() == live);
    }
  }
}

static pm_wct_status status_of(pm_wct_model given) {
  pm_wct_rulebook *book = NULL;
  pm_wct_status status = pm_wct_rulebook_new(&given, &book);
  pm_wct_rulebook_free(book);
  return status;
}

/* Job 1's tasks leave no room for job 0's. */
static void a_clash_is_not_found_anew_for_each_value_of_a_variable(void) {
  int64_t p[] = {1, 2};
  int64_t w[] = {0, 0};
  int64_t latest[] = {4, 4};
  pm_wct_variable variable = {0, 100000000, -1};
  pm_wct_task task[] = {{1, -4, 5, 2}, {1, 1, 5, 2}, {0, 1, 1, 1}};
  pm_wct_resource resource = {task, 3, 2};
  pm_wct_model own = {.instance = {2, 2, p, w},
                      .variable = &variable,
                      .variables = 1,
                      .latest = latest,
                      .resource = &resource,
                      .resources = 1};
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  CU_ASSERT_EQUAL_FATAL(pm_wct_rulebook_new(&own, &book), PM_WCT_OK);
  CU_ASSERT_EQUAL_FATAL(pm_wct_planner_new(book, &planner), PM_WCT_OK);
  pm_wct_planner_result result = {0};
  for (int slice = 0; slice < 2000 && !result.finished; slice++) {
    pm_wct_planner_advance(planner, INT64_MAX, &(pm_wct_options){.work_limit = 1}, &result);
  }
  CU_ASSERT(result.finished && result.objective == INT64_MAX && result.bound == INT64_MAX);
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
}

static void a_job_that_clashes_with_itself_is_turned_down_at_once(void) {
  int64_t p[] = {2};
  int64_t fee[] = {0, 7};
  pm_wct_task task[] = {{0, 0, 2, 1}, {0, 1, 1, 2}};
  pm_wct_resource resource = {task, 2, 2};
  pm_wct_model own = {.instance = {1, 2, p, p},
                      .fee = fee,
                      .last_is_absence = true,
                      .resource = &resource,
                      .resources = 1};
  for (int64_t offset = 1; offset <= 2; offset++) {
    task[1].offset = offset;
    pm_wct_rulebook *book = NULL;
    CU_ASSERT_EQUAL_FATAL(pm_wct_rulebook_new(&own, &book), PM_WCT_OK);
    CU_ASSERT(book->allowed[0] == (offset == 2) && book->allowed[1]);
    pm_wct_rulebook_free(book);
  }
}

static void bad_shops_are_refused(void) {
  int64_t p[] = {1, 2};
  pm_wct_piece piece[] = {{0, 5, 0, 1}, {6, INT64_MAX, 3, 0}};
  pm_wct_curve curve[] = {{piece, 2}, {NULL, 0}};
  pm_wct_delay delay = {0, 1, 0};
  pm_wct_task task = {1, -1, 2, 1};
  pm_wct_resource resource = {&task, 1, 1};
  pm_wct_model given = {.instance = {2, 1, NULL, p},
                        .duration = p,
                        .curve = curve,
                        .delay = &delay,
                        .delays = 1,
                        .resource = &resource,
                        .resources = 1};
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_OK);
  task.demand = -1;
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_NEGATIVE);
  task = (pm_wct_task){2, 0, 1, 1};
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_ARGUMENT);
  given.resources = 0;
  delay.lag = INT64_MIN;
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_OVERFLOW);
  delay = (pm_wct_delay){0, 2, 0};
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_ARGUMENT);
  piece[1].slope = -1;
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_OVERFLOW);
  piece[1].first = 5;
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_ARGUMENT);
  given.duration = (int64_t[]){-1, 1};
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_NEGATIVE);
  given.duration = NULL;
  CU_ASSERT_EQUAL(status_of(given), PM_WCT_ERROR_ARGUMENT);
}

CU_TestInfo tests[] = {TEST(the_planner_equals_brute_force),
                       TEST(the_filter_keeps_every_solution),
                       TEST(pruning_alone_keeps_an_optimum),
                       TEST(each_failed_allocation_is_an_error_and_leaks_nothing),
                       TEST(a_clash_is_not_found_anew_for_each_value_of_a_variable),
                       TEST(a_job_that_clashes_with_itself_is_turned_down_at_once),
                       TEST(bad_shops_are_refused),
                       CU_TEST_INFO_NULL};
