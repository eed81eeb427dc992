/* The rules of sequences.c that need to know which jobs are done, for the beam in time. */
#ifndef PM_WCT_TIME_NETWORK_DOMINANCE_H
#define PM_WCT_TIME_NETWORK_DOMINANCE_H

#include "diagram/walk.h"
#include "time_network/domains.h"

/* It points into itself, so it must not be moved. */
typedef struct {
  pm_wct_dominance dominance;
  const pm_wct_timeline *timeline;
  int32_t *twin;     /* of each job: the last one before it that is as long, or -1 */
  int32_t *shortest; /* the jobs by rising length */
} pm_wct_sequence_rules;

/* Returns their dominance, or null if the tie weights would overflow or the pool fails. */
const pm_wct_dominance *pm_wct_sequence_rules_init(pm_wct_sequence_rules *rules,
                                                   const pm_wct_timeline *timeline,
                                                   pm_wct_pool *pool);

#endif
