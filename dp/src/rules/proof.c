/* The stages of the planner's proof. Cuts are the deeper the lower the target is, and both wide
 * tables and refined paths need that, so it guesses a small gap first and widens it. */
#include "rules/planner.h"

#include <math.h>
#include <string.h>

/* Up to this many starts in all, the first horizon is no guess. */
#define EASY_STARTS 200000
/* The first guess lies this share of the jobs' least cost above the list schedule. */
#define FIRST_MARGIN 0.05
#define ROOT_STEPS 100
#define ROOT_TOLERANCE 0.05
#define ROOT_DOUBT 0.05
#define COLDEST 0.004
#define FIRST_WIDTH 20
#define WIDENING 1.5
#define MOST_ROOT_WIDTH 500
/* The root is priced again once its gap has shrunk to this part. */
#define STALE 0.25
#define REFINING_STEPS 30
#define REFINING_HEAT 0.5
#define MOST_NODES 4000000
#define TARGET_GROWTH 1.5

static void drop_attempt(pm_wct_planner *planner) {
  pm_wct_tree_free(&planner->tree);
  planner->tree = (pm_wct_tree){0};
  pm_wct_unrefine(&planner->ruled);
}

static int64_t below(const pm_wct_planner *planner, int64_t target) {
  return pm_wct_min(target, pm_wct_planner_upper(planner));
}

/* Records a bound on the solutions below `target`. */
static void prove(pm_wct_planner *planner, int64_t bound, int64_t target) {
  planner->bound = pm_wct_max(planner->bound, pm_wct_min(bound, below(planner, target)));
}

static int64_t first_horizon(pm_wct_planner *planner) {
  const pm_wct_rulebook *book = planner->book;
  const pm_wct_problem *problem = &book->problem;
  int64_t listed = pm_wct_offer_list_schedule(planner);
  double starts = (double)problem->total_p * (double)problem->n / 2;
  bool guess = starts > EASY_STARTS && !book->timed;
  for (size_t i = 0; i < book->variables; i++) {
    guess = guess && book->variable[i].cost == 0;
  }
  return guess ? listed + 1 + (int64_t)(FIRST_MARGIN * (double)book->least_cost) : INT64_MAX;
}

/* A root with a temperature lends its prices, as long as its horizon holds. */
static bool begin_pricing(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  bool fresh = planner->root_standing.temperature == 0;
  drop_attempt(planner);
  if (fresh) {
    pm_wct_reset_scope(&ruled->scope);
  } else {
    memcpy(ruled->scope.range, planner->root, pm_wct_state_bytes(planner->book));
  }
  relaxation->upper = below(planner, planner->horizon);
  relaxation->standing = planner->root_standing;
  relaxation->standing.bound = pm_wct_min(planner->bound, relaxation->upper);
  planner->root_standing.temperature = 0;
  if (!pm_wct_narrow_starts(&ruled->scope, relaxation->upper) || !pm_wct_formulate(ruled)) {
    return false;
  }
  if (pm_wct_can_price(ruled)) {
    if (fresh) {
      relaxation->standing.temperature = pm_wct_first_temperature(ruled);
    }
    pm_wct_tighten(relaxation);
  }
  prove(planner, relaxation->standing.bound, planner->horizon);
  planner->width = FIRST_WIDTH;
  bool hopeless = ruled->too_large && pm_wct_is_open(relaxation);
  planner->stage = hopeless ? PM_WCT_STAGE_GIVEN_UP : PM_WCT_STAGE_PRICE;
  return true;
}

static bool begin_branching(pm_wct_planner *planner) {
  planner->stage = PM_WCT_STAGE_BRANCH;
  planner->worker = pm_wct_rule_worker(&planner->ruled, pm_wct_seek_in_branch);
  return pm_wct_tree_init(&planner->tree, &planner->worker);
}

/* A target that would leave only a little of the gap takes all of it. */
static void raise_target(pm_wct_planner *planner) {
  int64_t top = below(planner, planner->horizon);
  drop_attempt(planner);
  int64_t stride = (int64_t)fmax(1, (TARGET_GROWTH - 1) *
                                        ((double)planner->bound - planner->root_standing.value));
  planner->target = planner->bound + stride;
  planner->target = planner->target + stride / 2 >= top ? top : planner->target;
  planner->stage = PM_WCT_STAGE_REFINE;
  planner->refined_standing = planner->root_standing;
  memcpy(planner->refined_state, planner->root, pm_wct_state_bytes(planner->book));
  memset(planner->refinement.tried, 0, planner->book->rules);
}

