/* The beam on diagrams in time: the machine that is free first takes the next job. */
#ifndef PM_WCT_DIAGRAM_WALK_H
#define PM_WCT_DIAGRAM_WALK_H

#include "diagram/diagram.h"
#include "engine/relaxation.h"

#define PM_WCT_MOST_WALKED_NETWORKS 256
#define PM_WCT_JOBS_PER_WORD 64

/* What lets a beam on one network prove. Of schedules that cost the same, call those best whose sum
 * of `tie_weight` times start is least, which must fit 64 bits. The network must hold every way to
 * give machines the starts of a best schedule. */
typedef struct {
  const int64_t *tie_weight;
  size_t most_openings; /* of the nodes that a machine can reach by idling */
  /* Both return false only if no best schedule goes on like that, where the jobs that are not in
   * the set `done` start no earlier. Whoever may not idle until some time may not idle longer. */
  bool (*may_idle)(const void *context, const uint64_t *done, int64_t from, int64_t until);
  bool (*may_take)(const void *context, const uint64_t *done, pm_wct_decision node);
  const void *context;
} pm_wct_dominance;

typedef struct {
  /* It was just tightened, and has no rows but the jobs'. Its networks are diagrams. */
  pm_wct_relaxation *relaxation;
  /* May be null. If not, only schedules below `upper` get through, and the bound is raised. */
  const pm_wct_dominance *dominance;
  size_t width; /* these two as in a pm_wct_beam */
  bool exact;

  /* Results, in the caller's room. They are stored only if a schedule gets through. */
  bool found;
  double *start;
  uint32_t *taker; /* may be null; each job's network */
} pm_wct_time_beam;

/* Returns false without memory. */
bool pm_wct_walk_in_time(pm_wct_time_beam *wanted);

static inline bool pm_wct_is_done(const uint64_t *done, size_t job) {
  return done[job / PM_WCT_JOBS_PER_WORD] >> job % PM_WCT_JOBS_PER_WORD & 1;
}

#endif
