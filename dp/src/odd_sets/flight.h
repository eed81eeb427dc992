/* The leaps of a pairing's beam.
 *
 * A state is the machines' rising loads, and its cost is that of its jobs. Its details are what it
 * has lost against the relaxation's bound, the sets' tallies of pairs, and each machine's station.
 * Machines keep their places during a leap, and its choice has the place that takes each job. */
#ifndef PM_WCT_ODD_SETS_FLIGHT_H
#define PM_WCT_ODD_SETS_FLIGHT_H

#include "engine/beam.h"
#include "odd_sets/stations.h"

/* A state's entries. Stations and loads lie four to an entry. */
enum {
  PM_WCT_LOSS,
  PM_WCT_PAIR_TALLIES,
  PM_WCT_FIRST_STATIONS
};
typedef uint16_t __attribute__((may_alias)) pm_wct_quarter_entry;

/* Retired machines fill the places up to a multiple of this. */
#define PM_WCT_PLACES_AT_ONCE 4

typedef struct {
  pm_wct_walk walk;
  pm_wct_stations stations;
  size_t places;
  int choice_bits; /* for each job, the leap's first one lowest */
  size_t first;    /* the jobs of the present leap */
  size_t end;
} pm_wct_flight_plan;

/* The entries of pm_wct_leaps, for a walk that begins with a flight plan. */
size_t pm_wct_flight_room(size_t places);
void pm_wct_take_off(const pm_wct_walk *walk, void *room, const int64_t *entry, int64_t cost,
                     uint32_t parent);
size_t pm_wct_fly(const pm_wct_walk *walk, void *room, pm_wct_states *landed);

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
