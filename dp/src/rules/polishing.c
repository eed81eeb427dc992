/* Improves the best solution: by pricing and walking a part of it again, or by annealing. */
#include "rules/planner.h"
#include "rules/rounding.h"

#include <math.h>
#include <string.h>

#define POLISH_STEPS 30
#define POLISH_WIDTH 100
#define POLISHES_TO_WIDEN 50
#define MOST_FREE_JOBS 60
/* After so many failures the trail is shaken, which moves one job in so many. */
#define PATIENCE 15
#define SHAKEN 12
/* A shake may cost this many gaps, and a trail may stay one part in so many of a gap above the
 * best. */
#define SHAKE_GAPS 4
#define MOST_WIDTH 20000
#define MOST_CAUTION 1e4
/* An annealing makes this many moves for each job at first, and more each time up to the limit. */
#define FIRST_MOVES 300
#define MOST_MOVES 20000
#define MORE_MOVES 1.3
#define MOST_WORK 1e9
#define MOST_CHILL 3
#define ANNEALING_SHARE 0.7

/* Pins all jobs but those of a few machines, and of these all but a stretch of their order. A
 * shake drives some of the others off their machines. */
static void choose_neighbourhood(pm_wct_planner *planner, bool shakes) {
  pm_wct_scope *scope = &planner->ruled.scope;
  const pm_wct_problem *problem = &planner->book->problem;
  const uint32_t *machine = planner->trail.machine;
  uint64_t *seed = &planner->seed;
  bool chosen[PM_WCT_MAX_RULED_MACHINES] = {0};
  size_t wanted = 2 + pm_wct_random(seed, 2) + pm_wct_random(seed, 4) / 3 * problem->m;
  for (size_t k = 0; k < problem->m; k++) {
    chosen[k] = pm_wct_random(seed, problem->m - k) < wanted;
    wanted -= chosen[k];
  }
  size_t left = MOST_FREE_JOBS / 2 + pm_wct_random(seed, MOST_FREE_JOBS / 2);
  size_t first = pm_wct_random(seed, problem->n);
  const int64_t *start = planner->trail.start;
  for (size_t j = 0; j < problem->n; j++) {
    planner->order[j] = (pm_wct_timed_job){planner->book->in_smith_order ? 0 : (double)start[j], j};
  }
  pm_wct_sort_by_time(planner->order, problem->n);
  for (size_t i = 0; i < problem->n; i++) {
    size_t j = planner->order[(first + i) % problem->n].job;
    pm_wct_window *starts = pm_wct_starts_on(scope, j, machine[j]);
    if (planner->book->timed && !chosen[machine[j]]) {
      *starts = pm_wct_overlap(*starts, (pm_wct_window){start[j], start[j]});
    }
    if (!chosen[machine[j]] || left == 0) {
      pm_wct_pin(scope, j, machine[j]);
      continue;
    }
    left--;
    bool leaves = shakes && pm_wct_random(seed, SHAKEN) == 0;
    for (size_t k = 0; k < problem->m; k++) {
      *pm_wct_starts_on(scope, j, k) = chosen[k] && !(leaves && k == machine[j])
                                           ? *pm_wct_starts_on(scope, j, k)
                                           : (pm_wct_window){0, -1};
    }
  }
}

/* Without a solution, a beam is likely to have run out of features too early. */
static size_t widen(pm_wct_planner *planner) {
  planner->caution = planner->caution > MOST_CAUTION ? 0 : 4 * planner->caution + 1;
  planner->width = fmin(1.3 * planner->width, MOST_WIDTH);
  return (size_t)planner->width;
}

static bool price_scope(pm_wct_ruled *ruled) {
  pm_wct_cooling cooling = {.climb = {.steps = POLISH_STEPS, .tolerance = 0.05}, .rounds = 1};
  return pm_wct_formulate(ruled) &&
         (!pm_wct_can_price(ruled) || !pm_wct_tighten(&ruled->relaxation) ||
          pm_wct_cool(&ruled->relaxation, &cooling));
}

static bool has_open_variables(const pm_wct_ruled *ruled) {
  bool open = false;
  for (size_t i = 0; i < ruled->scope.book->variables && pm_wct_can_price(ruled); i++) {
    open = open || ruled->extra_of[i] != PM_WCT_ABSENT;
  }
  return open;
}

