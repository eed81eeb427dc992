/* Odd sets of jobs. A machine that runs k jobs of a set holds k / 2 pairs of it, rounded down. So
 * all machines together hold at most half of its jobs as pairs, rounded down as well. Fractional
 * schedules often hold more, and so each set makes a row that raises the bound.
 *
 * To count its pairs, a path carries a bit for each set that it is in the midst of: whether a job
 * of the set still waits for its partner. Sets that do not overlap in Smith's order share a bit. */
#ifndef PM_WCT_ODD_SETS_SETS_H
#define PM_WCT_ODD_SETS_SETS_H

#include "support/memory.h"

/* A set lies within so many jobs in a row. */
#define PM_WCT_WIDEST_SET 64
/* So many sets may overlap. Each has two bits of a word, as a tally for its pairs. */
#define PM_WCT_TALLIES 32

typedef struct {
  size_t first;
  uint64_t jobs; /* bit i stands for job first + i, so bit 0 is set */
  double price;
} pm_wct_odd_set;

/* What a job has to do with the sets. A mask has the lower bits of their tallies. */
typedef struct {
  uint64_t member;
  uint64_t last;                /* it is their last job */
  uint32_t set[PM_WCT_TALLIES]; /* at each tally that spans the job */
} pm_wct_membership;

static inline size_t pm_wct_last_job(pm_wct_odd_set set) {
  return set.first + PM_WCT_WIDEST_SET - 1 - (size_t)__builtin_clzll(set.jobs);
}

static inline int64_t pm_wct_most_pairs(pm_wct_odd_set set) {
  return __builtin_popcountll(set.jobs) / 2;
}

/* Returns the number of the first set in a mask of the job's. */
static inline uint32_t pm_wct_first_set(const pm_wct_membership *job, uint64_t mask) {
  return job->set[__builtin_ctzll(mask) / 2];
}

/* Sorts the sets by their first jobs, gives them tallies, and fills the zeroed `job`. No more than
 * PM_WCT_TALLIES of them may overlap. */
void pm_wct_assign_tallies(pm_wct_odd_set *set, size_t sets, pm_wct_membership *job);

#endif
