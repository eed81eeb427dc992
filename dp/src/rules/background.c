/* Much of a proof keeps only one thread busy. The others polish meanwhile, each with a planner and
 * a budget of its own. They and the lead never wait for each other: all that they share lies on a
 * board, which is one more planner. What they were told may be out of date, which does no harm,
 * since they prove nothing and every solution is checked. */
#include "rules/planner.h"

/* They get one part in so many of the memory that is left at the start. */
#define MEMORY_PARTS 16

struct pm_wct_background {
  pm_wct_mutex lock;
  pm_wct_planner *board; /* its `polish_work` is that of all polishers */
  size_t hands;
  size_t memory_limit; /* the lead's, when they began */
  size_t charge;       /* on its budget, for all that they may use */
  pm_wct_planner *polisher[PM_WCT_MAX_THREADS];
  bool failed;
};

static bool polish(void *context, size_t hand) {
  struct pm_wct_background *self = context;
  pm_wct_planner *own = self->polisher[hand];
  pm_wct_lock(&self->lock);
  pm_wct_share_root(own, self->board);
  pm_wct_unlock(&self->lock);
  uint64_t before = own->budget->work;
  bool fits = pm_wct_polish_solution(own);
  pm_wct_spend(own->budget, 1);
  own->polish_work += own->budget->work - before;
  pm_wct_lock(&self->lock);
  pm_wct_adopt_solution(self->board, own);
  self->board->polish_work += own->budget->work - before;
  self->board->moves = own->moves;
  self->failed |= !fits;
  pm_wct_unlock(&self->lock);
  return fits;
}

/* Leaves a new crew, which has no thread that the next background would not know. */
static void end_background(pm_wct_planner *lead) {
  pm_wct_dismiss(&lead->crew);
  pm_wct_free_background(lead);
  pm_wct_crew_init(&lead->crew, lead->budget);
}

/* Returns false without memory. */
static bool make_background(pm_wct_planner *lead, size_t hands) {
  pm_wct_budget *budget = lead->budget;
  size_t share = pm_wct_memory_left(budget) / MEMORY_PARTS / hands;
  struct pm_wct_background *self = pm_wct_alloc(budget, 1, sizeof *self);
  if (self == NULL) {
    return false;
  }
  lead->background = self;
  *self = (struct pm_wct_background){.lock = PM_WCT_NEW_MUTEX,
                                     .hands = hands,
                                     .memory_limit = budget->options.memory_limit,
                                     .charge = share * hands};
  budget->memory += self->charge;
  for (size_t hand = 0; hand < hands; hand++) {
    pm_wct_planner *made = pm_wct_make_planner(lead->book, NULL);
    *(hand == 0 ? &self->board : &self->polisher[hand]) = made;
    if (made == NULL || made->budget->memory > share) {
      return false;
    }
    made->budget->options.memory_limit = share;
    made->budget->options.isa = budget->options.isa;
    made->budget->host = budget->crew;
    made->seed = made->annealer.seed = pm_wct_hash(budget->work + hand);
    made->polish_work = hand == 0 ? lead->background_work : 0;
  }
  return true;
}

/* Returns false if a polisher has run out of memory. */
static bool post_news(struct pm_wct_background *self, const pm_wct_planner *lead) {
  pm_wct_lock(&self->lock);
  pm_wct_share_root(self->board, lead);
  bool able = !self->failed;
  pm_wct_unlock(&self->lock);
  return able;
}

void pm_wct_polish_in_background(pm_wct_planner *planner, bool possible) {
  pm_wct_budget *budget = planner->budget;
  size_t hands = pm_wct_hands(budget);
  const struct pm_wct_background *old = planner->background;
  if (old != NULL && (old->hands != hands || old->memory_limit != budget->options.memory_limit)) {
    end_background(planner);
  }
  if (!possible || hands == 1 || planner->lacks_background) {
    return;
  }
  if (planner->background == NULL) {
    end_background(planner);
    planner->lacks_background = !make_background(planner, hands);
  }
  if (!planner->lacks_background && post_news(planner->background, planner)) {
    pm_wct_offer_spare_time(budget, polish, planner->background);
  } else {
    planner->lacks_background = true;
    end_background(planner);
  }
}

void pm_wct_collect_background(pm_wct_planner *planner) {
  struct pm_wct_background *self = planner->background;
  if (self == NULL) {
    return;
  }
  pm_wct_lock(&self->lock);
  planner->background_work = self->board->polish_work;
  planner->moves = planner->moves > self->board->moves ? planner->moves : self->board->moves;
  pm_wct_adopt_solution(planner, self->board);
  pm_wct_unlock(&self->lock);
}

void pm_wct_free_background(pm_wct_planner *planner) {
  struct pm_wct_background *self = planner->background;
  if (self == NULL) {
    return;
  }
  for (size_t hand = 0; hand < self->hands; hand++) {
    pm_wct_planner_free(hand == 0 ? self->board : self->polisher[hand]);
  }
  planner->budget->memory -= self->charge;
  pm_wct_free(planner->budget, self);
  planner->background = NULL;
}
