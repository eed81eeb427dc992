/* A graph with its prices and both tables: what one thread needs to bound a set of schedules. */
#ifndef PM_WCT_AUTO_PRICED_H
#define PM_WCT_AUTO_PRICED_H

#include "auto/beam.h"
#include "auto/pricer.h"

/* Each round of pricing is this much colder than the last. */
#define PM_WCT_COOLING 0.3

/* It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_graph graph;
  pm_wct_table table;
  pm_wct_soft soft;
  double *price;
  double *earlier; /* the prices of the round before */
  double temperature;
  int rounds;   /* since the temperature was last set */
  double value; /* the last bound, not rounded */
  double gain;  /* what the last round added to it */
} pm_wct_priced_graph;

/* Adds prices and the integer table to a zeroed relaxation whose graph is made, and then the soft
 * table if `soft`. Returns false without memory. */
bool pm_wct_priced_equip(pm_wct_priced_graph *priced, bool soft);

/* Frees the graph too. Accepts a zeroed or partly made priced. */
void pm_wct_priced_free(pm_wct_priced_graph *priced);

/* Sets the temperature of the next round of pricing. */
void pm_wct_priced_warm(pm_wct_priced_graph *priced, double temperature);

/* Runs one round of pricing, colder than the one before, and no further than to a bound of `upper`.
 * At the root, copies of a job share a price and early rounds are rough. Returns false without
 * memory. */
bool pm_wct_priced_cool(pm_wct_priced_graph *priced, int64_t upper, bool at_root);

/* Returns an estimate of what all further rounds would add to the bound. */
double pm_wct_priced_headroom(const pm_wct_priced_graph *priced);

/* Returns a bound on the schedules in the graph, and notes its value and gain. */
int64_t pm_wct_priced_measure(pm_wct_priced_graph *priced);

/* Returns a bound, at most `upper`, on the schedules in the graph, and cuts the windows to those
 * that can cost less than `upper`. */
int64_t pm_wct_priced_bound(pm_wct_priced_graph *priced, int64_t upper);

/* Fills the tables, runs pm_wct_beam against the incumbent's cost and returns its result.
 * A `temperature` of 0 asks for an exact search, which gives up beyond the width. */
int64_t pm_wct_priced_beam(pm_wct_priced_graph *priced, size_t width, double temperature,
                           pm_wct_incumbent *incumbent);

#endif
