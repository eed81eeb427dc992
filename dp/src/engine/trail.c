/* Pruning marks the parents of a layer in a row of bits. A parent's new index is the number of
 * marks before it. */
#include "engine/trail.h"

/* Fewer links are not worth pruning, unless they take this part of the memory. */
#define FEW_LINKS ((size_t)2 << 20)
#define PART_OF_MEMORY 16

/* Of 64 states in a row. */
typedef struct {
  uint64_t marked;
  size_t marked_before;
} mark_word;

bool pm_wct_trail_init(pm_wct_trail *trail, size_t steps, size_t shards, pm_wct_budget *budget) {
  *trail = (pm_wct_trail){.budget = budget,
                          .shards = shards,
                          .name_bits = shards == 1 ? 0 : 64 - __builtin_clzll(shards - 1),
                          .kept = pm_wct_alloc(budget, steps * shards, sizeof *trail->kept)};
  return trail->kept != NULL;
}

void pm_wct_trail_free(pm_wct_trail *trail) {
  for (size_t i = 0; i < trail->steps * trail->shards; i++) {
    pm_wct_free(trail->budget, trail->kept[i].link);
  }
  pm_wct_free(trail->budget, trail->kept);
}

void pm_wct_extend_trail(pm_wct_trail *trail, size_t step, size_t shard, pm_wct_states *layer) {
  trail->kept[step * trail->shards + shard] = (pm_wct_shard_links){layer->link, layer->count};
  trail->steps = step + 1;
  trail->links += layer->count;
  layer->link = NULL;
}

static size_t shard_of(const pm_wct_trail *trail, size_t name) {
  return name & (((size_t)1 << trail->name_bits) - 1);
}

/* The shards' words take turns. */
static mark_word *word_of(const pm_wct_trail *trail, mark_word *word, size_t name) {
  return &word[(name >> trail->name_bits) / 64 * trail->shards + shard_of(trail, name)];
}

static uint64_t bit_of(const pm_wct_trail *trail, size_t name) {
  return UINT64_C(1) << (name >> trail->name_bits) % 64;
}

static void keep_marked(pm_wct_trail *trail, pm_wct_shard_links *own, mark_word *word) {
  size_t count = 0;
  for (size_t first = 0; first < own->count; first += 64, word += trail->shards) {
    word->marked_before = count;
    for (uint64_t marked = word->marked; marked != 0; marked &= marked - 1) {
      own->link[count++] = own->link[first + (size_t)__builtin_ctzll(marked)];
    }
  }
  if (count < own->count) {
    pm_wct_link *link = pm_wct_resize(trail->budget, own->link, count, sizeof *link);
    trail->links -= own->count - count;
    *own = (pm_wct_shard_links){link != NULL ? link : own->link, count};
  }
}

/* Drops the states before the step that have no child. Returns false without memory. */
static bool drop_childless(pm_wct_trail *trail, size_t step) {
  pm_wct_shard_links *children = trail->kept + step * trail->shards;
  pm_wct_shard_links *parents = children - trail->shards;
  size_t widest = 0;
  for (size_t shard = 0; shard < trail->shards; shard++) {
    widest = pm_wct_max_size(widest, parents[shard].count);
  }
  mark_word *word = pm_wct_alloc(trail->budget, (widest / 64 + 1) * trail->shards, sizeof *word);
  if (word == NULL) {
    return false;
  }
  for (const pm_wct_shard_links *own = children; own < children + trail->shards; own++) {
    for (size_t i = 0; i < own->count; i++) {
      word_of(trail, word, own->link[i].parent)->marked |= bit_of(trail, own->link[i].parent);
    }
  }
  for (size_t shard = 0; shard < trail->shards; shard++) {
    keep_marked(trail, &parents[shard], word + shard);
  }
  for (const pm_wct_shard_links *own = children; own < children + trail->shards; own++) {
    for (size_t i = 0; i < own->count; i++) {
      size_t name = own->link[i].parent;
      const mark_word *at = word_of(trail, word, name);
      size_t index =
          at->marked_before + (size_t)__builtin_popcountll(at->marked & (bit_of(trail, name) - 1));
      own->link[i].parent = (uint32_t)(index << trail->name_bits | shard_of(trail, name));
    }
  }
  pm_wct_free(trail->budget, word);
  return true;
}

/* Where it has been before, it can end at the first layer that loses nothing. */
void pm_wct_prune_trail(pm_wct_trail *trail) {
  size_t few = trail->budget->options.memory_limit / PART_OF_MEMORY / sizeof(pm_wct_link);
  if (trail->links < 3 * trail->pruned_links + pm_wct_min_size(few, FEW_LINKS)) {
    return;
  }
  for (size_t step = trail->steps - 1; step > 0; step--) {
    size_t before = trail->links;
    if (!pm_wct_poll(trail->budget) || !drop_childless(trail, step) ||
        (step <= trail->pruned_steps && trail->links == before)) {
      break;
    }
  }
  trail->pruned_steps = trail->steps;
  trail->pruned_links = trail->links;
}

void pm_wct_trace_back(const pm_wct_trail *trail, size_t name, uint32_t *choice) {
  for (size_t step = trail->steps; step-- > 0;) {
    const pm_wct_shard_links *own = &trail->kept[step * trail->shards + shard_of(trail, name)];
    pm_wct_link link = own->link[name >> trail->name_bits];
    choice[step] = link.choice;
    name = link.parent;
  }
}
