/* Builds a problem from job types, and evaluates its schedules. */
#include "jobs/problem.h"

#include <string.h>

pm_wct_status pm_wct_problem_init(pm_wct_problem *problem, const pm_wct_type *type, size_t count,
                                  size_t m, pm_wct_budget *budget) {
  *problem = (pm_wct_problem){.m = m, .type_count = count};
  pm_wct_wide base = pm_wct_types_base(type, count, (int64_t)m);
  if (base > INT64_MAX) {
    return PM_WCT_ERROR_OVERFLOW;
  }
  problem->base = (int64_t)base;
  for (size_t t = 0; t < count; t++) {
    problem->n += type[t].count;
  }
  problem->p = pm_wct_alloc(budget, problem->n, sizeof *problem->p);
  problem->w = pm_wct_alloc(budget, problem->n, sizeof *problem->w);
  problem->type = pm_wct_alloc(budget, count, sizeof *problem->type);
  if (problem->p == NULL || problem->w == NULL || problem->type == NULL) {
    return PM_WCT_ERROR_MEMORY;
  }
  size_t j = 0;
  for (size_t t = 0; t < count; t++) {
    problem->type[t] = type[t];
    problem->total_p += type[t].p * (int64_t)type[t].count;
    problem->max_p = pm_wct_max(problem->max_p, type[t].p);
    problem->max_w = pm_wct_max(problem->max_w, type[t].w);
    for (size_t copy = 0; copy < type[t].count; copy++, j++) {
      problem->p[j] = type[t].p;
      problem->w[j] = type[t].w;
    }
  }
  return PM_WCT_OK;
}

void pm_wct_problem_free(pm_wct_problem *problem, pm_wct_budget *budget) {
  pm_wct_free(budget, problem->p);
  pm_wct_free(budget, problem->w);
  pm_wct_free(budget, problem->type);
}

pm_wct_wide pm_wct_problem_cost(const pm_wct_problem *problem, const int32_t *machine,
                                int64_t *loads) {
  memset(loads, 0, problem->m * sizeof *loads);
  pm_wct_wide cost = 0;
  for (size_t j = 0; j < problem->n; j++) {
    loads[machine[j]] += problem->p[j];
    cost += (pm_wct_wide)problem->w[j] * loads[machine[j]];
  }
  return cost;
}
