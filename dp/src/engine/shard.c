/* Moves are listed and ranked from their parents, so only the best ever become states. */
#include "engine/shard.h"

#include "engine/parcels.h"
#include "support/select.h"

#include <math.h>

#define BATCH 512
#define RANK_SAMPLES 255
/* In words: two cache lines. */
#define ENTRY_PADDING 16

void pm_wct_shard_init(pm_wct_shard *shard, const pm_wct_walk *walk, pm_wct_budget *budget) {
  *shard = (pm_wct_shard){
      .walk = walk,
      .budget = budget,
      .layer = {{.budget = budget}, {.budget = budget}},
      .landed.budget = budget,
      .least_dropped = INT64_MAX,
      .entry = pm_wct_alloc(budget, 3 * walk->entries + ENTRY_PADDING, sizeof *shard->entry),
  };
  shard->out_of_memory = shard->entry == NULL;
  if (walk->leaps != NULL) {
    pm_wct_state_format format = {.entries = walk->entries, .details = walk->details};
    shard->flight = pm_wct_alloc(budget, walk->leaps->room, 1);
    shard->out_of_memory |=
        shard->flight == NULL || !pm_wct_states_make_room(&shard->landed, format, PM_WCT_FLOCK);
  }
}

void pm_wct_shard_free(pm_wct_shard *shard) {
  for (size_t i = 0; i < PM_WCT_MOST_SHARDS; i++) {
    pm_wct_free(shard->budget, shard->parcel[i].word);
  }
  pm_wct_states_free(&shard->layer[0]);
  pm_wct_states_free(&shard->layer[1]);
  pm_wct_states_free(&shard->landed);
  pm_wct_free(shard->budget, shard->flight);
  pm_wct_free(shard->budget, shard->move);
  pm_wct_free(shard->budget, shard->entry);
}

/* Charges for a batch of items, and returns whether to go on. */
static bool pay_for(pm_wct_shard *shard, size_t count, uint64_t work) {
  shard->gave_up |= !pm_wct_spend(shard->budget, 50 + work * pm_wct_min_size(count, BATCH));
  return !shard->gave_up && !shard->out_of_memory;
}

static bool make_room(pm_wct_shard *shard) {
  if (shard->moves + shard->walk->most_moves > shard->room) {
    shard->room = 2 * shard->room + shard->walk->most_moves + 64;
    pm_wct_move *move = pm_wct_resize(shard->budget, shard->move, shard->room, sizeof *move);
    shard->move = move != NULL ? move : shard->move;
    shard->out_of_memory |= move == NULL;
  }
  return !shard->out_of_memory;
}

static void begin_listing(pm_wct_shard *shard, size_t states) {
  const pm_wct_walk *walk = shard->walk;
  shard->listing =
      (pm_wct_listing){shard->entry + walk->entries, {walk->entries, walk->details, INT64_MAX, 0}};
  shard->out_of_memory |= (uint64_t)states << shard->name_bits > UINT32_MAX;
}

void pm_wct_count_leaps(pm_wct_shard *shard, size_t step) {
  shard->moves = shard->layer[step % 2].count;
  begin_listing(shard, shard->moves);
}

void pm_wct_list_moves(pm_wct_shard *shard, size_t step, size_t most) {
  const pm_wct_walk *walk = shard->walk;
  const pm_wct_states *before = &shard->layer[step % 2];
  shard->moves = 0;
  begin_listing(shard, before->count);
  for (size_t parent = 0; parent < before->count && !shard->gave_up; parent++) {
    if ((parent % BATCH == 0 && !pay_for(shard, before->count - parent, walk->state_work)) ||
        !make_room(shard)) {
      return;
    }
    const int64_t *entry = pm_wct_state_entries(before, parent, shard->entry);
    pm_wct_move *move = shard->move + shard->moves;
    size_t count =
        walk->list_moves(walk, entry, pm_wct_state_cost(before, parent), move, &shard->listing);
    for (size_t i = 0; i < count; i++) {
      move[i].link.parent = (uint32_t)(parent << shard->name_bits | shard->number);
    }
    shard->moves += count;
    shard->gave_up = shard->moves > most;
  }
}

