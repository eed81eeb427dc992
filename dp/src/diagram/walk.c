/* A state's details are its sum of tie weights and each machine's node. Then come the rising times
 * at which the machines are free, each with its network in the low bits, and the set of jobs that
 * are done. Its cost is the value of its paths, in ticks. A move's choice is the node that it
 * takes, and how many machines close before. Moves are ranked by what their paths must lose, plus a
 * regret for each job that they leave behind.
 *
 * With a dominance, jobs are taken in the order of their starts, so no machine counts as free
 * before the last of those. Of two states with the same times and jobs, either can go on as the
 * other would. So the dearer is in no best schedule, and if they tie, both are or neither is. */
#include "diagram/walk.h"

#include "diagram/regrets.h"
#include "engine/beam.h"

#include <math.h>
#include <string.h>

#define NETWORK_BITS 8
#define NODE_BITS 28
/* So many machines may close in one move. */
#define MOST_CLOSED 15
/* The time of a machine that takes no more jobs. */
#define CLOSED ((int64_t)1 << 33)

typedef struct {
  pm_wct_walk walk;
  const pm_wct_relaxation *relaxation;
  const pm_wct_dominance *dominance;
  size_t m;
  pm_wct_wide shortest; /* of all machines together */
  int64_t slack;
  pm_wct_regrets regrets;
} time_walk;

/* The parts of a state. */
typedef struct {
  int64_t *tie;
  int64_t *node;
  int64_t *free_at;
  uint64_t *done;
} state;

static inline state parts_of(const time_walk *self, int64_t *entry) {
  return (state){entry, entry + 1, entry + 1 + self->m, (uint64_t *)(entry + 1 + 2 * self->m)};
}

static inline size_t group_at(state at, size_t place) {
  return (size_t)at.free_at[place] % PM_WCT_MOST_WALKED_NETWORKS;
}

static inline int64_t time_at(state at, size_t place) {
  return at.free_at[place] >> NETWORK_BITS;
}

static inline const pm_wct_diagram_network *network_at(const time_walk *self, state at,
                                                       size_t place) {
  return (const pm_wct_diagram_network *)self->relaxation->of.network[group_at(at, place)];
}

static inline int64_t value_of(const time_walk *self, state at, pm_wct_decision node) {
  const int64_t *pay = self->relaxation->pay_ticks + group_at(at, 0) * self->walk.steps;
  return pm_wct_take_value(network_at(self, at, 0), pay, node);
}

/* Gives the first machine a new node and time, and sorts the machines again. */
static inline void move_first_machine(const time_walk *self, state at, int64_t node, int64_t time) {
  int64_t free_at = time << NETWORK_BITS | (int64_t)group_at(at, 0);
  size_t place = 0;
  for (; place + 1 < self->m && at.free_at[place + 1] < free_at; place++) {
    at.free_at[place] = at.free_at[place + 1];
    at.node[place] = at.node[place + 1];
  }
  at.free_at[place] = free_at;
  at.node[place] = node;
}

/* Closes machines until the first one has a job to take. Returns false if none is left. */
static bool find_open_machine(const time_walk *self, state at) {
  while (time_at(at, 0) < CLOSED) {
    const pm_wct_decision *node = network_at(self, at, 0)->diagram->node;
    for (int64_t v = at.node[0]; v >= PM_WCT_FIRST_NODE; v = node[v].skip) {
      if (!pm_wct_is_done(at.done, (size_t)node[v].job)) {
        return true;
      }
    }
    move_first_machine(self, at, PM_WCT_PATH_END, CLOSED);
  }
  return false;
}

/* Lets the machines of the one network idle until `time`. */
static inline void wait_until(const time_walk *self, state at, int64_t time) {
  const pm_wct_decision *node = network_at(self, at, 0)->diagram->node;
  for (size_t place = 1; place < self->m && time_at(at, place) < time; place++) {
    at.free_at[place] = time << NETWORK_BITS;
    while (at.node[place] >= PM_WCT_FIRST_NODE && node[at.node[place]].start < time) {
      at.node[place] = node[at.node[place]].skip;
    }
  }
}

