/* Sorts a header's columns by how much they look like durations, and takes the likeliest kind. */
#include "input/duration_columns.h"

#include "input/duration.h"
#include "system/system.h"
#include "text.h"

typedef enum {
  OTHER_USE,
  UNKNOWN,          /* Lathe */
  WITH_TIME_UNIT,   /* Lathe (min) */
  DURATION_WORD,    /* hours */
  DURATION_ON,      /* Duration on Lathe */
  NUMBERED_MACHINE, /* M1 */
  HEADING_KINDS,
} heading_kind;

typedef struct {
  size_t count[HEADING_KINDS];
  size_t last[HEADING_KINDS];
} census;

/* Returns what follows a word such as "duration" that stands by itself, or null. */
static const char *after_duration_word(const char *stem) {
  size_t length = count_letters(stem);
  if (is_one_of(stem, length, "processing") && stem[length] != '\0') {
    stem += length + 1;
    length = count_letters(stem);
    return is_one_of(stem, length, "time") ? stem + length : NULL;
  }
  bool time_on = strncasecmp(stem, "time on ", strlen("time on ")) == 0;
  return time_on || is_one_of(stem, length, "p,duration") ? stem + length : NULL;
}

static bool is_numbered(const char *stem) {
  size_t letters = count_letters(stem);
  const char *label = stem + letters + strspn(stem + letters, " _-#");
  bool digits = is_digit(*label) && label[strspn(label, "0123456789")] == '\0';
  return digits ? is_one_of(stem, letters, "m,p,machine")
                : strlen(label) == 1 && is_one_of(stem, letters, "machine");
}

/* Returns the parts of a machine's heading, with the machine's name as the stem. */
static heading_parts machine_parts(const char *heading) {
  heading_parts parts = split_heading(heading);
  const char *name = is_numbered(parts.stem) ? NULL : after_duration_word(parts.stem);
  if (name == NULL) {
    return parts;
  }
  name += strspn(name, " \n_-:");
  size_t letters = count_letters(name + (*name == '('));
  if (*name == '(' && strncmp(name + 1 + letters, ") ", 2) == 0) {
    parts.unit = unit_named(name + 1, letters);
    name += parts.unit != NO_UNIT ? letters + 3 : 0;
  }
  name += strncasecmp(name, "on ", 3) == 0 ? 3 : 0;
  bool bracketed = *name == '(' || *name == '[';
  heading_parts named = {.unit = parts.unit, .names_clock = parts.names_clock};
  if (*name == '\0' && strlen(parts.symbol) == 1) { /* "Duration D" among A, B and C */
    name = parts.symbol;
    named.unit = NO_UNIT;
  }
  name += bracketed;
  memcpy(named.stem, name, strcspn(name, bracketed ? ")]" : ""));
  return named.stem[0] != '\0' ? named : parts;
}

/* Here the headings "r" and "d" are names of machines, as A to C are. */
static bool has_other_use(const char *heading, const input_options *options) {
  for (column_role role = NAME_COLUMN; role < COLUMN_ROLES; role++) {
    bool letter = role >= RELEASE_COLUMN && options->heading[role] == NULL && strlen(heading) == 1;
    if (role != P_COLUMN && !letter && rank_of(heading, role, options) >= 0) {
      return true;
    }
  }
  return heading[0] == '\0';
}

static heading_kind kind_of(const char *heading, const input_options *options) {
  heading_parts parts = split_heading(heading);
  if (is_numbered(parts.stem)) {
    return NUMBERED_MACHINE;
  }
  if (has_other_use(heading, options) || is_bystander(parts.stem)) {
    return OTHER_USE;
  }
  if (strcmp(machine_parts(heading).stem, parts.stem) != 0) {
    return DURATION_ON;
  }
  if (parts.stem[0] == '\0' || may_mean_duration(parts.stem)) {
    return DURATION_WORD;
  }
  return parts.unit != NO_UNIT ? WITH_TIME_UNIT : UNKNOWN;
}

static census take_census(const csv_rows *rows, const input_options *options) {
  census found = {0};
  for (size_t column = 0; column < cell_count(rows); column++) {
    heading_kind kind = kind_of(cell(rows, column), options);
    found.count[kind]++;
    found.last[kind] = column;
  }
  return found;
}

static bool shows_machines(const census *found) {
  return found->count[DURATION_ON] + found->count[NUMBERED_MACHINE] > 1;
}

bool has_machine_headings(const csv_rows *rows, const input_options *options) {
  census found = take_census(rows, options);
  return shows_machines(&found);
}

/* Returns the column of the first heading in `*list`, and steps past that heading. */
static size_t next_listed(const csv_rows *rows, const char **list, char heading[MAX_HEADING]) {
  size_t length = strcspn(*list, ",");
  snprintf(heading, MAX_HEADING, "%.*s", (int)length, *list);
  *list += length + ((*list)[length] == ',');
  const char *wanted = trim(heading);
  for (size_t column = 0; column < cell_count(rows) && *wanted != '\0'; column++) {
    if (strcasecmp(cell(rows, column), wanted) == 0 ||
        strcasecmp(machine_parts(cell(rows, column)).stem, wanted) == 0) {
      return column;
    }
  }
  return NO_COLUMN;
}

duration_hint hint_at_durations(const csv_rows *rows, const input_options *options) {
  if (options->machine_columns != NULL) {
    const char *list = options->machine_columns;
    char heading[MAX_HEADING];
    return next_listed(rows, &list, heading) != NO_COLUMN ? DURATION_HEADINGS : NO_DURATIONS;
  }
  census found = take_census(rows, options);
  if (found.count[OTHER_USE] + found.count[UNKNOWN] < cell_count(rows)) {
    return DURATION_HEADINGS;
  }
  return found.count[UNKNOWN] > 1 ? UNKNOWN_HEADINGS : NO_DURATIONS;
}

