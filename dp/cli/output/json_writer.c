/* Writes a schedule as one line of JSON. */
#include "output/schedule.h"

#include <inttypes.h>

/* A call to the stream for each number would dominate a run with a million jobs. */
static void write_numbers(FILE *out, const schedule *solved, bool starts) {
  char batch[4096];
  size_t length = 0;
  size_t n = job_count(solved->jobs);
  for (size_t j = 0; j < n; j++) {
    spelling number = starts
                          ? spell_decimal(solved->start[j], solved->jobs->form.decimals, SHORTEST)
                          : spell_decimal(solved->machine[j] + 1, 0, SHORTEST);
    memcpy(batch + length, number.text, sizeof number.text);
    length += number.length;
    if (j + 1 < n) {
      batch[length++] = ',';
      batch[length++] = ' ';
    }
    if (j + 1 == n || length + sizeof number.text > sizeof batch) {
      fwrite(batch, 1, length, out);
      length = 0;
    }
  }
}

static void write_strings(FILE *out, const char *key, const string_array *strings) {
  for (size_t i = 0; i < string_count(strings); i++) {
    fprintf(out, i == 0 ? ", \"%s\": [" : ", ", key);
    write_text(out, string_at(strings, i), FOR_JSON);
  }
  fputs(string_count(strings) > 0 ? "]" : "", out);
}

bool write_json(FILE *out, const schedule *solved) {
  const pm_wct_result *result = &solved->result;
  const notation *form = &solved->jobs->form;
  fprintf(out, "{\"status\": \"%s\", \"cost\": %s, \"bound\": %s, \"machine\": [",
          result->cost == result->bound ? "optimal" : "feasible",
          spell_cost(form, result->cost).text, spell_cost(form, result->bound).text);
  write_numbers(out, solved, false);
  fputs("], \"start\": [", out);
  write_numbers(out, solved, true);
  fputc(']', out);
  write_strings(out, "name", &solved->jobs->names);
  write_strings(out, "machine_names", &solved->jobs->machine_names);
  if (form->names_unit) {
    fprintf(out, ", \"unit\": \"%s\"", unit_symbol(form->unit));
  }
  if (form->has_start) {
    fprintf(out, ", \"plan_start\": \"%s\"", spell_time(form, 0).text);
  }
  if (solved->times != NULL) {
    fprintf(out, ", \"states\": %" PRIu64 ", \"read_seconds\": %.6f, \"solve_seconds\": %.6f",
            result->states, solved->times->read_seconds, solved->times->solve_seconds);
  }
  fputs("}\n", out);
  return true;
}