static inline void take_job(const time_walk *self, state at, pm_wct_decision node) {
  int64_t p = network_at(self, at, 0)->p[node.job];
  int64_t end = p == 0 ? time_at(at, 0) : node.start + p;
  if (self->dominance != NULL) {
    *at.tie += self->dominance->tie_weight[node.job] * node.start;
    wait_until(self, at, node.start);
  }
  move_first_machine(self, at, node.take, pm_wct_min(end, CLOSED - 1));
  at.done[(size_t)node.job / PM_WCT_JOBS_PER_WORD] |= UINT64_C(1)
                                                      << node.job % PM_WCT_JOBS_PER_WORD;
}

/* Bounds and ranks the move to a state. Some machine has to take the job with the greatest regret,
 * and the one whose node lies on the longest detour has least to lose by that. */
static inline void rate(const time_walk *self, state at, int64_t cost, pm_wct_move *move) {
  pm_wct_wide total = cost - self->shortest;
  int64_t detour = 0;
  for (size_t place = 0; place < self->m; place++) {
    const pm_wct_diagram_network *network = network_at(self, at, place);
    int64_t from = network->from[at.node[place]];
    total += from;
    detour = pm_wct_max(detour, network->to[at.node[place]] + from);
  }
  pm_wct_regret regret = pm_wct_regret_at(&self->regrets, at.done, time_at(at, 0));
  int64_t loss = total < PM_WCT_FAR ? (int64_t)total : PM_WCT_FAR;
  move->rank = (double)loss + regret.rise;
  move->bound = loss + pm_wct_max(regret.greatest - (detour - self->relaxation->shortest[0]), 0);
}

/* Appends the moves of the first machine. Returns whether its path may also end here. */
static bool list_takes(const time_walk *self, int64_t *entry, int64_t cost, uint32_t closed,
                       pm_wct_move *move, size_t *count) {
  const pm_wct_dominance *dominance = self->dominance;
  state at = parts_of(self, entry);
  state child = parts_of(self, entry + self->walk.entries);
  const pm_wct_diagram_network *network = network_at(self, at, 0);
  pm_wct_wide room = self->slack + self->shortest - cost;
  for (size_t place = 1; place < self->m; place++) {
    room -= network_at(self, at, place)->from[at.node[place]];
  }
  int64_t most = dominance != NULL && room < PM_WCT_FAR ? (int64_t)room : INT64_MAX;
  int64_t idles_until = time_at(at, 0);
  int64_t v = at.node[0];
  for (; v >= PM_WCT_FIRST_NODE && *count < self->walk.most_moves && network->from[v] <= most;
       v = network->diagram->node[v].skip) {
    pm_wct_decision node = network->diagram->node[v];
    int64_t value = value_of(self, at, node);
    if (pm_wct_is_done(at.done, (size_t)node.job) || value + network->from[node.take] > most) {
      continue;
    }
    if (dominance != NULL && node.start > idles_until) {
      idles_until = node.start;
      if (pm_wct_regret_at(&self->regrets, at.done, node.start).greatest > self->slack ||
          !dominance->may_idle(dominance->context, at.done, time_at(at, 0), node.start)) {
        break;
      }
    }
    for (size_t i = 0; i < self->walk.entries; i++) {
      child.tie[i] = entry[i];
    }
    take_job(self, child, node);
    pm_wct_move *own = &move[*count];
    own->link.choice = closed << NODE_BITS | (uint32_t)v;
    rate(self, child, cost + value, own);
    *count += dominance == NULL ||
              (own->bound <= self->slack && dominance->may_take(dominance->context, at.done, node));
  }
  return v == PM_WCT_PATH_END;
}

/* Where all machines are alike, it never pays to pass over the one that is free first. */
static size_t list_moves(const pm_wct_walk *walk, const int64_t *parent, int64_t cost,
                         pm_wct_move *move, pm_wct_listing *listing) {
  const time_walk *self = (const time_walk *)walk;
  int64_t *entry = memcpy(listing->scratch, parent, walk->entries * sizeof *parent);
  state at = parts_of(self, entry);
  size_t count = 0;
  for (uint32_t closed = 0;
       closed <= MOST_CLOSED && (self->dominance != NULL || find_open_machine(self, at));
       closed++) {
    if (!list_takes(self, entry, cost, closed, move, &count) ||
        self->relaxation->of.networks == 1) {
      break;
    }
    move_first_machine(self, at, PM_WCT_PATH_END, CLOSED);
  }
  return count;
}

