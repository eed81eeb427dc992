/* Adapts liblbfgs, which minimises, to the budget and to rejected points. */
#include "engine/ascent.h"

#include <lbfgs.h>
#include <limits.h>
#include <math.h>
#include <string.h>

/* A build of liblbfgs with SSE needs a multiple of this many variables. */
#define PADDING 16

typedef struct {
  const pm_wct_ascent *ascent;
  pm_wct_budget *budget;
  double *best;
  double best_value;
  double slope; /* the squared length of the gradient at the best point */
} best_point;

static double negated(void *context, const double *x, double *gradient, int padded, double step) {
  (void)step;
  best_point *run = context;
  size_t size = run->ascent->size;
  double value = -INFINITY;
  if (pm_wct_spend(run->budget, size * (size_t)run->ascent->history * 3)) {
    value = run->ascent->evaluate(run->ascent->context, x, gradient);
  }
  if (!isfinite(value)) {
    memset(gradient, 0, (size_t)padded * sizeof *gradient);
    return 1e100;
  }
  memset(gradient + size, 0, ((size_t)padded - size) * sizeof *gradient);
  double slope = 0;
  for (size_t i = 0; i < size; i++) {
    slope += gradient[i] * gradient[i];
    gradient[i] = -gradient[i];
  }
  if (value > run->best_value) {
    run->best_value = value;
    run->slope = slope;
    memcpy(run->best, x, size * sizeof *x);
  }
  return -value;
}

static int finished(void *context, const double *x, const double *gradient, double value,
                    double x_length, double gradient_length, double step, int size, int steps,
                    int evaluations) {
  (void)x, (void)gradient, (void)value, (void)x_length, (void)gradient_length, (void)step;
  (void)size, (void)steps, (void)evaluations;
  const best_point *run = context;
  return pm_wct_stopped(run->budget) ||
         run->slope < run->ascent->tolerance * run->ascent->tolerance;
}

bool pm_wct_ascend(const pm_wct_ascent *ascent, double *x, double *value, pm_wct_budget *budget) {
  size_t padded = (ascent->size / PADDING + 1) * PADDING;
  if (padded > INT_MAX ||
      padded * (2 * (size_t)ascent->history + 6) * sizeof *x > pm_wct_memory_left(budget)) {
    return false;
  }
  double *point = lbfgs_malloc((int)padded);
  int outcome = LBFGSERR_OUTOFMEMORY;
  if (point != NULL) {
    memset(point, 0, padded * sizeof *point);
    memcpy(point, x, ascent->size * sizeof *x);
    lbfgs_parameter_t parameters;
    lbfgs_parameter_init(&parameters);
    parameters.m = ascent->history;
    parameters.epsilon = 1e-14;
    parameters.max_iterations = ascent->steps;
    parameters.max_linesearch = 20;
    parameters.linesearch = LBFGS_LINESEARCH_BACKTRACKING_WOLFE;
    best_point run = {ascent, budget, x, -INFINITY, INFINITY};
    outcome = lbfgs((int)padded, point, NULL, negated, finished, &run, &parameters);
    *value = run.best_value;
    lbfgs_free(point);
  }
  if (outcome == LBFGSERR_OUTOFMEMORY) {
    budget->system_refused = true;
  }
  return outcome != LBFGSERR_OUTOFMEMORY;
}
