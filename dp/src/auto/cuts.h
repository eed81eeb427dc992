/* Chooses which job's window to cut in two, and where. */
#ifndef PM_WCT_AUTO_CUTS_H
#define PM_WCT_AUTO_CUTS_H

#include "auto/soft.h"

typedef struct {
  size_t job;
  int64_t last_early; /* the early side ends with this start, and the late side begins after it */
  double moved[2];    /* how far each side is from the job's expected start */
} pm_wct_cut;

/* The totals over all cuts so far, for one job and side. */
typedef struct {
  double gain; /* of the bound */
  double moved;
} pm_wct_cut_record;

/* Needs `soft` freshly evaluated, and a window with two starts. `history` has two records a job. */
pm_wct_cut pm_wct_choose_cut(const pm_wct_soft *soft, const pm_wct_cut_record *history);

#endif
