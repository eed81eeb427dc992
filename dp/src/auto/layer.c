/* Packs states, and finds equal ones with open addressing. */
#include "auto/layer.h"

#include <string.h>

/* Makes `*block` hold at least `count` items, dropping its contents. */
static void *with_room(pm_wct_budget *budget, void *block, size_t *room, size_t count,
                       size_t size) {
  if (count <= *room) {
    return block;
  }
  pm_wct_free(budget, block);
  block = pm_wct_resize(budget, NULL, count + count / 2, size);
  *room = block == NULL ? 0 : count + count / 2;
  return block;
}

bool pm_wct_layer_reset(pm_wct_layer *layer, size_t states, int64_t least, int64_t greatest,
                        int64_t total) {
  layer->count = 0;
  layer->least = least;
  layer->total = total;
  layer->bits = 64 - __builtin_clzll((uint64_t)(greatest - least) | 1);
  size_t per_word = (size_t)(64 / layer->bits);
  layer->words = (layer->m - 1 + per_word - 1) / per_word;
  layer->slots = 16;
  while (layer->slots < 2 * states) {
    layer->slots *= 2;
  }
  layer->record = with_room(layer->budget, layer->record, &layer->record_room,
                            (states + 1) * (layer->words + 1), sizeof *layer->record);
  layer->slot =
      with_room(layer->budget, layer->slot, &layer->slot_room, layer->slots, sizeof *layer->slot);
  if (layer->record == NULL || layer->slot == NULL) {
    return false;
  }
  memset(layer->slot, 0, layer->slots * sizeof *layer->slot);
  return true;
}

void pm_wct_layer_free(pm_wct_layer *layer) {
  pm_wct_free(layer->budget, layer->record);
  pm_wct_free(layer->budget, layer->slot);
}

/* Returns the hash of the words. */
static uint64_t pack(const pm_wct_layer *layer, const int64_t *loads, uint64_t *words) {
  const int64_t *end = loads + layer->m - 1;
  const int bits = layer->bits;
  const int64_t least = layer->least;
  uint64_t hash = 0;
  while (loads < end) {
    uint64_t word = 0;
    for (int used = 0; used + bits <= 64 && loads < end; used += bits) {
      word |= (uint64_t)(*loads++ - least) << used;
    }
    *words++ = word;
    hash = pm_wct_hash(hash + word);
  }
  return hash;
}

static bool same_words(const uint64_t *a, const uint64_t *b, size_t count) {
  size_t i = 0;
  while (i < count && a[i] == b[i]) {
    i++;
  }
  return i == count;
}

size_t pm_wct_layer_add(pm_wct_layer *layer, const int64_t *loads, int64_t cost) {
  size_t stride = layer->words + 1;
  uint64_t *fresh = layer->record + layer->count * stride;
  for (size_t at = pack(layer, loads, fresh + 1);; at++) {
    uint32_t *slot = &layer->slot[at & (layer->slots - 1)];
    if (*slot == 0) {
      fresh[0] = (uint64_t)cost;
      *slot = (uint32_t)++layer->count;
      return *slot - 1;
    }
    uint64_t *known = layer->record + (*slot - 1) * stride;
    if (same_words(known + 1, fresh + 1, layer->words)) {
      if (known[0] <= (uint64_t)cost) {
        return SIZE_MAX;
      }
      known[0] = (uint64_t)cost;
      return *slot - 1;
    }
  }
}

int64_t pm_wct_layer_get(const pm_wct_layer *layer, size_t index, int64_t *loads) {
  const uint64_t *record = layer->record + index * (layer->words + 1);
  const int bits = layer->bits;
  const int64_t least = layer->least;
  const uint64_t mask = (UINT64_C(1) << bits) - 1;
  int64_t *end = loads + layer->m - 1;
  int64_t rest = layer->total;
  for (const uint64_t *words = record + 1; loads < end; words++) {
    uint64_t word = *words;
    for (int used = 0; used + bits <= 64 && loads < end; used += bits) {
      int64_t load = least + (int64_t)(word & mask);
      *loads++ = load;
      rest -= load;
      word >>= bits;
    }
  }
  *end = rest;
  return (int64_t)record[0];
}
