/* The beam on load networks. A state has an entry for each machine, which is its load. The machines
 * of a network are interchangeable, so their entries are kept in rising order; a move's choice is
 * the place of the entry that takes the job. */
#ifndef PM_WCT_LOAD_NETWORK_WALK_H
#define PM_WCT_LOAD_NETWORK_WALK_H

#include "engine/beam.h"
#include "engine/relaxation.h"
#include "load_network/loads.h"

typedef struct pm_wct_load_walk pm_wct_load_walk;

/* The caller sets the fields from `networks` to `context`. */
struct pm_wct_load_walk {
  pm_wct_walk walk;
  size_t networks;
  pm_wct_loads *loads;
  int64_t constant; /* of every schedule's cost */
  int64_t upper;    /* only schedules that cost less matter */
  /* Null, or the relaxation of these networks. Its tables then bound the moves, in ticks, and if
   * `ranked` they rank them, in temperatures. Otherwise a move's bound and rank are its cost. */
  pm_wct_relaxation *relaxation;
  bool ranked;
  /* May be null. Sees the moves from a state, and may change their ranks and bounds, or drop those
   * that lead to no schedule that matters. Returns how many stay. Threads may call it at once. */
  size_t (*judge)(const pm_wct_load_walk *walk, const int64_t *entry, int64_t cost,
                  pm_wct_move *move, size_t count);
  void (*brief_judge)(const pm_wct_load_walk *walk); /* may be null; called before each step */
  /* Null, or for each step and network: machines whose entries plus these numbers are equal after
   * that step have the same future. */
  const int64_t *likeness;
  void *context;

  size_t machines;
  uint32_t *network_at; /* each place */
  int count_bits;       /* below an entry's load, for the machine's jobs if they are limited */
  size_t step;
  int64_t bound_base; /* what all states of the step share */
};

static inline int64_t pm_wct_load_of(const pm_wct_load_walk *walk, int64_t entry) {
  return entry >> walk->count_bits;
}

static inline int64_t pm_wct_jobs_of(const pm_wct_load_walk *walk, int64_t entry) {
  return entry & ((INT64_C(1) << walk->count_bits) - 1);
}

/* Returns the bits that entries need for counting jobs. */
int pm_wct_count_bits(const pm_wct_loads *loads, size_t networks);

/* Runs the beam, whose costs leave out the constant. If it finds a schedule, its choices become the
 * jobs' machines, numbered through the networks. Stores a bound on the schedules in the networks
 * that it did not find or beat, which is `upper` if it lost none. Returns false without memory. */
bool pm_wct_walk_loads(pm_wct_load_walk *walk, pm_wct_beam *beam, int64_t *bound);

#endif
