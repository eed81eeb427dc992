/* Further threads in a prover's tree, each with a copy of the network and lists of its own. */
#include "start_domains/prover.h"
#include "support/crew.h"

#include <string.h>

struct pm_wct_assistant {
  pm_wct_lists lists;
  pm_wct_prover prover;
};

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
  made->prover.branching = true;
  made->prover.dominance = lead->dominance;
  made->prover.failed_work = lead->failed_work;
  made->prover.schedule_work = lead->schedule_work;
}

bool pm_wct_branch_together(pm_wct_prover *prover) {
  pm_wct_lists *lists = prover->lists;
  size_t hands = pm_wct_hands(lists->budget);
  pm_wct_worker *worker[PM_WCT_MAX_THREADS] = {&prover->worker};
  for (size_t hand = 1; hand < hands; hand++) {
    if (prover->assistant[hand] == NULL ||
        prover->assistant[hand]->prover.worker.cut_for != prover->relaxation.upper) {
      make_assistant(prover, hand);
    }
    worker[hand] = prover->assistant[hand] == NULL ? NULL : &prover->assistant[hand]->prover.worker;
  }
  bool fits = pm_wct_tree_shift(&prover->tree, worker);
  for (size_t hand = 1; hand < hands; hand++) {
    const struct pm_wct_assistant *assistant = prover->assistant[hand];
    if (assistant != NULL && assistant->lists.cost < lists->cost) {
      lists->cost = assistant->lists.cost;
      memcpy(lists->start, assistant->lists.start, prover->relaxation.of.n * sizeof *lists->start);
    }
  }
  pm_wct_update_upper(prover);
  if (!fits) {
    pm_wct_free_assistants(prover);
    prover->alone = true;
  }
  return fits || pm_wct_tree_resume(&prover->tree);
}
