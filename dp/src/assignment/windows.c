/* The load windows of the priced tables: inherited, tightened, and laid out in memory.
 *
 * The memo's windows hold for every assignment that is within the domains and the cost limit.
 * Swapping two machines of a group gives another such assignment, so one's window suits all. */
#include "assignment/node.h"

void pm_wct_load_windows(pm_wct_node *node) {
  for (size_t g = 0; g < node->group_count; g++) {
    const pm_wct_group *group = &node->groups[g];
    for (size_t k = 0; k < node->count; k++) {
      const pm_wct_layer *layer = &node->layers[k];
      pm_wct_window window = node->windows[layer->job * node->m + group->leader];
      group->rows[k].low = window.low - layer->before[group->leader];
      group->rows[k].high =
          pm_wct_min(window.high - layer->before[group->leader], group->room.load);
    }
    group->rows[node->count].low = 0;
    group->rows[node->count].high = group->room.load;
  }
}

void pm_wct_save_windows(pm_wct_node *node) {
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    for (size_t l = 0; l < node->m; l++) {
      const pm_wct_table_row *row = &node->groups[node->group_of[l]].rows[k];
      node->windows[layer->job * node->m + l] = (pm_wct_window){
          (int32_t)(row->low + layer->before[l]), (int32_t)(row->high + layer->before[l])};
    }
  }
}

static void narrow(pm_wct_table_row *row, int64_t low, int64_t high) {
  row->low = pm_wct_max(row->low, low);
  row->high = pm_wct_min(row->high, high);
}

void pm_wct_clip_windows(pm_wct_node *node, int64_t radius) {
  int64_t loads[PM_WCT_MAX_COLUMNS] = {0};
  for (size_t k = 0; k <= node->count; k++) {
    for (size_t g = 0; g < node->group_count; g++) {
      int64_t least = INT64_MAX;
      int64_t most = 0;
      for (size_t l = 0; l < node->m; l++) {
        least = node->group_of[l] == g ? pm_wct_min(least, loads[l]) : least;
        most = node->group_of[l] == g ? pm_wct_max(most, loads[l]) : most;
      }
      narrow(&node->groups[g].rows[k], least - radius, most + radius);
    }
    if (k < node->count) {
      loads[node->guide[node->layers[k].job]] += node->layers[k].p;
    }
  }
}

static int64_t step(const pm_wct_node *node, const pm_wct_group *group, size_t k) {
  return node->layers[k].allowed[group->leader] ? node->layers[k].p : 0;
}

/* The loads before layer k add up to `total`, so each machine takes what the others cannot. */
static void balance(pm_wct_node *node, size_t k, int64_t total) {
  int64_t least = 0;
  int64_t most = 0;
  for (size_t g = 0; g < node->group_count; g++) {
    least += node->groups[g].size * node->groups[g].rows[k].low;
    most += node->groups[g].size * node->groups[g].rows[k].high;
  }
  for (size_t g = 0; g < node->group_count; g++) {
    pm_wct_table_row *row = &node->groups[g].rows[k];
    narrow(row, row->high - (most - total), row->low + (total - least));
  }
}

/* Afterwards each window lies within the loads that the previous one leads to. */
static bool tighten_forward(pm_wct_node *node) {
  int64_t total = 0;
  for (size_t k = 0; k <= node->count; k++) {
    for (size_t g = 0; g < node->group_count; g++) {
      pm_wct_table_row *row = &node->groups[g].rows[k];
      if (k == 0) {
        narrow(row, 0, 0);
      } else {
        narrow(row, row[-1].low, row[-1].high + step(node, &node->groups[g], k - 1));
      }
    }
    balance(node, k, total);
    for (size_t g = 0; g < node->group_count; g++) {
      if (node->groups[g].rows[k].low > node->groups[g].rows[k].high) {
        return false;
      }
    }
    total += node->layers[k].p;
  }
  return true;
}

bool pm_wct_lay_out(pm_wct_node *node) {
  if (!tighten_forward(node)) {
    return false;
  }
  node->cells = 0;
  node->widest = 1;
  for (size_t g = 0; g < node->group_count; g++) {
    pm_wct_table_row *rows = node->groups[g].rows;
    rows[0].origin = (ptrdiff_t)node->cells++;
    for (size_t k = 0; k < node->count; k++) {
      size_t width = (size_t)(rows[k].high + step(node, &node->groups[g], k) - rows[k].low + 1);
      rows[k + 1].origin = (ptrdiff_t)node->cells - rows[k].low;
      node->cells += width;
      node->widest = pm_wct_max_size(node->widest, width);
    }
  }
  return true;
}
