/* The steps from a sheet to a list of jobs, and the checks that span its columns. */
#include "input/interpret.h"

#include <inttypes.h>
#include <stdio.h>

/* How many times its job's least duration one must be to count as "not on this machine". */
#define PROHIBITIVE 1000

static outcome settle_machines(const sheet *typed, job_list *jobs) {
  const input_options *options = typed->options;
  jobs->m = options->m != 0 ? options->m : jobs->m;
  jobs->columns = typed->fields[P_COLUMN].width;
  if (!typed->has_machine_columns) {
    return DONE;
  }
  if (jobs->m != 0 && jobs->m != (int64_t)jobs->columns) {
    return refuse((place){.file = typed->source->name},
                  "%s is %" PRId64 ", but each job has durations for %zu machine%s",
                  options->m != 0 ? "-m" : "\"m\"", jobs->m, jobs->columns,
                  jobs->columns == 1 ? "" : "s");
  }
  jobs->m = (int64_t)jobs->columns;
  return DONE;
}

static bool has_equal_columns(const job_list *jobs) {
  for (size_t i = 0; jobs->columns > 1 && i < jobs->p.count; i++) {
    if (jobs->p.value[i] != jobs->p.value[i - i % jobs->columns]) {
      return false;
    }
  }
  return true;
}

void merge_equal_columns(job_list *jobs) {
  if (jobs->columns > 1 && has_equal_columns(jobs)) {
    for (size_t j = 0; j < job_count(jobs); j++) {
      jobs->p.value[j] = duration_on(jobs, j, 0);
    }
    jobs->p.count = job_count(jobs);
    jobs->columns = 1;
  }
}

/* The library takes a very long duration for a ban, which must be what the file means by it. */
static outcome check_row(const sheet *typed, job_list *jobs, size_t first, bool differ) {
  int64_t *p = jobs->p.value;
  int64_t least = NEVER;
  for (size_t i = first; i < first + jobs->columns; i++) {
    least = p[i] < least ? p[i] : least;
  }
  if (least == NEVER) {
    return refuse_cell(typed, P_COLUMN, first,
                       "rules out this machine, and the job has no duration on any other");
  }
  for (size_t i = first; differ && i < first + jobs->columns; i++) {
    if (p[i] > PM_WCT_LONGEST_DURATION && p[i] != NEVER && p[i] / PROHIBITIVE < least) {
      char phrase[256];
      snprintf(phrase, sizeof phrase,
               "is too long: where machines differ, the limit is 2^32 steps of %s; round the "
               "times, or use a coarser unit",
               spell_decimal(1, jobs->form.decimals, SHORTEST).text);
      return refuse_cell(typed, P_COLUMN, i, phrase);
    }
    p[i] = p[i] > PM_WCT_LONGEST_DURATION ? NEVER : p[i];
  }
  return DONE;
}

static outcome check_machine_columns(const sheet *typed, job_list *jobs) {
  bool differ = !has_equal_columns(jobs);
  outcome result = DONE;
  for (size_t first = 0; result == DONE && first < jobs->p.count; first += jobs->columns) {
    result = check_row(typed, jobs, first, differ);
  }
  return result;
}

static outcome check_rules_exist(const sheet *typed) {
  const field *fields = typed->fields;
  place where = {.file = typed->source->name};
  const char *kind = typed->is_json ? "key" : "column";
  if (typed->options->tardiness && fields[DUE_COLUMN].width == 0) {
    return refuse(where, "--objective tardiness needs due dates: a %s \"due\", or --due-column",
                  kind);
  }
  size_t rules =
      fields[RELEASE_COLUMN].width + fields[DEADLINE_COLUMN].width + fields[ALLOWED_COLUMN].width;
  if (typed->options->rules && rules == 0) {
    note(where,
         "--rules finds no %s \"release\", \"deadline\" or \"allowed\"; --release-column, "
         "--deadline-column and --allowed-column name others",
         kind);
  }
  return DONE;
}

outcome interpret_sheet(sheet *typed, job_list *jobs) {
  outcome result = check_rules_exist(typed);
  if (result == DONE) {
    result = settle_machines(typed, jobs);
  }
  if (result == DONE) {
    result = read_times(typed, jobs);
  }
  if (result == DONE && typed->has_machine_columns) {
    result = check_machine_columns(typed, jobs);
  }
  if (result == DONE) {
    result = read_weights(typed, jobs);
  }
  return result == DONE ? read_machine_lists(typed, jobs) : result;
}
