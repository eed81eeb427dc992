/* Builds priority lists, turns them into schedules, and improves them by local search. */
#include "start_domains/lists.h"

#include <stdlib.h>
#include <string.h>

/* How many places a job may move. */
#define REACH 12
/* Dearer than any schedule. Charged for each job that misses its domain, along with how far. */
#define MISS ((int64_t)1 << 32)

bool pm_wct_lists_init(pm_wct_lists *lists, const pm_wct_timeline *timeline,
                       pm_wct_budget *budget) {
  size_t n = timeline->instance.n;
  *lists = (pm_wct_lists){.timeline = timeline, .budget = budget, .cost = INT64_MAX};
  lists->list = pm_wct_alloc(budget, n, sizeof *lists->list);
  lists->free_at = pm_wct_alloc(budget, 2 * (size_t)timeline->instance.m, sizeof *lists->free_at);
  lists->trial = pm_wct_alloc(budget, n, sizeof *lists->trial);
  lists->start = pm_wct_alloc(budget, n, sizeof *lists->start);
  return lists->list && lists->free_at && lists->trial && lists->start;
}

void pm_wct_lists_free(pm_wct_lists *lists) {
  pm_wct_free(lists->budget, lists->list);
  pm_wct_free(lists->budget, lists->free_at);
  pm_wct_free(lists->budget, lists->trial);
  pm_wct_free(lists->budget, lists->start);
}

/* Schedules the job at `place` in the list, and returns its cost. */
static int64_t schedule(pm_wct_lists *lists, size_t place, int64_t *free_at) {
  const pm_wct_timeline *timeline = lists->timeline;
  size_t job = (size_t)lists->list[place].job;
  int64_t start = pm_wct_next_start(timeline, job, free_at[0]);
  int64_t cost = 0;
  if (start == PM_WCT_NO_START) {
    start = free_at[0];
    int64_t late = start - pm_wct_last_range(timeline, job).max;
    cost = MISS + (pm_wct_min(late, 1 << 16) << 20);
  } else {
    cost = pm_wct_min(pm_wct_job_cost(timeline, job, start), MISS);
    lists->trial[job] = (int32_t)start;
  }
  int64_t end = start + timeline->instance.p[job];
  int64_t k = 1;
  for (; k < timeline->instance.m && free_at[k] < end; k++) {
    free_at[k - 1] = free_at[k];
  }
  free_at[k - 1] = end;
  return cost;
}

static void clear_machines(pm_wct_lists *lists) {
  memset(lists->free_at, 0, (size_t)lists->timeline->instance.m * sizeof *lists->free_at);
}

/* Returns the cost of the list from `first` on, with the machines as in `free_at`. */
static int64_t rest_cost(pm_wct_lists *lists, size_t first) {
  size_t n = lists->timeline->instance.n;
  size_t m = (size_t)lists->timeline->instance.m;
  int64_t *free_at = memcpy(lists->free_at + m, lists->free_at, m * sizeof *free_at);
  int64_t cost = 0;
  for (size_t place = first; place < n; place++) {
    cost = pm_wct_min(cost + schedule(lists, place, free_at), INT64_MAX / 2);
  }
  pm_wct_spend(lists->budget, (n - first) * (m + 6));
  return cost;
}

static void move(pm_wct_listed *list, size_t from, size_t to) {
  pm_wct_listed moved = list[from];
  if (from < to) {
    memmove(list + from, list + from + 1, (to - from) * sizeof *list);
  } else {
    memmove(list + to + 1, list + to, (from - to) * sizeof *list);
  }
  list[to] = moved;
}

static void exchange(pm_wct_listed *list, size_t a, size_t b) {
  pm_wct_listed held = list[a];
  list[a] = list[b];
  list[b] = held;
}

/* Applies the first change between two places that lowers `cost`, and returns the new cost. */
static int64_t improve_pair(pm_wct_lists *lists, size_t first, size_t second, int64_t cost) {
  static void (*const change[])(pm_wct_listed *, size_t, size_t) = {exchange, move, move};
  for (int kind = 0; kind < (second > first + 1 ? 3 : 1); kind++) {
    size_t from = kind == 2 ? second : first;
    size_t to = first + second - from;
    change[kind](lists->list, from, to);
    int64_t changed = rest_cost(lists, first);
    if (changed < cost) {
      return changed;
    }
    change[kind](lists->list, to, from);
  }
  return cost;
}

/* Returns whether the list improved. */
static bool sweep(pm_wct_lists *lists, uint64_t last_work) {
  size_t n = lists->timeline->instance.n;
  bool improved = false;
  clear_machines(lists);
  for (size_t first = 0; first < n; first++) {
    if (lists->budget->work >= last_work || pm_wct_stopped(lists->budget)) {
      return false;
    }
    int64_t before = rest_cost(lists, first);
    int64_t cost = before;
    for (size_t second = first + 1; second < n && second <= first + REACH; second++) {
      cost = improve_pair(lists, first, second, cost);
    }
    improved |= cost < before;
    schedule(lists, first, lists->free_at);
  }
  return improved;
}

void pm_wct_lists_try(pm_wct_lists *lists, uint64_t work) {
  uint64_t last_work = lists->budget->work + work;
  while (sweep(lists, last_work)) {
  }
  clear_machines(lists);
  int64_t cost = rest_cost(lists, 0);
  if (cost < lists->cost && cost <= INT32_MAX) {
    lists->cost = cost;
    memcpy(lists->start, lists->trial, lists->timeline->instance.n * sizeof *lists->start);
  }
}

void pm_wct_lists_dispatch(pm_wct_lists *lists) {
  size_t n = lists->timeline->instance.n;
  for (size_t j = 0; j < n; j++) {
    lists->list[j].job = (int32_t)j;
  }
  clear_machines(lists);
  for (size_t place = 0; place < n; place++) {
    size_t best = place;
    int64_t first = PM_WCT_NO_START;
    size_t k = place;
    for (; k < n && first > lists->free_at[0]; k++) {
      int64_t start =
          pm_wct_next_start(lists->timeline, (size_t)lists->list[k].job, lists->free_at[0]);
      best = start < first ? k : best;
      first = pm_wct_min(first, start);
    }
    if (!pm_wct_spend(lists->budget, 4 * (k - place)) && k - place > 1000) {
      return;
    }
    move(lists->list, best, place);
    schedule(lists, place, lists->free_at);
  }
}

static int by_key(const void *left, const void *right) {
  const pm_wct_listed *a = left;
  const pm_wct_listed *b = right;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->job - b->job;
}

void pm_wct_lists_sort(pm_wct_lists *lists, const double *key) {
  size_t n = lists->timeline->instance.n;
  for (size_t j = 0; j < n; j++) {
    lists->list[j] = (pm_wct_listed){key[j], (int32_t)j};
  }
  qsort(lists->list, n, sizeof *lists->list, by_key);
}
