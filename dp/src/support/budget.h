/* The limits of one run: memory, time, work and the stop callback. Threads may share a budget. */
#ifndef PM_WCT_SUPPORT_BUDGET_H
#define PM_WCT_SUPPORT_BUDGET_H

#include "platform/threads.h"

#include <pm_wct/dp.h>

#include <stdatomic.h>

typedef struct {
  pm_wct_options options; /* with the defaults filled in, and the threads within their range */
  pm_wct_thread_id caller;
  struct pm_wct_crew *crew; /* null, or the threads that the caller may share work with */
  struct pm_wct_crew *host; /* null, or the crew in whose spare time this budget is spent */
  double deadline;
  atomic_size_t memory;
  bool is_divided;            /* the crew is at work on the parts of a task */
  struct pm_wct_arena *arena; /* may be null; serves allocations first, unless work is divided */
  _Atomic uint64_t work;
  _Atomic uint64_t next_poll;
  _Atomic uint64_t states;
  _Atomic pm_wct_limit limit; /* the first of time, work and stop that was reached */
  atomic_bool called_off;     /* one thread has finished the task of all, for now */
  atomic_bool system_refused; /* malloc failed, as opposed to the budget running out */
} pm_wct_budget;

/* Starts the clock. `options` may be null. A budget needs no clean-up. */
void pm_wct_budget_init(pm_wct_budget *budget, const pm_wct_options *options);

/* Applies new limits to a search that runs in slices, and keeps its crew and its totals. Its
 * memory is at most `most_memory`. The limit on work is returned instead, since a slice ends only
 * between steps. */
uint64_t pm_wct_budget_resume(pm_wct_budget *budget, const pm_wct_options *options,
                              size_t most_memory);

/* Counts `work` units of about a nanosecond, and returns whether to go on. Cheap enough for
 * every row of a table: it looks at the clock and the callback only now and then. */
bool pm_wct_spend(pm_wct_budget *budget, uint64_t work);

/* Returns whether to go on, looking at the clock and the callback now. */
bool pm_wct_poll(pm_wct_budget *budget);

/* For the `index`th item of a loop whose work is counted as a whole: only a very long one polls. */
static inline bool pm_wct_goes_on(pm_wct_budget *budget, size_t index) {
  return (index + 1) % (1 << 17) != 0 || pm_wct_poll(budget);
}

static inline bool pm_wct_stopped(const pm_wct_budget *budget) {
  return budget->limit != PM_WCT_LIMIT_NONE || budget->called_off;
}

static inline bool pm_wct_on_calling_thread(const pm_wct_budget *budget) {
  return pm_wct_is_this_thread(budget->caller);
}

#endif
