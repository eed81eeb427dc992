/* What the next few jobs must lose. One machine has to take each, and all others have to skip it,
 * whatever their shortest paths would do. More than half of a beam's states would soon fail at
 * that. */
#ifndef PM_WCT_ODD_SETS_OUTLOOK_H
#define PM_WCT_ODD_SETS_OUTLOOK_H

#include "odd_sets/pairing.h"

#define PM_WCT_JOBS_AHEAD 16
#define PM_WCT_INDIFFERENT 128
#define PM_WCT_MOST_LEANING 127

/* Lane j % PM_WCT_JOBS_AHEAD is about job j. A machine loses at least its excess over
 * PM_WCT_INDIFFERENT if it takes the job, and its shortfall if not, in the outlook's unit. */
typedef uint8_t pm_wct_leanings __attribute__((vector_size(PM_WCT_JOBS_AHEAD), aligned(1)));

typedef struct {
  pm_wct_leanings leanings; /* for the node's job and the next ones */
  int32_t job;
} pm_wct_prospect;

typedef struct {
  int64_t unit;              /* in ticks; the greatest leaning exceeds the slack */
  pm_wct_prospect *prospect; /* of each node */
  int32_t first_job;         /* that the lanes are now about */
  pm_wct_leanings passed[PM_WCT_JOBS_AHEAD + 1]; /* so many of those jobs cannot be taken */
} pm_wct_outlook;

/* For a pairing that was just tightened. Returns false without memory. Free `prospect` either way.
 * A stop leaves it unfinished. */
bool pm_wct_outlook_init(pm_wct_outlook *outlook, const pm_wct_pairing *pairing, int64_t unit);

/* Makes the lanes be about the jobs from this one on. */
void pm_wct_look_from(pm_wct_outlook *outlook, size_t first_job);

/* For a node whose job is not before the first one. */
static inline pm_wct_leanings pm_wct_leanings_at(const pm_wct_outlook *outlook, int32_t node) {
  const pm_wct_prospect *prospect = &outlook->prospect[node];
  int64_t passed = pm_wct_min(prospect->job - outlook->first_job, PM_WCT_JOBS_AHEAD);
  return prospect->leanings | outlook->passed[passed];
}

/* Compilers make one instruction of this. */
static inline pm_wct_leanings pm_wct_least_lanes(pm_wct_leanings a, pm_wct_leanings b) {
  for (size_t i = 0; i < PM_WCT_JOBS_AHEAD; i++) {
    a[i] = a[i] < b[i] ? a[i] : b[i];
  }
  return a;
}

static inline pm_wct_leanings pm_wct_cap_lanes(pm_wct_leanings lanes, uint8_t most) {
  return pm_wct_least_lanes(lanes, (pm_wct_leanings){0} + most);
}

static inline pm_wct_leanings pm_wct_loss_to_take(pm_wct_leanings leanings) {
  return leanings - pm_wct_cap_lanes(leanings, PM_WCT_INDIFFERENT);
}

static inline pm_wct_leanings pm_wct_loss_to_skip(pm_wct_leanings leanings) {
  return PM_WCT_INDIFFERENT - pm_wct_cap_lanes(leanings, PM_WCT_INDIFFERENT);
}

/* A machine's leanings as a forecast reads them. */
typedef struct {
  _Alignas(PM_WCT_JOBS_AHEAD) pm_wct_leanings leanings;
  _Alignas(PM_WCT_JOBS_AHEAD) pm_wct_leanings loss_to_skip;
} pm_wct_stance;

static inline pm_wct_stance pm_wct_stance_of(pm_wct_leanings leanings) {
  return (pm_wct_stance){leanings, pm_wct_loss_to_skip(leanings)};
}

/* Of some machines. */
typedef struct {
  pm_wct_leanings keenest;
  pm_wct_leanings spare; /* UINT8_MAX less what they lose if all skip, or 0 */
} pm_wct_forecast;

static inline pm_wct_forecast pm_wct_begin_forecast(void) {
  return (pm_wct_forecast){~(pm_wct_leanings){0}, ~(pm_wct_leanings){0}};
}

/* The losses of two machines fit into a lane. */
static inline void pm_wct_add_machines(pm_wct_forecast *forecast, const pm_wct_stance *a,
                                       const pm_wct_stance *b) {
  forecast->keenest =
      pm_wct_least_lanes(forecast->keenest, pm_wct_least_lanes(a->leanings, b->leanings));
  forecast->spare -= pm_wct_least_lanes(forecast->spare, a->loss_to_skip + b->loss_to_skip);
}

/* Returns what each job must lose, in units. The keenest machine had best take it. If that loses by
 * taking, none loses by skipping. */
static inline pm_wct_leanings pm_wct_foreseen_losses(pm_wct_forecast forecast) {
  return ~forecast.spare + forecast.keenest - PM_WCT_INDIFFERENT;
}

static inline bool pm_wct_lanes_within(pm_wct_leanings lanes, uint8_t most) {
  typedef uint32_t quads __attribute__((vector_size(PM_WCT_JOBS_AHEAD)));
  typedef uint64_t words __attribute__((vector_size(PM_WCT_JOBS_AHEAD)));
  pm_wct_leanings limit = (pm_wct_leanings)((quads){0} + most * UINT32_C(0x01010101));
  words excess = (words)(lanes - pm_wct_least_lanes(lanes, limit));
  return (excess[0] | excess[1]) == 0;
}

static inline uint8_t pm_wct_greatest_lane(pm_wct_leanings lanes) {
  uint8_t lane[PM_WCT_JOBS_AHEAD];
  memcpy(lane, &lanes, sizeof lane);
  uint8_t most = 0;
  /* Unrolled, it would not be vectorised. */
#pragma GCC unroll 1
  for (size_t i = 0; i < PM_WCT_JOBS_AHEAD; i++) {
    most = lane[i] > most ? lane[i] : most;
  }
  return most;
}

#endif
