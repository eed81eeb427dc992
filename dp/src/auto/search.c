/* Shares the calling thread's time between the activities, by the work that each has had. */
#include "auto/search.h"

#include "auto/root.h"
#include "auto/team.h"

#define FIRST_EXACT_WIDTH 1000
#define MOST_EXACT_WIDTH ((size_t)1 << 29)
/* Other threads start only after about a millisecond, which is more than starting them takes. */
#define WORK_BEFORE_THREADS 1000000

/* Returns false without memory. */
static bool run_rounds(pm_wct_root *root, pm_wct_team *team) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_budget *budget = incumbent->budget;
  while (!root->settled && pm_wct_unfinished(incumbent)) {
    uint64_t before = budget->work;
    if (!pm_wct_root_round(root)) {
      return false;
    }
    if (!pm_wct_unfinished(incumbent)) {
      break;
    }
    pm_wct_team_brief(team, root->guide);
    if (budget->work >= WORK_BEFORE_THREADS) {
      pm_wct_team_start(team);
    }
    uint64_t until = budget->work + (budget->work - before);
    while (team->started == 1 && budget->work < until && pm_wct_unfinished(incumbent) &&
           pm_wct_root_wants_schedule(root)) {
      if (!pm_wct_team_step(team->member)) {
        return false;
      }
    }
  }
  return true;
}

/* Returns the next width to try, or 0 if memory allows none. */
static size_t exact_pass(pm_wct_root *root, size_t width) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_offer_bound(incumbent, pm_wct_priced_bound(&root->proof, incumbent->cost));
  int64_t bound = pm_wct_priced_beam(&root->proof, width, 0, incumbent);
  pm_wct_offer_bound(incumbent, bound);
  return bound < 0 || width > MOST_EXACT_WIDTH ? 0 : 3 * width;
}

/* Ends when neither exact passes nor branching can go on, since polishing alone proves nothing. */
static void close_gap(pm_wct_root *root, pm_wct_team *team) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_budget *budget = incumbent->budget;
  if (root->guide == &root->proof) {
    pm_wct_team_branch(team, &root->proof);
  }
  uint64_t start = budget->work;
  uint64_t exact_work = 0;
  size_t width = FIRST_EXACT_WIDTH;
  bool able = true;
  while (able && pm_wct_unfinished(incumbent) && (width > 0 || team->branching)) {
    uint64_t before = budget->work;
    /* Exact passes get half of the work where nothing else can prove, and otherwise an eighth. */
    uint64_t shares = team->branching ? 8 : 2;
    if (width > 0 && exact_work * shares <= before - start) {
      width = exact_pass(root, width);
      exact_work += budget->work - before;
    } else {
      able = pm_wct_team_step(team->member);
    }
    pm_wct_report_progress(incumbent);
  }
}

void pm_wct_priced_search(pm_wct_incumbent *incumbent) {
  if (!pm_wct_unfinished(incumbent)) {
    return;
  }
  pm_wct_root root;
  if (pm_wct_root_init(&root, incumbent)) {
    pm_wct_team team;
    if (pm_wct_team_init(&team, root.guide, incumbent) && run_rounds(&root, &team) &&
        pm_wct_unfinished(incumbent)) {
      close_gap(&root, &team);
    }
    pm_wct_team_free(&team);
  }
  pm_wct_root_free(&root);
}
