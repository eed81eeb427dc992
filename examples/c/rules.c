/* Eight jobs on three machines, where machine 0 has little memory and machine 2 charges for each
 * unit of time. The planner minimises the cost plus those fees. */
#include <pm_wct/rules.h>

#include <inttypes.h>
#include <stdio.h>

enum {
  JOBS = 8,
  MACHINES = 3,
};

static pm_wct_status plan(const pm_wct_model *model) {
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  pm_wct_planner_result result = {.objective = INT64_MAX};
  pm_wct_status status = pm_wct_rulebook_new(model, &book);
  if (status == PM_WCT_OK) {
    status = pm_wct_planner_new(book, &planner);
  }
  while (status == PM_WCT_OK && !result.finished) {
    status = pm_wct_planner_advance(planner, INT64_MAX, NULL, &result);
  }
  if (status == PM_WCT_OK && result.objective < INT64_MAX) {
    for (int j = 0; j < JOBS; j++) {
      printf("job %d: machine %" PRId32 " at %" PRId64 "\n", j, result.machine[j], result.start[j]);
    }
    printf("total %" PRId64 ", bound %" PRId64 "\n", result.objective, result.bound);
  }
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
  return status;
}

int main(void) {
  const int64_t p[JOBS] = {4, 7, 2, 9, 5, 3, 8, 6};
  const int64_t w[JOBS] = {5, 8, 1, 9, 2, 6, 3, 7};
  const int64_t size[JOBS] = {3, 6, 2, 8, 4, 5, 7, 4};
  int64_t fee[JOBS * MACHINES] = {0};
  pm_wct_entry memory[JOBS];
  for (size_t j = 0; j < JOBS; j++) {
    memory[j] = (pm_wct_entry){.column = j * MACHINES + 0, .coefficient = size[j]};
    fee[j * MACHINES + 2] = 3 * p[j];
  }
  const pm_wct_rule rule = {.entry = memory, .count = JOBS, .min = INT64_MIN, .max = 8};
  const pm_wct_model model = {.instance = {.n = JOBS, .m = MACHINES, .p = p, .w = w},
                              .fee = fee,
                              .cost_factor = 1,
                              .rule = &rule,
                              .rules = 1};

  const pm_wct_status status = plan(&model);
  if (status != PM_WCT_OK) {
    fprintf(stderr, "rules: %s\n", pm_wct_status_message(status));
  }
  return status != PM_WCT_OK;
}
