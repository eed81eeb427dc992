/* Packs states into as few bits as their spread needs, and finds equal ones by open addressing. */
#include "engine/states.h"

#include <string.h>

#define MOST_STATES ((size_t)1 << 31)
#define STATES_BETWEEN_POLLS 1024
#define WORK_PER_LOOKUP 50

static bool clear_slots(pm_wct_states *states) {
  states->slots = 16;
  while (states->slots < 2 * states->room) {
    states->slots *= 2;
  }
  states->slot = pm_wct_reserve(states->budget, states->slot, states->slots, sizeof *states->slot);
  return states->slot != NULL && memset(states->slot, 0, states->slots * sizeof *states->slot);
}

/* With details, each entry gets a word of its own, so that the first words can be passed over. */
bool pm_wct_states_reset(pm_wct_states *states, pm_wct_state_format format, size_t expected) {
  uint64_t spread = (uint64_t)(format.greatest - format.least);
  states->format = format;
  states->bits = format.details > 0 || spread >> 32 > 0 ? 64 : 64 - __builtin_clzll(spread | 1);
  size_t per_word = (size_t)(64 / states->bits);
  states->stride = 1 + (format.entries + per_word - 1) / per_word;
  states->count = 0;
  states->room = expected;
  states->record = pm_wct_reserve(states->budget, states->record, expected * states->stride,
                                  sizeof *states->record);
  states->link = pm_wct_reserve(states->budget, states->link, expected, sizeof *states->link);
  return states->record != NULL && states->link != NULL && clear_slots(states);
}

void pm_wct_states_free(pm_wct_states *states) {
  pm_wct_free(states->budget, states->record);
  pm_wct_free(states->budget, states->link);
  pm_wct_free(states->budget, states->slot);
}

/* Returns the slot of the state that equals `record`, or the empty one where it belongs. */
static uint32_t *find_slot(const pm_wct_states *states, const uint64_t *record) {
  const size_t stride = states->stride;
  const size_t first = 1 + states->format.details;
  uint64_t hash = 0;
  for (size_t i = first; i < stride; i++) {
    hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15U + record[i];
  }
  for (size_t at = pm_wct_hash(hash);; at++) {
    uint32_t *slot = &states->slot[at & (states->slots - 1)];
    if (*slot == 0) {
      return slot;
    }
    const uint64_t *known = states->record + (*slot - 1) * stride;
    size_t i = first;
    while (i < stride && known[i] == record[i]) {
      i++;
    }
    if (i == stride) {
      return slot;
    }
  }
}

static bool grow(pm_wct_states *states) {
  pm_wct_budget *budget = states->budget;
  size_t room = 2 * states->room + 16;
  uint64_t *record = pm_wct_resize(budget, states->record, room * states->stride, sizeof *record);
  states->record = record != NULL ? record : states->record;
  pm_wct_link *link = pm_wct_resize(budget, states->link, room, sizeof *link);
  states->link = link != NULL ? link : states->link;
  states->room = room;
  bool grown = record != NULL && link != NULL && room <= MOST_STATES && clear_slots(states);
  for (size_t i = 0; grown && i < states->count; i++) {
    *find_slot(states, record + i * states->stride) = (uint32_t)i + 1;
    grown = (i + 1) % STATES_BETWEEN_POLLS != 0 ||
            pm_wct_spend(budget, (uint64_t)STATES_BETWEEN_POLLS * WORK_PER_LOOKUP);
  }
  return grown;
}

static void pack(const pm_wct_states *states, const int64_t *entry, uint64_t *words) {
  const int64_t *end = entry + states->format.entries;
  const int bits = states->bits;
  const int64_t least = states->format.least;
  while (bits == 64 && entry < end) {
    *words++ = (uint64_t)*entry++;
  }
  while (entry < end) {
    uint64_t word = 0;
    for (int used = 0; used + bits <= 64 && entry < end; used += bits) {
      word |= (uint64_t)(*entry++ - least) << used;
    }
    *words++ = word;
  }
}

static bool is_cheaper(const pm_wct_states *states, const uint64_t *fresh, const uint64_t *known) {
  size_t word = fresh[0] == known[0] && states->format.details > 0;
  return (int64_t)fresh[word] < (int64_t)known[word];
}

size_t pm_wct_states_add(pm_wct_states *states, const int64_t *entry, int64_t cost,
                         pm_wct_link link) {
  if (states->count == states->room && !grow(states)) {
    return SIZE_MAX;
  }
  uint64_t *fresh = states->record + states->count * states->stride;
  fresh[0] = (uint64_t)cost;
  pack(states, entry, fresh + 1);
  uint32_t *slot = find_slot(states, fresh);
  if (*slot == 0) {
    *slot = (uint32_t)++states->count;
    states->link[*slot - 1] = link;
  } else if (is_cheaper(states, fresh, states->record + (*slot - 1) * states->stride)) {
    memcpy(states->record + (*slot - 1) * states->stride, fresh,
           (1 + states->format.details) * sizeof *fresh);
    states->link[*slot - 1] = link;
  }
  return *slot - 1;
}

int64_t pm_wct_states_get(const pm_wct_states *states, size_t index, int64_t *entry) {
  const int bits = states->bits;
  const int64_t least = states->format.least;
  const uint64_t mask = UINT64_MAX >> (64 - bits);
  const int64_t *end = entry + states->format.entries;
  const uint64_t *words = states->record + index * states->stride + 1;
  while (bits == 64 && entry < end) {
    *entry++ = (int64_t)*words++;
  }
  for (; entry < end; words++) {
    uint64_t word = *words;
    for (int used = 0; used + bits <= 64 && entry < end; used += bits) {
      *entry++ = least + (int64_t)(word & mask);
      word >>= bits;
    }
  }
  return pm_wct_state_cost(states, index);
}

size_t pm_wct_cheapest_state(const pm_wct_states *states) {
  size_t best = 0;
  for (size_t i = 1; i < states->count; i++) {
    best = pm_wct_state_cost(states, i) < pm_wct_state_cost(states, best) ? i : best;
  }
  return best;
}
