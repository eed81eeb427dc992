/* Parses and checks the options, and prints the help. */
#include "arguments.h"

#include "input/duration.h"
#include "input/number.h"

#include <ctype.h>
#include <float.h>
#include <getopt.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#define SEE_HELP "; see pm-wct --help"

static const char help[] =
    "Usage: pm-wct FILE [OPTION]...\n"
    "Schedules jobs on parallel machines for the least total weighted completion time.\n"
    "\n"
    "FILE is JSON data such as {\"m\": 2, \"p\": [3, 1, 2], \"w\": [1, 2, 2]}, a CSV table with\n"
    "columns such as job,duration,weight, or - for standard input. A duration may be 1.5,\n"
    "1:30 or 90 min. Machines that differ have a column each, as in job,weight,M1,M2, where\n"
    "an empty cell keeps the job off the machine.\n"
    "\n"
    "Solving:\n"
    "  -m, --machines N            number of machines; overrules the file's\n"
    "      --rules                 obey the columns release, deadline and allowed\n"
    "      --objective NAME        completion (default), or tardiness past the column due\n"
    "      --method NAME           auto (default), deviation or lawler-moore\n"
    "      --time-limit SECONDS    then print the best schedule so far, as Ctrl-C does\n"
    "      --memory-limit SIZE     working memory, such as 500M or 8G (default 3G)\n"
    "      --threads N             default 1\n"
    "      --isa NAME              instruction set: best (default), portable, avx2 or avx512\n"
    "Input:\n"
    "      --start WHEN            when the plan starts, such as \"2026-03-02 08:00\" or 8:00\n"
    "      --unit NAME             of times that have none: s, min, hours, days or weeks\n"
    "      --date-order NAME       day-first or month-first, to settle dates such as 2/3/2026\n"
    "      --decimal-mark NAME     point or comma, to settle numbers such as 1,000\n"
    "      --encoding NAME         for a file without a byte-order mark, such as cp1251\n"
    "      --name-column TEXT      heading of the job names\n"
    "      --p-column TEXT         heading of the processing times\n"
    "      --machine-columns A,B   headings of the processing times on each machine\n"
    "      --w-column TEXT         heading of the weights\n"
    "      --release-column TEXT   heading of the earliest starts\n"
    "      --deadline-column TEXT  heading of the latest ends\n"
    "      --due-column TEXT       heading of the due dates\n"
    "      --allowed-column TEXT   heading of the machines that each job may use\n"
    "Output:\n"
    "      --json                  print JSON instead of a table\n"
    "      --csv FILE              write the schedule as CSV; - prints it instead of the table\n"
    "      --svg FILE              write a Gantt chart; - prints it instead of the table\n"
    "      --stats                 also report states, read time and solve time\n"
    "  -h, --help                  print this help\n"
    "      --version               print the version\n"
    "\n"
    "Exit status: 0 with a schedule, 2 for bad input or usage, 1 for anything else,\n"
    "such as rules that no schedule can meet.\n";

enum {
  OPERAND = 1,
  METHOD = 256,
  TIME_LIMIT,
  MEMORY_LIMIT,
  THREADS,
  ISA,
  ENCODING,
  DECIMAL_MARK,
  RULES,
  OBJECTIVE,
  START,
  UNIT,
  DATE_ORDER,
  MACHINE_HEADINGS,
  JSON,
  CSV,
  SVG,
  STATS,
  VERSION,
  HEADING, /* plus the column's role */
};

