/* A shard's part in a leap. Any shard may take any flock, and fill any shard's next layer. */
#include "engine/parcels.h"

#include <string.h>

/* Threads share the count of work, so a leap adds no less than this at a time. */
#define LEAP_WORK 50000
/* In states. */
#define DELIVERY 2000

static void post_landed(pm_wct_shard *shard, const pm_wct_step *step) {
  pm_wct_states *landed = &shard->landed;
  const size_t stride = landed->stride;
  bool fits =
      pm_wct_widen_parcels(shard, step->shards, landed->count * (PM_WCT_LABEL_WORDS + stride));
  for (size_t i = 0; fits && i < landed->count; i++) {
    const uint64_t *record = landed->record + i * stride;
    uint64_t hash = pm_wct_states_hash(landed, record);
    pm_wct_parcel *parcel = pm_wct_parcel_for(shard, step, hash);
    uint64_t *label = parcel->word + parcel->words;
    parcel->words += PM_WCT_LABEL_WORDS + stride;
    label[0] = hash;
    label[1] = pm_wct_label_of(landed->link[i]);
    memcpy(label + PM_WCT_LABEL_WORDS, record, stride * sizeof *record);
  }
  shard->landings += landed->count;
  landed->count = 0;
}

/* That keeps them in the cache. A layer that is in use, or has failed, is passed over. */
static void deliver_full_parcels(pm_wct_shard *shard, const pm_wct_step *step) {
  for (size_t i = 0; i < step->shards; i++) {
    pm_wct_shard *recipient = shard - shard->number + i;
    pm_wct_parcel *parcel = &shard->parcel[i];
    if (parcel->words > DELIVERY * (PM_WCT_LABEL_WORDS + shard->landed.stride) && !shard->gave_up &&
        atomic_exchange(&recipient->is_open, false)) {
      pm_wct_unpack(shard, recipient, parcel, step, NULL);
      recipient->is_open = !shard->gave_up;
      parcel->words = 0;
    }
  }
}

/* Returns whether to go on. */
static bool fly_flock(pm_wct_shard *shard, const pm_wct_step *step) {
  const pm_wct_walk *walk = shard->walk;
  uint64_t unpaid = 0;
  for (size_t tried = 1; tried > 0 && !shard->gave_up && !shard->out_of_memory;) {
    tried = walk->leaps->fly(walk, shard->flight, &shard->landed);
    shard->tried += tried;
    unpaid += tried * walk->state_work + shard->landed.count * pm_wct_move_work(walk);
    post_landed(shard, step);
    deliver_full_parcels(shard, step);
    if (tried == 0 || unpaid > LEAP_WORK) {
      shard->gave_up |= !pm_wct_spend(shard->budget, unpaid) || shard->tried > step->most_states;
      unpaid = 0;
    }
  }
  return !shard->gave_up && !shard->out_of_memory;
}

/* Takes a flock of the sender's states, and returns whether there was one. */
static bool take_flock(pm_wct_shard *shard, pm_wct_shard *sender, const pm_wct_step *step) {
  const pm_wct_walk *walk = shard->walk;
  const pm_wct_states *before = &sender->layer[step->index % 2];
  size_t first = atomic_fetch_add(&sender->taken, PM_WCT_FLOCK);
  for (size_t i = first, end = pm_wct_min_size(first + PM_WCT_FLOCK, sender->moves); i < end; i++) {
    size_t parent = step->is_listed ? sender->move[i].link.parent >> shard->name_bits : i;
    walk->leaps->take_off(walk, shard->flight, pm_wct_state_entries(before, parent, shard->entry),
                          pm_wct_state_cost(before, parent),
                          (uint32_t)(parent << shard->name_bits | sender->number));
  }
  return first < sender->moves;
}

/* A shard helps the others once its own states have gone. What is left in its parcels is collected.
 */
void pm_wct_make_leaps(pm_wct_shard *shard, const pm_wct_step *step) {
  shard->is_open = true;
  for (size_t i = 0; i < step->senders; i++) {
    pm_wct_shard *sender = shard - shard->number + (shard->number + i) % step->senders;
    while (take_flock(shard, sender, step)) {
      if (!fly_flock(shard, step)) {
        return;
      }
    }
  }
}
