/* A state has each machine's node as details, then the rising times at which the machines are free,
 * each with its network in the low bits, and then the set of jobs that are done. A move's choice is
 * the node that it takes, and how many machines close before. Moves are ranked by reduced cost,
 * plus a regret for each job that they leave behind. */
#include "diagram/walk.h"

#include "engine/beam.h"

#include <math.h>
#include <string.h>

#define PERIODS 256
#define JOBS_PER_ENTRY 32
#define NETWORK_BITS 8
#define NODE_BITS 28
/* So many machines may close in one move. */
#define MOST_CLOSED 15
/* The time of a machine that takes no more jobs. */
#define CLOSED ((int64_t)1 << (33 + NETWORK_BITS))
#define UNREACHABLE 1e15F

typedef struct {
  pm_wct_walk walk;
  const pm_wct_time_beam *wanted;
  size_t n;
  size_t m;
  int64_t origin;
  int64_t period;
  float *regret; /* [period * n + job]: the least loss of starting the job then or later */
} time_walk;

static size_t group_of(int64_t free_at) {
  return (size_t)free_at % PM_WCT_MOST_WALKED_NETWORKS;
}

static const pm_wct_diagram_network *network_at(const time_walk *self, const int64_t *entry,
                                                size_t place) {
  return self->wanted->network[group_of(entry[self->m + place])];
}

static float *regrets_at(const time_walk *self, int64_t time) {
  int64_t period = pm_wct_min(pm_wct_max(time - self->origin, 0) / self->period, PERIODS - 1);
  return self->regret + (size_t)period * self->n;
}

static void note_losses(const time_walk *self, const pm_wct_diagram_network *network,
                        const int64_t *pay) {
  const pm_wct_diagram *diagram = network->diagram;
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram->size; v++) {
    pm_wct_decision node = diagram->node[v];
    float loss = (float)(network->to[v] + pm_wct_take_value(network, pay, node) +
                         network->from[node.take] - network->from[diagram->root]);
    float *regret = regrets_at(self, node.start) + node.job;
    *regret = loss < *regret ? loss : *regret;
  }
}

