/* Watches over a solve: progress on a terminal, and Ctrl-C. */
#ifndef PM_WCT_CLI_WATCH_H
#define PM_WCT_CLI_WATCH_H

#include <pm_wct/dp.h>

/* Seconds on a clock that never steps back. */
double seconds_now(void);

/* Like pm_wct_solve, but SIGINT and SIGTERM end the work with the best schedule so far, and a long
 * run shows its progress if standard error is a terminal. */
pm_wct_status solve_watched(const pm_wct_instance *instance, pm_wct_options options,
                            pm_wct_result *result, int32_t *machine, int64_t *start);

#endif
