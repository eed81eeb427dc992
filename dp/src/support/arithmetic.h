/* Small exact integer helpers. */
#ifndef PM_WCT_SUPPORT_ARITHMETIC_H
#define PM_WCT_SUPPORT_ARITHMETIC_H

#include "platform/wide.h"

#include <stddef.h>
#include <stdint.h>

static inline int64_t pm_wct_min(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline int64_t pm_wct_max(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline size_t pm_wct_min_size(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t pm_wct_max_size(size_t a, size_t b) {
  return a > b ? a : b;
}

/* For a, b >= 0. */
static inline int64_t pm_wct_gcd(int64_t a, int64_t b) {
  while (b != 0) {
    int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/* Both for divisor > 0. */
static inline pm_wct_wide pm_wct_ceil_div(pm_wct_wide value, pm_wct_wide divisor) {
  return value / divisor + (value % divisor > 0);
}

static inline pm_wct_wide pm_wct_floor_div(pm_wct_wide value, pm_wct_wide divisor) {
  return value / divisor - (value % divisor < 0);
}

/* Scrambles all bits of `key` (the SplitMix64 finaliser). */
static inline uint64_t pm_wct_hash(uint64_t key) {
  key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9U;
  key = (key ^ (key >> 27)) * 0x94d049bb133111ebU;
  return key ^ (key >> 31);
}

/* Returns a number in 0..count-1 from the sequence that `seed` stands at, and advances it. */
static inline uint64_t pm_wct_random(uint64_t *seed, uint64_t count) {
  *seed += 0x9e3779b97f4a7c15U;
  return pm_wct_hash(*seed) % count;
}

#endif
