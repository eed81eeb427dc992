/* Opens, writes and closes the outputs, and reports each failure. */
#include "output/destination.h"

#include <errno.h>

static bool is_printed(const char *path) {
  return path != NULL && strcmp(path, "-") == 0;
}

static bool is_file(const char *path) {
  return path != NULL && !is_printed(path);
}

static outcome cannot_write(const char *name) {
  return fail((place){.file = name}, "cannot write: %s", strerror(errno));
}

/* `other` is the other output's path. A file that is made for the check is removed again. */
static outcome check_file(const char *path, const char *input, const char *other) {
  place where = {.file = path};
  if (is_same_regular_file(is_printed(input) ? NULL : input, path)) {
    return refuse(where, "this is the input file; write the output to another");
  }
  bool made = false;
  if (!try_for_writing(path, &made)) {
    return cannot_write(path);
  }
  bool shared = is_file(other) && is_same_regular_file(other, path);
  if (made) {
    remove(path);
  }
  return shared ? refuse(where, "--csv and --svg name the same file") : DONE;
}

outcome check_destinations(const arguments *request) {
  if (request->json + is_printed(request->csv_path) + is_printed(request->svg_path) > 1) {
    return refuse(NOWHERE, "only one of --json, --csv - and --svg - can use standard output");
  }
  outcome result = DONE;
  if (is_file(request->csv_path)) {
    result = check_file(request->csv_path, request->path, request->svg_path);
  }
  if (result == DONE && is_file(request->svg_path)) {
    result = check_file(request->svg_path, request->path, request->csv_path);
  }
  return result;
}

static outcome write_file(const char *path, schedule_writer *writer, const schedule *solved) {
  FILE *file = fopen(path, "wb");
  if (file == NULL) {
    return cannot_write(path);
  }
  bool written = writer(file, solved);
  bool lost = ferror(file) != 0;
  if (fclose(file) != 0 || lost) {
    return cannot_write(path);
  }
  return written ? DONE : out_of_memory();
}

static schedule_writer *printed_format(const arguments *request) {
  if (is_printed(request->csv_path)) {
    return write_csv;
  }
  if (is_printed(request->svg_path)) {
    return write_gantt;
  }
  return request->json ? write_json : write_table;
}

outcome write_outputs(const arguments *request, const schedule *solved) {
  /* Files first: a reader that closes the pipe early, as head does, ends the program. */
  bool failed = is_file(request->csv_path) && write_file(request->csv_path, write_csv, solved);
  failed |= is_file(request->svg_path) && write_file(request->svg_path, write_gantt, solved);
  schedule_writer *writer = printed_format(request);
  if (!writer(stdout, solved)) {
    return out_of_memory();
  }
  if (writer == write_csv) {
    write_summary(stderr, solved);
    fputc('\n', stderr);
  }
  return finish_standard_output() != DONE || failed ? FAILED : DONE;
}

outcome finish_standard_output(void) {
  return fflush(stdout) != 0 || ferror(stdout) ? cannot_write("standard output") : DONE;
}
