/* The integer passes over a diagram, and the cuts that shrink it. */
#include "diagram/diagram.h"

#include <string.h>

/* Empties `copy`, and returns `renamed` with the two ends filled in. */
static int32_t *begin_copy(pm_wct_diagram *copy, int32_t *renamed) {
  copy->size = PM_WCT_FIRST_NODE;
  renamed[PM_WCT_DEAD_END] = PM_WCT_DEAD_END;
  renamed[PM_WCT_PATH_END] = PM_WCT_PATH_END;
  return renamed;
}

void pm_wct_restrict_diagram(pm_wct_diagram *copy, const pm_wct_diagram *whole,
                             const pm_wct_window *window, int32_t *renamed) {
  begin_copy(copy, renamed);
  for (int32_t v = PM_WCT_FIRST_NODE; v < whole->size; v++) {
    pm_wct_decision node = whole->node[v];
    bool inside = node.start >= window[node.job].first && node.start <= window[node.job].last;
    node.take = inside ? renamed[node.take] : PM_WCT_DEAD_END;
    node.skip = renamed[node.skip];
    renamed[v] = pm_wct_append_decision(copy, node);
  }
  copy->root = renamed[whole->root];
}

static void focus(pm_wct_network *network, const pm_wct_window *given) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  self->diagram = given == NULL ? &self->whole : &self->part;
  if (given == NULL) {
    return;
  }
  memcpy(network->window, given, self->n * sizeof *given);
  if (self->narrow != NULL) {
    self->narrow(self->context, network->window);
  }
  pm_wct_restrict_diagram(&self->part, &self->whole, network->window, self->renamed);
  pm_wct_spend(self->budget, 3 * (uint64_t)self->whole.size);
  self->budget->states += (uint64_t)self->part.size;
}

pm_wct_diagram *pm_wct_copy_diagram(const pm_wct_diagram *diagram, pm_wct_budget *budget) {
  size_t bytes = (size_t)diagram->size * sizeof *diagram->node;
  pm_wct_diagram *copy = pm_wct_resize(budget, NULL, 1, sizeof *copy + bytes);
  if (copy != NULL) {
    *copy = (pm_wct_diagram){memcpy(copy + 1, diagram->node, bytes), diagram->size, diagram->root};
  }
  return copy;
}

void pm_wct_trim_diagram(pm_wct_diagram *diagram, pm_wct_budget *budget) {
  pm_wct_decision *node = pm_wct_resize(budget, diagram->node, (size_t)diagram->size, sizeof *node);
  diagram->node = node != NULL ? node : diagram->node;
}

/* A job that starts at some time has started by every later one. */
static void pay_slots(const pm_wct_diagram_network *self, const int64_t *pay) {
  const pm_wct_start_table *table = self->table;
  const int64_t *toll = pay + self->network.more_offset;
  for (size_t j = 0; j < self->n; j++) {
    int64_t sum = pay[j];
    for (int64_t t = table->span[j].last; t >= table->span[j].first; t--) {
      sum += toll[table->origin[j] + t];
      self->slot_pay[table->origin[j] + t] = sum;
    }
  }
}

/* The two directions of a hard pass, and the two halves of a cut, which threads can share. */
typedef struct {
  const pm_wct_diagram_network *self;
  const int64_t *pay;
  int64_t limit;
  bool finished[2];
} hard_pass;

static bool find_ways_on(const pm_wct_diagram_network *self, const int64_t *pay) {
  const pm_wct_diagram diagram = *self->diagram;
  int64_t *restrict from = self->from;
  from[PM_WCT_DEAD_END] = PM_WCT_FAR;
  from[PM_WCT_PATH_END] = 0;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram.size; v++) {
    if (!pm_wct_goes_on(self->budget, (size_t)v)) {
      return false;
    }
    pm_wct_decision node = diagram.node[v];
    from[v] = pm_wct_min(from[node.skip], pm_wct_take_value(self, pay, node) + from[node.take]);
  }
  return true;
}

