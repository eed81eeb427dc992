/* The public functions for rules against brute force. */
#include "support/arithmetic.h"
#include "support/harness.h"
#include "support/models.h"
#include "support/samples.h"

#include <stdlib.h>
#include <string.h>

static ruled_jobs jobs;
static uint64_t seed = 1;

static void draw_small_model(int round) {
  int64_t m = draw(&seed, 1, 3) + (round % 16 == 0);
  bool timed = round % 5 < 2;
  size_t n = (size_t)draw(&seed, 0, pm_wct_min(13 - 2 * m, timed ? 7 : 10));
  random_model(&jobs, n, m, round % 3 == 0, &seed);
  if (timed) {
    add_windows(&jobs, &seed);
  }
}

/* Runs in the smallest slices, and checks each. Returns the last result, without its arrays. */
static pm_wct_planner_result finish(int64_t max_objective, int64_t least) {
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  CU_ASSERT_EQUAL_FATAL(pm_wct_rulebook_new(&jobs.model, &book), PM_WCT_OK);
  CU_ASSERT_EQUAL_FATAL(pm_wct_planner_new(book, &planner), PM_WCT_OK);
  pm_wct_planner_result result = {0};
  while (!result.finished) {
    CU_ASSERT_EQUAL_FATAL(
        pm_wct_planner_advance(planner, max_objective, &(pm_wct_options){.work_limit = 1}, &result),
        PM_WCT_OK);
    CU_ASSERT(result.bound <= least);
    CU_ASSERT(result.objective == INT64_MAX ||
              result.objective == objective_of(&jobs.model, &result));
  }
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
  return (pm_wct_planner_result){.objective = result.objective, .bound = result.bound};
}

static void the_planner_equals_brute_force(void) {
  int feasible = 0;
  for (int round = 0; round < 1500; round++) {
    draw_small_model(round);
    int64_t least = least_objective(&jobs.model);
    pm_wct_planner_result result = finish(INT64_MAX, least);
    CU_ASSERT(result.objective == least && result.bound == least);
    if (least < INT64_MAX) {
      feasible++;
      CU_ASSERT_EQUAL(finish(least, least).objective, least);
      CU_ASSERT_EQUAL(finish(least - 1, least).bound, least);
    }
  }
  CU_ASSERT(feasible > 700 && feasible < 1400);
}

typedef struct {
  uint8_t allowed[sizeof jobs.allowed];
  int64_t min[MOST_VARIABLES];
  int64_t max[MOST_VARIABLES];
  double share[sizeof jobs.allowed];
  pm_wct_rule_answer answer;
  long lost;
} filtered;

static void look_for_loss(const int32_t *machine, const int64_t *value, int64_t objective,
                          void *context) {
  filtered *left = context;
  left->lost += objective < left->answer.bound;
  for (size_t j = 0; j < jobs.model.instance.n; j++) {
    left->lost += !left->allowed[j * (size_t)jobs.model.instance.m + (size_t)machine[j]];
  }
  for (size_t i = 0; i < jobs.model.variables; i++) {
    left->lost += value[i] < left->min[i] || value[i] > left->max[i];
  }
}

/* Asks about the model's present domains, which may be narrower than the book's. */
static pm_wct_status ask(const pm_wct_rulebook *book, void *memo, int64_t most, filtered *left) {
  *left = (filtered){0};
  memcpy(left->allowed, jobs.allowed, sizeof jobs.allowed);
  for (size_t i = 0; i < jobs.model.variables; i++) {
    left->min[i] = jobs.variable[i].min;
    left->max[i] = jobs.variable[i].max;
  }
  pm_wct_rule_query query = {.allowed = left->allowed,
                             .min = left->min,
                             .max = left->max,
                             .max_objective = most,
                             .memo = memo,
                             .steps = 20,
                             .share = left->share};
  return pm_wct_rulebook_filter(book, &query, NULL, &left->answer);
}

static void shrink_a_domain(void) {
  size_t pairs = jobs.model.instance.n * (size_t)jobs.model.instance.m;
  size_t column = pm_wct_random(&seed, pairs + jobs.model.variables + 1);
  if (column < pairs) {
    jobs.allowed[column] = 0;
  } else if (column < pairs + jobs.model.variables) {
    pm_wct_variable *variable = &jobs.variable[column - pairs];
    int64_t up = draw(&seed, 0, 1);
    variable->min += variable->min < variable->max ? up : 0;
    variable->max -= variable->min < variable->max ? 1 - up : 0;
  }
}

