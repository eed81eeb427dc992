/* A budget whose threads are ready at once. */
#ifndef PM_WCT_TESTS_CREWS_H
#define PM_WCT_TESTS_CREWS_H

#include "support/crew.h"
#include "support/harness.h"

/* After so much work, a budget's threads start. */
#define HEAD_START 1000000

static inline void begin_crew(pm_wct_budget *budget, pm_wct_crew *crew, int threads) {
  pm_wct_budget_init(budget, &(pm_wct_options){.threads = threads});
  pm_wct_crew_init(crew, budget);
  CU_ASSERT_EQUAL(pm_wct_hands(budget), 1);
  budget->work = HEAD_START;
  CU_ASSERT_EQUAL(pm_wct_hands(budget), (size_t)threads);
}

#endif
