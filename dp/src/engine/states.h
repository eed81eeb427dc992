/* One layer of a dynamic program: rows of integers, packed into words, each with its least cost. */
#ifndef PM_WCT_ENGINE_STATES_H
#define PM_WCT_ENGINE_STATES_H

#include "support/arithmetic.h"
#include "support/memory.h"

/* A state is `entries` numbers in least..greatest. Two states are the same if they agree in all but
 * the first `details`, of which those of the cheaper one stay. */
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
  uint32_t *slot;    /* an open hash table of 1 + a state's index */
  size_t slots;
} pm_wct_states;

/* Empties the layer, with room for `expected` states at first. Returns false without memory. */
bool pm_wct_states_reset(pm_wct_states *states, pm_wct_state_format format, size_t expected);
void pm_wct_states_free(pm_wct_states *states);

/* Records that a state can be reached at `cost`. Returns its index, or SIZE_MAX if more room was
 * needed and the memory ran out or the budget stopped. */
size_t pm_wct_states_add(pm_wct_states *states, const int64_t *entry, int64_t cost,
                         pm_wct_link link);

/* Unpacks a state into `entry`, and returns its cost. */
int64_t pm_wct_states_get(const pm_wct_states *states, size_t index, int64_t *entry);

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

#endif