static const struct option known_options[] = {
    {"rules", no_argument, NULL, RULES},
    {"objective", required_argument, NULL, OBJECTIVE},
    {"start", required_argument, NULL, START},
    {"unit", required_argument, NULL, UNIT},
    {"date-order", required_argument, NULL, DATE_ORDER},
    {"machine-columns", required_argument, NULL, MACHINE_HEADINGS},
    {"release-column", required_argument, NULL, HEADING + RELEASE_COLUMN},
    {"deadline-column", required_argument, NULL, HEADING + DEADLINE_COLUMN},
    {"due-column", required_argument, NULL, HEADING + DUE_COLUMN},
    {"allowed-column", required_argument, NULL, HEADING + ALLOWED_COLUMN},
    {"machines", required_argument, NULL, 'm'},
    {"method", required_argument, NULL, METHOD},
    {"time-limit", required_argument, NULL, TIME_LIMIT},
    {"memory-limit", required_argument, NULL, MEMORY_LIMIT},
    {"threads", required_argument, NULL, THREADS},
    {"isa", required_argument, NULL, ISA},
    {"encoding", required_argument, NULL, ENCODING},
    {"decimal-mark", required_argument, NULL, DECIMAL_MARK},
    {"name-column", required_argument, NULL, HEADING + NAME_COLUMN},
    {"p-column", required_argument, NULL, HEADING + P_COLUMN},
    {"w-column", required_argument, NULL, HEADING + W_COLUMN},
    {"json", no_argument, NULL, JSON},
    {"csv", required_argument, NULL, CSV},
    {"svg", required_argument, NULL, SVG},
    {"stats", no_argument, NULL, STATS},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, VERSION},
    {0},
};

/* Scripts may shorten an option, as in --machine 3. Those from --machines on get the short form. */
static const struct option *options_for(const char *word) {
  const struct option *favoured = known_options;
  while (favoured->val != 'm') {
    favoured++;
  }
  for (const struct option *known = favoured; known->name != NULL; known++) {
    if (strncmp(word, "--", 2) == 0 &&
        strncmp(known->name, word + 2, strcspn(word + 2, "=")) == 0) {
      return favoured;
    }
  }
  return known_options;
}

static outcome parse_count(const char *what, const char *text, int64_t most, int64_t *count) {
  if (parse_whole_number(text, strlen(text), count) != NULL || *count < 1 || *count > most) {
    return refuse(NOWHERE, "%s must be a whole number from 1 to %" PRId64 ", not " QUOTED, what,
                  most, text);
  }
  return DONE;
}

/* Stores the position of `text` in `choices`, a list such as "a, b, c". */
static outcome parse_choice(const char *flag, const char *text, const char *choices,
                            int64_t *choice) {
  const char *at = choices;
  for (*choice = 0; *at != '\0'; ++*choice) {
    size_t length = strcspn(at, ",");
    if (length == strlen(text) && strncmp(at, text, length) == 0) {
      return DONE;
    }
    at += length + strspn(at + length, ", ");
  }
  return refuse(NOWHERE, "%s must be one of %s, not " QUOTED, flag, choices, text);
}

static outcome parse_seconds(const char *text, double *seconds) {
  char *end = NULL;
  *seconds = strtod(text, &end);
  if (end == text || *end != '\0' || !isfinite(*seconds) || *seconds < 0) {
    return refuse(NOWHERE, "--time-limit must be a number of seconds, 0 or more, not " QUOTED,
                  text);
  }
  *seconds = *seconds > 0 ? *seconds : DBL_MIN; /* to the library, 0 means no limit */
  return DONE;
}

static outcome parse_size(const char *text, size_t *bytes) {
  static const char units[] = "KMGT";
  char *end = NULL;
  double size = strtod(text, &end);
  const char *unit = *end == '\0' ? NULL : strchr(units, toupper((unsigned char)*end));
  if (unit != NULL && (end[1] == '\0' || strcmp(end + 1, "B") == 0 || strcmp(end + 1, "iB") == 0)) {
    size = ldexp(size, 10 * (int)(unit - units + 1));
    if (size >= 1 && size < (double)(SIZE_MAX / 2)) {
      *bytes = (size_t)size;
      return DONE;
    }
  }
  return refuse(NOWHERE, "--memory-limit must be a size such as 500M or 8G, not " QUOTED, text);
}

static outcome parse_input_value(int code, const char *text, input_options *input) {
  int64_t number = 0;
  outcome result = DONE;
  switch (code) {
  case OBJECTIVE:
    result = parse_choice("--objective", text, "completion, tardiness", &number);
    input->tardiness = number == 1;
    return result;
  case DATE_ORDER:
    result = parse_choice("--date-order", text, "day-first, month-first", &number);
    input->order = number == 0 ? DAY_FIRST : MONTH_FIRST;
    return result;
  case UNIT:
    input->unit = unit_named(text, strlen(text));
    return input->unit != NO_UNIT
               ? DONE
               : refuse(NOWHERE,
                        "--unit must be seconds, minutes, hours, days or weeks, not " QUOTED, text);
  default:
    result = parse_choice("--decimal-mark", text, "point, comma", &number);
    input->decimal_mark = number == 0 ? '.' : ',';
    return result;
  }
}

