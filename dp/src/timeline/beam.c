/* A layer holds partial schedules with the same number of jobs; the machine that is free first
 * moves next. They are ranked by reduced cost, plus a charge for the jobs that they leave behind.
 */
#include "timeline/beam.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PERIODS 256
#define UNSCHEDULED (-1)
#define CLOSED INT32_MAX
#define UNREACHABLE 1e15F

/* `number` holds each machine's node, then the time that it is free, then each job's start. */
typedef struct {
  double loss;  /* in ticks, against m best paths */
  uint64_t key; /* of the jobs and the free times */
  int32_t *number;
} partial;

typedef struct {
  double rank;
  double loss;
  int32_t parent;
  int32_t machine;
  int32_t node;
} extension;

typedef struct {
  const pm_wct_network *network;
  const int64_t *price;
  const pm_wct_passes *passes;
  size_t n;
  size_t m;
  size_t width;
  int64_t origin;
  int64_t period;
  float *regret; /* [period * n + job]: the least loss of starting the job then or later */
  partial *layer;
  partial *next_layer;
  size_t count;
  extension *extensions; /* room for 4 * width */
  size_t extension_count;
  double worst_rank;
  uint64_t *seen; /* a lossy table of 8 * width keys */
} beam;

static float *regrets_at(const beam *self, int64_t time) {
  int64_t period = pm_wct_min(pm_wct_max(time - self->origin, 0) / self->period, PERIODS - 1);
  return self->regret + (size_t)period * self->n;
}

static void tabulate_regrets(beam *self) {
  const pm_wct_network *network = self->network;
  const pm_wct_passes *passes = self->passes;
  int64_t last = 0;
  self->origin = INT32_MAX;
  for (int32_t v = PM_WCT_FIRST_NODE; v < network->size; v++) {
    self->origin = pm_wct_min(self->origin, network->node[v].start);
    last = pm_wct_max(last, network->node[v].start);
  }
  self->period = (last - self->origin) / (PERIODS - 1) + 1;
  for (size_t k = 0; k < PERIODS * self->n; k++) {
    self->regret[k] = UNREACHABLE;
  }
  for (int32_t v = PM_WCT_FIRST_NODE; v < network->size; v++) {
    pm_wct_node node = network->node[v];
    float loss = (float)(passes->to[v] + pm_wct_take_value(network, self->price, node) +
                         passes->from[node.take] - passes->from[network->root]);
    float *regret = regrets_at(self, node.start) + node.job;
    *regret = loss < *regret ? loss : *regret;
  }
  for (size_t k = (PERIODS - 1) * self->n; k-- > 0;) {
    self->regret[k] = fminf(self->regret[k], self->regret[k + self->n]);
  }
}

static int by_rank(const void *left, const void *right) {
  const extension *a = left;
  const extension *b = right;
  return (a->rank > b->rank) - (a->rank < b->rank);
}

static void cull(beam *self) {
  qsort(self->extensions, self->extension_count, sizeof *self->extensions, by_rank);
  if (self->extension_count >= 2 * self->width) {
    self->extension_count = 2 * self->width;
    self->worst_rank = self->extensions[self->extension_count - 1].rank;
  }
}

/* Lists what the machine can take next. Returns false if there is nothing. */
static bool extend(beam *self, size_t parent, size_t machine) {
  const partial *state = &self->layer[parent];
  const int32_t *start = state->number + 2 * self->m;
  const float *regret = regrets_at(self, state->number[self->m + machine]);
  const int64_t *from = self->passes->from;
  double behind = 0;
  for (size_t j = 0; j < self->n; j++) {
    behind += start[j] == UNSCHEDULED ? regret[j] : 0;
  }
  bool any = false;
  int32_t first = state->number[machine];
  for (int32_t v = first; v >= PM_WCT_FIRST_NODE; v = self->network->node[v].skip) {
    pm_wct_node node = self->network->node[v];
    if (start[node.job] != UNSCHEDULED) {
      continue;
    }
    any = true;
    double loss = state->loss + (double)(pm_wct_take_value(self->network, self->price, node) +
                                         from[node.take] - from[first]);
    double rank = loss + behind - regret[node.job];
    if (rank < self->worst_rank) {
      self->extensions[self->extension_count++] =
          (extension){rank, loss, (int32_t)parent, (int32_t)machine, v};
    }
    if (self->extension_count == 4 * self->width) {
      cull(self);
    }
  }
  return any;
}

