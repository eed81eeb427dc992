/* Takes one character at a time through UTF-16, so that an invalid one has a place. */
#include "system/system.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <errno.h>
#include <windows.h>

#define LONGEST_CHARACTER 4

/* Windows has numbers for these, but does not convert them. */
enum {
  UTF16_LE = 1200,
  UTF16_BE = 1201,
  UTF32_LE = 12000,
  UTF32_BE = 12001,
};

static const struct {
  const char *name;
  iconv_t page;
} named_pages[] = {
    {"UTF-8", CP_UTF8},     {"UTF8", CP_UTF8},      {"UTF-16", UTF16_LE},   {"UTF-16LE", UTF16_LE},
    {"UTF-16BE", UTF16_BE}, {"UTF-32LE", UTF32_LE}, {"UTF-32BE", UTF32_BE}, {"ASCII", 20127},
    {"LATIN1", 28591},      {"LATIN2", 28592},      {"MACINTOSH", 10000},   {"KOI8-R", 20866},
    {"SHIFT_JIS", 932},     {"GBK", 936},           {"GB18030", 54936},     {"EUC-KR", 949},
    {"BIG5", 950},
};

static iconv_t numbered_page(const char *name, const char *prefix, unsigned first) {
  unsigned number = 0;
  char rest = 0;
  bool found = strncasecmp(name, prefix, strlen(prefix)) == 0 &&
               sscanf(name + strlen(prefix), "%5u%c", &number, &rest) == 1;
  return found && number > 0 && IsValidCodePage(first + number) ? (iconv_t)(first + number) : 0;
}

iconv_t iconv_open(const char *to, const char *from) {
  (void)to;
  for (size_t i = 0; i < sizeof named_pages / sizeof *named_pages; i++) {
    if (strcasecmp(from, named_pages[i].name) == 0) {
      return named_pages[i].page;
    }
  }
  iconv_t page = numbered_page(from, "CP", 0) + numbered_page(from, "WINDOWS-", 0) +
                 numbered_page(from, "ISO-8859-", 28590);
  return page > 0 ? page : -1;
}

static uint32_t unit_at(const char *in, size_t bytes, bool big_endian) {
  uint32_t unit = 0;
  for (size_t i = 0; i < bytes; i++) {
    unit = unit << 8 | (unsigned char)in[big_endian ? i : bytes - 1 - i];
  }
  return unit;
}

/* Returns how many units of UTF-16 these bytes make, or 0. A lone surrogate counts. */
static int widen(iconv_t page, const char *in, size_t bytes, wchar_t *wide) {
  if (page == UTF16_LE || page == UTF16_BE) {
    for (size_t i = 0; i < bytes / 2; i++) {
      wide[i] = (wchar_t)unit_at(in + 2 * i, 2, page == UTF16_BE);
    }
    return bytes % 2 == 0 ? (int)bytes / 2 : 0;
  }
  if (page == UTF32_LE || page == UTF32_BE) {
    uint32_t point = unit_at(in, bytes, page == UTF32_BE);
    wide[0] = (wchar_t)(point > 0xFFFF ? 0xD7C0 + (point >> 10) : point);
    wide[1] = (wchar_t)(0xDC00 + (point & 0x3FF));
    return bytes < 4 || point > 0x10FFFF ? 0 : 1 + (point > 0xFFFF);
  }
  return MultiByteToWideChar((UINT)page, MB_ERR_INVALID_CHARS, in, (int)bytes, wide, 2);
}

size_t iconv(iconv_t page, char **in, size_t *left, char **out, size_t *room) {
  while (in != NULL && *left > 0) {
    if (*room < 2 * LONGEST_CHARACTER) {
      errno = E2BIG;
      return (size_t)-1;
    }
    size_t bytes = 0;
    int made = 0;
    while (made == 0 && bytes < LONGEST_CHARACTER && bytes < *left) {
      wchar_t wide[2];
      int units = widen(page, *in, ++bytes, wide);
      made = units == 0 ? 0
                        : WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, units, *out,
                                              2 * LONGEST_CHARACTER, NULL, NULL);
    }
    if (made == 0) {
      errno = EILSEQ;
      return (size_t)-1;
    }
    *in += bytes;
    *left -= bytes;
    *out += made;
    *room -= (size_t)made;
  }
  return 0;
}

int iconv_close(iconv_t page) {
  (void)page;
  return 0;
}
#endif
