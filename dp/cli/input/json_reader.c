/* Reads {"m": 3, "p": [...], "w": [...]} with YAJL's event parser, which builds no tree. */
#include "input/encoding.h"
#include "input/interpret.h"
#include "text.h"

#include <yajl/yajl_parse.h>

#define MAX_DEPTH 100
#define MAX_NOTES 5

/* Beside the roles of the keys that hold arrays. No key holds names. */
#define MACHINES_KEY NAME_COLUMN
#define IGNORED_KEY COLUMN_ROLES

/* How deep a value lies: in the object, in an array of jobs, in what that holds for one job, in a
 * set such as {"set": [1, [3, 5]]}, or in a range of that. */
enum {
  UNDER_KEY = 1,
  IN_ARRAY,
  IN_JOB,
  IN_SET,
  IN_RANGE
};

typedef struct {
  sheet typed;
  yajl_handle parser;
  job_list *jobs;
  outcome result;
  int depth;
  column_role current;
  size_t keys_seen[COLUMN_ROLES + 1];
  size_t job;      /* in the current array */
  size_t entry;    /* in what that holds for the job */
  bool in_object;  /* whether that is an object */
  byte_array text; /* a string, or the job's machines as a table would list them */
} json_reader;

/* Returns where the token that was just read, of `length` bytes, starts. */
static size_t token_offset(const json_reader *reader, size_t length) {
  size_t end = yajl_get_bytes_consumed(reader->parser);
  return end > length ? end - length : 0;
}

static place here(const json_reader *reader, size_t length) {
  return locate(reader->typed.source, token_offset(reader, length));
}

/* Returns what a YAJL callback must: whether to go on. */
static int go_on(json_reader *reader, outcome result) {
  reader->result = result;
  return result == DONE;
}

static field *current_field(json_reader *reader) {
  return &reader->typed.fields[reader->current];
}

static const char *wanted_value(const json_reader *reader) {
  if (reader->current == ALLOWED_COLUMN) {
    return "a list of machines such as [1, 3] or {\"set\": [1, 3]}";
  }
  if (reader->current != P_COLUMN || reader->job == 0) {
    return "a number";
  }
  return reader->typed.has_machine_columns ? "an array of numbers, like p[1]"
                                           : "a number, like p[1]";
}

/* Handles a value that is of no use where it stands, which is fine only under an ignored key. */
static int on_misfit(json_reader *reader, const char *found, size_t length) {
  if (reader->depth > 0 && reader->current == IGNORED_KEY) {
    return true;
  }
  place where = here(reader, length);
  if (reader->depth == 0) {
    return go_on(reader, refuse(where,
                                "found %s, but the data must be an object such as "
                                "{\"m\": 2, \"p\": [3, 1], \"w\": [1, 2]}",
                                found));
  }
  const char *name = current_field(reader)->heading;
  if (reader->depth == IN_JOB && reader->current == P_COLUMN) {
    return go_on(reader, refuse(where, "p[%zu][%zu] must be a number or null, not %s",
                                reader->job + 1, reader->entry + 1, found));
  }
  if (reader->depth > UNDER_KEY) {
    return go_on(reader, refuse(where, "%s[%zu] must be %s, not %s", name, reader->job + 1,
                                wanted_value(reader), found));
  }
  const char *wanted = reader->current == MACHINES_KEY ? "a whole number" : "an array";
  return go_on(reader, refuse(where, "\"%s\" must be %s, not %s", name, wanted, found));
}

static int shown_length(size_t length) {
  return length < 60 ? (int)length : 60;
}

static outcome read_machines(json_reader *reader, const char *text, size_t length) {
  const char *fault = parse_whole_number(text, length, &reader->jobs->m);
  if (fault != NULL || reader->jobs->m == 0) {
    return refuse(here(reader, length),
                  "m = %.*s, but the number of machines must be a whole number from 1 to 2^63 - 1",
                  shown_length(length), text);
  }
  return DONE;
}

