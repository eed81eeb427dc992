/* One layer of a sweep: a set of load vectors, in which interchangeable machines have no order. */
#ifndef PM_WCT_ASSIGNMENT_FRONTIER_H
#define PM_WCT_ASSIGNMENT_FRONTIER_H

#include "assignment/node.h"

typedef struct {
  int64_t cost;
  uint64_t hash;
  double rank;     /* a beam keeps the lowest */
  uint32_t trail;  /* the parent's index in its layer, times PM_WCT_MAX_COLUMNS, plus the machine */
  int64_t loads[]; /* with counts of jobs; see pm_wct_load_of */
} pm_wct_state;

typedef struct {
  size_t m;
  pm_wct_buffer buffer;
  char *states;
  size_t count;
  uint32_t *slots; /* an open hash table of state indices plus one */
  size_t mask;
  /* Two machines have the same future if their loads plus these offsets are equal. */
  int64_t offsets[PM_WCT_MAX_COLUMNS];
} pm_wct_frontier;

static inline size_t pm_wct_state_bytes(const pm_wct_frontier *frontier) {
  return sizeof(pm_wct_state) + frontier->m * sizeof(int64_t);
}

static inline pm_wct_state *pm_wct_state_at(const pm_wct_frontier *frontier, size_t index) {
  return (pm_wct_state *)(frontier->states + index * pm_wct_state_bytes(frontier));
}

/* A state's hash is the sum of these over its machines. */
static inline uint64_t pm_wct_load_hash(const pm_wct_frontier *frontier, size_t machine,
                                        int64_t load) {
  return pm_wct_hash((uint64_t)(frontier->offsets[machine] + load));
}

/* Empties the frontier and makes room. Returns false without memory. */
bool pm_wct_open_frontier(pm_wct_node *node, pm_wct_frontier *frontier, size_t capacity);

/* Adds the state that the caller wrote at index `count`, or merges it into an equivalent one,
 * of which the cheaper stays. Returns its index. */
size_t pm_wct_add_state(pm_wct_frontier *frontier);

/* Keeps the `width` states of least rank, in no order. Nothing may be added afterwards. */
void pm_wct_keep_best(pm_wct_frontier *frontier, size_t width);

#endif