static void the_filter_keeps_every_solution(void) {
  long feasible = 0;
  long tight = 0;
  long removing = 0;
  for (int round = 0; round < 900; round++) {
    draw_small_model(round);
    pm_wct_rulebook *book = NULL;
    CU_ASSERT_EQUAL_FATAL(pm_wct_rulebook_new(&jobs.model, &book), PM_WCT_OK);
    void *memo = calloc(1, pm_wct_rulebook_memo_bytes(book));
    int64_t least = least_objective(&jobs.model);
    int64_t most = pm_wct_min(least, 100000) + draw(&seed, 0, 40);
    filtered left = {.answer.bound = INT64_MIN};
    for (int depth = 0; depth < 6 && left.answer.bound <= most; depth++) {
      most -= depth > 0 ? draw(&seed, 0, 3) : 0;
      CU_ASSERT_EQUAL(ask(book, memo, most, &left), PM_WCT_OK);
      for_each_solution(&jobs.model, most, look_for_loss, &left);
      CU_ASSERT_EQUAL(left.lost, 0);
      if (depth == 0 && least < INT64_MAX) {
        feasible++;
        tight += left.answer.bound == least;
        removing += memcmp(left.allowed, jobs.allowed, sizeof jobs.allowed) != 0;
      }
      shrink_a_domain();
    }
    free(memo);
    pm_wct_rulebook_free(book);
  }
  CU_ASSERT(feasible > 400 && tight > feasible / 2 && removing > feasible / 5);
}

static bool count_down(void *polls_left) {
  return --*(int *)polls_left < 0;
}

static void the_planner_resumes_after_a_stop(void) {
  for (int round = 0; round < 40; round++) {
    random_model(&jobs, 12, 3, round % 2 == 0, &seed);
    int64_t least = finish(INT64_MAX, INT64_MAX).objective;
    pm_wct_rulebook *book = NULL;
    pm_wct_planner *planner = NULL;
    CU_ASSERT_FATAL(pm_wct_rulebook_new(&jobs.model, &book) == PM_WCT_OK &&
                    pm_wct_planner_new(book, &planner) == PM_WCT_OK);
    pm_wct_planner_result result = {0};
    for (int polls = 0; !result.finished; polls++) {
      int left = polls / 2;
      pm_wct_options options = {.stop = count_down, .context = &left};
      CU_ASSERT_EQUAL_FATAL(pm_wct_planner_advance(planner, INT64_MAX, &options, &result),
                            PM_WCT_OK);
      CU_ASSERT(result.bound <= least && result.objective >= least);
    }
    CU_ASSERT(result.objective == least && result.bound == least);
    pm_wct_planner_free(planner);
    pm_wct_rulebook_free(book);
  }
}

static void an_offer_does_not_call_the_last_advance_back(void) {
  for (int round = 0; round < 20; round++) {
    random_model(&jobs, 12, 3, true, &seed);
    pm_wct_rulebook *book = NULL;
    pm_wct_planner *planner = NULL;
    CU_ASSERT_FATAL(pm_wct_rulebook_new(&jobs.model, &book) == PM_WCT_OK &&
                    pm_wct_planner_new(book, &planner) == PM_WCT_OK);
    int left = 1000000;
    pm_wct_options options = {.work_limit = 1, .stop = count_down, .context = &left};
    pm_wct_planner_result result;
    CU_ASSERT_EQUAL(pm_wct_planner_advance(planner, INT64_MAX, &options, &result), PM_WCT_OK);
    int left_before = left;
    for (int offer = 0; offer < 500; offer++) {
      int32_t machine[12];
      for (size_t j = 0; j < 12; j++) {
        machine[j] = (int32_t)draw(&seed, 0, 2);
      }
      CU_ASSERT_EQUAL(pm_wct_planner_offer(planner, machine, NULL), PM_WCT_OK);
    }
    CU_ASSERT_EQUAL(left, left_before);
    pm_wct_planner_free(planner);
    pm_wct_rulebook_free(book);
  }
}

static pm_wct_status filter_and_plan(pm_wct_planner_result *result) {
  static max_align_t memo[1000];
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  filtered left;
  memset(memo, 0, sizeof memo);
  pm_wct_status status = pm_wct_rulebook_new(&jobs.model, &book);
  CU_ASSERT_FATAL(book == NULL || pm_wct_rulebook_memo_bytes(book) <= sizeof memo);
  status = status == PM_WCT_OK ? ask(book, memo, INT64_MAX, &left) : status;
  status = status == PM_WCT_OK ? pm_wct_planner_new(book, &planner) : status;
  *result = (pm_wct_planner_result){.bound = INT64_MIN};
  while (status == PM_WCT_OK && !result->finished) {
    status = pm_wct_planner_advance(planner, INT64_MAX, NULL, result);
  }
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
  return status;
}