static void extend_first_machine(beam *self, size_t parent) {
  partial *state = &self->layer[parent];
  int32_t *free_at = state->number + self->m;
  for (size_t tries = 0; tries < self->m; tries++) {
    size_t first = 0;
    for (size_t k = 1; k < self->m; k++) {
      first = free_at[k] < free_at[first] ? k : first;
    }
    if (free_at[first] == CLOSED || extend(self, parent, first)) {
      return;
    }
    state->loss -= (double)self->passes->from[state->number[first]];
    free_at[first] = CLOSED;
  }
}

static void take_best_extensions(beam *self) {
  cull(self);
  size_t count = 0;
  for (size_t k = 0; k < self->extension_count && count < self->width; k++) {
    extension step = self->extensions[k];
    const partial *parent = &self->layer[step.parent];
    pm_wct_node node = self->network->node[step.node];
    size_t clock = self->m + (size_t)step.machine;
    int64_t end = pm_wct_min(node.start + self->network->timeline->instance.p[node.job], CLOSED);
    uint64_t key = parent->key + pm_wct_hash(~(uint64_t)node.job) + pm_wct_hash((uint64_t)end) -
                   pm_wct_hash((uint64_t)parent->number[clock]);
    if (self->seen[key % (8 * self->width)] == key) {
      continue;
    }
    self->seen[key % (8 * self->width)] = key;
    partial *child = &self->next_layer[count++];
    child->loss = step.loss;
    child->key = key;
    memcpy(child->number, parent->number, (2 * self->m + self->n) * sizeof *child->number);
    child->number[step.machine] = node.take;
    child->number[clock] = (int32_t)end;
    child->number[2 * self->m + (size_t)node.job] = node.start;
  }
  partial *done = self->layer;
  self->layer = self->next_layer;
  self->next_layer = done;
  self->count = count;
}

static void store_cheapest(const beam *self, double *start) {
  double least = INFINITY;
  for (size_t k = 0; k < self->count; k++) {
    const int32_t *own = self->layer[k].number + 2 * self->m;
    double cost = 0;
    for (size_t j = 0; j < self->n; j++) {
      cost += (double)pm_wct_job_cost(self->network->timeline, j, own[j]);
    }
    for (size_t j = 0; j < self->n && cost < least; j++) {
      start[j] = own[j];
    }
    least = fmin(least, cost);
  }
}

static void run(beam *self, double *start, pm_wct_budget *budget) {
  tabulate_regrets(self);
  for (size_t k = 0; k < 2 * self->m + self->n; k++) {
    self->layer[0].number[k] = k < self->m ? self->network->root : UNSCHEDULED;
  }
  self->count = 1;
  for (size_t placed = 0; placed < self->n; placed++) {
    if (!pm_wct_spend(budget, self->count * (3 * self->n + 600))) {
      return;
    }
    self->extension_count = 0;
    self->worst_rank = INFINITY;
    for (size_t k = 0; k < self->count; k++) {
      extend_first_machine(self, k);
    }
    take_best_extensions(self);
  }
  store_cheapest(self, start);
}

bool pm_wct_network_beam(const pm_wct_network *network, const int64_t *price,
                         const pm_wct_passes *passes, size_t width, double *start,
                         pm_wct_budget *budget) {
  const pm_wct_instance *instance = &network->timeline->instance;
  beam self = {.network = network,
               .price = price,
               .passes = passes,
               .n = instance->n,
               .m = (size_t)instance->m,
               .width = width};
  size_t numbers = 2 * self.m + self.n;
  int32_t *number = pm_wct_alloc(budget, 2 * width * numbers, sizeof *number);
  partial *layers = pm_wct_alloc(budget, 2 * width, sizeof *layers);
  self.regret = pm_wct_alloc(budget, PERIODS * self.n, sizeof *self.regret);
  self.extensions = pm_wct_alloc(budget, 4 * width, sizeof *self.extensions);
  self.seen = pm_wct_alloc(budget, 8 * width, sizeof *self.seen);
  bool fits = number && layers && self.regret && self.extensions && self.seen;
  if (fits) {
    for (size_t k = 0; k < 2 * width; k++) {
      layers[k].number = number + k * numbers;
    }
    self.layer = layers;
    self.next_layer = layers + width;
    run(&self, start, budget);
  }
  pm_wct_free(budget, number);
  pm_wct_free(budget, layers);
  pm_wct_free(budget, self.regret);
  pm_wct_free(budget, self.extensions);
  pm_wct_free(budget, self.seen);
  return fits;
}
