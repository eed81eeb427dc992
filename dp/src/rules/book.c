/* Validates a model, and prepares its jobs, fees and variables. */
#include "rules/book.h"

#include <math.h>
#include <stdlib.h>

/* Just below 2^60, so that sums in floating point can be compared with it. */
#define LARGEST_SUM 1.15e18

static double size_of_column(const pm_wct_model *model, size_t column) {
  size_t pairs = model->instance.n * (size_t)model->instance.m;
  if (column < pairs) {
    return 1;
  }
  const pm_wct_variable *variable = &model->variable[column - pairs];
  return fmax(1, fmax(fabs((double)variable->min), fabs((double)variable->max)));
}

static pm_wct_status validate_rule(const pm_wct_model *model, const pm_wct_rule *rule) {
  size_t columns = model->instance.n * (size_t)model->instance.m + model->variables;
  double size = 0;
  for (size_t i = 0; i < rule->count; i++) {
    if (rule->entry == NULL || rule->entry[i].column >= columns) {
      return PM_WCT_ERROR_ARGUMENT;
    }
    size += fabs((double)rule->entry[i].coefficient) * size_of_column(model, rule->entry[i].column);
  }
  return size < LARGEST_SUM ? PM_WCT_OK : PM_WCT_ERROR_OVERFLOW;
}

static int64_t earliest_start(const pm_wct_model *model, size_t job) {
  return model->earliest == NULL ? 0 : model->earliest[job];
}

/* Without windows, no job of a best schedule ends later than it would on one machine. */
static bool objective_fits(const pm_wct_model *model, const uint32_t *order) {
  const pm_wct_instance *instance = &model->instance;
  size_t m = (size_t)instance->m;
  double size = fabs((double)model->constant);
  double load = 0;
  double last_release = 0;
  for (size_t i = 0; i < instance->n; i++) {
    load += (double)instance->p[i];
    last_release = fmax(last_release, (double)earliest_start(model, i));
  }
  double end = model->earliest != NULL || model->latest != NULL ? last_release + load : 0;
  load = 0;
  for (size_t i = 0; i < instance->n; i++) {
    load += (double)instance->p[order[i]];
    size += (double)model->cost_factor * (double)instance->w[order[i]] * fmax(fmax(load, end), 1);
    double fee = 0;
    for (size_t k = 0; model->fee != NULL && k < m; k++) {
      fee = fmax(fee, fabs((double)model->fee[i * m + k]));
    }
    size += fee;
  }
  for (size_t i = 0; i < model->variables; i++) {
    double value = size_of_column(model, instance->n * m + i);
    size += value < LARGEST_SUM ? fabs((double)model->variable[i].cost) * value : INFINITY;
  }
  return size < LARGEST_SUM && last_release + load < LARGEST_SUM;
}

/* A job with p = 0 ends at its earliest start, so it needs no weight. */
static void copy_jobs(pm_wct_rulebook *book, const pm_wct_model *model) {
  pm_wct_problem *problem = &book->problem;
  int64_t common = 0;
  for (size_t j = 0; j < problem->n; j++) {
    common = pm_wct_gcd(model->instance.p[j], common);
    common = model->instance.p[j] > 0 ? pm_wct_gcd(earliest_start(model, j), common) : common;
  }
  book->unit = pm_wct_max(common, 1);
  pm_wct_wide level_cost = 0;
  for (size_t j = 0; j < problem->n; j++) {
    int64_t p = model->instance.p[book->order[j]] / book->unit;
    int64_t w = p == 0 ? 0 : model->instance.w[book->order[j]] * model->cost_factor * common;
    problem->p[j] = p;
    problem->w[j] = w;
    level_cost += w * (2 * (pm_wct_wide)problem->total_p + (pm_wct_wide)(problem->m + 1) * p);
    problem->total_p += p;
    problem->max_p = pm_wct_max(problem->max_p, p);
    book->least_cost += w * p;
  }
  problem->base = (int64_t)pm_wct_ceil_div(level_cost, 2 * (pm_wct_wide)problem->m);
}

static void copy_windows(pm_wct_rulebook *book, const pm_wct_model *model) {
  pm_wct_problem *problem = &book->problem;
  for (size_t j = 0; j < problem->n; j++) {
    int64_t earliest = book->earliest[j] = earliest_start(model, book->order[j]);
    book->window[j].first = problem->p[j] > 0 ? earliest / book->unit : 0;
    book->horizon = pm_wct_max(book->horizon, book->window[j].first + problem->total_p);
    book->offset +=
        problem->p[j] > 0 ? 0 : model->cost_factor * model->instance.w[book->order[j]] * earliest;
  }
  int64_t load = 0;
  int64_t unhindered = 0;
  for (size_t j = 0; j < problem->n; j++) {
    pm_wct_window *window = &book->window[j];
    int64_t latest = model->latest == NULL ? INT64_MAX : model->latest[book->order[j]];
    int64_t last = problem->p[j] > 0 ? book->horizon - problem->p[j] : 0;
    window->last = latest < book->earliest[j] ? -1 : pm_wct_min(last, latest / book->unit);
    book->timed |= window->first > 0 || window->last < pm_wct_min(last, load);
    load += problem->p[j];
    unhindered += problem->w[j] * (window->first + problem->p[j]);
  }
  load = 0;
  for (size_t j = 0; j < problem->n; j++) {
    load += problem->p[j];
    book->worst += problem->w[j] * (book->timed ? book->horizon : load);
    book->window[j].last = book->timed ? book->window[j].last : problem->total_p;
  }
  book->least = pm_wct_max(problem->base, unhindered);
}

