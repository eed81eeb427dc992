/* Finds time 0, and turns dates and times of day into the seconds since then. */
#include "calendar.h"
#include "input/duration.h"
#include "input/readings.h"

/* Spreadsheets count days from 1900. These are the years 2009 to 2064. */
#define FIRST_DAY_NUMBER 40000
#define LAST_DAY_NUMBER 60000

static const reading *first_date(const reading_list *times, column_role role) {
  for (const reading *time = times->first; time < times->end; time++) {
    if (time->form == DATE && (role == COLUMN_ROLES || time->role == role)) {
      return time;
    }
  }
  return NULL;
}

static outcome read_start(reading_list *times, notation *form) {
  const char *text = times->typed->options->start;
  date start;
  const char *fault = parse_date(text, &times->order, &start);
  if (fault != NULL) {
    return refuse(NOWHERE, "--start " QUOTED " %s", text, fault);
  }
  form->has_start = true;
  form->dated = start.has_day;
  form->start = start.seconds;
  form->zone = start.zone;
  return DONE;
}

/* Moves all dates to the zone of the start, or else to the first one. What has no zone is in that
 * zone too, which is beyond doubt only if there is no other. */
static outcome join_zones(reading_list *times, notation *form) {
  bool unzoned = form->has_start && form->zone == NO_ZONE;
  const reading *zoned = NULL;
  const reading *foreign = NULL;
  for (reading *time = times->first; time < times->end; time++) {
    unzoned |= time->form == DATE && time->zone == NO_ZONE;
    if (time->form == DATE && time->zone != NO_ZONE) {
      zoned = zoned != NULL ? zoned : time;
      form->zone = form->zone != NO_ZONE ? form->zone : time->zone;
      foreign = foreign == NULL && time->zone != form->zone ? time : foreign;
      time->amount.digits += form->zone - time->zone;
    }
  }
  if (unzoned && foreign != NULL) {
    return refuse_reading(times, foreign,
                          "is in a second time zone, so every date and --start need their own");
  }
  if (unzoned && zoned != NULL) {
    note_reading(times, zoned, "has a time zone, which also holds for --start and dates without");
  }
  return DONE;
}

static void start_at_first_release(const reading_list *times, const reading *first,
                                   notation *form) {
  for (const reading *time = first; time < times->end; time++) {
    if (time->form == DATE && time->role == RELEASE_COLUMN &&
        time->amount.digits < first->amount.digits) {
      first = time;
    }
  }
  note_reading(times, first, "is the earliest, so the plan starts then; --start sets another time");
  form->has_start = form->dated = true;
  form->start = first->amount.digits;
}

static outcome find_start(reading_list *times, notation *form) {
  const reading *dated = first_date(times, COLUMN_ROLES);
  const reading *release = first_date(times, RELEASE_COLUMN);
  if (dated == NULL || form->dated) {
    return DONE;
  }
  if (!form->has_start && release != NULL) {
    start_at_first_release(times, release, form);
    return DONE;
  }
  if (form->has_start || dated->role != DUE_COLUMN || times->typed->options->tardiness) {
    return refuse_reading(times, dated,
                          "is a date, so the plan needs one too: give --start, such as "
                          "--start \"2026-03-02 08:00\"");
  }
  note_reading(times, dated, "is a date, so without --start no job is marked as late");
  while (times->end > times->first && times->end[-1].role == DUE_COLUMN) {
    times->end--;
  }
  return DONE;
}

static int64_t whole_part(decimal amount) {
  for (; amount.decimals > 0; amount.decimals--) {
    amount.digits /= 10;
  }
  return amount.digits;
}

/* A date that has lost its format must not pass for a length of time. As hours, a spreadsheet's
 * day number would be years. */
static outcome check_numbers(const reading_list *times, column_role role, bool dated) {
  bool beside_dates = first_date(times, role) != NULL;
  const reading *suspect = NULL;
  for (const reading *time = times->first; time < times->end; time++) {
    if (time->role != role || time->form != NUMBER || time->unit != NO_UNIT) {
      continue;
    }
    int64_t whole = whole_part(time->amount);
    if (!dated && (whole < FIRST_DAY_NUMBER || whole > LAST_DAY_NUMBER)) {
      return DONE;
    }
    if (whole >= FIRST_DAY_NUMBER || (beside_dates && time->amount.digits != 0)) {
      suspect = suspect != NULL ? suspect : time;
    }
  }
  if (suspect != NULL && (dated || declared_unit(times->typed) >= HOURS)) {
    return refuse_reading(times, suspect,
                          "may be a date that has lost its format; write it as a date, or give it "
                          "a unit");
  }
  if (suspect != NULL) {
    note_reading(times, suspect,
                 "is taken as a length of time; if it is a spreadsheet's date, format it as one");
  }
  return DONE;
}

static bool count_from(reading *time, int64_t start) {
  int64_t steps = 0;
  bool fits = convert_unit(&time->amount, time->unit, SECONDS) &&
              to_steps((decimal){.digits = start}, time->amount.decimals, &steps) &&
              !__builtin_sub_overflow(time->amount.digits, steps, &time->amount.digits);
  time->unit = SECONDS;
  return fits;
}

/* Once the plan has a start, h:mm in a rule is a time on that day. */
static outcome count_from_start(reading_list *times, const notation *form) {
  bool has_dates = first_date(times, COLUMN_ROLES) != NULL;
  bool noted = false;
  for (reading *time = times->first; time < times->end; time++) {
    if (time->form == DATE) {
      time->amount.digits -= form->start;
    } else if (time->form == CLOCK && time->role != P_COLUMN) {
      if (has_dates) {
        return refuse_reading(times, time, "has no date, while other times have one");
      }
      if (!count_from(time, form->start % SECONDS_A_DAY)) {
        return refuse_reading(times, time, too_large);
      }
      if (time->amount.digits < 0 && !noted) {
        note_reading(times, time, "lies before the plan's start; for the next day, add 24 hours");
        noted = true;
      }
    }
  }
  return DONE;
}

outcome place_in_plan(reading_list *times, notation *form) {
  form->zone = NO_ZONE;
  outcome result = times->typed->options->start != NULL ? read_start(times, form) : DONE;
  if (result == DONE) {
    result = join_zones(times, form);
  }
  if (result == DONE) {
    result = find_start(times, form);
  }
  for (column_role role = RELEASE_COLUMN; role <= DUE_COLUMN && result == DONE; role++) {
    result = check_numbers(times, role, form->dated);
  }
  return result == DONE && form->has_start ? count_from_start(times, form) : result;
}
