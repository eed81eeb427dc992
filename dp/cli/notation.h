/* The solver counts in whole steps. This is how they are written in the input's own units. */
#ifndef PM_WCT_CLI_NOTATION_H
#define PM_WCT_CLI_NOTATION_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_ZONE INT_MIN

typedef enum {
  NO_UNIT,
  SECONDS,
  MINUTES,
  HOURS,
  DAYS,
  WEEKS,
} time_unit;

int64_t seconds_in(time_unit unit);
const char *unit_name(time_unit unit);
const char *unit_symbol(time_unit unit);

typedef enum {
  SHORTEST, /* 1.5 and 2 */
  ALIGNED,  /* 1.5 and 2.0 */
  EVIDENT,  /* the shortest, but 1.1250, which nobody takes for thousands */
} decimal_style;

/* All zeros is whole numbers without a unit. */
typedef struct {
  time_unit unit;
  int decimals; /* a step of time is 10^-decimals units */
  int weight_decimals;
  decimal_style style;
  bool names_unit; /* the input's headings do not tell the reader which unit this is */
  bool on_clock;   /* lengths of time are h:mm */
  bool with_seconds;
  bool has_start; /* time 0 is a time of day */
  bool dated;     /* and has a date */
  int64_t start;  /* in local seconds since midnight or, if dated, since day 0 */
  int zone;       /* if dated, in seconds east of UTC, or NO_ZONE */
} notation;

typedef struct {
  char text[64];
  size_t length;
} spelling;

/* Writes value / 10^decimals, for up to 36 decimals. */
spelling spell_decimal(int64_t value, int decimals, decimal_style style);

spelling spell_weight(const notation *form, int64_t weight);
spelling spell_cost(const notation *form, int64_t cost);

/* A length of time, and a point in it. */
spelling spell_span(const notation *form, int64_t steps);
spelling spell_time(const notation *form, int64_t steps);

/* Both take seconds that are not negative, and the first takes them since day 0. */
spelling spell_day(int64_t seconds);
spelling spell_clock(int64_t seconds, int hour_digits, bool with_seconds);

/* Returns an offset such as +05:30, or nothing if the plan has no zone. */
spelling spell_zone(const notation *form);

#endif
