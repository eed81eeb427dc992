/* What the program needs of the operating system, beyond standard C. */
#ifndef PM_WCT_CLI_SYSTEM_SYSTEM_H
#define PM_WCT_CLI_SYSTEM_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Gives strcasecmp and its kin, and iconv. */
#ifdef _WIN32
#include "system/code_pages.h"

#include <string.h>
#ifdef _MSC_VER
#define strcasecmp _stricmp
#define strncasecmp _strnicmp
#endif
#else
#include <iconv.h>
#include <strings.h>
#endif

#ifdef __MINGW32__
#define PRINTS(text, values) __attribute__((format(gnu_printf, text, values)))
#else
#define PRINTS(text, values) __attribute__((format(printf, text, values)))
#endif

/* Makes the standard streams carry UTF-8 unchanged. */
void prepare_streams(void);

/* Whether standard error is a terminal that can erase a line. */
bool errors_reach_a_terminal(void);

/* Sets the handler, or SIG_DFL, of Ctrl-C and of a request to end. It may run on another thread. */
void handle_interrupts(void (*handler)(int));

/* Returns 0 for a pipe, a device or a folder. */
uintmax_t regular_file_size(FILE *file);

/* A null `a` stands for standard input. */
bool is_same_regular_file(const char *a, const char *b);

/* Returns whether `path` could be written, and otherwise sets errno. It leaves a file that exists
 * as it is, and says whether it had to make one. */
bool try_for_writing(const char *path, bool *made);

#endif
