/* Ever larger beams and exact passes at the root: on its load network, and once those are dear on
 * a pairing. */
#ifndef PM_WCT_PLAIN_PROBLEM_PASSES_H
#define PM_WCT_PLAIN_PROBLEM_PASSES_H

#include "plain_problem/paired.h"
#include "plain_problem/rounds.h"

/* Once it is paired, it must not be moved. */
typedef struct {
  pm_wct_root *root;
  size_t states; /* for the next pass */
  bool is_paired;
  bool may_pair;
  pm_wct_paired paired;
  size_t stage; /* of the pairing */
  bool is_cool;
  uint64_t round_work;
  uint64_t pass_work;
  /* An exact pass on the pairing is expected to need `size` states for a slack of `slack`, and
   * they grow like this `power` of it. */
  double size;
  double slack;
  double power;
} pm_wct_passes_run;

/* For a root whose rounds are over. End what it returns. */
pm_wct_passes_run pm_wct_begin_passes(pm_wct_root *root);
void pm_wct_end_passes(pm_wct_passes_run *run);

/* Takes one step. Returns false if memory allows no more. */
bool pm_wct_next_pass(pm_wct_passes_run *run);

#endif