static outcome parse_value(int code, const char *text, arguments *parsed) {
  int64_t number = 0;
  outcome result = DONE;
  switch (code) {
  case 'm':
    return parse_count("the number of machines (-m)", text, INT64_MAX, &parsed->input.m);
  case TIME_LIMIT:
    return parse_seconds(text, &parsed->solver.time_limit);
  case MEMORY_LIMIT:
    return parse_size(text, &parsed->solver.memory_limit);
  case THREADS:
    result = parse_count("--threads", text, PM_WCT_MAX_THREADS, &number);
    parsed->solver.threads = (int)number;
    return result;
  case METHOD:
    result = parse_choice("--method", text, "auto, deviation, lawler-moore", &number);
    parsed->solver.method = (pm_wct_method)number;
    return result;
  case ISA:
    result = parse_choice("--isa", text, "best, portable, avx2, avx512", &number);
    parsed->solver.isa = (pm_wct_isa)number;
    return result;
  default:
    return parse_input_value(code, text, &parsed->input);
  }
}

/* Returns where an option's text is kept, or null if it has to be parsed. */
static const char **text_of(int code, arguments *parsed) {
  switch (code) {
  case OPERAND:
    return &parsed->path;
  case ENCODING:
    return &parsed->input.encoding;
  case START:
    return &parsed->input.start;
  case MACHINE_HEADINGS:
    return &parsed->input.machine_columns;
  case CSV:
    return &parsed->csv_path;
  case SVG:
    return &parsed->svg_path;
  default:
    return code >= HEADING ? &parsed->input.heading[code - HEADING] : NULL;
  }
}

static outcome take_text(int code, const char *text, arguments *parsed) {
  if (code == OPERAND && parsed->path != NULL) {
    return refuse(NOWHERE, "expected one input file, but " QUOTED " is a second" SEE_HELP, text);
  }
  const char **kept = text_of(code, parsed);
  if (kept == NULL) {
    return parse_value(code, text, parsed);
  }
  /* Without this, --csv --json would write a file named --json. */
  if (text[0] == '\0' || (code != OPERAND && strncmp(text, "--", 2) == 0)) {
    return refuse(NOWHERE, "expected a name, not " QUOTED SEE_HELP, text);
  }
  *kept = text;
  return DONE;
}

static outcome take_option(int code, const char *word, arguments *parsed) {
  switch (code) {
  case ':':
    return refuse(NOWHERE, "option %s needs a value" SEE_HELP, word);
  case '?':
    return refuse(NOWHERE, "unknown option " QUOTED SEE_HELP, word);
  case JSON:
    parsed->json = true;
    return DONE;
  case RULES:
    parsed->input.rules = true;
    return DONE;
  case STATS:
    parsed->stats = true;
    return DONE;
  default:
    return take_text(code, optarg, parsed);
  }
}

outcome parse_arguments(int argc, char **argv, arguments *parsed) {
  *parsed = (arguments){0};
  outcome result = DONE;
  while (result == DONE && optind < argc) {
    const char *word = argv[optind];
    int code = getopt_long(argc, argv, "-:m:h", options_for(word), NULL);
    if (code == -1) {
      break;
    }
    if (code == 'h' || code == VERSION) {
      printf(code == 'h' ? "%s" : "pm-wct %s\n", code == 'h' ? help : pm_wct_version());
      parsed->path = NULL;
      return DONE;
    }
    result = take_option(code, word, parsed);
  }
  for (; result == DONE && optind < argc; optind++) {
    result = take_text(OPERAND, argv[optind], parsed);
  }
  if (result == DONE && parsed->path == NULL) {
    return refuse(NOWHERE, "no input file; usage: pm-wct FILE [-m N] [OPTION]..." SEE_HELP);
  }
  if (result == DONE && parsed->input.machine_columns != NULL &&
      parsed->input.heading[P_COLUMN] != NULL) {
    return refuse(NOWHERE, "give either --p-column or --machine-columns");
  }
  return result;
}
