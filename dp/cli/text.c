/* Decodes UTF-8, and escapes it for terminals, XML, JSON and CSV. */
#include "text.h"
#include "system/system.h"

#include <string.h>

uint32_t next_character(const char **text) {
  static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = (const unsigned char *)(*text)++;
  if (bytes[0] < 0x80) {
    return bytes[0];
  }
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
    return NOT_UTF8;
  }
  int more = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  uint32_t character = bytes[0] & (0x3FU >> more);
  for (int i = 1; i <= more; i++) {
    if ((bytes[i] & 0xC0) != 0x80) {
      return NOT_UTF8;
    }
    character = character << 6 | (bytes[i] & 0x3FU);
  }
  bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < least[more] || character > 0x10FFFF || surrogate) {
    return NOT_UTF8;
  }
  *text += more;
  return character;
}

bool is_blank(uint32_t character) {
  return character == ' ' || (character >= '\t' && character <= '\r') || character == 0xA0 ||
         (character >= 0x2000 && character <= 0x200B) || character == 0x202F ||
         character == 0x3000 || character == 0xFEFF;
}

char *trim(char *text) {
  size_t first = 0;
  size_t end = 0;
  for (const char *at = text; *at != '\0';) {
    size_t offset = (size_t)(at - text);
    if (!is_blank(next_character(&at))) {
      first = end == 0 ? offset : first;
      end = (size_t)(at - text);
    }
  }
  text[end] = '\0';
  return text + first;
}

bool is_ascii(const char *text) {
  while (*text != '\0' && (unsigned char)*text < 0x80) {
    text++;
  }
  return *text == '\0';
}

size_t count_letters(const char *text) {
  size_t count = 0;
  while (is_letter(text[count])) {
    count++;
  }
  return count;
}

bool is_one_of(const char *text, size_t length, const char *words) {
  while (*words != '\0') {
    size_t own = strcspn(words, ",");
    if (own == length && strncasecmp(text, words, length) == 0) {
      return true;
    }
    words += own + (words[own] == ',');
  }
  return false;
}

static char ascii_for(uint32_t character) {
  if (is_blank(character)) {
    return ' ';
  }
  if (character == 0x2019) {
    return '\'';
  }
  if (character == 0x2212 || character == 0x2013 || character == 0x2014) {
    return '-';
  }
  if (character >= 0xFF01 && character <= 0xFF5E) {
    character -= 0xFF01 - '!';
  }
  return (char)(character < 0x80 ? character : '?');
}

bool fold_to_ascii(const char *text, char ascii[MAX_CELL_LENGTH + 1]) {
  memset(ascii, 0, MAX_CELL_LENGTH + 1);
  text += text[0] == '\''; /* how a spreadsheet marks a number kept as text */
  for (size_t length = 0; *text != '\0' && length < MAX_CELL_LENGTH; length++) {
    ascii[length] = ascii_for(next_character(&text));
  }
  return *text == '\0';
}

/* Controls, line separators, marks that reorder a line, and what XML forbids. */
static bool is_control(uint32_t character) {
  return character < ' ' || (character >= 0x7F && character <= 0x9F) ||
         (character >= 0x2028 && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069) || character == 0xFFFE || character == 0xFFFF;
}

/* East Asian letters and emoji count twice, and a control character is written as an escape. */
int character_width(uint32_t character) {
  if (is_control(character)) {
    return character == '\n' || character == '\t' ? 2 : 6;
  }
  bool wide = character >= 0x2E80 || (character >= 0x1100 && character < 0x1160);
  return character >= 0x300 && character < 0x370 ? 0 : 1 + wide;
}

int text_width(const char *text) {
  int width = 0;
  while (*text != '\0') {
    width += character_width(next_character(&text));
  }
  return width;
}

/* Returns what stands for `character`, or null if the general rules apply. */
static const char *substitute(uint32_t character, text_use use) {
  switch (character) {
  case NOT_UTF8:
    return "\xEF\xBF\xBD";
  case '\n':
    return use == FOR_CSV ? "\n" : "\\n";
  case '\t':
    return use == FOR_CSV ? "\t" : "\\t";
  case '"':
    if (use == FOR_CSV) {
      return "\"\"";
    }
    return use == FOR_JSON ? "\\\"" : NULL;
  case '\\':
    return use == FOR_JSON ? "\\\\" : NULL;
  case '&':
    return use == FOR_XML ? "&amp;" : NULL;
  case '<':
    return use == FOR_XML ? "&lt;" : NULL;
  case '>':
    return use == FOR_XML ? "&gt;" : NULL;
  default:
    return NULL;
  }
}

static bool starts_formula(const char *text) {
  uint32_t first = next_character(&text);
  bool full_width = first == 0xFF1D || first == 0xFF0B || first == 0xFF0D || first == 0xFF20;
  return first == '=' || first == '+' || first == '-' || first == '@' || full_width;
}

void write_part(FILE *out, const char *text, size_t length, text_use use) {
  for (const char *end = text + length; text < end;) {
    const char *start = text;
    uint32_t character = next_character(&text);
    const char *replacement = substitute(character, use);
    if (replacement != NULL) {
      fputs(replacement, out);
    } else if (is_control(character)) {
      fprintf(out, "\\u%04x", (unsigned)character);
    } else {
      fwrite(start, 1, (size_t)(text - start), out);
    }
  }
}

void write_text(FILE *out, const char *text, text_use use) {
  bool quoted = use == FOR_JSON || (use == FOR_CSV && strpbrk(text, "\",;\t\n") != NULL);
  if (quoted) {
    fputc('"', out);
  }
  if (use == FOR_CSV && starts_formula(text)) {
    fputc('\'', out);
  }
  write_part(out, text, strlen(text), use);
  if (quoted) {
    fputc('"', out);
  }
}
