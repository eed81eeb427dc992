/* The work that any thread can do, polishing and branching, and the threads that help with it. */
#ifndef PM_WCT_PLAIN_PROBLEM_TEAM_H
#define PM_WCT_PLAIN_PROBLEM_TEAM_H

#include "engine/tree.h"
#include "plain_problem/priced.h"

typedef struct pm_wct_team pm_wct_team;

/* One thread's share of the team's state. */
typedef struct {
  pm_wct_team *team;
  uint64_t seed;
  uint64_t tries;
  uint64_t polishing_work;
  uint64_t branching_work;
  pm_wct_priced priced; /* for branching; made when first needed */
  pm_wct_worker worker;
} pm_wct_member;

struct pm_wct_team {
  pm_wct_incumbent *incumbent;
  pm_wct_member *member; /* the first is the calling thread */
  pm_wct_tree tree;
  atomic_bool branching;
  pm_wct_mutex lock; /* guards the rest: a copy of the root's guide */
  pm_wct_loads loads;
  double *price;
  pm_wct_standing standing;
};

/* Returns false without memory. Free `team` either way, which ends the others' steps. */
bool pm_wct_team_init(pm_wct_team *team, pm_wct_incumbent *incumbent);
void pm_wct_team_free(pm_wct_team *team);

/* Hands the guide's present windows and prices to the team. Returns false without memory. */
bool pm_wct_team_brief(pm_wct_team *team, const pm_wct_priced *guide);

/* Says whether the other threads are to take steps from now on, and returns whether any will. The
 * team must have been briefed. */
bool pm_wct_team_call(pm_wct_team *team, bool wanted);

/* Lets the team branch from `proof`, which it was last briefed with. */
void pm_wct_team_branch(pm_wct_team *team, pm_wct_priced *proof);

/* Polishes once or visits one branch, whichever has had less work. Returns false without memory. */
bool pm_wct_team_step(pm_wct_member *member);

/* The tree's way to look for schedules; its context is a pm_wct_priced. */
bool pm_wct_seek_in_loads(void *context, pm_wct_relaxation *relaxation);

#endif
