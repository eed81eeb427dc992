/* One thread's part of a beam. The hash of a state decides which shard it belongs to, so equal
 * states meet, and each shard is a fair sample of its layer. */
#ifndef PM_WCT_ENGINE_SHARD_H
#define PM_WCT_ENGINE_SHARD_H

#include "engine/beam.h"

#define PM_WCT_MOST_SHARDS 8

/* Packed states on their way to a shard. */
typedef struct {
  uint64_t *word;
  size_t words;
  size_t room;
} pm_wct_parcel;

typedef struct {
  const pm_wct_walk *walk;
  pm_wct_budget *budget;
  size_t number;
  int name_bits;          /* as in the trail */
  pm_wct_states layer[2]; /* before even and odd steps */
  pm_wct_move *move;      /* in the order of their parents */
  size_t moves;
  size_t room;
  pm_wct_listing listing;
  int64_t least_dropped;
  int64_t *entry; /* room for a state, before the listing's scratch */
  pm_wct_parcel parcel[PM_WCT_MOST_SHARDS];
  void *flight; /* the walk's room for leaps */
  pm_wct_states landed;
  size_t tried; /* these two in the last leap */
  size_t landings;
  atomic_size_t taken; /* of its moves, by any shard, for a leap */
  atomic_bool is_open; /* another shard may add to the layer after the leap */
  bool gave_up;
  bool out_of_memory;
  char padding[128]; /* keeps the next shard out of this one's cache lines */
} pm_wct_shard;

/* A move that was made. */
typedef struct {
  pm_wct_link link;
  uint32_t child;
  int64_t cost;
  int64_t reached; /* the least cost of a walk that ends with it */
} pm_wct_made_move;

/* What all shards know of a step. */
typedef struct {
  size_t index;
  size_t senders;         /* the shards of the layer before it */
  size_t shards;          /* and after it */
  bool merges;            /* equal states; if not, each stays in its parent's shard */
  bool is_listed;         /* if not, each state's one move is to leap */
  size_t most_states;     /* of that layer; beyond these a shard gives up */
  pm_wct_made_move *made; /* null, or room for the moves of the only shard */
} pm_wct_step;

/* Returns about what making one move spends. */
static inline uint64_t pm_wct_move_work(const pm_wct_walk *walk) {
  return 50 + 5 * walk->entries;
}

/* Where one of these fails, it sets `out_of_memory` or `gave_up`. Free `shard` either way. */

void pm_wct_shard_init(pm_wct_shard *shard, const pm_wct_walk *walk, pm_wct_budget *budget);
void pm_wct_shard_free(pm_wct_shard *shard);

/* Lists the moves from the states before the step. It gives up beyond `most`. */
void pm_wct_list_moves(pm_wct_shard *shard, size_t step, size_t most);

/* The same where all states leap, which needs no list. */
void pm_wct_count_leaps(pm_wct_shard *shard, size_t step);

/* Keeps about `width` of them, and notes the least bound of the rest. */
void pm_wct_keep_best_moves(pm_wct_shard *shard, size_t width);

/* Makes the moves. The shard's own states go into its layer after the step, which must be ready for
 * them, and the others into parcels. */
void pm_wct_make_moves(pm_wct_shard *shard, const pm_wct_step *step);

/* For that, if the walk leaps. */
void pm_wct_make_leaps(pm_wct_shard *shard, const pm_wct_step *step);

/* Adds the states that `sender` has made for this shard to the layer after the step. */
void pm_wct_collect(pm_wct_shard *shard, const pm_wct_shard *sender, const pm_wct_step *step);

#endif
