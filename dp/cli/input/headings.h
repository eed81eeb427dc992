/* What a table's heading or a JSON key says of its values: their role and their unit. */
#ifndef PM_WCT_CLI_INPUT_HEADINGS_H
#define PM_WCT_CLI_INPUT_HEADINGS_H

#include "input/input.h"

#define MAX_HEADING 128

typedef struct {
  const char *noun; /* for one value */
  const char *flag; /* that names the column */
} role_words;

extern const role_words words_for[COLUMN_ROLES];

typedef struct {
  char stem[MAX_HEADING];   /* the heading without its unit */
  char symbol[MAX_HEADING]; /* the unit as it is written */
  time_unit unit;
  bool names_clock; /* h:mm, or mm:ss with the unit MINUTES */
} heading_parts;

/* Splits "Duration (h)", "duration_min", "Time in hours" or "hours". */
heading_parts split_heading(const char *heading);

/* The same for a unit that stands alone, in brackets or not. */
heading_parts split_unit(const char *text);

/* Returns the heading's position among the usual ones of `role`, or -1. Where `options` name the
 * role's column, no other heading counts. */
int rank_of(const char *heading, column_role role, const input_options *options);

/* Whether it is a word such as "time", which stands for the duration if nothing else does. */
bool may_mean_duration(const char *stem);

/* Whether it is a word such as "quantity", which names neither a duration nor a machine. */
bool is_bystander(const char *stem);

/* Whether the options ask for the values of `role`. */
bool is_wanted(column_role role, const input_options *options);

/* Refuses two headings that both fit `role`. */
outcome refuse_rivals(place where, const char *first, const char *second, column_role role);

/* Says which flag would make the rule under this heading count, unless one does. */
void note_unused_rule(place where, const char *heading, column_role role,
                      const input_options *options);

#endif
