/* Each further thread has a planner of its own, which is told what the lead knows before a shift,
 * and hands its best solution back after it. A shift ends with the first better solution. So the
 * root is never cut during one, and all can read the lead's refined diagrams. */
#include "rules/planner.h"

#include <string.h>

/* All wait for the last polish of a shift, so it lasts for this part of the work so far. */
#define SHIFT_PART 10
#define LONGEST_SHIFT 100000000

typedef struct {
  pm_wct_planner *lead;
  int64_t known;
  uint64_t until; /* on the budget's count of work */
  atomic_bool over;
  atomic_bool failed;
} planner_shift;

void pm_wct_share_root(pm_wct_planner *other, const pm_wct_planner *planner) {
  pm_wct_adopt_solution(other, planner);
  other->wanted = planner->wanted;
  other->bound = planner->bound;
  other->stage = planner->stage;
  other->horizon = planner->horizon;
  other->root_standing = planner->root_standing;
  other->width = planner->width;
  memcpy(other->root, planner->root, pm_wct_state_bytes(planner->book));
  other->ruled.untolled = planner->ruled.untolled;
}

void pm_wct_adopt_solution(pm_wct_planner *planner, const pm_wct_planner *other) {
  if (other->best.objective < planner->best.objective) {
    pm_wct_copy_solution(&planner->best, &other->best);
    planner->improved_at = planner->budget->work;
  }
  pm_wct_relaxation *relaxation = &planner->ruled.relaxation;
  relaxation->upper = pm_wct_min(relaxation->upper, pm_wct_planner_upper(planner));
}

static void brief(pm_wct_planner *assistant, const pm_wct_planner *lead) {
  pm_wct_share_root(assistant, lead);
  assistant->moves = lead->moves;
  assistant->annealing_work = lead->annealing_work;
  assistant->polish_work = lead->polish_work;
  assistant->beam_work = lead->beam_work;
  memcpy(assistant->ruled.refined, lead->ruled.refined, sizeof lead->ruled.refined);
  assistant->ruled.may_sketch = false;
  assistant->worker = pm_wct_rule_worker(&assistant->ruled, pm_wct_seek_in_branch);
  assistant->worker.cut_for = lead->worker.cut_for;
  assistant->worker.cheap = lead->worker.cheap;
}

void pm_wct_free_planners_assistants(pm_wct_planner *planner) {
  for (size_t hand = 1; hand < PM_WCT_MAX_THREADS; hand++) {
    pm_wct_planner_free(planner->assistant[hand]);
    planner->assistant[hand] = NULL;
  }
}

/* What ran out of memory with assistants may fit without them. Returns whether to go on. */
static bool go_on_alone(pm_wct_planner *lead) {
  pm_wct_free_planners_assistants(lead);
  lead->alone = true;
  return !lead->budget->system_refused && pm_wct_tree_resume(&lead->tree);
}

/* A hand stays idle unless the memory in use would fit once more. */
static void begin_shift(pm_wct_planner *lead) {
  pm_wct_budget *budget = lead->budget;
  for (size_t hand = 1; hand < pm_wct_hands(budget); hand++) {
    pm_wct_planner **assistant = &lead->assistant[hand];
    if (*assistant == NULL && budget->memory * (hand + 1) < pm_wct_memory_left(budget)) {
      *assistant = pm_wct_make_planner(lead->book, budget);
      budget->system_refused = budget->system_refused || *assistant == NULL;
    }
    if (*assistant != NULL) {
      (*assistant)->seed = (*assistant)->annealer.seed = pm_wct_hash(budget->work + hand);
      brief(*assistant, lead);
    }
  }
}

static void end_shift(pm_wct_planner *lead) {
  for (size_t hand = 1; hand < PM_WCT_MAX_THREADS; hand++) {
    pm_wct_planner *assistant = lead->assistant[hand];
    if (assistant == NULL) {
      continue;
    }
    memset(assistant->ruled.refined, 0, sizeof assistant->ruled.refined);
    pm_wct_adopt_solution(lead, assistant);
  }
}

static void polish(void *context, size_t hand) {
  planner_shift *run = context;
  pm_wct_planner *own = hand == 0 ? run->lead : run->lead->assistant[hand];
  for (bool going = own != NULL; going; going = !run->over) {
    if (!pm_wct_polish_solution(own)) {
      run->failed = true;
    }
    if (run->failed || own->best.objective < run->known || !pm_wct_spend(own->budget, 1) ||
        own->budget->work >= run->until) {
      run->over = true;
    }
  }
}

/* An assistant starts from the best solution, so it needs one. */
bool pm_wct_polish_together(pm_wct_planner *planner) {
  bool helped = planner->best.objective < INT64_MAX && !planner->alone;
  size_t hands = helped ? pm_wct_hands(planner->budget) : 1;
  if (hands == 1) {
    return pm_wct_polish_solution(planner);
  }
  uint64_t work = planner->budget->work;
  planner_shift run = {.lead = planner,
                       .known = planner->best.objective,
                       .until = work + pm_wct_min_size(work / SHIFT_PART, LONGEST_SHIFT)};
  begin_shift(planner);
  pm_wct_divide_work(planner->budget, hands, polish, &run);
  end_shift(planner);
  return !run.failed || go_on_alone(planner);
}

bool pm_wct_branch_in_shift(pm_wct_planner *planner) {
  pm_wct_worker *worker[PM_WCT_MAX_THREADS] = {&planner->worker};
  begin_shift(planner);
  for (size_t hand = 1; hand < PM_WCT_MAX_THREADS; hand++) {
    worker[hand] = planner->assistant[hand] == NULL ? NULL : &planner->assistant[hand]->worker;
  }
  bool fits = pm_wct_tree_shift(&planner->tree, worker);
  end_shift(planner);
  return fits || go_on_alone(planner);
}
