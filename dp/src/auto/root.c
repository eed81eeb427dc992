/* Only `proof` ever raises the incumbent's bound. */
#include "auto/root.h"

#include <math.h>
#include <string.h>

#define FIRST_WIDTH 8
#define WIDENING 1.6
#define MOST_WIDTH 300
/* The first temperature, in gaps per job. */
#define FIRST_HEAT 0.4
#define MOST_ROUNDS 30
/* The windows keep schedules that cost this much more, or polishing would have no way round. */
#define LEEWAY 4
/* Rounds end when they could close no more than this part of the gap. */
#define NEGLIGIBLE 0.03
/* Pricing moves to the real windows when they are at most this many times the sketch's, or when
 * the sketch has given all that it can and they are not too many arcs. */
#define NEARLY_AS_SMALL 1.5
#define MOST_PRICED_ARCS 16000000

static double gap_of(const pm_wct_root *root) {
  return fmax((double)root->incumbent->cost - root->guide->value, 1);
}

static bool price_real_windows(pm_wct_root *root, double temperature) {
  pm_wct_priced_free(&root->sketch);
  root->sketch = (pm_wct_priced_graph){0};
  root->guide = &root->proof;
  root->settled = false;
  pm_wct_priced_warm(&root->proof, temperature);
  return pm_wct_soft_init(&root->proof.soft, &root->proof.graph);
}

static bool sketch_saves_little(const pm_wct_root *root) {
  const pm_wct_graph *real = &root->proof.graph;
  return real->grain == 0 &&
         (double)real->arcs <= NEARLY_AS_SMALL * (double)root->sketch.graph.arcs;
}

static bool make_graphs(pm_wct_root *root) {
  pm_wct_incumbent *incumbent = root->incumbent;
  return pm_wct_graph_init(&root->proof.graph, incumbent) &&
         pm_wct_priced_equip(&root->proof, false) &&
         pm_wct_graph_init_sketch(&root->sketch.graph, incumbent, incumbent->machine);
}

bool pm_wct_root_init(pm_wct_root *root, pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = incumbent->problem;
  *root = (pm_wct_root){.incumbent = incumbent, .guide = &root->sketch, .width = FIRST_WIDTH};
  if (!make_graphs(root)) {
    return false;
  }
  double temperature =
      FIRST_HEAT * (double)(incumbent->cost - incumbent->bound) / (double)problem->n;
  pm_wct_priced_warm(&root->sketch, temperature);
  if (sketch_saves_little(root) ? !price_real_windows(root, temperature)
                                : !pm_wct_priced_equip(&root->sketch, true)) {
    return false;
  }
  pm_wct_first_prices(problem, root->guide->price);
  return true;
}

void pm_wct_root_free(pm_wct_root *root) {
  pm_wct_priced_free(&root->sketch);
  pm_wct_priced_free(&root->proof);
}

/* The sketch keeps its windows: prices drift where no arc holds them, and would then be poor on the
 * real windows. */
static bool search_sketch(pm_wct_root *root) {
  pm_wct_priced_graph *sketch = &root->sketch;
  memcpy(root->proof.price, sketch->price, root->incumbent->problem->n * sizeof *sketch->price);
  pm_wct_priced_measure(sketch);
  return pm_wct_priced_beam(sketch, (size_t)root->width, sketch->temperature, root->incumbent) >= 0;
}

static bool search_proof(pm_wct_root *root) {
  if (!pm_wct_unfinished(root->incumbent)) {
    return true;
  }
  double temperature = root->guide == &root->proof ? root->proof.temperature : 0;
  int64_t bound =
      pm_wct_priced_beam(&root->proof, (size_t)root->width, temperature, root->incumbent);
  pm_wct_offer_bound(root->incumbent, bound);
  return bound >= 0;
}

static bool leave_sketch_if_due(pm_wct_root *root) {
  const pm_wct_graph *real = &root->proof.graph;
  double lost = root->sketch.value - root->proof.value;
  bool spent = root->settled || lost > pm_wct_priced_headroom(&root->sketch);
  bool fits = real->grain == 0 && real->arcs <= MOST_PRICED_ARCS &&
              real->arcs * 64 < pm_wct_memory_left(real->budget);
  if (!sketch_saves_little(root) && !(spent && fits)) {
    return true;
  }
  double n = (double)real->problem->n;
  double gap = (double)root->incumbent->cost - root->proof.value;
  return price_real_windows(root,
                            fmax(root->sketch.temperature * PM_WCT_COOLING, fmin(lost, gap) / n));
}

bool pm_wct_root_round(pm_wct_root *root) {
  pm_wct_incumbent *incumbent = root->incumbent;
  pm_wct_priced_graph *guide = root->guide;
  bool sketching = guide == &root->sketch;
  if (!pm_wct_priced_cool(guide, incumbent->cost, true) || (sketching && !search_sketch(root))) {
    return false;
  }
  int64_t upper = pm_wct_min(incumbent->cost, INT64_MAX - LEEWAY) + LEEWAY;
  pm_wct_offer_bound(incumbent, pm_wct_priced_bound(&root->proof, upper));
  if (!search_proof(root)) {
    return false;
  }
  root->width = fmin(root->width * WIDENING, MOST_WIDTH);
  root->settled = guide->rounds >= MOST_ROUNDS ||
                  (guide->rounds > 2 &&
                   pm_wct_priced_headroom(guide) < NEGLIGIBLE * fmax(gap_of(root) - 1, 0.3));
  return !sketching || !pm_wct_unfinished(incumbent) || leave_sketch_if_due(root);
}

bool pm_wct_root_wants_schedule(const pm_wct_root *root) {
  return root->settled || gap_of(root) > 2 * pm_wct_priced_headroom(root->guide) + 1;
}
