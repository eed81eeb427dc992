/* A load network for each group of machines, with the windows and prices that the memo holds.
 *
 * The memo's windows hold for every assignment that is within the domains and the cost limit.
 * Swapping two machines of a group gives another such assignment, so one's window suits all. */
#include "load_network/together.h"
#include "load_network/windows.h"
#include "machine_domains/node.h"

/* Windows narrower than this many of the longest job gain little from the deviation identity. */
#define WIDE 4

/* Each limit on jobs is a row: the jobs of the group, plus a slack, are all that it may take. */
static bool formulate(pm_wct_node *node) {
  size_t n = node->count;
  size_t groups = node->group_count;
  size_t limits = 0;
  for (size_t g = 0; g < groups; g++) {
    limits += node->loads[g].most_jobs > 0;
  }
  pm_wct_network **network = pm_wct_take(&node->pool, groups, sizeof(pm_wct_network *));
  int64_t *target = pm_wct_take(&node->pool, limits, sizeof *target);
  pm_wct_extra *slack = pm_wct_take(&node->pool, limits, sizeof *slack);
  pm_wct_term *term = pm_wct_take(&node->pool, limits * (n + 1), sizeof *term);
  pm_wct_formulation of = {
      .n = n,
      .p = node->loads->p,
      .w = node->loads->w,
      .networks = groups,
      .network = network,
      .target = target,
      .extra = slack,
      .term = term,
      .constant = node->fixed_cost,
      .dearest = (double)node->jobs->worst_cost,
      .addends = (double)(n + 1) * (double)(node->m + 1),
      .in_smith_order = true,
  };
  for (size_t g = 0; g < groups && !node->pool.failed; g++) {
    pm_wct_loads *loads = &node->loads[g];
    network[g] = &loads->network;
    if (loads->most_jobs > 0) {
      loads->most_jobs_row = n + of.more_rows;
      for (size_t k = 0; k <= n; k++) {
        size_t column = k < n ? g * n + k : groups * n + of.extras;
        term[of.terms++] = (pm_wct_term){(uint32_t)loads->most_jobs_row, (uint32_t)column, 1};
      }
      target[of.more_rows++] = loads->most_jobs * node->groups[g].size;
      slack[of.extras++] = (pm_wct_extra){0, loads->most_jobs * node->groups[g].size};
    }
  }
  return !node->pool.failed && pm_wct_relaxation_init(&node->relaxation, &of, &node->budget);
}

bool pm_wct_open_networks(pm_wct_node *node) {
  size_t n = node->count;
  size_t groups = node->group_count;
  bool priced = node->jobs->priced;
  int64_t *p = pm_wct_take(&node->pool, (2 + groups) * n, sizeof *p);
  pm_wct_job_values *values = pm_wct_take(&node->pool, priced ? groups * n : 0, sizeof *values);
  node->loads = pm_wct_take(&node->pool, groups, sizeof *node->loads);
  bool fits = !node->pool.failed;
  for (size_t k = 0; fits && k < n; k++) {
    p[k] = node->layers[k].p;
    p[n + k] = node->layers[k].w;
  }
  for (size_t g = 0; fits && g < groups; g++) {
    size_t leader = node->groups[g].leader;
    int64_t *fee = p + (2 + g) * n;
    for (size_t k = 0; k < n; k++) {
      fee[k] = pm_wct_insertion(&node->layers[k], leader) - p[k] * p[n + k];
    }
    int64_t room = node->room[leader].jobs;
    node->loads[g] = (pm_wct_loads){.budget = &node->budget,
                                    .n = n,
                                    .p = p,
                                    .w = p + n,
                                    .fee = fee,
                                    .most_jobs = room < (int64_t)n ? room : 0,
                                    .values = priced ? values + g * n : NULL};
    fits = pm_wct_loads_init(&node->loads[g], node->groups[g].size);
  }
  return pm_wct_had_memory(node, fits && (!priced || formulate(node)));
}

void pm_wct_close_networks(pm_wct_node *node) {
  pm_wct_relaxation_free(&node->relaxation);
  for (size_t g = 0; node->loads != NULL && g < node->group_count; g++) {
    pm_wct_loads_free(&node->loads[g]);
  }
}

/* Narrows a job's window to starts that count decided jobs too. */
static void narrow(const pm_wct_node *node, size_t g, size_t k, int64_t first, int64_t last) {
  int64_t before = node->layers[k].before[node->groups[g].leader];
  pm_wct_window *window = &node->loads[g].whole[k];
  *window = pm_wct_overlap(*window, (pm_wct_window){first - before, last - before});
}

/* The identity holds whatever the domains are. It is asked while the windows are wide and the gap
 * is moderate, but for the node's own limit only once that gap has halved. */
