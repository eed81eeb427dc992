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
bool pm_wct_outlook_init(pm_wct_outlook *outlook, const pm_wct_pairing *pairing, int64_t slack);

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

/* Returns the most that some job must lose, in units. The keenest machine had best take it. */
static inline uint8_t pm_wct_foreseen_loss(const pm_wct_leanings *machine, size_t m) {
  pm_wct_leanings keenest = machine[0];
  pm_wct_leanings loss = {0};
  for (size_t place = 1; place < m; place++) {
    pm_wct_leanings keener = pm_wct_least_lanes(keenest, machine[place]);
    loss += pm_wct_loss_to_skip(keenest ^ machine[place] ^ keener);
    loss = pm_wct_cap_lanes(loss, PM_WCT_MOST_LEANING);
    keenest = keener;
  }
  loss += pm_wct_loss_to_take(keenest);
  uint8_t lane[PM_WCT_JOBS_AHEAD];
  memcpy(lane, &loss, sizeof lane);
  uint8_t most = 0;
  /* Unrolled, it would not be vectorised. */
#pragma GCC unroll 1
  for (size_t i = 0; i < PM_WCT_JOBS_AHEAD; i++) {
    most = lane[i] > most ? lane[i] : most;
  }
  return most;
}

#endif
