/* Turns a file's bytes into UTF-8, and offsets in it into lines and columns. */
#ifndef PM_WCT_CLI_INPUT_ENCODING_H
#define PM_WCT_CLI_INPUT_ENCODING_H

#include "input/input.h"

/* Replaces `bytes`, which has room for a null byte, by their UTF-8 form, and points the named
 * document `source` into them. A byte-order mark overrules `encoding`, which may be null. */
outcome decode(byte_array *bytes, const char *encoding, document *source);

/* Whether the byte at `text` is the last of a line end: LF, CR LF or a lone CR. */
static inline bool ends_line(const char *text) {
  return text[0] == '\n' || (text[0] == '\r' && text[1] != '\n');
}

/* Returns the line and the column, in characters, of the byte at `offset`. */
place locate(const document *source, size_t offset);

#endif
