/* Five jobs on a fast and a slow machine. A curve for each job and machine gives the weighted
 * tardiness by the job's start, and the planner minimises their sum. */
#include <pm_wct/rules.h>

#include <inttypes.h>
#include <stdio.h>

enum {
  JOBS = 5,
  MACHINES = 2,
  PAIRS = JOBS * MACHINES,
};

int main(void) {
  const int64_t duration[PAIRS] = {4, 6, 7, 9, 2, 5, 9, 12, 5, 6};
  const int64_t p[JOBS] = {0}; /* the table takes its place */
  const int64_t w[JOBS] = {5, 8, 1, 9, 2};
  const int64_t due[JOBS] = {6, 9, 4, 12, 8};
  pm_wct_piece pieces[PAIRS][2];
  pm_wct_curve curve[PAIRS];
  for (size_t pair = 0; pair < PAIRS; pair++) {
    const int64_t weight = w[pair / MACHINES];
    const int64_t slack = due[pair / MACHINES] - duration[pair];
    const int64_t first_late = slack < 0 ? 0 : slack + 1;
    size_t count = 0;
    if (slack >= 0) {
      pieces[pair][count++] = (pm_wct_piece){.first = 0, .last = slack};
    }
    pieces[pair][count++] = (pm_wct_piece){.first = first_late,
                                           .last = INT64_MAX,
                                           .value = weight * (first_late - slack),
                                           .slope = weight};
    curve[pair] = (pm_wct_curve){.piece = pieces[pair], .count = count};
  }
  const pm_wct_model model = {
      .instance = {.n = JOBS, .m = MACHINES, .p = p, .w = w}, .duration = duration, .curve = curve};

  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  pm_wct_planner_result result = {.objective = INT64_MAX};
  pm_wct_status status = pm_wct_rulebook_new(&model, &book);
  if (status == PM_WCT_OK) {
    status = pm_wct_planner_new(book, &planner);
  }
  while (status == PM_WCT_OK && !result.finished) {
    status = pm_wct_planner_advance(planner, INT64_MAX, NULL, &result);
  }
  if (status != PM_WCT_OK) {
    fprintf(stderr, "due_dates: %s\n", pm_wct_status_message(status));
  } else if (result.objective < INT64_MAX) {
    for (int j = 0; j < JOBS; j++) {
      printf("job %d: machine %" PRId32 " at %" PRId64 "\n", j, result.machine[j], result.start[j]);
    }
    printf("tardiness %" PRId64 ", bound %" PRId64 "\n", result.objective, result.bound);
  }
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
  return status != PM_WCT_OK;
}
