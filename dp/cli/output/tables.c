/* Writes a schedule as a table: aligned for people, or as CSV for spreadsheets. */
#include "output/schedule.h"

#include <inttypes.h>

static int column_width(const char *heading, int64_t largest) {
  int digits = snprintf(NULL, 0, "%" PRId64, largest);
  int letters = (int)strlen(heading);
  return digits > letters ? digits : letters;
}

static int64_t largest_of(const number_array *array) {
  int64_t largest = 0;
  for (size_t j = 0; j < array->count; j++) {
    largest = array->value[j] > largest ? array->value[j] : largest;
  }
  return largest;
}

/* Names come last, where their width on the screen does not matter. */
static void write_rows(FILE *out, const schedule *solved, const uint32_t *order) {
  const job_list *jobs = solved->jobs;
  int machine_width = column_width("Machine", (int64_t)machines_used(solved));
  int time_width = column_width("Start", makespan(solved));
  int weight_width = column_width("Weight", largest_of(&jobs->w));
  fprintf(out, "%*s  %*s  %*s  %*s  Job\n", machine_width, "Machine", time_width, "Start",
          time_width, "End", weight_width, "Weight");
  for (size_t k = 0; k < jobs->p.count; k++) {
    size_t j = order[k];
    if (k > 0 && solved->machine[j] != solved->machine[order[k - 1]]) {
      fputc('\n', out);
    }
    fprintf(out, "%*" PRId32 "  %*" PRId64 "  %*" PRId64 "  %*" PRId64 "  ", machine_width,
            solved->machine[j] + 1, time_width, solved->start[j], time_width, end_of(solved, j),
            weight_width, jobs->w.value[j]);
    write_job_name(out, jobs, j, FOR_TERMINAL);
    fputc('\n', out);
  }
  fputc('\n', out);
}

bool write_table(FILE *out, const schedule *solved) {
  uint32_t *order = jobs_by_machine(solved);
  if (order == NULL) {
    return false;
  }
  size_t n = solved->jobs->p.count;
  int64_t m = solved->jobs->m;
  if (n > 0) {
    write_rows(out, solved, order);
  }
  free(order);
  fprintf(out, "%zu job%s on %" PRId64 " machine%s, done at time %" PRId64 ".\n", n,
          n == 1 ? "" : "s", m, m == 1 ? "" : "s", makespan(solved));
  write_summary(out, solved);
  fputc('\n', out);
  return true;
}

bool write_csv(FILE *out, const schedule *solved) {
  const job_list *jobs = solved->jobs;
  /* Excel reads UTF-8 only after a byte-order mark. */
  for (size_t j = 0; j < jobs->p.count; j++) {
    if (!is_ascii(job_name(jobs, j))) {
      fputs("\xEF\xBB\xBF", out);
      break;
    }
  }
  fputs("job,machine,start,end,duration,weight\n", out);
  for (size_t j = 0; j < jobs->p.count; j++) {
    write_job_name(out, jobs, j, FOR_CSV);
    fprintf(out, ",%" PRId32 ",%" PRId64 ",%" PRId64 ",%" PRId64 ",%" PRId64 "\n",
            solved->machine[j] + 1, solved->start[j], end_of(solved, j), jobs->p.value[j],
            jobs->w.value[j]);
  }
  return true;
}
