/* Tries each delimiter on the first rows, and takes the row that reads best as a header. A usual
 * heading of the durations always wins, so that no other column can change a table's meaning. */
#include "input/csv_header.h"

#include "input/duration_columns.h"
#include "system/system.h"
#include "text.h"

#define MAX_HEADER_LINE 1000

static size_t find_column(const csv_rows *rows, size_t from, column_role role,
                          const input_options *options) {
  size_t found = NO_COLUMN;
  int best = 0;
  for (size_t column = from; column < cell_count(rows); column++) {
    int rank = rank_of(cell(rows, column), role, options);
    if (rank >= 0 && (found == NO_COLUMN || (role == NAME_COLUMN && rank < best))) {
      found = column;
      best = rank;
    }
  }
  return found;
}

/* Returns how many of the duration, the weight and the name the current row has headings for, or 0
 * if it cannot be a header. */
static int count_roles(const csv_rows *rows, const input_options *options, bool usual) {
  duration_hint hint = !usual ? hint_at_durations(rows, options)
                       : find_column(rows, 0, P_COLUMN, options) != NO_COLUMN ? DURATION_HEADINGS
                                                                              : NO_DURATIONS;
  if (hint == NO_DURATIONS) {
    return 0;
  }
  return (hint == DURATION_HEADINGS) + (find_column(rows, 0, W_COLUMN, options) != NO_COLUMN) +
         (find_column(rows, 0, NAME_COLUMN, options) != NO_COLUMN);
}

typedef struct {
  char delimiter;
  size_t offset;
  size_t line;
  size_t width;
  int roles;
  bool usual; /* whether the durations have a usual heading */
} candidate;

static bool holds_a_number(const csv_rows *rows) {
  for (size_t column = 0; column < cell_count(rows); column++) {
    if (is_digit(cell(rows, column)[0])) {
      return true;
    }
  }
  return false;
}

/* Looks no further than the first number under a heading, so that no job is taken for a title. */
static bool try_delimiter(const sheet *typed, char delimiter, candidate *best) {
  csv_rows rows;
  open_rows(&rows, typed->source, delimiter, 0, 1);
  size_t p_column = NO_COLUMN;
  bool headed = false;
  bool ended = false;
  while (rows.offset < typed->source->length && rows.next_line <= MAX_HEADER_LINE &&
         !rows.no_memory && !ended) {
    candidate row = {delimiter, rows.offset, rows.next_line, .usual = best->usual};
    row.roles = next_row(&rows) ? count_roles(&rows, typed->options, row.usual) : 0;
    row.width = cell_count(&rows);
    bool better = row.roles > best->roles || (row.roles == best->roles && row.width > best->width);
    if (row.roles > 0) {
      p_column = find_column(&rows, 0, P_COLUMN, typed->options);
      *best = better ? row : *best;
    }
    ended = row.usual ? is_digit(cell(&rows, p_column)[0])
                      : headed && !(better && row.roles > 0) && holds_a_number(&rows);
    headed |= row.roles > 0;
  }
  close_rows(&rows);
  return !rows.no_memory;
}

/* The comma comes last, so that a single column may hold decimal commas. */
static bool try_delimiters(const sheet *typed, candidate *best) {
  bool fits = true;
  for (const char *delimiter = "\t;|,"; fits && *delimiter != '\0'; delimiter++) {
    fits = try_delimiter(typed, *delimiter, best);
  }
  return fits;
}

/* A title "Duration" or a job named "P" has other text below it, where a header has a number. With
 * nothing below, it heads an empty table, which needs -m. */
static bool holds_up(const sheet *typed, const candidate *header) {
  csv_rows rows;
  open_rows(&rows, typed->source, header->delimiter, header->offset, header->line);
  size_t column = next_row(&rows) ? find_column(&rows, 0, P_COLUMN, typed->options) : NO_COLUMN;
  bool holds = typed->options->m != 0;
  while (next_row(&rows)) {
    const char *text = cell(&rows, column);
    if (first_filled(&rows, 0) != NO_COLUMN && !is_comment(&rows) &&
        rank_of(text, P_COLUMN, typed->options) < 0) {
      holds = parse_cell_number(text, &(decimal_marks){0}, &(decimal){0}) != not_a_number;
      break;
    }
  }
  close_rows(&rows);
  return holds;
}

static bool find_header(const sheet *typed, candidate *best) {
  const input_options *options = typed->options;
  *best = (candidate){.usual = true};
  if (options->machine_columns == NULL && !try_delimiters(typed, best)) {
    return false;
  }
  if (options->heading[P_COLUMN] != NULL || best->roles > 1 ||
      (best->roles == 1 && holds_up(typed, best))) {
    return true;
  }
  candidate other = {0};
  bool fits = try_delimiters(typed, &other);
  bool same_row = other.offset == best->offset && other.delimiter == best->delimiter;
  *best = other.roles > best->roles && !same_row ? other : *best;
  return fits;
}

static outcome refuse_headless(const sheet *typed) {
  place where = {.file = typed->source->name, .line = 1};
  const char *heading = typed->options->heading[P_COLUMN];
  if (heading != NULL) {
    return refuse(where, "no header row has a column " QUOTED, heading);
  }
  if (typed->options->machine_columns != NULL) {
    return refuse(where, "no header row has the columns " QUOTED, typed->options->machine_columns);
  }
  return refuse(where, "found neither a JSON object nor a header row with a column p, duration or "
                       "processing time; add a row such as job,p,w or give --p-column");
}

