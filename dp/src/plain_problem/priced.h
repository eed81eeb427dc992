/* The plain problem as a relaxation: all machines share one load network, and no row is added. */
#ifndef PM_WCT_PLAIN_PROBLEM_PRICED_H
#define PM_WCT_PLAIN_PROBLEM_PRICED_H

#include "load_network/walk.h"

/* Start from zeros. It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_loads loads;
  pm_wct_network *network;
  pm_wct_relaxation relaxation;
  pm_wct_incumbent *incumbent;
} pm_wct_priced;

/* Builds the network for schedules that cost less than the incumbent. Where exact windows are too
 * wide to store it is coarse, and every window covers the whole line. Returns false without memory,
 * or if the budget stops. */
bool pm_wct_proof_network(pm_wct_loads *loads, const pm_wct_incumbent *incumbent);

/* Builds a sketch: a network with narrow windows around the incumbent's starts. It yields prices
 * and schedules, but no proof. Returns false without memory. */
bool pm_wct_sketch_network(pm_wct_loads *loads, const pm_wct_incumbent *incumbent);

/* Adds the tables and the relaxation, once `loads` is laid out. Returns false without memory. */
bool pm_wct_priced_equip(pm_wct_priced *priced, pm_wct_incumbent *incumbent);

/* Frees the network too, and leaves zeros. Accepts one that is partly made. */
void pm_wct_priced_free(pm_wct_priced *priced);

/* Runs a beam, which offers its schedule to the incumbent and raises the relaxation's bound. Then
 * lowers `upper` to the incumbent's cost. `walk` may be null, or have a judge. A beam without a
 * width needs no soft table. Returns false without memory. */
bool pm_wct_priced_beam(pm_wct_priced *priced, pm_wct_beam beam, pm_wct_load_walk *walk);

#endif
