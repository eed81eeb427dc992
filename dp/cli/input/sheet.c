/* Stores cells, and names them in messages. */
#include "input/sheet.h"

#include "input/encoding.h"
#include "text.h"

#define JSON_NUMBER '#'
#define MOST_EVERYDAY_DECIMALS 6
#define MOST_NAMED_MACHINES 10

bool add_column(field *cells, const heading_parts *parts, size_t position) {
  sheet_column *grown = realloc(cells->column, (cells->width + 1) * sizeof *grown);
  if (grown != NULL) {
    cells->column = grown;
    grown[cells->width++] = (sheet_column){position, parts->unit, parts->names_clock};
  }
  return grown != NULL;
}

static bool add_cell(field *cells, const char *text, size_t length, char kind) {
  int64_t value = 0;
  if (!parse_digits(text, length, &value)) {
    value = -1 - (int64_t)string_count(&cells->texts);
    byte_array *bytes = &cells->texts.bytes;
    if (!append_string(&cells->texts, &kind, 1)) {
      return false;
    }
    bytes->count--;
    if (!append_bytes(bytes, text, length)) {
      return false;
    }
    bytes->count++;
  }
  return append_number(&cells->cells, value);
}

bool add_table_cell(field *cells, const char *text) {
  return add_cell(cells, text, strlen(text), '"');
}

bool add_json_cell(field *cells, const char *text, size_t length, bool is_number, size_t offset) {
  return add_cell(cells, text, length, is_number ? JSON_NUMBER : '"') &&
         (is_whole(cells, cells->cells.count - 1) ||
          append_number(&cells->offsets, (int64_t)offset));
}

sheet_column column_of(const field *cells, size_t i) {
  return cells->column != NULL ? cells->column[i % cells->width] : (sheet_column){0};
}

time_unit declared_unit(const sheet *typed) {
  const field *durations = &typed->fields[P_COLUMN];
  time_unit unit = column_of(durations, 0).unit;
  for (size_t k = 1; k < durations->width; k++) {
    unit = column_of(durations, k).unit == unit ? unit : NO_UNIT;
  }
  return unit != NO_UNIT ? unit : typed->options->unit;
}

static size_t text_index(const field *cells, size_t i) {
  return (size_t)(-1 - cells->cells.value[i]);
}

const char *text_of_cell(const field *cells, size_t i) {
  return string_at(&cells->texts, text_index(cells, i)) + 1;
}

bool is_json_number(const field *cells, size_t i) {
  return text_of_cell(cells, i)[-1] == JSON_NUMBER;
}

typedef struct {
  place where;
  char subject[256];
} mention;

static mention mention_cell(const sheet *typed, column_role role, size_t i) {
  const field *cells = &typed->fields[role];
  bool whole = is_whole(cells, i);
  spelling number = spell_decimal(cells->cells.value[i], 0, SHORTEST);
  const char *text = whole ? number.text : text_of_cell(cells, i);
  mention said = {.where.file = typed->source->name};
  if (!typed->is_json) {
    said.where.line = (size_t)typed->lines.value[i / cells->width];
    said.where.column = column_of(cells, i).position + 1;
    snprintf(said.subject, sizeof said.subject, "the %s " QUOTED, words_for[role].noun, text);
    return said;
  }
  if (!whole) {
    said.where = locate(typed->source, (size_t)cells->offsets.value[text_index(cells, i)]);
  }
  char machine[32] = "";
  if (role == P_COLUMN && typed->has_machine_columns) {
    snprintf(machine, sizeof machine, "[%zu]", i % cells->width + 1);
  }
  const char *quote = whole || is_json_number(cells, i) ? "" : "\"";
  snprintf(said.subject, sizeof said.subject, "%.60s[%zu]%s = %s%.60s%s", cells->heading,
           i / cells->width + 1, machine, quote, text, quote);
  return said;
}

outcome refuse_cell(const sheet *typed, column_role role, size_t i, const char *phrase) {
  mention said = mention_cell(typed, role, i);
  return refuse(said.where, "%s %s", said.subject, phrase);
}

void note_cell(const sheet *typed, column_role role, size_t i, const char *phrase) {
  mention said = mention_cell(typed, role, i);
  note(said.where, "%s %s", said.subject, phrase);
}

void note_settled_mark(const sheet *typed, column_role role, size_t i, const decimal_marks *marks) {
  mention said = mention_cell(typed, role, i);
  note(said.where, "%s is read like the rest of its column, as with --decimal-mark %s",
       said.subject, marks->comma_seen ? "comma" : "point");
}

void note_fine_steps(const sheet *typed, column_role role, size_t i, int decimals) {
  if (decimals > MOST_EVERYDAY_DECIMALS) {
    note_cell(typed, role, i,
              "has so many decimals that sums may overflow, and a proof be out of reach; round it");
  }
}

void note_machines(place where, const string_array *names, const char *found) {
  char list[MOST_NAMED_MACHINES * 48] = "";
  size_t count = string_count(names);
  for (size_t k = 0; k < count && k < MOST_NAMED_MACHINES; k++) {
    size_t length = strlen(list);
    snprintf(list + length, sizeof list - length, "%s\"%.40s\"", k > 0 ? ", " : "",
             string_at(names, k));
  }
  note(where, "%s %s%s, taken as %zu machine%s", found, list,
       count > MOST_NAMED_MACHINES ? " and more" : "", count, count == 1 ? "" : "s");
}

void free_sheet(sheet *typed) {
  for (field *cells = typed->fields; cells < typed->fields + COLUMN_ROLES; cells++) {
    free(cells->column);
    free(cells->cells.value);
    free_strings(&cells->texts);
    free(cells->offsets.value);
  }
  free(typed->lines.value);
}