static outcome refuse_second(const csv_rows *row, size_t first, size_t second, column_role role) {
  return refuse_rivals(place_of_cell(row, second), cell(row, first), cell(row, second), role);
}

static outcome use_column(const csv_rows *row, size_t column, field *cells) {
  heading_parts parts = split_heading(cell(row, column));
  snprintf(cells->heading, sizeof cells->heading, "%s", cell(row, column));
  return add_column(cells, &parts, column) ? DONE : out_of_memory();
}

static outcome assign_durations(csv_header *header, bool usual, sheet *typed, string_array *names) {
  const csv_rows *row = &header->row;
  const input_options *options = typed->options;
  size_t first = usual ? find_column(row, 0, P_COLUMN, options) : NO_COLUMN;
  size_t second = first != NO_COLUMN ? find_column(row, first + 1, P_COLUMN, options) : NO_COLUMN;
  bool machines = options->heading[P_COLUMN] == NULL && has_machine_headings(row, options);
  header->column[P_COLUMN] = second == NO_COLUMN ? first : NO_COLUMN;
  if (second != NO_COLUMN && !machines) {
    return refuse_second(row, first, second, P_COLUMN);
  }
  if (header->column[P_COLUMN] == NO_COLUMN) {
    outcome result = find_duration_columns(row, typed, names);
    return result == DONE && typed->fields[P_COLUMN].width == 0 ? refuse_headless(typed) : result;
  }
  if (machines) {
    note(place_of_cell(row, first),
         QUOTED " holds for every machine; --machine-columns names a column for each",
         cell(row, first));
  }
  return use_column(row, first, &typed->fields[P_COLUMN]);
}

static bool holds_durations(const sheet *typed, size_t column) {
  const field *durations = &typed->fields[P_COLUMN];
  for (size_t k = 0; k < durations->width; k++) {
    if (durations->column[k].position == column) {
      return true;
    }
  }
  return false;
}

static outcome assign_role(csv_header *header, column_role role, sheet *typed) {
  const csv_rows *row = &header->row;
  const input_options *options = typed->options;
  size_t first = NO_COLUMN;
  for (size_t column = find_column(row, 0, role, options); column != NO_COLUMN;
       column = role == NAME_COLUMN ? NO_COLUMN : find_column(row, column + 1, role, options)) {
    if (typed->has_machine_columns && holds_durations(typed, column)) {
      continue;
    }
    if (first != NO_COLUMN && is_wanted(role, options)) {
      return refuse_second(row, first, column, role);
    }
    first = first != NO_COLUMN ? first : column;
    note_unused_rule(place_of_cell(row, column), cell(row, column), role, options);
  }
  header->column[role] = first;
  if (first == NO_COLUMN && options->heading[role] != NULL) {
    return refuse(place_of_row(row), "the header has no column " QUOTED, options->heading[role]);
  }
  bool used = first != NO_COLUMN && role != NAME_COLUMN && is_wanted(role, options);
  return used ? use_column(row, first, &typed->fields[role]) : DONE;
}

/* A misspelt weight heading must not pass in silence. */
static void note_missing_weights(const csv_header *header, const sheet *typed) {
  size_t used = typed->fields[P_COLUMN].width;
  for (column_role role = NAME_COLUMN; role < COLUMN_ROLES; role++) {
    used += role != P_COLUMN && header->column[role] != NO_COLUMN;
  }
  if (header->column[W_COLUMN] == NO_COLUMN && cell_count(&header->row) > used) {
    note(place_of_row(&header->row),
         "no column is headed w or weight, so every weight is 1; --w-column names another");
  }
}

outcome read_header(sheet *typed, string_array *machine_names, csv_header *header) {
  candidate best;
  if (!find_header(typed, &best)) {
    return out_of_memory();
  }
  if (best.roles == 0) {
    return refuse_headless(typed);
  }
  open_rows(&header->row, typed->source, best.delimiter, best.offset, best.line);
  outcome result = next_row(&header->row)
                       ? assign_durations(header, best.usual, typed, machine_names)
                       : out_of_memory();
  for (column_role role = NAME_COLUMN; role < COLUMN_ROLES && result == DONE; role++) {
    result = role != P_COLUMN ? assign_role(header, role, typed) : DONE;
  }
  if (result == DONE) {
    note_missing_weights(header, typed);
  } else {
    close_rows(&header->row);
  }
  return result;
}

bool repeats_header(const csv_rows *rows, const input_options *options, const csv_header *header) {
  if (header->column[P_COLUMN] == NO_COLUMN) {
    size_t column = 0;
    while (column < cell_count(&header->row) &&
           strcasecmp(cell(rows, column), cell(&header->row, column)) == 0) {
      column++;
    }
    return column == cell_count(&header->row);
  }
  const char *p = cell(rows, header->column[P_COLUMN]);
  bool same = !parse_digits(p, strlen(p), &(int64_t){0}) && rank_of(p, P_COLUMN, options) >= 0;
  for (column_role role = NAME_COLUMN; same && role < RELEASE_COLUMN; role++) {
    same = find_column(rows, 0, role, options) == header->column[role];
  }
  return same;
}
