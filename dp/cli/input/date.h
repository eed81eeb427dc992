/* Reads dates and times of day in their usual spellings. */
#ifndef PM_WCT_CLI_INPUT_DATE_H
#define PM_WCT_CLI_INPUT_DATE_H

#include "notation.h"

typedef enum {
  UNKNOWN_ORDER,
  DAY_FIRST,
  MONTH_FIRST,
} date_order;

typedef struct {
  bool has_day;
  bool has_time;
  int64_t seconds; /* local, since midnight or, with a day, since day 0 */
  int zone;        /* in seconds east of UTC, or NO_ZONE */
} date;

/* The fault of a text that has not even the shape of a date or a time of day. */
extern const char not_a_date[];

/* Returns null, or a static phrase on what is wrong. A date that can only be read one way, such as
 * 13/01/2026, settles an unknown `order`. */
const char *parse_date(const char *text, date_order *order, date *value);

#endif
