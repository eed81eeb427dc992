/* Accounts for every allocation in a header before its block. */
#include "support/memory.h"

#include "platform/pages.h"
#include "support/arithmetic.h"
#include "support/crew.h"

#include <stdlib.h>
#include <string.h>

/* Work on more memory than this takes far longer than allocating it. */
#define LARGEST_ARENA ((size_t)32 << 20)
#define LARGE_BLOCK ((size_t)4 << 20)
#define SLOW_BLOCK ((size_t)32 << 20)
#define PAGE 4096

union pm_wct_block {
  struct {
    size_t bytes;
    pm_wct_block *earlier_in_pool;
    pm_wct_block *below_in_arena;
    bool in_arena;
    bool freed;
  };
  max_align_t alignment;
};

static pm_wct_block *header_of(void *block) {
  return (pm_wct_block *)block - 1;
}

size_t pm_wct_memory_left(const pm_wct_budget *budget) {
  size_t used = budget->memory;
  return used < budget->options.memory_limit ? budget->options.memory_limit - used : 0;
}

static pm_wct_arena *arena_of(const pm_wct_budget *budget) {
  return budget->arena == NULL || budget->is_divided ? NULL : budget->arena;
}

/* Charges the budget for a block, and returns its bytes, or 0 if it does not fit. */
static size_t charge(pm_wct_budget *budget, size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / PM_WCT_MAX_THREADS) {
    return 0;
  }
  bytes = (bytes + 2 * sizeof(pm_wct_block) - 1) / sizeof(pm_wct_block) * sizeof(pm_wct_block);
  size_t total = atomic_fetch_add(&budget->memory, bytes) + bytes;
  if (total > budget->options.memory_limit) {
    budget->memory -= bytes;
    return 0;
  }
  if (arena_of(budget) != NULL) {
    budget->arena->peak = pm_wct_max_size(budget->arena->peak, total);
  }
  return bytes;
}

static void *from_system(pm_wct_budget *budget, pm_wct_block *header, size_t bytes) {
  if (header == NULL) {
    budget->memory -= bytes;
    budget->system_refused = true;
    return NULL;
  }
  if (bytes >= LARGE_BLOCK) {
    pm_wct_prefer_large_pages(header, bytes);
  }
  *header = (pm_wct_block){.bytes = bytes};
  return header + 1;
}

/* Returns null if there is no arena, or no room in it. */
static void *from_arena(pm_wct_arena *arena, size_t bytes) {
  if (arena == NULL) {
    return NULL;
  }
  size_t used = arena->top ? (size_t)((char *)arena->top - arena->space) + arena->top->bytes : 0;
  if (bytes > arena->bytes - used) {
    return NULL;
  }
  pm_wct_block *header = (void *)(arena->space + used);
  *header = (pm_wct_block){.bytes = bytes, .below_in_arena = arena->top, .in_arena = true};
  arena->top = header;
  return header + 1;
}

void *pm_wct_alloc(pm_wct_budget *budget, size_t count, size_t size) {
  size_t bytes = charge(budget, count, size);
  if (bytes == 0) {
    return NULL;
  }
  void *block = from_arena(arena_of(budget), bytes);
  return block != NULL ? memset(block, 0, count * size)
                       : from_system(budget, calloc(1, bytes), bytes);
}

void *pm_wct_resize(pm_wct_budget *budget, void *block, size_t count, size_t size) {
  size_t bytes = charge(budget, count, size);
  if (bytes == 0) {
    return NULL;
  }
  size_t old_bytes = block == NULL ? 0 : header_of(block)->bytes;
  if (block != NULL && !header_of(block)->in_arena) {
    void *resized = from_system(budget, realloc(header_of(block), bytes), bytes);
    budget->memory -= resized != NULL ? old_bytes : 0;
    return resized;
  }
  void *moved = from_arena(arena_of(budget), bytes);
  moved = moved != NULL ? moved : from_system(budget, malloc(bytes), bytes);
  if (moved != NULL && block != NULL) {
    memcpy(moved, block, pm_wct_min_size(bytes, old_bytes) - sizeof(pm_wct_block));
    pm_wct_free(budget, block);
  }
  return moved;
}

