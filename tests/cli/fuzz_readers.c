/* libFuzzer's entry points for the JSON reader or, without FUZZ_JSON, the CSV reader.
 * The first byte chooses the options, and a valid opening that takes the rest past the header. */
#include "input/input.h"
#include "text.h"

static const char *const json_openings[] = {"", "{", "{\"m\":2,\"w\":[1,2],\"p\":[", "{\"x\":"};
static const char *const csv_openings[] = {"", "job,p,w\n", "p;w\r\n1;", "name\tduration\na\t1\n"};

static void require(bool condition) {
  if (!condition) {
    abort();
  }
}

static void check_jobs(const job_list *jobs) {
  require(jobs->p.count == jobs->w.count && jobs->m >= 0);
  require(!has_names(jobs) || jobs->name_starts.count == jobs->p.count);
  for (size_t j = 0; j < jobs->p.count; j++) {
    require(jobs->p.value[j] >= 0 && jobs->w.value[j] >= 0);
    for (const char *name = job_name(jobs, j); *name != '\0';) {
      require(next_character(&name) != NOT_UTF8);
    }
  }
}

/* The sanitizers write to the descriptor, so only the readers' messages go. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
  (void)argc;
  (void)argv;
  stderr = fopen("/dev/null", "w");
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0) {
    return 0;
  }
  const char *opening = (FUZZ_JSON ? json_openings : csv_openings)[data[0] % 4];
  input_options options = {
      .decimal_mark = "\0\0.,"[data[0] / 4 % 4],
      .encoding = data[0] / 16 == 15 ? "Shift_JIS" : NULL,
  };
  byte_array bytes = {0};
  size_t length = strlen(opening) + size - 1;
  require(reserve_bytes(&bytes, length));
  memcpy(stpcpy(bytes.byte, opening), data + 1, size - 1);
  bytes.count = length;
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
