/* Carries each node's leanings back from its two children. Losses are rounded down. */
#include "odd_sets/outlook.h"

void pm_wct_look_from(pm_wct_outlook *outlook, size_t first_job) {
  outlook->first_job = (int32_t)first_job;
  for (size_t d = 0; d < PM_WCT_JOBS_AHEAD; d++) {
    outlook->passed[d + 1] = outlook->passed[d];
    outlook->passed[d + 1][(first_job + d) % PM_WCT_JOBS_AHEAD] = UINT8_MAX;
  }
}

static pm_wct_leanings lean(const pm_wct_outlook *outlook, const pm_wct_pairing *pairing,
                            int32_t v) {
  const int64_t *from = pairing->diagram.from;
  pm_wct_decision node = pairing->diagram.whole.node[v];
  int64_t taken = pm_wct_take_value(&pairing->diagram, pairing->role_ticks, node) + from[node.take];
  uint8_t take_loss = (uint8_t)pm_wct_min((taken - from[v]) / outlook->unit, PM_WCT_MOST_LEANING);
  uint8_t skip_loss =
      (uint8_t)pm_wct_min((from[node.skip] - from[v]) / outlook->unit, PM_WCT_MOST_LEANING);
  pm_wct_leanings taker = pm_wct_leanings_at(outlook, node.take);
  pm_wct_leanings skipper = pm_wct_leanings_at(outlook, node.skip);
  pm_wct_leanings take = pm_wct_least_lanes(pm_wct_loss_to_take(taker) + take_loss,
                                            pm_wct_loss_to_take(skipper) + skip_loss);
  pm_wct_leanings skip = pm_wct_least_lanes(pm_wct_loss_to_skip(taker) + take_loss,
                                            pm_wct_loss_to_skip(skipper) + skip_loss);
  pm_wct_leanings leanings = PM_WCT_INDIFFERENT + pm_wct_cap_lanes(take, PM_WCT_MOST_LEANING) -
                             pm_wct_cap_lanes(skip, PM_WCT_MOST_LEANING);
  leanings[pairing->role[node.job].job % PM_WCT_JOBS_AHEAD] =
      (uint8_t)(PM_WCT_INDIFFERENT + take_loss - skip_loss);
  return leanings;
}

/* The lanes beyond the last job stay indifferent. */
bool pm_wct_outlook_init(pm_wct_outlook *outlook, const pm_wct_pairing *pairing, int64_t unit) {
  const pm_wct_diagram *diagram = &pairing->diagram.whole;
  pm_wct_prospect *prospect =
      pm_wct_resize(pairing->budget, NULL, (size_t)diagram->size, sizeof *prospect);
  *outlook = (pm_wct_outlook){.unit = unit, .prospect = prospect};
  if (prospect == NULL) {
    return false;
  }
  memset(&prospect->leanings, PM_WCT_INDIFFERENT, sizeof prospect->leanings);
  prospect->job = (int32_t)pairing->relaxation.of.n;
  prospect[PM_WCT_PATH_END] = prospect[PM_WCT_DEAD_END];
  for (int32_t v = PM_WCT_FIRST_NODE;
       v < diagram->size && pm_wct_goes_on(pairing->budget, (size_t)v); v++) {
    size_t job = pairing->role[diagram->node[v].job].job;
    if (outlook->first_job != (int32_t)job + 1) {
      pm_wct_look_from(outlook, job + 1);
    }
    prospect[v] = (pm_wct_prospect){lean(outlook, pairing, v), (int32_t)job};
  }
  pm_wct_spend(pairing->budget, 15 * (uint64_t)diagram->size);
  return true;
}