static bool find_ways_in(const pm_wct_diagram_network *self, const int64_t *pay) {
  const pm_wct_diagram diagram = *self->diagram;
  int64_t *restrict to = self->to;
  size_t size = (size_t)diagram.size;
  if (!pm_wct_fault_in(self->budget, to, size * sizeof *to) ||
      !pm_wct_fault_in(self->budget, self->renamed, size * sizeof *self->renamed)) {
    return false;
  }
  for (int32_t v = 0; v < diagram.size; v++) {
    to[v] = v == diagram.root ? 0 : PM_WCT_FAR;
  }
  for (int32_t v = diagram.size; v-- > PM_WCT_FIRST_NODE;) {
    if (!pm_wct_goes_on(self->budget, (size_t)v)) {
      return false;
    }
    __builtin_prefetch(&to[pm_wct_taken_soon(diagram.node, v)], 1);
    pm_wct_decision node = diagram.node[v];
    int64_t here = to[v];
    to[node.take] = pm_wct_min(to[node.take], here + pm_wct_take_value(self, pay, node));
    to[node.skip] = pm_wct_min(to[node.skip], here);
  }
  return true;
}

static void find_ways(void *context, size_t part) {
  hard_pass *pass = context;
  pass->finished[part] = (part == 0 ? find_ways_on : find_ways_in)(pass->self, pass->pay);
}

/* With a second thread, the ways in cost no time, and a cut is likely to need them. */
static int64_t shortest(pm_wct_network *network, const int64_t *pay) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  if (self->tolled) {
    pay_slots(self, pay);
  }
  hard_pass pass = {.self = self, .pay = pay};
  pm_wct_divide_work(self->budget, pm_wct_shares_passes(self, self->diagram) ? 2 : 1, find_ways,
                     &pass);
  self->has_ways_in = pass.finished[1];
  network->work = PM_WCT_WORK_PER_NODE * (size_t)self->diagram->size;
  pm_wct_spend(self->budget, network->work);
  return pass.finished[0] ? self->from[self->diagram->root] : PM_WCT_UNFINISHED;
}

/* Turns the branches whose shortest path is worth more than the limit into dead ends. */
static void cut_branches(void *context, size_t half) {
  hard_pass *pass = context;
  const pm_wct_diagram_network *self = pass->self;
  const pm_wct_diagram diagram = *self->diagram;
  const int64_t *restrict from = self->from;
  int32_t middle = (int32_t)pm_wct_max(diagram.size / 2, PM_WCT_FIRST_NODE);
  for (int32_t v = half == 0 ? PM_WCT_FIRST_NODE : middle; v < (half == 0 ? middle : diagram.size);
       v++) {
    if (!pm_wct_goes_on(self->budget, (size_t)v)) {
      return;
    }
    pm_wct_decision *node = &diagram.node[v];
    int64_t limit = pass->limit - self->to[v];
    node->take &= -(int32_t)(pm_wct_take_value(self, pass->pay, *node) + from[node->take] <= limit);
    node->skip &= -(int32_t)(from[node->skip] <= limit);
  }
  pass->finished[half] = true;
}

static bool cut(pm_wct_network *network, const int64_t *pay, int64_t limit) {
  pm_wct_diagram_network *self = (pm_wct_diagram_network *)network;
  pm_wct_diagram *diagram = self->diagram;
  pm_wct_window *window = network->window;
  hard_pass pass = {.self = self, .pay = pay, .limit = limit};
  if (self->has_ways_in || find_ways_in(self, pay)) {
    pm_wct_divide_work(pm_wct_shares_passes(self, diagram) ? self->budget : NULL, 2, cut_branches,
                       &pass);
  }
  if (!pass.finished[0] || !pass.finished[1]) {
    return false;
  }
  for (size_t j = 0; j < self->n; j++) {
    window[j] = (pm_wct_window){INT64_MAX, -1};
  }
  int32_t size = diagram->size;
  int32_t *renamed = begin_copy(diagram, self->renamed);
  for (int32_t v = PM_WCT_FIRST_NODE; v < size; v++) {
    pm_wct_decision node = diagram->node[v];
    node.take = renamed[node.take];
    node.skip = renamed[node.skip];
    renamed[v] = pm_wct_append_decision(diagram, node);
    if (node.take != PM_WCT_DEAD_END) {
      self->from[renamed[v]] = self->from[v];
      self->to[renamed[v]] = self->to[v];
      window[node.job].first = pm_wct_min(window[node.job].first, node.start);
      window[node.job].last = pm_wct_max(window[node.job].last, node.start);
    }
  }
  diagram->root = renamed[diagram->root];
  pm_wct_spend(self->budget, 2 * network->work);
  network->work = PM_WCT_WORK_PER_NODE * (size_t)diagram->size;
  return true;
}

