/* Seeded random timelines, and the definition of their schedules. */
#ifndef PM_WCT_TESTS_TIMELINES_H
#define PM_WCT_TESTS_TIMELINES_H

#include <pm_wct/timeline.h>

#define MOST_TIMED_JOBS 40
#define MOST_RANGES 3

/* `timeline` points into the struct, so it must not be copied. */
typedef struct {
  int64_t p[MOST_TIMED_JOBS];
  int64_t w[MOST_TIMED_JOBS];
  pm_wct_range range[MOST_TIMED_JOBS * MOST_RANGES];
  size_t first_range[MOST_TIMED_JOBS + 1];
  pm_wct_timeline timeline;
} timed_jobs;

typedef struct {
  size_t n;
  int64_t m;
  int64_t max_p;
  int64_t max_w;
  int32_t latest_release;
  int32_t widest_range; /* 0: one range with no end */
  size_t most_ranges;
} timeline_shape;

/* Has ties and weights of 0. Its max_cost is INT32_MAX. */
void random_timeline(timed_jobs *jobs, timeline_shape shape, uint64_t *seed);

/* Up to eight jobs on up to three machines; half of them have holes and deadlines. */
void draw_small_timeline(timed_jobs *jobs, uint64_t seed);

/* By brute force, on up to four machines. Returns INT64_MAX if there is no schedule. */
int64_t least_timed_cost(const pm_wct_timeline *timeline);

bool may_start(const pm_wct_timeline *timeline, size_t job, int64_t time);

/* Returns the cost of these starts, or -1 if they break a domain or need more than m machines. */
int64_t cost_of_starts(const pm_wct_timeline *timeline, const int32_t *start);

#endif
