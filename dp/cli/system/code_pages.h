/* As much of iconv as the readers use, for Windows, which has none. It converts only to UTF-8. */
#ifndef PM_WCT_CLI_SYSTEM_CODE_PAGES_H
#define PM_WCT_CLI_SYSTEM_CODE_PAGES_H

#ifdef _WIN32
#include <stddef.h>
#include <stdint.h>

/* The number of a code page, or -1. */
typedef intptr_t iconv_t;

iconv_t iconv_open(const char *to, const char *from);
size_t iconv(iconv_t page, char **in, size_t *left, char **out, size_t *room);
int iconv_close(iconv_t page);
#endif

#endif
