/* Colours the sets' stretches greedily, which never takes more tallies than overlap. */
#include "odd_sets/sets.h"

#include <stdlib.h>

static int compare_sets(const void *left, const void *right) {
  const pm_wct_odd_set *a = left;
  const pm_wct_odd_set *b = right;
  return a->first != b->first ? (a->first > b->first) - (a->first < b->first)
                              : (a->jobs > b->jobs) - (a->jobs < b->jobs);
}

void pm_wct_assign_tallies(pm_wct_odd_set *set, size_t sets, pm_wct_membership *job) {
  size_t free_from[PM_WCT_TALLIES] = {0};
  if (sets > 0) {
    qsort(set, sets, sizeof *set, compare_sets);
  }
  for (uint32_t s = 0; s < sets; s++) {
    size_t tally = 0;
    while (free_from[tally] > set[s].first) {
      tally++;
    }
    free_from[tally] = pm_wct_last_job(set[s]) + 1;
    uint64_t bit = UINT64_C(1) << 2 * tally;
    for (size_t j = set[s].first; j <= pm_wct_last_job(set[s]); j++) {
      job[j].member |= (set[s].jobs >> (j - set[s].first) & 1) * bit;
      job[j].set[tally] = s;
    }
    job[pm_wct_last_job(set[s])].last |= bit;
  }
}
