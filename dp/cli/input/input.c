/* Loads a file within the size limit, and hands it to the reader of its format. */
#include "input/input.h"

#include "input/encoding.h"
#include "text.h"

#include <errno.h>

#define MAX_FILE_BYTES ((size_t)1 << 30)
#define CHUNK_BYTES ((size_t)1 << 16)

static outcome load(FILE *file, place where, byte_array *bytes) {
  bool too_large = regular_file_size(file) > MAX_FILE_BYTES;
  while (!too_large) {
    if (!reserve_bytes(bytes, CHUNK_BYTES)) {
      return out_of_memory();
    }
    bytes->count += fread(bytes->byte + bytes->count, 1, CHUNK_BYTES, file);
    too_large = bytes->count > MAX_FILE_BYTES;
    if (ferror(file)) {
      return refuse(where, "cannot read: %s", strerror(errno));
    }
    if (feof(file) && !too_large) {
      return DONE;
    }
  }
  return refuse(where, "the file is larger than 1 GiB, which is the limit");
}

outcome read_file(const char *path, const input_options *options, job_list *jobs) {
  bool piped = strcmp(path, "-") == 0;
  place where = {.file = piped ? "standard input" : path};
  FILE *file = piped ? stdin : fopen(path, "rb");
  if (file == NULL) {
    return refuse(where, "cannot open: %s", strerror(errno));
  }
  byte_array bytes = {0};
  outcome result = load(file, where, &bytes);
  if (!piped) {
    fclose(file);
  }
  if (result == DONE) {
    result = read_bytes(where.file, &bytes, options, jobs);
  }
  free(bytes.byte);
  return result;
}

static const char *skip_blanks(const char *text) {
  const char *next = text;
  while (is_blank(next_character(&next))) {
    text = next;
  }
  return text;
}

/* A table may open with a bracket too, in its title or in a heading such as [Job]. */
static bool looks_like_json(const char *start) {
  if (start[0] == '[') {
    return strchr("[]{\"-0123456789", *skip_blanks(start + 1)) != NULL &&
           strrchr(start, ']') != NULL && *skip_blanks(strrchr(start, ']') + 1) == '\0';
  }
  return start[0] == '{' || (start[0] == '/' && (start[1] == '/' || start[1] == '*'));
}

outcome read_bytes(const char *name, byte_array *bytes, const input_options *options,
                   job_list *jobs) {
  document source = {.name = name};
  outcome result = decode(bytes, options->encoding, &source);
  if (result != DONE) {
    return result;
  }
  const char *start = skip_blanks(source.text);
  if (*start == '\0') {
    return refuse((place){.file = name}, "the file is empty");
  }
  if (strncmp(start, "```", 3) == 0) {
    return refuse(locate(&source, (size_t)(start - source.text)),
                  "the data is inside a Markdown code fence; remove the ``` lines");
  }
  return (looks_like_json(start) ? read_json : read_csv)(&source, options, jobs);
}
