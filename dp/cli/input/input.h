/* Reads jobs from MiniZinc JSON data or from a CSV table. */
#ifndef PM_WCT_CLI_INPUT_INPUT_H
#define PM_WCT_CLI_INPUT_INPUT_H

#include "input/date.h"
#include "job_list.h"
#include "message.h"

typedef enum {
  NAME_COLUMN,
  P_COLUMN,
  W_COLUMN,
  RELEASE_COLUMN, /* from here on, the rules */
  DEADLINE_COLUMN,
  DUE_COLUMN,
  ALLOWED_COLUMN,
  COLUMN_ROLES,
} column_role;

/* What the user said about the file. Null and 0 mean: work it out. */
typedef struct {
  const char *encoding;
  char decimal_mark;
  const char *heading[COLUMN_ROLES];
  const char *machine_columns; /* headings, set apart by commas */
  int64_t m;
  time_unit unit;
  date_order order;
  const char *start;
  bool rules;
  bool tardiness;
} input_options;

/* Null-terminated UTF-8 with no null byte inside. */
typedef struct {
  const char *name; /* for messages */
  const char *text;
  size_t length;
} document;

/* Each of these fills the empty list `jobs`, which the caller frees whatever the outcome. */

/* The path "-" is standard input. */
outcome read_file(const char *path, const input_options *options, job_list *jobs);

/* Tells the format from the content. `bytes` has room for a null byte, and is left decoded. */
outcome read_bytes(const char *name, byte_array *bytes, const input_options *options,
                   job_list *jobs);

outcome read_json(const document *source, const input_options *options, job_list *jobs);
outcome read_csv(const document *source, const input_options *options, job_list *jobs);

#endif