static bool end_pricing(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  memcpy(planner->root, ruled->scope.range, pm_wct_state_bytes(planner->book));
  planner->root_standing = ruled->relaxation.standing;
  planner->root_gap = pm_wct_gap(&ruled->relaxation);
  planner->refinement.most_nodes = 0;
  memset(planner->refinement.tried, 0, planner->book->rules);
  if (!pm_wct_refine(ruled, &planner->refinement)) {
    return false;
  }
  if (planner->refinement.needed) {
    raise_target(planner);
    return true;
  }
  planner->target = planner->horizon;
  return begin_branching(planner);
}

static bool price_root(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  pm_wct_cooling cooling = {.climb = {.steps = ROOT_STEPS, .tolerance = ROOT_TOLERANCE},
                            .rounds = 1,
                            .doubt = ROOT_DOUBT,
                            .coldest = COLDEST};
  relaxation->upper = below(planner, planner->horizon);
  int64_t upper = relaxation->upper;
  if (!pm_wct_cool(relaxation, &cooling) || !pm_wct_seek_by_beam(planner, (size_t)planner->width)) {
    return false;
  }
  if (relaxation->upper < upper && pm_wct_is_open(relaxation)) {
    pm_wct_tighten(relaxation);
    relaxation->settled = false;
  }
  prove(planner, relaxation->standing.bound, planner->horizon);
  planner->width = fmin(planner->width * WIDENING, MOST_ROOT_WIDTH);
  if (pm_wct_absorb(ruled)) {
    return pm_wct_formulate(ruled);
  }
  bool done = pm_wct_is_open(relaxation) && relaxation->settled && relaxation->is_cut;
  return !done || pm_wct_stopped(&planner->budget) || end_pricing(planner);
}

static bool refine_root(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  size_t bytes = pm_wct_state_bytes(planner->book);
  memcpy(ruled->scope.range, planner->refined_state, bytes);
  relaxation->upper = below(planner, planner->target);
  relaxation->standing = planner->refined_standing;
  relaxation->standing.temperature =
      fmax(REFINING_HEAT * pm_wct_gap(relaxation) / (double)planner->book->problem.n, COLDEST);
  pm_wct_cooling cooling = {.climb.steps = REFINING_STEPS, .rounds = 1};
  if (!pm_wct_formulate(ruled) || !pm_wct_cool(relaxation, &cooling)) {
    return false;
  }
  prove(planner, relaxation->standing.bound, planner->target);
  if (!pm_wct_is_open(relaxation) || !relaxation->is_cut || pm_wct_stopped(&planner->budget)) {
    return true;
  }
  planner->refinement.most_nodes = MOST_NODES;
  if (!pm_wct_refine(ruled, &planner->refinement)) {
    return false;
  }
  if (!planner->refinement.needed || planner->refinement.too_large) {
    return begin_branching(planner);
  }
  pm_wct_absorb(ruled);
  memcpy(planner->refined_state, ruled->scope.range, bytes);
  planner->refined_standing = relaxation->standing;
  return true;
}

static bool branch(pm_wct_planner *planner) {
  planner->ruled.relaxation.upper = below(planner, planner->target);
  bool fits = pm_wct_tree_step(&planner->tree, &planner->worker);
  prove(planner, pm_wct_tree_bound(&planner->tree), planner->target);
  return fits;
}

/* Moves on from a horizon or a target that has become a bound, or from a stale root. */
static void choose_stage(pm_wct_planner *planner) {
  int64_t base = planner->book->problem.base;
  double gap = (double)below(planner, planner->horizon) - planner->root_standing.value;
  if (planner->horizon == 0) {
    planner->horizon = first_horizon(planner);
  } else if (planner->bound >= planner->horizon) {
    int64_t room = planner->book->worst - base;
    planner->horizon =
        planner->bound - base > room / 4 ? INT64_MAX : base + 4 * (planner->bound - base) + 1;
    planner->root_standing.temperature = 0;
    planner->stage = PM_WCT_STAGE_BEGIN;
  } else if (planner->stage == PM_WCT_STAGE_BRANCH && planner->target == planner->horizon &&
             gap < STALE * planner->root_gap) {
    planner->stage = PM_WCT_STAGE_BEGIN;
  } else if (planner->stage > PM_WCT_STAGE_PRICE && planner->bound >= planner->target) {
    raise_target(planner);
  }
}

bool pm_wct_proof_step(pm_wct_planner *planner) {
  choose_stage(planner);
  switch (planner->stage) {
  case PM_WCT_STAGE_BEGIN:
    return begin_pricing(planner);
  case PM_WCT_STAGE_PRICE:
    return price_root(planner);
  case PM_WCT_STAGE_REFINE:
    return refine_root(planner);
  case PM_WCT_STAGE_BRANCH:
    return branch(planner);
  default:
    return true;
  }
}
