/* The load windows of the priced tables: inherited, tightened, and laid out in memory.
 *
 * The memo's windows hold for every assignment that is within the domains and the cost limit.
 * Swapping two machines of a group gives another such assignment, so one's window suits all. */
#include "assignment/node.h"

#include <math.h>

/* Windows narrower than this many of the longest job gain little from the deviation identity. */
#define WIDE 4

static void narrow(pm_wct_table_row *row, int64_t low, int64_t high) {
  row->low = pm_wct_max(row->low, low);
  row->high = pm_wct_min(row->high, high);
}

/* Returns how far from the mean a load can be before job j, if twice the cost exceeds twice the
 * base by at most `g`. A load that is `drift` + r away stays r away over the surrounding jobs whose
 * processing times add up to `drift`, which adds r * r times their fall in w/p to g. */
static int64_t deviation_radius(const pm_wct_assignment *jobs, size_t j, int64_t g) {
  int64_t radius = jobs->total_p;
  for (size_t span = 1; span <= j; span *= 2) {
    size_t a = j - span;
    size_t b = pm_wct_min_size(j + span - 1, jobs->shape.n - 1);
    int64_t drift = pm_wct_max(jobs->earlier_p[j] - jobs->earlier_p[a + 1],
                               jobs->earlier_p[b] - jobs->earlier_p[j]);
    pm_wct_wide fall = (pm_wct_wide)jobs->w[a] * jobs->p[b] - (pm_wct_wide)jobs->w[b] * jobs->p[a];
    if (drift < radius && fall > 0) {
      pm_wct_wide square = (pm_wct_wide)g * jobs->p[a] * jobs->p[b] / fall;
      if (square < (pm_wct_wide)radius * radius) {
        int64_t r = (int64_t)sqrt((double)square);
        while ((pm_wct_wide)r * r <= square) {
          r++;
        }
        radius = pm_wct_min(radius, drift + r);
      }
    }
  }
  return radius;
}

void pm_wct_load_windows(pm_wct_node *node, int64_t limit) {
  const pm_wct_assignment *jobs = node->jobs;
  int64_t m = (int64_t)node->m;
  int64_t g = pm_wct_max(0, 2 * limit - (int64_t)(jobs->tail[0] / m));
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    const pm_wct_window *windows = &node->windows[layer->job * node->m];
    bool wide = windows->high - windows->low > WIDE * jobs->longest && g < limit / 2;
    int64_t radius = wide ? deviation_radius(jobs, layer->job, g) : jobs->total_p;
    int64_t mean = jobs->earlier_p[layer->job] / m;
    for (size_t i = 0; i < node->group_count; i++) {
      const pm_wct_group *group = &node->groups[i];
      int64_t before = layer->before[group->leader];
      pm_wct_table_row *row = &group->rows[k];
      row->low = pm_wct_max(windows[group->leader].low, mean - radius) - before;
      row->high = pm_wct_min(windows[group->leader].high, mean + 1 + radius) - before;
      narrow(row, 0, group->room.load);
    }
  }
  for (size_t i = 0; i < node->group_count; i++) {
    node->groups[i].rows[node->count].low = 0;
    node->groups[i].rows[node->count].high = node->groups[i].room.load;
  }
}

void pm_wct_save_windows(pm_wct_node *node) {
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    for (size_t l = 0; l < node->m; l++) {
      const pm_wct_table_row *row = &pm_wct_group_of(node, l)->rows[k];
      node->windows[layer->job * node->m + l] = (pm_wct_window){
          (int32_t)(row->low + layer->before[l]), (int32_t)(row->high + layer->before[l])};
    }
  }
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
