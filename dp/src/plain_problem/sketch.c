/* A sketch is never cut: prices drift where no arc holds them, and would then be poor on the real
 * windows. */
#include "plain_problem/sketch.h"

#include "engine/pricing.h"

#include <math.h>

/* A coarse sketch is spent once a round leaves more than this part of the gap. */
#define COARSE_PROGRESS 0.6
/* Pricing starts on the real windows if they are at most this many times the sketch's. It moves to
 * them once they are smaller, or the sketch has given all that it can and they are not too large.
 */
#define NEARLY_AS_SMALL 1.5
/* A sketch is mended when its prices lose this part of their headroom on the real windows. It is
 * given up only after so many mendings in a row. */
#define MENDED_LOSS 0.1
#define MENDINGS 2
#define PATIENCE 0.25
#define MOST_PRICED_ARCS 16000000

static void price_real_windows(pm_wct_root *root, double temperature) {
  pm_wct_priced_free(&root->sketch);
  root->guide = &root->proof;
  root->proof.relaxation.standing.temperature = temperature;
}

static bool sketch_saves_little(const pm_wct_root *root, double ratio) {
  const pm_wct_loads *real = &root->proof.loads;
  return real->grain == 0 && (double)real->arcs <= ratio * (double)root->sketch.loads.arcs;
}

bool pm_wct_choose_guide(pm_wct_root *root, double temperature) {
  if (sketch_saves_little(root, NEARLY_AS_SMALL)) {
    price_real_windows(root, temperature);
    return true;
  }
  pm_wct_budget *budget = root->incumbent->budget;
  if (!pm_wct_poll(budget) || !pm_wct_priced_equip(&root->sketch, root->incumbent)) {
    return false;
  }
  root->sketch.relaxation.guessed = true;
  root->sketch.relaxation.standing.temperature = temperature;
  return pm_wct_poll(budget);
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

void pm_wct_lend_sketch_prices(pm_wct_root *root) {
  const pm_wct_relaxation *sketch = &root->sketch.relaxation;
  adopt_prices(root, foresight_pays(&root->sketch) ? sketch->foreseen : sketch->price);
  root->proof.relaxation.upper = root->incumbent->cost;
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

/* The dearer the real windows are, the longer it puts up with what the sketch loses on them. */
static bool sketch_is_due_to_end(const pm_wct_root *root, bool settled) {
  const pm_wct_loads *real = &root->proof.loads;
  double patience = fmax(0.5, PATIENCE * (double)real->arcs / (double)root->sketch.loads.arcs);
  bool spent =
      settled || (root->sketch.loads.grain > 0
                      ? real_gap(root) > COARSE_PROGRESS * root->last_gap
                      : root->mendings >= MENDINGS &&
                            sketch_loss(root) > patience * root->sketch.relaxation.headroom);
  bool fits = real->grain == 0 && real->arcs <= MOST_PRICED_ARCS &&
              real->arcs * 64 < pm_wct_memory_left(real->budget);
  return sketch_saves_little(root, 1) || (spent && fits);
}

/* Where a guessed window is too narrow, the prices go astray, and real paths profit from that. */
static bool sketch_lacks_arcs(const pm_wct_root *root) {
  return root->sketch.loads.grain == 0 && root->proof.loads.grain == 0 &&
         root->proof.relaxation.is_cut &&
         sketch_loss(root) > MENDED_LOSS * root->sketch.relaxation.headroom;
}

/* Takes in the arcs of the shortest real paths; more would open up whole classes, whose prices are
 * slow to settle. It cuts a focus, which leaves the whole network as it is. Returns false without
 * memory. */
static bool mend(pm_wct_priced *sketch, pm_wct_priced *proof) {
  pm_wct_network *real = proof->network;
  const int64_t *pay = proof->relaxation.pay_ticks;
  real->passes->focus(real, proof->loads.whole);
  int64_t shortest = real->passes->shortest(real, pay);
  if (shortest != PM_WCT_UNFINISHED) {
    real->passes->cut(real, pay, shortest);
    for (size_t j = 0; j < sketch->loads.n; j++) {
      sketch->loads.whole[j] = pm_wct_hull(sketch->loads.whole[j], real->window[j]);
    }
  }
  real->passes->focus(real, NULL);
  pm_wct_lay_out(&sketch->loads);
  return pm_wct_loads_equip(&sketch->loads);
}

bool pm_wct_review_sketch(pm_wct_root *root) {
  if (sketch_is_due_to_end(root, false)) {
    return false;
  }
  root->last_gap = real_gap(root);
  root->mendings = sketch_lacks_arcs(root) ? root->mendings + 1 : 0;
  root->out_of_memory = root->mendings > 0 && !mend(&root->sketch, &root->proof);
  return !root->out_of_memory;
}

bool pm_wct_leave_sketch(pm_wct_root *root) {
  if (!sketch_is_due_to_end(root, true)) {
    return false;
  }
  const pm_wct_relaxation *sketch = &root->sketch.relaxation;
  double loss =
      root->sketch.loads.grain > 0 ? real_gap(root) : fmin(sketch_loss(root), real_gap(root));
  adopt_prices(root, sketch->price);
  price_real_windows(root, fmax(sketch->standing.temperature * PM_WCT_COOLING,
                                loss / (double)root->proof.loads.n));
  return true;
}
