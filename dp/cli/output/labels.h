/* Shortens a name so that it still differs from the others. */
#ifndef PM_WCT_CLI_OUTPUT_LABELS_H
#define PM_WCT_CLI_OUTPUT_LABELS_H

#include "array.h"

#include <stdio.h>

/* The different names, sorted. Its owner frees `name`. */
typedef struct {
  const char **name;
  size_t count;
} name_index;

/* Returns false without memory. The names must outlive the index. */
bool index_names(const string_array *names, name_index *index);

/* What is left of a name: its first `head` bytes and, after an ellipsis, those from `first` to
 * `end`. Nothing is left if `end` is 0. */
typedef struct {
  const char *name;
  size_t head;
  size_t first;
  size_t end;
} label;

/* Fits one of the index's names into `room` columns. */
label shorten(const name_index *index, const char *name, int room);

/* Writes it for XML. */
void write_label(FILE *out, label text);

#endif
