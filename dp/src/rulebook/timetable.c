/* A job pulls those that it waits for ahead of itself, and a resource's tasks start in the order of
 * the list. Without such links, a change touches only the later jobs of its own machines. */
#include "rulebook/timetable.h"

#include <string.h>

#define WORK_PER_JOB 8

enum {
  UNTIMED,
  WAITING,
  TIMED,
};

void pm_wct_timetable_init(pm_wct_timetable *table, const pm_wct_rulebook *book,
                           const uint8_t *leader, pm_wct_pool *pool) {
  size_t n = book->problem.n;
  *table = (pm_wct_timetable){.book = book, .leader = leader};
  table->order = pm_wct_take(pool, n, sizeof *table->order);
  table->machine = pm_wct_take(pool, n, sizeof *table->machine);
  table->wish = pm_wct_take(pool, n, sizeof *table->wish);
  table->slot = pm_wct_take(pool, n, sizeof *table->slot);
  table->former = pm_wct_take(pool, n, sizeof *table->former);
  table->progress = pm_wct_take(pool, n, sizeof *table->progress);
  table->waiting = pm_wct_take(pool, n, sizeof *table->waiting);
  table->usage = pm_wct_take(pool, book->resources, sizeof *table->usage);
  for (size_t r = 0; r < book->resources && !pool->failed; r++) {
    table->usage[r].task = pm_wct_take(pool, book->resource[r].count, sizeof(pm_wct_task));
  }
}

/* Returns the job's first slot from `time` on. After its last start, it misses by the distance. */
static inline pm_wct_slot next_slot(pm_wct_curve curve, int64_t time) {
  const pm_wct_piece *piece = pm_wct_piece_from(curve, time);
  if (piece < curve.piece + curve.count) {
    time = pm_wct_max(time, piece->first);
    return (pm_wct_slot){time, pm_wct_on_piece(piece, time), 0};
  }
  return curve.count == 0 ? (pm_wct_slot){time, 0, 1}
                          : (pm_wct_slot){time, pm_wct_on_piece(piece - 1, piece[-1].last),
                                          time - piece[-1].last};
}

static inline void give_slot(pm_wct_timetable *table, size_t job, pm_wct_slot slot) {
  pm_wct_slot *own = &table->slot[job];
  table->former[table->changes++] = (pm_wct_former_slot){job, table->machine[job], *own};
  table->cost += (double)(slot.cost - own->cost);
  table->miss += (double)(slot.miss - own->miss);
  *own = slot;
}

static int64_t end_of(const pm_wct_timetable *table, size_t job) {
  return table->slot[job].start + pm_wct_duration_of(table->book, job, table->machine[job]);
}

static bool runs(const pm_wct_timetable *table, size_t job) {
  return table->machine[job] < table->book->running;
}

static void end_first_task(pm_wct_usage *usage) {
  usage->last_start = pm_wct_max(usage->last_start, usage->task[--usage->count].offset);
  usage->used -= usage->task[usage->count].demand;
}

/* The tasks are kept by falling ends. */
static void begin_task(pm_wct_usage *usage, int64_t start, pm_wct_task task) {
  task.offset = start + task.length;
  size_t place = usage->count++;
  for (; place > 0 && usage->task[place - 1].offset < task.offset; place--) {
    usage->task[place] = usage->task[place - 1];
  }
  usage->task[place] = task;
  usage->used += task.demand;
  usage->last_start = pm_wct_max(usage->last_start, start);
}

/* Returns the first time at which the job's links let it start. */
static int64_t wait_for_links(const pm_wct_timetable *table, size_t job) {
  const pm_wct_ties *ties = &table->book->ties[job];
  int64_t time = 0;
  for (const pm_wct_delay *delay = ties->delay; delay < ties->delay + ties->delays; delay++) {
    if (table->progress[delay->before] == TIMED && runs(table, delay->before)) {
      time = pm_wct_max(time, end_of(table, delay->before) + delay->lag);
    }
  }
  for (const pm_wct_job_task *use = ties->task; use < ties->task + ties->tasks; use++) {
    pm_wct_usage *usage = &table->usage[use->resource];
    while (usage->count > 0 &&
           usage->used + use->task.demand > table->book->resource[use->resource].capacity) {
      end_first_task(usage);
    }
    time = pm_wct_max(time, usage->last_start - use->task.offset);
  }
  return time;
}

static void time_job(pm_wct_timetable *table, size_t job) {
  const pm_wct_rulebook *book = table->book;
  const pm_wct_ties *ties = &book->ties[job];
  uint32_t k = table->machine[job];
  for (uint32_t other = table->leader[k]; table->floating && other < book->running; other++) {
    k = table->leader[other] == table->leader[k] && table->free_at[other] < table->free_at[k]
            ? other
            : k;
  }
  int64_t p = pm_wct_duration_of(book, job, k);
  int64_t time =
      k < book->running ? pm_wct_max(table->wish[job], p > 0 ? table->free_at[k] : 0) : 0;
  time = k < book->running && ties->any ? pm_wct_max(time, wait_for_links(table, job)) : time;
  pm_wct_slot slot = next_slot(pm_wct_curve_of(book, job, k), time);
  give_slot(table, job, slot);
  table->machine[job] = k;
  table->free_at[k] = p > 0 ? slot.start + p : table->free_at[k];
  table->progress[job] = TIMED;
  for (size_t i = 0; i < ties->tasks && k < book->running; i++) {
    pm_wct_job_task use = ties->task[i];
    begin_task(&table->usage[use.resource], slot.start + use.task.offset, use.task);
  }
}

