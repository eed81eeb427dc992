/* The rounds at the root. Each one finds better prices, bounds the problem and cuts its windows
 * with them, and runs a wider beam. While the real windows are wide, a sketch finds the prices. */
#ifndef PM_WCT_PLAIN_PROBLEM_ROUNDS_H
#define PM_WCT_PLAIN_PROBLEM_ROUNDS_H

#include "plain_problem/priced.h"

typedef struct {
  pm_wct_incumbent *incumbent;
  pm_wct_priced proof;
  pm_wct_priced sketch;
  pm_wct_priced *guide; /* the one that finds prices and schedules */
  double width;
  double last_gap; /* on the real windows, after the round before */
  int mendings;    /* of the sketch, in the last rounds in a row */
  bool out_of_memory;
  bool helped; /* other threads are looking for schedules */
  /* Runs after each round that leaves a gap. Returns false without memory. */
  bool (*between_rounds)(void *context);
  void *context;
} pm_wct_root;

/* Returns false without memory, or if the budget stops. Free `root` either way. */
bool pm_wct_root_init(pm_wct_root *root, pm_wct_incumbent *incumbent);
void pm_wct_root_free(pm_wct_root *root);

/* Runs rounds until more would add little. Returns false without memory. */
bool pm_wct_run_rounds(pm_wct_root *root);

/* Whether the gap is more the incumbent's fault than the prices'. */
bool pm_wct_root_wants_schedule(const pm_wct_root *root);

#endif
