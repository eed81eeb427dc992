/* Reads {"m": 3, "p": [...], "w": [...]} with YAJL's event parser, which builds no tree. */
#include "input/encoding.h"
#include "input/number.h"

#include <stdio.h>
#include <strings.h>
#include <yajl/yajl_parse.h>

#define MAX_DEPTH 100
#define MAX_NOTES 5

typedef enum {
  KEY_M,
  KEY_P,
  KEY_W,
  KEY_OTHER,
} key;

static const char *const key_names[] = {"m", "p", "w"};

typedef struct {
  const document *source;
  yajl_handle parser;
  job_list *jobs;
  outcome result;
  int depth;
  key current;
  bool seen[KEY_OTHER];
  int ignored_keys;
} json_reader;

/* Returns where the token that was just read, of `length` bytes, starts. */
static place here(const json_reader *reader, size_t length) {
  size_t end = yajl_get_bytes_consumed(reader->parser);
  return locate(reader->source, end > length ? end - length : 0);
}

/* Returns what a YAJL callback must: whether to go on. */
static int go_on(json_reader *reader, outcome result) {
  reader->result = result;
  return result == DONE;
}

static number_array *current_array(const json_reader *reader) {
  return reader->current == KEY_P ? &reader->jobs->p : &reader->jobs->w;
}

/* Handles a value that is of no use where it stands, which is fine only under an unknown key. */
static int on_misfit(json_reader *reader, const char *found, size_t length) {
  if (reader->depth > 0 && reader->current == KEY_OTHER) {
    return true;
  }
  place where = here(reader, length);
  if (reader->depth == 0) {
    return go_on(reader, refuse(where,
                                "found %s, but the data must be an object such as "
                                "{\"m\": 2, \"p\": [3, 1], \"w\": [1, 2]}",
                                found));
  }
  const char *name = key_names[reader->current];
  if (reader->depth > 1) {
    return go_on(reader, refuse(where, "%s[%zu] must be a whole number, not %s", name,
                                current_array(reader)->count + 1, found));
  }
  const char *wanted = reader->current == KEY_M ? "a whole number" : "an array of whole numbers";
  return go_on(reader, refuse(where, "\"%s\" must be %s, not %s", name, wanted, found));
}

static int shown_length(size_t length) {
  return length < 60 ? (int)length : 60;
}

static outcome read_machines(json_reader *reader, const char *text, size_t length) {
  const char *fault = parse_plain_number(text, length, &reader->jobs->m);
  if (fault != NULL || reader->jobs->m == 0) {
    return refuse(here(reader, length),
                  "m = %.*s, but the number of machines must be a whole number from 1 to 2^63 - 1",
                  shown_length(length), text);
  }
  return DONE;
}

static outcome read_element(json_reader *reader, const char *text, size_t length) {
  number_array *array = current_array(reader);
  int64_t value = 0;
  const char *fault = parse_plain_number(text, length, &value);
  if (fault != NULL) {
    return refuse(here(reader, length), "%s[%zu] = %.*s %s", key_names[reader->current],
                  array->count + 1, shown_length(length), text, fault);
  }
  if (array->count == MAX_JOBS) {
    return refuse(here(reader, length), TOO_MANY_JOBS);
  }
  return append_number(array, value) ? DONE : out_of_memory();
}

static bool in_job_array(const json_reader *reader, int depth) {
  return reader->depth == depth && (reader->current == KEY_P || reader->current == KEY_W);
}

static int on_number(void *context, const char *text, size_t length) {
  json_reader *reader = context;
  if (in_job_array(reader, 2)) {
    return go_on(reader, read_element(reader, text, length));
  }
  if (reader->depth == 1 && reader->current == KEY_M) {
    return go_on(reader, read_machines(reader, text, length));
  }
  return on_misfit(reader, "a number", length);
}

static int on_null(void *context) {
  return on_misfit(context, "null", strlen("null"));
}

static int on_boolean(void *context, int value) {
  const char *word = value ? "true" : "false";
  return on_misfit(context, word, strlen(word));
}

static int on_string(void *context, const unsigned char *text, size_t length) {
  (void)text;
  return on_misfit(context, "a string", length + 2);
}

static int descend(json_reader *reader) {
  if (++reader->depth > MAX_DEPTH) {
    return go_on(reader, refuse(here(reader, 1), "values are nested more than %d deep", MAX_DEPTH));
  }
  return true;
}

static int on_object(void *context) {
  json_reader *reader = context;
  return (reader->depth == 0 || on_misfit(reader, "an object", 1)) && descend(reader);
}

static int on_array(void *context) {
  json_reader *reader = context;
  return (in_job_array(reader, 1) || on_misfit(reader, "an array", 1)) && descend(reader);
}

static int on_end(void *context) {
  json_reader *reader = context;
  reader->depth--;
  return true;
}

static int on_key(void *context, const unsigned char *bytes, size_t length) {
  json_reader *reader = context;
  const char *text = (const char *)bytes;
  if (reader->depth > 1) {
    return true;
  }
  for (reader->current = KEY_M; reader->current < KEY_OTHER; reader->current++) {
    const char *name = key_names[reader->current];
    if (length == 1 && strncasecmp(text, name, 1) == 0) {
      if (reader->seen[reader->current]) {
        return go_on(reader, refuse(here(reader, length + 2), "\"%s\" is given twice", name));
      }
      reader->seen[reader->current] = true;
      return true;
    }
  }
  if (reader->ignored_keys++ < MAX_NOTES) {
    note(here(reader, length + 2), "\"%.*s\" is ignored; only m, p and w count",
         shown_length(length), text);
  }
  return true;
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
  const document *source = reader->source;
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

static outcome check_arrays(const json_reader *reader) {
  place where = {.file = reader->source->name};
  const job_list *jobs = reader->jobs;
  if (!reader->seen[KEY_P]) {
    return refuse(where, "\"p\", the array of processing times, is missing");
  }
  if (!reader->seen[KEY_W]) {
    return refuse(where, "\"w\", the array of weights, is missing");
  }
  if (jobs->p.count != jobs->w.count) {
    return refuse(where, "\"p\" and \"w\" must have the same length, but have %zu and %zu values",
                  jobs->p.count, jobs->w.count);
  }
  return DONE;
}

outcome read_json(const document *source, job_list *jobs) {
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
  json_reader reader = {.source = source, .jobs = jobs, .current = KEY_OTHER};
  reader.parser = yajl_alloc(&callbacks, NULL, &reader);
  if (reader.parser == NULL) {
    return out_of_memory();
  }
  outcome result = parse(&reader);
  yajl_free(reader.parser);
  return result == DONE ? check_arrays(&reader) : result;
}