/* Returns a job that must start before this one and is not yet on its way, or this one. */
static size_t next_awaited(const pm_wct_timetable *table, size_t job) {
  const pm_wct_ties *ties = &table->book->ties[job];
  for (const pm_wct_delay *delay = ties->delay; delay < ties->delay + ties->delays; delay++) {
    if (table->progress[delay->before] == UNTIMED &&
        table->book->problem.p[delay->before] + delay->lag >= 0) {
      return delay->before;
    }
  }
  return job;
}

static void time_with_awaited(pm_wct_timetable *table, size_t job) {
  size_t count = 0;
  table->waiting[count++] = (uint32_t)job;
  while (count > 0) {
    size_t last = table->waiting[count - 1];
    table->progress[last] = WAITING;
    size_t awaited = runs(table, last) ? next_awaited(table, last) : last;
    if (awaited == last) {
      time_job(table, last);
      count--;
    } else {
      table->waiting[count++] = (uint32_t)awaited;
    }
  }
}

void pm_wct_time_all(pm_wct_timetable *table) {
  const pm_wct_rulebook *book = table->book;
  size_t n = book->problem.n;
  table->changes = 0;
  memset(table->progress, UNTIMED, n);
  memset(table->free_at, 0, book->problem.m * sizeof *table->free_at);
  for (size_t r = 0; r < book->resources; r++) {
    table->usage[r] = (pm_wct_usage){.task = table->usage[r].task, .last_start = -PM_WCT_OPEN};
  }
  for (size_t step = 0; step < n; step++) {
    if (table->progress[table->order[step]] == UNTIMED) {
      time_with_awaited(table, table->order[step]);
    }
  }
  table->cost = 0;
  table->miss = 0;
  for (size_t j = 0; j < n; j++) {
    table->cost += (double)table->slot[j].cost;
    table->miss += (double)table->slot[j].miss;
  }
  for (const pm_wct_delay *delay = book->delay; delay < book->delay + book->delays; delay++) {
    int64_t miss = end_of(table, delay->before) + delay->lag - table->slot[delay->after].start;
    table->miss +=
        miss > 0 && runs(table, delay->before) && runs(table, delay->after) ? (double)miss : 0;
  }
  table->work += 2 * (n + book->delays) * WORK_PER_JOB;
}

/* After the change, a machine's jobs stay as they are from the first one that does. */
static void time_machine(pm_wct_timetable *table, uint32_t k, size_t first, size_t last) {
  const pm_wct_rulebook *book = table->book;
  const int64_t *duration = book->duration + k * book->problem.n;
  const uint32_t *order = table->order;
  size_t step = first;
  while (step > 0 && (table->machine[order[step - 1]] != k || duration[order[step - 1]] == 0)) {
    step--;
  }
  int64_t free_at = step == 0 ? 0 : end_of(table, order[step - 1]);
  size_t changes = table->changes;
  for (step = first; step < book->problem.n; step++) {
    size_t j = order[step];
    if (table->machine[j] != k) {
      continue;
    }
    int64_t time =
        k < book->running ? pm_wct_max(table->wish[j], duration[j] > 0 ? free_at : 0) : 0;
    pm_wct_slot slot = next_slot(pm_wct_curve_of(book, j, k), time);
    if (step > last && slot.start == table->slot[j].start && duration[j] > 0) {
      break;
    }
    give_slot(table, j, slot);
    free_at = duration[j] > 0 ? slot.start + duration[j] : free_at;
  }
  table->work += 2 * (step - first) + WORK_PER_JOB * (table->changes - changes + 2);
}

void pm_wct_time_again(pm_wct_timetable *table, uint32_t one, uint32_t other, size_t first,
                       size_t last) {
  if (table->floating || pm_wct_has_links(table->book)) {
    pm_wct_time_all(table);
    return;
  }
  table->changes = 0;
  time_machine(table, one, first, last);
  if (other != one) {
    time_machine(table, other, first, last);
  }
}

void pm_wct_undo_timing(pm_wct_timetable *table) {
  for (const pm_wct_former_slot *former = table->former; former < table->former + table->changes;
       former++) {
    table->slot[former->job] = former->slot;
    table->machine[former->job] = former->machine;
  }
}

/* The list is nearly sorted. A job that does not run keeps its place. */
void pm_wct_sort_timetable(pm_wct_timetable *table) {
  uint32_t *order = table->order;
  for (size_t step = 1; step < table->book->problem.n; step++) {
    uint32_t job = order[step];
    if (!runs(table, job)) {
      table->slot[job].start = table->slot[order[step - 1]].start;
    }
    size_t place = step;
    for (; place > 0 && table->slot[order[place - 1]].start > table->slot[job].start; place--) {
      order[place] = order[place - 1];
    }
    order[place] = job;
    table->work += step - place;
  }
  pm_wct_time_all(table);
}
