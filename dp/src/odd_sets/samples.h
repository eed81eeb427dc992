/* Paths that are drawn from a pairing's soft ones, as a row of bits for each job. */
#ifndef PM_WCT_ODD_SETS_SAMPLES_H
#define PM_WCT_ODD_SETS_SAMPLES_H

#include "odd_sets/pairing.h"

#define PM_WCT_SAMPLES 2048
#define PM_WCT_SAMPLE_WORDS (PM_WCT_SAMPLES / 64)

/* A bit for each path. */
typedef struct {
  uint64_t word[PM_WCT_SAMPLE_WORDS];
} pm_wct_path_bits;

/* For a pairing that was just tightened. Stores which paths run each job, unless the budget stops.
 * Returns false without memory. */
bool pm_wct_draw_samples(const pm_wct_pairing *pairing, uint64_t seed, pm_wct_path_bits *runs);

#endif
