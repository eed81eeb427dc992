/* How states get to the shard that their hash names. */
#ifndef PM_WCT_ENGINE_PARCELS_H
#define PM_WCT_ENGINE_PARCELS_H

#include "engine/shard.h"

/* In a parcel, a state's hash and its link come before its record. */
#define PM_WCT_LABEL_WORDS 2
/* In states. */
#define PM_WCT_PREFETCH_DISTANCE ((size_t)8)

static inline uint64_t pm_wct_label_of(pm_wct_link link) {
  return (uint64_t)link.choice << 32 | link.parent;
}

static inline pm_wct_parcel *pm_wct_parcel_for(pm_wct_shard *shard, const pm_wct_step *step,
                                               uint64_t hash) {
  return &shard->parcel[(hash >> 32) * step->shards >> 32];
}

/* Makes room for so many more words in each of the first parcels. Returns false without memory. */
bool pm_wct_widen_parcels(pm_wct_shard *shard, size_t parcels, size_t words);

/* Adds a parcel's states to the recipient's layer after the step. A failure is noted in `shard`.
 * `made` is null, or has the moves that they come from. */
void pm_wct_unpack(pm_wct_shard *shard, pm_wct_shard *recipient, const pm_wct_parcel *parcel,
                   const pm_wct_step *step, pm_wct_made_move *made);

#endif
