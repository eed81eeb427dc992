/* Prints messages, each with the file, line and column that it is about. */
#include "message.h"

#include "text.h"

#include <stdarg.h>

PRINTS(3, 0) static void say(place where, const char *kind, const char *format, va_list values) {
  char sentence[1024];
  vsnprintf(sentence, sizeof sentence, format, values);
  fputs("pm-wct: ", stderr);
  if (where.file != NULL) {
    write_text(stderr, where.file, FOR_TERMINAL);
    fputs(": ", stderr);
  }
  if (where.line != 0 && where.column != 0) {
    fprintf(stderr, "line %zu, column %zu: ", where.line, where.column);
  } else if (where.line != 0) {
    fprintf(stderr, "line %zu: ", where.line);
  }
  fputs(kind, stderr);
  write_text(stderr, sentence, FOR_TERMINAL);
  fputc('\n', stderr);
}

outcome refuse(place where, const char *format, ...) {
  va_list values;
  va_start(values, format);
  say(where, "", format, values);
  va_end(values);
  return BAD_INPUT;
}

outcome fail(place where, const char *format, ...) {
  va_list values;
  va_start(values, format);
  say(where, "", format, values);
  va_end(values);
  return FAILED;
}

void note(place where, const char *format, ...) {
  va_list values;
  va_start(values, format);
  say(where, "note: ", format, values);
  va_end(values);
}

outcome out_of_memory(void) {
  return fail(NOWHERE, "out of memory");
}
