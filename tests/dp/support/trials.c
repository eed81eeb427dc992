#include "support/trials.h"

#include "load_network/windows.h"
#include "support/harness.h"

void set_up(trial *run, const sample *jobs, uint64_t *seed, int64_t optimum, pm_wct_isa isa) {
  *run = (trial){.instance = instance_of(jobs)};
  pm_wct_budget_init(&run->budget, &(pm_wct_options){.isa = isa});
  run->budget.options.method = PM_WCT_METHOD_LAWLER_MOORE; /* which keeps the jobs as they are */
  CU_ASSERT_FATAL(pm_wct_reduction_init(&run->reduction, &run->instance, &run->budget) ==
                  PM_WCT_OK);
  CU_ASSERT_FATAL(pm_wct_incumbent_init(&run->incumbent, &run->reduction.problem, &run->budget) ==
                  PM_WCT_OK);
  run->optimum = optimum / run->reduction.scale;
  run->incumbent.cost = run->optimum + 1 + draw(seed, 0, 1) * draw(seed, 0, optimum / 100);
  CU_ASSERT_FATAL(pm_wct_proof_network(&run->priced.loads, &run->incumbent));
  CU_ASSERT_FATAL(pm_wct_priced_equip(&run->priced, &run->incumbent));
  pm_wct_level_prices(&run->reduction.problem, run->priced.relaxation.price);
}

void tear_down(trial *run) {
  pm_wct_priced_free(&run->priced);
  pm_wct_incumbent_free(&run->incumbent);
  pm_wct_reduction_free(&run->reduction, &run->budget);
  CU_ASSERT_EQUAL(run->budget.memory, 0);
}

void draw_positive(sample *jobs, uint64_t *seed, size_t n, int64_t m, int64_t most) {
  draw_varied(jobs, seed, n, m, most);
  for (size_t j = 0; j < n; j++) {
    jobs->p[j] = pm_wct_max(jobs->p[j], 1);
    jobs->w[j] = pm_wct_max(jobs->w[j], 1);
  }
}

int64_t draw_wide_instance(sample *jobs, uint64_t *seed) {
  draw_uniform(jobs, seed, (size_t)draw(seed, 22, 28), 4, 12);
  for (size_t j = 0; j < jobs->n; j++) {
    jobs->p[j] += 4;
    jobs->w[j] = 3 * jobs->p[j] + draw(seed, -1, 1);
  }
  return proven_cost(jobs, PM_WCT_METHOD_LAWLER_MOORE);
}
