/* Estimates the size of a sparse search, so that a hopeless one is refused at once. */
#include "load_vectors/sparse.h"

#include <math.h>
#include <string.h>

#define MOST_PARTS 32
#define HUGE_COUNT 1e100
#define LINK_BYTES 8
#define TABLE_BYTES 24 /* for each state of a live layer, besides its loads */

/* Steps the Stirling numbers `partitions[k]`, the ways to split the jobs so far into k parts, to
 * one more job, and returns their sum. */
static double count_assignments(double *partitions, size_t m) {
  double sum = 0;
  for (size_t k = pm_wct_min_size(m, MOST_PARTS); k > 0; k--) {
    partitions[k] = fmin(HUGE_COUNT, (double)k * partitions[k] + partitions[k - 1]);
    sum += partitions[k];
  }
  partitions[0] = 0;
  return sum;
}

/* The sorted vectors with the stage's total lie both in its window's cube and in a simplex. */
static double count_vectors(const pm_wct_stage *stage, size_t machines) {
  double m = (double)machines;
  double total = (double)stage->total;
  double span = fmin(total - m * (double)stage->low, m * (double)stage->high - total);
  double cube = 1;
  double simplex = 1;
  for (size_t l = 1; l < pm_wct_min_size(machines, MOST_PARTS); l++) {
    cube *= ((double)(stage->high - stage->low) + m / 2) / (double)(l + 1);
    simplex *= (fmax(span, 0) + m * (m + 1) / 4) / (double)(l * (l + 1));
  }
  return fmax(1, fmin(cube, simplex));
}

static pm_wct_search_size estimate(const pm_wct_plan *plan, bool restart_at_classes) {
  size_t m = plan->problem->m;
  double partitions[MOST_PARTS + 1] = {1};
  double states = 0;
  double widest = 0;
  size_t end = pm_wct_layer_end(plan, 0);
  for (size_t j = 1; j <= plan->problem->n; j++) {
    double assignments = count_assignments(partitions, m);
    if (j == end) {
      double layer = fmin(assignments, count_vectors(&plan->stage[j], m));
      states += layer;
      widest = fmax(widest, layer);
      end = pm_wct_layer_end(plan, j);
    }
    if (restart_at_classes && pm_wct_ends_class(plan->problem, j)) {
      memset(partitions, 0, sizeof partitions);
      partitions[0] = 1;
    }
  }
  double state_bytes = (double)(m * sizeof(int64_t) + TABLE_BYTES);
  return (pm_wct_search_size){states, LINK_BYTES * states + 2 * widest * state_bytes};
}

pm_wct_search_size pm_wct_sparse_size(const pm_wct_plan *plan) {
  return estimate(plan, false);
}

pm_wct_search_size pm_wct_sparse_size_in_classes(const pm_wct_plan *plan) {
  return estimate(plan, true);
}
