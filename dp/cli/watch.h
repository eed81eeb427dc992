/* Watches over a solve: progress on a terminal, and Ctrl-C. */
#ifndef PM_WCT_CLI_WATCH_H
#define PM_WCT_CLI_WATCH_H

#include "notation.h"
#include "platform/clock.h"

#include <pm_wct/dp.h>

typedef struct {
  const notation *form;
  bool on_terminal;
  bool shown;
  double started;
  double next_shown;
  int64_t cost;
  int64_t bound;
} progress;

/* Gives `options` their callbacks. Until end_watch, SIGINT and SIGTERM stop the solver, and a long
 * run shows its progress if standard error is a terminal. */
void begin_watch(progress *state, const notation *form, pm_wct_options *options);
void end_watch(const progress *state);

bool was_interrupted(void);

#endif
