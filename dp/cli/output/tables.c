/* Writes a schedule as a table: aligned for people, or as CSV for spreadsheets. */
#include "output/schedule.h"

#include <inttypes.h>

enum {
  START,
  END,
  DUE,
  LATE,
  WEIGHT,
  NUMBER_COLUMNS
};

static const char *const headings[NUMBER_COLUMNS] = {"Start", "End", "Due", "Late", "Weight"};

typedef struct {
  const schedule *solved;
  notation form;
  int machine_width;
  int width[NUMBER_COLUMNS]; /* 0 leaves the column out */
} layout;

static spelling number_in(const layout *table, int column, size_t j) {
  const schedule *solved = table->solved;
  int64_t due = due_of(solved->jobs, j);
  switch (column) {
  case START:
    return spell_time(&table->form, solved->start[j]);
  case END:
    return spell_time(&table->form, end_of(solved, j));
  case DUE:
    return due != NEVER ? spell_time(&table->form, due) : (spelling){0};
  case LATE:
    return is_late(solved, j) ? spell_span(&table->form, tardiness_of(solved, j)) : (spelling){0};
  default:
    return spell_weight(&table->form, solved->jobs->w.value[j]);
  }
}

static int wider(int width, size_t length) {
  return (int)length > width ? (int)length : width;
}

static int machine_width(const job_list *jobs, size_t k) {
  const char *name = string_at(&jobs->machine_names, k);
  return name[0] != '\0' ? text_width(name)
                         : (int)spell_decimal((int64_t)k + 1, 0, SHORTEST).length;
}

static layout lay_out_table(const schedule *solved) {
  const job_list *jobs = solved->jobs;
  layout table = {.solved = solved, .form = jobs->form, .machine_width = (int)strlen("Machine")};
  table.form.style = ALIGNED;
  for (size_t j = 0; j < job_count(jobs); j++) {
    table.machine_width =
        wider(table.machine_width, (size_t)machine_width(jobs, (size_t)solved->machine[j]));
  }
  for (int column = START; column < NUMBER_COLUMNS; column++) {
    if (jobs->due.count > 0 || (column != DUE && column != LATE)) {
      table.width[column] = (int)strlen(headings[column]);
      for (size_t j = 0; j < job_count(jobs); j++) {
        table.width[column] = wider(table.width[column], number_in(&table, column, j).length);
      }
    }
  }
  table.width[START] = table.width[END] = wider(table.width[START], (size_t)table.width[END]);
  return table;
}

/* Names come last, where their width on the screen does not matter. */
static void write_row(FILE *out, const layout *table, size_t j) {
  const job_list *jobs = table->solved->jobs;
  size_t k = (size_t)table->solved->machine[j];
  fprintf(out, "%*s", table->machine_width - machine_width(jobs, k), "");
  write_name(out, &jobs->machine_names, k, FOR_TERMINAL);
  char numbers[NUMBER_COLUMNS * sizeof(spelling)];
  memset(numbers, ' ', sizeof numbers);
  size_t end = 0;
  for (int column = START; column < NUMBER_COLUMNS; column++) {
    if (table->width[column] > 0) {
      spelling number = number_in(table, column, j);
      end += 2 + (size_t)table->width[column];
      memcpy(numbers + end - number.length, number.text, number.length);
    }
  }
  fwrite(numbers, 1, end + 2, out);
  write_name(out, &jobs->names, j, FOR_TERMINAL);
  fputc('\n', out);
}

static void write_rows(FILE *out, const schedule *solved, const uint32_t *order) {
  layout table = lay_out_table(solved);
  fprintf(out, "%*s", table.machine_width, "Machine");
  for (int column = START; column < NUMBER_COLUMNS; column++) {
    if (table.width[column] > 0) {
      fprintf(out, "  %*s", table.width[column], headings[column]);
    }
  }
  fputs("  Job\n", out);
  for (size_t i = 0; i < job_count(solved->jobs); i++) {
    if (i > 0 && solved->machine[order[i]] != solved->machine[order[i - 1]]) {
      fputc('\n', out);
    }
    write_row(out, &table, order[i]);
  }
  fputc('\n', out);
}

bool write_table(FILE *out, const schedule *solved) {
  uint32_t *order = jobs_by_machine(solved);
  if (order == NULL) {
    return false;
  }
  const notation *form = &solved->jobs->form;
  size_t n = job_count(solved->jobs);
  int64_t m = solved->jobs->m;
  if (n > 0) {
    write_rows(out, solved, order);
  }
  free(order);
  fprintf(out, "%zu job%s on %" PRId64 " machine%s, done at %s%s", n, n == 1 ? "" : "s", m,
          m == 1 ? "" : "s", form->has_start ? "" : "time ",
          spell_time(form, makespan(solved)).text);
  if (solved->jobs->due.count > 0) {
    fprintf(out, ", with %zu late", count_late(solved));
  }
  fputc('.', out);
  write_cost_unit(out, form);
  fputc('\n', out);
  write_summary(out, solved);
  fputc('\n', out);
  return true;
}

static bool are_ascii(const string_array *names) {
  for (size_t i = 0; i < string_count(names); i++) {
    if (!is_ascii(string_at(names, i))) {
      return false;
    }
  }
  return true;
}

bool write_csv(FILE *out, const schedule *solved) {
  const job_list *jobs = solved->jobs;
  notation form = jobs->form;
  form.style = EVIDENT;
  /* Excel reads UTF-8 only after a byte-order mark. */
  if (!are_ascii(&jobs->names) || !are_ascii(&jobs->machine_names)) {
    fputs("\xEF\xBB\xBF", out);
  }
  char unit[16] = "";
  if (form.names_unit && !form.on_clock) {
    snprintf(unit, sizeof unit, " (%s)", unit_symbol(form.unit));
  }
  fprintf(out, "job,machine,start,end,duration%s,weight", unit);
  fprintf(out, jobs->due.count > 0 ? ",late%s\n" : "\n", unit);
  for (size_t j = 0; j < job_count(jobs); j++) {
    write_name(out, &jobs->names, j, FOR_CSV);
    fputc(',', out);
    write_name(out, &jobs->machine_names, (size_t)solved->machine[j], FOR_CSV);
    fprintf(out, ",%s,%s,%s,%s", spell_time(&form, solved->start[j]).text,
            spell_time(&form, end_of(solved, j)).text,
            spell_span(&form, end_of(solved, j) - solved->start[j]).text,
            spell_weight(&form, jobs->w.value[j]).text);
    if (jobs->due.count > 0) {
      fprintf(out, ",%s", spell_span(&form, tardiness_of(solved, j)).text);
    }
    fputc('\n', out);
  }
  return true;
}
