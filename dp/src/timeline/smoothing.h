/* Finds prices for a network. At a temperature, a machine picks each path with odds
 * exp(-value / temperature). That makes the bound smooth in the prices, so L-BFGS can climb it. */
#ifndef PM_WCT_TIMELINE_SMOOTHING_H
#define PM_WCT_TIMELINE_SMOOTHING_H

#include "kernels/kernels.h"
#include "timeline/network.h"

typedef struct {
  const pm_wct_network *network;
  const pm_wct_kernels *kernels;
  pm_wct_budget *budget;
  /* For each node. */
  double *odds; /* to take and to skip, against the best path at the centre */
  double *paths;
  double *flow; /* after a pass: how many machines take the node's job there */
  /* For each job. */
  double *shift; /* of the price from the centre, in temperatures */
  double *boost;
  double *missing; /* 1 less the number of machines that take the job */
  double rise;     /* after a climb: the smooth bound less the bound at the centre */
} pm_wct_smoothing;

/* Makes room for networks up to the size of this one. Returns false without memory. Free it either
 * way. */
bool pm_wct_smoothing_init(pm_wct_smoothing *smoothing, const pm_wct_network *network,
                           pm_wct_budget *budget);
void pm_wct_smoothing_free(pm_wct_smoothing *smoothing);

/* Sets the centre: the prices, and the best values `from` each node under them. */
void pm_wct_smoothing_centre(pm_wct_smoothing *smoothing, const int64_t *price, const int64_t *from,
                             double temperature);

/* Kernel. Fills `flow` and `missing`, and returns the smooth bound at `shift` less the bound at the
 * centre, in temperatures. The result is not finite if `shift` strays too far. */
double pm_wct_smooth_bound(pm_wct_smoothing *smoothing, const double *shift, double *missing);

/* The plain version. Returns the smooth bound itself, and uses an entry of `scratch` a node. */
double pm_wct_smooth_bound_plain(const pm_wct_network *network, const double *price,
                                 double temperature, double *scratch);

/* Climbs from the centre, moves `price` there, and fills `flow` and `missing` for it. Returns false
 * without memory. */
bool pm_wct_smoothing_climb(pm_wct_smoothing *smoothing, int64_t *price, double temperature,
                            int steps);

#endif
