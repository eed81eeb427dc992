/* Detects a file's encoding, and converts it with iconv. */
#include "input/encoding.h"

#include "system/system.h"
#include "text.h"

#include <errno.h>

#define USUAL_CODE_PAGE "windows-1252"
#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

typedef struct {
  const char *bytes;
  size_t length;
  const char *meaning;
} signature;

#define SIGNATURE(bytes, meaning)                                                                  \
  { bytes, sizeof(bytes) - 1, meaning }

static const signature byte_order_marks[] = {
    SIGNATURE("\xEF\xBB\xBF", "UTF-8"),    SIGNATURE("\xFF\xFE\0\0", "UTF-32LE"),
    SIGNATURE("\0\0\xFE\xFF", "UTF-32BE"), SIGNATURE("\xFF\xFE", "UTF-16LE"),
    SIGNATURE("\xFE\xFF", "UTF-16BE"),     {0},
};

static const signature binary_formats[] = {
    SIGNATURE("PK\3\4", "a workbook or a zip archive; save the sheet as CSV"),
    SIGNATURE("\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"),
    SIGNATURE("\x1F\x8B", "compressed with gzip; unpack it first"),
    {0},
};

static const char *match(const byte_array *bytes, const signature *known) {
  for (; known->bytes != NULL; known++) {
    if (bytes->count >= known->length && memcmp(bytes->byte, known->bytes, known->length) == 0) {
      break;
    }
  }
  return known->meaning;
}

/* Digits and separators are ASCII, so UTF-16 without a mark has many zeros on one side. */
static const char *unmarked_utf16(const byte_array *bytes) {
  size_t sample = bytes->count < 4096 ? bytes->count : 4096;
  size_t zeros[2] = {0, 0};
  for (size_t i = 0; i < sample; i++) {
    zeros[i % 2] += bytes->byte[i] == '\0';
  }
  if (zeros[1] > sample / 8 && zeros[1] > 4 * zeros[0]) {
    return "UTF-16LE";
  }
  return zeros[0] > sample / 8 && zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

/* Returns the offset of the first null or invalid byte, or the count if there is none. */
static size_t utf8_prefix(const byte_array *bytes) {
  const char *at = bytes->byte;
  while (*at != '\0') {
    const char *start = at;
    if ((unsigned char)*at < 0x80) {
      at++;
    } else if (next_character(&at) == NOT_UTF8) {
      return (size_t)(start - bytes->byte);
    }
  }
  return (size_t)(at - bytes->byte);
}

place locate(const document *source, size_t offset) {
  place where = {.file = source->name, .line = 1, .column = 1};
  for (const char *at = source->text; at < source->text + offset; at++) {
    if (ends_line(at)) {
      where.line++;
      where.column = 1;
    } else {
      where.column += ((unsigned char)*at & 0xC0) != 0x80;
    }
  }
  return where;
}

static place locate_byte(const char *name, const byte_array *bytes, size_t offset) {
  return locate(&(document){.name = name, .text = bytes->byte}, offset);
}

/* With `forgiving`, a byte that the encoding lacks becomes a replacement character. */
static outcome run_converter(iconv_t converter, const byte_array *bytes, bool forgiving,
                             byte_array *utf8) {
  char *in = bytes->byte;
  size_t left = bytes->count;
  do {
    if (!reserve_bytes(utf8, left + 16)) {
      return FAILED;
    }
    char *out = utf8->byte + utf8->count;
    size_t room = utf8->capacity - utf8->count - sizeof REPLACEMENT_CHARACTER;
    bool invalid = iconv(converter, &in, &left, &out, &room) == (size_t)-1 && errno != E2BIG;
    if (invalid && forgiving) {
      memcpy(out, REPLACEMENT_CHARACTER, sizeof REPLACEMENT_CHARACTER);
      out += strlen(REPLACEMENT_CHARACTER);
      in++;
      left--;
    } else if (left == 0) {
      iconv(converter, NULL, NULL, &out, &room);
    }
    *out = '\0';
    utf8->count = (size_t)(out - utf8->byte);
    if (invalid && !forgiving) {
      return BAD_INPUT;
    }
  } while (left > 0);
  return DONE;
}

static outcome convert(const char *name, byte_array *bytes, const char *encoding, bool forgiving) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) {
    return refuse(NOWHERE,
                  "unknown encoding " QUOTED
                  "; give a name such as cp1251, or one that `iconv -l` lists",
                  encoding);
  }
  byte_array utf8 = {0};
  outcome result = run_converter(converter, bytes, forgiving, &utf8);
  iconv_close(converter);
  free(bytes->byte);
  *bytes = utf8;
  if (result != FAILED) {
    /* iconv lets code points past U+10FFFF through. */
    size_t valid = utf8_prefix(bytes);
    if (result == BAD_INPUT || bytes->byte[valid] != '\0') {
      return refuse(locate_byte(name, bytes, valid), "this is not valid %s text", encoding);
    }
  }
  return result == DONE ? DONE : out_of_memory();
}

/* Text in a code page rarely forms a UTF-8 sequence by chance. */
static bool mostly_utf8(const char *text) {
  ptrdiff_t balance = 0;
  while (*text != '\0') {
    uint32_t character = next_character(&text);
    balance += character == NOT_UTF8 ? -1 : character >= 0x80;
  }
  return balance > 0;
}

/* The usual code pages agree on digits and separators, so a wrong guess can only garble names. */
static outcome guess_encoding(const char *name, byte_array *bytes) {
  size_t valid = utf8_prefix(bytes);
  if (bytes->byte[valid] == '\0') {
    return DONE;
  }
  const char *guess = mostly_utf8(bytes->byte) ? "UTF-8" : USUAL_CODE_PAGE;
  note(locate_byte(name, bytes, valid),
       "this byte is not UTF-8; the file is read as %s, and if names look wrong, give --encoding",
       guess);
  return convert(name, bytes, guess, true);
}

outcome decode(byte_array *bytes, const char *encoding, document *source) {
  bytes->byte[bytes->count] = '\0';
  const char *binary = match(bytes, binary_formats);
  if (binary != NULL) {
    return refuse((place){.file = source->name}, "the file is %s", binary);
  }
  const char *marked = match(bytes, byte_order_marks);
  if (marked != NULL || encoding == NULL) {
    encoding = marked != NULL ? marked : unmarked_utf16(bytes);
  }
  outcome result = encoding != NULL ? convert(source->name, bytes, encoding, false)
                                    : guess_encoding(source->name, bytes);
  if (result != DONE) {
    return result;
  }
  /* DOS programs end a file with Ctrl-Z, and some others pad it with null bytes. */
  while (bytes->count > 0 && strchr("\x1A", bytes->byte[bytes->count - 1]) != NULL) {
    bytes->byte[--bytes->count] = '\0';
  }
  size_t length = strlen(bytes->byte);
  if (length < bytes->count) {
    return refuse(locate_byte(source->name, bytes, length), "a null byte: this is not a text file");
  }
  const signature *mark = &byte_order_marks[0];
  source->text = bytes->byte;
  while (strncmp(source->text, mark->bytes, mark->length) == 0) {
    source->text += mark->length;
  }
  source->length = length - (size_t)(source->text - bytes->byte);
  return DONE;
}
