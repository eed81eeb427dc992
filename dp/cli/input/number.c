/* Parses decimal numbers digit by digit, so that no value passes through floating point. */
#include "input/number.h"

#include "text.h"

#include <string.h>

#define MAX_EXPONENT 2000000000

const char not_a_number[] = "is not a number";
const char too_large[] = "is too large: the limit is 9223372036854775807";
const char looks_rounded[] = "looks rounded by a spreadsheet; format the column to show all digits";
const char ambiguous_mark[] = "is ambiguous: the mark may set off thousands or decimals; give "
                              "--decimal-mark point or --decimal-mark comma";

/* The number digits * 10^exponent, where digits does not end in 0. */
typedef struct {
  bool negative;
  bool overflowed;
  int64_t digits;
  int64_t exponent;
} numeral;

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

static bool read_mantissa(const char **at, const char *end, numeral *number) {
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

static bool read_exponent(const char **at, const char *end, numeral *number) {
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

const char *parse_plain_decimal(const char *text, size_t length, decimal *value) {
  const char *end = text + length;
  numeral number = {.negative = read_sign(&text, end)};
  if (!read_mantissa(&text, end, &number) || !read_exponent(&text, end, &number) || text != end) {
    return not_a_number;
  }
  *value = (decimal){0};
  if (number.digits == 0 && !number.overflowed) {
    return NULL;
  }
  if (number.negative) {
    return "is negative";
  }
  if (number.exponent < (number.overflowed ? 0 : -MAX_DECIMALS)) {
    return "has more than 18 digits, which is the limit; round it";
  }
  if (number.overflowed || !scale_up(&number.digits, number.exponent)) {
    return too_large;
  }
  *value = (decimal){number.digits, number.exponent < 0 ? (int)-number.exponent : 0};
  return NULL;
}

bool parse_digits(const char *text, size_t length, int64_t *value) {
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

const char *parse_whole_number(const char *text, size_t length, int64_t *value) {
  decimal number = {0};
  const char *fault = parse_plain_decimal(text, length, &number);
  *value = number.digits;
  return fault == NULL && number.decimals > 0 ? "is not a whole number" : fault;
}

bool to_steps(decimal value, int decimals, int64_t *steps) {
  *steps = value.digits;
  return scale_up(steps, decimals - value.decimals);
}

decimal without_zeros(decimal value) {
  for (; value.decimals > 0 && value.digits % 10 == 0; value.decimals--) {
    value.digits /= 10;
  }
  return value;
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
  memcpy(plain, text, sign + run);
  plain += sign + run;
  text += sign + run;
  while (grouped && *text == mark) {
    run = strspn(++text, "0123456789");
    if (run != 3 && !(run == 2 && mark == ',' && text[run] == mark)) {
      return false;
    }
    memcpy(plain, text, run);
    plain += run;
    text += run;
  }
  if (*text == decimal_mark) {
    *plain++ = '.';
    text++;
  }
  memcpy(plain, text, strlen(text) + 1);
  return strpbrk(text, ".,") == NULL;
}

/* Spreadsheets cut numbers of twelve digits and more to six, and save 1.23457E+11. */
static bool was_rounded(const char *plain, int64_t value) {
  size_t mantissa = strcspn(plain, "E");
  return value >= 100000000000 && plain[mantissa] == 'E' && plain[1] == '.' &&
         mantissa <= strlen("1.23457");
}

static const char *parse_with_mark(const char *text, char decimal_mark, decimal *value) {
  char plain[MAX_CELL_LENGTH + 1];
  if (!remove_groups(text, decimal_mark, plain)) {
    return not_a_number;
  }
  const char *fault = parse_plain_decimal(plain, strlen(plain), value);
  return fault == NULL && was_rounded(plain, value->digits) ? looks_rounded : fault;
}

static const char *parse_with_either_mark(const char *text, decimal_marks *marks, decimal *value) {
  decimal other = {0};
  const char *with_point = parse_with_mark(text, '.', value);
  const char *with_comma = parse_with_mark(text, ',', &other);
  marks->point_seen |= with_point == NULL && with_comma == not_a_number;
  marks->comma_seen |= with_comma == NULL && with_point == not_a_number;
  bool comma = with_point == not_a_number;
  if (with_point == NULL && with_comma == NULL &&
      (other.digits != value->digits || other.decimals != value->decimals)) {
    if (marks->point_seen == marks->comma_seen) {
      return ambiguous_mark;
    }
    comma = marks->comma_seen;
    marks->relied_on++;
  }
  *value = comma ? other : *value;
  return comma ? with_comma : with_point;
}

const char *parse_cell_number(const char *text, decimal_marks *marks, decimal *value) {
  *value = (decimal){0};
  char ascii[MAX_CELL_LENGTH + 1];
  if (!fold_to_ascii(text, ascii)) {
    return "is longer than 100 characters, which is the limit";
  }
  for (char *space = strchr(ascii, ' '); space != NULL; space = strchr(space, ' ')) {
    *space = '\'';
  }
  return marks->given != 0 ? parse_with_mark(ascii, marks->given, value)
                           : parse_with_either_mark(ascii, marks, value);
}
