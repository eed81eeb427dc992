/* The planner's public functions, which share its time between the proof and polishing. */
#include "rules/planner.h"

#include <stdlib.h>

#define MEMORY_LIMIT ((size_t)1 << 30)
/* Without a relaxation, it anneals at least this long for each job. */
#define LONE_WORK 1000000

pm_wct_planner *pm_wct_make_planner(const pm_wct_rulebook *book, pm_wct_budget *budget) {
  pm_wct_planner *made = calloc(1, sizeof *made);
  if (made == NULL) {
    return NULL;
  }
  pm_wct_budget_init(&made->own_budget, NULL);
  pm_wct_crew_init(&made->crew, &made->own_budget);
  made->budget = budget != NULL ? budget : &made->own_budget;
  made->book = book;
  made->followed = INT64_MAX;
  made->wanted = book->worst + 1;
  made->pool.budget = made->budget;
  made->root = pm_wct_take(&made->pool, 1, pm_wct_state_bytes(book));
  made->refined_state = pm_wct_take(&made->pool, 1, pm_wct_state_bytes(book));
  made->machine = pm_wct_take(&made->pool, book->problem.n, sizeof *made->machine);
  made->start = pm_wct_take(&made->pool, book->problem.n, sizeof *made->start);
  made->order = pm_wct_take(&made->pool, book->problem.n, sizeof *made->order);
  made->refinement.tried = pm_wct_take(&made->pool, book->rules, 1);
  bool fits = pm_wct_ruled_init(&made->ruled, book, made->budget) &&
              pm_wct_solution_init(&made->best, book, made->budget) &&
              pm_wct_solution_init(&made->trail, book, made->budget);
  if (fits && book->timed) {
    pm_wct_annealer_init(&made->annealer, &made->best, &made->pool);
  }
  if (!fits || made->pool.failed) {
    pm_wct_planner_free(made);
    return NULL;
  }
  return made;
}

pm_wct_status pm_wct_planner_new(const pm_wct_rulebook *book, pm_wct_planner **planner) {
  if (planner != NULL) {
    *planner = book == NULL ? NULL : pm_wct_make_planner(book, NULL);
  }
  return book == NULL || planner == NULL ? PM_WCT_ERROR_ARGUMENT
         : *planner == NULL              ? PM_WCT_ERROR_MEMORY
                                         : PM_WCT_OK;
}

void pm_wct_planner_free(pm_wct_planner *planner) {
  if (planner != NULL) {
    pm_wct_dismiss(&planner->crew);
    pm_wct_free_background(planner);
    pm_wct_free_planners_assistants(planner);
    pm_wct_tree_free(&planner->tree);
    pm_wct_unrefine(&planner->ruled);
    pm_wct_ruled_free(&planner->ruled);
    pm_wct_solution_free(&planner->best);
    pm_wct_solution_free(&planner->trail);
    pm_wct_release(&planner->pool);
    free(planner);
  }
}

