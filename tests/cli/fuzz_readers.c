/* libFuzzer's entry points for the JSON reader or, without FUZZ_JSON, the CSV reader.
 * The first two bytes choose the options, and a valid opening that takes the rest past the header.
 */
#include "input/input.h"
#include "text.h"

#define OPENINGS 8

static const char *const json_openings[OPENINGS] = {
    "",
    "{",
    "{\"m\":2,\"w\":[1,2],\"p\":[",
    "{\"x\":",
    "{\"w\":[1,2.5],\"p\":[[1,null],[",
    "{\"m\":3,\"w\":[1],\"p\":[1],\"allowed\":[{\"set\":[",
    "{\"m\":3,\"w\":[1],\"p\":[1],\"eligible\":[",
    "{\"w\":[1],\"p\":[\"1:30\"],\"release\":[\"2026-03-02\"],\"due\":[",
};

static const char *const csv_openings[OPENINGS] = {
    "",
    "job,p,w\n",
    "p;w\r\n1;",
    "name\tduration\na\t1\n",
    "job,w,M1 (h),M2 (min),",
    "hours;release;due\n1:30;2026-03-02T08:00",
    "p (min);deadline;release\n1h 30;2 Mar 2026 5pm;3/",
    "job;Saw;Mill;allowed\na;1;2;",
};

static void require(bool condition) {
  if (!condition) {
    abort();
  }
}

static void check_times(const number_array *times, const job_list *jobs) {
  require(times->count == 0 || times->count == job_count(jobs));
  for (size_t j = 0; j < times->count; j++) {
    spelling time = spell_time(&jobs->form, times->value[j]);
    require(time.length > 0 && time.length == strlen(time.text));
  }
}

static void check_jobs(const job_list *jobs) {
  size_t n = job_count(jobs);
  require(jobs->m >= 0 && (jobs->columns == 1 || (int64_t)jobs->columns == jobs->m));
  require(jobs->p.count == n * jobs->columns);
  require(!has_names(jobs) || string_count(&jobs->names) == n);
  require(!jobs->form.has_start || jobs->form.unit != NO_UNIT);
  check_times(&jobs->release, jobs);
  check_times(&jobs->deadline, jobs);
  check_times(&jobs->due, jobs);
  for (size_t j = 0; j < n; j++) {
    require(jobs->w.value[j] >= 0 && release_of(jobs, j) >= 0);
    for (size_t k = 0; k < jobs->columns; k++) {
      int64_t p = duration_on(jobs, j, k);
      require(p >= 0 && spell_span(&jobs->form, p).length > 0);
    }
    for (const char *name = job_name(jobs, j); *name != '\0';) {
      require(next_character(&name) != NOT_UTF8);
    }
  }
}

static input_options options_from(const uint8_t data[2]) {
  static const char *const starts[] = {NULL, "8:00", "2026-03-02 08:00", "2026-03-02T08:00:30Z"};
  return (input_options){
      .decimal_mark = "\0\0.,"[data[0] / OPENINGS % 4],
      .encoding = data[0] / 32 == 7 ? "Shift_JIS" : NULL,
      .machine_columns = data[0] / 32 == 6 ? "M1,M2" : NULL,
      .order = data[0] / 32 == 5 ? MONTH_FIRST : UNKNOWN_ORDER,
      .rules = data[1] % 4 > 0,
      .tardiness = data[1] % 4 == 3,
      .start = starts[data[1] / 4 % 4],
      .unit = data[1] / 16 % 2 ? HOURS : NO_UNIT,
      .m = data[1] / 32 % 2 ? 3 : 0,
  };
}

/* The sanitizers write to the descriptor, so only the readers' messages go. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
  (void)argc;
  (void)argv;
  stderr = fopen("/dev/null", "w");
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size < 2) {
    return 0;
  }
  const char *opening = (FUZZ_JSON ? json_openings : csv_openings)[data[0] % OPENINGS];
  input_options options = options_from(data);
  byte_array bytes = {0};
  require(append_bytes(&bytes, opening, strlen(opening)) &&
          append_bytes(&bytes, (const char *)data + 2, size - 2));
  job_list jobs = {0};
  outcome result = read_bytes("input", &bytes, &options, &jobs);
  require(result != FAILED);
  if (result == DONE) {
    check_jobs(&jobs);
  }
  free_job_list(&jobs);
  free(bytes.byte);
  return 0;
}
