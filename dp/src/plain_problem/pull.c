/* The rows are the guide's loads by machine and sorted, those that a state lacks, and for each load
 * of the state whether the guide lacks it. */
#include "plain_problem/pull.h"

#include <math.h>

/* In temperatures, for each load. */
#define PULL 3

static void follow_guide(pm_wct_pull *pull, const pm_wct_load_walk *walk) {
  int64_t *sorted = pull->rows + walk->machines;
  for (; pull->placed <= walk->step; pull->placed++) {
    int64_t *load = &pull->rows[pull->guide[pull->placed]];
    size_t rank = 0;
    while (sorted[rank] != *load) {
      rank++;
    }
    pm_wct_raise_entry(sorted, walk->machines, rank, walk->loads->p[pull->placed]);
    *load += walk->loads->p[pull->placed];
  }
}

/* Matches the two sorted rows from the top, so that of equal loads the first is the stray one.
 * Returns how many loads the state lacks. */
static size_t compare(const int64_t *guide, const int64_t *entry, size_t m, int64_t *lacking,
                      int64_t *stray) {
  size_t unmatched = m;
  size_t count = 0;
  for (size_t l = m; l-- > 0;) {
    while (unmatched > 0 && guide[unmatched - 1] > entry[l]) {
      lacking[count++] = guide[--unmatched];
    }
    bool matched = unmatched > 0 && guide[unmatched - 1] == entry[l];
    stray[l] = !matched;
    unmatched -= matched;
  }
  while (unmatched > 0) {
    lacking[count++] = guide[--unmatched];
  }
  return count;
}

size_t pm_wct_pull_to_guide(const pm_wct_load_walk *walk, const int64_t *entry, int64_t cost,
                            pm_wct_move *move, size_t count) {
  (void)cost;
  pm_wct_pull *pull = walk->context;
  size_t m = walk->machines;
  int64_t *lacking = pull->rows + 2 * m;
  int64_t *stray = pull->rows + 3 * m;
  follow_guide(pull, walk);
  size_t lacks = compare(pull->rows + m, entry, m, lacking, stray);
  for (size_t k = 0; k < count; k++) {
    size_t place = move[k].link.choice;
    bool wanted = false;
    for (size_t i = 0; i < lacks; i++) {
      wanted |= lacking[i] == entry[place] + walk->loads->p[walk->step];
    }
    int64_t strays = (int64_t)lacks - stray[place] + !wanted;
    move[k].rank = strays == 0 ? -INFINITY : move[k].rank + PULL * (double)strays;
  }
  return count;
}
