/* Prepares a model: its jobs, machines and variables here, and the rest in the files beside it. */
#include "rulebook/book.h"

#include <stdlib.h>

/* A weightless job that is longer than this takes no room in a network by loads. It comes last,
 * where it delays nothing that has a cost. */
#define OUTSIZED (1 << 10)

static bool is_allowed(const pm_wct_rulebook *book, const pm_wct_model *model, size_t column) {
  return (model->allowed == NULL || model->allowed[column]) &&
         (model->duration == NULL || column % book->problem.m == book->running ||
          model->duration[column] <= PM_WCT_LONGEST_DURATION);
}

/* Fills `shortest` with each job's least time on a machine, in the model's order. */
static void find_shortest(const pm_wct_rulebook *book, const pm_wct_model *model,
                          int64_t *shortest) {
  size_t m = book->problem.m;
  for (size_t j = 0; j < book->problem.n; j++) {
    shortest[j] = model->duration == NULL ? model->instance.p[j] : INT64_MAX;
    for (size_t k = 0; model->duration != NULL && k < book->running; k++) {
      if (is_allowed(book, model, j * m + k)) {
        shortest[j] = pm_wct_min(shortest[j], model->duration[j * m + k]);
      }
    }
    shortest[j] = model->duration != NULL && shortest[j] == INT64_MAX ? 0 : shortest[j];
  }
}

/* Times are still in the model's unit. A forbidden column gets the job's least time. */
static void copy_durations(pm_wct_rulebook *book, const pm_wct_model *model,
                           const int64_t *shortest) {
  size_t n = book->problem.n;
  size_t m = book->problem.m;
  book->alike = book->running == m;
  for (size_t j = 0; j < n; j++) {
    size_t row = book->order[j] * m;
    book->rank[book->order[j]] = (uint32_t)j;
    book->problem.p[j] = shortest[book->order[j]];
    for (size_t k = 0; k < m; k++) {
      book->allowed[j * m + k] = is_allowed(book, model, row + k);
      bool own = model->duration != NULL && book->allowed[j * m + k];
      int64_t duration = own ? model->duration[row + k] : book->problem.p[j];
      book->duration[k * n + j] = k < book->running ? duration : 0;
      book->alike = book->alike && duration == book->problem.p[j];
    }
  }
}

static void copy_weights(pm_wct_rulebook *book, const pm_wct_model *model) {
  pm_wct_problem *problem = &book->problem;
  pm_wct_wide level_cost = 0;
  for (size_t j = 0; j < problem->n; j++) {
    int64_t p = problem->p[j];
    pm_wct_wide w = (pm_wct_wide)model->instance.w[book->order[j]] * model->cost_factor;
    w *= p == 0 && book->alike && !book->timed ? 0 : book->unit;
    problem->w[j] = w > PM_WCT_DEAREST ? PM_WCT_DEAREST + 1 : (int64_t)w;
    level_cost +=
        p == 0 ? 0 : w * (2 * (pm_wct_wide)problem->total_p + (problem->m + 1) * (pm_wct_wide)p);
    problem->total_p += p;
    problem->max_p = pm_wct_max(problem->max_p, p);
  }
  /* No job is faster than its least time, so this holds on machines that differ too. */
  if (book->running == problem->m) {
    problem->base = (int64_t)pm_wct_ceil_div(level_cost, 2 * (pm_wct_wide)problem->m);
  }
}

/* Finds each machine's own Smith order, and whether the jobs' numbers serve for all. */
static pm_wct_status sort_machines(pm_wct_rulebook *book) {
  size_t n = book->problem.n;
  size_t m = book->problem.m;
  book->in_smith_order = !book->timed;
  for (size_t k = 0; k < m && !book->timed; k++) {
    uint32_t *smith = book->smith + k * n;
    const pm_wct_instance jobs = {n, 1, book->duration + k * n, pm_wct_weights_on(book, k)};
    pm_wct_status status = book->alike ? PM_WCT_OK : pm_wct_smith_order(&jobs, smith);
    if (status != PM_WCT_OK) {
      return status;
    }
    for (uint32_t step = 0, last = 0; step < n; step++) {
      uint32_t j = smith[step] = book->alike || k == book->running ? step : smith[step];
      if (book->allowed[j * m + k] && (jobs.p[j] > 0 || jobs.w[j] > 0)) {
        book->in_smith_order = book->in_smith_order && j >= last;
        last = j;
      }
    }
  }
  for (size_t i = 0; i < n * m && book->in_smith_order; i++) {
    book->smith[i] = (uint32_t)(i % n);
  }
  return PM_WCT_OK;
}

