/* Splits a date into three parts, finds which is which, and adds the time of day and its zone. */
#include "input/date.h"

#include "calendar.h"
#include "text.h"

#include <string.h>

const char not_a_date[] = "is not a date such as 2026-03-02 08:30";

typedef struct {
  int64_t value;
  size_t digits;  /* 0 for a month's name */
  char separator; /* the character before it */
} date_part;

/* Steps past one of the `words` and the spaces around it. */
static bool take_word(const char **at, const char *words) {
  const char *word = *at + strspn(*at, " ");
  size_t length = count_letters(word);
  bool found = is_one_of(word, length, words);
  *at = found ? word + length + strspn(word + length, " ") : *at;
  return found;
}

/* Takes up to `most` digits, and returns how many there were. */
static size_t take_digits(const char **at, size_t most, int64_t *value) {
  size_t count = 0;
  for (*value = 0; count < most && is_digit(**at); count++) {
    *value = 10 * *value + (*(*at)++ - '0');
  }
  return count;
}

static bool take_sign(const char **at, char sign) {
  bool found = **at == sign;
  *at += found;
  return found;
}

static bool take_part(const char **at, date_part *part) {
  static const char *const months[] = {"jan,january", "feb,february", "mar,march",
                                       "apr,april",   "may",          "jun,june",
                                       "jul,july",    "aug,august",   "sep,sept,september",
                                       "oct,october", "nov,november", "dec,december"};
  part->digits = take_digits(at, 4, &part->value);
  if (part->digits > 0) {
    take_word(at, "st,nd,rd,th");
    return part->digits != 3 && !is_digit(**at);
  }
  for (part->value = 1; part->value <= 12; part->value++) {
    if (take_word(at, months[part->value - 1])) {
      return true;
    }
  }
  return false;
}

static bool take_parts(const char **at, date_part part[3]) {
  if (take_word(at, "mon,monday,tue,tues,tuesday,wed,wednesday,thu,thur,thurs,thursday,fri,friday,"
                    "sat,saturday,sun,sunday")) {
    *at += strspn(*at, ",. ");
  }
  for (int i = 0; i < 3; i++) {
    part[i].separator = **at;
    *at += i > 0 ? strspn(*at, "-/., ") : 0;
    if (!take_part(at, &part[i])) {
      return false;
    }
  }
  bool named = part[0].digits == 0 || part[1].digits == 0;
  bool alike = part[1].separator == part[2].separator && strchr("-/.", part[1].separator) != NULL;
  bool year_first = part[0].digits == 4;
  return (named || alike) && part[0].digits + part[1].digits > 0 && part[1].digits <= 2 &&
         (year_first ? part[2].digits == 1 || part[2].digits == 2 : part[2].digits >= 2);
}

/* For a date that ends with its year. Nobody who writes points puts the month first. */
static const char *find_order(const date_part part[3], date_order *known, date_order *own) {
  if (part[0].digits == 0 || part[1].digits == 0) {
    *own = part[0].digits == 0 ? MONTH_FIRST : DAY_FIRST;
    return NULL;
  }
  if (part[2].digits == 2 && part[2].separator == '-') {
    return "could start or end with its year; write the year with four digits";
  }
  if (*known == UNKNOWN_ORDER && (part[0].value > 12) != (part[1].value > 12)) {
    *known = part[0].value > 12 ? DAY_FIRST : MONTH_FIRST;
  }
  *own = *known == UNKNOWN_ORDER ? DAY_FIRST : *known;
  if (*known == UNKNOWN_ORDER && part[1].separator != '.' && part[0].value != part[1].value &&
      part[0].value <= 12) {
    return "is ambiguous: the day or the month may come first; give --date-order day-first or "
           "--date-order month-first";
  }
  if (part[*own == DAY_FIRST].value > 12 && part[*own != DAY_FIRST].value <= 12) {
    return "has its day and month in another order than the other dates, or than --date-order";
  }
  return NULL;
}

static const char *add_day(const date_part part[3], date_order *order, date *value) {
  calendar_day day = {part[0].value, part[1].value, part[2].value};
  if (part[0].digits != 4) {
    date_order own = UNKNOWN_ORDER;
    const char *fault = find_order(part, order, &own);
    if (fault != NULL) {
      return fault;
    }
    day = (calendar_day){.year = part[2].value + (part[2].digits == 2 ? 2000 : 0),
                         .month = part[own == DAY_FIRST].value,
                         .day = part[own != DAY_FIRST].value};
  }
  if (day.year < 1900) {
    return "lies before 1900, which is the limit";
  }
  if (day.month < 1 || day.month > 12 || day_numbered(day_number(day)).day != day.day) {
    return "is not a day of the calendar";
  }
  value->seconds += SECONDS_A_DAY * day_number(day);
  return NULL;
}

static bool take_zone(const char **at, date *value) {
  value->zone = take_word(at, "z,utc,gmt") ? 0 : NO_ZONE;
  *at += strspn(*at, " ");
  bool west = take_sign(at, '-');
  if (!west && !take_sign(at, '+')) {
    return true;
  }
  int64_t hours = 0;
  int64_t minutes = 0;
  size_t digits = take_digits(at, 2, &hours);
  take_sign(at, ':');
  bool whole = take_digits(at, 2, &minutes) != 1;
  value->zone = (int)((west ? -60 : 60) * (60 * hours + minutes));
  return digits > 0 && whole && hours <= 14 && minutes < 60;
}

/* Reads all that is left of the text. */
static const char *read_time(const char *at, date *value) {
  int64_t hour = 0;
  int64_t minute = 0;
  int64_t second = 0;
  bool shaped = take_digits(&at, 2, &hour) > 0;
  bool colon = take_sign(&at, ':');
  shaped = shaped && (!colon || take_digits(&at, 2, &minute) == 2);
  if (colon && take_sign(&at, ':')) {
    shaped = shaped && take_digits(&at, 2, &second) == 2;
    if (take_sign(&at, '.') || take_sign(&at, ',')) {
      at += strspn(at, "0");
      if (value->has_day && is_digit(*at)) {
        return "has a fraction of a second; round it";
      }
    }
  }
  bool afternoon = take_word(&at, "pm");
  bool half_day = afternoon || take_word(&at, "am");
  if (!shaped || !(colon || half_day) || (value->has_day && !take_zone(&at, value)) || *at != 0) {
    return not_a_date;
  }
  value->has_time = true;
  value->seconds =
      3600 * (half_day ? hour % 12 + (afternoon ? 12 : 0) : hour) + 60 * minute + second;
  bool valid =
      minute < 60 && second < 60 && (half_day ? hour <= 12 : value->seconds <= SECONDS_A_DAY);
  return valid ? NULL : "has no valid time of day";
}

const char *parse_date(const char *text, date_order *order, date *value) {
  *value = (date){.zone = NO_ZONE};
  char ascii[MAX_CELL_LENGTH + 1];
  if (!fold_to_ascii(text, ascii)) {
    return not_a_date;
  }
  const char *at = ascii;
  date_part part[3];
  value->has_day = take_parts(&at, part);
  if (!value->has_day) {
    return read_time(ascii, value);
  }
  at += strspn(at, ", ");
  const char *fault = NULL;
  if (take_word(&at, "t,at") || *at != '\0') {
    fault = read_time(at, value);
  }
  return fault != NULL ? fault : add_day(part, order, value);
}
