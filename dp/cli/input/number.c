/* Parses decimal numbers digit by digit, so that no value passes through floating point. */
#include "input/number.h"

#include "text.h"

#include <string.h>

#define MAX_CELL_LENGTH 100
#define MAX_EXPONENT 2000000000

static const char not_a_number[] = "is not a number";
static const char too_large[] = "is too large: the limit is 9223372036854775807";
static const char fractional[] =
    "is not a whole number; multiply all values of its kind by the same factor";

/* The number digits * 10^exponent, where digits does not end in 0. */
typedef struct {
  bool negative;
  bool overflowed;
  int64_t digits;
  int64_t exponent;
} decimal;

static bool scale_up(int64_t *value, int64_t powers) {
  for (; powers > 0 && *value != 0; powers--) {
    if (__builtin_mul_overflow(*value, 10, value)) {
      return false;
    }
  }
  return true;
}

static bool read_sign(const char **at, const char *end) {
  bool has_sign = *at < end && (**at == '-' || **at == '+');
  return has_sign && *(*at)++ == '-';
}

static bool read_mantissa(const char **at, const char *end, decimal *number) {
  bool any = false;
  bool after_point = false;
  int64_t zeros = 0;
  for (; *at < end && (is_digit(**at) || (**at == '.' && !after_point)); ++*at) {
    if (**at == '.') {
      after_point = true;
      continue;
    }
    any = true;
    number->exponent -= after_point;
    zeros++;
    if (**at != '0') {
      number->overflowed = number->overflowed || !scale_up(&number->digits, zeros) ||
                           __builtin_add_overflow(number->digits, **at - '0', &number->digits);
      zeros = 0;
    }
  }
  number->exponent += zeros;
  return any;
}

static bool read_exponent(const char **at, const char *end, decimal *number) {
  if (*at == end || (**at != 'e' && **at != 'E')) {
    return true;
  }
  ++*at;
  bool negative = read_sign(at, end);
  const char *first = *at;
  int64_t exponent = 0;
  for (; *at < end && is_digit(**at); ++*at) {
    exponent = exponent > MAX_EXPONENT ? exponent : 10 * exponent + (**at - '0');
  }
  number->exponent += negative ? -exponent : exponent;
  return *at > first;
}

static const char *parse_decimal(const char *text, size_t length, int64_t *value) {
  const char *end = text + length;
  decimal number = {.negative = read_sign(&text, end)};
  if (!read_mantissa(&text, end, &number) || !read_exponent(&text, end, &number) || text != end) {
    return not_a_number;
  }
  if (number.digits != 0 || number.overflowed) {
    if (number.negative) {
      return "is negative";
    }
    if (number.exponent < 0) {
      return fractional;
    }
    if (number.overflowed || !scale_up(&number.digits, number.exponent)) {
      return too_large;
    }
  }
  *value = number.digits;
  return NULL;
}

/* The common case: up to 18 digits and nothing else. */
static bool parse_digits(const char *text, size_t length, int64_t *value) {
  if (length == 0 || length > 18) {
    return false;
  }
  int64_t sum = 0;
  for (size_t i = 0; i < length; i++) {
    if (!is_digit(text[i])) {
      return false;
    }
    sum = 10 * sum + (text[i] - '0');
  }
  *value = sum;
  return true;
}

const char *parse_plain_number(const char *text, size_t length, int64_t *value) {
  return parse_digits(text, length, value) ? NULL : parse_decimal(text, length, value);
}

/* Returns the ASCII character that stands for `character` in a number, or '?'. */
static char plain_character(uint32_t character) {
  if (is_blank(character) || character == '\'' || character == 0x2019) {
    return '\'';
  }
  if (character == 0x2212) {
    return '-';
  }
  if (character >= 0xFF0B && character <= 0xFF19) { /* full-width signs and digits */
    character -= 0xFF10 - '0';
  }
  return (char)(character < 0x80 ? character : '?');
}

/* Copies `text` to `plain` with `decimal_mark` as a point and without the marks between digit
 * groups. Fails unless those are alike, and the groups are of three (or, in India, two). */
static bool remove_groups(const char *text, char decimal_mark, char *plain) {
  size_t sign = strspn(text, "+-");
  size_t run = strspn(text + sign, "0123456789");
  char mark = text[sign + run];
  bool grouped = mark != '\0' && mark != decimal_mark && strchr(".,'", mark) != NULL;
  if (grouped && (run < 1 || run > 3 || text[sign] == '0' || strpbrk(text, "eE") != NULL)) {
    return false;
  }
  plain = stpncpy(plain, text, sign + run);
  text += sign + run;
  while (grouped && *text == mark) {
    run = strspn(++text, "0123456789");
    if (run != 3 && !(run == 2 && mark == ',' && text[run] == mark)) {
      return false;
    }
    plain = stpncpy(plain, text, run);
    text += run;
  }
  if (*text == decimal_mark) {
    *plain++ = '.';
    text++;
  }
  stpcpy(plain, text);
  return strpbrk(text, ".,") == NULL;
}

/* Spreadsheets cut numbers of twelve digits and more to six, and save 1.23457E+11. */
static bool was_rounded(const char *plain, int64_t value) {
  size_t mantissa = strcspn(plain, "E");
  return value >= 100000000000 && plain[mantissa] == 'E' && plain[1] == '.' &&
         mantissa <= strlen("1.23457");
}

static const char *parse_with_mark(const char *text, char decimal_mark, int64_t *value) {
  char plain[MAX_CELL_LENGTH + 1];
  if (!remove_groups(text, decimal_mark, plain)) {
    return not_a_number;
  }
  const char *fault = parse_decimal(plain, strlen(plain), value);
  if (fault == NULL && was_rounded(plain, *value)) {
    return "looks rounded by a spreadsheet; format the column to show all digits";
  }
  return fault;
}

const char *parse_cell_number(const char *text, char decimal_mark, int64_t *value) {
  if (parse_digits(text, strlen(text), value)) {
    return NULL;
  }
  char ascii[MAX_CELL_LENGTH + 1] = {0};
  text += text[0] == '\''; /* how a spreadsheet marks a number kept as text */
  for (size_t length = 0; *text != '\0'; length++) {
    if (length == MAX_CELL_LENGTH) {
      return "is too long for a number";
    }
    ascii[length] = plain_character(next_character(&text));
  }
  if (decimal_mark != 0) {
    return parse_with_mark(ascii, decimal_mark, value);
  }
  int64_t other = 0;
  const char *with_point = parse_with_mark(ascii, '.', value);
  const char *with_comma = parse_with_mark(ascii, ',', &other);
  if (with_point == not_a_number) {
    *value = other;
    return with_comma;
  }
  if (with_comma == not_a_number ||
      (with_point == with_comma && (with_point != NULL || other == *value))) {
    return with_point;
  }
  return "is ambiguous: the mark may set off thousands or decimals; give --decimal-mark point or "
         "--decimal-mark comma";
}
