/* Folds the decided jobs into constants, and groups the machines that then look alike. */
#include "machine_domains/node.h"

#include <string.h>

static void open_layer(pm_wct_node *node, size_t k, int64_t *columns) {
  pm_wct_layer *layer = &node->layers[k];
  size_t bytes = node->m * sizeof *layer->before;
  layer->before = columns + 2 * k * node->m;
  layer->after = layer->before + node->m;
  if (k > 0) {
    memcpy(layer->before, layer[-1].before, 2 * bytes);
  }
}

/* Leaves in `after` the decided weight before each layer. */
static void scan_jobs(pm_wct_node *node, int64_t *columns) {
  const pm_wct_assignment *jobs = node->jobs;
  size_t k = 0;
  int64_t cost = 0;
  open_layer(node, 0, columns);
  for (size_t j = 0; j < jobs->shape.n; j++) {
    pm_wct_layer *layer = &node->layers[k];
    uint32_t machine = node->query->machine[j];
    if (machine != PM_WCT_UNDECIDED) {
      layer->before[machine] += jobs->problem.p[j];
      layer->after[machine] += jobs->problem.w[j];
      node->room[machine].load -= jobs->problem.p[j];
      node->room[machine].jobs--;
      cost += jobs->problem.w[j] * layer->before[machine];
      continue;
    }
    layer->job = j;
    layer->p = jobs->problem.p[j];
    layer->w = jobs->problem.w[j];
    layer->allowed = node->query->allowed + j * node->m;
    layer->fixed_cost = cost;
    open_layer(node, ++k, columns);
  }
  pm_wct_layer *end = &node->layers[k];
  *end = (pm_wct_layer){.job = jobs->shape.n, .before = end->before, .after = end->after};
  node->fixed_cost = cost;
}

/* A machine that may take no more jobs needs no count of them. */
static void apply_room(pm_wct_node *node, size_t machine) {
  pm_wct_machine_limit *room = &node->room[machine];
  if (room->load < 0 || room->jobs < 0) {
    node->lower = node->limit + 1;
  }
  for (size_t k = 0; k < node->count && room->jobs == 0; k++) {
    node->query->allowed[node->layers[k].job * node->m + machine] = 0;
  }
  if (room->jobs == 0 || room->jobs > (int64_t)node->count) {
    room->jobs = (int64_t)node->count;
  }
}

bool pm_wct_fold_decided(pm_wct_node *node) {
  node->count = 0;
  for (size_t j = 0; j < node->jobs->shape.n; j++) {
    node->count += node->query->machine[j] == PM_WCT_UNDECIDED;
  }
  node->layers = pm_wct_take(&node->pool, node->count + 1, sizeof *node->layers);
  node->room = pm_wct_take(&node->pool, node->m, sizeof *node->room);
  int64_t *columns = pm_wct_take(&node->pool, 2 * (node->count + 1) * node->m, sizeof *columns);
  if (!pm_wct_had_memory(node, !node->pool.failed)) {
    return false;
  }
  memcpy(node->room, node->jobs->limits, node->m * sizeof *node->room);
  scan_jobs(node, columns);
  for (size_t l = 0; l < node->m; l++) {
    apply_room(node, l);
  }
  const int64_t *total = node->layers[node->count].after;
  for (size_t k = 0; k <= node->count; k++) {
    int64_t *after = node->layers[k].after;
    for (size_t l = 0; l < node->m; l++) {
      after[l] = total[l] - after[l];
    }
  }
  return true;
}

static uint64_t column_hash(const pm_wct_node *node, size_t machine) {
  uint64_t hash = 0;
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    hash = hash * 1000003 + (uint64_t)layer->before[machine] * 2 + layer->allowed[machine];
  }
  return hash;
}

static bool same_column(const pm_wct_node *node, size_t a, size_t b) {
  for (size_t k = 0; k <= node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    if (layer->before[a] != layer->before[b] || layer->after[a] != layer->after[b] ||
        (k < node->count && layer->allowed[a] != layer->allowed[b])) {
      return false;
    }
  }
  return node->room[a].load == node->room[b].load && node->room[a].jobs == node->room[b].jobs;
}

void pm_wct_find_groups(pm_wct_node *node) {
  node->group_count = 0;
  for (size_t l = 0; l < node->m; l++) {
    uint64_t hash = column_hash(node, l);
    size_t g = 0;
    while (g < node->group_count &&
           (node->groups[g].hash != hash || !same_column(node, node->groups[g].leader, l))) {
      g++;
    }
    if (g == node->group_count) {
      node->groups[node->group_count++] = (pm_wct_group){.leader = l, .hash = hash};
    }
    node->groups[g].size++;
    node->group_of[l] = (uint8_t)g;
    size_t place = l;
    for (; place > 0 && node->group_of[node->machine_at[place - 1]] > g; place--) {
      node->machine_at[place] = node->machine_at[place - 1];
    }
    node->machine_at[place] = (uint8_t)l;
  }
}
