/* Allocation within a budget: single blocks, pools that are freed at once, and reusable arenas. */
#ifndef PM_WCT_SUPPORT_MEMORY_H
#define PM_WCT_SUPPORT_MEMORY_H

#include "support/budget.h"

typedef union pm_wct_block pm_wct_block;

/* Returns the bytes that may still be allocated. */
size_t pm_wct_memory_left(const pm_wct_budget *budget);

/* Returns `count` zeroed items, to be given to pm_wct_free with the same budget, or null if the
 * budget or the system refuses. */
void *pm_wct_alloc(pm_wct_budget *budget, size_t count, size_t size);

/* Like realloc: new items are not zeroed, and on null the old block stays valid. */
void *pm_wct_resize(pm_wct_budget *budget, void *block, size_t count, size_t size);

/* The same, but a block that holds `count` items stays as it is. */
void *pm_wct_enlarge(pm_wct_budget *budget, void *block, size_t count, size_t size);

/* Returns `block` if it holds `count` items. Otherwise frees it, and returns a roomier one that is
 * not zeroed, or null. */
void *pm_wct_reserve(pm_wct_budget *budget, void *block, size_t count, size_t size);

/* Has the system back a large block, some of whose bytes become 0, before loops that do not look at
 * the limits first write to it. That takes longer than the loops do, and threads can share it.
 * Returns false if the budget stopped it. */
bool pm_wct_fault_in(pm_wct_budget *budget, void *block, size_t bytes);

/* Accepts null. */
void pm_wct_free(pm_wct_budget *budget, void *block);

/* Blocks with one lifetime. Take all, look at `failed` once, and release the pool either way. */
typedef struct {
  pm_wct_budget *budget;
  pm_wct_block *last;
  bool failed;
} pm_wct_pool;

/* Like pm_wct_alloc. */
void *pm_wct_take(pm_wct_pool *pool, size_t count, size_t size);

/* Frees all blocks. The pool can then be used again. */
void pm_wct_release(pm_wct_pool *pool);

/* A stack of blocks that outlives its budgets, so that a run like an earlier one never calls
 * malloc. What does not fit is allocated as usual. Start from zeros, and free `space` at the end.
 */
typedef struct pm_wct_arena {
  char *space;
  size_t bytes;
  pm_wct_block *top;
  size_t peak; /* the most memory that a budget has had in use */
} pm_wct_arena;

/* Grows an arena that is not in use to suit its peak. Returns false without memory. */
bool pm_wct_arena_grow(pm_wct_arena *arena);

#endif
