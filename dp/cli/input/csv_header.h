/* Finds a table's header row and delimiter, and what its columns mean. */
#ifndef PM_WCT_CLI_INPUT_CSV_HEADER_H
#define PM_WCT_CLI_INPUT_CSV_HEADER_H

#include "input/csv_rows.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
  size_t width;
  size_t column[COLUMN_ROLES]; /* from 0, or NO_COLUMN; there is always a P_COLUMN */
} csv_header;

/* On DONE, `rows` is open and stands after the header; the caller closes it. */
outcome read_header(const document *source, const input_options *options, csv_rows *rows,
                    csv_header *header);

/* Whether the current row names the same columns as `header`. */
bool repeats_header(const csv_rows *rows, const input_options *options, const csv_header *header);

#endif
