/* Reads weights, which may have decimals and a label such as $ or kg, and scales them to steps. */
#include "input/interpret.h"
#include "system/system.h"
#include "text.h"

#define CURRENCIES "$,\xE2\x82\xAC,\xC2\xA3,\xC2\xA5"

typedef struct {
  decimal amount;
  char label[MAX_CELL_LENGTH + 1];
} weight;

/* Takes a currency sign off the front, and all that follows the last digit off the end. */
static const char *parse_labelled(const char *text, decimal_marks *marks, weight *value) {
  const char *first = text;
  next_character(&first);
  first = is_one_of(text, (size_t)(first - text), CURRENCIES) ? first : text;
  const char *end = first + strlen(first);
  while (end > first && !is_digit(end[-1])) {
    end--;
  }
  char number[MAX_CELL_LENGTH + 1];
  char label[MAX_CELL_LENGTH + 1];
  snprintf(number, sizeof number, "%.*s", (int)(end - first), first);
  snprintf(label, sizeof label, "%.*s%s", (int)(first - text), text, end);
  snprintf(value->label, sizeof value->label, "%s", trim(label));
  char opening = value->label[0];
  bool is_unit = is_letter(opening) || opening == '$' || opening == '%' || !is_ascii(value->label);
  return is_unit && strlen(text) <= MAX_CELL_LENGTH
             ? parse_cell_number(trim(number), marks, &value->amount)
             : not_a_number;
}

static const char *parse_weight(const field *cells, size_t i, decimal_marks *marks, weight *value) {
  value->label[0] = '\0';
  if (is_whole(cells, i)) {
    value->amount = (decimal){.digits = cells->cells.value[i]};
    return NULL;
  }
  const char *text = text_of_cell(cells, i);
  if (is_json_number(cells, i)) {
    return parse_plain_decimal(text, strlen(text), &value->amount);
  }
  const char *fault = parse_cell_number(text, marks, &value->amount);
  return fault == not_a_number && text[0] != '\0' ? parse_labelled(text, marks, value) : fault;
}

/* Whether a number means the same with and without the label, which 5k and 5% do not. */
static bool goes_without_saying(const char *label, const char *heading) {
  const char *bracket = strpbrk(heading, "([");
  size_t length = strlen(label);
  return is_one_of(label, length, CURRENCIES) ||
         (bracket != NULL && strcspn(bracket + 1, ")]") == length &&
          strncasecmp(bracket + 1, label, length) == 0);
}

static bool is_empty(const sheet *typed, size_t i) {
  const field *cells = &typed->fields[W_COLUMN];
  return !typed->is_json && !is_whole(cells, i) && text_of_cell(cells, i)[0] == '\0';
}

/* `common` has the label of the cells so far. */
static const char *check_label(const field *cells, const weight *value, weight *common) {
  if (common->label[0] == '\0' && value->label[0] != '\0' &&
      goes_without_saying(value->label, cells->heading)) {
    *common = *value;
  }
  bool same = strcasecmp(value->label, common->label) == 0 ||
              (value->label[0] == '\0' && goes_without_saying(common->label, cells->heading));
  return same ? NULL : "is not in the same unit as the weights above it";
}

static outcome parse_weights(const sheet *typed, decimal *amount, notation *form) {
  const field *cells = &typed->fields[W_COLUMN];
  decimal_marks marks = {.given = typed->options->decimal_mark};
  weight value = {0};
  for (size_t i = 0; i < cells->cells.count; i++) {
    parse_weight(cells, i, &marks, &value);
  }
  marks.relied_on = 0;
  weight common = {0};
  size_t finest = 0;
  for (size_t i = 0, filled = 0; i < cells->cells.count; i++) {
    amount[i] = (decimal){.digits = 1};
    if (is_empty(typed, i)) {
      continue;
    }
    size_t relied_on = marks.relied_on;
    const char *fault = parse_weight(cells, i, &marks, &value);
    common = filled++ == 0 ? value : common;
    fault = fault != NULL ? fault : check_label(cells, &value, &common);
    if (fault != NULL) {
      return refuse_cell(typed, W_COLUMN, i, fault);
    }
    if (relied_on == 0 && marks.relied_on > 0) {
      note_settled_mark(typed, W_COLUMN, i, &marks);
    }
    amount[i] = value.amount;
    finest = amount[i].decimals > amount[finest].decimals ? i : finest;
  }
  form->weight_decimals = amount[finest].decimals;
  note_fine_steps(typed, W_COLUMN, finest, form->weight_decimals);
  return DONE;
}

/* Replaces each cell by its steps. */
static outcome scale_weights(sheet *typed, notation *form) {
  number_array *cells = &typed->fields[W_COLUMN].cells;
  decimal *amount = calloc(cells->count, sizeof *amount);
  if (amount == NULL) {
    return out_of_memory();
  }
  outcome result = parse_weights(typed, amount, form);
  for (size_t i = 0; result == DONE && i < cells->count; i++) {
    int64_t steps = 0;
    if (!to_steps(amount[i], form->weight_decimals, &steps)) {
      result = refuse_cell(typed, W_COLUMN, i,
                           "is too large beside the decimals of other weights; round those");
    }
    cells->value[i] = steps;
  }
  free(amount);
  return result;
}

outcome read_weights(sheet *typed, job_list *jobs) {
  field *cells = &typed->fields[W_COLUMN];
  outcome result = string_count(&cells->texts) > 0 ? scale_weights(typed, &jobs->form) : DONE;
  jobs->w = cells->cells;
  cells->cells = (number_array){0};
  while (result == DONE && jobs->w.count < jobs->p.count / jobs->columns) {
    result = append_number(&jobs->w, 1) ? DONE : out_of_memory();
  }
  return result;
}
