/* Joins a load network, its relaxation and the incumbent. */
#include "plain_problem/priced.h"

#include <math.h>

bool pm_wct_priced_equip(pm_wct_priced *priced, pm_wct_incumbent *incumbent) {
  const pm_wct_loads *loads = &priced->loads;
  const pm_wct_problem *problem = incumbent->problem;
  double total_w = 0;
  for (size_t j = 0; j < problem->n; j++) {
    total_w += (double)problem->w[j];
  }
  /* A job's arcs cost at most w * horizon, and a good price adds at most p * total_w. */
  double horizon = ldexp((double)loads->length, loads->grain);
  double dearest = (double)problem->max_w * horizon + (double)problem->max_p * total_w;
  priced->incumbent = incumbent;
  priced->network = &priced->loads.network;
  pm_wct_formulation formulation = {
      .n = problem->n,
      .p = problem->p,
      .w = problem->w,
      .networks = 1,
      .network = &priced->network,
      .dearest = fmax(dearest, (double)incumbent->cost / (double)problem->n),
      .addends = (double)problem->n * (double)(problem->m + 1),
      .in_smith_order = true,
  };
  bool fits = pm_wct_relaxation_init(&priced->relaxation, &formulation, incumbent->budget);
  priced->relaxation.upper = incumbent->cost;
  return fits && pm_wct_loads_equip(&priced->loads);
}

void pm_wct_priced_free(pm_wct_priced *priced) {
  pm_wct_relaxation_free(&priced->relaxation);
  pm_wct_loads_free(&priced->loads);
  *priced = (pm_wct_priced){0};
}

bool pm_wct_priced_beam(pm_wct_priced *priced, pm_wct_beam beam, pm_wct_load_walk *walk) {
  pm_wct_relaxation *relaxation = &priced->relaxation;
  pm_wct_incumbent *incumbent = priced->incumbent;
  pm_wct_load_walk own = walk == NULL ? (pm_wct_load_walk){0} : *walk;
  own.networks = 1;
  own.loads = &priced->loads;
  own.upper = relaxation->upper;
  own.relaxation = relaxation;
  own.ranked = beam.width > 0;
  beam.choice = pm_wct_alloc(incumbent->budget, priced->loads.n, sizeof *beam.choice);
  int64_t bound = 0;
  bool fits = beam.choice != NULL && pm_wct_walk_loads(&own, &beam, &bound);
  if (fits && beam.finished && beam.cost < INT64_MAX) {
    pm_wct_offer_schedule(incumbent, (const int32_t *)beam.choice);
  }
  relaxation->upper = pm_wct_min(relaxation->upper, incumbent->cost);
  if (!relaxation->guessed) {
    bound = pm_wct_min(bound, relaxation->upper);
    relaxation->standing.bound = pm_wct_max(relaxation->standing.bound, bound);
  }
  pm_wct_free(incumbent->budget, beam.choice);
  return fits;
}
