/* The priced bound, in integers, and the filtering that follows from it.
 *
 * Each machine picks its jobs on its own and is paid their prices. A schedule gives each machine
 * one such path and pays each price once, so it costs at least the sum of the prices and of the
 * machines' best paths. It costs more by as much as any of its paths is worse than the best.
 * A machine with a limit on its jobs pays a fee for each, and is refunded that of the limit. */
#include "assignment/node.h"

#include <string.h>

static int64_t fixed_point(const pm_wct_node *node, double price) {
  double most = (double)node->jobs->worst_cost;
  price = price < most ? price : most;
  price = price > -most ? price : -most;
  return (int64_t)(price * (double)node->jobs->scale);
}

static void round_prices(pm_wct_node *node) {
  for (size_t k = node->count; k-- > 0;) {
    pm_wct_layer *layer = &node->layers[k];
    layer->price = fixed_point(node, node->prices[layer->job]);
    layer->price_rest = layer->price + layer[1].price_rest;
  }
  for (size_t g = 0; g < node->group_count; g++) {
    pm_wct_group *group = &node->groups[g];
    group->fee = group->counted ? pm_wct_max(0, fixed_point(node, node->fees[group->leader])) : 0;
  }
}

static void fill(int64_t *cells, int64_t count, int64_t value) {
  for (int64_t i = 0; i < count; i++) {
    cells[i] = value;
  }
}

/* The priced cost of taking a layer's job at `load`. */
static int64_t arc(const pm_wct_node *node, const pm_wct_layer *layer, const pm_wct_group *group,
                   int64_t load) {
  int64_t cost = pm_wct_insertion(layer, group->leader) + layer->w * load;
  return node->jobs->scale * cost + group->fee - layer->price;
}

static bool fill_backward(pm_wct_node *node, const pm_wct_group *group) {
  const pm_wct_table_row *end = &group->rows[node->count];
  fill(node->hard + (end->origin + end->low), end->high - end->low + 1, 0);
  for (size_t k = node->count; k-- > 0;) {
    const pm_wct_layer *layer = &node->layers[k];
    const pm_wct_table_row *row = &group->rows[k];
    const pm_wct_table_row *next = row + 1;
    bool allowed = layer->allowed[group->leader];
    size_t width = (size_t)(row->high - row->low + 1);
    int64_t *out = node->hard + (row->origin + row->low);
    int64_t *skip = node->hard + (next->origin + row->low);
    fill(skip, next->low - row->low, PM_WCT_FAR);
    fill(skip + (next->high + 1 - row->low), row->high + (allowed ? layer->p : 0) - next->high,
         PM_WCT_FAR);
    if (allowed) {
      node->kernels->relax(out, skip, skip + layer->p, width, arc(node, layer, group, row->low),
                           node->jobs->scale * layer->w);
    } else {
      memcpy(out, skip, width * sizeof *out);
    }
    if (k % 64 == 63 && !pm_wct_spend(&node->budget, 64 * width)) {
      return false;
    }
  }
  return true;
}

/* Drops the loads at both ends of `row` whose best path costs more than `most`, and returns where
 * `reached`, which starts at the row's lowest load, starts now. The best path always stays. */
static int64_t *cut(const pm_wct_node *node, pm_wct_table_row *row, int64_t *reached,
                    int64_t most) {
  while (*reached + node->hard[row->origin + row->low] > most) {
    reached++;
    row->low++;
  }
  while (reached[row->high - row->low] + node->hard[row->origin + row->high] > most) {
    row->high--;
  }
  return reached;
}

/* `room` holds two rows, each with a margin as wide on both sides. */
static void cut_forward(pm_wct_node *node, const pm_wct_group *group, int64_t slack,
                        int64_t *room) {
  const pm_wct_kernels *kernels = node->kernels;
  size_t stride = 3 * node->widest;
  int64_t best = node->hard[group->rows[0].origin];
  int64_t *reached = room + node->widest;
  *reached = 0;
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    pm_wct_table_row *row = &group->rows[k];
    pm_wct_table_row *next = row + 1;
    int64_t p = layer->allowed[group->leader] ? layer->p : 0;
    int64_t slope = node->jobs->scale * layer->w;
    size_t width = (size_t)(row->high - row->low + 1);
    const int64_t *rest = node->hard + (next->origin + row->low);
    row->skip = pm_wct_min(kernels->least_sum(reached, rest, width, 0) - best, slack + 1);
    row->take = slack + 1;
    next->low = pm_wct_max(next->low, row->low);
    next->high = pm_wct_min(next->high, row->high + p);
    int64_t *out = reached + (next->low - row->low);
    if (p > 0) {
      int64_t base = arc(node, layer, group, row->low);
      row->take = kernels->least_sum(reached, rest + p, width, slope) + base - best;
      fill(reached - p, p, PM_WCT_FAR);
      fill(reached + width, p, PM_WCT_FAR);
      const int64_t *skip = out;
      out = room + node->widest + (reached < room + stride ? stride : 0);
      kernels->relax(out, skip, skip - p, (size_t)(next->high - next->low + 1),
                     base + slope * (next->low - p - row->low), slope);
    }
    reached = cut(node, next, out, best + slack);
  }
}

/* A job on one machine makes that machine take it and all others skip it. Returns false if a job
 * has no machine left. */
static bool filter_domains(pm_wct_node *node, int64_t slack) {
  for (size_t k = 0; k < node->count; k++) {
    int64_t all_skip = 0;
    for (size_t g = 0; g < node->group_count; g++) {
      all_skip += node->groups[g].size * node->groups[g].rows[k].skip;
    }
    uint8_t any = 0;
    for (size_t l = 0; l < node->m; l++) {
      const pm_wct_table_row *row = &pm_wct_group_of(node, l)->rows[k];
      node->layers[k].allowed[l] &= all_skip - row->skip + row->take <= slack;
      any |= node->layers[k].allowed[l];
    }
    if (!any) {
      return false;
    }
  }
  return true;
}

int64_t pm_wct_priced_pass(pm_wct_node *node, int64_t limit, bool filter) {
  int64_t scale = node->jobs->scale;
  size_t room_cells = 6 * node->widest;
  int64_t *room = pm_wct_reserve(node, PM_WCT_BUFFER_FORWARD, room_cells * sizeof *room);
  node->hard = pm_wct_reserve(node, PM_WCT_BUFFER_HARD, node->cells * sizeof *node->hard);
  if (room == NULL || node->hard == NULL) {
    return 0;
  }
  round_prices(node);
  int64_t bound = scale * node->fixed_cost + node->layers[0].price_rest;
  for (size_t g = 0; g < node->group_count; g++) {
    if (!fill_backward(node, &node->groups[g])) {
      return 0;
    }
    int64_t best = node->hard[node->groups[g].rows[0].origin];
    if (best > PM_WCT_FAR / 2) {
      return limit + 1;
    }
    bound += node->groups[g].size * (best - node->groups[g].fee * node->groups[g].room.jobs);
  }
  node->priced_bound = bound;
  int64_t slack = scale * limit - bound;
  if (slack < 0) {
    return limit + 1;
  }
  for (size_t g = 0; g < node->group_count; g++) {
    cut_forward(node, &node->groups[g], slack, room);
  }
  pm_wct_spend(&node->budget, node->cells + 50 * node->count * node->group_count);
  if (filter && !filter_domains(node, slack)) {
    return limit + 1;
  }
  return (int64_t)pm_wct_ceil_div(bound, scale);
}
