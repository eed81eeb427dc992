/* Keeps a run within its limits, and accounts for every allocation. */
#include "support/budget.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#define DEFAULT_MEMORY ((size_t)3 << 30)
#define WORK_BETWEEN_POLLS 100000

/* Stands before each block, so that freeing it needs no size. */
typedef union {
  size_t bytes;
  max_align_t alignment;
} block_header;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void pm_wct_budget_init(pm_wct_budget *budget, const pm_wct_options *options) {
  *budget = (pm_wct_budget){.caller = pthread_self(), .deadline = INFINITY};
  if (options != NULL) {
    budget->options = *options;
  }
  if (budget->options.threads == 0) {
    budget->options.threads = 1;
  }
  if (budget->options.memory_limit == 0) {
    budget->options.memory_limit = DEFAULT_MEMORY;
  }
  if (budget->options.work_limit == 0) {
    budget->options.work_limit = UINT64_MAX;
  }
  if (budget->options.time_limit > 0) {
    budget->deadline = now() + budget->options.time_limit;
  }
}

static bool reach(pm_wct_budget *budget, pm_wct_limit limit) {
  pm_wct_limit none = PM_WCT_LIMIT_NONE;
  atomic_compare_exchange_strong(&budget->limit, &none, limit);
  return false;
}

bool pm_wct_poll(pm_wct_budget *budget) {
  const pm_wct_options *options = &budget->options;
  if (pm_wct_stopped(budget)) {
    return false;
  }
  if (options->time_limit > 0 && now() >= budget->deadline) {
    return reach(budget, PM_WCT_LIMIT_TIME);
  }
  if (options->stop != NULL && pm_wct_on_calling_thread(budget) &&
      options->stop(options->context)) {
    return reach(budget, PM_WCT_LIMIT_STOP);
  }
  return true;
}

bool pm_wct_spend(pm_wct_budget *budget, uint64_t work) {
  uint64_t total = atomic_fetch_add_explicit(&budget->work, work, memory_order_relaxed) + work;
  if (total > budget->options.work_limit) {
    return reach(budget, PM_WCT_LIMIT_WORK);
  }
  if (total < budget->next_poll) {
    return !pm_wct_stopped(budget);
  }
  if (pm_wct_on_calling_thread(budget)) {
    budget->next_poll = total + WORK_BETWEEN_POLLS;
  }
  return pm_wct_poll(budget);
}

size_t pm_wct_memory_left(const pm_wct_budget *budget) {
  size_t used = budget->memory;
  return used < budget->options.memory_limit ? budget->options.memory_limit - used : 0;
}

/* Charges the budget for a block, and returns its bytes, or 0 if it does not fit. */
static size_t charge(pm_wct_budget *budget, size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / PM_WCT_MAX_THREADS) {
    return 0;
  }
  bytes += sizeof(block_header);
  if (atomic_fetch_add(&budget->memory, bytes) + bytes > budget->options.memory_limit) {
    budget->memory -= bytes;
    return 0;
  }
  return bytes;
}

static void *hand_out(pm_wct_budget *budget, block_header *header, size_t bytes) {
  if (header == NULL) {
    budget->memory -= bytes;
    budget->system_refused = true;
    return NULL;
  }
  header->bytes = bytes;
  return header + 1;
}

void *pm_wct_alloc(pm_wct_budget *budget, size_t count, size_t size) {
  size_t bytes = charge(budget, count, size);
  return bytes == 0 ? NULL : hand_out(budget, calloc(1, bytes), bytes);
}

void *pm_wct_resize(pm_wct_budget *budget, void *block, size_t count, size_t size) {
  block_header *old = block == NULL ? NULL : (block_header *)block - 1;
  size_t old_bytes = old == NULL ? 0 : old->bytes;
  size_t bytes = charge(budget, count, size);
  void *resized = bytes == 0 ? NULL : hand_out(budget, realloc(old, bytes), bytes);
  if (resized != NULL) {
    budget->memory -= old_bytes;
  }
  return resized;
}

void pm_wct_free(pm_wct_budget *budget, void *block) {
  if (block != NULL) {
    block_header *header = (block_header *)block - 1;
    budget->memory -= header->bytes;
    free(header);
  }
}