static bool expects_cell(const json_reader *reader) {
  bool in_table = reader->current == P_COLUMN && reader->typed.has_machine_columns;
  return reader->current != IGNORED_KEY && reader->depth == (in_table ? IN_JOB : IN_ARRAY);
}

static bool expects_machine(const json_reader *reader) {
  return reader->current == ALLOWED_COLUMN && reader->depth >= IN_JOB + reader->in_object;
}

static int add_cell(json_reader *reader, const char *text, size_t length, bool is_number) {
  field *cells = current_field(reader);
  size_t width = length + (is_number ? 0 : 2);
  if (cells->cells.count == MAX_JOBS) {
    return go_on(reader, refuse(here(reader, width), TOO_MANY_JOBS));
  }
  reader->job += reader->depth == IN_ARRAY;
  reader->entry++;
  return add_json_cell(cells, text, length, is_number, token_offset(reader, width)) ||
         go_on(reader, out_of_memory());
}

static int add_machine(json_reader *reader, const char *text, size_t length) {
  byte_array *list = &reader->text;
  bool follows = list->count > 0 && list->byte[list->count - 1] != ' ';
  const char *separator = !follows ? "" : reader->depth == IN_RANGE ? "-" : ", ";
  return (append_bytes(list, separator, strlen(separator)) && append_bytes(list, text, length)) ||
         go_on(reader, out_of_memory());
}

static int on_number(void *context, const char *text, size_t length) {
  json_reader *reader = context;
  if (reader->depth == UNDER_KEY && reader->current == MACHINES_KEY) {
    return go_on(reader, read_machines(reader, text, length));
  }
  if (expects_cell(reader)) {
    return add_cell(reader, text, length, true);
  }
  return expects_machine(reader) ? add_machine(reader, text, length)
                                 : on_misfit(reader, "a number", length);
}

static int on_null(void *context) {
  json_reader *reader = context;
  bool optional = reader->current >= RELEASE_COLUMN || reader->depth == IN_JOB;
  return optional && expects_cell(reader) ? add_cell(reader, "null", strlen("null"), true)
                                          : on_misfit(reader, "null", strlen("null"));
}

/* A job's machines may be a row with a truth value for each. */
static int on_boolean(void *context, int value) {
  json_reader *reader = context;
  const char *word = value ? "true" : "false";
  if (!expects_machine(reader) || reader->in_object) {
    return on_misfit(reader, word, strlen(word));
  }
  spelling number = spell_decimal((int64_t)++reader->entry, 0, SHORTEST);
  return !value || add_machine(reader, number.text, number.length);
}

static int on_string(void *context, const unsigned char *bytes, size_t length) {
  json_reader *reader = context;
  const char *text = (const char *)bytes;
  if (memchr(text, '\0', length) != NULL) {
    return on_misfit(reader, "a string with a null character", length + 2);
  }
  if (!expects_cell(reader)) {
    return expects_machine(reader) ? add_machine(reader, text, length)
                                   : on_misfit(reader, "a string", length + 2);
  }
  reader->text.count = 0;
  if (!append_bytes(&reader->text, text, length)) {
    return go_on(reader, out_of_memory());
  }
  text = trim(reader->text.byte);
  return add_cell(reader, text, strlen(text), false);
}

static int descend(json_reader *reader, bool into_object) {
  if (++reader->depth > MAX_DEPTH) {
    return go_on(reader, refuse(here(reader, 1), "values are nested more than %d deep", MAX_DEPTH));
  }
  if (reader->depth == IN_JOB) {
    reader->entry = 0;
    reader->text.count = 0;
    reader->in_object = into_object;
  }
  return true;
}

static int on_object(void *context) {
  json_reader *reader = context;
  bool fits = reader->depth == 0 || (reader->current == ALLOWED_COLUMN && expects_cell(reader));
  return (fits || on_misfit(reader, "an object", 1)) && descend(reader, true);
}

