/* Threads that the calling thread shares work with. They start when they are first needed. */
#ifndef PM_WCT_SUPPORT_CREW_H
#define PM_WCT_SUPPORT_CREW_H

#include "support/budget.h"

typedef void pm_wct_part_of(void *context, size_t part);
typedef bool pm_wct_step_of(void *context, size_t hand);

/* It points into itself, so it must not be moved. */
typedef struct pm_wct_crew {
  size_t hired;
  pm_wct_part_of *task;
  void *context;
  atomic_size_t unclaimed;
  atomic_size_t unfinished;
  pm_wct_step_of *pastime;
  void *pastime_context;
  atomic_bool pastime_is_on;
  bool pastime_gives_way;
  atomic_size_t occupied; /* with it */
  atomic_size_t arrived;
  atomic_size_t asleep;
  atomic_bool dismissed;
  pm_wct_mutex lock;
  pm_wct_condition wake;
  pm_wct_thread thread[PM_WCT_MAX_THREADS - 1];
} pm_wct_crew;

/* Gives the budget a crew, which must be dismissed in the end. */
void pm_wct_crew_init(pm_wct_crew *crew, pm_wct_budget *budget);
void pm_wct_dismiss(pm_wct_crew *crew);

/* Returns how many parts could run at once now. That is 1 within a part, during a pastime that
 * does not give way, and in the first millisecond of work, which would not pay for a thread. */
size_t pm_wct_hands(const pm_wct_budget *budget);

/* Runs each part once, and returns when all have ended. The first runs on this thread, and so does
 * any that no other takes up: no part may wait for another. Without a budget, all do. */
void pm_wct_divide_work(pm_wct_budget *budget, size_t parts, pm_wct_part_of *task, void *context);

/* Each of the pm_wct_hands calls `step` until that returns false, or until it has on hand 0, which
 * is this thread. The shift also ends once it has been worth the wait for the last steps. */
void pm_wct_work_shift(pm_wct_budget *budget, pm_wct_step_of *step, void *context);

/* Makes the other threads call `step` while this one goes on, until that returns false or there is
 * a pause. There must be several hands, and no other pastime until this one has been ended. */
void pm_wct_offer_pastime(pm_wct_budget *budget, pm_wct_step_of *step, void *context);

/* The first lets the steps that have begun finish. The second stops them, and waits for that. */
void pm_wct_pause_pastime(pm_wct_budget *budget);
void pm_wct_end_pastime(pm_wct_budget *budget);

/* Offers a pastime that only fills the time between parts. Its steps spend from budgets of their
 * own, whose `host` is the crew. A pause holds them where they are, and dismissal calls them off.
 */
void pm_wct_offer_spare_time(pm_wct_budget *budget, pm_wct_step_of *step, void *context);

/* Such a step takes up the parts that wait, whenever it spends. Between, it may call the second. */
void pm_wct_serve_host(pm_wct_budget *own);
static inline void pm_wct_give_way(pm_wct_budget *own) {
  const pm_wct_crew *host = own->host;
  if (host != NULL && (host->unclaimed > 0 || !host->pastime_is_on)) {
    pm_wct_serve_host(own);
  }
}

#endif
