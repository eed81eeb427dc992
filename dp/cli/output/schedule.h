/* A solved instance, and the formats in which it can be written. */
#ifndef PM_WCT_CLI_OUTPUT_SCHEDULE_H
#define PM_WCT_CLI_OUTPUT_SCHEDULE_H

#include "job_list.h"
#include "text.h"

typedef struct {
  double read_seconds;
  double solve_seconds;
} timing;

typedef struct {
  const job_list *jobs;
  pm_wct_result result;
  int32_t *machine;
  int64_t *start;
  bool in_smith_order;
  const timing *times; /* null unless statistics are wanted */
} schedule;

static inline int64_t end_of(const schedule *solved, size_t j) {
  return solved->start[j] + duration_on(solved->jobs, j, (size_t)solved->machine[j]);
}

static inline bool is_late(const schedule *solved, size_t j) {
  return end_of(solved, j) > due_of(solved->jobs, j);
}

/* Stops at INT64_MAX, for a due date in the far past. */
int64_t tardiness_of(const schedule *solved, size_t j);

size_t count_late(const schedule *solved);

int64_t makespan(const schedule *solved);

/* Returns the highest machine that has a job, counted from 1. */
size_t machines_used(const schedule *solved);

/* Returns the jobs by machine and then by start, for the caller to free; null without memory. */
uint32_t *jobs_by_machine(const schedule *solved);

/* Writes a job's or a machine's name or, if it has none, its number. */
void write_name(FILE *out, const string_array *names, size_t i, text_use use);

/* Writes a space and a sentence on the cost's unit, unless the input's headings show it. */
void write_cost_unit(FILE *out, const notation *form);

/* Writes (cost - bound) / cost in percent, to two significant digits. */
void write_gap(FILE *out, int64_t cost, int64_t bound);

/* Writes the status, cost, bound and gap, with no line end. */
void write_summary(FILE *out, const schedule *solved);

/* A writer returns false without memory, and leaves write errors in the stream. */
typedef bool schedule_writer(FILE *out, const schedule *solved);

schedule_writer write_table;
schedule_writer write_json;
schedule_writer write_csv;
schedule_writer write_gantt;

#endif
