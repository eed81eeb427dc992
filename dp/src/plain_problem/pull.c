/* Compares a state's sorted loads with the guide's. */
#include "plain_problem/pull.h"

#include <math.h>

/* In temperatures, for each load. */
#define PULL 3

void pm_wct_follow_guide(const pm_wct_load_walk *walk) {
  pm_wct_pull *pull = walk->context;
  int64_t *load = &pull->load[pull->guide[walk->step]];
  size_t rank = 0;
  while (pull->sorted[rank] != *load) {
    rank++;
  }
  pm_wct_raise_entry(pull->sorted, walk->machines, rank, walk->loads->p[walk->step]);
  *load += walk->loads->p[walk->step];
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
  const pm_wct_pull *pull = walk->context;
  int64_t lacking[PM_WCT_MOST_PULLED_MACHINES];
  int64_t stray[PM_WCT_MOST_PULLED_MACHINES];
  size_t lacks = compare(pull->sorted, entry, walk->machines, lacking, stray);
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
