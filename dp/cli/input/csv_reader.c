/* Turns the rows under a table's header into jobs. */
#include "input/csv_header.h"
#include "input/duration.h"
#include "input/interpret.h"
#include "text.h"

typedef struct {
  sheet typed;
  csv_header header;
  csv_rows rows;
  job_list *jobs;
  bool may_be_totals; /* the last row, by its name */
  size_t first_labelled_line;
  size_t unnamed;
  place first_blank_weight;
} csv_reader;

static const char *cell_of(const csv_reader *reader, column_role role) {
  return cell(&reader->rows, reader->header.column[role]);
}

static bool says_total(const char *label) {
  return is_one_of(label, strcspn(label, ":"), "total,totals,grand total,subtotal,sum");
}

static bool is_labelled_total(const csv_reader *reader) {
  return says_total(cell_of(reader, NAME_COLUMN)) || says_total(cell(&reader->rows, 0));
}

/* A row of totals is labelled as one, or is the first without a name. */
static void watch_for_totals(csv_reader *reader) {
  const char *name = cell_of(reader, NAME_COLUMN);
  size_t above = reader->typed.lines.count;
  bool labelled = is_labelled_total(reader);
  bool first_unnamed = name[0] == '\0' && reader->unnamed++ == 0 && above > 1;
  reader->may_be_totals = above > 0 && (labelled || first_unnamed);
  if (labelled && reader->first_labelled_line == 0) {
    reader->first_labelled_line = reader->rows.line;
  }
}

static outcome add_job(csv_reader *reader) {
  sheet *typed = &reader->typed;
  const csv_rows *rows = &reader->rows;
  if (typed->fields[P_COLUMN].cells.count + typed->fields[P_COLUMN].width > MAX_JOBS) {
    return refuse(place_of_row(rows), TOO_MANY_JOBS);
  }
  watch_for_totals(reader);
  size_t w_column = reader->header.column[W_COLUMN];
  if (w_column != NO_COLUMN && cell(rows, w_column)[0] == '\0' &&
      reader->first_blank_weight.line == 0) {
    reader->first_blank_weight = place_of_cell(rows, w_column);
  }
  const char *name = cell_of(reader, NAME_COLUMN);
  bool added = append_number(&typed->lines, (int64_t)rows->line) &&
               (reader->header.column[NAME_COLUMN] == NO_COLUMN ||
                append_string(&reader->jobs->names, name, strlen(name)));
  for (field *cells = typed->fields; cells < typed->fields + COLUMN_ROLES; cells++) {
    for (size_t k = 0; added && k < cells->width; k++) {
      added = add_table_cell(cells, cell(rows, cells->column[k].position));
    }
  }
  return added ? DONE : out_of_memory();
}

static bool lacks_durations(const csv_reader *reader) {
  const field *durations = &reader->typed.fields[P_COLUMN];
  size_t k = 0;
  while (k < durations->width && cell(&reader->rows, durations->column[k].position)[0] == '\0') {
    k++;
  }
  return k == durations->width;
}

/* Takes a row such as ",h,kg" right under the header for the columns' units. */
static bool take_units(csv_reader *reader) {
  const csv_rows *rows = &reader->rows;
  bool units = reader->typed.lines.count == 0 && means_no_time(cell_of(reader, NAME_COLUMN));
  for (size_t column = 0; units && column < cell_count(rows); column++) {
    units = strpbrk(cell(rows, column), "0123456789") == NULL;
  }
  const field *durations = &reader->typed.fields[P_COLUMN];
  for (size_t k = 0; units && k < durations->width; k++) {
    const char *text = cell(rows, durations->column[k].position);
    units = means_no_time(text) || split_unit(text).unit != NO_UNIT;
  }
  for (field *cells = reader->typed.fields; units && cells < reader->typed.fields + COLUMN_ROLES;
       cells++) {
    for (sheet_column *column = cells->column;
         column != NULL && column < cells->column + cells->width; column++) {
      heading_parts parts = split_unit(cell(rows, column->position));
      if (parts.unit != NO_UNIT) {
        *column = (sheet_column){column->position, parts.unit, parts.names_clock};
      }
    }
  }
  return units;
}

