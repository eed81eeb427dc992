/* Shares the calling thread's time between the activities, by the work that each has had. */
#include "plain_problem/search.h"

#include "plain_problem/passes.h"
#include "plain_problem/team.h"

/* With more, exact passes seldom get through. */
#define FEW_MACHINES 8
/* Of all work, for exact passes: where they are the likelier proof, once those have odd sets, and
 * elsewhere. */
#define LIKELY_SHARE 0.5
#define PAIRED_SHARE 0.85
#define UNLIKELY_SHARE 0.125
/* In states for each job. */
#define WIDE_PASS 200

typedef struct {
  pm_wct_root root;
  pm_wct_team team;
  uint64_t round_began; /* on the budget's count of work */
} priced_search;

/* Without other threads, polishing may take as much work as the round did. */
static bool between_rounds(void *context) {
  priced_search *run = context;
  pm_wct_incumbent *incumbent = run->root.incumbent;
  pm_wct_budget *budget = incumbent->budget;
  bool fits = pm_wct_team_brief(&run->team, run->root.guide);
  run->root.helped = pm_wct_team_call(&run->team, fits && pm_wct_root_wants_schedule(&run->root));
  uint64_t until = budget->work + (budget->work - run->round_began);
  while (fits && !run->root.helped && budget->work < until && pm_wct_unfinished(incumbent) &&
         pm_wct_root_wants_schedule(&run->root)) {
    fits = pm_wct_team_step(run->team.member);
  }
  run->round_began = budget->work;
  return fits;
}

static double share_of(const pm_wct_passes_run *passes, const pm_wct_team *team) {
  return team->branching && team->incumbent->problem->m > FEW_MACHINES ? UNLIKELY_SHARE
         : passes->is_paired                                           ? PAIRED_SHARE
                                                                       : LIKELY_SHARE;
}

/* Ends when neither exact passes nor branching can go on, since polishing alone proves nothing. The
 * budget counts the work of all hands. They join a pass if one thread cannot do its share. */
static void close_gap(pm_wct_root *root, pm_wct_team *team) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_budget *budget = incumbent->budget;
  if (root->guide == &root->proof) {
    pm_wct_team_branch(team, &root->proof);
  }
  pm_wct_passes_run passes = pm_wct_begin_passes(root);
  uint64_t start = budget->work;
  double threads = budget->options.threads;
  double exact_work = 0;
  bool can_pass = true;
  bool able = true;
  while (able && pm_wct_unfinished(incumbent) && (can_pass || team->branching)) {
    uint64_t before = budget->work;
    double share = share_of(&passes, team);
    if (can_pass && exact_work <= share * (double)(before - start)) {
      bool is_wide = share >= LIKELY_SHARE && passes.states > WIDE_PASS * incumbent->problem->n;
      double hands = pm_wct_team_call(team, !is_wide && share * threads <= 1) ? threads : 1;
      can_pass = pm_wct_next_pass(&passes);
      exact_work += (double)(budget->work - before) / hands;
    } else {
      pm_wct_team_call(team, true);
      able = pm_wct_team_step(team->member);
    }
    pm_wct_report_progress(incumbent);
  }
  pm_wct_end_passes(&passes);
}

void pm_wct_priced_search(pm_wct_incumbent *incumbent) {
  if (!pm_wct_unfinished(incumbent)) {
    return;
  }
  priced_search run = {.round_began = incumbent->budget->work};
  if (pm_wct_root_init(&run.root, incumbent)) {
    run.root.between_rounds = between_rounds;
    run.root.context = &run;
    if (pm_wct_team_init(&run.team, incumbent) && pm_wct_run_rounds(&run.root) &&
        pm_wct_unfinished(incumbent)) {
      close_gap(&run.root, &run.team);
    }
    pm_wct_team_free(&run.team);
  }
  pm_wct_root_free(&run.root);
}
