/* Reads the machines that each job may use: numbers such as "1, 3-5", or names. */
#include "input/interpret.h"
#include "system/system.h"
#include "text.h"

static const char no_memory[] = "";
static const char too_many[] = "goes beyond 256 machines, which is the limit for rules";
static const char unknown[] = "names a machine that has no column of durations";
static const char mixed[] = "mixes machines' names with numbers, here or in the cells above; "
                            "keep to one kind, and for names leave out -m";

typedef struct {
  job_list *jobs;
  bool names_are_fixed; /* by the columns of durations */
  bool numbers_seen;
  machine_set *set;
} list_reader;

/* Each function that adds machines to the set returns null, or what is wrong with the cell. */

static const char *add_machine(list_reader *reader, int64_t number) {
  if (number < 1) {
    return "has a machine 0, but machines count from 1";
  }
  if (reader->jobs->m != 0 && number > reader->jobs->m) {
    return "goes beyond the number of machines";
  }
  if (number > PM_WCT_MAX_RULED_MACHINES) {
    return too_many;
  }
  size_t k = (size_t)number - 1;
  if (holds_machine(reader->set, k)) {
    return "has a machine twice; list the machines that the job may use";
  }
  reader->set->bits[k / 8] |= (uint8_t)(1U << k % 8);
  return NULL;
}

/* Among columns M2 and M3, the number 2 could mean either. */
static bool numbers_clash_with_names(const job_list *jobs) {
  for (size_t k = 0; k < string_count(&jobs->machine_names); k++) {
    const char *digits = strpbrk(string_at(&jobs->machine_names, k), "0123456789");
    if (digits != NULL && strtoull(digits, NULL, 10) != k + 1) {
      return true;
    }
  }
  return false;
}

static const char *add_numbers(list_reader *reader, const char *at) {
  if (!reader->names_are_fixed && string_count(&reader->jobs->machine_names) > 0) {
    return mixed;
  }
  if (!reader->numbers_seen && numbers_clash_with_names(reader->jobs)) {
    return "has numbers that differ from those in the machines' headings; use the headings";
  }
  reader->numbers_seen = true;
  const char *fault = NULL;
  while (fault == NULL && *at != '\0') {
    int64_t range[2] = {0};
    bool more = true;
    for (int side = 0; side < 2 && more; side++) {
      at += side == 0 ? 0 : 1 + strspn(at + 1, " ");
      size_t length = strcspn(at, " -");
      if (parse_whole_number(at, length, &range[side]) != NULL || range[side] < range[0]) {
        return "is not a list of machines such as 1, 3-5";
      }
      range[1] = range[side];
      at += length + strspn(at + length, " ");
      more = *at == '-';
    }
    while ((fault = add_machine(reader, range[0])) == NULL && range[0] < range[1]) {
      range[0]++;
    }
  }
  return fault;
}

/* Returns the number of the machine with this name, or 0. */
static int64_t machine_named(const job_list *jobs, const char *name) {
  for (size_t k = 0; k < string_count(&jobs->machine_names); k++) {
    if (strcasecmp(name, string_at(&jobs->machine_names, k)) == 0) {
      return (int64_t)k + 1;
    }
  }
  return 0;
}

/* Returns the digits of "M2" or "Machine 2", or null. */
static const char *number_in_name(const char *name) {
  size_t letters = count_letters(name);
  const char *digits = name + letters + strspn(name + letters, " _");
  bool numbered = is_digit(*digits) && digits[strspn(digits, "0123456789")] == '\0';
  return numbered && is_one_of(name, letters, "m,machine") ? digits : NULL;
}

static const char *add_name(list_reader *reader, const char *name) {
  job_list *jobs = reader->jobs;
  int64_t number = machine_named(jobs, name);
  if (number != 0) {
    return add_machine(reader, number);
  }
  if (jobs->m != 0 && string_count(&jobs->machine_names) == 0 && number_in_name(name) != NULL) {
    return add_numbers(reader, number_in_name(name));
  }
  if (reader->names_are_fixed || reader->numbers_seen) {
    return reader->names_are_fixed ? unknown : mixed;
  }
  return append_string(&jobs->machine_names, name, strlen(name))
             ? add_machine(reader, (int64_t)string_count(&jobs->machine_names))
             : no_memory;
}

