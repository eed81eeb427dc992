/* Finds prices by climbing the priced bound with each minimum softened. Floating point is safe
 * here, because the bound holds for any prices. */
#include "assignment/node.h"
#include "pricing/ascent.h"

#include <math.h>
#include <string.h>

#define UNREACHABLE 1e30

typedef struct {
  pm_wct_node *node;
  double temperature;
  double *share; /* for each cell, the chance that a machine there takes the job */
  double *mass;  /* two rows of the chance that a machine is at each load */
} climb;

/* What a job would add to the cost if all machines stayed level. */
void pm_wct_start_prices(pm_wct_node *node) {
  const pm_wct_assignment *jobs = node->jobs;
  double m = (double)node->m;
  double later_w = 0;
  double earlier_p = (double)jobs->total_p;
  for (size_t j = jobs->shape.n; j-- > 0;) {
    double p = (double)jobs->p[j];
    double w = (double)jobs->w[j];
    earlier_p -= p;
    node->prices[j] = (w * (earlier_p + p * (m + 1) / 2) + p * later_w) / m;
    later_w += w;
  }
}

static void clear_table(pm_wct_node *node) {
  for (size_t i = 0; i < node->cells; i++) {
    node->soft[i] = UNREACHABLE;
  }
  for (size_t g = 0; g < node->group_count; g++) {
    const pm_wct_table_row *end = &node->groups[g].rows[node->count];
    for (int64_t load = end->low; load <= end->high; load++) {
      node->soft[end->origin + load] = 0;
    }
  }
}

/* Returns the soft value of the group's paths. Prices are in units of the temperature. */
static double fill_backward(const climb *run, const pm_wct_group *group, const double *prices) {
  const pm_wct_node *node = run->node;
  double coolness = 1 / run->temperature;
  for (size_t k = node->count; k-- > 0;) {
    const pm_wct_layer *layer = &node->layers[k];
    const pm_wct_table_row *row = &group->rows[k];
    size_t width = (size_t)(row->high - row->low + 1);
    ptrdiff_t first = row->origin + row->low;
    const double *skip = node->soft + (row[1].origin + row->low);
    if (layer->allowed[group->leader]) {
      double cost = (double)(pm_wct_insertion(layer, group->leader) + layer->w * row->low);
      node->kernels->soft_relax(node->soft + first, run->share + first, skip, skip + layer->p,
                                width, cost * coolness - prices[k], (double)layer->w * coolness);
    } else {
      memcpy(node->soft + first, skip, width * sizeof *skip);
    }
  }
  return node->soft[group->rows[0].origin];
}

/* Moves the share of `mass` that takes a job of length p into `next`, and returns its sum. */
static double flow(double *restrict next, const double *mass, const double *share, size_t width,
                   size_t p) {
  double taken = 0;
  memset(next + width, 0, p * sizeof *next);
  for (size_t i = 0; i < width; i++) {
    next[i] = mass[i] * (1 - share[i]);
  }
  for (size_t i = 0; i < width; i++) {
    double moved = mass[i] * share[i];
    next[i + p] += moved;
    taken += moved;
  }
  return taken;
}

/* Subtracts from `gradient` how often the group's machines take each job. */
static void count_takers(const climb *run, const pm_wct_group *group, double *gradient) {
  const pm_wct_node *node = run->node;
  double *mass = run->mass;
  *mass = (double)group->size;
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_table_row *row = &group->rows[k];
    if (node->layers[k].allowed[group->leader]) {
      double *next = run->mass + (mass < run->mass + node->widest ? node->widest : 0);
      gradient[k] -= flow(next, mass, run->share + (row->origin + row->low),
                          (size_t)(row->high - row->low + 1), (size_t)node->layers[k].p);
      mass = next;
    }
    mass += row[1].low - row->low;
  }
}

static double evaluate(void *context, const double *prices, double *gradient) {
  const climb *run = context;
  pm_wct_node *node = run->node;
  double value = 0;
  for (size_t k = 0; k < node->count; k++) {
    value += prices[k];
    gradient[k] = 1;
  }
  for (size_t g = 0; g < node->group_count; g++) {
    double paths = fill_backward(run, &node->groups[g], prices);
    if (!(paths < UNREACHABLE / 2)) {
      return NAN;
    }
    value += (double)node->groups[g].size * paths;
    count_takers(run, &node->groups[g], gradient);
  }
  pm_wct_spend(&node->budget, 3 * node->cells + 30 * node->count * node->group_count);
  return value;
}

void pm_wct_climb_prices(pm_wct_node *node, double temperature, int steps) {
  climb run = {
      .node = node,
      .temperature = temperature,
      .share = pm_wct_reserve(node, PM_WCT_BUFFER_SHARE, node->cells * sizeof(double)),
      .mass = pm_wct_reserve(node, PM_WCT_BUFFER_FORWARD, 2 * node->widest * sizeof(double)),
  };
  node->soft = pm_wct_reserve(node, PM_WCT_BUFFER_SOFT, node->cells * sizeof(double));
  if (pm_wct_node_over(node)) {
    return;
  }
  clear_table(node);
  double *prices = node->layer_reals;
  for (size_t k = 0; k < node->count; k++) {
    prices[k] = node->prices[node->layers[k].job] / temperature;
  }
  pm_wct_ascent ascent = {evaluate, &run, node->count, steps, 0.01};
  if (steps > 0 && !pm_wct_ascend(&ascent, prices, &node->budget)) {
    node->budget.system_refused = true;
  }
  for (size_t k = 0; k < node->count; k++) {
    node->prices[node->layers[k].job] = prices[k] * temperature;
  }
  node->memo->temperature = temperature;
  for (size_t g = 0; g < node->group_count && !pm_wct_node_over(node); g++) {
    fill_backward(&run, &node->groups[g], prices);
  }
}
