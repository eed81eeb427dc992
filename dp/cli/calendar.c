/* Calendar arithmetic. A year that starts in March ends with its leap day, and its months have
 * 153 days in every five. */
#include "calendar.h"

static int64_t first_of_march(int64_t year) {
  return 365 * year + year / 4 - year / 100 + year / 400;
}

int64_t day_number(calendar_day day) {
  int64_t months = (day.month + 9) % 12;
  return first_of_march(day.year - (day.month < 3)) + (153 * months + 2) / 5 + day.day - 1;
}

calendar_day day_numbered(int64_t number) {
  int64_t year = 400 * number / first_of_march(400) + 1;
  while (first_of_march(year) > number) {
    year--;
  }
  int64_t days = number - first_of_march(year);
  int64_t months = (5 * days + 2) / 153;
  return (calendar_day){.year = year + (months >= 10),
                        .month = (months + 2) % 12 + 1,
                        .day = days - (153 * months + 2) / 5 + 1};
}
