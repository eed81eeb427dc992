/* Brings all times to one unit, and scales them to whole steps without rounding. */
#include "input/duration.h"
#include "input/interpret.h"
#include "input/readings.h"
#include "text.h"

static bool has_value(const reading *time) {
  return time->form >= NUMBER;
}

static time_unit smaller_unit(time_unit a, time_unit b) {
  return a == NO_UNIT || (b != NO_UNIT && b < a) ? b : a;
}

/* Returns the unit that all durations are typed with, or NO_UNIT. */
static time_unit sole_unit(const reading_list *times) {
  time_unit unit = NO_UNIT;
  for (const reading *time = times->first; time < times->end && time->role == P_COLUMN; time++) {
    if (time->form == CLOCK || (time->form == WITH_UNIT && unit != NO_UNIT && time->unit != unit)) {
      return NO_UNIT;
    }
    unit = time->form == WITH_UNIT ? time->unit : unit;
  }
  return unit;
}

/* Gives bare numbers their unit. Either all times have one, or none has; 0 needs none. */
static outcome complete_units(reading_list *times, const notation *form) {
  time_unit declared = declared_unit(times->typed);
  time_unit of_rules = declared != NO_UNIT ? declared : sole_unit(times);
  const reading *without = NULL;
  bool needed = form->has_start;
  for (reading *time = times->first; time < times->end; time++) {
    if (has_value(time) && time->unit == NO_UNIT) {
      time->unit = time->role == P_COLUMN ? declared : of_rules;
      without =
          without == NULL && time->unit == NO_UNIT && time->amount.digits != 0 ? time : without;
    }
    needed |= has_value(time) && time->unit != NO_UNIT;
  }
  if (needed && without != NULL) {
    return refuse_reading(times, without,
                          "has no unit to compare it with the other times; give --unit, such as "
                          "--unit hours, or put one in the heading");
  }
  return DONE;
}

/* The declared unit, or else the smallest of the durations'. A clock counts in its last part. */
static time_unit preferred_unit(const reading_list *times, const notation *form) {
  time_unit declared = declared_unit(times->typed);
  time_unit unit = declared;
  for (const reading *time = times->first; time < times->end; time++) {
    bool counts = time->role == P_COLUMN ? declared == NO_UNIT || time->form == CLOCK : !unit;
    unit = has_value(time) && counts ? smaller_unit(unit, time->unit) : unit;
  }
  return unit == NO_UNIT && form->has_start ? MINUTES : unit;
}

/* Twenty minutes are no decimal of an hour, but every time is a decimal of seconds. */
static time_unit exact_unit(const reading_list *times, time_unit unit) {
  for (const reading *time = times->first; time < times->end; time++) {
    decimal amount = time->amount;
    while (has_value(time) && time->unit < unit && !convert_unit(&amount, time->unit, unit)) {
      unit--;
    }
  }
  return unit;
}

static void choose_notation(const reading_list *times, notation *form) {
  form->unit = exact_unit(times, preferred_unit(times, form));
  form->names_unit = form->has_start || form->unit != declared_unit(times->typed);
  form->with_seconds = form->start % 60 != 0;
  for (const reading *time = times->first; time < times->end; time++) {
    decimal minutes = time->amount;
    form->names_unit |= time->form > NUMBER;
    form->on_clock |= time->form == CLOCK && (time->role == P_COLUMN || !form->has_start);
    form->with_seconds |= has_value(time) && (convert_unit(&minutes, time->unit, MINUTES)
                                                  ? minutes.decimals > 0
                                                  : time->unit < MINUTES || minutes.decimals > 0);
  }
}

/* Too large a time means "never" where its cell could have been left empty to that effect. */
static outcome overflow(const reading_list *times, reading *time, const notation *form) {
  bool endless = time->role == P_COLUMN ? times->typed->has_machine_columns
                                        : time->role != RELEASE_COLUMN && time->amount.digits > 0;
  if (endless && time->amount.decimals == 0) {
    time->form = ENDLESS;
    return DONE;
  }
  char phrase[128];
  snprintf(phrase, sizeof phrase, "is too large: the limit is 2^63 - 1 steps of %s %s",
           spell_decimal(1, form->decimals, SHORTEST).text, unit_symbol(form->unit));
  return refuse_reading(times, time, trim(phrase));
}

static outcome convert_all(reading_list *times, notation *form) {
  const reading *finest = NULL;
  for (reading *time = times->first; time < times->end; time++) {
    if (has_value(time) && !convert_unit(&time->amount, time->unit, form->unit) &&
        overflow(times, time, form) != DONE) {
      return BAD_INPUT;
    }
    if (has_value(time) && time->amount.decimals > form->decimals) {
      form->decimals = time->amount.decimals;
      finest = time;
    }
  }
  if (finest != NULL) {
    note_fine_steps(times->typed, finest->role, finest->cell, form->decimals);
  }
  return DONE;
}

static outcome store_steps(reading_list *times, job_list *jobs) {
  number_array *const arrays[] = {[P_COLUMN] = &jobs->p,
                                  [RELEASE_COLUMN] = &jobs->release,
                                  [DEADLINE_COLUMN] = &jobs->deadline,
                                  [DUE_COLUMN] = &jobs->due};
  for (reading *time = times->first; time < times->end; time++) {
    int64_t steps = 0;
    if (has_value(time) && !to_steps(time->amount, jobs->form.decimals, &steps) &&
        overflow(times, time, &jobs->form) != DONE) {
      return BAD_INPUT;
    }
    if (time->role == RELEASE_COLUMN) {
      steps = steps > 0 ? steps : 0;
    } else if (!has_value(time)) {
      steps = NEVER;
    }
    if (!append_number(arrays[time->role], steps)) {
      return out_of_memory();
    }
  }
  return DONE;
}

/* The common case, and the one with the most jobs. */
static bool has_only_whole_durations(const sheet *typed) {
  const field *fields = typed->fields;
  size_t rules =
      fields[RELEASE_COLUMN].width + fields[DEADLINE_COLUMN].width + fields[DUE_COLUMN].width;
  return string_count(&fields[P_COLUMN].texts) == 0 && !typed->has_machine_columns && rules == 0 &&
         typed->options->start == NULL;
}

outcome read_times(sheet *typed, job_list *jobs) {
  if (has_only_whole_durations(typed)) {
    jobs->p = typed->fields[P_COLUMN].cells;
    typed->fields[P_COLUMN].cells = (number_array){0};
    jobs->form.unit = declared_unit(typed);
    return DONE;
  }
  reading_list times = {.typed = typed};
  outcome result = take_readings(&times);
  if (result == DONE) {
    result = place_in_plan(&times, &jobs->form);
  }
  if (result == DONE) {
    result = complete_units(&times, &jobs->form);
  }
  if (result == DONE) {
    choose_notation(&times, &jobs->form);
    result = convert_all(&times, &jobs->form);
  }
  if (result == DONE) {
    result = store_steps(&times, jobs);
  }
  free(times.first);
  return result;
}
