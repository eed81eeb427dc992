/* Give each job an urgency, and among the best solutions take one with the least sum of urgency
 * times end. Two moves on one machine keep a solution one, unless a link is in the way or a job
 * gets a start that is not allowed. So in that solution neither lowers the cost, or at equal cost
 * that sum:
 *
 * - a job that follows idle time starts a unit earlier;
 * - two jobs with no time between them swap.
 *
 * Both are judged by the jobs' real costs at those very times. Urgency per unit of time falls with
 * the due times, which makes the ties agree with the rest. */
#include "rules/swaps.h"

#include "engine/states.h"
#include "support/order.h"

#define WORK_PER_PAIR 25

typedef struct {
  const pm_wct_rulebook *book;
  const int64_t *due_rank; /* of each job: n for the first to be due, down to 1 */
  size_t machine;
  const pm_wct_diagram_network *network;
  const int64_t *pay;
  int64_t limit;
  pm_wct_states made; /* the new nodes, in order */
  size_t most_nodes;
  int32_t *after_job;  /* for each old node: the new one to go on from once its job is taken */
  int32_t *after_idle; /* and the one that stands for it after idle time */
  int32_t *after_any;  /* and after a job with a link, which any job may follow */
  int32_t *chain;
  bool out_of_memory;
} pruner;

static int64_t cost_at(const pruner *self, int32_t job, int64_t start) {
  return pm_wct_curve_at(pm_wct_curve_of(self->book, (size_t)job, self->machine), start);
}

static bool may_follow_idle_time(const pruner *self, pm_wct_decision node) {
  return !pm_wct_may_hasten(self->book, (size_t)node.job) ||
         cost_at(self, node.job, node.start - 1) > pm_wct_decision_cost(self->network, node);
}

/* Equal urgencies count as a hair higher for the job with the lower number. */
static bool is_more_urgent(const pruner *self, int32_t first, int32_t second) {
  const int64_t *shortest = self->book->problem.p;
  const int64_t *p = self->network->p;
  pm_wct_wide own = (pm_wct_wide)self->due_rank[first] * pm_wct_max(shortest[first], 1);
  pm_wct_wide other = (pm_wct_wide)self->due_rank[second] * pm_wct_max(shortest[second], 1);
  bool same_times = shortest[first] == p[first] && shortest[second] == p[second];
  own = same_times ? self->due_rank[first] : own * p[second];
  other = same_times ? self->due_rank[second] : other * p[first];
  return own != other ? own > other : first < second;
}

static bool may_follow(const pruner *self, pm_wct_decision first, pm_wct_decision second) {
  if (first.job == second.job || self->book->ties[second.job].any) {
    return first.job != second.job;
  }
  int64_t sooner = cost_at(self, second.job, first.start);
  int64_t later = cost_at(self, first.job, first.start + self->network->p[second.job]);
  if (sooner == PM_WCT_FORBIDDEN || later == PM_WCT_FORBIDDEN) {
    return true;
  }
  int64_t cost =
      pm_wct_decision_cost(self->network, first) + pm_wct_decision_cost(self->network, second);
  return cost != sooner + later ? cost < sooner + later
                                : is_more_urgent(self, first.job, second.job);
}

/* Returns the new node that takes the old one's job, or goes on to `skip`. Equal nodes are one. */
static int32_t prepend(pruner *self, int32_t old, int32_t skip) {
  pm_wct_decision node = self->network->diagram->node[old];
  if (self->after_job[old] == PM_WCT_DEAD_END) {
    return skip;
  }
  int64_t entry[] = {self->after_job[old], skip, node.job, node.start};
  size_t index = pm_wct_states_add(&self->made, entry, 0, (pm_wct_link){0, 0});
  self->out_of_memory |= index == SIZE_MAX;
  return self->out_of_memory ? skip : (int32_t)index + PM_WCT_FIRST_NODE;
}

static bool starts_at(const pm_wct_decision *all, int32_t v, int64_t time) {
  return v >= PM_WCT_FIRST_NODE && all[v].start == time;
}

/* Returns how many nodes it has looked at. */
static size_t link_node(pruner *self, int32_t v) {
  const pm_wct_diagram_network *network = self->network;
  const pm_wct_decision *all = network->diagram->node;
  pm_wct_decision node = all[v];
  int64_t end = node.start + network->p[node.job];
  int64_t spare = self->limit - network->to[v] - pm_wct_take_value(network, self->pay, node);
  size_t count = 0;
  size_t seen = 1;
  int32_t next = node.take;
  bool is_linked = self->book->ties[node.job].any;
  for (; !is_linked && starts_at(all, next, end) && end > node.start;
       next = all[next].skip, seen++) {
    self->chain[count] = next;
    count +=
        pm_wct_take_value(network, self->pay, all[next]) + network->from[all[next].take] <= spare &&
        may_follow(self, node, all[next]);
  }
  int32_t rest = starts_at(all, next, end) && end > node.start ? self->after_any[next]
                                                               : self->after_idle[next];
  while (count > 0) {
    rest = prepend(self, self->chain[--count], rest);
  }
  self->after_job[v] = rest;
  rest = self->after_idle[node.skip];
  self->after_idle[v] = may_follow_idle_time(self, node) ? prepend(self, v, rest) : rest;
  if (pm_wct_has_links(self->book)) {
    self->after_any[v] =
        prepend(self, v, starts_at(all, node.skip, node.start) ? self->after_any[node.skip] : rest);
  }
  return seen;
}

