/* Joins a pairing, its plan and the incumbent. */
#include "plain_problem/paired.h"

#include "engine/pricing.h"
#include "odd_sets/separation.h"

#include <math.h>

/* Temperatures in gaps per job: for finding sets, and for ranking a beam's states. */
#define HEAT 2
#define RANKING_HEAT 8
/* A colder round finds sets with smaller breaches. */
#define HOT_ROUNDS 3
#define LATER_COOLING 0.85
/* In the first temperature. */
#define MEMORY 27
#define STEPS 100
#define TOLERANCE 0.005
/* A climb is repeated while a row misses more than this in the mean, so many times at most. */
#define BALANCED 0.04
#define MOST_CLIMBS 4
#define COLD_ROUNDS 2
#define MOST_ARCS 2000000
#define NODES_PER_ARC 40
#define BYTES_PER_NODE 400

bool pm_wct_can_pair(const pm_wct_priced *proof) {
  const pm_wct_loads *loads = &proof->loads;
  return loads->grain == 0 && loads->arcs <= MOST_ARCS &&
         loads->length < PM_WCT_LONGEST_PAIRING / 2 &&
         loads->network.machines <= PM_WCT_MOST_PAIRING_MACHINES;
}

bool pm_wct_paired_init(pm_wct_paired *self, const pm_wct_priced *proof) {
  const pm_wct_relaxation *root = &proof->relaxation;
  *self = (pm_wct_paired){.incumbent = proof->incumbent,
                          .temperature = pm_wct_temperature_of(root, HEAT),
                          .pool.budget = root->budget};
  if (!pm_wct_loads_copy(&self->loads, &proof->loads)) {
    return false;
  }
  size_t arcs = self->loads.arcs;
  self->plan = (pm_wct_pairing_plan){
      .loads = &self->loads,
      .ahead = pm_wct_take(&self->pool, arcs, sizeof *self->plan.ahead),
      .price = pm_wct_take(&self->pool, root->of.n, sizeof *self->plan.price),
      .set = pm_wct_take(&self->pool, root->of.n, sizeof *self->plan.set),
      .memory = MEMORY * self->temperature,
      .most_nodes =
          pm_wct_min_size(NODES_PER_ARC * arcs, pm_wct_memory_left(root->budget) / BYTES_PER_NODE),
      .dearest = root->of.dearest,
  };
  if (!self->pool.failed) {
    memcpy(self->plan.price, root->price, root->of.n * sizeof *root->price);
  }
  return !self->pool.failed;
}

void pm_wct_paired_free(pm_wct_paired *self) {
  pm_wct_pairing_free(&self->pairing);
  pm_wct_loads_free(&self->loads);
  pm_wct_release(&self->pool);
  *self = (pm_wct_paired){0};
}

/* Returns whether the relaxation is cut, and there is more to do. */
static bool offer_bound(const pm_wct_paired *self) {
  const pm_wct_relaxation *relaxation = &self->pairing.relaxation;
  pm_wct_offer_bound(self->incumbent, relaxation->standing.bound);
  return relaxation->is_cut && pm_wct_unfinished(self->incumbent);
}

static bool is_balanced(const pm_wct_relaxation *relaxation) {
  double missing = 0;
  for (size_t r = 0; r < relaxation->rows; r++) {
    missing += fabs(relaxation->missing[r]);
  }
  return missing < BALANCED * (double)relaxation->rows;
}

static bool price(pm_wct_paired *self, double temperature) {
  pm_wct_relaxation *relaxation = &self->pairing.relaxation;
  pm_wct_climb climb = {.steps = STEPS, .tolerance = TOLERANCE};
  relaxation->standing.temperature = temperature;
  relaxation->upper = self->incumbent->cost;
  int climbs = 0;
  do {
    if (!pm_wct_improve_prices(relaxation, &climb) || pm_wct_stopped(relaxation->budget)) {
      return false;
    }
  } while (++climbs < MOST_CLIMBS && !is_balanced(relaxation));
  pm_wct_tighten(relaxation);
  return offer_bound(self);
}

bool pm_wct_paired_round(pm_wct_paired *self) {
  pm_wct_pairing_free(&self->pairing);
  if (!pm_wct_pairing_init(&self->pairing, &self->plan) || self->pairing.relaxation.precision < 0 ||
      !price(self, self->temperature) || !pm_wct_update_plan(&self->plan, &self->pairing)) {
    return false;
  }
  self->temperature *= ++self->rounds > HOT_ROUNDS ? LATER_COOLING : 1;
  return pm_wct_renew_sets(&self->plan, &self->pairing, pm_wct_hash((uint64_t)self->rounds));
}

bool pm_wct_paired_cool(pm_wct_paired *self) {
  bool going = true;
  for (int round = 0; round < COLD_ROUNDS && going; round++) {
    going = price(self, PM_WCT_COOLING * self->pairing.relaxation.standing.temperature);
  }
  return going;
}

bool pm_wct_paired_beam(pm_wct_paired *self, pm_wct_beam *beam, int64_t target) {
  pm_wct_relaxation *relaxation = &self->pairing.relaxation;
  if (self->incumbent->cost < relaxation->upper) {
    relaxation->upper = self->incumbent->cost;
    pm_wct_tighten(relaxation);
  }
  if (!offer_bound(self)) {
    return false;
  }
  beam->choice = pm_wct_alloc(relaxation->budget, relaxation->of.n, sizeof *beam->choice);
  bool fits = beam->choice != NULL &&
              pm_wct_walk_pairing(&self->pairing, beam, pm_wct_min(target, relaxation->upper),
                                  pm_wct_temperature_of(relaxation, RANKING_HEAT));
  if (fits && beam->finished && beam->cost < INT64_MAX) {
    pm_wct_offer_schedule(self->incumbent, (const int32_t *)beam->choice);
  }
  pm_wct_free(relaxation->budget, beam->choice);
  return offer_bound(self) && fits;
}
