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

static inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Returns how many ASCII letters `text` starts with. */
size_t count_letters(const char *text);

/* Whether the `length` bytes at `text` are, in any letter case, one of the `words`, which are set
 * apart by commas. */
bool is_one_of(const char *text, size_t length, const char *words);

/* The most characters of a cell that holds a number, a duration or a date. */
#define MAX_CELL_LENGTH 100

/* Copies such a cell with ASCII in place of blanks, typographic signs and full-width forms, and
 * with '?' for any other character. Returns false if it is too long. */
bool fold_to_ascii(const char *text, char ascii[MAX_CELL_LENGTH + 1]);

/* Returns about how many columns the character takes once written. */
int character_width(uint32_t character);
int text_width(const char *text);

typedef enum {
  FOR_TERMINAL, /* control characters become visible escapes */
  FOR_XML,      /* the same, and markup becomes entities */
  FOR_JSON,     /* a whole string, with its quotes */
  FOR_CSV,      /* a whole field, which no spreadsheet takes for a formula */
} text_use;

void write_text(FILE *out, const char *text, text_use use);

/* Writes the first `length` bytes, which end with a whole character, without any quotes. */
void write_part(FILE *out, const char *text, size_t length, text_use use);

#endif