pm_wct_status pm_wct_planner_offer(pm_wct_planner *planner, const int32_t *machine,
                                   const int64_t *start) {
  if (planner == NULL || (machine == NULL && planner->book->problem.n > 0)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  const pm_wct_rulebook *book = planner->book;
  for (size_t j = 0; j < book->problem.n; j++) {
    planner->machine[j] = (uint32_t)machine[book->order[j]];
    int64_t time = start == NULL ? 0 : pm_wct_max(start[book->order[j]], 0) / book->unit;
    planner->start[j] = pm_wct_min(time, pm_wct_last_start(book));
    planner->order[j] = (pm_wct_timed_job){(double)planner->start[j], j};
    if (planner->machine[j] >= book->problem.m) {
      return PM_WCT_ERROR_ARGUMENT;
    }
  }
  pm_wct_sort_by_time(planner->order, book->problem.n);
  pm_wct_offer_solution(&planner->best, planner->machine, planner->start, NULL);
  pm_wct_offer_list(planner, false);
  return PM_WCT_OK;
}

static bool finished(const pm_wct_planner *planner) {
  return planner->bound >= pm_wct_planner_upper(planner) || planner->stage == PM_WCT_STAGE_GIVEN_UP;
}

static bool can_polish(const pm_wct_planner *planner) {
  return planner->stage > (planner->book->timed ? PM_WCT_STAGE_BEGIN : PM_WCT_STAGE_PRICE);
}

/* Polishing gets half of the work while it keeps finding solutions, and then less. It gets most of
 * it once the paths have outgrown their refinement, since branching then gains little, and least
 * while time rows are first priced, which takes long. */
static bool polishing_is_due(const pm_wct_planner *planner) {
  uint64_t work = planner->budget->work;
  uint64_t spare = planner->background_work;
  bool fruitful =
      (planner->best.objective == INT64_MAX && planner->stage != PM_WCT_STAGE_UNPRICED) ||
      work < 3 * planner->improved_at;
  bool hopeless = planner->stage == PM_WCT_STAGE_BRANCH && planner->refinement.too_large;
  bool climbing = planner->stage == PM_WCT_STAGE_PRICE && planner->best.objective < INT64_MAX &&
                  planner->ruled.relaxation.of.time_rows > 0;
  uint64_t sixths = climbing ? 1 : hopeless ? 4 : fruitful ? 3 : planner->book->timed ? 2 : 1;
  bool alone = planner->stage == PM_WCT_STAGE_UNPRICED &&
               (fruitful || work < LONE_WORK * pm_wct_min_size(planner->book->problem.n, 100));
  return can_polish(planner) &&
         (planner->stage == PM_WCT_STAGE_UNPRICED
              ? alone
              : (planner->polish_work + spare) * 6 < (work + spare) * sixths);
}

/* Where the limit on memory ends the proof, what it has found so far stands. */
static pm_wct_status step(pm_wct_planner *planner) {
  /* Only annealing gives way at once, and only a timed book has it. */
  pm_wct_polish_in_background(planner, planner->book->timed && can_polish(planner) &&
                                           planner->best.objective < INT64_MAX);
  uint64_t before = planner->budget->work;
  bool polishing = polishing_is_due(planner);
  bool fits = polishing ? pm_wct_polish_together(planner) : pm_wct_proof_step(planner);
  planner->polish_work += polishing ? planner->budget->work - before + 1 : 0;
  planner->stage = fits ? planner->stage : PM_WCT_STAGE_GIVEN_UP;
  pm_wct_collect_background(planner);
  return planner->budget->system_refused ? PM_WCT_ERROR_MEMORY : PM_WCT_OK;
}

pm_wct_status pm_wct_planner_advance(pm_wct_planner *planner, int64_t max_objective,
                                     const pm_wct_options *options, pm_wct_planner_result *result) {
  if (planner == NULL || result == NULL) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  pm_wct_budget *budget = planner->budget;
  uint64_t slice = pm_wct_budget_resume(budget, options, MEMORY_LIMIT);
  uint64_t first_work = budget->work;
  int64_t known = planner->best.objective;
  pm_wct_status status =
      pm_wct_kernels_for(budget->options.isa) == NULL ? PM_WCT_ERROR_INSTRUCTION_SET : PM_WCT_OK;
  planner->wanted = pm_wct_min(planner->wanted, pm_wct_upper_for(planner->book, max_objective));
  while (status == PM_WCT_OK && !finished(planner) && planner->best.objective == known &&
         budget->work - first_work < slice && (pm_wct_poll(budget) || planner->horizon == 0)) {
    status = step(planner);
  }
  pm_wct_pause_pastime(budget);
  /* An offer spends from the budget too, when the callback's context may be gone. */
  budget->options.stop = NULL;
  const pm_wct_solution *best = &planner->best;
  *result = (pm_wct_planner_result){
      .objective = pm_wct_objective_bound(planner->book, best->objective),
      .machine = best->model_machine,
      .start = best->model_start,
      .value = best->model_value,
      .bound = pm_wct_objective_bound(planner->book, planner->bound),
      .finished = finished(planner),
      .states = budget->states,
      .work = budget->work - first_work,
  };
  return status;
}
