/* The leaps of a pairing's beam.
 *
 * A state is the machines' rising loads, and its cost is that of its jobs. Its details are what it
 * has lost against the relaxation's bound, the sets' tallies of pairs, and each machine's station.
 * Machines keep their places during a leap, and its choice has the place that takes each job. */
#ifndef PM_WCT_ODD_SETS_FLIGHT_H
#define PM_WCT_ODD_SETS_FLIGHT_H

#include "engine/beam.h"
#include "odd_sets/stations.h"

/* A state's entries. Its fields, the stations' numbers and then the loads, have 16 bits each, or
 * 32 if it is wide. */
enum {
  PM_WCT_LOSS,
  PM_WCT_PAIR_TALLIES,
  PM_WCT_FIRST_STATIONS
};
typedef uint16_t __attribute__((may_alias)) pm_wct_narrow_field;
typedef uint32_t __attribute__((may_alias)) pm_wct_wide_field;

static inline uint32_t pm_wct_field_of(const int64_t *entry, size_t index, bool is_wide) {
  const void *field = entry + PM_WCT_FIRST_STATIONS;
  return is_wide ? ((const pm_wct_wide_field *)field)[index]
                 : ((const pm_wct_narrow_field *)field)[index];
}

static inline void pm_wct_set_field(int64_t *entry, size_t index, uint32_t value, bool is_wide) {
  void *field = entry + PM_WCT_FIRST_STATIONS;
  if (is_wide) {
    ((pm_wct_wide_field *)field)[index] = value;
  } else {
    ((pm_wct_narrow_field *)field)[index] = (uint16_t)value;
  }
}

/* Retired machines fill the places up to a multiple of this. */
#define PM_WCT_PLACES_AT_ONCE 4

typedef struct {
  pm_wct_walk walk;
  pm_wct_stations stations;
  size_t places;
  bool is_wide;
  int choice_bits; /* for each job, the leap's first one lowest */
  size_t first;    /* the jobs of the present leap */
  size_t end;
} pm_wct_flight_plan;

/* For the pm_wct_leaps of a walk that begins with a flight plan. */
typedef struct {
  size_t (*room)(size_t places);
  void (*take_off)(const pm_wct_walk *walk, void *room, const int64_t *entry, int64_t cost,
                   uint32_t parent);
  size_t (*fly)(const pm_wct_walk *walk, void *room, pm_wct_states *landed);
} pm_wct_flight;

extern const pm_wct_flight pm_wct_flight_portable;
extern const pm_wct_flight pm_wct_flight_avx2;
extern const pm_wct_flight pm_wct_flight_avx512;

/* Stores the place that each machine gets on landing. */
static inline void pm_wct_rank_loads(const int32_t *load, size_t places, int32_t *restrict rank) {
  typedef int32_t some_places __attribute__((vector_size(4 * PM_WCT_PLACES_AT_ONCE)));
  some_places key[PM_WCT_MOST_PAIRING_MACHINES / PM_WCT_PLACES_AT_ONCE];
  size_t groups = places / PM_WCT_PLACES_AT_ONCE;
  for (size_t g = 0; g < groups; g++, load += PM_WCT_PLACES_AT_ONCE) {
    key[g] = (some_places){load[0], load[1], load[2], load[3]} * PM_WCT_MOST_PAIRING_MACHINES +
             (some_places){0, 1, 2, 3} + (int32_t)g * PM_WCT_PLACES_AT_ONCE;
  }
  for (size_t g = 0; g < groups; g++) {
    some_places lesser = {0};
    for (const some_places *other = key; other < key + groups; other++) {
      lesser -= ((*other)[0] < key[g]) + ((*other)[1] < key[g]) + ((*other)[2] < key[g]) +
                ((*other)[3] < key[g]);
    }
    memcpy(rank + g * PM_WCT_PLACES_AT_ONCE, &lesser, sizeof lesser);
  }
}

#endif
