/* Every job of a part is a type of its own, since copies need not start in their order there. */
#include "plain_problem/part.h"

bool pm_wct_part_init(pm_wct_part *part, const pm_wct_loads *whole, const size_t *job, size_t n,
                      size_t m) {
  pm_wct_budget *budget = whole->budget;
  pm_wct_type *type = pm_wct_alloc(budget, n, sizeof *type);
  for (size_t j = 0; j < n && type != NULL; j++) {
    type[j] = (pm_wct_type){whole->p[job[j]], whole->w[job[j]], 1};
  }
  bool fits = type != NULL &&
              pm_wct_problem_init(&part->problem, type, n, m, budget) == PM_WCT_OK &&
              pm_wct_incumbent_init(&part->best, &part->problem, budget) == PM_WCT_OK;
  pm_wct_free(budget, type);
  if (!fits) {
    return false;
  }
  pm_wct_loads *loads = &part->priced.loads;
  *loads = *whole;
  loads->n = n;
  loads->p = part->problem.p;
  loads->w = part->problem.w;
  loads->plain = &part->problem;
  if (!pm_wct_loads_init(loads, (int64_t)m)) {
    return false;
  }
  for (size_t j = 0; j < n; j++) {
    loads->whole[j] = whole->whole[job[j]];
  }
  return true;
}

bool pm_wct_part_equip(pm_wct_part *part, const double *price, const size_t *job) {
  pm_wct_lay_out(&part->priced.loads);
  bool fits = pm_wct_priced_equip(&part->priced, &part->best);
  for (size_t j = 0; j < part->problem.n && fits; j++) {
    part->priced.relaxation.price[j] = price[job[j]];
  }
  return fits;
}

void pm_wct_part_free(pm_wct_part *part, pm_wct_budget *budget) {
  pm_wct_priced_free(&part->priced);
  pm_wct_incumbent_free(&part->best);
  pm_wct_problem_free(&part->problem, budget);
  *part = (pm_wct_part){0};
}
