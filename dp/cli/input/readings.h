/* A sheet's times, each read by itself and not yet in a common unit. */
#ifndef PM_WCT_CLI_INPUT_READINGS_H
#define PM_WCT_CLI_INPUT_READINGS_H

#include "input/sheet.h"

typedef enum {
  NO_TIME,   /* an empty cell, or one such as "-" */
  ENDLESS,   /* beyond every limit, where that means "never" */
  NUMBER,    /* in its column's unit */
  WITH_UNIT, /* 90 min */
  CLOCK,     /* 1:30 */
  DATE,      /* in local seconds since day 0, until the plan's start is taken off */
} time_form;

typedef struct {
  decimal amount;
  time_unit unit;
  time_form form;
  int zone; /* of a DATE */
  column_role role;
  size_t cell;
} reading;

typedef struct {
  const sheet *typed;
  reading *first; /* for the owner to free */
  reading *end;
  date_order order;
} reading_list;

/* Fills `times`, of which only `typed` is set: first the durations, and then each rule's cells. */
outcome take_readings(reading_list *times);

/* Finds when the plan starts, and counts dates and times of day from then. */
outcome place_in_plan(reading_list *times, notation *form);

static inline outcome refuse_reading(const reading_list *times, const reading *time,
                                     const char *phrase) {
  return refuse_cell(times->typed, time->role, time->cell, phrase);
}

static inline void note_reading(const reading_list *times, const reading *time,
                                const char *phrase) {
  note_cell(times->typed, time->role, time->cell, phrase);
}

#endif