/* Each job pays its least fee in the offset. */
static void copy_fees(pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t n = book->problem.n;
  size_t m = book->problem.m;
  for (size_t j = 0; j < n; j++) {
    size_t row = book->order[j] * m;
    int64_t least = INT64_MAX;
    int64_t most = 0;
    for (size_t k = 0; k < m; k++) {
      book->allowed[j * m + k] = model->allowed == NULL || model->allowed[row + k];
      if (model->fee != NULL && book->allowed[j * m + k]) {
        least = pm_wct_min(least, model->fee[row + k]);
      }
    }
    for (size_t k = 0; k < m && least < INT64_MAX; k++) {
      book->fee[k * n + j] = book->allowed[j * m + k] ? model->fee[row + k] - least : 0;
      most = pm_wct_max(most, book->fee[k * n + j]);
    }
    book->offset += least < INT64_MAX ? least : 0;
    book->worst += most;
  }
}

static void copy_variables(pm_wct_rulebook *book, const pm_wct_model *model) {
  for (size_t i = 0; i < book->variables; i++) {
    pm_wct_variable given = model->variable[i];
    int64_t direction = given.cost < 0 ? -1 : 1;
    book->variable[i] = (pm_wct_book_variable){.origin = given.cost < 0 ? given.max : given.min,
                                               .direction = direction,
                                               .range = given.max - given.min,
                                               .cost = direction * given.cost,
                                               .machine = PM_WCT_NO_MACHINE};
    book->offset += given.cost * book->variable[i].origin;
    book->worst += book->variable[i].cost * pm_wct_max(book->variable[i].range, 0);
  }
}

static pm_wct_status prepare(pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t n = model->instance.n;
  size_t m = (size_t)model->instance.m;
  pm_wct_budget_init(&book->budget, &(pm_wct_options){.memory_limit = SIZE_MAX});
  book->pool.budget = &book->budget;
  book->problem = (pm_wct_problem){.n = n, .m = m};
  book->offset = model->constant;
  book->variables = model->variables;
  book->problem.p = pm_wct_take(&book->pool, n, sizeof *book->problem.p);
  book->problem.w = pm_wct_take(&book->pool, n, sizeof *book->problem.w);
  book->order = pm_wct_take(&book->pool, n, sizeof *book->order);
  book->earliest = pm_wct_take(&book->pool, n, sizeof *book->earliest);
  book->window = pm_wct_take(&book->pool, n, sizeof *book->window);
  book->allowed = pm_wct_take(&book->pool, n * m, sizeof *book->allowed);
  book->fee = pm_wct_take(&book->pool, n * m, sizeof *book->fee);
  book->variable = pm_wct_take(&book->pool, book->variables, sizeof *book->variable);
  pm_wct_status status =
      book->pool.failed ? PM_WCT_ERROR_MEMORY : pm_wct_smith_order(&model->instance, book->order);
  for (size_t j = 0; status == PM_WCT_OK && j < n; j++) {
    status = earliest_start(model, j) < 0 ? PM_WCT_ERROR_NEGATIVE : status;
  }
  for (size_t r = 0; status == PM_WCT_OK && r < model->rules; r++) {
    status = validate_rule(model, &model->rule[r]);
  }
  if (status != PM_WCT_OK || !objective_fits(model, book->order)) {
    return status != PM_WCT_OK ? status : PM_WCT_ERROR_OVERFLOW;
  }
  copy_jobs(book, model);
  copy_windows(book, model);
  copy_fees(book, model);
  copy_variables(book, model);
  if (!pm_wct_copy_rules(book, model) || !pm_wct_find_features(book)) {
    return PM_WCT_ERROR_MEMORY;
  }
  pm_wct_sort_rules(book);
  return PM_WCT_OK;
}

pm_wct_status pm_wct_rulebook_new(const pm_wct_model *model, pm_wct_rulebook **book) {
  if (book != NULL) {
    *book = NULL;
  }
  if (model == NULL || book == NULL || (model->variables > 0 && model->variable == NULL) ||
      (model->rules > 0 && model->rule == NULL) || model->cost_factor < 0) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  if (model->instance.m < 1) {
    return PM_WCT_ERROR_NO_MACHINES;
  }
  if (model->instance.m > PM_WCT_MAX_RULED_MACHINES ||
      model->instance.n > (size_t)(PM_WCT_MAX_RULED_PAIRS / model->instance.m) ||
      model->variables > INT32_MAX || model->rules > INT32_MAX) {
    return PM_WCT_ERROR_DOES_NOT_FIT;
  }
  pm_wct_rulebook *made = calloc(1, sizeof *made);
  pm_wct_status status = made == NULL ? PM_WCT_ERROR_MEMORY : prepare(made, model);
  if (status == PM_WCT_OK) {
    *book = made;
  } else {
    pm_wct_rulebook_free(made);
  }
  return status;
}

void pm_wct_rulebook_free(pm_wct_rulebook *book) {
  if (book != NULL) {
    pm_wct_release(&book->pool);
    free(book);
  }
}