static outcome add_machine(const csv_rows *rows, size_t column, sheet *typed, string_array *names) {
  heading_parts parts = machine_parts(cell(rows, column));
  if (string_count(names) == MAX_MACHINE_COLUMNS) {
    return refuse(place_of_cell(rows, column), TOO_MANY_COLUMNS);
  }
  for (size_t k = 0; k < string_count(names); k++) {
    if (strcasecmp(string_at(names, k), parts.stem) == 0) {
      return refuse(place_of_cell(rows, column), "two machines are named " QUOTED, parts.stem);
    }
  }
  typed->has_machine_columns = true;
  return add_column(&typed->fields[P_COLUMN], &parts, column) &&
                 append_string(names, parts.stem, strlen(parts.stem))
             ? DONE
             : out_of_memory();
}

static outcome add_listed_machines(const csv_rows *rows, sheet *typed, string_array *names) {
  outcome result = DONE;
  for (const char *list = typed->options->machine_columns; result == DONE && *list != '\0';) {
    char heading[MAX_HEADING];
    size_t column = next_listed(rows, &list, heading);
    result = column != NO_COLUMN
                 ? add_machine(rows, column, typed, names)
                 : refuse(place_of_row(rows), "the header has no column " QUOTED, trim(heading));
  }
  return result;
}

static outcome add_marked_machines(const csv_rows *rows, const census *found, sheet *typed,
                                   string_array *names) {
  outcome result = DONE;
  for (size_t column = 0; result == DONE && column < cell_count(rows); column++) {
    if (kind_of(cell(rows, column), typed->options) >= DURATION_ON) {
      result = add_machine(rows, column, typed, names);
    }
  }
  if (result == DONE &&
      found->count[OTHER_USE] + found->count[NUMBERED_MACHINE] < cell_count(rows)) {
    note_machines(place_of_row(rows), names, "without --machine-columns, the durations are under");
  }
  return result;
}

/* Stores by how many cells the durations in each column outnumber its other text. */
static bool count_durations(const csv_rows *header, int64_t *lead) {
  csv_rows rows;
  open_rows_after(&rows, header);
  while (next_row(&rows)) {
    for (size_t column = 0; column < cell_count(header) && column < cell_count(&rows); column++) {
      const char *text = cell(&rows, column);
      bool number = parse_duration(text, &(decimal_marks){0}, &(duration){0}) != not_a_number;
      lead[column] += number ? 1 : means_no_time(text) ? 0 : -1;
    }
  }
  close_rows(&rows);
  return !rows.no_memory;
}

/* Unknown headings may as well be a duration and a weight in another language. Whoever gives -m
 * more likely has such a table. */
static outcome guess_machines(const csv_rows *rows, sheet *typed, string_array *names) {
  int64_t *lead = calloc(cell_count(rows) + 1, sizeof *lead);
  if (lead == NULL || !count_durations(rows, lead)) {
    free(lead);
    return out_of_memory();
  }
  size_t count = 0;
  bool numbered = false;
  for (size_t column = 0; column < cell_count(rows); column++) {
    heading_kind kind = kind_of(cell(rows, column), typed->options);
    lead[column] = kind != OTHER_USE && lead[column] > 0;
    count += (size_t)lead[column];
    numbered |= lead[column] && kind == NUMBERED_MACHINE;
  }
  outcome result = DONE;
  for (size_t column = 0; result == DONE && column < cell_count(rows); column++) {
    if (lead[column] && (count > 1 || numbered)) {
      result = add_machine(rows, column, typed, names);
    }
  }
  free(lead);
  if (result == DONE && count > 1 && typed->options->m != 0) {
    return refuse(place_of_row(rows),
                  "no column is headed p or duration; give --p-column or, if " QUOTED " and " QUOTED
                  " are machines, leave out -m or give --machine-columns",
                  string_at(names, 0), string_at(names, 1));
  }
  if (result == DONE && count > 1) {
    note_machines(place_of_row(rows), names,
                  "without --p-column or --machine-columns, the durations are under");
  }
  return result;
}

static outcome add_single_column(const csv_rows *rows, const census *found, heading_kind kind,
                                 sheet *typed) {
  size_t column = found->last[kind];
  heading_parts parts = split_heading(cell(rows, column));
  if (found->count[kind] > 1) {
    return refuse(place_of_cell(rows, column),
                  "both " QUOTED " and an earlier column could be the processing time; rename one "
                  "or give --p-column",
                  cell(rows, column));
  }
  if (parts.stem[0] != '\0' && !may_mean_duration(parts.stem)) {
    note(place_of_cell(rows, column),
         QUOTED " is taken as the processing time; --p-column names another", cell(rows, column));
  }
  return add_column(&typed->fields[P_COLUMN], &parts, column) ? DONE : out_of_memory();
}

outcome find_duration_columns(const csv_rows *rows, sheet *typed, string_array *names) {
  if (typed->options->machine_columns != NULL) {
    return add_listed_machines(rows, typed, names);
  }
  census found = take_census(rows, typed->options);
  if (shows_machines(&found)) {
    return add_marked_machines(rows, &found, typed, names);
  }
  if (found.count[DURATION_WORD] > 0) {
    return add_single_column(rows, &found, DURATION_WORD, typed);
  }
  if (found.count[DURATION_ON] > 0) {
    return add_single_column(rows, &found, DURATION_ON, typed);
  }
  if (found.count[WITH_TIME_UNIT] == 1 && found.count[NUMBERED_MACHINE] == 0) {
    return add_single_column(rows, &found, WITH_TIME_UNIT, typed);
  }
  return guess_machines(rows, typed, names);
}
