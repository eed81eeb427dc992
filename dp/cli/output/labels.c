/* Keeps the word in which a name parts from its nearest neighbours in alphabetical order, and as
 * much of its start as there is room for. */
#include "output/labels.h"

#include "text.h"

#define ELLIPSIS "\xE2\x80\xA6"
#define FEWEST_LETTERS 3

static int compare_names(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool index_names(const string_array *names, name_index *index) {
  size_t count = string_count(names);
  *index = (name_index){.name = calloc(count + 1, sizeof *index->name)};
  if (index->name == NULL) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    index->name[i] = string_at(names, i);
  }
  qsort(index->name, count, sizeof *index->name, compare_names);
  for (size_t i = 0; i < count; i++) {
    if (i == 0 || strcmp(index->name[i], index->name[index->count - 1]) != 0) {
      index->name[index->count++] = index->name[i];
    }
  }
  return true;
}

static bool continues_character(char byte) {
  return ((unsigned char)byte & 0xC0) == 0x80;
}

static size_t character_before(const char *name, size_t at) {
  do {
    at--;
  } while (at > 0 && continues_character(name[at]));
  return at;
}

static size_t character_after(const char *name, size_t at) {
  const char *next = name + at;
  next_character(&next);
  return (size_t)(next - name);
}

static int width_at(const char *name, size_t at) {
  name += at;
  return character_width(next_character(&name));
}

/* Returns the start of the last character that is needed to tell the name from all others. */
static size_t parting_of(const name_index *index, const char *name) {
  const char **own = bsearch(&name, index->name, index->count, sizeof *own, compare_names);
  const char *neighbour[] = {own > index->name ? own[-1] : "",
                             own + 1 < index->name + index->count ? own[1] : ""};
  size_t parting = 0;
  for (int side = 0; side < 2; side++) {
    size_t same = 0;
    while (name[same + 1] != '\0' && name[same] == neighbour[side][same]) {
      same++;
    }
    parting = same > parting ? same : parting;
  }
  return character_before(name, parting + 1);
}

static bool is_in_word(char byte) {
  return is_digit(byte) || is_letter(byte) || (unsigned char)byte >= 0x80;
}

/* Returns the label of the word at `parting`, and its width without the ellipses. */
static label word_at(const char *name, size_t parting, int *width) {
  label word = {.name = name, .first = parting, .end = parting};
  while (name[word.end] != '\0' && !is_in_word(name[word.end])) {
    word.end++;
  }
  while (is_in_word(name[word.end])) {
    word.end++;
  }
  while (word.first > 0 && is_in_word(name[word.first - 1])) {
    word.first--;
  }
  *width = 0;
  for (size_t at = word.first; at < word.end; at = character_after(name, at)) {
    *width += width_at(name, at);
  }
  return word;
}

static int count_ellipses(label text) {
  return (text.head < text.first) + (text.name[text.end] != '\0');
}

label shorten(const name_index *index, const char *name, int room) {
  if (text_width(name) <= room) {
    return (label){.name = name, .end = strlen(name)};
  }
  if (room <= FEWEST_LETTERS) {
    return (label){0};
  }
  size_t parting = parting_of(index, name);
  int width = 0;
  label text = word_at(name, parting, &width);
  while (width + count_ellipses(text) > room && text.first < text.end) {
    bool from_end = text.end > character_after(name, parting) &&
                    (text.first >= parting || !is_digit(name[text.first]));
    size_t dropped = from_end ? character_before(name, text.end) : text.first;
    width -= width_at(name, dropped);
    text.end = from_end ? dropped : text.end;
    text.first = from_end ? text.first : character_after(name, dropped);
  }
  int spare = room - width - count_ellipses(text);
  while (text.head < text.first && (spare -= width_at(name, text.head)) >= 0) {
    text.head = character_after(name, text.head);
  }
  spare = text.head >= text.first ? spare + (text.first > 0) : 0;
  while (spare > 0 && name[text.end] != '\0' && (spare -= width_at(name, text.end)) >= 0) {
    text.end = character_after(name, text.end);
  }
  return text.first <= parting && parting < text.end ? text : (label){0};
}

void write_label(FILE *out, label text) {
  write_part(out, text.name, text.head, FOR_XML);
  fputs(text.head < text.first ? ELLIPSIS : "", out);
  write_part(out, text.name + text.first, text.end - text.first, FOR_XML);
  fputs(text.name[text.end] != '\0' ? ELLIPSIS : "", out);
}
