/* Only `proof` ever raises the incumbent's bound. */
#include "plain_problem/rounds.h"

#include "engine/pricing.h"
#include "load_network/windows.h"
#include "plain_problem/sketch.h"
#include "support/crew.h"

#include <math.h>

#define FIRST_WIDTH 8
#define WIDENING 1.3
#define MOST_WIDTH 300
/* The first temperature, in gaps per job. Beyond so many jobs, the first prices are too poor for
 * that. */
#define FIRST_HEAT 0.4
#define MOST_SHARERS 1000
#define STEPS 150
#define FIRST_TOLERANCE 0.1
#define MOST_ROUNDS 30
/* The windows keep schedules that cost this much more, or polishing would have no way round. */
#define LEEWAY 4
#define DOUBT 0.06
/* With less, the incumbent is probably optimal, and colder prices are all that is missing. */
#define BEAM_EXCESS 0.5
#define PATIENT_ROUNDS 5
bool pm_wct_root_init(pm_wct_root *root, pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = incumbent->problem;
  *root = (pm_wct_root){
      .incumbent = incumbent, .guide = &root->sketch, .width = FIRST_WIDTH, .last_gap = INFINITY};
  if (!pm_wct_proof_network(&root->proof.loads, incumbent) || !pm_wct_poll(incumbent->budget) ||
      !pm_wct_priced_equip(&root->proof, incumbent) || !pm_wct_poll(incumbent->budget) ||
      !pm_wct_sketch_network(&root->sketch.loads, incumbent)) {
    return false;
  }
  double temperature = FIRST_HEAT * (double)(incumbent->cost - incumbent->bound) /
                       fmin((double)problem->n, MOST_SHARERS);
  root->proof.relaxation.leeway = LEEWAY;
  if (!pm_wct_choose_guide(root, temperature)) {
    return false;
  }
  pm_wct_level_prices(problem, root->guide->relaxation.price);
  return true;
}

void pm_wct_root_free(pm_wct_root *root) {
  pm_wct_priced_free(&root->sketch);
  pm_wct_priced_free(&root->proof);
}

/* Returns how much of the gap colder prices would leave. */
static double excess(const pm_wct_root *root) {
  const pm_wct_relaxation *guide = &root->guide->relaxation;
  return (double)root->incumbent->cost - guide->standing.value - guide->headroom;
}

static bool run_guide_beam(const pm_wct_root *root) {
  return pm_wct_priced_beam(root->guide, (pm_wct_beam){.width = (size_t)root->width}, NULL);
}

typedef struct {
  pm_wct_root *root;
  bool fits;
} round_end;

static void end_round_in_part(void *context, size_t part) {
  round_end *run = context;
  pm_wct_root *root = run->root;
  if (part == 0) {
    run->fits = run_guide_beam(root);
  } else {
    pm_wct_tighten(&root->proof.relaxation);
  }
}

/* Runs a beam on the guide, if the schedule may be the weaker side. A sketch's prices also bound
 * and cut the real windows, which another thread can do meanwhile. Returns false without memory. */
static bool use_prices(pm_wct_root *root) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_relaxation *guide = &root->guide->relaxation;
  pm_wct_relaxation *proof = &root->proof.relaxation;
  guide->upper = incumbent->cost;
  pm_wct_offer_bound(incumbent, proof->standing.bound);
  bool left_to_others = root->helped && guide->rounds < PATIENT_ROUNDS;
  bool wanted = pm_wct_unfinished(incumbent) &&
                (guide->rounds < 2 || (excess(root) > BEAM_EXCESS && !left_to_others));
  round_end run = {root, true};
  if (wanted && guide != proof && pm_wct_hands(incumbent->budget) > 1) {
    pm_wct_lend_sketch_prices(root);
    pm_wct_divide_work(incumbent->budget, 2, end_round_in_part, &run);
  } else {
    run.fits = !wanted || run_guide_beam(root);
    if (guide != proof) {
      pm_wct_lend_sketch_prices(root);
      pm_wct_tighten(proof);
    }
  }
  pm_wct_offer_bound(incumbent, proof->standing.bound);
  return run.fits;
}

static bool after_round(void *context) {
  pm_wct_root *root = context;
  pm_wct_incumbent *incumbent = root->incumbent;
  root->out_of_memory =
      !use_prices(root) || (pm_wct_unfinished(incumbent) && !root->between_rounds(root->context));
  root->guide->relaxation.upper = incumbent->cost;
  root->width = fmin(root->width * WIDENING, MOST_WIDTH);
  return !root->out_of_memory && pm_wct_unfinished(incumbent) &&
         (root->guide == &root->proof || pm_wct_review_sketch(root));
}

bool pm_wct_run_rounds(pm_wct_root *root) {
  pm_wct_incumbent *incumbent = root->incumbent;
  const pm_wct_problem *problem = incumbent->problem;
  pm_wct_cooling cooling = {
      .climb = {STEPS, FIRST_TOLERANCE, problem->type, problem->type_count},
      .rounds = MOST_ROUNDS,
      .doubt = DOUBT,
      .refreshes = root->guide->loads.grain > 0,
      .after_round = after_round,
      .context = root,
  };
  bool fits = pm_wct_cool(&root->guide->relaxation, &cooling) && !root->out_of_memory;
  if (fits && pm_wct_unfinished(incumbent) && root->guide == &root->sketch &&
      pm_wct_leave_sketch(root)) {
    root->proof.relaxation.upper = incumbent->cost;
    cooling.refreshes = false;
    fits = pm_wct_cool(&root->proof.relaxation, &cooling) && !root->out_of_memory;
  }
  return fits;
}

bool pm_wct_root_wants_schedule(const pm_wct_root *root) {
  return excess(root) > 1;
}
