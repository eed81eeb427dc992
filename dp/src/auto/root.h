/* The rounds at the root. Each one finds better prices, bounds the problem and cuts its windows
 * with them, and runs a wider beam. While the real windows are wide, a sketch finds the prices. */
#ifndef PM_WCT_AUTO_ROOT_H
#define PM_WCT_AUTO_ROOT_H

#include "auto/priced.h"

typedef struct {
  pm_wct_incumbent *incumbent;
  pm_wct_priced_graph proof;
  pm_wct_priced_graph sketch;
  pm_wct_priced_graph *guide; /* the one that finds prices and schedules */
  double width;
  bool settled; /* more rounds would add little */
} pm_wct_root;

/* Returns false without memory, or if the budget stops. Free `root` either way. */
bool pm_wct_root_init(pm_wct_root *root, pm_wct_incumbent *incumbent);
void pm_wct_root_free(pm_wct_root *root);

/* Runs one round. Returns false without memory. */
bool pm_wct_root_round(pm_wct_root *root);

/* Whether the gap is more the incumbent's fault than the prices'. */
bool pm_wct_root_wants_schedule(const pm_wct_root *root);

#endif
