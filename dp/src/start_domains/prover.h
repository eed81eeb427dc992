/* The engine on a timeline's undominated sequences, one round or one branch at a time. */
#ifndef PM_WCT_START_DOMAINS_PROVER_H
#define PM_WCT_START_DOMAINS_PROVER_H

#include "engine/tree.h"
#include "start_domains/lists.h"
#include "time_network/dominance.h"
#include "time_network/sequences.h"

#define PM_WCT_POLISH_WORK 2000000

/* It points into itself, so it must not be moved. */
typedef struct pm_wct_prover {
  pm_wct_lists *lists; /* holds the best schedule; its timeline's max_cost may fall between steps */
  pm_wct_diagram_network sequences;
  pm_wct_network *network;
  pm_wct_relaxation relaxation;
  pm_wct_tree tree;
  pm_wct_worker worker;
  pm_wct_sequence_rules rules;
  const pm_wct_dominance *dominance; /* of those, or null */
  pm_wct_pool pool;
  double *key;
  uint64_t schedule_work;
  uint64_t failed_work; /* of exact passes */
  /* One for each further thread, which works on this one's tree with lists of its own. */
  struct pm_wct_assistant *assistant[PM_WCT_MAX_THREADS];
  bool branching;
  bool out_of_memory;
  bool alone; /* since they left too little memory */
} pm_wct_prover;

/* Fails like pm_wct_build_sequences. Free `prover` whatever the status. */
pm_wct_status pm_wct_prover_init(pm_wct_prover *prover, pm_wct_lists *lists);
void pm_wct_prover_free(pm_wct_prover *prover);

/* After that: takes the first bound, at the relaxation's prices and temperature if it is `priced`.
 * Returns false without memory. */
bool pm_wct_prover_start(pm_wct_prover *prover, bool priced);

/* Runs one round at the root, and looks for a schedule. Fails likewise. */
bool pm_wct_price_root(pm_wct_prover *prover);

/* Returns false without memory, and then the prover can only be freed. */
bool pm_wct_prover_step(pm_wct_prover *prover);

/* For a prover whose `sequences` are made: adds the relaxation, with no prices, and the worker.
 * Returns false without memory. */
bool pm_wct_prover_equip(pm_wct_prover *prover);

/* Takes the relaxation's `upper` from the best schedule and the timeline's max_cost. */
void pm_wct_update_upper(pm_wct_prover *prover);

/* The worker's `seek`, whose context is the prover. */
bool pm_wct_seek_in_time(void *context, pm_wct_relaxation *relaxation);

/* Lets all threads branch for a while. Returns false without memory. */
bool pm_wct_branch_together(pm_wct_prover *prover);
void pm_wct_free_assistants(pm_wct_prover *prover);

/* No schedule costs less than this. */
int64_t pm_wct_prover_bound(pm_wct_prover *prover);

#endif