static void narrow_by_deviation(pm_wct_node *node, int64_t limit) {
  const pm_wct_problem *problem = &node->jobs->problem;
  int64_t gap = limit - problem->base;
  bool wide = false;
  for (size_t i = 0; i < node->group_count * node->count && !wide; i++) {
    pm_wct_window window = node->loads[i % node->group_count].whole[i / node->group_count];
    wide = window.last - window.first > WIDE * problem->max_p;
  }
  bool news = gap < (node->memo->narrowed_limit - problem->base) / 2;
  if (!wide || gap > 2 * node->jobs->least_cost || (limit == node->limit && !news)) {
    return;
  }
  pm_wct_window *window = pm_wct_alloc(&node->budget, problem->n, sizeof *window);
  if (pm_wct_had_memory(node, window != NULL) &&
      pm_wct_deviation_windows(problem, limit + 1, problem->total_p, window, &node->budget)) {
    for (size_t i = 0; i < node->group_count * node->count; i++) {
      pm_wct_window own = window[node->layers[i % node->count].job];
      narrow(node, i / node->count, i % node->count, own.first, own.last);
    }
    node->narrowed = limit == node->limit;
  }
  pm_wct_free(&node->budget, window);
}

static void lay_out_all(pm_wct_node *node) {
  for (size_t g = 0; g < node->group_count; g++) {
    node->loads[g].least_load = 0;
  }
  pm_wct_balance_loads(node->loads, node->group_count);
  for (size_t g = 0; g < node->group_count && node->jobs->priced; g++) {
    pm_wct_lay_out(&node->loads[g]);
  }
}

void pm_wct_recall(pm_wct_node *node, int64_t limit) {
  pm_wct_relaxation *relaxation = &node->relaxation;
  bool priced = node->jobs->priced;
  for (size_t g = 0; g < node->group_count; g++) {
    size_t leader = node->groups[g].leader;
    for (size_t k = 0; k < node->count; k++) {
      const pm_wct_layer *layer = &node->layers[k];
      int64_t last = layer->allowed[leader] ? node->room[leader].load - layer->p : -1;
      node->loads[g].whole[k] = (pm_wct_window){0, last};
      if (priced) {
        pm_wct_saved_window saved = node->windows[layer->job * node->m + leader];
        narrow(node, g, k, saved.first, saved.last);
        relaxation->price[k] = node->prices[layer->job];
      }
    }
    if (priced && node->loads[g].most_jobs > 0) {
      relaxation->price[node->loads[g].most_jobs_row] = node->prices[node->jobs->shape.n + leader];
    }
  }
  node->narrowed = false;
  if (priced) {
    narrow_by_deviation(node, limit);
  }
  lay_out_all(node);
  relaxation->upper = limit + 1;
  relaxation->standing = (pm_wct_standing){.bound = pm_wct_min(node->lower, limit + 1),
                                           .temperature = node->memo->temperature};
  relaxation->rounds = 0;
}

void pm_wct_save_windows(pm_wct_node *node) {
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    for (size_t l = 0; l < node->m; l++) {
      pm_wct_window window = node->loads[node->group_of[l]].whole[k];
      node->windows[layer->job * node->m + l] =
          pm_wct_window_is_empty(window)
              ? (pm_wct_saved_window){0, -1}
              : (pm_wct_saved_window){(int32_t)(window.first + layer->before[l]),
                                      (int32_t)(window.last + layer->before[l])};
    }
  }
  node->memo->narrowed_limit = node->narrowed ? node->limit : node->memo->narrowed_limit;
}

void pm_wct_save_prices(pm_wct_node *node) {
  const pm_wct_relaxation *relaxation = &node->relaxation;
  for (size_t k = 0; k < node->count; k++) {
    node->prices[node->layers[k].job] = relaxation->price[k];
  }
  for (size_t l = 0; l < node->m; l++) {
    const pm_wct_loads *loads = &node->loads[node->group_of[l]];
    node->prices[node->jobs->shape.n + l] =
        loads->most_jobs > 0 ? relaxation->price[loads->most_jobs_row] : 0;
  }
  node->memo->temperature = relaxation->standing.temperature;
}

void pm_wct_clip_windows(pm_wct_node *node, int64_t radius) {
  int64_t load[PM_WCT_MAX_COLUMNS] = {0};
  for (size_t k = 0; k < node->count; k++) {
    for (size_t g = 0, place = 0; g < node->group_count; g++) {
      pm_wct_window near = {0, -1};
      for (int64_t left = node->groups[g].size; left > 0; left--) {
        int64_t own = load[node->machine_at[place++]];
        near = pm_wct_hull(near, (pm_wct_window){own - radius, own + radius});
      }
      node->loads[g].whole[k] = pm_wct_overlap(node->loads[g].whole[k], near);
    }
    load[node->guide[node->layers[k].job]] += node->layers[k].p;
  }
  lay_out_all(node);
}

size_t pm_wct_count_cells(const pm_wct_node *node) {
  size_t cells = 0;
  for (size_t g = 0; g < node->group_count; g++) {
    cells += node->loads[g].arcs + node->loads[g].length;
  }
  return cells;
}

bool pm_wct_equip_networks(pm_wct_node *node) {
  bool fits = true;
  for (size_t g = 0; fits && g < node->group_count; g++) {
    fits = pm_wct_loads_equip(&node->loads[g]);
  }
  return pm_wct_had_memory(node, fits);
}
