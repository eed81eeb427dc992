/* Total weighted completion time when each job may start only at given times: a bound that filters
 * those times, and an exact search. This is the core of the start-time constraints. */
#ifndef PM_WCT_TIMELINE_H
#define PM_WCT_TIMELINE_H

#include <pm_wct/dp.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  int32_t min;
  int32_t max;
} pm_wct_range;

/* The schedules in which every job starts in its domain, at most m jobs run at once, and the cost
 * is at most `max_cost`. Jobs are in Smith's order, with p > 0, and p and w fit 32 bits. The domain
 * of job j is range[first_range[j]] to range[first_range[j + 1] - 1]: at least one range, none
 * negative, rising and with gaps between them. The caller owns the arrays. */
typedef struct {
  pm_wct_instance instance;
  const pm_wct_range *range;
  const size_t *first_range;
  int32_t max_cost;
} pm_wct_timeline;

/* What pm_wct_timeline_filter reads and changes besides the timeline. The caller owns it all. */
typedef struct {
  /* Groups of interchangeable machines, whose sizes add up to m. */
  size_t groups;
  const int64_t *group_size;
  /* allowed[g * n + j]: job j may run in group g. Filtering clears entries. */
  uint8_t *allowed;
  /* 2n + 1 numbers that carry the prices from one call to the next; zeros at first. Any values
   * are sound. */
  double *prices;
  /* The most steps by which to improve the prices. */
  int steps;
  /* Called for each job: it can start only within these ranges, which are valid during the call. */
  void (*narrow)(void *context, size_t job, const pm_wct_range *range, size_t count);
  void *context;
} pm_wct_filter;

/* Stores a lower bound on the cost of the timeline's schedules in `bound`. If it exceeds
 * `max_cost` there are none; otherwise starts and groups that no schedule uses are filtered out.
 * `options` may be null; its limits only weaken the result, and a lower `memory_limit` coarsens
 * time. Fails on an invalid argument or without memory. */
PM_WCT_API pm_wct_status pm_wct_timeline_filter(const pm_wct_timeline *timeline,
                                                const pm_wct_filter *filter,
                                                const pm_wct_options *options, int64_t *bound);

/* start[before] + lag <= start[after] */
typedef struct {
  uint32_t before;
  uint32_t after;
  int32_t lag;
} pm_wct_precedence;

/* If the starts obey the precedences, scale * cost >= offset + their cost under the weights `w`. */
typedef struct {
  int64_t *w; /* n entries that the caller owns; not negative, and they fit 32 bits */
  int64_t scale;
  int64_t offset;
  bool helps; /* if not, the weights are the timeline's own */
} pm_wct_transfer;

/* Fills `transfer`, whose `w` must be set, so that a bound under its weights accounts for the
 * `count` precedences. `options` may be null; its limits only weaken the result. Fails on an
 * invalid argument or without memory. */
PM_WCT_API pm_wct_status pm_wct_timeline_transfer(const pm_wct_timeline *timeline,
                                                  const pm_wct_precedence *precedence, size_t count,
                                                  const pm_wct_options *options,
                                                  pm_wct_transfer *transfer);

/* A search for a timeline's cheapest schedule that runs in slices, with one caller at a time. */
typedef struct pm_wct_search pm_wct_search;

typedef struct {
  int64_t cost;         /* of the best schedule found, or INT64_MAX */
  const int32_t *start; /* its starts, owned by the search and valid until the next call */
  int64_t bound;        /* proven: no schedule costs less */
  bool finished;        /* more work would change nothing: all is proven, or too large to try */
  uint64_t states;      /* network nodes made during this call */
} pm_wct_search_result;

/* Stores a new search in `search`, to be given to pm_wct_search_free. It copies `timeline`.
 * Fails on an invalid argument or without memory, and then stores null. */
PM_WCT_API pm_wct_status pm_wct_search_new(const pm_wct_timeline *timeline, pm_wct_search **search);

/* Looks for schedules that cost at most `max_cost`, or the least value given so far. Returns once
 * it has a better one, has finished, is stopped, or ends a step past the `work_limit` of `options`,
 * which may be null. Fails without memory, and `result` is valid even then. */
PM_WCT_API pm_wct_status pm_wct_search_advance(pm_wct_search *search, int32_t max_cost,
                                               const pm_wct_options *options,
                                               pm_wct_search_result *result);

/* Accepts null. */
PM_WCT_API void pm_wct_search_free(pm_wct_search *search);

#ifdef __cplusplus
}
#endif

#endif
