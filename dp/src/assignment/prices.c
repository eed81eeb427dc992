/* Finds prices by climbing the priced bound with each minimum softened. Floating point is safe
 * here, because the bound holds for any prices. */
#include "assignment/node.h"
#include "pricing/ascent.h"

#include <math.h>
#include <string.h>

#define UNREACHABLE 1e30
/* The climb ends once jobs are taken about this close to once each. */
#define TOLERANCE 0.01

typedef struct {
  pm_wct_node *node;
  double temperature;
  double coupling;
  double *rises; /* of the prices, in units of the temperature */
  double *share; /* for each cell, the chance that a machine there takes the job */
  double *mass;  /* two rows of the chance that a machine is at each load */
} climb;

/* What a job would add to the cost if all machines stayed level. */
void pm_wct_start_prices(pm_wct_node *node) {
  const pm_wct_assignment *jobs = node->jobs;
  double m = (double)node->m;
  double later_w = 0;
  for (size_t j = jobs->shape.n; j-- > 0;) {
    double p = (double)jobs->p[j];
    double w = (double)jobs->w[j];
    node->prices[j] = (w * ((double)jobs->earlier_p[j] + p * (m + 1) / 2) + p * later_w) / m;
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

/* Returns the soft value of the group's paths. The fee is in units of the temperature. */
static double fill_backward(const climb *run, const pm_wct_group *group, double fee) {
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
      double base = (cost - node->prices[layer->job]) * coolness - run->rises[k] + fee;
      node->kernels->soft_relax(node->soft + first, run->share + first, skip, skip + layer->p,
                                width, base, (double)layer->w * coolness);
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

/* Subtracts from `gradient` how often the group's machines take each job, and returns the sum. */
static double count_takers(const climb *run, const pm_wct_group *group, double *gradient) {
  const pm_wct_node *node = run->node;
  double *mass = run->mass;
  double total = 0;
  *mass = (double)group->size;
  for (size_t k = 0; k < node->count; k++) {
    pm_wct_table_row *row = &group->rows[k];
    row->jobs_ahead = total;
    if (node->layers[k].allowed[group->leader]) {
      double *next = run->mass + (mass < run->mass + node->widest ? node->widest : 0);
      double takers = flow(next, mass, run->share + (row->origin + row->low),
                           (size_t)(row->high - row->low + 1), (size_t)node->layers[k].p);
      gradient[k] -= takers;
      total += takers;
      mass = next;
    }
    mass += row[1].low - row->low;
  }
  group->rows[node->count].jobs_ahead = total;
  for (size_t k = 0; k <= node->count; k++) {
    group->rows[k].jobs_ahead = (total - group->rows[k].jobs_ahead) / (double)group->size;
  }
  return total;
}

/* The soft least refund of fees for 0 to `room` jobs. Stores the mean of those counts. */
static double refund(double fee, int64_t room, double *jobs) {
  double ratio = exp(-fabs(fee));
  double weight = 1;
  double sum = 0;
  double moment = 0;
  for (int64_t unused = 0; unused <= room && weight > 1e-12; unused++) {
    sum += weight;
    moment += weight * (double)unused;
    weight *= ratio;
  }
  *jobs = fee > 0 ? (double)room - moment / sum : moment / sum;
  return -fmax(fee, 0) * (double)room - log(sum);
}

/* The variables are a rise of each price, a rise per unit of time of each price and all before it,
 * and each group's fee. The second kind is redundant, but the bound is nearly flat that way. */
static double spread_rises(const climb *run, const double *x) {
  const pm_wct_node *node = run->node;
  double rate = 0;
  double total = 0;
  for (size_t k = node->count; k-- > 0;) {
    rate += run->coupling * x[node->count + k];
    run->rises[k] = x[k] + rate * (double)node->layers[k].p;
    total += run->rises[k];
  }
  return total;
}

static double evaluate(void *context, const double *x, double *gradient) {
  const climb *run = context;
  pm_wct_node *node = run->node;
  double value = spread_rises(run, x);
  for (size_t k = 0; k < node->count; k++) {
    gradient[k] = 1;
  }
  for (size_t g = 0; g < node->group_count; g++) {
    const pm_wct_group *group = &node->groups[g];
    size_t fee = 2 * node->count + g;
    double paths = fill_backward(run, group, x[fee]);
    if (!(paths < UNREACHABLE / 2)) {
      return NAN;
    }
    double taken = count_takers(run, group, gradient);
    double refunded = 0;
    paths += group->counted ? refund(x[fee], group->room.jobs, &refunded) : 0;
    value += (double)group->size * paths;
    gradient[fee] = group->counted ? taken - (double)group->size * refunded : 0;
  }
  double untaken_time = 0;
  for (size_t k = 0; k < node->count; k++) {
    untaken_time += gradient[k] * (double)node->layers[k].p;
    gradient[node->count + k] = run->coupling * untaken_time;
  }
  pm_wct_spend(&node->budget, 3 * node->cells + 30 * node->count * node->group_count);
  return value;
}

static void adopt_prices(const climb *run, double *x) {
  pm_wct_node *node = run->node;
  const double *fees = x + 2 * node->count;
  spread_rises(run, x);
  for (size_t g = 0; g < node->group_count && !pm_wct_node_over(node); g++) {
    fill_backward(run, &node->groups[g], fees[g]);
    if (node->groups[g].counted) {
      count_takers(run, &node->groups[g], x);
    }
  }
  for (size_t k = 0; k < node->count; k++) {
    node->prices[node->layers[k].job] += run->rises[k] * run->temperature;
  }
  for (size_t l = 0; l < node->m; l++) {
    node->fees[l] = fees[node->group_of[l]] * run->temperature;
  }
  node->memo->temperature = run->temperature;
}

void pm_wct_climb_prices(pm_wct_node *node, double temperature, int steps) {
  const pm_wct_assignment *jobs = node->jobs;
  size_t size = 2 * node->count + node->group_count;
  double *x = node->variables;
  climb run = {
      .node = node,
      .temperature = temperature,
      .coupling = (double)jobs->shape.n / (double)jobs->total_p / (double)node->m,
      .rises = x + size,
      .share = pm_wct_reserve(node, PM_WCT_BUFFER_SHARE, node->cells * sizeof(double)),
      .mass = pm_wct_reserve(node, PM_WCT_BUFFER_FORWARD, 2 * node->widest * sizeof(double)),
  };
  node->soft = pm_wct_reserve(node, PM_WCT_BUFFER_SOFT, node->cells * sizeof(double));
  if (pm_wct_node_over(node)) {
    return;
  }
  clear_table(node);
  memset(x, 0, size * sizeof *x);
  for (size_t g = 0; g < node->group_count; g++) {
    const pm_wct_group *group = &node->groups[g];
    x[2 * node->count + g] = group->counted ? node->fees[group->leader] / temperature : 0;
  }
  pm_wct_ascent ascent = {evaluate, &run, size, steps, TOLERANCE * sqrt((double)node->count), 0};
  if (steps > 0 && !pm_wct_ascend(&ascent, x, &node->budget)) {
    node->budget.system_refused = true;
  }
  adopt_prices(&run, x);
}
