/* Growable arrays. All zeros is an empty one, and its owner frees the pointer. */
#ifndef PM_WCT_CLI_ARRAY_H
#define PM_WCT_CLI_ARRAY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  int64_t *value;
  size_t count;
  size_t capacity;
} number_array;

typedef struct {
  char *byte;
  size_t count;
  size_t capacity;
} byte_array;

typedef struct {
  byte_array bytes;
  number_array starts;
} string_array;

static inline size_t string_count(const string_array *array) {
  return array->starts.count;
}

/* Returns "" past the array's end. The string lasts until the array grows. */
static inline const char *string_at(const string_array *array, size_t i) {
  return i < string_count(array) ? array->bytes.byte + array->starts.value[i] : "";
}

static inline void free_strings(string_array *array) {
  free(array->bytes.byte);
  free(array->starts.value);
}

/* All of these return false without memory, and then leave the array as it was. */

static inline bool append_number(number_array *array, int64_t value) {
  if (array->count == array->capacity) {
    size_t capacity = 2 * array->capacity + 64;
    int64_t *grown = realloc(array->value, capacity * sizeof *grown);
    if (grown == NULL) {
      return false;
    }
    array->value = grown;
    array->capacity = capacity;
  }
  array->value[array->count++] = value;
  return true;
}

/* Makes room for `more` bytes and a null byte. */
static inline bool reserve_bytes(byte_array *array, size_t more) {
  if (array->capacity - array->count <= more) {
    size_t capacity = array->count + array->count / 2 + more + 64;
    char *grown = realloc(array->byte, capacity);
    if (grown == NULL) {
      return false;
    }
    array->byte = grown;
    array->capacity = capacity;
  }
  return true;
}

/* Appends `length` bytes, and keeps a null byte after the last. */
static inline bool append_bytes(byte_array *array, const char *text, size_t length) {
  if (!reserve_bytes(array, length)) {
    return false;
  }
  memcpy(array->byte + array->count, text, length);
  array->count += length;
  array->byte[array->count] = '\0';
  return true;
}

static inline bool append_string(string_array *array, const char *text, size_t length) {
  if (!reserve_bytes(&array->bytes, length) ||
      !append_number(&array->starts, (int64_t)array->bytes.count)) {
    return false;
  }
  append_bytes(&array->bytes, text, length);
  array->bytes.count++;
  return true;
}

#endif