static void each_failed_allocation_is_an_error_and_leaks_nothing(void) {
  long live = live_allocations();
  for (int round = 0; round < 15; round++) {
    random_model(&jobs, round % 3 > 0 ? 9 : 7, 3, round % 2 == 0, &seed);
    if (round % 3 == 0) {
      add_windows(&jobs, &seed);
    }
    int64_t least = least_objective(&jobs.model);
    for (long successes = 0, failed = 1; failed; successes += 1 + successes / 40) {
      pm_wct_planner_result result;
      fail_allocation_after(successes);
      pm_wct_status status = filter_and_plan(&result);
      failed = allocation_failed();
      fail_allocation_after(-1);
      CU_ASSERT_EQUAL(status, failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK);
      CU_ASSERT(result.bound <= least && live_allocations() == live);
    }
  }
}

static void wide_variables_are_not_tried_value_by_value(void) {
  int64_t p[] = {3, 5, 2, 4};
  int64_t w[] = {1, 2, 3, 2};
  pm_wct_variable variable[] = {{0, 1000000000, 0}, {0, 1000000000, 0}};
  pm_wct_entry entry[] = {{0, 3}, {2, 5}, {4, 2}, {6, 4}, {8, -3}, {9, 3}};
  pm_wct_rule rule = {entry, 6, 0, 0};
  pm_wct_model model = {.instance = {4, 2, p, w},
                        .cost_factor = 1,
                        .variable = variable,
                        .variables = 2,
                        .rule = &rule,
                        .rules = 1};
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  CU_ASSERT_FATAL(pm_wct_rulebook_new(&model, &book) == PM_WCT_OK &&
                  pm_wct_planner_new(book, &planner) == PM_WCT_OK);
  pm_wct_planner_result result = {0};
  for (int slice = 0; slice < 5000 && !result.finished; slice++) {
    pm_wct_planner_advance(planner, INT64_MAX, &(pm_wct_options){.work_limit = 1}, &result);
  }
  CU_ASSERT(result.objective == 36 && result.bound == 36);
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
}

static pm_wct_status status_of(pm_wct_model model) {
  pm_wct_rulebook *book = NULL;
  pm_wct_status status = pm_wct_rulebook_new(&model, &book);
  CU_ASSERT_EQUAL(book != NULL, status == PM_WCT_OK);
  pm_wct_rulebook_free(book);
  return status;
}

static void bad_models_are_refused(void) {
  int64_t p[] = {1, 2};
  pm_wct_variable variable = {0, 8, 1};
  pm_wct_entry entry = {4, 1};
  pm_wct_rule rule = {&entry, 1, 0, 3};
  pm_wct_model model = {.instance = {2, 2, p, p},
                        .cost_factor = 1,
                        .variable = &variable,
                        .variables = 1,
                        .rule = &rule,
                        .rules = 1};
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_OK);
  entry.column = 5;
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_ARGUMENT);
  entry = (pm_wct_entry){4, INT64_C(1) << 57};
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_OVERFLOW);
  model.rules = 0;
  variable.cost = INT64_MIN;
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_OVERFLOW);
  model.variables = 0;
  model.cost_factor = -1;
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_ARGUMENT);
  model.cost_factor = 1;
  model.earliest = (int64_t[]){0, -1};
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_NEGATIVE);
  model.earliest = (int64_t[]){0, INT64_MAX};
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_OVERFLOW);
  model.earliest = NULL;
  p[0] = -1;
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_NEGATIVE);
  model.instance.m = PM_WCT_MAX_RULED_MACHINES + 1;
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_DOES_NOT_FIT);
  model.instance.m = 0;
  CU_ASSERT_EQUAL(status_of(model), PM_WCT_ERROR_NO_MACHINES);
}

CU_TestInfo tests[] = {TEST(the_planner_equals_brute_force),
                       TEST(the_filter_keeps_every_solution),
                       TEST(the_planner_resumes_after_a_stop),
                       TEST(an_offer_does_not_call_the_last_advance_back),
                       TEST(each_failed_allocation_is_an_error_and_leaks_nothing),
                       TEST(wide_variables_are_not_tried_value_by_value),
                       TEST(bad_models_are_refused),
                       CU_TEST_INFO_NULL};