static void copy_lengths(pm_wct_rulebook *book) {
  const pm_wct_problem *problem = &book->problem;
  for (size_t i = 0; i < problem->n * problem->m; i++) {
    bool outsized = !book->timed && problem->w[i % problem->n] == 0 && book->duration[i] > OUTSIZED;
    book->length[i] = outsized && !book->alike ? 0 : book->duration[i];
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
  book->worst = book->clipped ? pm_wct_min(book->worst, PM_WCT_DEAREST) : book->worst;
}

static void make_room(pm_wct_rulebook *book) {
  size_t n = book->problem.n;
  size_t pairs = n * book->problem.m;
  pm_wct_pool *pool = &book->pool;
  book->problem.p = pm_wct_take(pool, n, sizeof *book->problem.p);
  book->problem.w = pm_wct_take(pool, n, sizeof *book->problem.w);
  book->no_weight = pm_wct_take(pool, n, sizeof *book->no_weight);
  book->order = pm_wct_take(pool, n, sizeof *book->order);
  book->rank = pm_wct_take(pool, n, sizeof *book->rank);
  book->allowed = pm_wct_take(pool, pairs, sizeof *book->allowed);
  book->duration = pm_wct_take(pool, pairs, sizeof *book->duration);
  book->length = pm_wct_take(pool, pairs, sizeof *book->length);
  book->smith = pm_wct_take(pool, pairs, sizeof *book->smith);
  book->variable = pm_wct_take(pool, book->variables, sizeof *book->variable);
}

static pm_wct_status copy_jobs(pm_wct_rulebook *book, const pm_wct_model *model) {
  int64_t *shortest = pm_wct_take(&book->pool, book->problem.n, sizeof *shortest);
  make_room(book);
  if (book->pool.failed) {
    return PM_WCT_ERROR_MEMORY;
  }
  find_shortest(book, model, shortest);
  const pm_wct_instance jobs = {book->problem.n, 1, shortest, model->instance.w};
  pm_wct_status status = pm_wct_smith_order(&jobs, book->order);
  if (status != PM_WCT_OK || !pm_wct_objective_fits(model, shortest, book->order)) {
    return status != PM_WCT_OK ? status : PM_WCT_ERROR_OVERFLOW;
  }
  copy_durations(book, model, shortest);
  if (!pm_wct_copy_links(book, model)) {
    return PM_WCT_ERROR_MEMORY;
  }
  pm_wct_measure_time(book, model);
  copy_weights(book, model);
  copy_lengths(book);
  return sort_machines(book);
}

static pm_wct_status prepare(pm_wct_rulebook *book, const pm_wct_model *model) {
  pm_wct_budget_init(&book->budget, &(pm_wct_options){.memory_limit = SIZE_MAX});
  book->pool.budget = &book->budget;
  book->problem = (pm_wct_problem){.n = model->instance.n, .m = (size_t)model->instance.m};
  book->running = book->problem.m - model->last_is_absence;
  book->offset = model->constant;
  book->variables = model->variables;
  pm_wct_status status = copy_jobs(book, model);
  if (status != PM_WCT_OK) {
    return status;
  }
  if (!pm_wct_copy_costs(book, model) || !pm_wct_list_jobs(book)) {
    return PM_WCT_ERROR_MEMORY;
  }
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
  pm_wct_status status =
      model == NULL || book == NULL ? PM_WCT_ERROR_ARGUMENT : pm_wct_validate_model(model);
  if (status != PM_WCT_OK) {
    return status;
  }
  pm_wct_rulebook *made = calloc(1, sizeof *made);
  status = made == NULL ? PM_WCT_ERROR_MEMORY : prepare(made, model);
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
