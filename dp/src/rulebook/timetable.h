/* A schedule as a list of jobs with their machines. Each job starts as soon as those before it in
 * the list let it. The schedule may miss deadlines and delays, and counts by how much. */
#ifndef PM_WCT_RULEBOOK_TIMETABLE_H
#define PM_WCT_RULEBOOK_TIMETABLE_H

#include "rulebook/book.h"

/* A job's part of a schedule. */
typedef struct {
  int64_t start;
  int64_t cost;
  int64_t miss;
} pm_wct_slot;

typedef struct {
  size_t job;
  uint32_t machine;
  pm_wct_slot slot;
} pm_wct_former_slot;

/* The tasks that a resource has begun and not ended. */
typedef struct {
  pm_wct_task *task; /* `offset` is the end */
  size_t count;
  int64_t used;
  int64_t last_start;
} pm_wct_usage;

typedef struct {
  const pm_wct_rulebook *book;
  const uint8_t *leader; /* of each machine, among all solutions */

  /* The caller sets these. */
  uint32_t *order;
  uint32_t *machine;
  int64_t *wish; /* the job starts no sooner */
  bool floating; /* a job takes the machine of its kind that is free first */

  pm_wct_slot *slot;
  double cost; /* of all jobs */
  double miss;
  uint64_t work; /* since the caller last cleared it */

  pm_wct_former_slot *former; /* what the last timing changed */
  size_t changes;
  uint8_t *progress; /* of each job, in a timing */
  uint32_t *waiting;
  pm_wct_usage *usage;
  int64_t free_at[PM_WCT_MAX_RULED_MACHINES];
} pm_wct_timetable;

/* Its memory is the pool's; look at that for failure. */
void pm_wct_timetable_init(pm_wct_timetable *table, const pm_wct_rulebook *book,
                           const uint8_t *leader, pm_wct_pool *pool);

/* Times all jobs. */
void pm_wct_time_all(pm_wct_timetable *table);

/* Times the jobs again after a change that kept to two machines, and to the places from `first` to
 * `last` in the list. */
void pm_wct_time_again(pm_wct_timetable *table, uint32_t one, uint32_t other, size_t first,
                       size_t last);

/* Gives the jobs the slots and machines that they had before either. The totals stay. */
void pm_wct_undo_timing(pm_wct_timetable *table);

/* Lists the jobs by their starts, and times them all. */
void pm_wct_sort_timetable(pm_wct_timetable *table);

#endif