static bool expects_array(const json_reader *reader) {
  switch (reader->depth) {
  case UNDER_KEY:
    return reader->current != MACHINES_KEY;
  case IN_ARRAY:
    return reader->current == ALLOWED_COLUMN ||
           (reader->current == P_COLUMN && reader->typed.has_machine_columns);
  case IN_JOB:
  case IN_SET:
    return reader->current == ALLOWED_COLUMN && reader->in_object;
  default:
    return false;
  }
}

static int on_array(void *context) {
  json_reader *reader = context;
  if (reader->current == P_COLUMN && reader->depth == IN_ARRAY && reader->job == 0) {
    reader->typed.has_machine_columns = true;
  }
  if (!expects_array(reader)) {
    return on_misfit(reader, "an array", 1) && descend(reader, false);
  }
  bool opens_range = reader->current == ALLOWED_COLUMN && reader->depth == IN_SET;
  return (!opens_range || add_machine(reader, "", 0)) && descend(reader, false);
}

static outcome end_durations(json_reader *reader) {
  field *cells = current_field(reader);
  cells->width = reader->job++ == 0 ? reader->entry : cells->width;
  if (cells->width == 0) {
    return refuse(here(reader, 1), "p[1] is empty, but needs a duration for each machine");
  }
  if (reader->entry != cells->width) {
    return refuse(here(reader, 1),
                  "p[%zu] and p[1] must have the same length, but have %zu and %zu", reader->job,
                  reader->entry, cells->width);
  }
  return cells->width > MAX_MACHINE_COLUMNS ? refuse(here(reader, 1), TOO_MANY_COLUMNS) : DONE;
}

static int on_end(void *context) {
  json_reader *reader = context;
  if (reader->depth-- != IN_JOB || reader->current == IGNORED_KEY) {
    return true;
  }
  if (reader->current == P_COLUMN) {
    return go_on(reader, end_durations(reader));
  }
  const byte_array *list = &reader->text;
  return list->count > 0 ? add_cell(reader, list->byte, list->count, false)
                         : add_cell(reader, "none", strlen("none"), false);
}

/* In MiniZinc data, "machines" is more often their number or their names than a rule. */
static column_role role_of_key(const char *key, const input_options *options) {
  static const char *const letters[] = {[MACHINES_KEY] = "m", [P_COLUMN] = "p", [W_COLUMN] = "w"};
  bool vague =
      options->heading[ALLOWED_COLUMN] == NULL && is_one_of(key, strlen(key), "machine,machines");
  column_role role = MACHINES_KEY;
  while (role < IGNORED_KEY && !(role < RELEASE_COLUMN ? is_one_of(key, strlen(key), letters[role])
                                                       : rank_of(key, role, options) >= 0)) {
    role++;
  }
  return vague ? IGNORED_KEY : role;
}

static outcome take_key(json_reader *reader, const char *key, size_t length) {
  const input_options *options = reader->typed.options;
  column_role role = strlen(key) == length ? role_of_key(key, options) : IGNORED_KEY;
  bool wanted = role != IGNORED_KEY && is_wanted(role, options);
  reader->current = wanted ? role : IGNORED_KEY;
  reader->job = 0;
  if (reader->keys_seen[role]++ < MAX_NOTES) {
    if (role == IGNORED_KEY) {
      note(here(reader, length + 2), QUOTED " is ignored", key);
    } else if (role >= RELEASE_COLUMN) {
      note_unused_rule(here(reader, length + 2), key, role, options);
    }
  }
  if (!wanted) {
    return DONE;
  }
  field *cells = current_field(reader);
  if (cells->width > 0) {
    return role < RELEASE_COLUMN || strcmp(key, cells->heading) == 0
               ? refuse(here(reader, length + 2), "\"%s\" is given twice", key)
               : refuse_rivals(here(reader, length + 2), cells->heading, key, role);
  }
  snprintf(cells->heading, sizeof cells->heading, "%s", key);
  if (role < RELEASE_COLUMN) {
    cells->width = 1;
    return DONE;
  }
  heading_parts parts = split_heading(key);
  return add_column(cells, &parts, 0) ? DONE : out_of_memory();
}

