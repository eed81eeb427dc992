/* The Gregorian calendar, with days counted from 1 March of the year 0. */
#ifndef PM_WCT_CLI_CALENDAR_H
#define PM_WCT_CLI_CALENDAR_H

#include <stdint.h>

#define SECONDS_A_DAY 86400
#define FIRST_MONDAY 5

typedef struct {
  int64_t year;
  int64_t month;
  int64_t day;
} calendar_day;

/* For a year from 1 and a month from 1 to 12. A day past the month's end runs into the next. */
int64_t day_number(calendar_day day);

/* For a number that is not negative. */
calendar_day day_numbered(int64_t number);

#endif
