/* Finds the durations in a table where no single column has one of their usual headings: in a
 * column such as "hours", or in one column for each machine. */
#ifndef PM_WCT_CLI_INPUT_DURATION_COLUMNS_H
#define PM_WCT_CLI_INPUT_DURATION_COLUMNS_H

#include "input/csv_rows.h"
#include "input/sheet.h"

typedef enum {
  NO_DURATIONS,
  UNKNOWN_HEADINGS, /* which may be the names of machines */
  DURATION_HEADINGS,
} duration_hint;

/* Both take the current row for the header. */
duration_hint hint_at_durations(const csv_rows *rows, const input_options *options);

/* Adds the columns to the sheet's durations and, if they are machines, their `names`. It adds none
 * if it finds none. */
outcome find_duration_columns(const csv_rows *rows, sheet *typed, string_array *names);

/* Whether several headings are like "M1", "p2" or "Duration (Lathe)". */
bool has_machine_headings(const csv_rows *rows, const input_options *options);

#endif