/* Mostly it decides the variables first. */
static bool seek_in_scope(pm_wct_planner *planner, size_t width) {
  pm_wct_ruled *ruled = &planner->ruled;
  bool fits = price_scope(ruled);
  if (fits && has_open_variables(ruled) && ruled->relaxation.is_cut &&
      pm_wct_random(&planner->seed, 3) > 0) {
    pm_wct_absorb(ruled);
    fits = pm_wct_round_variables(ruled, &planner->seed) && price_scope(ruled);
  }
  return fits && pm_wct_seek_by_beam(planner, width);
}

static void follow_best(pm_wct_planner *planner) {
  const pm_wct_problem *problem = &planner->book->problem;
  planner->trail.objective = planner->best.objective;
  memcpy(planner->trail.machine, planner->best.machine, problem->n * sizeof *planner->best.machine);
  memcpy(planner->trail.start, planner->best.start, problem->n * sizeof *planner->best.start);
}

/* Returns whether to shake the trail. One that has ended far from the best starts there again. */
static bool prepare_trail(pm_wct_planner *planner) {
  int64_t best = planner->best.objective;
  bool shakes = ++planner->failures > PATIENCE;
  if (best < planner->followed ||
      (shakes && planner->trail.objective - best > (best - planner->bound) / SHAKE_GAPS)) {
    shakes = shakes && best == planner->followed;
    planner->failures = shakes ? planner->failures : 0;
    planner->followed = best;
    follow_best(planner);
  }
  return shakes;
}

static bool polish_part(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  const pm_wct_diagram *refined[PM_WCT_MAX_RULED_MACHINES];
  uint64_t beam_work = planner->beam_work;
  bool near = planner->best.objective < planner->horizon;
  ruled->may_sketch = false;
  memcpy(refined, ruled->refined, sizeof refined);
  memset(ruled->refined, 0, sizeof refined);
  memcpy(ruled->scope.range, planner->root, pm_wct_state_bytes(planner->book));
  bool shakes = near && prepare_trail(planner);
  int64_t trail = planner->trail.objective;
  int64_t upper = near ? trail : pm_wct_planner_upper(planner);
  upper += shakes ? SHAKE_GAPS * (trail - planner->bound) : 0;
  relaxation->upper = pm_wct_min(pm_wct_min(upper, planner->horizon), planner->book->worst + 1);
  planner->trail.objective = shakes ? INT64_MAX : trail;
  relaxation->standing = planner->root_standing;
  double heat = exp((double)pm_wct_random(&planner->seed, 201) / 100 - 2);
  relaxation->standing.temperature =
      fmax(heat * pm_wct_gap(relaxation) / (double)planner->book->problem.n,
           planner->root_standing.temperature);
  size_t width = (size_t)(POLISH_WIDTH * sqrt(1 + (double)planner->polishes++ / POLISHES_TO_WIDEN));
  if (near) {
    planner->caution =
        pm_wct_random(&planner->seed, 2) ? 0 : (double)pm_wct_random(&planner->seed, 8);
    choose_neighbourhood(planner, shakes);
  } else {
    width = widen(planner);
  }
  planner->polishing = near;
  bool fits = seek_in_scope(planner, width);
  memcpy(ruled->refined, refined, sizeof refined);
  planner->beam_work = beam_work;
  planner->polishing = false;
  planner->trail.objective =
      planner->trail.objective == INT64_MAX ? trail : planner->trail.objective;
  return fits;
}

/* Each run starts from the best solution, at one of many temperatures. */
static void anneal(pm_wct_planner *planner) {
  double n = (double)planner->book->problem.n;
  uint64_t before = planner->budget->work;
  planner->moves = fmax(planner->moves, fmin(FIRST_MOVES * n, MOST_WORK / 10 / n));
  if (planner->best.objective < INT64_MAX) {
    pm_wct_recall_best(&planner->annealer);
  }
  double chill =
      planner->annealing_work == 0 ? 1 : (double)pm_wct_random(&planner->seed, 101) / 100;
  double heat = exp(-MOST_CHILL * chill);
  if (pm_wct_anneal(&planner->annealer, (uint64_t)planner->moves, heat)) {
    planner->improved_at = planner->budget->work;
  }
  uint64_t work = planner->budget->work - before;
  planner->annealing_work += work;
  planner->moves =
      fmin(planner->moves * ((double)work < MOST_WORK ? MORE_MOVES : 1), MOST_MOVES * n);
}

bool pm_wct_polish_solution(pm_wct_planner *planner) {
  bool has_root = planner->stage > PM_WCT_STAGE_PRICE && planner->stage < PM_WCT_STAGE_UNPRICED;
  if (planner->book->timed && (!has_root || (double)planner->annealing_work <=
                                                ANNEALING_SHARE * (double)planner->polish_work)) {
    anneal(planner);
    return true;
  }
  return polish_part(planner);
}
