/* The usual headings, and how they are matched. */
#include "input/headings.h"

#include "input/duration.h"
#include "system/system.h"
#include "text.h"

#include <ctype.h>

const role_words words_for[COLUMN_ROLES] = {
    {"name", "--name-column"},
    {"processing time", "--p-column"},
    {"weight", "--w-column"},
    {"release date", "--release-column"},
    {"deadline", "--deadline-column"},
    {"due date", "--due-column"},
    {"list of machines", "--allowed-column"},
};

/* In lower case, without spaces and punctuation. Among names, the first one listed is used. */
static const char *const *const known_headings[COLUMN_ROLES] = {
    [NAME_COLUMN] =
        (const char *const[]){"name", "jobname", "taskname", "job", "jobs", "task", "jobid",
                              "taskid", "jobno", "jobnumber", "id", "order", NULL},
    [P_COLUMN] = (const char *const[]){"p", "pj", "duration", "durations", "processingtime",
                                       "processingtimes", "processtime", "proctime", NULL},
    [W_COLUMN] = (const char *const[]){"w", "wj", "weight", "weights", NULL},
    [RELEASE_COLUMN] =
        (const char *const[]){
            "r",           "rj",           "release",       "releases",     "released",
            "releasedate", "releasedates", "releasetime",   "releasetimes", "ready",
            "readyat",     "readydate",    "readytime",     "earliest",     "earlieststart",
            "notbefore",   "available",    "availablefrom", "arrival",      "arrivaltime",
            NULL},
    [DEADLINE_COLUMN] = (const char *const[]){"deadline", "deadlines", "harddeadline", "latestend",
                                              "latestfinish", "finishby", "mustfinishby", NULL},
    [DUE_COLUMN] = (const char *const[]){"d", "dj", "due", "duedate", "duedates", "duetime",
                                         "dueat", "dueby", "deliverydate", NULL},
    [ALLOWED_COLUMN] = (const char *const[]){"machine", "machines", "allowed", "allowedmachine",
                                             "allowedmachines", "machinesallowed", "eligible",
                                             "eligibility", "eligiblemachines", NULL},
};

/* Keeps letters and digits, and drops a unit in brackets, as in "Duration (min)". */
static size_t simplify(const char *heading, char simple[MAX_HEADING]) {
  size_t length = 0;
  while (*heading != '\0' && length + 1 < MAX_HEADING) {
    uint32_t character = next_character(&heading);
    if ((character == '(' || character == '[') && length > 0) {
      break;
    }
    if (character < 0x80 && isalnum((int)character)) {
      simple[length++] = (char)tolower((int)character);
    } else if (character >= 0x80 && !is_blank(character)) {
      simple[length++] = '?';
    }
  }
  simple[length] = '\0';
  return length;
}

static int usual_rank(const char *heading, column_role role) {
  char simple[MAX_HEADING];
  simplify(heading, simple);
  for (int rank = 0; known_headings[role][rank] != NULL; rank++) {
    if (strcmp(simple, known_headings[role][rank]) == 0) {
      return rank;
    }
  }
  return -1;
}

static bool simplifies_to(const char *heading, const char *words) {
  char simple[MAX_HEADING];
  size_t length = simplify(heading, simple);
  return is_one_of(simple, length, words);
}

bool may_mean_duration(const char *stem) {
  return usual_rank(stem, P_COLUMN) >= 0 ||
         simplifies_to(stem, "time,runtime,worktime,jobtime,tasktime,machinetime,timeneeded,effort,"
                             "estimate,estimatedtime,estimatedduration,jobduration,taskduration");
}

bool is_bystander(const char *stem) {
  return simplifies_to(stem, "no,nr,number,index,orderno,ordernumber,orderid,customer,priority,"
                             "quantity,qty,amount,price,cost,value,total,start,end,setup,setuptime,"
                             "week,day,year,note,notes,comment,comments");
}

static const char gap[] = " \n_-/,([";

/* Returns where the last word in the first `end` bytes starts. */
static size_t last_word(const char *text, size_t end) {
  while (end > 0 && strchr(gap, text[end - 1]) == NULL) {
    end--;
  }
  return end;
}

