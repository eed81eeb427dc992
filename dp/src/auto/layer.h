/* The states after one job: sorted machine loads, packed into words, each with its least cost. */
#ifndef PM_WCT_AUTO_LAYER_H
#define PM_WCT_AUTO_LAYER_H

#include "support/arithmetic.h"
#include "support/budget.h"

/* How a state was reached: the earlier state, and the rank of the load that took the job. */
typedef struct {
  uint32_t parent;
  uint32_t rank;
} pm_wct_link;

typedef struct {
  pm_wct_budget *budget;
  size_t m;
  size_t count;
  /* The m - 1 least loads are stored less `least`, in `bits` bits each; `total` gives the last. */
  int64_t least;
  int64_t total;
  int bits;
  size_t words;
  uint64_t *record; /* for each state its cost, then its words */
  size_t record_room;
  uint32_t *slot; /* a hash table of 1 + a state's index */
  size_t slots;
  size_t slot_room;
} pm_wct_layer;

/* Empties the layer, and makes room for `states` states whose loads lie in least..greatest and add
 * up to `total`. Returns false without memory. */
bool pm_wct_layer_reset(pm_wct_layer *layer, size_t states, int64_t least, int64_t greatest,
                        int64_t total);
void pm_wct_layer_free(pm_wct_layer *layer);

/* Records that the sorted `loads` can be reached at `cost`. Returns the state's index, or SIZE_MAX
 * if it was already known at no higher cost. */
size_t pm_wct_layer_add(pm_wct_layer *layer, const int64_t *loads, int64_t cost);

/* Unpacks a state into `loads`, and returns its cost. */
int64_t pm_wct_layer_get(const pm_wct_layer *layer, size_t index, int64_t *loads);

#endif
