/* Simulates the fast machine, on a clock that runs m times as fast too. */
#include "timeline/preemptive.h"

#include <stdlib.h>

typedef struct {
  int64_t release;
  size_t job;
} arrival;

typedef struct {
  size_t job;
  int64_t left;
  pm_wct_wide moment; /* twice the integral of the clock over the pieces run so far */
} waiting;

static int by_release(const void *left, const void *right) {
  const arrival *a = left;
  const arrival *b = right;
  return (a->release > b->release) - (a->release < b->release);
}

/* Puts `entry` into the heap of `count` others, where the lowest job is first. */
static void enqueue(waiting *heap, size_t count, waiting entry) {
  for (; count > 0 && entry.job < heap[(count - 1) / 2].job; count = (count - 1) / 2) {
    heap[count] = heap[(count - 1) / 2];
  }
  heap[count] = entry;
}

/* Drops the first entry, which leaves `count`. The gap sinks to a leaf, and the last fills it. */
static void dequeue(waiting *heap, size_t count) {
  size_t gap = 0;
  for (size_t child = 1; child < count; child = 2 * gap + 1) {
    child += child + 1 < count && heap[child + 1].job < heap[child].job;
    heap[gap] = heap[child];
    gap = child;
  }
  enqueue(heap, gap, heap[count]);
}

static pm_wct_wide simulate(const pm_wct_instance *instance, int64_t m, const arrival *arrivals,
                            waiting *heap) {
  pm_wct_wide ticks = 0;
  int64_t clock = 0;
  size_t count = 0;
  for (size_t next = 0; next < instance->n || count > 0;) {
    int64_t due = next < instance->n ? m * arrivals[next].release : INT64_MAX;
    if (count == 0 || due == clock) {
      size_t job = arrivals[next++].job;
      enqueue(heap, count++, (waiting){job, instance->p[job], 0});
      clock = due;
      continue;
    }
    int64_t piece = pm_wct_min(heap->left, due - clock);
    heap->moment += (pm_wct_wide)piece * (2 * clock + piece);
    heap->left -= piece;
    clock += piece;
    if (heap->left == 0) {
      int64_t p = instance->p[heap->job];
      pm_wct_wide mean = heap->moment * (PM_WCT_TICKS / 2) / p / m;
      ticks += instance->w[heap->job] * (mean + (pm_wct_wide)p * (PM_WCT_TICKS / 2));
      dequeue(heap, --count);
    }
  }
  return ticks;
}

bool pm_wct_preemptive_bound(const pm_wct_timeline *timeline, int64_t *bound,
                             pm_wct_budget *budget) {
  size_t n = timeline->instance.n;
  arrival *arrivals = pm_wct_alloc(budget, n, sizeof *arrivals);
  waiting *heap = pm_wct_alloc(budget, n, sizeof *heap);
  bool fits = arrivals != NULL && heap != NULL;
  if (fits) {
    for (size_t j = 0; j < n; j++) {
      arrivals[j] = (arrival){pm_wct_earliest_start(timeline, j), j};
    }
    qsort(arrivals, n, sizeof *arrivals, by_release);
    int64_t m = pm_wct_min(timeline->instance.m, (int64_t)n);
    pm_wct_wide ticks = simulate(&timeline->instance, m, arrivals, heap);
    *bound = pm_wct_max(*bound, pm_wct_ticks_to_bound(timeline, ticks));
  }
  pm_wct_free(budget, arrivals);
  pm_wct_free(budget, heap);
  return fits;
}