/* Spaces set names apart in "A B" and "M1 M3", but not in "Line 1" or "Big press". */
static bool is_row_of_names(const job_list *jobs, char *text) {
  bool all = true;
  for (char *word = text; all && *word != '\0';) {
    size_t length = strcspn(word, " ");
    char after = word[length];
    word[length] = '\0';
    all = machine_named(jobs, word) != 0 ||
          (is_letter(word[0]) && (length == 1 || is_digit(word[length - 1])));
    word[length] = after;
    word += length + strspn(word + length, " ");
  }
  return all;
}

/* Ends `*rest` at its first separator, and returns what came before. */
static char *next_item(char **rest, const char *separators) {
  char *item = *rest;
  *rest += strcspn(item, separators);
  if (**rest != '\0') {
    *(*rest)++ = '\0';
  }
  return trim(item);
}

static const char *add_item(list_reader *reader, char *item) {
  if (machine_named(reader->jobs, item) != 0) {
    return add_name(reader, item);
  }
  if (item[strspn(item, "0123456789.- ")] == '\0') {
    return add_numbers(reader, item);
  }
  const char *separators = is_row_of_names(reader->jobs, item) ? " " : "";
  const char *fault = NULL;
  while (fault == NULL && *item != '\0') {
    const char *name = next_item(&item, separators);
    fault = *name != '\0' ? add_name(reader, name) : NULL;
  }
  return fault;
}

static const char *add_list(list_reader *reader, char *list) {
  list = trim(list);
  if (machine_named(reader->jobs, list) != 0) {
    reader->set->listed = true;
    return add_name(reader, list);
  }
  if (*list == '\0' || is_one_of(list, strlen(list), "all,any,*,-,null")) {
    return NULL;
  }
  reader->set->listed = true;
  const char *fault = NULL;
  while (fault == NULL && *list != '\0' && strcasecmp(list, "none") != 0) {
    char *item = next_item(&list, ",;|/+&\n[]{}");
    fault = *item != '\0' ? add_item(reader, item) : NULL;
  }
  return fault;
}

static outcome read_lists(const sheet *typed, list_reader *reader, byte_array *copy) {
  const field *cells = &typed->fields[ALLOWED_COLUMN];
  for (size_t j = 0; j < cells->cells.count; j++) {
    spelling number = spell_decimal(cells->cells.value[j], 0, SHORTEST);
    const char *text = is_whole(cells, j) ? number.text : text_of_cell(cells, j);
    copy->count = 0;
    reader->set = &reader->jobs->allowed[j];
    const char *fault =
        append_bytes(copy, text, strlen(text)) ? add_list(reader, copy->byte) : no_memory;
    if (fault != NULL) {
      return fault == no_memory ? out_of_memory() : refuse_cell(typed, ALLOWED_COLUMN, j, fault);
    }
  }
  return DONE;
}

outcome read_machine_lists(const sheet *typed, job_list *jobs) {
  size_t count = typed->fields[ALLOWED_COLUMN].cells.count;
  if (count == 0) {
    return DONE;
  }
  jobs->allowed = calloc(count, sizeof *jobs->allowed);
  if (jobs->allowed == NULL) {
    return out_of_memory();
  }
  list_reader reader = {.jobs = jobs, .names_are_fixed = string_count(&jobs->machine_names) > 0};
  byte_array copy = {0};
  outcome result = read_lists(typed, &reader, &copy);
  free(copy.byte);
  size_t named = string_count(&jobs->machine_names);
  if (result == DONE && !reader.names_are_fixed && named > 0) {
    note_machines((place){.file = typed->source->name}, &jobs->machine_names, "the jobs name");
    jobs->m = jobs->m != 0 ? jobs->m : (int64_t)named;
  }
  return result;
}