static const pm_wct_passes passes = {
    .shortest = shortest,
    .cut = cut,
    .warm = pm_wct_diagram_warm,
    .soften = pm_wct_diagram_soften,
    .widen = pm_wct_diagram_widen,
    .survey = pm_wct_diagram_survey,
    .focus = focus,
};

bool pm_wct_diagram_network_init(pm_wct_diagram_network *self, int64_t machines, bool splittable) {
  size_t size = (size_t)self->whole.size;
  self->tolled = self->table != NULL && self->table->tolled;
  self->payees = self->tolled ? self->table->slots : self->n;
  self->network = (pm_wct_network){
      .passes = &passes,
      .machines = machines,
      .work = PM_WCT_WORK_PER_NODE * size,
      .window = pm_wct_alloc(self->budget, self->n, sizeof(pm_wct_window)),
      .more_columns = self->tolled ? self->payees : 0,
  };
  self->diagram = &self->whole;
  self->kernels = pm_wct_kernels_for(self->budget->options.isa);
  self->part.node =
      splittable ? pm_wct_resize(self->budget, NULL, size, sizeof *self->part.node) : NULL;
  self->renamed = pm_wct_resize(self->budget, NULL, size, sizeof *self->renamed);
  self->from =
      pm_wct_resize(self->budget, NULL, 2 * size + self->n + self->payees, sizeof *self->from);
  if (self->network.window == NULL || (splittable && self->part.node == NULL) ||
      self->renamed == NULL || self->from == NULL) {
    return false;
  }
  self->to = self->from + size;
  self->base = self->to + size;
  self->slot_pay = self->base + self->n;
  for (size_t j = 0; j < self->n; j++) {
    self->base[j] =
        (int64_t)((pm_wct_wide)self->w[j] * self->p[j] + (self->fee == NULL ? 0 : self->fee[j]));
  }
  return true;
}

bool pm_wct_copy_diagram_network(pm_wct_diagram_network *self,
                                 const pm_wct_diagram_network *model) {
  size_t size = (size_t)model->whole.size;
  *self = (pm_wct_diagram_network){0};
  memcpy(self, model, offsetof(pm_wct_diagram_network, part));
  self->network.window = NULL;
  self->whole.node = pm_wct_resize(self->budget, NULL, size, sizeof *self->whole.node);
  if (self->whole.node == NULL) {
    return false;
  }
  memcpy(self->whole.node, model->whole.node, size * sizeof *self->whole.node);
  return pm_wct_diagram_network_init(self, model->network.machines, true);
}

static void free_tables(pm_wct_diagram_network *self) {
  void *blocks[] = {self->core.value, self->pay,       self->odds,          self->from,
                    self->renamed,    self->part.node, self->network.window};
  for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
    pm_wct_free(self->budget, blocks[i]);
  }
  self->network.window = NULL;
  memset(&self->part, 0, sizeof *self - offsetof(pm_wct_diagram_network, part));
}

bool pm_wct_refit_diagram_network(pm_wct_diagram_network *self, bool splittable) {
  pm_wct_network old = self->network;
  free_tables(self);
  pm_wct_trim_diagram(&self->whole, self->budget);
  bool fits = pm_wct_diagram_network_init(self, old.machines, splittable);
  self->network.precision = old.precision;
  self->network.more_offset = old.more_offset;
  return fits;
}

void pm_wct_diagram_network_free(pm_wct_diagram_network *self) {
  free_tables(self);
  pm_wct_free(self->budget, self->whole.node);
  *self = (pm_wct_diagram_network){0};
}
