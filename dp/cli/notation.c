/* Writes steps as exact decimals, clock times and dates. */
#include "notation.h"

#include "calendar.h"
#include "system/system.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

int64_t seconds_in(time_unit unit) {
  static const int64_t seconds[] = {1, 1, 60, 3600, 86400, 604800};
  return seconds[unit];
}

const char *unit_name(time_unit unit) {
  static const char *const names[] = {"", "seconds", "minutes", "hours", "days", "weeks"};
  return names[unit];
}

const char *unit_symbol(time_unit unit) {
  static const char *const symbols[] = {"", "s", "min", "h", "days", "weeks"};
  return symbols[unit];
}

PRINTS(2, 3) static void append(spelling *to, const char *format, ...) {
  va_list values;
  va_start(values, format);
  size_t room = sizeof to->text - to->length;
  size_t length = (size_t)vsnprintf(to->text + to->length, room, format, values);
  to->length += length < room ? length : room - 1;
  va_end(values);
}

spelling spell_decimal(int64_t value, int decimals, decimal_style style) {
  uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
  for (; style != ALIGNED && decimals > 0 && size % 10 == 0; decimals--) {
    size /= 10;
  }
  char reversed[40];
  int count = 0;
  for (; size > 0 || count <= decimals; size /= 10) {
    reversed[count++] = (char)('0' + size % 10);
  }
  spelling spelt = {.text = "-", .length = value < 0};
  while (count-- > 0) {
    spelt.text[spelt.length++] = reversed[count];
    if (count == decimals && decimals > 0) {
      spelt.text[spelt.length++] = '.';
    }
  }
  if (style == EVIDENT && decimals == 3) {
    append(&spelt, "0");
  }
  return spelt;
}

spelling spell_weight(const notation *form, int64_t weight) {
  return spell_decimal(weight, form->weight_decimals, form->style);
}

spelling spell_cost(const notation *form, int64_t cost) {
  return spell_decimal(cost, form->decimals + form->weight_decimals, SHORTEST);
}

spelling spell_day(int64_t seconds) {
  calendar_day day = day_numbered(seconds / SECONDS_A_DAY);
  spelling spelt = {0};
  append(&spelt, "%04" PRId64 "-%02d-%02d", day.year, (int)day.month, (int)day.day);
  return spelt;
}

spelling spell_clock(int64_t seconds, int hour_digits, bool with_seconds) {
  spelling spelt = {0};
  append(&spelt, "%0*" PRId64 ":%02d", hour_digits, seconds / 3600, (int)(seconds / 60 % 60));
  if (with_seconds) {
    append(&spelt, ":%02d", (int)(seconds % 60));
  }
  return spelt;
}

spelling spell_zone(const notation *form) {
  spelling spelt = {0};
  if (form->dated && form->zone != NO_ZONE) {
    append(&spelt, "%c%s", form->zone < 0 ? '-' : '+', spell_clock(abs(form->zone), 2, false).text);
  }
  return spelt;
}

/* Multiplies digit by digit, since the whole product may not fit. `fraction` gets the decimals. */
static bool to_seconds(const notation *form, int64_t steps, int64_t *seconds, int64_t *fraction) {
  int64_t carry = 0;
  int64_t place = 1;
  *fraction = 0;
  for (int i = 0; i < form->decimals; i++, place *= 10) {
    int64_t digit = (steps % 10 + 10) % 10;
    steps = steps / 10 - (steps % 10 < 0);
    carry += digit * seconds_in(form->unit);
    *fraction += carry % 10 * place;
    carry /= 10;
  }
  return !__builtin_mul_overflow(steps, seconds_in(form->unit), seconds) &&
         !__builtin_add_overflow(*seconds, carry, seconds);
}

/* What no clock can show is written as a number with its unit. */
static spelling spell_after(const notation *form, int64_t start, bool dated, int64_t steps) {
  int64_t seconds = 0;
  int64_t fraction = 0;
  spelling spelt = {0};
  if (!to_seconds(form, steps, &seconds, &fraction) ||
      __builtin_add_overflow(seconds, start, &seconds) || seconds < 0) {
    spelt = spell_decimal(steps, form->decimals, EVIDENT);
    append(&spelt, " %s", unit_symbol(form->unit));
    return spelt;
  }
  if (dated) {
    append(&spelt, "%s ", spell_day(seconds).text);
    seconds %= SECONDS_A_DAY;
  }
  append(&spelt, "%s", spell_clock(seconds, 1 + dated, form->with_seconds).text);
  append(&spelt, "%s", &spell_decimal(fraction, form->decimals, SHORTEST).text[1]);
  return spelt;
}

spelling spell_span(const notation *form, int64_t steps) {
  return form->on_clock ? spell_after(form, 0, false, steps)
                        : spell_decimal(steps, form->decimals, form->style);
}

spelling spell_time(const notation *form, int64_t steps) {
  if (!form->has_start) {
    return spell_span(form, steps);
  }
  spelling spelt = spell_after(form, form->start, form->dated, steps);
  append(&spelt, "%s", spell_zone(form).text);
  return spelt;
}
