/* Tries each delimiter on the first rows, and takes the row that reads best as a header. */
#include "input/csv_header.h"

#include "text.h"

#include <ctype.h>
#include <strings.h>

#define MAX_HEADER_LINE 1000
#define MAX_HEADING 64

/* In lower case, without spaces and punctuation. Among names, the first one listed is used. */
static const char *const *const known_headings[COLUMN_ROLES] = {
    [NAME_COLUMN] =
        (const char *const[]){"name", "jobname", "taskname", "job", "jobs", "task", "jobid",
                              "taskid", "jobno", "jobnumber", "id", "order", NULL},
    [P_COLUMN] = (const char *const[]){"p", "pj", "duration", "durations", "processingtime",
                                       "processingtimes", "processtime", "proctime", NULL},
    [W_COLUMN] = (const char *const[]){"w", "wj", "weight", "weights", NULL},
};

static const char *const role_names[] = {"name", "processing time", "weight"};
static const char *const role_flags[] = {"--name-column", "--p-column", "--w-column"};

/* Keeps letters and digits, and drops a unit in brackets, as in "Duration (min)". */
static void simplify(const char *heading, char simple[MAX_HEADING]) {
  size_t length = 0;
  while (*heading != '\0' && length + 1 < MAX_HEADING) {
    uint32_t character = next_character(&heading);
    if ((character == '(' || character == '[') && length > 0) {
      break;
    }
    if (character < 0x80 && isalnum((int)character)) {
      simple[length++] = (char)tolower((int)character);
    } else if (character >= 0x80 && !is_blank(character)) {
      simple[length++] = '?';
    }
  }
  simple[length] = '\0';
}

/* Returns the heading's position among those of `role`, or -1. */
static int rank_of(const char *heading, column_role role, const input_options *options) {
  if (options->heading[role] != NULL) {
    return strcasecmp(heading, options->heading[role]) == 0 ? 0 : -1;
  }
  char simple[MAX_HEADING];
  simplify(heading, simple);
  for (int rank = 0; known_headings[role][rank] != NULL; rank++) {
    if (strcmp(simple, known_headings[role][rank]) == 0) {
      return rank;
    }
  }
  return -1;
}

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

/* Returns how many roles the current row names, or 0 if p is not among them. */
static int count_roles(const csv_rows *rows, const input_options *options) {
  int roles = find_column(rows, 0, P_COLUMN, options) != NO_COLUMN;
  if (roles > 0) {
    roles += find_column(rows, 0, W_COLUMN, options) != NO_COLUMN;
    roles += find_column(rows, 0, NAME_COLUMN, options) != NO_COLUMN;
  }
  return roles;
}

typedef struct {
  char delimiter;
  size_t offset;
  size_t line;
  size_t width;
  int roles;
} candidate;

/* Looks no further than the first number under a p heading, so that no job is taken for a title. */
static bool try_delimiter(const document *source, char delimiter, const input_options *options,
                          candidate *best) {
  csv_rows rows;
  open_rows(&rows, source, delimiter, 0, 1);
  size_t p_column = NO_COLUMN;
  while (rows.offset < source->length && rows.next_line <= MAX_HEADER_LINE && !rows.no_memory &&
         !isdigit((unsigned char)cell(&rows, p_column)[0])) {
    candidate row = {.delimiter = delimiter, .offset = rows.offset, .line = rows.next_line};
    row.roles = next_row(&rows) ? count_roles(&rows, options) : 0;
    row.width = cell_count(&rows);
    if (row.roles > 0) {
      p_column = find_column(&rows, 0, P_COLUMN, options);
      if (row.roles > best->roles || (row.roles == best->roles && row.width > best->width)) {
        *best = row;
      }
    }
  }
  close_rows(&rows);
  return !rows.no_memory;
}

static outcome assign_columns(const csv_rows *rows, const input_options *options,
                              csv_header *header) {
  header->width = cell_count(rows);
  for (column_role role = NAME_COLUMN; role < COLUMN_ROLES; role++) {
    size_t first = find_column(rows, 0, role, options);
    header->column[role] = first;
    if (first == NO_COLUMN && options->heading[role] != NULL) {
      return refuse((place){.file = rows->source->name, .line = rows->line},
                    "the header has no column " QUOTED, options->heading[role]);
    }
    if (first != NO_COLUMN && role != NAME_COLUMN) {
      size_t second = find_column(rows, first + 1, role, options);
      if (second != NO_COLUMN) {
        return refuse(place_of_cell(rows, second),
                      "both " QUOTED " and " QUOTED " could be the %s; rename one or give %s",
                      cell(rows, first), cell(rows, second), role_names[role], role_flags[role]);
      }
    }
  }
  return DONE;
}

/* A misspelt weight heading must not pass in silence. */
static void note_missing_weights(const csv_rows *rows, const csv_header *header) {
  size_t used = 1 + (header->column[NAME_COLUMN] != NO_COLUMN);
  if (header->column[W_COLUMN] == NO_COLUMN && header->width > used) {
    note((place){.file = rows->source->name, .line = rows->line},
         "no column is headed w or weight, so every weight is 1; --w-column names another");
  }
}

static outcome refuse_headless(const document *source, const input_options *options) {
  place where = {.file = source->name, .line = 1};
  if (options->heading[P_COLUMN] != NULL) {
    return refuse(where, "no header row has a column " QUOTED, options->heading[P_COLUMN]);
  }
  return refuse(where, "found neither a JSON object nor a header row with a column p, duration or "
                       "processing time; add a row such as job,p,w or give --p-column");
}

outcome read_header(const document *source, const input_options *options, csv_rows *rows,
                    csv_header *header) {
  /* The comma comes last, so that a single column may hold decimal commas. */
  candidate best = {0};
  for (const char *delimiter = "\t;|,"; *delimiter != '\0'; delimiter++) {
    if (!try_delimiter(source, *delimiter, options, &best)) {
      return out_of_memory();
    }
  }
  if (best.roles == 0) {
    return refuse_headless(source, options);
  }
  open_rows(rows, source, best.delimiter, best.offset, best.line);
  outcome result = next_row(rows) ? assign_columns(rows, options, header) : out_of_memory();
  if (result == DONE) {
    note_missing_weights(rows, header);
  } else {
    close_rows(rows);
  }
  return result;
}

bool repeats_header(const csv_rows *rows, const input_options *options, const csv_header *header) {
  for (column_role role = NAME_COLUMN; role < COLUMN_ROLES; role++) {
    if (find_column(rows, 0, role, options) != header->column[role]) {
      return false;
    }
  }
  return true;
}