static int on_key(void *context, const unsigned char *bytes, size_t length) {
  json_reader *reader = context;
  char key[MAX_HEADING] = "";
  memcpy(key, bytes, length < MAX_HEADING ? length : MAX_HEADING - 1);
  if (reader->depth == UNDER_KEY) {
    return go_on(reader, take_key(reader, key, length));
  }
  return strcmp(key, "set") == 0 || on_misfit(reader, "an object with another key", length + 2);
}

static outcome refuse_syntax(const json_reader *reader, place where) {
  unsigned char *error = yajl_get_error(reader->parser, 0, NULL, 0);
  if (error == NULL) {
    return out_of_memory();
  }
  const char *colon = strstr((const char *)error, ": ");
  const char *cause = colon != NULL ? colon + 2 : (const char *)error;
  outcome result = refuse(where, "invalid JSON: %.*s", (int)strcspn(cause, "\n"), cause);
  yajl_free_error(reader->parser, error);
  return result;
}

static outcome parse(json_reader *reader) {
  const document *source = reader->typed.source;
  yajl_config(reader->parser, yajl_allow_comments, 1);
  yajl_status status =
      yajl_parse(reader->parser, (const unsigned char *)source->text, source->length);
  if (status == yajl_status_error) {
    return refuse_syntax(reader, here(reader, 1));
  }
  if (status == yajl_status_ok && yajl_complete_parse(reader->parser) == yajl_status_error) {
    return refuse_syntax(reader, locate(source, source->length));
  }
  return reader->result;
}

static outcome check_arrays(const sheet *typed) {
  place where = {.file = typed->source->name};
  const field *p = &typed->fields[P_COLUMN];
  if (p->width == 0) {
    return refuse(where, "\"p\", the array of processing times, is missing");
  }
  if (typed->fields[W_COLUMN].width == 0) {
    return refuse(where, "\"w\", the array of weights, is missing");
  }
  for (column_role role = W_COLUMN; role < COLUMN_ROLES; role++) {
    const field *cells = &typed->fields[role];
    const char *named = typed->options->heading[role];
    if (cells->width > 0 && cells->cells.count != p->cells.count / p->width) {
      return refuse(where,
                    "\"p\" and \"%s\" must have the same length, but have %zu and %zu values",
                    cells->heading, p->cells.count / p->width, cells->cells.count);
    }
    if (cells->width == 0 && named != NULL && is_wanted(role, typed->options)) {
      return refuse(where, "the data has no key " QUOTED, named);
    }
  }
  return DONE;
}

outcome read_json(const document *source, const input_options *options, job_list *jobs) {
  static const yajl_callbacks callbacks = {
      .yajl_null = on_null,
      .yajl_boolean = on_boolean,
      .yajl_number = on_number,
      .yajl_string = on_string,
      .yajl_start_map = on_object,
      .yajl_map_key = on_key,
      .yajl_end_map = on_end,
      .yajl_start_array = on_array,
      .yajl_end_array = on_end,
  };
  json_reader reader = {.typed = {.source = source, .options = options, .is_json = true},
                        .jobs = jobs,
                        .current = IGNORED_KEY};
  reader.parser = yajl_alloc(&callbacks, NULL, &reader);
  if (reader.parser == NULL) {
    return out_of_memory();
  }
  outcome result = parse(&reader);
  yajl_free(reader.parser);
  free(reader.text.byte);
  if (result == DONE) {
    result = check_arrays(&reader.typed);
  }
  if (result == DONE) {
    result = interpret_sheet(&reader.typed, jobs);
  }
  if (result == DONE) {
    merge_equal_columns(jobs);
  }
  free_sheet(&reader.typed);
  return result;
}
