/* Ticks at round numbers or, on a clock or a calendar, at round times. */
#include "output/time_axis.h"

#include "calendar.h"

#include <stdio.h>

#define SHORT_LABELS 12
#define LONG_LABELS 5
#define LONGEST_CALENDAR 1e11 /* seconds */

/* The stride is the least of 1, 2, 5, 10, 20 and so on that leaves room for the labels. */
static void tick_numbers(const notation *form, int64_t horizon, time_axis *axis) {
  int64_t most = horizon < 100000000 ? SHORT_LABELS : LONG_LABELS;
  int64_t stride = 1;
  for (int turn = 0; horizon / stride > most; turn++) {
    stride = turn % 3 == 1 ? stride / 2 * 5 : stride * 2;
  }
  for (int64_t i = 0; i <= horizon / stride; i++) {
    axis->ticks[axis->count++] =
        (tick){.share = (double)(i * stride) / (double)horizon,
               .label = spell_decimal(i * stride, form->decimals, SHORTEST)};
  }
  snprintf(axis->title, sizeof axis->title, form->unit != NO_UNIT ? "Time (%s)" : "Time%s",
           unit_symbol(form->unit));
}

static int64_t clock_stride(double seconds) {
  static const int64_t strides[] = {1,     2,     5,     10,    15,     30,    60,
                                    120,   300,   600,   900,   1800,   3600,  7200,
                                    10800, 21600, 43200, 86400, 172800, 604800};
  int64_t stride = 1;
  for (size_t i = 1; seconds / (double)stride > SHORT_LABELS; i++) {
    stride = i < sizeof strides / sizeof *strides ? strides[i] : 2 * stride;
  }
  return stride;
}

/* Ticks that are weeks apart fall on Mondays. */
static void tick_clock(const notation *form, double seconds, time_axis *axis) {
  int64_t stride = clock_stride(seconds);
  int64_t origin = form->dated ? (int64_t)FIRST_MONDAY * SECONDS_A_DAY : 0;
  int64_t time = origin + (form->start - origin + stride - 1) / stride * stride;
  for (; (double)(time - form->start) <= seconds; time += stride) {
    tick *mark = &axis->ticks[axis->count++];
    mark->share = (double)(time - form->start) / seconds;
    if (!form->dated) {
      mark->label = spell_clock(time, 1, stride < 60);
    } else if (stride >= SECONDS_A_DAY) {
      mark->label = spell_day(time);
    } else {
      mark->label = spell_clock(time % SECONDS_A_DAY, 2, stride < 60);
      mark->day = axis->count == 1 || time % SECONDS_A_DAY == 0 ? spell_day(time) : mark->day;
    }
  }
  spelling zone = spell_zone(form);
  snprintf(axis->title, sizeof axis->title, "Time%s%s%s", zone.length > 0 ? " (UTC" : "", zone.text,
           zone.length > 0   ? ")"
           : form->has_start ? ""
           : stride < 60     ? " (h:mm:ss)"
                             : " (h:mm)");
}

time_axis lay_out_axis(const notation *form, int64_t horizon) {
  time_axis axis = {0};
  double seconds = (double)horizon * (double)seconds_in(form->unit);
  for (int i = 0; i < form->decimals; i++) {
    seconds /= 10;
  }
  if ((form->on_clock || form->has_start) && seconds >= 1 && seconds < LONGEST_CALENDAR) {
    tick_clock(form, seconds, &axis);
  } else {
    tick_numbers(form, horizon, &axis);
  }
  return axis;
}
