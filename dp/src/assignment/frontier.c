/* Hashes, merges and selects the states of one layer. */
#include "assignment/frontier.h"

#include "support/select.h"

#include <string.h>

bool pm_wct_open_frontier(pm_wct_node *node, pm_wct_frontier *frontier, size_t capacity) {
  size_t slots = 4;
  while (slots < 2 * capacity) {
    slots *= 2;
  }
  frontier->count = 0;
  frontier->mask = slots - 1;
  frontier->states =
      pm_wct_reserve(node, frontier->buffer, (capacity + 1) * pm_wct_state_bytes(frontier));
  frontier->slots = pm_wct_reserve(node, PM_WCT_BUFFER_SLOTS, slots * sizeof *frontier->slots);
  if (frontier->states == NULL || frontier->slots == NULL) {
    return false;
  }
  memset(frontier->slots, 0, slots * sizeof *frontier->slots);
  return true;
}

/* Whether a permutation of interchangeable machines turns one vector into the other. */
static bool equivalent(const pm_wct_frontier *frontier, const int64_t *a, const int64_t *b) {
  int64_t unmatched[PM_WCT_MAX_COLUMNS];
  size_t count = 0;
  for (size_t l = 0; l < frontier->m; l++) {
    unmatched[count] = b[l] + frontier->offsets[l];
    count += a[l] != b[l];
  }
  for (size_t l = 0; count > 0; l++) {
    if (a[l] == b[l]) {
      continue;
    }
    size_t i = 0;
    while (i < count && unmatched[i] != a[l] + frontier->offsets[l]) {
      i++;
    }
    if (i == count) {
      return false;
    }
    unmatched[i] = unmatched[--count];
  }
  return true;
}

size_t pm_wct_add_state(pm_wct_frontier *frontier) {
  const pm_wct_state *state = pm_wct_state_at(frontier, frontier->count);
  size_t slot = state->hash & frontier->mask;
  for (; frontier->slots[slot] != 0; slot = (slot + 1) & frontier->mask) {
    size_t index = frontier->slots[slot] - 1;
    pm_wct_state *known = pm_wct_state_at(frontier, index);
    if (known->hash == state->hash && equivalent(frontier, known->loads, state->loads)) {
      if (state->cost < known->cost) {
        memcpy(known, state, pm_wct_state_bytes(frontier));
      }
      return index;
    }
  }
  frontier->slots[slot] = (uint32_t)++frontier->count;
  return frontier->count - 1;
}

void pm_wct_keep_best(pm_wct_frontier *frontier, size_t width) {
  double *ranks = (double *)frontier->slots;
  for (size_t i = 0; i < frontier->count; i++) {
    ranks[i] = pm_wct_state_at(frontier, i)->rank;
  }
  double last = pm_wct_select(ranks, frontier->count, width - 1);
  size_t ties = 0;
  for (size_t i = 0; i < width; i++) {
    ties += !(ranks[i] < last);
  }
  size_t kept = 0;
  for (size_t i = 0; i < frontier->count; i++) {
    const pm_wct_state *state = pm_wct_state_at(frontier, i);
    bool tie = state->rank == last && ties > 0;
    if (state->rank < last || tie) {
      ties -= tie;
      memmove(pm_wct_state_at(frontier, kept++), state, pm_wct_state_bytes(frontier));
    }
  }
  frontier->count = kept;
}
