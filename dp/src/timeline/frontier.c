/* A binary heap of branches. */
#include "timeline/frontier.h"

#include <string.h>

pm_wct_branch *pm_wct_branch_copy(const pm_wct_branch *branch, size_t n, pm_wct_budget *budget) {
  size_t bytes = sizeof *branch + n * (sizeof *branch->price + sizeof *branch->window);
  pm_wct_branch *copy = pm_wct_alloc(budget, 1, bytes);
  if (copy == NULL) {
    return NULL;
  }
  if (branch != NULL) {
    memcpy(copy, branch, bytes);
  }
  copy->window = (pm_wct_range *)(copy->price + n);
  return copy;
}

static bool make_room(pm_wct_frontier *frontier, pm_wct_budget *budget) {
  if (frontier->count < frontier->capacity) {
    return true;
  }
  size_t capacity = 2 * frontier->count + 2;
  pm_wct_branch **heap = pm_wct_resize(budget, frontier->heap, capacity, sizeof(pm_wct_branch *));
  if (heap != NULL) {
    frontier->heap = heap;
    frontier->capacity = capacity;
  }
  return heap != NULL;
}

static bool before(const pm_wct_branch *a, const pm_wct_branch *b) {
  return a->bound != b->bound ? a->bound < b->bound : a->priced < b->priced;
}

bool pm_wct_frontier_push(pm_wct_frontier *frontier, pm_wct_branch *branch, pm_wct_budget *budget) {
  if (branch == NULL || !make_room(frontier, budget)) {
    pm_wct_free(budget, branch);
    return false;
  }
  size_t place = frontier->count++;
  for (; place > 0 && before(branch, frontier->heap[(place - 1) / 2]); place = (place - 1) / 2) {
    frontier->heap[place] = frontier->heap[(place - 1) / 2];
  }
  frontier->heap[place] = branch;
  return true;
}

pm_wct_branch *pm_wct_frontier_pop(pm_wct_frontier *frontier) {
  pm_wct_branch **heap = frontier->heap;
  pm_wct_branch *first = heap[0];
  pm_wct_branch *last = heap[--frontier->count];
  size_t place = 0;
  for (size_t child = 1; child < frontier->count; child = 2 * place + 1) {
    child += child + 1 < frontier->count && before(heap[child + 1], heap[child]);
    if (!before(heap[child], last)) {
      break;
    }
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = last;
  return first;
}

int64_t pm_wct_frontier_bound(const pm_wct_frontier *frontier) {
  return frontier->count == 0 ? INT64_MAX : frontier->heap[0]->bound;
}

void pm_wct_frontier_free(pm_wct_frontier *frontier, pm_wct_budget *budget) {
  for (size_t k = 0; k < frontier->count; k++) {
    pm_wct_free(budget, frontier->heap[k]);
  }
  pm_wct_free(budget, frontier->heap);
}
