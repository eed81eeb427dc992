/* Reads lengths of time as people type them, and converts them exactly. */
#ifndef PM_WCT_CLI_INPUT_DURATION_H
#define PM_WCT_CLI_INPUT_DURATION_H

#include "input/number.h"
#include "notation.h"

typedef struct {
  decimal amount;
  time_unit unit; /* the smallest that the text uses */
  bool on_clock;
} duration;

/* Returns the unit that the `length` bytes name, such as h, hrs or Hours, or NO_UNIT. */
time_unit unit_named(const char *word, size_t length);

/* Reads a number, 1.5 h, 1h 30min, 1h30, PT1H30M, 1:30, 1:30:15 or 2 days 1:30. Returns what
 * parse_cell_number does. */
const char *parse_duration(const char *text, decimal_marks *marks, duration *value);

/* Whether the cell is empty, or says as much. */
bool means_no_time(const char *text);

/* Fails, and leaves `amount` as it was, if no decimal holds the result. Towards a smaller unit,
 * that is an overflow. */
bool convert_unit(decimal *amount, time_unit from, time_unit to);

#endif
