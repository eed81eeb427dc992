/* The network by time in its second form: the undominated sequences of one machine, as a decision
 * diagram. Some cheapest schedule consists of m of its paths, so it bounds the cost far more
 * tightly than the grid does. It must never filter a domain. */
#ifndef PM_WCT_TIME_NETWORK_SEQUENCES_H
#define PM_WCT_TIME_NETWORK_SEQUENCES_H

#include "time_network/domains.h"

/* Nodes 0 and 1 are these two ends. Every other node leads only to lower ones. */
enum {
  PM_WCT_DEAD_END,
  PM_WCT_PATH_END,
  PM_WCT_FIRST_NODE,
};

/* A node: it either takes a job at a start time, or skips it. */
typedef struct {
  int32_t take;
  int32_t skip;
  int32_t job;
  int32_t start;
} pm_wct_decision;

typedef struct {
  pm_wct_decision *node;
  int32_t size;
  int32_t root;
} pm_wct_diagram;

/* It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_network network;
  const pm_wct_timeline *timeline;
  pm_wct_budget *budget;
  const pm_wct_kernels *kernels;
  pm_wct_diagram whole;
  pm_wct_diagram part;
  pm_wct_diagram *diagram; /* the one in focus */

  /* For each node. A cut keeps the first two in step. */
  int64_t *from; /* the value of the shortest path from the node on */
  int64_t *to;   /* and up to it */
  int32_t *renamed;

  /* For soft passes. */
  double temperature;
  double root_value; /* of the shortest path at the reference pay, in temperatures */
  double *pay;       /* the reference */
  double *boost;     /* of each job's odds, against the reference */
  double *odds;      /* of each node to take and to skip, against the shortest path */
  double *paths;     /* the weight of those from each node on, and then each node's flow */
  pm_wct_pool pool;
} pm_wct_sequences;

/* For a timeline with jobs. Fails with PM_WCT_ERROR_DOES_NOT_FIT if it is too large or the budget
 * stops, or without memory. Free `sequences` whatever the status. */
pm_wct_status pm_wct_sequences_init(pm_wct_sequences *sequences, const pm_wct_timeline *timeline,
                                    pm_wct_budget *budget);
void pm_wct_sequences_free(pm_wct_sequences *sequences);

/* Narrows the windows so that equally long jobs start in Smith's order where their domains allow.
 */
void pm_wct_order_twins(const pm_wct_timeline *timeline, pm_wct_window *window);

static inline int64_t pm_wct_decision_cost(const pm_wct_sequences *sequences,
                                           pm_wct_decision node) {
  return pm_wct_job_cost(sequences->timeline, (size_t)node.job, node.start);
}

/* Returns what taking the node's job adds to a path, in ticks. */
static inline int64_t pm_wct_take_value(const pm_wct_sequences *sequences, const int64_t *pay,
                                        pm_wct_decision node) {
  return (pm_wct_decision_cost(sequences, node) << sequences->network.precision) - pay[node.job];
}

extern const pm_wct_passes pm_wct_sequence_passes;
double pm_wct_sequences_warm(pm_wct_network *network, const double *pay, double temperature);
double pm_wct_sequences_soften(pm_wct_network *network, const double *pay, double *use);
double pm_wct_sequences_survey(const pm_wct_network *network, pm_wct_scatter *scatter);

#endif
