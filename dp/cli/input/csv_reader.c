/* Turns the rows under a table's header into jobs. */
#include "input/csv_header.h"
#include "input/number.h"

#include <ctype.h>
#include <strings.h>

typedef struct {
  const input_options *options;
  csv_rows rows;
  csv_header header;
  job_list *jobs;
  uint64_t total_p;   /* may wrap; it only recognises a row of totals */
  size_t totals_line; /* of the last job, if that may be such a row */
  size_t first_labelled_line;
  size_t unnamed;
  place first_blank_weight;
} csv_reader;

static const char *cell_of(const csv_reader *reader, column_role role) {
  return cell(&reader->rows, reader->header.column[role]);
}

static place place_of(const csv_reader *reader, column_role role) {
  return place_of_cell(&reader->rows, reader->header.column[role]);
}

static size_t first_filled(const csv_rows *rows, size_t from) {
  for (size_t column = from; column < cell_count(rows); column++) {
    if (cell(rows, column)[0] != '\0') {
      return column;
    }
  }
  return NO_COLUMN;
}

static bool is_comment(const csv_rows *rows) {
  return cell(rows, 0)[0] == '#' && first_filled(rows, 1) == NO_COLUMN &&
         !isdigit((unsigned char)cell(rows, 0)[1]);
}

static bool says_total(const char *label) {
  static const char *const words[] = {"total", "totals", "grand total", "subtotal", "sum"};
  size_t length = strcspn(label, ":");
  for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
    if (length == strlen(words[i]) && strncasecmp(label, words[i], length) == 0) {
      return true;
    }
  }
  return false;
}

/* Remembers a row that is labelled as a total, or whose p is the sum of those above while it is the
 * first without a name. */
static void watch_for_totals(csv_reader *reader, int64_t p) {
  const char *name = cell_of(reader, NAME_COLUMN);
  size_t above = reader->jobs->p.count;
  bool labelled = says_total(name) || says_total(cell(&reader->rows, 0));
  bool first_unnamed = name[0] == '\0' && reader->unnamed++ == 0 && above > 1;
  bool adds_up = above > 0 && (uint64_t)p == reader->total_p;
  reader->totals_line = adds_up && (labelled || first_unnamed) ? reader->rows.line : 0;
  if (labelled && reader->first_labelled_line == 0) {
    reader->first_labelled_line = reader->rows.line;
  }
  reader->total_p += (uint64_t)p;
}

static outcome read_weight(csv_reader *reader, int64_t *w) {
  const char *text = cell_of(reader, W_COLUMN);
  if (text[0] == '\0') {
    if (reader->header.column[W_COLUMN] != NO_COLUMN && reader->first_blank_weight.line == 0) {
      reader->first_blank_weight = place_of(reader, W_COLUMN);
    }
    *w = 1;
    return DONE;
  }
  const char *fault = parse_cell_number(text, reader->options->decimal_mark, w);
  return fault == NULL
             ? DONE
             : refuse(place_of(reader, W_COLUMN), "the weight " QUOTED " %s", text, fault);
}

static outcome add_job(csv_reader *reader, int64_t p, int64_t w) {
  job_list *jobs = reader->jobs;
  if (jobs->p.count == MAX_JOBS) {
    return refuse(place_of(reader, P_COLUMN), TOO_MANY_JOBS);
  }
  const char *name = cell_of(reader, NAME_COLUMN);
  watch_for_totals(reader, p);
  bool added = append_number(&jobs->p, p) && append_number(&jobs->w, w) &&
               (reader->header.column[NAME_COLUMN] == NO_COLUMN ||
                append_string(&jobs->names, &jobs->name_starts, name, strlen(name)));
  return added ? DONE : out_of_memory();
}

static outcome read_row(csv_reader *reader) {
  const csv_rows *rows = &reader->rows;
  if (first_filled(rows, 0) == NO_COLUMN || is_comment(rows)) {
    return DONE;
  }
  size_t extra = first_filled(rows, reader->header.width);
  if (extra != NO_COLUMN) {
    return refuse(place_of_cell(rows, extra),
                  QUOTED " stands past the header's last column; put quotes around a cell that "
                         "holds the separator",
                  cell(rows, extra));
  }
  const char *text = cell_of(reader, P_COLUMN);
  if (text[0] == '\0') {
    return refuse(place_of(reader, P_COLUMN), "the processing time is missing");
  }
  int64_t p = 0;
  const char *fault = parse_cell_number(text, reader->options->decimal_mark, &p);
  if (fault != NULL) {
    return repeats_header(rows, reader->options, &reader->header)
               ? DONE
               : refuse(place_of(reader, P_COLUMN), "the processing time " QUOTED " %s", text,
                        fault);
  }
  int64_t w = 0;
  outcome result = read_weight(reader, &w);
  return result == DONE ? add_job(reader, p, w) : result;
}

static void finish_table(csv_reader *reader) {
  job_list *jobs = reader->jobs;
  const char *file = reader->rows.source->name;
  if (reader->first_labelled_line != 0 && reader->first_labelled_line != reader->totals_line) {
    note((place){.file = file, .line = reader->first_labelled_line},
         "this row is taken as a job; if it is a total, remove it");
  }
  if (reader->totals_line != 0) {
    note((place){.file = file, .line = reader->totals_line},
         "the last row adds up the others, so it is not taken as a job");
    jobs->p.count--;
    jobs->w.count--;
    jobs->name_starts.count -= has_names(jobs);
  }
  if (reader->first_blank_weight.line != 0 &&
      reader->first_blank_weight.line != reader->totals_line) {
    note(reader->first_blank_weight, "the weight is empty; it and any others are taken as 1");
  }
  if (jobs->p.count == 0) {
    note((place){.file = file}, "there are no jobs under the header");
  }
}

outcome read_csv(const document *source, const input_options *options, job_list *jobs) {
  csv_reader reader = {.options = options, .jobs = jobs};
  csv_rows *rows = &reader.rows;
  outcome result = read_header(source, options, rows, &reader.header);
  if (result != DONE) {
    return result;
  }
  while (result == DONE && next_row(rows)) {
    result = read_row(&reader);
  }
  if (rows->no_memory) {
    result = out_of_memory();
  } else if (rows->fault != NULL) {
    result = refuse(place_of_cell(rows, cell_count(rows)), "%s", rows->fault);
  } else if (result == DONE) {
    finish_table(&reader);
  }
  close_rows(rows);
  return result;
}
