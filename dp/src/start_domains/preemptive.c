/* Simulates the fast machine, on a clock that runs m times as fast too. */
#include "start_domains/preemptive.h"

#include <stdlib.h>

typedef struct pm_wct_arrival {
  int64_t release;
  size_t job;
} arrival;

typedef struct pm_wct_waiting {
  double place;
  size_t job;
  int64_t left;
  pm_wct_wide moment; /* twice the integral of the clock over the pieces run so far */
} waiting;

static int by_release(const void *left, const void *right) {
  const arrival *a = left;
  const arrival *b = right;
  return (a->release > b->release) - (a->release < b->release);
}

/* Puts `entry` into the heap of `count` others, where the lowest place is first. */
static void enqueue(waiting *heap, size_t count, waiting entry) {
  for (; count > 0 && entry.place < heap[(count - 1) / 2].place; count = (count - 1) / 2) {
    heap[count] = heap[(count - 1) / 2];
  }
  heap[count] = entry;
}

/* Drops the first entry, which leaves `count`. The gap sinks to a leaf, and the last fills it. */
static void dequeue(waiting *heap, size_t count) {
  size_t gap = 0;
  for (size_t child = 1; child < count; child = 2 * gap + 1) {
    child += child + 1 < count && heap[child + 1].place < heap[child].place;
    heap[gap] = heap[child];
    gap = child;
  }
  enqueue(heap, gap, heap[count]);
}

bool pm_wct_fast_machine_init(pm_wct_fast_machine *machine, const pm_wct_timeline *timeline,
                              pm_wct_budget *budget) {
  size_t n = timeline->instance.n;
  machine->timeline = timeline;
  machine->place = pm_wct_alloc(budget, n, sizeof *machine->place);
  machine->end = pm_wct_alloc(budget, n, sizeof *machine->end);
  machine->arrivals = pm_wct_alloc(budget, n, sizeof *machine->arrivals);
  machine->heap = pm_wct_alloc(budget, n, sizeof *machine->heap);
  if (!machine->place || !machine->end || !machine->arrivals || !machine->heap) {
    return false;
  }
  for (size_t j = 0; j < n; j++) {
    machine->place[j] = (double)j;
    machine->arrivals[j] = (arrival){pm_wct_earliest_start(timeline, j), j};
  }
  qsort(machine->arrivals, n, sizeof *machine->arrivals, by_release);
  return true;
}

void pm_wct_fast_machine_free(pm_wct_fast_machine *machine, pm_wct_budget *budget) {
  pm_wct_free(budget, machine->place);
  pm_wct_free(budget, machine->end);
  pm_wct_free(budget, machine->arrivals);
  pm_wct_free(budget, machine->heap);
}

void pm_wct_fast_machine_run(pm_wct_fast_machine *machine) {
  const pm_wct_instance *instance = &machine->timeline->instance;
  int64_t m = pm_wct_min(instance->m, (int64_t)instance->n);
  waiting *heap = machine->heap;
  int64_t clock = 0;
  size_t count = 0;
  for (size_t next = 0; next < instance->n || count > 0;) {
    int64_t due = next < instance->n ? m * machine->arrivals[next].release : INT64_MAX;
    if (count == 0 || due == clock) {
      size_t job = machine->arrivals[next++].job;
      enqueue(heap, count++, (waiting){machine->place[job], job, instance->p[job], 0});
      clock = due;
      continue;
    }
    int64_t piece = pm_wct_min(heap->left, due - clock);
    heap->moment += (pm_wct_wide)piece * (2 * clock + piece);
    heap->left -= piece;
    clock += piece;
    if (heap->left == 0) {
      int64_t p = instance->p[heap->job];
      pm_wct_wide mean = heap->moment * (PM_WCT_FAST_TICKS / 2) / p / m;
      machine->end[heap->job] = mean + (pm_wct_wide)p * (PM_WCT_FAST_TICKS / 2);
      dequeue(heap, --count);
    }
  }
}

bool pm_wct_preemptive_bound(const pm_wct_timeline *timeline, int64_t *bound,
                             pm_wct_budget *budget) {
  pm_wct_fast_machine machine;
  bool fits = pm_wct_fast_machine_init(&machine, timeline, budget);
  if (fits) {
    pm_wct_fast_machine_run(&machine);
    pm_wct_wide ticks = 0;
    for (size_t j = 0; j < timeline->instance.n; j++) {
      ticks += timeline->instance.w[j] * machine.end[j];
    }
    *bound = pm_wct_max(*bound,
                        pm_wct_capped_bound(timeline, pm_wct_ceil_div(ticks, PM_WCT_FAST_TICKS)));
  }
  pm_wct_fast_machine_free(&machine, budget);
  return fits;
}
