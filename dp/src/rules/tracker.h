/* Follows some rules along the jobs, in a few bits for each: what their sums are so far, and which
 * features are on. Their variables count as being at the kinder ends of their ranges. A rule that
 * can no longer be broken has 0 in its bits, so that more states are alike. */
#ifndef PM_WCT_RULES_TRACKER_H
#define PM_WCT_RULES_TRACKER_H

#include "rulebook/scope.h"
#include "support/order.h"

typedef struct {
  const pm_wct_book_rule *rule;
  pm_wct_window allowed; /* for the sum without the variables */
  pm_wct_window reach; /* of that sum; the bits count in it from 1, and above that hold features */
  size_t word;
  int shift;
  int sum_bits;
  int bits;
  bool keeps_sum; /* to the end; the caller may set it */
} pm_wct_track;

/* Where a job meets a track. */
typedef struct {
  size_t track;
  const pm_wct_placement *placement;
  size_t placements;
  uint64_t triggered; /* the features that it turns on */
  uint64_t ahead;     /* and those that later jobs can */
  pm_wct_window rest; /* what later jobs can add */
} pm_wct_touch;

typedef struct {
  const pm_wct_timed_job *order; /* in which the jobs are followed */
  size_t tracks;
  pm_wct_track *track;
  size_t words;
  int64_t *first;      /* the words before any job */
  size_t *first_touch; /* of each job, and the end */
  pm_wct_touch *touch;
  bool exact; /* no rule was left out, and none has a variable with a choice */
} pm_wct_tracker;

/* Tracks those of the `count` rules with the given numbers that fit into `most_words`, in a scope
 * that has obeyed them. Unless the book is in Smith's order, a null order lets the jobs come in
 * any. Its memory is the pool's; look at that for failure. */
void pm_wct_tracker_init(pm_wct_tracker *tracker, const pm_wct_scope *scope, const uint32_t *rule,
                         size_t count, const pm_wct_timed_job *order, size_t most_words,
                         pm_wct_pool *pool);

/* Moves the words past a job that goes to `machine`, or to PM_WCT_NO_MACHINE of those in the rules.
 * Returns false if that breaks a rule. But if `breaches` is not null, it counts the breach for the
 * track, and forgets the rule. */
bool pm_wct_follow(const pm_wct_tracker *tracker, size_t job, int32_t machine, int64_t *word,
                   uint32_t *breaches);

/* After the last job: returns whether the sums are allowed, and counts breaches likewise. */
bool pm_wct_finish(const pm_wct_tracker *tracker, const int64_t *word, uint32_t *breaches);

static inline uint64_t pm_wct_code_of(const pm_wct_track *track, const int64_t *word) {
  return (uint64_t)word[track->word] >> track->shift & ((UINT64_C(1) << track->bits) - 1);
}

/* For a code other than 0. */
static inline int64_t pm_wct_sum_of(const pm_wct_track *track, uint64_t code) {
  return track->reach.first - 1 + (int64_t)(code & ((UINT64_C(1) << track->sum_bits) - 1));
}

#endif
