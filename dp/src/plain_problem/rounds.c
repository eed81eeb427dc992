/* Only `proof` ever raises the incumbent's bound. */
#include "plain_problem/rounds.h"

#include "engine/pricing.h"
#include "load_network/windows.h"

#include <math.h>

#define FIRST_WIDTH 8
#define WIDENING 1.3
#define MOST_WIDTH 300
/* The first temperature, in gaps per job. Beyond so many jobs, the first prices are too poor for
 * that. */
#define FIRST_HEAT 0.2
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
/* A coarse sketch is spent once a round leaves more than this part of the gap. */
#define COARSE_PROGRESS 0.6
/* Pricing moves to the real windows when they are at most this many times the sketch's, or when
 * the sketch has given all that it can and they are not too many arcs. */
#define NEARLY_AS_SMALL 1.5
#define MOST_PRICED_ARCS 16000000

static void price_real_windows(pm_wct_root *root, double temperature) {
  pm_wct_priced_free(&root->sketch);
  root->guide = &root->proof;
  root->proof.relaxation.standing.temperature = temperature;
}

static bool sketch_saves_little(const pm_wct_root *root) {
  const pm_wct_loads *real = &root->proof.loads;
  return real->grain == 0 &&
         (double)real->arcs <= NEARLY_AS_SMALL * (double)root->sketch.loads.arcs;
}

/* The sketch keeps its windows: prices drift where no arc holds them, and would then be poor on the
 * real windows. */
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
  if (sketch_saves_little(root)) {
    price_real_windows(root, temperature);
  } else if (pm_wct_poll(incumbent->budget) && pm_wct_priced_equip(&root->sketch, incumbent) &&
             pm_wct_poll(incumbent->budget)) {
    root->sketch.relaxation.guessed = true;
    root->sketch.relaxation.standing.temperature = temperature;
  } else {
    return false;
  }
  pm_wct_level_prices(problem, root->guide->relaxation.price);
  return true;
}

void pm_wct_root_free(pm_wct_root *root) {
  pm_wct_priced_free(&root->sketch);
  pm_wct_priced_free(&root->proof);
}

/* On a coarse line a job's end is spread over two cells. The values are concave, so that makes the
 * job cheaper by about half its efficiency times the variance, and its price is lower by as much.
 */
static double rounding_gain(const pm_wct_loads *loads, size_t j) {
  double cell = ldexp(1, loads->grain);
  double rest = fmod((double)loads->p[j], cell);
  return rest * (cell - rest) / 2 * (double)loads->w[j] / (double)loads->p[j];
}

static void adopt_prices(pm_wct_root *root, const double *price) {
  bool is_exact = root->proof.loads.grain == 0;
  for (size_t j = 0; j < root->proof.loads.n; j++) {
    root->proof.relaxation.price[j] =
        price[j] + (is_exact ? rounding_gain(&root->sketch.loads, j) : 0);
  }
}

static bool foresight_pays(const pm_wct_priced *sketch) {
  return sketch->loads.grain == 0 &&
         sketch->relaxation.foreseen_value > sketch->relaxation.standing.value;
}

/* Returns how much of the gap colder prices would leave. */
static double excess(const pm_wct_root *root) {
  const pm_wct_relaxation *guide = &root->guide->relaxation;
  return (double)root->incumbent->cost - guide->standing.value - guide->headroom;
}

/* Runs a beam on the guide, if the schedule may be the weaker side. A sketch's prices then bound
 * and cut the real windows. Returns false without memory. */
static bool use_prices(pm_wct_root *root) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_relaxation *guide = &root->guide->relaxation;
  pm_wct_relaxation *proof = &root->proof.relaxation;
  guide->upper = incumbent->cost;
  pm_wct_offer_bound(incumbent, proof->standing.bound);
  bool left_to_others = root->helped && guide->rounds < PATIENT_ROUNDS;
  bool wanted = pm_wct_unfinished(incumbent) &&
                (guide->rounds < 2 || (excess(root) > BEAM_EXCESS && !left_to_others));
  bool fits =
      !wanted || pm_wct_priced_beam(root->guide, (pm_wct_beam){.width = (size_t)root->width}, NULL);
  if (guide != proof) {
    adopt_prices(root, foresight_pays(&root->sketch) ? guide->foreseen : guide->price);
    proof->upper = incumbent->cost;
    pm_wct_tighten(proof);
  }
  pm_wct_offer_bound(incumbent, proof->standing.bound);
  return fits;
}

/* Returns how much less the sketch's prices are worth on the real windows. */
static double sketch_loss(const pm_wct_root *root) {
  const pm_wct_relaxation *sketch = &root->sketch.relaxation;
  return (foresight_pays(&root->sketch) ? sketch->foreseen_value : sketch->standing.value) -
         root->proof.relaxation.standing.value;
}

static double real_gap(const pm_wct_root *root) {
  return (double)root->incumbent->cost - root->proof.relaxation.standing.value;
}

static bool sketch_is_due_to_end(const pm_wct_root *root, bool settled) {
  const pm_wct_loads *real = &root->proof.loads;
  bool spent = settled || (root->sketch.loads.grain > 0
                               ? real_gap(root) > COARSE_PROGRESS * root->last_gap
                               : 2 * sketch_loss(root) > root->sketch.relaxation.headroom);
  bool fits = real->grain == 0 && real->arcs <= MOST_PRICED_ARCS &&
              real->arcs * 64 < pm_wct_memory_left(real->budget);
  return sketch_saves_little(root) || (spent && fits);
}

static bool after_round(void *context) {
  pm_wct_root *root = context;
  pm_wct_incumbent *incumbent = root->incumbent;
  bool sketching = root->guide == &root->sketch;
  root->out_of_memory =
      !use_prices(root) || (pm_wct_unfinished(incumbent) && !root->between_rounds(root->context));
  root->guide->relaxation.upper = incumbent->cost;
  root->width = fmin(root->width * WIDENING, MOST_WIDTH);
  bool moves_on = sketching && sketch_is_due_to_end(root, false);
  root->last_gap = real_gap(root);
  return !root->out_of_memory && pm_wct_unfinished(incumbent) && !moves_on;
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
      sketch_is_due_to_end(root, true)) {
    double loss =
        root->sketch.loads.grain > 0 ? real_gap(root) : fmin(sketch_loss(root), real_gap(root));
    adopt_prices(root, root->sketch.relaxation.price);
    price_real_windows(root, fmax(root->sketch.relaxation.standing.temperature * PM_WCT_COOLING,
                                  loss / (double)problem->n));
    root->proof.relaxation.upper = incumbent->cost;
    cooling.refreshes = false;
    fits = pm_wct_cool(&root->proof.relaxation, &cooling) && !root->out_of_memory;
  }
  return fits;
}

bool pm_wct_root_wants_schedule(const pm_wct_root *root) {
  return excess(root) > 1;
}
