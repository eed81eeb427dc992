/* The root of a plain problem, with a poor incumbent. That keeps the heuristics from hiding a rule
 * that loses the optimum. */
#ifndef PM_WCT_TESTS_TRIALS_H
#define PM_WCT_TESTS_TRIALS_H

#include "jobs/reduction.h"
#include "plain_problem/priced.h"
#include "support/samples.h"

/* Its incumbent claims to cost a little more than the optimum. It must not be moved. */
typedef struct {
  pm_wct_budget budget;
  pm_wct_instance instance;
  pm_wct_reduction reduction;
  pm_wct_incumbent incumbent;
  pm_wct_priced priced;
  int64_t optimum;
} trial;

/* For positive jobs, which must outlive it. */
void set_up(trial *run, const sample *jobs, uint64_t *seed, int64_t optimum, pm_wct_isa isa);

/* Asserts that no memory is left over. */
void tear_down(trial *run);

/* Like draw_varied, without zeros. */
void draw_positive(sample *jobs, uint64_t *seed, size_t n, int64_t m, int64_t most);

/* Draws some 25 jobs of nearly equal efficiency, which often leave a gap. Returns their optimum. */
int64_t draw_wide_instance(sample *jobs, uint64_t *seed);

#endif
