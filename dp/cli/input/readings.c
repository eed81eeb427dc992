/* Parses each cell of time twice: to learn how the sheet spells them, and then for its value. */
#include "input/readings.h"

#include "calendar.h"
#include "input/duration.h"
#include "text.h"

#define TIME_ROLES 4
static const column_role time_roles[TIME_ROLES] = {P_COLUMN, RELEASE_COLUMN, DEADLINE_COLUMN,
                                                   DUE_COLUMN};

typedef struct {
  reading_list *times;
  decimal_marks marks;
  bool ends_day; /* whether the last cell was a bare day, taken at its end */
} cell_parser;

static const char *read_span(const field *cells, const char *text, decimal_marks *marks,
                             reading *time) {
  duration span = {0};
  const char *fault = is_json_number(cells, time->cell)
                          ? parse_plain_decimal(text, strlen(text), &span.amount)
                          : parse_duration(text, marks, &span);
  time->amount = span.amount;
  if (span.unit == NO_UNIT) {
    return fault;
  }
  sheet_column column = column_of(cells, time->cell);
  bool may_be_minutes =
      span.on_clock && span.unit == MINUTES && column.unit != NO_UNIT && column.unit <= MINUTES;
  time->form = span.on_clock ? CLOCK : WITH_UNIT;
  time->unit = may_be_minutes ? SECONDS : span.unit;
  if (fault == NULL && may_be_minutes && !column.names_clock) {
    return "could be h:mm or mm:ss; put one of these in the heading's brackets";
  }
  return fault;
}

/* A job that is due on a day may take all of it. */
static const char *read_moment(cell_parser *parser, const field *cells, const char *text,
                               reading *time) {
  date when;
  const char *fault = parse_date(text, &parser->times->order, &when);
  if (!when.has_day || fault == not_a_date) {
    bool negative = text[0] == '-';
    const char *span_fault = read_span(cells, text + negative, &parser->marks, time);
    time->amount.digits *= negative ? -1 : 1;
    if (span_fault != not_a_number) {
      return negative && span_fault != NULL ? "is not a time that a plan can hold" : span_fault;
    }
  }
  parser->ends_day = when.has_day && !when.has_time && time->role != RELEASE_COLUMN;
  time->amount = (decimal){.digits = when.seconds + (parser->ends_day ? SECONDS_A_DAY : 0)};
  time->unit = SECONDS;
  time->form = when.has_day ? DATE : CLOCK;
  time->zone = when.zone;
  return fault != not_a_date ? fault
                             : "is neither a number, a time such as 8:30, nor a date such as "
                               "2026-03-02 08:30";
}

static const char *read_cell(cell_parser *parser, column_role role, size_t i, reading *time) {
  const sheet *typed = parser->times->typed;
  const field *cells = &typed->fields[role];
  *time = (reading){.form = NUMBER, .unit = column_of(cells, i).unit, .role = role, .cell = i};
  parser->ends_day = false;
  if (is_whole(cells, i)) {
    time->amount.digits = cells->cells.value[i];
    return NULL;
  }
  const char *text = text_of_cell(cells, i);
  bool optional = role != P_COLUMN || typed->has_machine_columns;
  if (optional && means_no_time(text)) {
    time->form = NO_TIME;
    return NULL;
  }
  const char *fault = role == P_COLUMN ? read_span(cells, text, &parser->marks, time)
                                       : read_moment(parser, cells, text, time);
  bool endless = fault == too_large || (fault == looks_rounded && role == P_COLUMN) ||
                 is_one_of(text, strlen(text), "inf,infinity");
  if (endless && optional && role != RELEASE_COLUMN) {
    time->form = ENDLESS;
    return NULL;
  }
  return fault == not_a_number ? "is not a number, or a duration such as 1:30 or 90 min" : fault;
}

static outcome read_field(cell_parser *parser, column_role role) {
  reading_list *times = parser->times;
  bool day_noted = false;
  parser->marks.relied_on = 0;
  for (size_t i = 0; i < times->typed->fields[role].cells.count; i++) {
    size_t relied_on = parser->marks.relied_on;
    const char *fault = read_cell(parser, role, i, times->end++);
    if (fault != NULL) {
      return refuse_cell(times->typed, role, i, fault);
    }
    if (relied_on == 0 && parser->marks.relied_on > 0) {
      note_settled_mark(times->typed, role, i, &parser->marks);
    }
    if (parser->ends_day && !day_noted) {
      note_cell(times->typed, role, i, "has no time of day; it and any others mean the day's end");
      day_noted = true;
    }
  }
  return DONE;
}

outcome take_readings(reading_list *times) {
  const sheet *typed = times->typed;
  cell_parser parsers[TIME_ROLES];
  size_t count = 0;
  times->order = typed->options->order;
  for (int r = 0; r < TIME_ROLES; r++) {
    parsers[r] = (cell_parser){.times = times, .marks.given = typed->options->decimal_mark};
    for (size_t i = 0; i < typed->fields[time_roles[r]].cells.count; i++, count++) {
      read_cell(&parsers[r], time_roles[r], i, &(reading){0});
    }
  }
  times->first = times->end = calloc(count + 1, sizeof *times->first);
  outcome result = times->first != NULL ? DONE : out_of_memory();
  for (int r = 0; r < TIME_ROLES && result == DONE; r++) {
    result = read_field(&parsers[r], time_roles[r]);
  }
  return result;
}
