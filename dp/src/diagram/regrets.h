/* What it costs to leave a job behind: its regret at a time is the least that a path loses against
 * the shortest one, if it starts the job then or later. */
#ifndef PM_WCT_DIAGRAM_REGRETS_H
#define PM_WCT_DIAGRAM_REGRETS_H

#include "diagram/walk.h"

/* By periods of time, in ticks. */
typedef struct {
  size_t n;
  size_t words;
  int64_t origin;
  int grain; /* a period is 2^grain units of time */
  size_t periods;
  int64_t *regret;   /* [period * n + job]; PM_WCT_FAR where the job can no longer start */
  uint64_t *overdue; /* for each period, the set of jobs whose regret has risen since the first */
} pm_wct_regrets;

typedef struct {
  int64_t greatest;
  double rise; /* of all together, since the first period */
} pm_wct_regret;

/* For a relaxation of diagrams that was just tightened. Look at the pool's `failed`. */
void pm_wct_tabulate_regrets(pm_wct_regrets *regrets, const pm_wct_relaxation *relaxation,
                             pm_wct_pool *pool);

/* Of the overdue jobs that are not done. */
static inline pm_wct_regret pm_wct_regret_at(const pm_wct_regrets *regrets, const uint64_t *done,
                                             int64_t time) {
  size_t period = (size_t)(pm_wct_max(time - regrets->origin, 0) >> regrets->grain);
  period = pm_wct_min_size(period, regrets->periods - 1);
  const int64_t *now = regrets->regret + period * regrets->n;
  pm_wct_regret regret = {0, 0};
  for (size_t word = 0; word < regrets->words; word++) {
    uint64_t left = regrets->overdue[period * regrets->words + word] & ~done[word];
    for (; left != 0; left &= left - 1) {
      size_t job = word * PM_WCT_JOBS_PER_WORD + (size_t)__builtin_ctzll(left);
      regret.greatest = pm_wct_max(regret.greatest, now[job]);
      regret.rise += (double)(now[job] - regrets->regret[job]);
    }
  }
  return regret;
}

#endif
