/* A diagram holds every path within the gap, but soft paths use only those within a few tens of
 * temperatures of the shortest. Their nodes are the core, and soft passes walk nothing else. The
 * core's outermost nodes are its rim: once the pay has moved so far that those get traffic, the
 * nodes beyond would get some too. */
#include "diagram/diagram.h"

#include <math.h>

#define LEAST_NODES 3000
#define MOST_PERCENT 60
/* In temperatures. */
#define RIM_DEPTH 5
/* In machines. */
#define RIM_TRAFFIC 0.1
#define MOST_SAMPLES 10000

/* Stores the value of the shortest path up to each node. Returns false if the budget stops. */
static bool find_ways_in(const pm_wct_diagram_network *self, const double *pay,
                         double *restrict to) {
  const pm_wct_diagram diagram = *self->diagram;
  if (!pm_wct_fault_in(self->budget, to, (size_t)diagram.size * sizeof *to)) {
    return false;
  }
  for (int32_t v = 0; v < diagram.size; v++) {
    to[v] = PM_WCT_UNREACHABLE;
  }
  to[diagram.root] = 0;
  for (int32_t v = diagram.size; v-- > PM_WCT_FIRST_NODE;) {
    if (!pm_wct_goes_on(self->budget, (size_t)v)) {
      return false;
    }
    __builtin_prefetch(&to[pm_wct_taken_soon(diagram.node, v)], 1);
    pm_wct_decision node = diagram.node[v];
    double here = to[v];
    double taken = here + pm_wct_soft_take_value(self, pay, node);
    to[node.take] = taken < to[node.take] ? taken : to[node.take];
    to[node.skip] = here < to[node.skip] ? here : to[node.skip];
  }
  return true;
}

/* Each node's value turns into that of the shortest path from it on. Returns false if the core
 * would have more than `room` nodes, or the budget stops. */
static bool keep_nodes(pm_wct_diagram_network *self, const double *pay, double *restrict value,
                       int32_t room) {
  const pm_wct_diagram diagram = *self->diagram;
  pm_wct_core *core = &self->core;
  pm_wct_diagram kept = {core->diagram.node, PM_WCT_FIRST_NODE, 0};
  int32_t *restrict renamed = self->renamed;
  double limit = value[PM_WCT_PATH_END] + core->depth * self->temperature;
  double inner_limit = limit - RIM_DEPTH * self->temperature;
  value[PM_WCT_DEAD_END] = PM_WCT_UNREACHABLE;
  value[PM_WCT_PATH_END] = 0;
  renamed[PM_WCT_DEAD_END] = PM_WCT_DEAD_END;
  renamed[PM_WCT_PATH_END] = PM_WCT_PATH_END;
  core->rims = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram.size; v++) {
    if (kept.size == room || !pm_wct_goes_on(self->budget, (size_t)v)) {
      return false;
    }
    pm_wct_decision node = diagram.node[v];
    double taken = pm_wct_soft_take_value(self, pay, node) + value[node.take];
    double through = value[v] + taken;
    value[v] = taken < value[node.skip] ? taken : value[node.skip];
    renamed[v] = node.skip = renamed[node.skip];
    if (through <= limit) {
      core->rim[core->rims] = renamed[v] = kept.size;
      core->rims += through > inner_limit;
      node.take = renamed[node.take];
      kept.node[kept.size++] = node;
    }
  }
  kept.root = renamed[diagram.root];
  core->diagram = kept;
  return kept.root != PM_WCT_DEAD_END;
}

void pm_wct_find_core(pm_wct_diagram_network *self, const double *pay) {
  pm_wct_core *core = &self->core;
  size_t size = (size_t)self->diagram->size;
  size_t room = size * MOST_PERCENT / 100;
  self->walked = self->diagram;
  core->is_stale = false;
  if (size < LEAST_NODES) {
    return;
  }
  size_t bytes = size * sizeof *core->value + room * (sizeof(pm_wct_decision) + sizeof *core->rim);
  core->value = pm_wct_reserve(self->budget, core->value, bytes, 1);
  if (core->value != NULL) {
    core->diagram.node = (pm_wct_decision *)(core->value + size);
    core->rim = (int32_t *)(core->diagram.node + room);
    bool found =
        find_ways_in(self, pay, core->value) && keep_nodes(self, pay, core->value, (int32_t)room);
    self->walked = found ? &core->diagram : self->diagram;
    pm_wct_spend(self->budget, self->network.work);
  }
}

/* The losses of the nodes may have a gap where the rim should be, so no pay may move by the whole
 * depth either. */
bool pm_wct_core_holds(const pm_wct_diagram_network *self) {
  const pm_wct_core *core = &self->core;
  if (self->walked != &core->diagram) {
    return true;
  }
  if (core->is_stale) {
    return false;
  }
  double most = exp(core->depth);
  for (size_t i = 0; i < self->payees; i++) {
    if (self->boost[i] > most || self->boost[i] * most < 1) {
      return false;
    }
  }
  double traffic = 0;
  size_t stride = 1 + core->rims / MOST_SAMPLES;
  for (size_t i = 0; i < core->rims; i += stride) {
    traffic += (double)stride * pm_wct_weight_through(self, core->rim[i]);
  }
  return traffic * (double)self->network.machines < RIM_TRAFFIC * self->weight;
}