static void tabulate_regrets(time_walk *self) {
  const pm_wct_time_beam *wanted = self->wanted;
  pm_wct_window all = {1, 0};
  for (size_t i = 0; i < wanted->networks * self->n; i++) {
    all = pm_wct_hull(all, wanted->network[i / self->n]->network.window[i % self->n]);
  }
  self->origin = all.first;
  self->period = (all.last - all.first) / (PERIODS - 1) + 1;
  for (size_t k = 0; k < PERIODS * self->n; k++) {
    self->regret[k] = UNREACHABLE;
  }
  for (size_t g = 0; g < wanted->networks; g++) {
    note_losses(self, wanted->network[g], wanted->pay + g * self->n);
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
  size_t place = pm_wct_raise_entry(free_at, self->m, 0,
                                    (time - (free_at[0] >> NETWORK_BITS)) << NETWORK_BITS);
  memmove(entry, entry + 1, place * sizeof *entry);
  entry[place] = node;
}

static void close_first_machine(const time_walk *self, int64_t *entry) {
  move_first_machine(self, entry, PM_WCT_PATH_END, CLOSED >> NETWORK_BITS);
}

/* Closes machines until the first one has a job to take. Returns false if none is left. */
static bool find_open_machine(const time_walk *self, int64_t *entry) {
  while (entry[self->m] < CLOSED) {
    const pm_wct_decision *node = network_at(self, entry, 0)->diagram->node;
    for (int64_t v = entry[0]; v >= PM_WCT_FIRST_NODE; v = node[v].skip) {
      if (!is_done(self, entry, (size_t)node[v].job)) {
        return true;
      }
    }
    close_first_machine(self, entry);
  }
  return false;
}

/* Appends the moves of the first machine. Returns whether its path may also end here. */
static bool list_takes(const time_walk *self, const int64_t *entry, double rank, uint32_t closed,
                       pm_wct_move *move, size_t *count) {
  const pm_wct_diagram_network *network = network_at(self, entry, 0);
  const int64_t *pay = self->wanted->pay + group_of(entry[self->m]) * self->n;
  const float *regret = regrets_at(self, entry[self->m] >> NETWORK_BITS);
  for (size_t j = 0; j < self->n; j++) {
    rank += is_done(self, entry, j) ? 0 : (double)self->wanted->price[j] + regret[j];
  }
  for (size_t k = 1; k < self->m; k++) {
    rank += (double)network_at(self, entry, k)->from[entry[k]];
  }
  int64_t v = entry[0];
  for (; v >= PM_WCT_FIRST_NODE && *count < self->walk.most_moves;
       v = network->diagram->node[v].skip) {
    pm_wct_decision node = network->diagram->node[v];
    if (!is_done(self, entry, (size_t)node.job)) {
      int64_t value = pm_wct_take_value(network, pay, node) + network->from[node.take];
      move[(*count)++] = (pm_wct_move){
          {0, closed << NODE_BITS | (uint32_t)v}, rank + (double)value - regret[node.job], 0};
    }
  }
  return v == PM_WCT_PATH_END;
}

/* Where all machines are alike, it never pays to pass over the one that is free first. */
static size_t list_moves(pm_wct_walk *walk, int64_t *entry, int64_t cost, pm_wct_move *move) {
  const time_walk *self = (time_walk *)walk;
  double rank = ldexp((double)cost, self->wanted->network[0]->network.precision);
  size_t count = 0;
  for (uint32_t closed = 0; closed <= MOST_CLOSED && find_open_machine(self, entry); closed++) {
    if (!list_takes(self, entry, rank, closed, move, &count) || self->wanted->networks == 1) {
      break;
    }
    close_first_machine(self, entry);
  }
  return count;
}

/* Closes machines as the choice says, and returns the node that the first one then takes. */
static pm_wct_decision open_choice(const time_walk *self, int64_t *entry, uint32_t choice) {
  for (uint32_t closed = choice >> NODE_BITS; find_open_machine(self, entry) && closed > 0;
       closed--) {
    close_first_machine(self, entry);
  }
  return network_at(self, entry, 0)->diagram->node[choice & ((1U << NODE_BITS) - 1)];
}

static int64_t take_job(const time_walk *self, int64_t *entry, pm_wct_decision node) {
  const pm_wct_diagram_network *network = network_at(self, entry, 0);
  int64_t p = network->p[node.job];
  int64_t end = p == 0 ? entry[self->m] >> NETWORK_BITS : node.start + p;
  move_first_machine(self, entry, node.take, pm_wct_min(end, (CLOSED >> NETWORK_BITS) - 1));
  entry[2 * self->m + (size_t)node.job / JOBS_PER_ENTRY] |= INT64_C(1) << node.job % JOBS_PER_ENTRY;
  return pm_wct_decision_cost(network, node);
}

static int64_t make_move(pm_wct_walk *walk, int64_t *entry, uint32_t choice) {
  const time_walk *self = (time_walk *)walk;
  return take_job(self, entry, open_choice(self, entry, choice));
}

static void begin_step(pm_wct_walk *walk, size_t step) {
  (void)step;
  walk->format = (pm_wct_state_format){.entries = walk->entries, .details = ((time_walk *)walk)->m};
}

static void set_first_state(const time_walk *self, int64_t *entry) {
  for (size_t g = 0, place = 0; g < self->wanted->networks; g++) {
    for (int64_t k = 0; k < self->wanted->network[g]->network.machines; k++, place++) {
      entry[place] = self->wanted->network[g]->diagram->root;
      entry[self->m + place] = (int64_t)g;
    }
  }
}

static void replay(const time_walk *self, int64_t *entry, const uint32_t *choice) {
  for (size_t step = 0; step < self->n; step++) {
    pm_wct_decision node = open_choice(self, entry, choice[step]);
    self->wanted->start[node.job] = node.start;
    if (self->wanted->taker != NULL) {
      self->wanted->taker[node.job] = (uint32_t)group_of(entry[self->m]);
    }
    take_job(self, entry, node);
  }
}

bool pm_wct_walk_in_time(pm_wct_time_beam *wanted) {
  size_t n = wanted->network[0]->n;
  size_t m = 0;
  for (size_t g = 0; g < wanted->networks; g++) {
    m += (size_t)wanted->network[g]->network.machines;
  }
  time_walk self = {
      .walk = {.steps = n,
               .entries = 2 * m + n / JOBS_PER_ENTRY + 1,
               .most_moves = 2 * n,
               .state_work = 3 * n + 200,
               .begin_step = begin_step,
               .list_moves = list_moves,
               .make_move = make_move},
      .wanted = wanted,
      .n = n,
      .m = m,
  };
  pm_wct_pool pool = {.budget = wanted->network[0]->budget};
  int64_t *first = pm_wct_take(&pool, self.walk.entries, sizeof *first);
  pm_wct_beam beam = {.width = wanted->width, .choice = pm_wct_take(&pool, n, sizeof *beam.choice)};
  self.regret = pm_wct_take(&pool, PERIODS * n, sizeof *self.regret);
  bool fits = !pool.failed;
  if (fits) {
    tabulate_regrets(&self);
    set_first_state(&self, first);
    self.walk.first = first;
    fits = pm_wct_run_beam(&beam, &self.walk, pool.budget);
  }
  wanted->found = fits && beam.finished && beam.cost < INT64_MAX;
  if (wanted->found) {
    replay(&self, first, beam.choice);
  }
  pm_wct_release(&pool);
  return fits;
}
