/* Feeds libcsv one line at a time, so that every row knows its line. */
#include "input/csv_rows.h"

#include "input/encoding.h"
#include "text.h"

#define MAX_ROW_BYTES ((size_t)1 << 20)
#define STRICT (CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL)
#define LENIENT CSV_REPALL_NL

static void on_cell(void *text, size_t length, void *context) {
  csv_rows *rows = context;
  if (!append_string(&rows->cells, length > 0 ? text : "", length)) {
    rows->no_memory = true;
    return;
  }
  int64_t *start = &rows->cells.starts.value[cell_count(rows) - 1];
  *start = trim(rows->cells.bytes.byte + *start) - rows->cells.bytes.byte;
}

static void on_row_end(int terminator, void *context) {
  (void)terminator;
  csv_rows *rows = context;
  rows->row_ended = true;
}

static void start_parser(csv_rows *rows) {
  csv_init(&rows->parser, STRICT);
  csv_set_delim(&rows->parser, (unsigned char)rows->delimiter);
  csv_set_blk_size(&rows->parser, 4096);
}

void open_rows(csv_rows *rows, const document *source, char delimiter, size_t offset, size_t line) {
  *rows = (csv_rows){.source = source, .delimiter = delimiter, .offset = offset, .next_line = line};
  start_parser(rows);
}

void open_rows_after(csv_rows *rows, const csv_rows *before) {
  open_rows(rows, before->source, before->delimiter, before->offset, before->next_line);
}

void close_rows(csv_rows *rows) {
  csv_free(&rows->parser);
  free_strings(&rows->cells);
}

/* A quote inside a cell that did not open with one, as in 5" pipe, is plain text. Any other stray
 * quote could swallow the rows that follow, so it is a fault. */
static void feed(csv_rows *rows, const char *text, size_t length) {
  struct csv_parser *parser = &rows->parser;
  size_t done = csv_parse(parser, text, length, on_cell, on_row_end, rows);
  while (done < length && csv_error(parser) == CSV_EPARSE && !parser->quoted) {
    csv_set_opts(parser, LENIENT);
    done += csv_parse(parser, text + done, 1, on_cell, on_row_end, rows);
    csv_set_opts(parser, STRICT);
    done += csv_parse(parser, text + done, length - done, on_cell, on_row_end, rows);
  }
  if (done < length) {
    rows->no_memory = rows->no_memory || csv_error(parser) != CSV_EPARSE;
    rows->fault = "text follows the closing quote; double each quote inside a quoted cell";
  }
}

static void feed_line(csv_rows *rows, size_t row_offset) {
  const char *text = rows->source->text + rows->offset;
  size_t length = strcspn(text, "\r\n");
  rows->offset += length;
  if (text[length] != '\0') {
    rows->offset += ends_line(text + length) ? 1 : 2;
  }
  rows->next_line++;
  if (rows->offset - row_offset > MAX_ROW_BYTES) {
    rows->fault = "the row is longer than 1 MiB, which is the limit; is a quote left open?";
    return;
  }
  feed(rows, text, length);
  if (rows->fault == NULL) {
    feed(rows, "\n", 1);
  }
}

bool next_row(csv_rows *rows) {
  if (rows->fault != NULL) {
    csv_free(&rows->parser);
    start_parser(rows);
    rows->fault = NULL;
  }
  size_t row_offset = rows->offset;
  rows->line = rows->next_line;
  rows->cells.bytes.count = 0;
  rows->cells.starts.count = 0;
  rows->row_ended = false;
  while (!rows->row_ended && rows->fault == NULL && rows->offset < rows->source->length) {
    feed_line(rows, row_offset);
  }
  if (!rows->row_ended && rows->fault == NULL && rows->offset > row_offset) {
    rows->fault = "the quote that opens this cell is never closed";
  }
  return rows->row_ended && rows->fault == NULL && !rows->no_memory;
}

size_t first_filled(const csv_rows *rows, size_t from) {
  for (size_t column = from; column < cell_count(rows); column++) {
    if (cell(rows, column)[0] != '\0') {
      return column;
    }
  }
  return NO_COLUMN;
}

bool is_comment(const csv_rows *rows) {
  return cell(rows, 0)[0] == '#' && first_filled(rows, 1) == NO_COLUMN &&
         !is_digit(cell(rows, 0)[1]);
}
