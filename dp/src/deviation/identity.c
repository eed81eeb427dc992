/* Bounds and windows from cost = B + g/2, where g is the sum over all stages of (e - e') * Q.
 * Here e and e' are the efficiencies of the jobs before and after a stage, and Q is the sum of the
 * squared deviations of its loads from their mean. No term of g is negative. */
#include "deviation/deviation.h"

#include <math.h>

#define LARGE ((pm_wct_wide)1 << 122)

typedef struct {
  int64_t w;
  int64_t p;
} efficiency;

static efficiency efficiency_of(const pm_wct_problem *problem, size_t j) {
  return j < problem->n ? (efficiency){problem->w[j], problem->p[j]} : (efficiency){0, 1};
}

/* Returns job j's part of 2mB. */
static pm_wct_wide base_term(const pm_wct_plan *plan, size_t j) {
  const pm_wct_problem *problem = plan->problem;
  pm_wct_wide length = (pm_wct_wide)(problem->m - 1) * problem->p[j];
  return problem->w[j] * (2 * (pm_wct_wide)plan->stage[j + 1].total + length);
}

static pm_wct_wide floor_sqrt(pm_wct_wide value) {
  pm_wct_wide root = (pm_wct_wide)sqrt((double)value);
  while (root * root > value) {
    root--;
  }
  while ((root + 1) * (root + 1) <= value) {
    root++;
  }
  return root;
}

/* A better schedule has m * g <= slack, so m * (e - e') * Q <= slack at this stage. The deviations
 * add up to 0, so each has a square of at most Q * (m - 1) / m. Together:
 * (total - m * load)^2 <= (m - 1) * slack / (e - e'). */
static void narrow_window(pm_wct_stage *stage, efficiency before, efficiency after, int64_t m,
                          pm_wct_wide slack) {
  pm_wct_wide step = (pm_wct_wide)before.w * after.p - (pm_wct_wide)after.w * before.p;
  pm_wct_wide limit = (pm_wct_wide)before.p * after.p;
  if (step == 0 || (slack > 0 && limit > LARGE / slack / m)) {
    return;
  }
  pm_wct_wide reach = floor_sqrt(limit * slack * (m - 1) / step);
  stage->low = pm_wct_max(stage->low, (int64_t)pm_wct_ceil_div(stage->total - reach, m));
  stage->high = pm_wct_min(stage->high, (int64_t)((stage->total + reach) / m));
}

/* Counting only the terms of g up to this stage leaves the lower bound
 * cost + tail / 2m - e' * Q / 2, where `tail` is the later jobs' part of 2mB. */
static void set_bound(pm_wct_stage *stage, efficiency after, int64_t m, pm_wct_wide tail) {
  stage->scale = (pm_wct_wide)2 * m * after.p;
  stage->constant = tail * after.p + (pm_wct_wide)stage->total * stage->total * after.w;
  stage->credit = (pm_wct_wide)m * after.w;
}

/* From one stage to the next, a load grows by at most the job's length, and never falls. */
static bool spread_windows(pm_wct_plan *plan) {
  pm_wct_stage *stage = plan->stage;
  const int64_t *p = plan->problem->p;
  for (size_t j = plan->problem->n; j-- > 0;) {
    stage[j].low = pm_wct_max(stage[j].low, stage[j + 1].low - p[j]);
    stage[j].high = pm_wct_min(stage[j].high, stage[j + 1].high);
  }
  for (size_t j = 0; j < plan->problem->n; j++) {
    stage[j + 1].low = pm_wct_max(stage[j + 1].low, stage[j].low);
    stage[j + 1].high = pm_wct_min(stage[j + 1].high, stage[j].high + p[j]);
    if (stage[j].low > stage[j].high || stage[j + 1].low > stage[j + 1].high) {
      return false;
    }
  }
  return true;
}

bool pm_wct_apply_identity(pm_wct_plan *plan) {
  const pm_wct_problem *problem = plan->problem;
  int64_t m = (int64_t)problem->m;
  pm_wct_wide most = (pm_wct_wide)2 * m * plan->most_cost;
  /* Loads have cost at least e' / 2 times their squares, so no product in a scaled bound exceeds
   * most * max_p. If that is too large, the plan does without the identity. */
  if (most > LARGE / problem->max_p) {
    return true;
  }
  pm_wct_wide tail = 0;
  for (size_t j = 0; j < problem->n; j++) {
    tail += base_term(plan, j);
  }
  pm_wct_wide slack = most - tail;
  if (slack < 0) {
    return false;
  }
  for (size_t j = 0; j < problem->n; j++) {
    efficiency after = efficiency_of(problem, j + 1);
    tail -= base_term(plan, j);
    set_bound(&plan->stage[j + 1], after, m, tail);
    narrow_window(&plan->stage[j + 1], efficiency_of(problem, j), after, m, slack);
  }
  return spread_windows(plan);
}
