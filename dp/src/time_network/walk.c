/* A state has each machine's node as details, then the rising times at which the machines are free,
 * and then the set of jobs that are done. A move's choice is the node that it takes. Moves are
 * ranked by reduced cost, plus a regret for each job that they leave behind. */
#include "time_network/walk.h"

#include "engine/beam.h"

#include <math.h>
#include <string.h>

#define PERIODS 256
#define JOBS_PER_ENTRY 32
/* The time of a machine that takes no more jobs. */
#define CLOSED ((int64_t)1 << 33)
#define UNREACHABLE 1e15F

typedef struct {
  pm_wct_walk walk;
  const pm_wct_diagram_network *sequences;
  const pm_wct_decision *node;
  const int64_t *pay;
  size_t n;
  size_t m;
  int64_t origin;
  int64_t period;
  float *regret; /* [period * n + job]: the least loss of starting the job then or later */
} time_walk;

static float *regrets_at(const time_walk *self, int64_t time) {
  int64_t period = pm_wct_min(pm_wct_max(time - self->origin, 0) / self->period, PERIODS - 1);
  return self->regret + (size_t)period * self->n;
}

static void tabulate_regrets(time_walk *self) {
  const pm_wct_diagram_network *sequences = self->sequences;
  const pm_wct_diagram *diagram = sequences->diagram;
  pm_wct_window all = {1, 0};
  for (size_t j = 0; j < self->n; j++) {
    all = pm_wct_hull(all, sequences->network.window[j]);
  }
  self->origin = all.first;
  self->period = (all.last - all.first) / (PERIODS - 1) + 1;
  for (size_t k = 0; k < PERIODS * self->n; k++) {
    self->regret[k] = UNREACHABLE;
  }
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram->size; v++) {
    pm_wct_decision node = diagram->node[v];
    float loss = (float)(sequences->to[v] + pm_wct_take_value(sequences, self->pay, node) +
                         sequences->from[node.take] - sequences->from[diagram->root]);
    float *regret = regrets_at(self, node.start) + node.job;
    *regret = loss < *regret ? loss : *regret;
  }
  for (size_t k = (PERIODS - 1) * self->n; k-- > 0;) {
    self->regret[k] = fminf(self->regret[k], self->regret[k + self->n]);
  }
}

static bool is_done(const time_walk *self, const int64_t *entry, size_t job) {
  return entry[2 * self->m + job / JOBS_PER_ENTRY] >> job % JOBS_PER_ENTRY & 1;
}

/* Gives the first machine a new node and time, and sorts the machines again. */
static void move_first_machine(const time_walk *self, int64_t *entry, int64_t node, int64_t time) {
  int64_t *free_at = entry + self->m;
  size_t place = pm_wct_raise_entry(free_at, self->m, 0, time - free_at[0]);
  memmove(entry, entry + 1, place * sizeof *entry);
  entry[place] = node;
}

/* Closes machines until the first one has a job to take. Returns false if none is left. */
static bool find_open_machine(const time_walk *self, int64_t *entry) {
  while (entry[self->m] < CLOSED) {
    for (int64_t v = entry[0]; v >= PM_WCT_FIRST_NODE; v = self->node[v].skip) {
      if (!is_done(self, entry, (size_t)self->node[v].job)) {
        return true;
      }
    }
    move_first_machine(self, entry, PM_WCT_PATH_END, CLOSED);
  }
  return false;
}

static size_t list_moves(pm_wct_walk *walk, int64_t *entry, int64_t cost, pm_wct_move *move) {
  const time_walk *self = (time_walk *)walk;
  const int64_t *from = self->sequences->from;
  if (!find_open_machine(self, entry)) {
    return 0;
  }
  const float *regret = regrets_at(self, entry[self->m]);
  double rank = ldexp((double)cost, self->sequences->network.precision);
  for (size_t j = 0; j < self->n; j++) {
    rank += is_done(self, entry, j) ? 0 : (double)self->pay[j] + regret[j];
  }
  for (size_t k = 1; k < self->m; k++) {
    rank += (double)from[entry[k]];
  }
  size_t count = 0;
  for (int64_t v = entry[0]; v >= PM_WCT_FIRST_NODE && count < walk->most_moves;
       v = self->node[v].skip) {
    pm_wct_decision node = self->node[v];
    if (!is_done(self, entry, (size_t)node.job)) {
      int64_t value = pm_wct_take_value(self->sequences, self->pay, node) + from[node.take];
      move[count++] = (pm_wct_move){{0, (uint32_t)v}, rank + (double)value - regret[node.job], 0};
    }
  }
  return count;
}

static int64_t make_move(pm_wct_walk *walk, int64_t *entry, uint32_t choice) {
  const time_walk *self = (time_walk *)walk;
  pm_wct_decision node = self->node[choice];
  find_open_machine(self, entry);
  move_first_machine(self, entry, node.take, node.start + self->sequences->p[node.job]);
  entry[2 * self->m + (size_t)node.job / JOBS_PER_ENTRY] |= INT64_C(1) << node.job % JOBS_PER_ENTRY;
  return pm_wct_decision_cost(self->sequences, node);
}

static void begin_step(pm_wct_walk *walk, size_t step) {
  (void)step;
  walk->format = (pm_wct_state_format){.entries = walk->entries, .details = ((time_walk *)walk)->m};
}

bool pm_wct_walk_sequences(const pm_wct_diagram_network *sequences, const int64_t *pay,
                           size_t width, double *start) {
  size_t n = sequences->n;
  size_t m = (size_t)sequences->network.machines;
  time_walk self = {
      .walk = {.steps = n,
               .entries = 2 * m + n / JOBS_PER_ENTRY + 1,
               .most_moves = 2 * n,
               .state_work = 3 * n + 200,
               .begin_step = begin_step,
               .list_moves = list_moves,
               .make_move = make_move},
      .sequences = sequences,
      .node = sequences->diagram->node,
      .pay = pay,
      .n = n,
      .m = m,
  };
  pm_wct_pool pool = {.budget = sequences->budget};
  int64_t *first = pm_wct_take(&pool, self.walk.entries, sizeof *first);
  pm_wct_beam beam = {.width = width, .choice = pm_wct_take(&pool, n, sizeof *beam.choice)};
  self.regret = pm_wct_take(&pool, PERIODS * n, sizeof *self.regret);
  bool fits = !pool.failed;
  if (fits) {
    tabulate_regrets(&self);
    for (size_t k = 0; k < m; k++) {
      first[k] = sequences->diagram->root;
    }
    self.walk.first = first;
    fits = pm_wct_run_beam(&beam, &self.walk, pool.budget);
  }
  for (size_t step = 0; fits && beam.finished && beam.cost < INT64_MAX && step < n; step++) {
    start[self.node[beam.choice[step]].job] = self.node[beam.choice[step]].start;
  }
  pm_wct_release(&pool);
  return fits;
}
