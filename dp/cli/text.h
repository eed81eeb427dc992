/* UTF-8 text from the user, and how to write it so that it stays text wherever it goes. */
#ifndef PM_WCT_CLI_TEXT_H
#define PM_WCT_CLI_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define NOT_UTF8 UINT32_MAX

/* Returns the character at `*text` and steps past it, or NOT_UTF8 and steps one byte.
 * The text must end with a null byte. */
uint32_t next_character(const char **text);

/* Spaces of any width, tabs and line ends. */
bool is_blank(uint32_t character);

/* Cuts blanks off both ends, in place, and returns the new start. */
char *trim(char *text);

bool is_ascii(const char *text);

typedef enum {
  FOR_TERMINAL, /* control characters become visible escapes */
  FOR_XML,      /* the same, and markup becomes entities */
  FOR_JSON,     /* a whole string, with its quotes */
  FOR_CSV,      /* a whole field, which no spreadsheet takes for a formula */
} text_use;

void write_text(FILE *out, const char *text, text_use use);

#endif