/* A sample of the ranks gives the threshold. */
void pm_wct_keep_best_moves(pm_wct_shard *shard, size_t width) {
  if (shard->moves == 0 || shard->moves <= width) {
    return;
  }
  double sample[RANK_SAMPLES] = {0};
  size_t samples = pm_wct_min_size(shard->moves, pm_wct_min_size(RANK_SAMPLES, 15 + width / 2));
  for (size_t i = 0; i < samples; i++) {
    sample[i] = shard->move[i * shard->moves / samples].rank;
  }
  double threshold = pm_wct_select(sample, samples, (width - 1) * samples / shard->moves);
  size_t kept = 0;
  for (size_t i = 0; i < shard->moves; i++) {
    double rank = shard->move[i].rank;
    if (rank == -INFINITY || (rank <= threshold && kept < (rank < threshold ? 3 : 1) * width)) {
      shard->move[kept++] = shard->move[i];
    } else {
      shard->least_dropped = pm_wct_min(shard->least_dropped, shard->move[i].bound);
    }
  }
  shard->moves = kept;
}

/* Fills `record` with the state that the move leads to, and returns what the move costs. */
static inline int64_t make_record(const pm_wct_shard *shard, const pm_wct_step *step, size_t move,
                                  uint64_t *record) {
  pm_wct_link link = shard->move[move].link;
  const pm_wct_walk *walk = shard->walk;
  const pm_wct_states *before = &shard->layer[step->index % 2];
  const pm_wct_states *after = &shard->layer[1 - step->index % 2];
  size_t parent = link.parent >> shard->name_bits;
  size_t soon = pm_wct_min_size(move + PM_WCT_PREFETCH_DISTANCE, shard->moves - 1);
  pm_wct_prefetch_state(before, shard->move[soon].link.parent >> shard->name_bits);
  int64_t *child = pm_wct_states_are_plain(after) ? (int64_t *)record + 1 : shard->listing.scratch;
  int64_t added =
      walk->make_move(walk, pm_wct_state_entries(before, parent, shard->entry), link.choice, child);
  record[0] = (uint64_t)(pm_wct_state_cost(before, parent) + added);
  if (!pm_wct_states_are_plain(after)) {
    pm_wct_states_pack(after, child, (int64_t)record[0], record);
  }
  return added;
}

static void append_batch(pm_wct_shard *shard, const pm_wct_step *step, size_t first, size_t end) {
  pm_wct_states *after = &shard->layer[1 - step->index % 2];
  for (size_t i = first; i < end; i++) {
    make_record(shard, step, i, pm_wct_states_append(after, shard->move[i].link));
  }
}

/* A state is made at the end of the shard's own parcel, and moves on if it belongs elsewhere. */
static void merge_batch(pm_wct_shard *shard, const pm_wct_step *step, size_t first, size_t end) {
  const pm_wct_states *after = &shard->layer[1 - step->index % 2];
  const size_t stride = PM_WCT_LABEL_WORDS + after->stride;
  const size_t parcels = pm_wct_max_size(step->shards, shard->number + 1);
  pm_wct_parcel *own = &shard->parcel[shard->number];
  if (!pm_wct_widen_parcels(shard, parcels, (end - first) * stride)) {
    return;
  }
  for (size_t i = first; i < end; i++) {
    pm_wct_link link = shard->move[i].link;
    uint64_t *label = own->word + own->words;
    int64_t added = make_record(shard, step, i, label + PM_WCT_LABEL_WORDS);
    label[0] = pm_wct_states_hash(after, label + PM_WCT_LABEL_WORDS);
    label[1] = pm_wct_label_of(link);
    pm_wct_parcel *parcel = pm_wct_parcel_for(shard, step, label[0]);
    for (size_t k = 0; parcels > 1 && k < stride; k++) {
      parcel->word[parcel->words + k] = label[k];
    }
    parcel->words += stride;
    if (step->made != NULL) {
      step->made[i] = (pm_wct_made_move){link, 0, added, (int64_t)label[PM_WCT_LABEL_WORDS]};
    }
  }
  pm_wct_unpack(shard, shard, own, step, step->made == NULL ? NULL : step->made + first);
  own->words = 0;
}

void pm_wct_make_moves(pm_wct_shard *shard, const pm_wct_step *step) {
  for (size_t i = 0; i < step->shards; i++) {
    shard->parcel[i].words = 0;
  }
  shard->parcel[shard->number].words = 0;
  if (shard->walk->leaps != NULL) {
    pm_wct_make_leaps(shard, step);
    return;
  }
  for (size_t first = 0;
       first < shard->moves && pay_for(shard, shard->moves - first, pm_wct_move_work(shard->walk));
       first += BATCH) {
    size_t end = pm_wct_min_size(first + BATCH, shard->moves);
    (step->merges ? merge_batch : append_batch)(shard, step, first, end);
  }
}
