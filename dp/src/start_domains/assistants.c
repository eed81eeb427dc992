/* Further threads in a prover's tree. A shift ends with the first better schedule, so that the root
 * is cut again before they go on. */
#include "start_domains/prover.h"
#include "support/crew.h"

#include <string.h>

struct pm_wct_assistant {
  pm_wct_lists lists;
  pm_wct_prover prover;
};

typedef struct {
  pm_wct_prover *lead;
  int64_t upper;
  atomic_bool improved;
  atomic_bool failed;
} prover_shift;

static void free_assistant(pm_wct_prover *lead, size_t hand) {
  struct pm_wct_assistant *assistant = lead->assistant[hand];
  if (assistant != NULL) {
    pm_wct_prover_free(&assistant->prover);
    pm_wct_lists_free(&assistant->lists);
    pm_wct_free(lead->lists->budget, assistant);
    lead->assistant[hand] = NULL;
  }
}

void pm_wct_free_assistants(pm_wct_prover *prover) {
  for (size_t hand = 1; hand < PM_WCT_MAX_THREADS; hand++) {
    free_assistant(prover, hand);
  }
}

/* Copies the lead's network as it is cut now. Without the memory for that, the hand stays idle. */
static void make_assistant(pm_wct_prover *lead, size_t hand) {
  pm_wct_budget *budget = lead->lists->budget;
  const pm_wct_timeline *timeline = lead->lists->timeline;
  free_assistant(lead, hand);
  size_t bytes = (size_t)lead->sequences.whole.size * sizeof(pm_wct_decision);
  bool roomy = 16 * bytes < pm_wct_memory_left(budget);
  struct pm_wct_assistant *made = roomy ? pm_wct_alloc(budget, 1, sizeof *made) : NULL;
  if (made == NULL) {
    return;
  }
  lead->assistant[hand] = made;
  made->prover.lists = &made->lists;
  if (!pm_wct_lists_init(&made->lists, timeline, budget) ||
      !pm_wct_copy_diagram_network(&made->prover.sequences, &lead->sequences) ||
      !pm_wct_prover_equip(&made->prover)) {
    free_assistant(lead, hand);
    return;
  }
  made->prover.worker.cut_for = lead->worker.cut_for;
  made->prover.worker.cheap = lead->worker.cheap;
  made->prover.schedule_work = lead->schedule_work;
}

static bool visit_branch(void *context, size_t hand) {
  prover_shift *run = context;
  pm_wct_prover *lead = run->lead;
  if (hand > 0 && lead->assistant[hand] == NULL) {
    return false;
  }
  pm_wct_prover *own = hand == 0 ? lead : &lead->assistant[hand]->prover;
  own->relaxation.upper = run->upper;
  if (!pm_wct_tree_step(&lead->tree, &own->worker)) {
    run->failed = true;
  }
  if (own->relaxation.upper < run->upper) {
    run->improved = true;
  }
  return !run->failed && !run->improved && pm_wct_tree_bound(&lead->tree) < run->upper;
}

bool pm_wct_branch_together(pm_wct_prover *prover) {
  pm_wct_lists *lists = prover->lists;
  size_t hands = pm_wct_hands(lists->budget);
  prover_shift run = {.lead = prover, .upper = prover->relaxation.upper};
  for (size_t hand = 1; hand < hands; hand++) {
    if (prover->assistant[hand] == NULL ||
        prover->assistant[hand]->prover.worker.cut_for != run.upper) {
      make_assistant(prover, hand);
    }
  }
  pm_wct_work_shift(lists->budget, visit_branch, &run);
  for (size_t hand = 1; hand < hands; hand++) {
    const struct pm_wct_assistant *assistant = prover->assistant[hand];
    if (assistant != NULL && assistant->lists.cost < lists->cost) {
      lists->cost = assistant->lists.cost;
      memcpy(lists->start, assistant->lists.start, prover->relaxation.of.n * sizeof *lists->start);
    }
  }
  prover->relaxation.upper = pm_wct_min(run.upper, lists->cost);
  if (run.failed) {
    pm_wct_free_assistants(prover);
    prover->alone = true;
  }
  return !run.failed || (!lists->budget->system_refused && pm_wct_tree_resume(&prover->tree));
}
