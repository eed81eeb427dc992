/* The bounds that need no table, and so hold for any size of instance. */
#include "machine_domains/node.h"

#include <string.h>

typedef struct {
  int64_t least;
  int64_t most;
} cost_span;

/* A job adds at least its insertion cost, and at most that plus the wait for `queued`: every
 * earlier undecided job that may use the machine. */
static cost_span added_cost(const pm_wct_node *node, const pm_wct_layer *layer,
                            const int64_t *queued) {
  cost_span span = {node->jobs->worst_cost + 1, 0};
  for (size_t l = 0; l < node->m; l++) {
    if (layer->allowed[l]) {
      int64_t cost = pm_wct_insertion(layer, l);
      span.least = pm_wct_min(span.least, cost);
      span.most = pm_wct_max(span.most, cost + layer->w * queued[l]);
    }
  }
  return span;
}

/* Sums the spans of all jobs. Given the sum of an earlier call, it also removes each machine that
 * takes the cost out of range even if all other jobs are at the kinder end of their spans. */
static cost_span sum_spans(pm_wct_node *node, const cost_span *known) {
  int64_t queued[PM_WCT_MAX_COLUMNS];
  memset(queued, 0, node->m * sizeof *queued);
  cost_span sum = {node->fixed_cost, node->fixed_cost};
  for (size_t k = 0; k < node->count && sum.least <= node->limit; k++) {
    pm_wct_layer *layer = &node->layers[k];
    cost_span span = added_cost(node, layer, queued);
    layer->least_rest = span.least;
    sum.least += span.least;
    sum.most += span.most;
    for (size_t l = 0; l < node->m; l++) {
      int64_t least = pm_wct_insertion(layer, l);
      int64_t most = least + layer->w * queued[l];
      queued[l] += layer->allowed[l] ? layer->p : 0;
      if (known != NULL && (known->least - span.least + least > node->limit ||
                            known->most - span.most + most < node->lower)) {
        layer->allowed[l] = 0;
      }
    }
  }
  return sum;
}

void pm_wct_filter_insertions(pm_wct_node *node) {
  cost_span sum = sum_spans(node, NULL);
  node->lower = pm_wct_max(node->lower, sum.least);
  node->limit = pm_wct_min(node->limit, sum.most);
  if (node->lower > node->limit) {
    return;
  }
  sum_spans(node, &sum);
  for (size_t k = node->count; k-- > 0;) {
    pm_wct_layer *layer = &node->layers[k];
    layer->least_rest += layer[1].least_rest;
    if (memchr(layer->allowed, 1, node->m) == NULL) {
      node->lower = node->limit + 1;
    }
  }
  int64_t idle[PM_WCT_MAX_COLUMNS];
  memset(idle, 0, node->m * sizeof *idle);
  node->lower = pm_wct_max(node->lower, pm_wct_deviation_bound(node, 0, idle, 0));
}

/* By the deviation identity the remaining jobs cost what they would on equal loads, plus
 * deviation terms that are never negative, less half the next job's w/p times the present sum of
 * squared deviations. That holds whatever the domains are. */
int64_t pm_wct_deviation_bound(const pm_wct_node *node, size_t k, const int64_t *loads,
                               int64_t cost) {
  const pm_wct_layer *layer = &node->layers[k];
  int64_t by_insertion = node->fixed_cost + cost + layer->least_rest;
  if (k == node->count) {
    return by_insertion;
  }
  int64_t so_far = layer->fixed_cost + cost;
  int64_t total = 0;
  pm_wct_wide squares = 0;
  for (size_t l = 0; l < node->m; l++) {
    int64_t load = loads[l];
    so_far -= load * layer->after[l];
    load += layer->before[l];
    total += load;
    squares += (pm_wct_wide)load * load;
  }
  int64_t m = (int64_t)node->m;
  pm_wct_wide spread = m * squares - (pm_wct_wide)total * total;
  pm_wct_wide rest = node->jobs->tail[layer->job] - layer->w * spread / layer->p;
  int64_t by_deviation = rest > 0 ? (int64_t)pm_wct_ceil_div(rest, (pm_wct_wide)m * 2) : 0;
  return pm_wct_max(by_insertion, so_far + by_deviation);
}

typedef struct {
  uint32_t machine;
  int64_t load; /* 0 in an empty slot */
} used_machine;

/* A job waits at least for the decided jobs on its machine. At most it also waits for all earlier
 * undecided jobs, and, if undecided itself, does so on the fullest machine. */
void pm_wct_bound_coarsely(pm_wct_node *node) {
  const pm_wct_assignment *jobs = node->jobs;
  size_t slots = 2 * pm_wct_min_size(jobs->shape.n, jobs->problem.m) + 1;
  used_machine *used = pm_wct_take(&node->pool, slots, sizeof *used);
  if (!pm_wct_had_memory(node, used != NULL)) {
    return;
  }
  cost_span sum = {0, 0};
  int64_t queued = 0;
  int64_t fullest = 0;
  for (size_t j = 0; j < jobs->shape.n; j++) {
    uint32_t machine = node->query->machine[j];
    if (machine == PM_WCT_UNDECIDED) {
      node->count++;
      queued += jobs->problem.p[j];
      sum.least += jobs->problem.w[j] * jobs->problem.p[j];
      sum.most += jobs->problem.w[j] * (fullest + queued);
      continue;
    }
    size_t slot = pm_wct_hash(machine) % slots;
    while (used[slot].load > 0 && used[slot].machine != machine) {
      slot = (slot + 1) % slots;
    }
    used[slot] = (used_machine){machine, used[slot].load + jobs->problem.p[j]};
    fullest = pm_wct_max(fullest, used[slot].load);
    sum.least += jobs->problem.w[j] * used[slot].load;
    sum.most += jobs->problem.w[j] * (used[slot].load + queued);
  }
  node->lower = pm_wct_max(node->lower, sum.least);
  node->limit = pm_wct_min(node->limit, sum.most);
}
