/* The priced rows of a scope, beside those that say that each job runs once. */
#ifndef PM_WCT_RULES_TOLLS_H
#define PM_WCT_RULES_TOLLS_H

#include "rules/ruled.h"

/* The arrays of a formulation, while they are filled. Without them, rows are only counted. */
typedef struct {
  pm_wct_formulation of;
  int64_t *target;
  pm_wct_extra *extra;
  pm_wct_term *term;
  bool *continues;
} pm_wct_draft;

static inline uint32_t pm_wct_add_extra(pm_wct_draft *rows, pm_wct_extra extra) {
  rows->extra[rows->of.extras] = extra;
  return (uint32_t)rows->of.extras++;
}

/* For groups that have their networks: adds all rows. Returns false without memory. */
bool pm_wct_add_rows(pm_wct_ruled *ruled, pm_wct_draft *rows);

/* For groups that have their windows: whether there are links, and their rows are not too many. */
bool pm_wct_affords_time_rows(const pm_wct_ruled *ruled);

/* Adds the rows of the delays and resources, if the networks are tolled. They come last. */
void pm_wct_add_time_rows(pm_wct_ruled *ruled, pm_wct_draft *rows);

#endif
