/* Reads numbers exactly, as programs and spreadsheets spell them. */
#ifndef PM_WCT_CLI_INPUT_NUMBER_H
#define PM_WCT_CLI_INPUT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_DECIMALS 18

/* The number digits / 10^decimals. */
typedef struct {
  int64_t digits;
  int decimals;
} decimal;

decimal without_zeros(decimal value);

/* Stores `value` in steps of 10^-decimals, which are no coarser than its own. Fails on overflow. */
bool to_steps(decimal value, int decimals, int64_t *steps);

/* What is known of a column's decimal mark. A cell such as 1,5 settles one such as 1,250. */
typedef struct {
  char given; /* '.', ',' or 0 */
  bool point_seen;
  bool comma_seen;
  size_t relied_on; /* by so many cells */
} decimal_marks;

/* The common case: up to 18 digits and nothing else. */
bool parse_digits(const char *text, size_t length, int64_t *value);

/* Each parser returns null after storing a value that is not negative. Otherwise it returns what is
 * wrong, as a static phrase that can follow the text in a message, such as one of these. */
extern const char not_a_number[];
extern const char too_large[];
extern const char looks_rounded[];
extern const char ambiguous_mark[];

/* Both read `length` bytes such as 12, 12.0 or 1.2e1. */
const char *parse_plain_decimal(const char *text, size_t length, decimal *value);
const char *parse_whole_number(const char *text, size_t length, int64_t *value);

/* Also reads 12,5 and digit groups such as 1 234 or 1,234.00, and adds to what `marks` knows. */
const char *parse_cell_number(const char *text, decimal_marks *marks, decimal *value);

#endif