static bool holds(void *block, size_t count, size_t size) {
  return block != NULL && count <= (header_of(block)->bytes - sizeof(pm_wct_block)) / size;
}

void *pm_wct_enlarge(pm_wct_budget *budget, void *block, size_t count, size_t size) {
  return holds(block, count, size) ? block : pm_wct_resize(budget, block, count, size);
}

void *pm_wct_reserve(pm_wct_budget *budget, void *block, size_t count, size_t size) {
  if (holds(block, count, size)) {
    return block;
  }
  size_t spare = block == NULL ? 0 : count / 2;
  /* A very large block can mostly grow in place, and so keep its pages. */
  bool keeps = block != NULL && header_of(block)->bytes >= LARGE_BLOCK;
  void *grown = keeps ? pm_wct_resize(budget, block, count + spare, size) : NULL;
  if (grown != NULL) {
    return grown;
  }
  pm_wct_free(budget, block);
  return pm_wct_resize(budget, NULL, count + spare, size);
}

typedef struct {
  pm_wct_budget *budget;
  volatile char *block;
  size_t bytes;
  atomic_size_t next;
  atomic_bool stopped;
} paging;

static void touch_pages(void *context, size_t hand) {
  (void)hand;
  paging *run = context;
  while (!run->stopped) {
    size_t at = atomic_fetch_add(&run->next, LARGE_BLOCK);
    if (at >= run->bytes) {
      return;
    }
    for (size_t end = pm_wct_min_size(at + LARGE_BLOCK, run->bytes); at < end; at += PAGE) {
      run->block[at] = 0;
    }
    if (run->bytes >= SLOW_BLOCK && !pm_wct_poll(run->budget)) {
      run->stopped = true;
    }
  }
}

bool pm_wct_fault_in(pm_wct_budget *budget, void *block, size_t bytes) {
  size_t hands = bytes < 2 * LARGE_BLOCK ? 1 : pm_wct_hands(budget);
  paging run = {.budget = budget, .block = block, .bytes = bytes};
  if (hands > 1 || bytes >= SLOW_BLOCK) {
    pm_wct_divide_work(budget, hands, touch_pages, &run);
  }
  return !run.stopped;
}

void pm_wct_free(pm_wct_budget *budget, void *block) {
  if (block == NULL) {
    return;
  }
  pm_wct_block *header = header_of(block);
  budget->memory -= header->bytes;
  if (!header->in_arena) {
    free(header);
    return;
  }
  header->freed = true;
  pm_wct_arena *arena = arena_of(budget);
  while (arena != NULL && arena->top != NULL && arena->top->freed) {
    arena->top = arena->top->below_in_arena;
  }
}

void *pm_wct_take(pm_wct_pool *pool, size_t count, size_t size) {
  void *block = pm_wct_alloc(pool->budget, count, size);
  if (block == NULL) {
    pool->failed = true;
    return NULL;
  }
  header_of(block)->earlier_in_pool = pool->last;
  pool->last = header_of(block);
  return block;
}

void pm_wct_release(pm_wct_pool *pool) {
  while (pool->last != NULL) {
    pm_wct_block *header = pool->last;
    pool->last = header->earlier_in_pool;
    pm_wct_free(pool->budget, header + 1);
  }
  pool->failed = false;
}

/* Blocks that are freed out of order leave gaps, hence the margin. */
bool pm_wct_arena_grow(pm_wct_arena *arena) {
  if (pm_wct_min_size(2 * arena->peak, LARGEST_ARENA) <= arena->bytes) {
    return true;
  }
  size_t bytes = pm_wct_min_size(4 * arena->peak, LARGEST_ARENA);
  free(arena->space);
  arena->space = malloc(bytes);
  arena->bytes = arena->space == NULL ? 0 : bytes;
  return arena->space != NULL;
}
