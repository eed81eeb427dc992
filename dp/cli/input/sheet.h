/* A file's values as they were typed. What one means may depend on the others, so both readers
 * collect them all before any is interpreted. */
#ifndef PM_WCT_CLI_INPUT_SHEET_H
#define PM_WCT_CLI_INPUT_SHEET_H

#include "input/headings.h"
#include "input/number.h"

typedef struct {
  size_t position; /* in a table's row, from 0 */
  time_unit unit;
  bool names_clock;
} sheet_column;

/* The cells of one role, row by row. */
typedef struct {
  size_t width;         /* cells a job; 0 if the file has none, or they are not wanted */
  sheet_column *column; /* `width` of them, or null where JSON's keys tell nothing */
  char heading[MAX_HEADING];
  number_array cells;   /* a whole number as such, or -1 - its index in `texts` */
  string_array texts;   /* each opens with a byte that tells a JSON number from other text */
  number_array offsets; /* of each text in JSON */
} field;

/* All zeros but for the first two members is an empty sheet. */
typedef struct {
  const document *source;
  const input_options *options;
  bool is_json;
  bool has_machine_columns;
  number_array lines; /* of each job in a table */
  field fields[COLUMN_ROLES];
} sheet;

/* Appends a column to the field, or returns false without memory. */
bool add_column(field *cells, const heading_parts *parts, size_t position);

/* Both return false without memory. `offset` is where a JSON value starts. */
bool add_table_cell(field *cells, const char *text);
bool add_json_cell(field *cells, const char *text, size_t length, bool is_number, size_t offset);

sheet_column column_of(const field *cells, size_t i);

/* Returns the unit that all headings of durations share, or else that of --unit. */
time_unit declared_unit(const sheet *typed);

/* Whether the cell is a whole number, and so stands in `cells` itself. */
static inline bool is_whole(const field *cells, size_t i) {
  return cells->cells.value[i] >= 0;
}

/* For any other cell. */
const char *text_of_cell(const field *cells, size_t i);
bool is_json_number(const field *cells, size_t i);

/* Each names the cell, and goes on with `phrase`. */
outcome refuse_cell(const sheet *typed, column_role role, size_t i, const char *phrase);
void note_cell(const sheet *typed, column_role role, size_t i, const char *phrase);

/* Notes a cell that was the first to need the others to settle its decimal mark. */
void note_settled_mark(const sheet *typed, column_role role, size_t i, const decimal_marks *marks);

/* Notes the cell that has the most `decimals`, if those are very many. */
void note_fine_steps(const sheet *typed, column_role role, size_t i, int decimals);

/* Notes which machines were `found` where. */
void note_machines(place where, const string_array *names, const char *found);

void free_sheet(sheet *typed);

#endif
