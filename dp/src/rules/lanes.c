/* Writes a load network out as a diagram, and finds a diagram's soft values. */
#include "rules/lanes.h"

#include "rules/clock.h"

#include <math.h>

/* Going back through the jobs, `next` holds the node that each load goes on from. Returns false
 * without memory. */
static bool link_loads(pm_wct_diagram *diagram, const pm_wct_loads *loads) {
  diagram->node =
      pm_wct_resize(loads->budget, NULL, loads->arcs + PM_WCT_FIRST_NODE, sizeof *diagram->node);
  int32_t *next = diagram->node == NULL
                      ? NULL
                      : pm_wct_resize(loads->budget, NULL, loads->length, sizeof *next);
  if (next == NULL) {
    return false;
  }
  for (size_t t = 0; t < loads->length; t++) {
    next[t] = t < loads->least_load ? PM_WCT_DEAD_END : PM_WCT_PATH_END;
  }
  diagram->size = PM_WCT_FIRST_NODE;
  for (size_t j = loads->n; j-- > 0;) {
    const pm_wct_row *row = &loads->row[j];
    for (size_t t = row->first; t < row->first + row->count; t++) {
      pm_wct_decision node = {next[t + row->shift], next[t], (int32_t)row->job, (int32_t)t};
      next[t] = pm_wct_append_decision(diagram, node);
    }
  }
  diagram->root = next[0];
  pm_wct_free(loads->budget, next);
  return true;
}

static bool write_out(pm_wct_lane *lane, const pm_wct_ruled *ruled, size_t group,
                      const pm_wct_timed_job *order) {
  const pm_wct_loads *loads = &ruled->loads[group];
  pm_wct_diagram_network *own = &lane->own;
  *own = pm_wct_diagram_for(ruled, group);
  bool fits = order == NULL
                  ? link_loads(&own->whole, loads)
                  : pm_wct_link_order(own, ruled->relaxation.of.network[group]->window, order);
  if (!fits || !pm_wct_diagram_network_init(own, loads->network.machines, false)) {
    return false;
  }
  own->network.precision = ruled->relaxation.precision;
  own->network.more_offset = ruled->relaxation.of.network[group]->more_offset;
  if (own->network.passes->shortest(&own->network, lane->pay) != PM_WCT_UNFINISHED) {
    own->network.passes->cut(&own->network, lane->pay,
                             ruled->relaxation.shortest[group] + pm_wct_slack(&ruled->relaxation));
  }
  return true;
}

bool pm_wct_lane_init(pm_wct_lane *lane, const pm_wct_ruled *ruled, size_t group,
                      const pm_wct_timed_job *order) {
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  bool written = order != NULL || relaxation->of.network[group] == &ruled->loads[group].network;
  *lane = (pm_wct_lane){
      .network = written ? &lane->own : &ruled->group[group].diagram,
      .pay = relaxation->pay_ticks + group * relaxation->of.n,
      .per_tick = ldexp(1 / relaxation->standing.temperature, -relaxation->precision),
  };
  if (written && !write_out(lane, ruled, group, order)) {
    return false;
  }
  if (pm_wct_stopped(ruled->budget)) {
    return true;
  }
  const pm_wct_diagram *diagram = lane->network->diagram;
  lane->node = diagram->node;
  lane->root = diagram->root;
  lane->soft = pm_wct_soft_values(lane->network, lane->pay, lane->per_tick);
  return lane->soft != NULL;
}

void pm_wct_lane_free(pm_wct_lane *lane, pm_wct_budget *budget) {
  pm_wct_free(budget, lane->soft);
  pm_wct_diagram_network_free(&lane->own);
}
