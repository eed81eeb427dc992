/* The links of all layers of a beam, by which the cheapest walk is traced back. Most states soon
 * have no descendants, so their links are dropped now and then. A long pass then needs little more
 * memory than its widest layer. */
#ifndef PM_WCT_ENGINE_TRAIL_H
#define PM_WCT_ENGINE_TRAIL_H

#include "engine/states.h"

typedef struct {
  pm_wct_link *link;
  size_t count;
} pm_wct_shard_links;

/* A state's name is its index, followed by `name_bits` bits for its shard. */
typedef struct {
  pm_wct_budget *budget;
  size_t shards;
  int name_bits;
  pm_wct_shard_links *kept; /* [step * shards + shard]: of the states after the step */
  size_t steps;             /* that it has */
  size_t links;
  size_t pruned_steps; /* these two at the last pruning */
  size_t pruned_links;
} pm_wct_trail;

/* Returns false without memory. Free `trail` either way. */
bool pm_wct_trail_init(pm_wct_trail *trail, size_t steps, size_t shards, pm_wct_budget *budget);
void pm_wct_trail_free(pm_wct_trail *trail);

/* Takes over the links of one shard's layer after `step`, which is the last or the next one. */
void pm_wct_extend_trail(pm_wct_trail *trail, size_t step, size_t shard, pm_wct_states *layer);

/* Once a layer is complete: drops the links that none of its states leads back to, if enough have
 * piled up. Its own names stay. */
void pm_wct_prune_trail(pm_wct_trail *trail);

/* Stores the choices that lead to a state of the last layer. */
void pm_wct_trace_back(const pm_wct_trail *trail, size_t name, uint32_t *choice);

#endif
