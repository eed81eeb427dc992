/* What the program tells its user on standard error, and how a step of it ends. */
#ifndef PM_WCT_CLI_MESSAGE_H
#define PM_WCT_CLI_MESSAGE_H

#include "system/system.h"

#include <stddef.h>

/* Also the exit status. A function that returns anything but DONE has said why. */
typedef enum {
  DONE = 0,
  FAILED = 1,
  BAD_INPUT = 2,
} outcome;

/* What a message is about. A null file, and a line or column of 0, are left out. */
typedef struct {
  const char *file;
  size_t line;
  size_t column;
} place;

#define NOWHERE ((place){0})

/* How much of the user's text a message repeats. */
#define QUOTED "\"%.60s\""

/* Each prints one line, in which control characters are escaped. */
PRINTS(2, 3) outcome refuse(place where, const char *format, ...);
PRINTS(2, 3) outcome fail(place where, const char *format, ...);
PRINTS(2, 3) void note(place where, const char *format, ...);

outcome out_of_memory(void);

#endif
