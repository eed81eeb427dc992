/* Where a chart's time axis has its ticks, and what they say. */
#ifndef PM_WCT_CLI_OUTPUT_TIME_AXIS_H
#define PM_WCT_CLI_OUTPUT_TIME_AXIS_H

#include "notation.h"

#define MOST_TICKS 16

typedef struct {
  double share; /* of the axis, from 0 to 1 */
  spelling label;
  spelling day; /* for a second line, where the day is new; else empty */
} tick;

typedef struct {
  tick ticks[MOST_TICKS];
  size_t count;
  char title[96];
} time_axis;

/* For an axis from 0 to `horizon` steps, which is more than 0. */
time_axis lay_out_axis(const notation *form, int64_t horizon);

#endif
