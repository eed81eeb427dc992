/* A radix sort by the rounded efficiency does nearly all, and exact comparisons finish the runs
 * that it cannot tell apart. */
#include "jobs/sorting.h"

#include <stdlib.h>
#include <string.h>

#define DIGIT_BITS 11
#define DIGITS 3
#define SHORT_RUN 12

/* A type's `count` is its number while it is being sorted. */
static int compare_types(const void *left, const void *right) {
  const pm_wct_type *a = left;
  const pm_wct_type *b = right;
  int order = pm_wct_smith_compare(a, b);
  if (order == 0) {
    order = (a->p < b->p) - (a->p > b->p);
  }
  return order != 0 ? order : (a->w < b->w) - (a->w > b->w);
}

/* Rises with p / w, and is a float's bits. Beyond 2^53, rounding can put it out by one. */
static uint32_t key_of(pm_wct_type type) {
  float inefficiency = type.w == 0 ? 0x1p100F : (float)((double)type.p / (double)type.w);
  uint32_t key = 0;
  memcpy(&key, &inefficiency, sizeof key);
  return type.p == 0 ? 0 : key;
}

/* Items are a key above a number. Returns whichever of the two arrays has them sorted. */
static uint64_t *sort_items(uint64_t *item, uint64_t *spare, size_t count) {
  const uint64_t mask = (1 << DIGIT_BITS) - 1;
  for (int shift = 32; shift < 32 + DIGITS * DIGIT_BITS; shift += DIGIT_BITS) {
    uint32_t next[(1 << DIGIT_BITS) + 1] = {0};
    for (size_t i = 0; i < count; i++) {
      next[(item[i] >> shift & mask) + 1]++;
    }
    for (size_t digit = 0; digit < mask; digit++) {
      next[digit + 1] += next[digit];
    }
    for (size_t i = 0; i < count; i++) {
      spare[next[item[i] >> shift & mask]++] = item[i];
    }
    uint64_t *sorted = spare;
    spare = item;
    item = sorted;
  }
  return item;
}

static void sort_run(pm_wct_type *type, size_t count) {
  if (count > SHORT_RUN) {
    qsort(type, count, sizeof *type, compare_types);
    return;
  }
  for (size_t t = 1; t < count; t++) {
    pm_wct_type own = type[t];
    size_t place = t;
    for (; place > 0 && compare_types(&own, &type[place - 1]) < 0; place--) {
      type[place] = type[place - 1];
    }
    type[place] = own;
  }
}

bool pm_wct_sort_types(pm_wct_type *sorted, uint32_t *rank, const pm_wct_type *type, size_t count,
                       pm_wct_budget *budget) {
  uint64_t *room = pm_wct_resize(budget, NULL, 2 * count, sizeof *room);
  if (room == NULL) {
    return false;
  }
  for (size_t t = 0; t < count; t++) {
    room[t] = (uint64_t)key_of(type[t]) << 32 | t;
  }
  const uint64_t *item = sort_items(room, room + count, count);
  for (size_t t = 0; t < count; t++) {
    uint32_t number = (uint32_t)item[t];
    sorted[t] = (pm_wct_type){type[number].p, type[number].w, number};
  }
  for (size_t first = 0, end = 1; end <= count; end++) {
    if (end == count || (item[end] >> 32) - (item[end - 1] >> 32) > 1) {
      sort_run(sorted + first, end - first);
      first = end;
    }
  }
  for (size_t t = 0; t < count; t++) {
    rank[sorted[t].count] = (uint32_t)t;
    sorted[t].count = type[sorted[t].count].count;
  }
  pm_wct_free(budget, room);
  return true;
}
