/* Parts can be as short as ten microseconds, which is less than waking a thread takes. So a thread
 * looks out for the next one for a while before it sleeps. */
#include "support/crew.h"

#include "platform/clock.h"
#include "support/arithmetic.h"

#define WORK_BEFORE_THREADS 1000000
#define SECONDS_AWAKE 0.002
#define LOOKS_BETWEEN_YIELDS 2000
/* One part is often followed by another at once, so spare time begins only after these. */
#define LOOKS_AFTER_PART 10000
/* A shift lasts for both. */
#define SHIFT_STEPS 8
#define SHIFT_WORK 40000000

void pm_wct_crew_init(pm_wct_crew *crew, pm_wct_budget *budget) {
  *crew = (pm_wct_crew){.lock = PM_WCT_NEW_MUTEX, .wake = PM_WCT_NEW_CONDITION};
  budget->crew = crew;
}

static void wake_sleepers(pm_wct_crew *crew) {
  if (crew->asleep > 0) {
    pm_wct_lock(&crew->lock);
    pm_wct_wake_all(&crew->wake);
    pm_wct_unlock(&crew->lock);
  }
}

void pm_wct_dismiss(pm_wct_crew *crew) {
  crew->dismissed = true;
  crew->pastime_is_on = false;
  wake_sleepers(crew);
  while (crew->hired > 0) {
    pm_wct_join_thread(&crew->thread[--crew->hired]);
  }
}

/* A task stays posted until its last part has ended, so whoever claims one may read it. */
static void take_parts(pm_wct_crew *crew) {
  for (size_t part = crew->unclaimed; part > 0; part = crew->unclaimed) {
    if (atomic_compare_exchange_weak(&crew->unclaimed, &part, part - 1)) {
      crew->task(crew->context, part);
      crew->unfinished--;
    }
  }
}

static bool is_wanted(const pm_wct_crew *crew) {
  return crew->unclaimed > 0 || crew->pastime_is_on || crew->dismissed;
}

static void await_task(pm_wct_crew *crew) {
  double until = pm_wct_seconds() + SECONDS_AWAKE;
  do {
    for (int look = 0; look < LOOKS_BETWEEN_YIELDS; look++) {
      if (is_wanted(crew)) {
        return;
      }
    }
    pm_wct_yield();
  } while (pm_wct_seconds() < until);
  pm_wct_lock(&crew->lock);
  crew->asleep++;
  while (!is_wanted(crew)) {
    pm_wct_wait(&crew->wake, &crew->lock);
  }
  crew->asleep--;
  pm_wct_unlock(&crew->lock);
}

/* The count rises before the look at the flag, so whoever clears that can wait for a count of 0. */
static void pass_time(pm_wct_crew *crew, size_t hand) {
  crew->occupied++;
  if (crew->pastime_is_on && !crew->pastime(crew->pastime_context, hand)) {
    crew->pastime_is_on = false;
  }
  crew->occupied--;
}

static void serve(void *context) {
  pm_wct_crew *crew = context;
  size_t hand = ++crew->arrived;
  while (!crew->dismissed) {
    take_parts(crew);
    if (crew->pastime_is_on) {
      pass_time(crew, hand);
    }
    await_task(crew);
  }
}

size_t pm_wct_hands(const pm_wct_budget *budget) {
  bool able = budget->options.threads > 1 && budget->crew != NULL &&
              pm_wct_on_calling_thread(budget) && !budget->is_divided &&
              (budget->crew->pastime_gives_way || !budget->crew->pastime_is_on) &&
              budget->work >= WORK_BEFORE_THREADS;
  return able ? (size_t)budget->options.threads : 1;
}

/* A thread that the system refuses only makes the work slower. */
static void hire(pm_wct_crew *crew, size_t wanted) {
  for (; crew->hired < wanted; crew->hired++) {
    crew->thread[crew->hired] = (pm_wct_thread){.run = serve, .context = crew};
    if (!pm_wct_start_thread(&crew->thread[crew->hired])) {
      return;
    }
  }
}

