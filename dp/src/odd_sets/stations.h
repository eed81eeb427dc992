/* A pairing's diagram as its beam reads it. A station is a node that a machine can be at before
 * some job, and a platform has those of one job side by side.
 *
 * Losses are in grains of some ticks. They are rounded down, and capped beyond the slack. */
#ifndef PM_WCT_ODD_SETS_STATIONS_H
#define PM_WCT_ODD_SETS_STATIONS_H

#include "odd_sets/outlook.h"

#define PM_WCT_LONGEST_LEAP 10
#define PM_WCT_PLATFORMS (2 * PM_WCT_LONGEST_LEAP + 2)
/* A station is known by its offset on its platform, in bytes. The first is that of a machine that
 * takes no more jobs. */
#define PM_WCT_RETIRED 0
/* A retired machine's load no longer matters, so all have this one, or its low bits. */
#define PM_WCT_RETIRED_LOAD PM_WCT_LONGEST_PAIRING

/* One cache line. */
typedef struct {
  _Alignas(64) pm_wct_stance stance;
  int32_t skip_loss;
  uint32_t take_loss; /* on top of that, plus slack + 1, so that it is not negative */
  uint32_t skip;      /* these two on the next platform */
  uint32_t take;
  int32_t load; /* beyond the platform's least */
  int32_t node;
  uint64_t pairs;
} pm_wct_station;

typedef struct {
  size_t job;
  size_t count;
  pm_wct_window loads;
  pm_wct_station *station;
  char *block;                          /* that holds those */
  uint64_t last;                        /* the sets that end with the job */
  int32_t shortfall[PM_WCT_TALLIES][4]; /* what each then loses, by its tally */
} pm_wct_platform;

typedef struct {
  const pm_wct_pairing *pairing;
  bool are_too_many; /* or their loads too far apart, for states that are not wide */
  int grain;         /* is 2 to the power of this */
  int32_t slack;     /* the losses of all machines and sets at one job add up without overflow */
  int32_t unit;      /* of the outlook */
  pm_wct_outlook outlook;
  uint32_t *place; /* of each node, on the last platform that has had it */
  size_t opened;   /* jobs; the platform after those has its nodes, and nothing else */
  pm_wct_platform platform[PM_WCT_PLATFORMS];
} pm_wct_stations;

/* For a pairing that was just tightened, and a slack in ticks. Returns false without memory. Free
 * `self` either way. A stop leaves it unfinished. */
bool pm_wct_stations_init(pm_wct_stations *self, const pm_wct_pairing *pairing, int64_t slack);
void pm_wct_stations_free(pm_wct_stations *self);

/* Makes the platforms up to this job's, which may be the one after the last. Those of two
 * leaps before it stay. Returns false without memory, or if they are too many. */
bool pm_wct_open_platforms(pm_wct_stations *self, size_t job);

static inline const pm_wct_platform *pm_wct_platform_of(const pm_wct_stations *self, size_t job) {
  return &self->platform[job % PM_WCT_PLATFORMS];
}

/* Returns the number of the station at the diagram's root. */
static inline uint16_t pm_wct_first_station(const pm_wct_stations *self) {
  return (uint16_t)(self->platform->count - 1);
}

static inline const pm_wct_station *pm_wct_station_at(const pm_wct_station *first,
                                                      uint32_t offset) {
  return (const void *)((const char *)first + offset);
}

static inline int32_t pm_wct_load_at(const pm_wct_pairing *pairing, int32_t node, int64_t least) {
  return node < PM_WCT_FIRST_NODE ? PM_WCT_RETIRED_LOAD
                                  : (int32_t)(pairing->diagram.whole.node[node].start - least);
}

static inline bool pm_wct_decides_on(const pm_wct_pairing *pairing, int32_t node, size_t job) {
  return node >= PM_WCT_FIRST_NODE &&
         pairing->role[pairing->diagram.whole.node[node].job].job == job;
}

#endif
