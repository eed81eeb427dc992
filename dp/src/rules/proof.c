/* The stages of the planner's proof. Cuts are the deeper the lower the target is, and both wide
 * tables and refined paths need that, so it guesses a small gap first and widens it. */
#include "rules/planner.h"
#include "rules/sketch.h"
#include "rules/swaps.h"

#include <math.h>
#include <string.h>

/* Up to this many starts in all, the first horizon is no guess. */
#define EASY_STARTS 200000
/* The first guess lies this share of the jobs' least cost above the list schedule. */
#define FIRST_MARGIN 0.05
/* Where machines differ it is this many times as high, which keeps huge durations out. */
#define WIDE_MARGIN 4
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
/* The prices of time rows hardly move in a cold branch. */
#define TIME_ROW_HEAT 0.15
#define MOST_NODES 4000000
#define TARGET_GROWTH 1.5
#define MOST_ROUNDS 12

static const pm_wct_cooling root_cooling = {
    .climb = {.steps = ROOT_STEPS, .tolerance = ROOT_TOLERANCE},
    .rounds = 1,
    .doubt = ROOT_DOUBT,
    .coldest = COLDEST};

static void drop_attempt(pm_wct_planner *planner) {
  pm_wct_free_planners_assistants(planner);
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
  pm_wct_offer_list_schedule(planner);
  if (book->timed) {
    pm_wct_polish_solution(planner);
  }
  double starts = (double)problem->total_p * (double)problem->n / 2;
  bool guess = starts > EASY_STARTS && !book->timed && book->alike;
  double roomy = WIDE_MARGIN * (book->listed_cost + book->scale + 1);
  for (size_t i = 0; i < book->variables; i++) {
    guess = guess && book->variable[i].cost == 0;
    roomy += (double)book->variable[i].cost * (double)book->variable[i].range;
  }
  return guess ? (int64_t)(book->listed_cost + FIRST_MARGIN * book->scale) + 1
         : !book->alike && WIDE_MARGIN * roomy < (double)book->worst ? (int64_t)roomy
                                                                     : INT64_MAX;
}

/* Time rows far behind the end of a good schedule only slow the pricing down. */
static int64_t count_idle_times(const pm_wct_planner *planner) {
  const pm_wct_rulebook *book = planner->book;
  const pm_wct_solution *best = &planner->best;
  if (best->objective == INT64_MAX || !book->regular) {
    return 0;
  }
  int64_t end = 0;
  for (size_t j = 0; j < book->problem.n; j++) {
    end = pm_wct_max(end, best->start[j] + pm_wct_duration_of(book, j, best->machine[j]));
  }
  return pm_wct_max((int64_t)book->toll_times - end - end / 8 - book->problem.max_p, 0);
}

/* For a root that was just formulated. */
static void open_root(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  if (pm_wct_can_price(ruled)) {
    pm_wct_tighten(&ruled->relaxation);
  }
  prove(planner, ruled->relaxation.standing.bound, planner->horizon);
  bool hopeless = ruled->too_large && pm_wct_is_open(&ruled->relaxation);
  planner->stage = hopeless ? PM_WCT_STAGE_UNPRICED : PM_WCT_STAGE_PRICE;
}

/* A root with a temperature lends its prices, as long as its horizon holds. */
static bool begin_pricing(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  bool fresh = planner->root_standing.temperature == 0;
  drop_attempt(planner);
  if (fresh) {
    pm_wct_reset_scope(&ruled->scope);
    pm_wct_reset_prices(&ruled->scope);
    ruled->untolled = count_idle_times(planner);
  } else {
    memcpy(ruled->scope.range, planner->root, pm_wct_state_bytes(planner->book));
  }
  relaxation->upper = below(planner, planner->horizon);
  relaxation->standing = planner->root_standing;
  relaxation->standing.bound = pm_wct_min(planner->bound, relaxation->upper);
  planner->root_standing.temperature = 0;
  relaxation->standing.temperature =
      fresh ? pm_wct_first_temperature(ruled) : relaxation->standing.temperature;
  ruled->may_sketch = fresh && (planner->book->timed || !planner->book->alike);
  if (!pm_wct_narrow_starts(&ruled->scope, relaxation->upper)) {
    return false;
  }
  if (fresh) {
    pm_wct_keep_useful(&ruled->scope);
  }
  if (!pm_wct_formulate(ruled)) {
    return false;
  }
  if (fresh) {
    relaxation->standing.temperature = pm_wct_first_temperature(ruled);
  }
  planner->width = FIRST_WIDTH;
  open_root(planner);
  return true;
}

