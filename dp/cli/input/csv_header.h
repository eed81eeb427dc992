/* Finds a table's header row and delimiter, and what its columns mean. */
#ifndef PM_WCT_CLI_INPUT_CSV_HEADER_H
#define PM_WCT_CLI_INPUT_CSV_HEADER_H

#include "input/csv_rows.h"
#include "input/sheet.h"

typedef struct {
  csv_rows row;                /* stays on the header */
  size_t column[COLUMN_ROLES]; /* from 0, or NO_COLUMN; for P_COLUMN, under a usual heading */
} csv_header;

/* Gives the sheet its columns, and `machine_names` those of any machines. On DONE, the caller
 * closes the header's row. */
outcome read_header(sheet *typed, string_array *machine_names, csv_header *header);

/* Whether the current row names the same columns as `header`. */
bool repeats_header(const csv_rows *rows, const input_options *options, const csv_header *header);

#endif
