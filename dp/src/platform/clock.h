/* The system's clock. */
#ifndef PM_WCT_PLATFORM_CLOCK_H
#define PM_WCT_PLATFORM_CLOCK_H

/* Returns seconds on a clock that never steps back. */
double pm_wct_seconds(void);

#endif
