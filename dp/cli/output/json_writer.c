/* Writes a schedule as one line of JSON. */
#include "output/schedule.h"

#include <inttypes.h>

/* Several times faster than fprintf, which would dominate a run with a million jobs. */
static void write_element(FILE *out, size_t index, int64_t value) {
  char digits[20];
  size_t count = 0;
  do {
    digits[count++] = (char)('0' + value % 10);
    value /= 10;
  } while (value > 0);
  if (index > 0) {
    putc_unlocked(',', out);
    putc_unlocked(' ', out);
  }
  while (count > 0) {
    putc_unlocked(digits[--count], out);
  }
}

bool write_json(FILE *out, const schedule *solved) {
  const pm_wct_result *result = &solved->result;
  size_t n = solved->jobs->p.count;
  fprintf(out, "{\"status\": \"%s\", \"cost\": %" PRId64 ", \"bound\": %" PRId64 ", \"machine\": [",
          result->cost == result->bound ? "optimal" : "feasible", result->cost, result->bound);
  for (size_t j = 0; j < n; j++) {
    write_element(out, j, solved->machine[j] + 1);
  }
  fputs("], \"start\": [", out);
  for (size_t j = 0; j < n; j++) {
    write_element(out, j, solved->start[j]);
  }
  if (has_names(solved->jobs)) {
    fputs("], \"name\": [", out);
    for (size_t j = 0; j < n; j++) {
      fputs(j > 0 ? ", " : "", out);
      write_text(out, job_name(solved->jobs, j), FOR_JSON);
    }
  }
  fputc(']', out);
  if (solved->times != NULL) {
    fprintf(out, ", \"states\": %" PRIu64 ", \"read_seconds\": %.6f, \"solve_seconds\": %.6f",
            result->states, solved->times->read_seconds, solved->times->solve_seconds);
  }
  fputs("}\n", out);
  return true;
}
