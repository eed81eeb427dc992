/* The dynamic program for any number of machines. A state is a sorted vector of loads. */
#ifndef PM_WCT_LOAD_VECTORS_SPARSE_H
#define PM_WCT_LOAD_VECTORS_SPARSE_H

#include "load_vectors/plan.h"

/* What a search would take if no bound dropped a state. */
typedef struct {
  double states;
  double bytes;
} pm_wct_search_size;

pm_wct_search_size pm_wct_sparse_size(const pm_wct_plan *plan);

/* The same, if each class began from a single state. */
pm_wct_search_size pm_wct_sparse_size_in_classes(const pm_wct_plan *plan);

/* Searches, and raises the incumbent's bound after each layer. A `trial` gives up as too large
 * after a fraction of a second's work, or when memory runs out. */
pm_wct_search_end pm_wct_sparse_search(pm_wct_plan *plan, bool trial);

#endif