/* Closes machines as the choice says, and returns the node that the first one then takes. */
static inline pm_wct_decision open_choice(const time_walk *self, state at, uint32_t choice) {
  for (uint32_t closed = choice >> NODE_BITS;
       self->dominance == NULL && find_open_machine(self, at) && closed > 0; closed--) {
    move_first_machine(self, at, PM_WCT_PATH_END, CLOSED);
  }
  return network_at(self, at, 0)->diagram->node[choice & ((1U << NODE_BITS) - 1)];
}

static int64_t make_move(const pm_wct_walk *walk, const int64_t *entry, uint32_t choice,
                         int64_t *child) {
  const time_walk *self = (const time_walk *)walk;
  state at = parts_of(self, memcpy(child, entry, walk->entries * sizeof *entry));
  pm_wct_decision node = open_choice(self, at, choice);
  int64_t value = value_of(self, at, node);
  take_job(self, at, node);
  return value;
}

static void set_first_state(time_walk *self, state at) {
  const pm_wct_formulation *of = &self->relaxation->of;
  for (size_t g = 0, place = 0; g < of->networks; g++) {
    for (int64_t k = 0; k < of->network[g]->machines; k++, place++) {
      at.free_at[place] = (int64_t)g;
      at.node[place] = network_at(self, at, place)->diagram->root;
      self->shortest += self->relaxation->shortest[g];
    }
  }
}

static void replay(const time_walk *self, state at, const uint32_t *choice,
                   pm_wct_time_beam *wanted) {
  for (size_t step = 0; step < self->walk.steps; step++) {
    pm_wct_decision node = open_choice(self, at, choice[step]);
    wanted->start[node.job] = node.start;
    if (wanted->taker != NULL) {
      wanted->taker[node.job] = (uint32_t)group_at(at, 0);
    }
    take_job(self, at, node);
  }
}

/* A best schedule got through, took a move that was dropped, or costs at least `upper`. */
static void raise_bound(const time_walk *self, const pm_wct_beam *beam,
                        pm_wct_relaxation *relaxation) {
  pm_wct_wide loss = beam->cost == INT64_MAX ? INT64_MAX : beam->cost - self->shortest;
  loss = loss < beam->least_dropped ? loss : beam->least_dropped;
  int64_t bound = pm_wct_cost_with_loss(relaxation, (int64_t)loss);
  relaxation->standing.bound =
      pm_wct_max(relaxation->standing.bound, pm_wct_min(bound, relaxation->upper));
}

bool pm_wct_walk_in_time(pm_wct_time_beam *wanted) {
  pm_wct_relaxation *relaxation = wanted->relaxation;
  size_t n = relaxation->of.n;
  size_t m = (size_t)relaxation->machines;
  time_walk self = {
      .walk = {.steps = n,
               .entries = 1 + 2 * m + (n - 1) / PM_WCT_JOBS_PER_WORD + 1,
               .details = 1 + m,
               .most_moves =
                   wanted->dominance != NULL ? n + wanted->dominance->most_openings : 2 * n,
               .state_work = 200 + 40 * m + n / 4,
               .list_moves = list_moves,
               .make_move = make_move},
      .relaxation = relaxation,
      .dominance = wanted->dominance,
      .m = m,
      .slack = pm_wct_slack(relaxation),
  };
  pm_wct_pool pool = {.budget = relaxation->budget};
  int64_t *first = pm_wct_take(&pool, self.walk.entries, sizeof *first);
  pm_wct_beam beam = {.width = wanted->width,
                      .exact = wanted->exact,
                      .choice = pm_wct_take(&pool, n, sizeof *beam.choice)};
  pm_wct_tabulate_regrets(&self.regrets, relaxation, &pool);
  bool fits = !pool.failed;
  if (fits) {
    set_first_state(&self, parts_of(&self, first));
    self.walk.first = first;
    fits = pm_wct_run_beam(&beam, &self.walk, pool.budget);
  }
  wanted->found = fits && beam.finished && beam.cost < INT64_MAX;
  if (wanted->found) {
    replay(&self, parts_of(&self, first), beam.choice, wanted);
  }
  if (fits && beam.finished && self.dominance != NULL) {
    raise_bound(&self, &beam, relaxation);
  }
  pm_wct_release(&pool);
  return fits;
}