/* Only this thread may call the budget's `stop`, so it goes on doing that while it waits. */
static void await_zero(pm_wct_budget *budget, const atomic_size_t *count) {
  for (unsigned look = 1; *count > 0; look++) {
    if (look % (50 * LOOKS_BETWEEN_YIELDS) == 0) {
      pm_wct_poll(budget);
    }
    if (look % LOOKS_BETWEEN_YIELDS == 0) {
      pm_wct_yield();
    }
  }
}

void pm_wct_offer_pastime(pm_wct_budget *budget, pm_wct_step_of *step, void *context) {
  pm_wct_crew *crew = budget->crew;
  if (crew->pastime == NULL) {
    crew->pastime = step;
    crew->pastime_context = context;
  }
  hire(crew, (size_t)budget->options.threads - 1);
  crew->pastime_is_on = true;
  wake_sleepers(crew);
}

void pm_wct_offer_spare_time(pm_wct_budget *budget, pm_wct_step_of *step, void *context) {
  budget->crew->pastime_gives_way = true;
  pm_wct_offer_pastime(budget, step, context);
}

void pm_wct_serve_host(pm_wct_budget *own) {
  pm_wct_crew *crew = own->host;
  for (int looks = 0; looks < LOOKS_AFTER_PART && !crew->dismissed; looks++) {
    if (crew->unclaimed > 0 || !crew->pastime_is_on) {
      await_task(crew);
      take_parts(crew);
      looks = 0;
    }
  }
  own->called_off = crew->dismissed;
}

void pm_wct_pause_pastime(pm_wct_budget *budget) {
  if (budget->crew != NULL) {
    budget->crew->pastime_is_on = false;
  }
}

void pm_wct_end_pastime(pm_wct_budget *budget) {
  pm_wct_crew *crew = budget->crew;
  if (crew != NULL && crew->pastime != NULL) {
    crew->pastime_is_on = false;
    budget->called_off = true;
    await_zero(budget, &crew->occupied);
    budget->called_off = false;
    crew->pastime = NULL;
  }
}

static void share_parts(pm_wct_budget *budget, size_t parts, pm_wct_part_of *task, void *context) {
  pm_wct_crew *crew = budget->crew;
  budget->is_divided = true;
  crew->task = task;
  crew->context = context;
  crew->unfinished = parts - 1;
  crew->unclaimed = parts - 1;
  wake_sleepers(crew);
  task(context, 0);
  take_parts(crew);
  await_zero(budget, &crew->unfinished);
  budget->is_divided = false;
}

void pm_wct_divide_work(pm_wct_budget *budget, size_t parts, pm_wct_part_of *task, void *context) {
  size_t hands = budget == NULL ? 1 : pm_wct_min_size(pm_wct_hands(budget), parts);
  if (hands > 1) {
    hire(budget->crew, hands - 1);
    share_parts(budget, parts, task, context);
    return;
  }
  for (size_t part = 0; part < parts; part++) {
    task(context, part);
  }
}

typedef struct {
  pm_wct_budget *budget;
  uint64_t until;
  pm_wct_step_of *step;
  void *context;
  atomic_bool over;
} shift;

static void take_steps(void *context, size_t hand) {
  shift *run = context;
  bool going = true;
  for (uint64_t steps = 1; going && !run->over && pm_wct_poll(run->budget); steps++) {
    going = run->step(run->context, hand) &&
            (hand > 0 || steps < SHIFT_STEPS || run->budget->work < run->until);
  }
  if (hand == 0) {
    run->over = true;
  }
}

void pm_wct_work_shift(pm_wct_budget *budget, pm_wct_step_of *step, void *context) {
  shift run = {budget, budget->work + SHIFT_WORK, step, context, false};
  pm_wct_divide_work(budget, pm_wct_hands(budget), take_steps, &run);
}
