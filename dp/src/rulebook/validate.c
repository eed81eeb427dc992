/* Refuses a model that is malformed, or whose numbers could overflow. */
#include "rulebook/book.h"

#include <math.h>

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

/* A cost may rise beyond all limits, which only forbids those starts, but it may not fall so. */
static pm_wct_status validate_curve(pm_wct_curve curve, size_t n) {
  double most = LARGEST_SUM / 4 / (double)n;
  for (size_t i = 0; i < curve.count; i++) {
    if (curve.piece == NULL || curve.piece[i].first > curve.piece[i].last ||
        (i > 0 && curve.piece[i].first <= curve.piece[i - 1].last)) {
      return PM_WCT_ERROR_ARGUMENT;
    }
    pm_wct_piece piece = curve.piece[i];
    double fall = fmin((double)piece.slope, 0) * ((double)piece.last - (double)piece.first);
    if (fabs((double)piece.value) - fall > most || fabs((double)piece.first) > most ||
        (piece.slope < 0 && (double)piece.last > most)) {
      return PM_WCT_ERROR_OVERFLOW;
    }
  }
  return PM_WCT_OK;
}

/* Adds the sizes of the resource's times to `times`. */
static pm_wct_status validate_resource(pm_wct_resource resource, size_t n, double *times) {
  double demand = (double)resource.capacity;
  for (size_t i = 0; i < resource.count; i++) {
    if (resource.task == NULL || resource.task[i].job >= n) {
      return PM_WCT_ERROR_ARGUMENT;
    }
    pm_wct_task task = resource.task[i];
    if (task.length < 0 || task.demand < 0) {
      return PM_WCT_ERROR_NEGATIVE;
    }
    *times += fabs((double)task.offset) + (double)task.length;
    demand += (double)task.demand;
  }
  return resource.capacity < 0  ? PM_WCT_ERROR_NEGATIVE
         : demand < LARGEST_SUM ? PM_WCT_OK
                                : PM_WCT_ERROR_OVERFLOW;
}

static pm_wct_status validate_links(const pm_wct_model *model) {
  size_t n = model->instance.n;
  double times = 0;
  pm_wct_status status = PM_WCT_OK;
  for (size_t i = 0; i < model->delays; i++) {
    if (model->delay[i].before >= n || model->delay[i].after >= n) {
      return PM_WCT_ERROR_ARGUMENT;
    }
    times += fabs((double)model->delay[i].lag);
  }
  for (size_t i = 0; i < model->resources && status == PM_WCT_OK; i++) {
    status = validate_resource(model->resource[i], n, &times);
  }
  return status != PM_WCT_OK || times < LARGEST_SUM / 4 ? status : PM_WCT_ERROR_OVERFLOW;
}

static pm_wct_status validate_columns(const pm_wct_model *model) {
  size_t n = model->instance.n;
  size_t m = (size_t)model->instance.m;
  pm_wct_status status = PM_WCT_OK;
  for (size_t column = 0; column < n * m && status == PM_WCT_OK; column++) {
    if ((model->duration != NULL && model->duration[column] < 0) ||
        (model->earliest != NULL && model->earliest[column / m] < 0)) {
      return PM_WCT_ERROR_NEGATIVE;
    }
    const pm_wct_curve *curve = model->curve == NULL ? NULL : &model->curve[column];
    if (curve != NULL && (column % m == 0 || !pm_wct_is_same_curve(curve[-1], *curve))) {
      status = validate_curve(*curve, n);
    }
  }
  return status;
}

pm_wct_status pm_wct_validate_model(const pm_wct_model *model) {
  const pm_wct_instance *instance = &model->instance;
  if ((model->variables > 0 && model->variable == NULL) ||
      (model->rules > 0 && model->rule == NULL) || (model->delays > 0 && model->delay == NULL) ||
      (model->resources > 0 && model->resource == NULL) || model->cost_factor < 0 ||
      (instance->n > 0 && instance->p == NULL && model->duration == NULL)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  if (instance->m < 1) {
    return PM_WCT_ERROR_NO_MACHINES;
  }
  if (instance->m > PM_WCT_MAX_RULED_MACHINES ||
      instance->n > (size_t)(PM_WCT_MAX_RULED_PAIRS / instance->m) ||
      model->variables > INT32_MAX || model->rules > INT32_MAX) {
    return PM_WCT_ERROR_DOES_NOT_FIT;
  }
  pm_wct_status status = validate_columns(model);
  for (size_t r = 0; status == PM_WCT_OK && r < model->rules; r++) {
    status = validate_rule(model, &model->rule[r]);
  }
  return status == PM_WCT_OK ? validate_links(model) : status;
}

/* Without windows, no job of a best schedule ends later than it would on one machine. */
bool pm_wct_objective_fits(const pm_wct_model *model, const int64_t *p, const uint32_t *order) {
  const pm_wct_instance *instance = &model->instance;
  size_t m = (size_t)instance->m;
  double size = fabs((double)model->constant);
  double load = 0;
  double last_release = 0;
  for (size_t i = 0; i < instance->n; i++) {
    load += (double)p[i];
    last_release = fmax(last_release, model->earliest == NULL ? 0 : (double)model->earliest[i]);
  }
  double end = model->earliest != NULL || model->latest != NULL ? last_release + load : 0;
  load = 0;
  for (size_t i = 0; i < instance->n; i++) {
    load += (double)p[order[i]];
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
