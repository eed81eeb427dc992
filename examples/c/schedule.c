/* Schedules eight jobs on three machines with the C core, and prints the schedule. */
#include <pm_wct/dp.h>

#include <inttypes.h>
#include <stdio.h>

enum {
  JOBS = 8
};

int main(void) {
  const int64_t p[JOBS] = {4, 7, 2, 9, 5, 3, 8, 6};
  const int64_t w[JOBS] = {5, 8, 1, 9, 2, 6, 3, 7};
  const pm_wct_instance instance = {.n = JOBS, .m = 3, .p = p, .w = w};
  const pm_wct_options options = {.time_limit = 10};
  pm_wct_result result;
  int32_t machine[JOBS];
  int64_t start[JOBS];

  const pm_wct_status status = pm_wct_solve(&instance, &options, &result, machine, start);
  if (status != PM_WCT_OK) {
    fprintf(stderr, "schedule: %s\n", pm_wct_status_message(status));
    return 1;
  }
  for (int j = 0; j < JOBS; j++) {
    printf("job %d: machine %" PRId32 " at %" PRId64 "\n", j, machine[j], start[j]);
  }
  printf("cost %" PRId64 ", bound %" PRId64 "\n", result.cost, result.bound);
  return 0;
}
