/* Reads whole numbers exactly, as programs and spreadsheets spell them. */
#ifndef PM_WCT_CLI_INPUT_NUMBER_H
#define PM_WCT_CLI_INPUT_NUMBER_H

#include <stddef.h>
#include <stdint.h>

/* Each returns null after storing a value from 0 to INT64_MAX. Otherwise it returns what is wrong,
 * as a static phrase that can follow the text in a message. */

/* Reads `length` bytes such as 12, 12.0 or 1.2e1. */
const char *parse_plain_number(const char *text, size_t length, int64_t *value);

/* Also reads 12,0 and digit groups such as 1 234 or 1,234.00. `decimal_mark` is '.', ',' or, if
 * unknown, 0; then 1,234 and 1.000 are ambiguous. */
const char *parse_cell_number(const char *text, char decimal_mark, int64_t *value);

#endif