static bool begin_branching(pm_wct_planner *planner) {
  pm_wct_relaxation *root = &planner->ruled.relaxation;
  pm_wct_keep_warm(root, root->of.time_rows > 0 ? TIME_ROW_HEAT : 0);
  planner->stage = PM_WCT_STAGE_BRANCH;
  planner->worker = pm_wct_rule_worker(&planner->ruled, pm_wct_seek_in_branch);
  return pm_wct_tree_init(&planner->tree, &planner->worker);
}

/* A job with a link swaps with no other, and most cannot start sooner either. */
static bool may_swap(const pm_wct_rulebook *book) {
  size_t free_jobs = 0;
  for (size_t j = 0; j < book->problem.n; j++) {
    free_jobs += pm_wct_may_hasten(book, j);
  }
  return book->timed && 3 * free_jobs > book->problem.n;
}

/* A target that would leave only a little of the gap takes all of it. */
static void raise_target(pm_wct_planner *planner) {
  int64_t top = below(planner, planner->horizon);
  drop_attempt(planner);
  int64_t stride = (int64_t)fmax(1, (TARGET_GROWTH - 1) *
                                        ((double)planner->bound - planner->root_standing.value));
  planner->target = planner->bound + stride;
  planner->target = planner->target + stride / 2 >= top ? top : planner->target;
  planner->target = planner->guesses ? planner->target : top;
  planner->stage = may_swap(planner->book) ? PM_WCT_STAGE_SWAP : PM_WCT_STAGE_REFINE;
  planner->refined_standing = planner->root_standing;
  memcpy(planner->refined_state, planner->root, pm_wct_state_bytes(planner->book));
  memset(planner->refinement.tried, 0, planner->book->rules);
}

static bool end_pricing(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  memcpy(planner->root, ruled->scope.range, pm_wct_state_bytes(planner->book));
  planner->root_standing = ruled->relaxation.standing;
  planner->root_gap = pm_wct_gap(&ruled->relaxation);
  ruled->untolled = 0;
  planner->refinement.most_nodes = 0;
  memset(planner->refinement.tried, 0, planner->book->rules);
  if (!pm_wct_refine(ruled, &planner->refinement)) {
    return false;
  }
  planner->guesses = planner->needs_refining = planner->refinement.needed;
  if (planner->needs_refining || may_swap(planner->book)) {
    raise_target(planner);
    return true;
  }
  planner->target = planner->horizon;
  return pm_wct_keep_diagrams(ruled) && begin_branching(planner);
}

static bool price_root(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  relaxation->upper = below(planner, planner->horizon);
  int64_t upper = relaxation->upper;
  if (!pm_wct_cool(relaxation, &root_cooling) ||
      !pm_wct_seek_by_beam(planner, (size_t)planner->width)) {
    return false;
  }
  if (relaxation->upper < upper && pm_wct_is_open(relaxation)) {
    pm_wct_tighten(relaxation);
    relaxation->settled = false;
  }
  prove(planner, relaxation->standing.bound, planner->horizon);
  planner->width = fmin(planner->width * WIDENING, MOST_ROOT_WIDTH);
  if (pm_wct_absorb(ruled)) {
    ruled->may_sketch = pm_wct_may_sketch_again(ruled);
    bool fits = pm_wct_formulate(ruled);
    if (fits) {
      open_root(planner);
    }
    return fits;
  }
  bool done = pm_wct_is_open(relaxation) && relaxation->settled && relaxation->is_cut;
  return !done || pm_wct_stopped(planner->budget) || end_pricing(planner);
}

static void keep_refined_root(pm_wct_planner *planner) {
  pm_wct_absorb(&planner->ruled);
  memcpy(planner->refined_state, planner->ruled.scope.range, pm_wct_state_bytes(planner->book));
  planner->refined_standing = planner->ruled.relaxation.standing;
}

/* Formulates the refined root, for solutions below the target. */
static bool reopen_root(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  memcpy(ruled->scope.range, planner->refined_state, pm_wct_state_bytes(planner->book));
  ruled->relaxation.upper = below(planner, planner->target);
  ruled->relaxation.standing = planner->refined_standing;
  return pm_wct_formulate(ruled);
}

