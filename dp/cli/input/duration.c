/* Adds up the parts of a duration, each in a smaller unit than the one before. */
#include "input/duration.h"

#include "system/system.h"
#include "text.h"

#include <string.h>

time_unit unit_named(const char *word, size_t length) {
  static const char *const names[] = {
      [SECONDS] = "s,sec,secs,second,seconds", [MINUTES] = "m,mn,min,mins,minute,minutes",
      [HOURS] = "h,hr,hrs,hour,hours",         [DAYS] = "d,day,days",
      [WEEKS] = "wk,wks,week,weeks",
  };
  time_unit unit = WEEKS;
  while (unit != NO_UNIT && !is_one_of(word, length, names[unit])) {
    unit--;
  }
  return unit;
}

bool means_no_time(const char *text) {
  char ascii[MAX_CELL_LENGTH + 1];
  fold_to_ascii(text, ascii);
  return ascii[0] == '\0' || is_one_of(ascii, strlen(ascii), "-,n/a,none,null");
}

static bool divide(decimal *amount, int64_t divisor) {
  for (int64_t prime = 2; divisor > 1; prime++) {
    for (; divisor % prime == 0; divisor /= prime) {
      if (amount->digits % prime == 0) {
        amount->digits /= prime;
      } else if (10 % prime != 0 || ++amount->decimals > MAX_DECIMALS ||
                 __builtin_mul_overflow(amount->digits, 10 / prime, &amount->digits)) {
        return false;
      }
    }
  }
  return true;
}

bool convert_unit(decimal *amount, time_unit from, time_unit to) {
  decimal result = *amount;
  bool exact = from < to ? divide(&result, seconds_in(to) / seconds_in(from))
                         : !__builtin_mul_overflow(result.digits, seconds_in(from) / seconds_in(to),
                                                   &result.digits);
  *amount = exact ? without_zeros(result) : *amount;
  return exact;
}

static const char *add_part(duration *total, decimal part, time_unit unit) {
  if (unit == NO_UNIT || (total->unit != NO_UNIT && unit >= total->unit)) {
    return not_a_number;
  }
  bool fits = total->unit == NO_UNIT || convert_unit(&total->amount, total->unit, unit);
  decimal sum = total->amount.decimals > part.decimals ? total->amount : part;
  int64_t before = 0;
  if (!fits || !to_steps(total->amount, sum.decimals, &before) ||
      !to_steps(part, sum.decimals, &sum.digits) ||
      __builtin_add_overflow(before, sum.digits, &sum.digits)) {
    return "has too many digits to add up its parts";
  }
  total->amount = without_zeros(sum);
  total->unit = unit;
  return NULL;
}

static bool starts_below_sixty(const char *at) {
  return at[0] >= '0' && at[0] <= '5' && is_digit(at[1]) && !is_digit(at[2]);
}

/* Only the seconds may have decimals, and only the hour's unit may follow. */
static const char *add_clock(char *at, duration *total) {
  const char *fault = NULL;
  total->on_clock = true;
  for (time_unit unit = HOURS; fault == NULL; unit--) {
    size_t length = strspn(at, unit == SECONDS ? "0123456789.," : "0123456789");
    if (unit != HOURS && !starts_below_sixty(at)) {
      return "is not h:mm or h:mm:ss, with minutes and seconds from 00 to 59";
    }
    if (unit == SECONDS && at[2] == ',') {
      at[2] = '.';
    }
    decimal part = {0};
    fault = parse_plain_decimal(at, length, &part);
    fault = fault != NULL ? fault : add_part(total, part, unit);
    at += length;
    if (*at != ':' || unit == SECONDS) {
      break;
    }
    at++;
  }
  at += strspn(at, " ");
  bool ended = *at == '\0' || unit_named(at, strlen(at)) == HOURS;
  return fault == NULL && (!ended || total->unit == HOURS) ? not_a_number : fault;
}

/* Reads a number of `length` bytes with its unit, and steps past them. */
static const char *add_named_part(char **at, size_t length, decimal_marks *marks, duration *total) {
  const char *word = *at + length;
  size_t letters = count_letters(word);
  bool minutes = total->unit == HOURS && length == 2 && *word == '\0' && starts_below_sixty(*at);
  char number[MAX_CELL_LENGTH + 1] = "";
  memcpy(number, *at, length);
  *at += length + letters;
  *at += strspn(*at, "., ");
  if (is_digit(**at) && (*at)[-1] != ' ' && !is_letter((*at)[-1])) {
    return not_a_number;
  }
  time_unit unit = minutes ? MINUTES : unit_named(word, letters);
  decimal part = {0};
  const char *fault =
      unit == NO_UNIT ? not_a_number : parse_cell_number(trim(number), marks, &part);
  return fault != NULL ? fault : add_part(total, part, unit);
}

const char *parse_duration(const char *text, decimal_marks *marks, duration *value) {
  *value = (duration){0};
  const char *fault = parse_cell_number(text, marks, &value->amount);
  if (fault != not_a_number) {
    return fault;
  }
  char ascii[MAX_CELL_LENGTH + 1];
  fold_to_ascii(text, ascii);
  char *at = ascii + (strncasecmp(ascii, "PT", 2) == 0 ? 2 : 0);
  do {
    size_t length = strspn(at, "0123456789.,' ");
    if (at[length] == ':') {
      return add_clock(at, value);
    }
    fault = add_named_part(&at, length, marks, value);
  } while (fault == NULL && *at != '\0');
  return fault;
}
