/* The integer passes over the sequences, and the cuts that shrink them. */
#include "time_network/sequences.h"

#include <string.h>

#define WORK_PER_NODE 5

/* Empties `copy`, and returns `renamed` with the two ends filled in. */
static int32_t *begin_copy(pm_wct_diagram *copy, int32_t *renamed) {
  copy->size = PM_WCT_FIRST_NODE;
  renamed[PM_WCT_DEAD_END] = PM_WCT_DEAD_END;
  renamed[PM_WCT_PATH_END] = PM_WCT_PATH_END;
  return renamed;
}

/* Appends the node to `copy` and returns its name there. A node with nothing to take vanishes. */
static int32_t append(pm_wct_diagram *copy, pm_wct_decision node) {
  if (node.take == PM_WCT_DEAD_END) {
    return node.skip;
  }
  copy->node[copy->size] = node;
  return copy->size++;
}

static void focus(pm_wct_network *network, const pm_wct_window *given) {
  pm_wct_sequences *self = (pm_wct_sequences *)network;
  const pm_wct_diagram *whole = &self->whole;
  self->diagram = given == NULL ? &self->whole : &self->part;
  if (given == NULL) {
    return;
  }
  pm_wct_window *window =
      memcpy(network->window, given, self->timeline->instance.n * sizeof *window);
  pm_wct_order_twins(self->timeline, window);
  int32_t *renamed = begin_copy(&self->part, self->renamed);
  for (int32_t v = PM_WCT_FIRST_NODE; v < whole->size; v++) {
    pm_wct_decision node = whole->node[v];
    bool inside = node.start >= window[node.job].first && node.start <= window[node.job].last;
    node.take = inside ? renamed[node.take] : PM_WCT_DEAD_END;
    node.skip = renamed[node.skip];
    renamed[v] = append(&self->part, node);
  }
  self->part.root = renamed[whole->root];
  pm_wct_spend(self->budget, 3 * (uint64_t)whole->size);
  self->budget->states += (uint64_t)self->part.size;
}

static int64_t shortest(pm_wct_network *network, const int64_t *pay) {
  const pm_wct_sequences *self = (pm_wct_sequences *)network;
  const pm_wct_diagram diagram = *self->diagram;
  int64_t *restrict from = self->from;
  from[PM_WCT_DEAD_END] = PM_WCT_FAR;
  from[PM_WCT_PATH_END] = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram.size; v++) {
    pm_wct_decision node = diagram.node[v];
    from[v] = pm_wct_min(from[node.skip], pm_wct_take_value(self, pay, node) + from[node.take]);
  }
  network->work = WORK_PER_NODE * (size_t)diagram.size;
  pm_wct_spend(self->budget, network->work);
  return from[diagram.root];
}

/* Turns the branches whose shortest path is worth more than `limit` into dead ends. */
static void cut_branches(const pm_wct_sequences *self, const int64_t *pay, int64_t limit) {
  const pm_wct_diagram diagram = *self->diagram;
  int64_t *restrict to = self->to;
  for (int32_t v = 0; v < diagram.size; v++) {
    to[v] = v == diagram.root ? 0 : PM_WCT_FAR;
  }
  for (int32_t v = diagram.size; v-- > PM_WCT_FIRST_NODE;) {
    pm_wct_decision *node = &diagram.node[v];
    int64_t taken = to[v] + pm_wct_take_value(self, pay, *node);
    node->take = taken + self->from[node->take] <= limit ? node->take : PM_WCT_DEAD_END;
    node->skip = to[v] + self->from[node->skip] <= limit ? node->skip : PM_WCT_DEAD_END;
    to[node->take] = pm_wct_min(to[node->take], taken);
    to[node->skip] = pm_wct_min(to[node->skip], to[v]);
  }
}

static void cut(pm_wct_network *network, const int64_t *pay, int64_t limit) {
  pm_wct_sequences *self = (pm_wct_sequences *)network;
  pm_wct_diagram *diagram = self->diagram;
  pm_wct_window *window = network->window;
  cut_branches(self, pay, limit);
  for (size_t j = 0; j < self->timeline->instance.n; j++) {
    window[j] = (pm_wct_window){INT64_MAX, -1};
  }
  int32_t size = diagram->size;
  int32_t *renamed = begin_copy(diagram, self->renamed);
  for (int32_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    pm_wct_decision node = diagram->node[v];
    node.take = renamed[node.take];
    node.skip = renamed[node.skip];
    renamed[v] = append(diagram, node);
    if (node.take != PM_WCT_DEAD_END) {
      self->from[renamed[v]] = self->from[v];
      self->to[renamed[v]] = self->to[v];
      window[node.job].first = pm_wct_min(window[node.job].first, node.start);
      window[node.job].last = pm_wct_max(window[node.job].last, node.start);
    }
  }
  diagram->root = renamed[diagram->root];
  pm_wct_spend(self->budget, 2 * network->work);
  network->work = WORK_PER_NODE * (size_t)diagram->size;
}

const pm_wct_passes pm_wct_sequence_passes = {
    .shortest = shortest,
    .cut = cut,
    .warm = pm_wct_sequences_warm,
    .soften = pm_wct_sequences_soften,
    .survey = pm_wct_sequences_survey,
    .focus = focus,
};
