/* A large layer's table is fetched some states ahead. */
#include "engine/parcels.h"

#define CACHED_STATES 4000

void pm_wct_unpack(pm_wct_shard *shard, pm_wct_shard *recipient, const pm_wct_parcel *parcel,
                   const pm_wct_step *step, pm_wct_made_move *made) {
  pm_wct_states *after = &recipient->layer[1 - step->index % 2];
  size_t stride = PM_WCT_LABEL_WORDS + after->stride;
  bool is_large = after->room > CACHED_STATES;
  for (size_t at = 0, i = 0; at < parcel->words; at += stride, i++) {
    if (is_large && at + 2 * PM_WCT_PREFETCH_DISTANCE * stride < parcel->words) {
      pm_wct_prefetch_slot(after, parcel->word[at + 2 * PM_WCT_PREFETCH_DISTANCE * stride]);
      pm_wct_prefetch_twin(after, parcel->word[at + PM_WCT_PREFETCH_DISTANCE * stride]);
    }
    const uint64_t *label = parcel->word + at;
    pm_wct_link link = {(uint32_t)label[1], (uint32_t)(label[1] >> 32)};
    size_t index = pm_wct_states_insert(after, label + PM_WCT_LABEL_WORDS, label[0], link);
    if (index == SIZE_MAX || after->count > step->most_states ||
        !pm_wct_goes_on(shard->budget, i)) {
      shard->out_of_memory |= index == SIZE_MAX && !pm_wct_stopped(shard->budget);
      shard->gave_up = true;
      return;
    }
    if (made != NULL) {
      made[i].child = (uint32_t)index;
    }
  }
}

void pm_wct_collect(pm_wct_shard *shard, const pm_wct_shard *sender, const pm_wct_step *step) {
  if (step->merges && !shard->gave_up) {
    pm_wct_unpack(shard, shard, &sender->parcel[shard->number], step, NULL);
  }
}

bool pm_wct_widen_parcels(pm_wct_shard *shard, size_t parcels, size_t words) {
  for (pm_wct_parcel *parcel = shard->parcel; parcel < shard->parcel + parcels; parcel++) {
    if (parcel->words + words > parcel->room) {
      size_t room = parcel->room / 2 * 3 + words;
      uint64_t *word = pm_wct_resize(shard->budget, parcel->word, room, sizeof *word);
      if (word == NULL) {
        shard->out_of_memory = true;
        return false;
      }
      parcel->word = word;
      parcel->room = room;
    }
  }
  return true;
}
