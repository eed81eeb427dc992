/* Splits CSV text into rows of cells. */
#ifndef PM_WCT_CLI_INPUT_CSV_ROWS_H
#define PM_WCT_CLI_INPUT_CSV_ROWS_H

#include "input/input.h"

#include <csv.h>

#define NO_COLUMN SIZE_MAX

typedef struct {
  const document *source;
  struct csv_parser parser;
  char delimiter;
  size_t offset;    /* of the next row */
  size_t next_line; /* of the next row */
  bool row_ended;
  /* The current row. */
  size_t line;
  string_array cells;
  /* Null, or what is wrong with the cell after the row's last one. */
  const char *fault;
  bool no_memory;
} csv_rows;

/* Starts at the byte `offset`, which begins line `line`. Follow it with close_rows. */
void open_rows(csv_rows *rows, const document *source, char delimiter, size_t offset, size_t line);
void open_rows_after(csv_rows *rows, const csv_rows *before);
void close_rows(csv_rows *rows);

/* Reads the next row, which may be empty. Returns false at the end of the text, on a fault, or
 * without memory. After a fault, the next call goes on with the next line. */
bool next_row(csv_rows *rows);

static inline size_t cell_count(const csv_rows *rows) {
  return string_count(&rows->cells);
}

/* Returns a cell without blanks around it, or "" past the row's end. It lasts until next_row. */
static inline const char *cell(const csv_rows *rows, size_t column) {
  return string_at(&rows->cells, column);
}

/* Returns the first column from `from` on that is not empty, or NO_COLUMN. */
size_t first_filled(const csv_rows *rows, size_t from);

bool is_comment(const csv_rows *rows);

static inline place place_of_row(const csv_rows *rows) {
  return (place){.file = rows->source->name, .line = rows->line};
}

static inline place place_of_cell(const csv_rows *rows, size_t column) {
  return (place){.file = rows->source->name, .line = rows->line, .column = column + 1};
}

#endif
