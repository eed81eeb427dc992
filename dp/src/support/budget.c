/* Keeps a run within its limits of time and work. */
#include "support/budget.h"

#include "platform/clock.h"
#include "support/arithmetic.h"
#include "support/crew.h"

#include <math.h>

#define DEFAULT_MEMORY ((size_t)3 << 30)
#define WORK_BETWEEN_POLLS 100000

void pm_wct_budget_init(pm_wct_budget *budget, const pm_wct_options *options) {
  *budget = (pm_wct_budget){.caller = pm_wct_this_thread(), .deadline = INFINITY};
  if (options != NULL) {
    budget->options = *options;
  }
  budget->options.threads =
      (int)pm_wct_min(pm_wct_max(budget->options.threads, 1), PM_WCT_MAX_THREADS);
  if (budget->options.memory_limit == 0) {
    budget->options.memory_limit = DEFAULT_MEMORY;
  }
  if (budget->options.work_limit == 0) {
    budget->options.work_limit = UINT64_MAX;
  }
  if (budget->options.time_limit > 0) {
    budget->deadline = pm_wct_seconds() + budget->options.time_limit;
  }
}

uint64_t pm_wct_budget_resume(pm_wct_budget *budget, const pm_wct_options *options,
                              size_t most_memory) {
  size_t memory = budget->memory;
  uint64_t work = budget->work;
  struct pm_wct_crew *crew = budget->crew;
  pm_wct_budget_init(budget, options);
  uint64_t slice = budget->options.work_limit;
  budget->options.work_limit = UINT64_MAX;
  if (budget->options.memory_limit > most_memory) {
    budget->options.memory_limit = most_memory;
  }
  budget->memory = memory;
  budget->work = work;
  budget->crew = crew;
  return slice;
}

static bool reach(pm_wct_budget *budget, pm_wct_limit limit) {
  pm_wct_limit none = PM_WCT_LIMIT_NONE;
  atomic_compare_exchange_strong(&budget->limit, &none, limit);
  return false;
}

bool pm_wct_poll(pm_wct_budget *budget) {
  const pm_wct_options *options = &budget->options;
  if (pm_wct_stopped(budget)) {
    return false;
  }
  if (options->time_limit > 0 && pm_wct_seconds() >= budget->deadline) {
    return reach(budget, PM_WCT_LIMIT_TIME);
  }
  if (options->stop != NULL && pm_wct_on_calling_thread(budget) &&
      options->stop(options->context)) {
    return reach(budget, PM_WCT_LIMIT_STOP);
  }
  return true;
}

bool pm_wct_spend(pm_wct_budget *budget, uint64_t work) {
  pm_wct_give_way(budget);
  uint64_t total = atomic_fetch_add_explicit(&budget->work, work, memory_order_relaxed) + work;
  if (total > budget->options.work_limit) {
    return reach(budget, PM_WCT_LIMIT_WORK);
  }
  if (total < budget->next_poll) {
    return !pm_wct_stopped(budget);
  }
  if (pm_wct_on_calling_thread(budget)) {
    budget->next_poll = total + WORK_BETWEEN_POLLS;
  }
  return pm_wct_poll(budget);
}