static outcome read_row(csv_reader *reader) {
  const csv_rows *rows = &reader->rows;
  if (first_filled(rows, 0) == NO_COLUMN || is_comment(rows)) {
    return DONE;
  }
  size_t extra = first_filled(rows, cell_count(&reader->header.row));
  if (extra != NO_COLUMN) {
    return refuse(place_of_cell(rows, extra),
                  QUOTED " stands past the header's last column; put quotes around a cell that "
                         "holds the separator",
                  cell(rows, extra));
  }
  if (take_units(reader)) {
    note(place_of_row(rows), "this row holds units, so it is not taken as a job");
    return DONE;
  }
  if (lacks_durations(reader) && is_labelled_total(reader)) {
    note(place_of_row(rows), "this total has no processing time, so it is not taken as a job");
    return DONE;
  }
  size_t p_column = reader->typed.fields[P_COLUMN].column[0].position;
  if (!reader->typed.has_machine_columns && cell(rows, p_column)[0] == '\0') {
    return refuse(place_of_cell(rows, p_column), "the processing time is missing");
  }
  return repeats_header(rows, reader->typed.options, &reader->header) ? DONE : add_job(reader);
}

/* The sums may wrap, since they only recognise the row. */
static bool last_row_adds_up(const job_list *jobs) {
  size_t last = job_count(jobs) - 1;
  bool all = true;
  for (size_t k = 0; all && k < jobs->columns; k++) {
    uint64_t rest = 0;
    for (size_t j = 0; j <= last; j++) {
      int64_t p = duration_on(jobs, j, k);
      uint64_t size = jobs->columns > 1 && p == NEVER ? 0 : (uint64_t)p;
      rest += j < last ? size : -size;
    }
    all = rest == 0;
  }
  return all;
}

static void finish_table(csv_reader *reader) {
  job_list *jobs = reader->jobs;
  const char *file = reader->typed.source->name;
  size_t totals_line = reader->may_be_totals && last_row_adds_up(jobs)
                           ? (size_t)reader->typed.lines.value[job_count(jobs) - 1]
                           : 0;
  if (reader->first_labelled_line != 0 && reader->first_labelled_line != totals_line) {
    note((place){.file = file, .line = reader->first_labelled_line},
         "this row is taken as a job; if it is a total, remove it");
  }
  if (totals_line != 0) {
    note((place){.file = file, .line = totals_line},
         "the last row adds up the others, so it is not taken as a job");
    drop_last_job(jobs);
  }
  if (reader->first_blank_weight.line != 0 && reader->first_blank_weight.line != totals_line) {
    note(reader->first_blank_weight, "the weight is empty; it and any others are taken as 1");
  }
  if (job_count(jobs) == 0) {
    note(place_of_row(&reader->header.row),
         "there are no jobs under this header; --p-column names another");
  }
}

static outcome read_rows(csv_reader *reader) {
  csv_rows *rows = &reader->rows;
  outcome result = DONE;
  open_rows_after(rows, &reader->header.row);
  while (result == DONE && next_row(rows)) {
    result = read_row(reader);
  }
  if (rows->no_memory) {
    result = out_of_memory();
  } else if (rows->fault != NULL) {
    result = refuse(place_of_cell(rows, cell_count(rows)), "%s", rows->fault);
  }
  close_rows(rows);
  return result;
}

static outcome read_jobs(csv_reader *reader) {
  outcome result = read_rows(reader);
  if (result == DONE) {
    result = interpret_sheet(&reader->typed, reader->jobs);
  }
  if (result == DONE) {
    finish_table(reader);
    merge_equal_columns(reader->jobs);
  }
  return result;
}

outcome read_csv(const document *source, const input_options *options, job_list *jobs) {
  csv_reader reader = {.typed = {.source = source, .options = options}, .jobs = jobs};
  outcome result = read_header(&reader.typed, &jobs->machine_names, &reader.header);
  if (result == DONE) {
    result = read_jobs(&reader);
    close_rows(&reader.header.row);
  }
  free_sheet(&reader.typed);
  return result;
}