/* Returns null without memory. */
static pm_wct_diagram *write_diagram(const pruner *self) {
  size_t size = self->made.count + PM_WCT_FIRST_NODE;
  pm_wct_diagram *made =
      pm_wct_alloc(self->made.budget, 1, sizeof *made + size * sizeof *made->node);
  if (made != NULL) {
    *made = (pm_wct_diagram){(void *)(made + 1), (int32_t)size,
                             self->after_idle[self->network->diagram->root]};
  }
  for (size_t i = 0; made != NULL && i < self->made.count; i++) {
    int64_t entry[4];
    pm_wct_states_get(&self->made, i, entry);
    made->node[i + PM_WCT_FIRST_NODE] = (pm_wct_decision){(int32_t)entry[0], (int32_t)entry[1],
                                                          (int32_t)entry[2], (int32_t)entry[3]};
  }
  return made;
}

/* Returns the new diagram, or null; see `out_of_memory`. */
static pm_wct_diagram *prune(pruner *self, pm_wct_budget *budget) {
  const pm_wct_diagram *diagram = self->network->diagram;
  size_t size = (size_t)diagram->size;
  pm_wct_state_format format = {.entries = 4, .greatest = INT32_MAX};
  self->after_job = pm_wct_alloc(budget, 4 * size, sizeof *self->after_job);
  self->out_of_memory =
      self->after_job == NULL || !pm_wct_states_reset(&self->made, format, 2 * size);
  bool going = !self->out_of_memory;
  if (going) {
    self->after_idle = self->after_job + size;
    self->after_any = self->after_idle + size;
    self->chain = self->after_any + size;
    self->after_idle[PM_WCT_PATH_END] = PM_WCT_PATH_END;
  }
  for (int32_t v = PM_WCT_FIRST_NODE; going && v < diagram->size; v++) {
    going = pm_wct_spend(budget, WORK_PER_PAIR * link_node(self, v)) && !self->out_of_memory &&
            self->made.count <= self->most_nodes;
  }
  pm_wct_diagram *made = going ? write_diagram(self) : NULL;
  self->out_of_memory = (self->out_of_memory && !pm_wct_stopped(budget)) || (going && made == NULL);
  pm_wct_states_free(&self->made);
  pm_wct_free(budget, self->after_job);
  return made;
}

static void rank_by_due_time(const pm_wct_rulebook *book, pm_wct_timed_job *order, int64_t *rank) {
  size_t n = book->problem.n;
  for (size_t j = 0; j < n; j++) {
    order[j] = (pm_wct_timed_job){(double)pm_wct_due_time(book, j), j};
  }
  pm_wct_sort_by_time(order, n);
  for (size_t step = 0; step < n; step++) {
    rank[order[step].job] = (int64_t)(n - step);
  }
}

bool pm_wct_forbid_swaps(pm_wct_ruled *ruled, size_t most_nodes, bool *done) {
  const pm_wct_rulebook *book = ruled->scope.book;
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  pm_wct_pool pool = {.budget = ruled->budget};
  pm_wct_timed_job *order = pm_wct_take(&pool, book->problem.n, sizeof *order);
  int64_t *rank = pm_wct_take(&pool, book->problem.n, sizeof *rank);
  bool fits = *done = !pool.failed;
  if (fits) {
    rank_by_due_time(book, order, rank);
  }
  for (size_t g = 0; g < ruled->groups && *done; g++) {
    pruner self = {.book = book,
                   .due_rank = rank,
                   .machine = ruled->group[g].leader,
                   .network = &ruled->group[g].diagram,
                   .pay = relaxation->pay_ticks + g * book->problem.n,
                   .limit = relaxation->shortest[g] + pm_wct_slack(relaxation),
                   .made = {.budget = ruled->budget},
                   .most_nodes = most_nodes};
    const pm_wct_diagram *made = prune(&self, ruled->budget);
    fits = !self.out_of_memory;
    *done = made != NULL;
    if (made != NULL) {
      most_nodes -= (size_t)made->size - PM_WCT_FIRST_NODE;
      pm_wct_give_diagram(ruled, g, made);
    }
  }
  pm_wct_release(&pool);
  return fits;
}
