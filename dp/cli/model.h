/* States jobs with rules, due dates or machines that differ as a model for the planner. */
#ifndef PM_WCT_CLI_MODEL_H
#define PM_WCT_CLI_MODEL_H

#include "job_list.h"
#include "message.h"

/* The model, and those of its arrays that the jobs do not lend it. */
typedef struct {
  pm_wct_model model;
  uint8_t *allowed;
  int64_t *latest;
  pm_wct_curve *curve;
  pm_wct_piece *piece;
} owned_model;

/* Returns a phrase for what pm_wct_solve cannot handle in these jobs, or null. */
const char *cause_for_model(const job_list *jobs, bool tardiness);

/* Fills `stated`, which is all zeros, and which the caller frees whatever the outcome. Refuses jobs
 * beyond the planner's limits, and fails if one job alone cannot be placed. */
outcome state_model(const job_list *jobs, bool tardiness, owned_model *stated);

void free_model(owned_model *stated);

#endif
