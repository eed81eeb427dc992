/* Packs states into as few bits as their spread needs, and finds equal ones by open addressing. */
#include "engine/states.h"

#include <string.h>

#define MOST_STATES ((size_t)1 << 31)
#define STATES_BETWEEN_POLLS 1024
#define SLOTS_BETWEEN_POLLS ((size_t)1 << 20)
#define WORK_PER_LOOKUP 50

/* The system may take long to back a large table. */
static bool clear_slots(pm_wct_states *states) {
  states->slots = 16;
  while (states->slots < 2 * states->room) {
    states->slots *= 2;
  }
  states->slot = pm_wct_reserve(states->budget, states->slot, states->slots, sizeof *states->slot);
  size_t piece = pm_wct_min_size(states->slots, SLOTS_BETWEEN_POLLS);
  for (size_t first = 0; states->slot != NULL && first < states->slots; first += piece) {
    if (first > 0 && !pm_wct_poll(states->budget)) {
      return false;
    }
    memset(states->slot + first, 0, piece * sizeof *states->slot);
  }
  return states->slot != NULL;
}

/* With details, each entry gets a word of its own, so that the first words can be passed over. */
bool pm_wct_states_make_room(pm_wct_states *states, pm_wct_state_format format, size_t most) {
  uint64_t spread = (uint64_t)(format.greatest - format.least);
  states->format = format;
  states->bits = format.details > 0 || spread >> 32 > 0 ? 64 : 64 - __builtin_clzll(spread | 1);
  size_t per_word = (size_t)(64 / states->bits);
  states->stride = 1 + (format.entries + per_word - 1) / per_word;
  states->count = 0;
  states->room = most;
  states->record =
      pm_wct_reserve(states->budget, states->record, most * states->stride, sizeof *states->record);
  states->link = pm_wct_reserve(states->budget, states->link, most, sizeof *states->link);
  return states->record != NULL && states->link != NULL;
}

bool pm_wct_states_reset(pm_wct_states *states, pm_wct_state_format format, size_t expected) {
  return pm_wct_states_make_room(states, format, expected) && clear_slots(states);
}

void pm_wct_states_free(pm_wct_states *states) {
  pm_wct_free(states->budget, states->record);
  pm_wct_free(states->budget, states->link);
  pm_wct_free(states->budget, states->slot);
}

uint64_t pm_wct_states_hash(const pm_wct_states *states, const uint64_t *record) {
  uint64_t hash = 0;
  for (size_t i = 1 + states->format.details; i < states->stride; i++) {
    hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15U + record[i];
  }
  return pm_wct_hash(hash);
}

/* The bits of a slot that no index needs hold more of the hash, which spares most comparisons. */
static inline uint32_t tag_of(const pm_wct_states *states, uint64_t hash) {
  return (uint32_t)hash & ~(uint32_t)(states->slots - 1);
}

static inline size_t index_in(const pm_wct_states *states, uint32_t slot) {
  return (slot & (states->slots - 1)) - 1;
}

/* Returns the slot of the state that equals `record`, or the empty one where it belongs. */
static inline uint32_t *find_slot(const pm_wct_states *states, const uint64_t *record,
                                  uint64_t hash) {
  const size_t stride = states->stride;
  const size_t first = 1 + states->format.details;
  for (size_t at = hash;; at++) {
    uint32_t *slot = &states->slot[at & (states->slots - 1)];
    if (*slot == 0) {
      return slot;
    }
    if (tag_of(states, *slot) != tag_of(states, hash)) {
      continue;
    }
    const uint64_t *known = states->record + index_in(states, *slot) * stride;
    size_t i = first;
    while (i < stride && known[i] == record[i]) {
      i++;
    }
    if (i == stride) {
      return slot;
    }
  }
}

void pm_wct_prefetch_twin(const pm_wct_states *states, uint64_t hash) {
  uint32_t slot = states->slot[hash & (states->slots - 1)];
  bool is_likely = (slot != 0) & (tag_of(states, slot) == tag_of(states, hash));
  pm_wct_prefetch_state(states, index_in(states, slot) * is_likely);
}

/* After a failure the layer is still full, so the next state tries again. */
static bool grow(pm_wct_states *states) {
  pm_wct_budget *budget = states->budget;
  size_t room = 2 * states->room + 16;
  uint64_t *record = pm_wct_enlarge(budget, states->record, room * states->stride, sizeof *record);
  states->record = record != NULL ? record : states->record;
  pm_wct_link *link = pm_wct_resize(budget, states->link, room, sizeof *link);
  states->link = link != NULL ? link : states->link;
  states->room = room;
  bool grown = record != NULL && link != NULL && room <= MOST_STATES && clear_slots(states);
  for (size_t i = 0; grown && i < states->count; i++) {
    const uint64_t *own = record + i * states->stride;
    uint64_t hash = pm_wct_states_hash(states, own);
    *find_slot(states, own, hash) = tag_of(states, hash) | (uint32_t)(i + 1);
    grown = (i + 1) % STATES_BETWEEN_POLLS != 0 ||
            pm_wct_spend(budget, (uint64_t)STATES_BETWEEN_POLLS * WORK_PER_LOOKUP);
  }
  states->room = grown ? room : states->count;
  return grown;
}

void pm_wct_states_pack(const pm_wct_states *states, const int64_t *entry, int64_t cost,
                        uint64_t *record) {
  uint64_t *words = record + 1;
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
  record[0] = (uint64_t)cost;
}

static bool is_cheaper(const pm_wct_states *states, const uint64_t *fresh, const uint64_t *known) {
  size_t word = fresh[0] == known[0] && states->format.details > 0;
  return (int64_t)fresh[word] < (int64_t)known[word];
}

size_t pm_wct_states_insert(pm_wct_states *states, const uint64_t *record, uint64_t hash,
                            pm_wct_link link) {
  if (states->count == states->room && !grow(states)) {
    return SIZE_MAX;
  }
  uint32_t *slot = find_slot(states, record, hash);
  bool is_new = *slot == 0;
  if (is_new) {
    *slot = tag_of(states, hash) | (uint32_t)++states->count;
  }
  size_t index = index_in(states, *slot);
  uint64_t *known = states->record + index * states->stride;
  if (is_new || is_cheaper(states, record, known)) {
    for (size_t i = 0, stride = states->stride; i < stride; i++) {
      known[i] = record[i];
    }
    states->link[index] = link;
  }
  return index;
}

size_t pm_wct_states_add(pm_wct_states *states, const int64_t *entry, int64_t cost,
                         pm_wct_link link) {
  if (states->count == states->room && !grow(states)) {
    return SIZE_MAX;
  }
  uint64_t *fresh = states->record + states->count * states->stride;
  pm_wct_states_pack(states, entry, cost, fresh);
  return pm_wct_states_insert(states, fresh, pm_wct_states_hash(states, fresh), link);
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
