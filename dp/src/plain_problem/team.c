/* Threads meet only in the incumbent, the tree and the briefing, each under its own lock. */
#include "plain_problem/team.h"

#include "plain_problem/dive.h"
#include "plain_problem/polish.h"
#include "support/crew.h"

#include <math.h>
#include <string.h>

#define BRANCH_WIDTH 100
#define BRANCH_HEAT 1
#define POLISH_WIDTH 30
/* The polishing beam is twice as wide after three times this many tries. */
#define TRIES_TO_WIDEN 200
/* States rank best at a temperature of about gap / n, but not below this gap. */
#define LEAST_RANKING_GAP 12
/* Charged for every step, so that a thread that finds no free branch turns to polishing. */
#define WORK_PER_STEP 100000
#define DIVING_BYTES_PER_ARC 160

bool pm_wct_team_init(pm_wct_team *team, pm_wct_incumbent *incumbent) {
  pm_wct_budget *budget = incumbent->budget;
  size_t threads = (size_t)budget->options.threads;
  *team = (pm_wct_team){
      .incumbent = incumbent,
      .member = pm_wct_alloc(budget, threads, sizeof *team->member),
      .lock = PM_WCT_NEW_MUTEX,
      .price = pm_wct_alloc(budget, incumbent->problem->n, sizeof *team->price),
  };
  for (size_t i = 0; team->member != NULL && i < threads; i++) {
    team->member[i].team = team;
    team->member[i].seed = pm_wct_hash(i);
  }
  return team->member != NULL && team->price != NULL;
}

void pm_wct_team_free(pm_wct_team *team) {
  pm_wct_budget *budget = team->incumbent->budget;
  pm_wct_end_pastime(budget);
  for (int i = 0; team->member != NULL && i < budget->options.threads; i++) {
    pm_wct_priced_free(&team->member[i].priced);
  }
  pm_wct_tree_free(&team->tree);
  pm_wct_loads_free(&team->loads);
  pm_wct_free(budget, team->price);
  pm_wct_free(budget, team->member);
}

bool pm_wct_team_brief(pm_wct_team *team, const pm_wct_priced *guide) {
  pm_wct_loads copy;
  if (!pm_wct_loads_copy(&copy, &guide->loads)) {
    pm_wct_loads_free(&copy);
    return false;
  }
  pm_wct_lock(&team->lock);
  pm_wct_loads_free(&team->loads);
  team->loads = copy;
  memcpy(team->price, guide->relaxation.price, copy.n * sizeof *team->price);
  team->standing = guide->relaxation.standing;
  pm_wct_unlock(&team->lock);
  return true;
}

/* Dives on all threads must leave the proof its memory. */
static bool can_dive(const pm_wct_loads *loads) {
  size_t room = pm_wct_memory_left(loads->budget) / (size_t)loads->budget->options.threads;
  return loads->grain == 0 && loads->network.machines > PM_WCT_LAST_MACHINES &&
         loads->arcs < room / DIVING_BYTES_PER_ARC;
}

static bool polish(pm_wct_member *member) {
  pm_wct_team *team = member->team;
  pm_wct_incumbent *incumbent = team->incumbent;
  size_t n = incumbent->problem->n;
  double *price = pm_wct_alloc(incumbent->budget, n, sizeof *price);
  if (price == NULL) {
    return false;
  }
  pm_wct_loads loads;
  pm_wct_lock(&team->lock);
  bool done = pm_wct_loads_copy(&loads, &team->loads);
  memcpy(price, team->price, n * sizeof *price);
  double gap = fmax((double)incumbent->cost - team->standing.value, LEAST_RANKING_GAP);
  double temperature = fmax(team->standing.temperature, gap / (double)n);
  pm_wct_unlock(&team->lock);
  double width = POLISH_WIDTH * sqrt(1 + (double)member->tries++ / TRIES_TO_WIDEN);
  pm_wct_briefing briefing = {&loads, price, temperature, (size_t)width, &member->seed};
  bool dived =
      done && member->tries % 2 == 0 && can_dive(&loads) && pm_wct_dive(&briefing, incumbent);
  done = done && (dived || pm_wct_polish(&briefing, incumbent));
  pm_wct_loads_free(&loads);
  pm_wct_free(incumbent->budget, price);
  return done;
}

/* Once every start is fixed, the beam has one state a job, and so is exact. */
bool pm_wct_seek_in_loads(void *context, pm_wct_relaxation *relaxation) {
  pm_wct_priced *priced = context;
  relaxation->upper = priced->incumbent->cost;
  return pm_wct_priced_beam(priced, (pm_wct_beam){.width = BRANCH_WIDTH}, NULL);
}

/* The briefing no longer changes once the team branches, so it holds the root's windows. */
static void branch(pm_wct_member *member) {
  pm_wct_team *team = member->team;
  pm_wct_priced *priced = &member->priced;
  if (member->worker.relaxation == NULL && pm_wct_loads_copy(&priced->loads, &team->loads) &&
      pm_wct_priced_equip(priced, team->incumbent)) {
    member->worker = pm_wct_window_worker(&priced->relaxation, pm_wct_seek_in_loads, priced);
  }
  priced->relaxation.upper = team->incumbent->cost;
  if (member->worker.relaxation == NULL || !pm_wct_tree_step(&team->tree, &member->worker)) {
    team->branching = false;
  }
  pm_wct_offer_bound(team->incumbent, pm_wct_tree_bound(&team->tree));
}

bool pm_wct_team_step(pm_wct_member *member) {
  pm_wct_team *team = member->team;
  pm_wct_budget *budget = team->incumbent->budget;
  uint64_t before = budget->work;
  if (team->branching && member->branching_work < member->polishing_work) {
    branch(member);
    member->branching_work += budget->work - before + WORK_PER_STEP;
    return true;
  }
  bool done = polish(member);
  if (team->branching) {
    member->polishing_work += budget->work - before + WORK_PER_STEP;
  }
  return done;
}

/* A proof ends the steps of the other threads at once. */
static bool help(void *context, size_t hand) {
  pm_wct_team *team = context;
  bool able = pm_wct_unfinished(team->incumbent) && pm_wct_team_step(&team->member[hand]);
  if (pm_wct_proven(team->incumbent)) {
    team->incumbent->budget->called_off = true;
  }
  return able;
}

bool pm_wct_team_call(pm_wct_team *team, bool wanted) {
  pm_wct_budget *budget = team->incumbent->budget;
  pm_wct_pause_pastime(budget);
  bool comes = wanted && pm_wct_hands(budget) > 1;
  if (comes) {
    pm_wct_offer_pastime(budget, help, team);
  }
  return comes;
}

void pm_wct_team_branch(pm_wct_team *team, pm_wct_priced *proof) {
  pm_wct_worker root = pm_wct_window_worker(&proof->relaxation, pm_wct_seek_in_loads, proof);
  pm_wct_keep_warm(&proof->relaxation, BRANCH_HEAT);
  team->branching = pm_wct_tree_init(&team->tree, &root);
}
