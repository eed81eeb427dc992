/* Shares the calling thread's time between the activities, by the work that each has had. */
#include "plain_problem/search.h"

#include "plain_problem/rounds.h"
#include "plain_problem/team.h"

#define FIRST_EXACT_WIDTH 300
#define MOST_EXACT_STATES ((size_t)1 << 40)
/* With more, exact passes seldom get through. */
#define FEW_MACHINES 8
/* Narrower beams add nothing to those of the rounds and of polishing. */
#define LEAST_WIDE_BEAM 100
/* The temperature that ranks a wide beam's states, in gaps per job. */
#define RANKING_HEAT 2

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

/* Any unit that the schedule gains saves an exact pass a good part of its states. So a beam with as
 * many goes first. One that finds no memory has merely failed. */
static void run_wide_beam(pm_wct_root *root, size_t states) {
  pm_wct_relaxation *proof = &root->proof.relaxation;
  size_t width = states / proof->of.n;
  if (root->guide == &root->proof && width >= LEAST_WIDE_BEAM && pm_wct_tighten(proof)) {
    proof->standing.temperature = RANKING_HEAT * pm_wct_gap(proof) / (double)proof->of.n;
    pm_wct_priced_beam(&root->proof, (pm_wct_beam){.width = width}, NULL);
  }
}

/* Returns the states to allow next, or 0 if memory allows no more. */
static size_t exact_pass(pm_wct_root *root, size_t states) {
  pm_wct_relaxation *proof = &root->proof.relaxation;
  proof->upper = root->incumbent->cost;
  proof->leeway = 0;
  run_wide_beam(root, states);
  bool fits = !pm_wct_tighten(proof) ||
              pm_wct_priced_beam(&root->proof, (pm_wct_beam){.most_states = states}, NULL);
  pm_wct_offer_bound(root->incumbent, proof->standing.bound);
  return fits && states < MOST_EXACT_STATES ? 3 * states : 0;
}

/* Ends when neither exact passes nor branching can go on, since polishing alone proves nothing. The
 * budget counts the work of all hands. */
static void close_gap(pm_wct_root *root, pm_wct_team *team) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_budget *budget = incumbent->budget;
  if (root->guide == &root->proof) {
    pm_wct_team_branch(team, &root->proof);
  }
  uint64_t start = budget->work;
  uint64_t exact_work = 0;
  size_t states = FIRST_EXACT_WIDTH * pm_wct_min_size(incumbent->problem->n, 30);
  bool able = true;
  while (able && pm_wct_unfinished(incumbent) && (states > 0 || team->branching)) {
    uint64_t hands = pm_wct_team_call(team, true) ? (uint64_t)budget->options.threads : 1;
    uint64_t before = budget->work;
    /* Exact passes get half of the work where they are the likelier proof, and else an eighth. */
    uint64_t shares = team->branching && incumbent->problem->m > FEW_MACHINES ? 8 : 2;
    if (states > 0 && exact_work * shares <= before - start) {
      states = exact_pass(root, states);
      exact_work += (budget->work - before) / hands;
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