static void warm_root(pm_wct_planner *planner, double heat) {
  pm_wct_relaxation *relaxation = &planner->ruled.relaxation;
  relaxation->standing.temperature =
      fmax(heat * pm_wct_gap(relaxation) / (double)planner->book->problem.n, COLDEST);
}

/* Returns whether the root is cut and there is more to do. */
static bool note_root(pm_wct_planner *planner) {
  const pm_wct_relaxation *relaxation = &planner->ruled.relaxation;
  prove(planner, relaxation->standing.bound, planner->target);
  return pm_wct_is_open(relaxation) && relaxation->is_cut && !pm_wct_stopped(planner->budget);
}

/* If the whole gap leaves too many arcs, it guesses smaller ones. */
static bool forbid_swaps(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  if (!reopen_root(planner)) {
    return false;
  }
  if (pm_wct_can_price(ruled)) {
    pm_wct_tighten(&ruled->relaxation);
  }
  if (!note_root(planner)) {
    return true;
  }
  bool done = false;
  if (!pm_wct_forbid_swaps(ruled, MOST_NODES, &done)) {
    return false;
  }
  keep_refined_root(planner);
  planner->stage = PM_WCT_STAGE_REPRICE;
  bool stopped = pm_wct_stopped(planner->budget);
  if (!done && (stopped || !planner->guesses)) {
    planner->guesses = planner->guesses || !stopped;
    raise_target(planner);
  }
  return true;
}

static bool seek_in_root(void *context) {
  pm_wct_planner *planner = context;
  return pm_wct_seek_by_beam(planner, (size_t)planner->width);
}

static bool price_again(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_cooling cooling = root_cooling;
  cooling.rounds = MOST_ROUNDS;
  cooling.after_round = seek_in_root;
  cooling.context = planner;
  if (!reopen_root(planner)) {
    return false;
  }
  warm_root(planner, REFINING_HEAT);
  if (!pm_wct_cool(&ruled->relaxation, &cooling)) {
    return false;
  }
  if (pm_wct_is_open(&ruled->relaxation)) {
    pm_wct_tighten(&ruled->relaxation);
  }
  if (!note_root(planner)) {
    return true;
  }
  if (!pm_wct_keep_diagrams(ruled)) {
    return false;
  }
  keep_refined_root(planner);
  planner->stage = PM_WCT_STAGE_REFINE;
  return planner->needs_refining || begin_branching(planner);
}

static bool refine_root(pm_wct_planner *planner) {
  pm_wct_ruled *ruled = &planner->ruled;
  pm_wct_cooling cooling = {.climb.steps = REFINING_STEPS, .rounds = 1};
  if (!reopen_root(planner)) {
    return false;
  }
  warm_root(planner, REFINING_HEAT);
  if (!pm_wct_cool(&ruled->relaxation, &cooling)) {
    return false;
  }
  if (!note_root(planner)) {
    return true;
  }
  planner->refinement.most_nodes = MOST_NODES;
  if (!pm_wct_refine(ruled, &planner->refinement)) {
    return false;
  }
  if (!planner->refinement.needed || planner->refinement.too_large) {
    return begin_branching(planner);
  }
  keep_refined_root(planner);
  return true;
}

static bool branch(pm_wct_planner *planner) {
  planner->ruled.relaxation.upper = below(planner, planner->target);
  bool together = !planner->alone && pm_wct_hands(planner->budget) > 1 &&
                  pm_wct_tree_needs_hands(&planner->tree, &planner->worker);
  bool fits = together ? pm_wct_branch_in_shift(planner)
                       : pm_wct_tree_step(&planner->tree, &planner->worker);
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
  } else if (planner->stage == PM_WCT_STAGE_BRANCH && !planner->guesses &&
             gap < STALE * planner->root_gap) {
    planner->stage = PM_WCT_STAGE_BEGIN;
  } else if (planner->stage > PM_WCT_STAGE_PRICE && planner->stage < PM_WCT_STAGE_UNPRICED &&
             planner->bound >= planner->target) {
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
  case PM_WCT_STAGE_SWAP:
    return forbid_swaps(planner);
  case PM_WCT_STAGE_REPRICE:
    return price_again(planner);
  case PM_WCT_STAGE_REFINE:
    return refine_root(planner);
  case PM_WCT_STAGE_BRANCH:
    return branch(planner);
  default:
    planner->stage = PM_WCT_STAGE_GIVEN_UP;
    return true;
  }
}