static size_t before_any(const char *text, size_t end, const char *signs) {
  while (end > 0 && strchr(signs, text[end - 1]) != NULL) {
    end--;
  }
  return end;
}

static bool measures_time(const char *stem) {
  return may_mean_duration(stem) || usual_rank(stem, RELEASE_COLUMN) >= 0 ||
         usual_rank(stem, DEADLINE_COLUMN) >= 0 || usual_rank(stem, DUE_COLUMN) >= 0;
}

/* Copies the heading with ASCII in place of full-width brackets. */
static void copy_heading(const char *heading, char copy[MAX_HEADING]) {
  size_t length = 0;
  while (*heading != '\0' && length + 1 < MAX_HEADING) {
    const char *next = heading;
    uint32_t character = next_character(&next);
    if (character == 0xFF08 || character == 0xFF09) {
      copy[length++] = character == 0xFF08 ? '(' : ')';
      heading = next;
    } else {
      copy[length++] = *heading++;
    }
  }
  copy[length] = '\0';
}

heading_parts split_heading(const char *heading) {
  heading_parts whole = {0};
  copy_heading(heading, whole.stem);
  heading_parts parts = whole;
  size_t end = before_any(whole.stem, strlen(whole.stem), ".)] ");
  size_t first = last_word(whole.stem, end);
  size_t length = end - first;
  memcpy(parts.symbol, whole.stem + first, length);
  bool minutes = is_one_of(parts.symbol, length, "m:ss,mm:ss");
  parts.names_clock = minutes || is_one_of(parts.symbol, length, "h:mm,hh:mm,h:mm:ss,hh:mm:ss");
  parts.unit = !parts.names_clock ? unit_named(parts.symbol, length) : minutes ? MINUTES : HOURS;
  size_t cut = before_any(whole.stem, first, gap);
  size_t previous = last_word(whole.stem, cut);
  if (is_one_of(whole.stem + previous, cut - previous, "in")) {
    cut = before_any(whole.stem, previous, gap);
  }
  parts.stem[cut] = '\0';
  /* Outside brackets, a letter or two may as well belong to a name, as in "Machine D". */
  bool marked = length > 2 || strpbrk(whole.stem + cut, "([") != NULL || measures_time(parts.stem);
  return parts.unit != NO_UNIT && marked ? parts : whole;
}

heading_parts split_unit(const char *text) {
  char heading[MAX_HEADING];
  snprintf(heading, sizeof heading, "(%s)", text);
  heading_parts parts = split_heading(heading);
  return parts.stem[0] == '\0' ? parts : (heading_parts){0};
}

int rank_of(const char *heading, column_role role, const input_options *options) {
  if (options->heading[role] != NULL) {
    return strcasecmp(heading, options->heading[role]) == 0 ? 0 : -1;
  }
  if (role < RELEASE_COLUMN) {
    return usual_rank(heading, role);
  }
  for (column_role other = NAME_COLUMN; other < COLUMN_ROLES; other++) {
    if (options->heading[other] != NULL && strcasecmp(heading, options->heading[other]) == 0) {
      return -1;
    }
  }
  return usual_rank(role == ALLOWED_COLUMN ? heading : split_heading(heading).stem, role);
}

bool is_wanted(column_role role, const input_options *options) {
  return role < RELEASE_COLUMN || options->rules || (role == DUE_COLUMN && options->tardiness);
}

outcome refuse_rivals(place where, const char *first, const char *second, column_role role) {
  return refuse(where, "both " QUOTED " and " QUOTED " could be the %s; rename one or give %s",
                first, second, words_for[role].noun, words_for[role].flag);
}

void note_unused_rule(place where, const char *heading, column_role role,
                      const input_options *options) {
  if (role == DUE_COLUMN && !options->tardiness) {
    note(where, QUOTED " %s; --objective tardiness makes lateness the cost", heading,
         options->rules ? "only marks the late jobs" : "is ignored");
  } else if (!is_wanted(role, options)) {
    note(where, QUOTED " is ignored; --rules obeys each job's %s", heading, words_for[role].noun);
  }
}
