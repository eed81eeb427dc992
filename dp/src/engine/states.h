/* One layer of a dynamic program: rows of integers, packed into words, each with its least cost. */
#ifndef PM_WCT_ENGINE_STATES_H
#define PM_WCT_ENGINE_STATES_H

#include "support/arithmetic.h"
#include "support/memory.h"

/* A state is `entries` numbers in least..greatest. Two states are the same if they agree in all but
 * the first `details`, of which those of the cheaper one stay. Between equal costs, the lesser
 * first detail decides. */
typedef struct {
  size_t entries;
  size_t details;
  int64_t least;
  int64_t greatest;
} pm_wct_state_format;

/* How a state was reached at its least cost. */
typedef struct {
  uint32_t parent;
  uint32_t choice;
} pm_wct_link;

/* Start from zeros and a budget. */
typedef struct {
  pm_wct_budget *budget;
  pm_wct_state_format format;
  int bits;      /* of an entry */
  size_t stride; /* words for each state: its cost, and then its entries */
  size_t count;
  size_t room;
  uint64_t *record;
  pm_wct_link *link; /* of each state; the caller may take it over, and leave null */
  uint32_t *slot;    /* an open hash table of 1 + a state's index, below a tag */
  size_t slots;
} pm_wct_states;

/* Empties the layer, with room for `expected` states at first. Returns false without memory, or if
 * the budget stops while a large layer is cleared. */
bool pm_wct_states_reset(pm_wct_states *states, pm_wct_state_format format, size_t expected);
/* Likewise for at most so many states, which can only be appended. */
bool pm_wct_states_make_room(pm_wct_states *states, pm_wct_state_format format, size_t most);
void pm_wct_states_free(pm_wct_states *states);

/* Records that a state can be reached at `cost`. Returns its index, or SIZE_MAX if more room was
 * needed and the memory ran out or the budget stopped. */
size_t pm_wct_states_add(pm_wct_states *states, const int64_t *entry, int64_t cost,
                         pm_wct_link link);

/* The parts of that, for a caller that has work to do while the table is fetched. A record has
 * `stride` words, and suits every layer of this format. */
void pm_wct_states_pack(const pm_wct_states *states, const int64_t *entry, int64_t cost,
                        uint64_t *record);
uint64_t pm_wct_states_hash(const pm_wct_states *states, const uint64_t *record);
size_t pm_wct_states_insert(pm_wct_states *states, const uint64_t *record, uint64_t hash,
                            pm_wct_link link);

/* Adds a state without looking for an equal one, and returns the room for its record. */
static inline uint64_t *pm_wct_states_append(pm_wct_states *states, pm_wct_link link) {
  states->link[states->count] = link;
  return states->record + states->count++ * states->stride;
}

/* Fetch where a state belongs, and some time later the state there if it is likely to be equal. */
static inline void pm_wct_prefetch_slot(const pm_wct_states *states, uint64_t hash) {
  __builtin_prefetch(&states->slot[hash & (states->slots - 1)], 1);
}
void pm_wct_prefetch_twin(const pm_wct_states *states, uint64_t hash);

static inline void pm_wct_prefetch_state(const pm_wct_states *states, size_t index) {
  __builtin_prefetch(states->record + index * states->stride);
  __builtin_prefetch(states->record + (index + 1) * states->stride - 1);
}

/* Unpacks a state into `entry`, and returns its cost. */
int64_t pm_wct_states_get(const pm_wct_states *states, size_t index, int64_t *entry);

/* Whether a record is just the cost and the entries. */
static inline bool pm_wct_states_are_plain(const pm_wct_states *states) {
  return states->bits == 64;
}

/* Returns a state's entries, which it unpacks into `room` if need be. */
static inline const int64_t *pm_wct_state_entries(const pm_wct_states *states, size_t index,
                                                  int64_t *room) {
  if (pm_wct_states_are_plain(states)) {
    return (const int64_t *)states->record + index * states->stride + 1;
  }
  pm_wct_states_get(states, index, room);
  return room;
}

static inline int64_t pm_wct_state_cost(const pm_wct_states *states, size_t index) {
  return (int64_t)states->record[index * states->stride];
}

/* Returns the index of the first state of least cost. There must be one. */
size_t pm_wct_cheapest_state(const pm_wct_states *states);

/* Adds `amount` to the entry at `rank` of a rising row, and sorts it again. Returns the new rank.
 */
static inline size_t pm_wct_raise_entry(int64_t *entry, size_t end, size_t rank, int64_t amount) {
  int64_t grown = entry[rank] + amount;
  for (; rank + 1 < end && entry[rank + 1] < grown; rank++) {
    entry[rank] = entry[rank + 1];
  }
  entry[rank] = grown;
  return rank;
}

/* Moves the name of a raised entry along with it, and returns that name. */
static inline uint32_t pm_wct_move_name(uint32_t *name, size_t rank, size_t raised) {
  uint32_t own = name[rank];
  for (; rank < raised; rank++) {
    name[rank] = name[rank + 1];
  }
  name[raised] = own;
  return own;
}

#endif
