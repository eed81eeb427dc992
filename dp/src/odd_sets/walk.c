/* A state is the machines' rising loads, and its cost is that of its jobs. Its details are what it
 * has lost against the relaxation's bound, the sets' tallies of pairs, and each machine's node. A
 * move's choice is the place of the load that takes the job.
 *
 * A schedule loses what its paths do, and the price of each pair that it falls short of a set's
 * most. That is known at the set's last job.
 *
 * Machines with equal loads may be at different nodes, and so may those of equal states. Either can
 * still go on as the other would: that gives a schedule that is no dearer and has the same arcs,
 * and the diagram has lost none of those that matters. */
#include "odd_sets/walk.h"

#include "odd_sets/outlook.h"

#include <math.h>

enum {
  LOSS,
  TALLIES,
  FIRST_PAIR_OF_NODES
};

/* Nodes and loads lie two to an entry. */
typedef int32_t __attribute__((may_alias)) half_entry;

/* What the step's job means to a machine at some node. Losses are capped beyond the slack. */
typedef struct {
  pm_wct_leanings after_skip;
  pm_wct_leanings after_take;
  int64_t skip_loss;
  int64_t take_loss; /* on top of that */
  uint64_t pairs;
  int32_t skip;
  int32_t take;
} station;

typedef struct {
  pm_wct_walk walk;
  const pm_wct_pairing *pairing;
  size_t m;
  int64_t slack;
  double *lift; /* null, or each node's soft value less its hard one, in ticks */
  pm_wct_outlook outlook;
  station *station; /* of each node that a machine can be at */
  int32_t lowest;   /* of those, but for the end */
  int32_t first;    /* the nodes of the step's job lie from here up to those of the job before */
  size_t job;
  int32_t p;
  int64_t w;
  uint64_t last; /* the sets that end with the job */
} pairing_walk;

/* A machine at a later job's node, or at the end, just stays there. */
static station waiting_at(const pairing_walk *self, int32_t node) {
  return (station){.take_loss = self->slack + 1, .skip = node};
}

static void reach_node(pairing_walk *self, int32_t node) {
  for (; node >= PM_WCT_FIRST_NODE && node < self->lowest; self->lowest--) {
    self->station[self->lowest - 1] = waiting_at(self, self->lowest - 1);
  }
}

static void open_station(pairing_walk *self, int32_t v) {
  const pm_wct_pairing *pairing = self->pairing;
  const int64_t *from = pairing->diagram.from;
  pm_wct_decision node = pairing->diagram.whole.node[v];
  int64_t taken = pm_wct_take_value(&pairing->diagram, pairing->role_ticks, node) + from[node.take];
  int64_t skip_loss = pm_wct_min(from[node.skip] - from[v], self->slack + 1);
  reach_node(self, v);
  reach_node(self, node.skip);
  reach_node(self, node.take);
  self->station[v] =
      (station){.skip_loss = skip_loss,
                .take_loss = pm_wct_min(taken - from[v], self->slack + 1) - skip_loss,
                .pairs = pairing->role[node.job].pairs,
                .skip = node.skip,
                .take = node.take};
}

static void begin_step(pm_wct_walk *walk, size_t step) {
  pairing_walk *self = (pairing_walk *)walk;
  const pm_wct_pairing *pairing = self->pairing;
  int32_t end = self->first;
  self->job = step;
  self->p = (int32_t)pairing->relaxation.of.p[step];
  self->w = pairing->relaxation.of.w[step];
  self->last = pairing->job[step].last;
  self->first = pm_wct_first_node_of(pairing, step, end);
  for (int32_t v = self->first; v < end; v++) {
    open_station(self, v);
  }
  pm_wct_look_from(&self->outlook, step + 1);
  for (int32_t v = self->lowest; v < end; v++) {
    station *at = &self->station[v];
    at->after_skip = pm_wct_leanings_at(&self->outlook, at->skip);
    if (v >= self->first) {
      at->after_take = pm_wct_leanings_at(&self->outlook, at->take);
    }
  }
  self->station[PM_WCT_PATH_END].after_skip = pm_wct_leanings_at(&self->outlook, PM_WCT_PATH_END);
  pm_wct_spend(pairing->budget,
               2 * (uint64_t)(end - self->lowest) + 10 * (uint64_t)(end - self->first));
}

/* Returns the state's tallies with these further pairs. Each counts modulo 4. */
static inline uint64_t count_pairs(const int64_t *entry, uint64_t pairs) {
  uint64_t tallies = (uint64_t)entry[TALLIES];
  return tallies ^ pairs ^ (tallies & pairs) << 1;
}

/* Returns what the slacks of the sets that end with the job lose, or less if a tally is off by 4.
 */
static inline int64_t close_sets(const pairing_walk *self, uint64_t tallies) {
  const pm_wct_pairing *pairing = self->pairing;
  const pm_wct_membership *job = &pairing->job[self->job];
  int64_t loss = 0;
  for (uint64_t last = self->last; last != 0; last &= last - 1) {
    uint32_t s = pm_wct_first_set(job, last);
    int64_t price = pairing->relaxation.row_ticks[self->walk.steps + s];
    int64_t pairs = (int64_t)(tallies >> __builtin_ctzll(last) & 3);
    loss += price > 0 ? price * pairs : -price * ((pairing->relaxation.of.target[s] - pairs) & 3);
  }
  return loss;
}

/* Of machines with equal loads, only the first gets a move. */
static inline __attribute__((always_inline)) size_t
list_takers(const pairing_walk *self, const int64_t *entry, pm_wct_move *move, size_t m) {
  const half_entry *node = (const half_entry *)(entry + FIRST_PAIR_OF_NODES);
  const half_entry *load = (const half_entry *)(entry + self->walk.details);
  pm_wct_leanings leanings[PM_WCT_MOST_PAIRING_MACHINES];
  int64_t take_loss[PM_WCT_MOST_PAIRING_MACHINES];
  int64_t all_skip = entry[LOSS];
  for (size_t place = 0; place < m; place++) {
    const station *at = &self->station[node[place]];
    all_skip += at->skip_loss;
    take_loss[place] = at->take_loss;
    leanings[place] = at->after_skip;
  }
  uint64_t takers = 0;
  for (size_t place = m; place-- > 0;) {
    takers = 2 * takers + (take_loss[place] <= self->slack - all_skip);
  }
  double lift = 0;
  for (size_t place = 0; self->lift != NULL && place < m; place++) {
    lift += self->lift[self->station[node[place]].skip];
  }
  size_t count = 0;
  for (; takers != 0; takers &= takers - 1) {
    int place = __builtin_ctzll(takers);
    const station *at = &self->station[node[place]];
    leanings[place] = at->after_take;
    int64_t loss = all_skip + at->take_loss + close_sets(self, count_pairs(entry, at->pairs)) +
                   pm_wct_foreseen_loss(leanings, m) * self->outlook.unit;
    leanings[place] = at->after_skip;
    double rank = self->lift == NULL ? 0 : lift + self->lift[at->take] - self->lift[at->skip];
    move[count] = (pm_wct_move){{0, (uint32_t)place}, (double)loss + rank, loss};
    count += (loss <= self->slack) & ((place == 0) | (load[place] != load[place - 1]));
  }
  return count;
}

/* Branches on the loads would be mispredicted at nearly every move. */
static inline __attribute__((always_inline)) int64_t
give_job(const pairing_walk *self, const int64_t *entry, size_t taker, int64_t *child, size_t m) {
  const half_entry *node = (const half_entry *)(entry + FIRST_PAIR_OF_NODES);
  const half_entry *load = (const half_entry *)(entry + self->walk.details);
  half_entry *new_node = (half_entry *)(child + FIRST_PAIR_OF_NODES);
  half_entry *new_load = (half_entry *)(child + self->walk.details);
  const station *stations = self->station;
  const station *taken = &stations[node[taker]];
  int32_t end = load[taker] + self->p;
  uint64_t tallies = count_pairs(entry, taken->pairs);
  int64_t loss = entry[LOSS] + taken->take_loss + close_sets(self, tallies);
  size_t new_place = taker;
  if (m % 2 == 1) {
    new_node[m] = new_load[m] = 0;
  }
  for (size_t place = 0; place < m; place++) {
    const station *at = &stations[node[place]];
    int32_t own = load[place];
    size_t is_passed = (place > taker) & (own < end);
    loss += at->skip_loss;
    new_node[place - is_passed] = at->skip;
    new_load[place - is_passed] = own;
    new_place += is_passed;
  }
  new_node[new_place] = taken->take;
  new_load[new_place] = end;
  child[LOSS] = loss;
  child[TALLIES] = (int64_t)(tallies & ~(3 * self->last));
  return self->w * end;
}

static size_t list_moves(const pm_wct_walk *walk, const int64_t *entry, int64_t cost,
                         pm_wct_move *move, pm_wct_listing *listing) {
  (void)cost, (void)listing;
  const pairing_walk *self = (const pairing_walk *)walk;
  return self->m == 8 ? list_takers(self, entry, move, 8) : list_takers(self, entry, move, self->m);
}

static int64_t make_move(const pm_wct_walk *walk, const int64_t *entry, uint32_t choice,
                         int64_t *child) {
  const pairing_walk *self = (const pairing_walk *)walk;
  return self->m == 8 ? give_job(self, entry, choice, child, 8)
                      : give_job(self, entry, choice, child, self->m);
}

/* Replays the choices, carrying each machine's name along with its load. */
static void name_machines(const pairing_walk *self, uint32_t *choice) {
  int64_t load[PM_WCT_MOST_PAIRING_MACHINES] = {0};
  uint32_t name[PM_WCT_MOST_PAIRING_MACHINES] = {0};
  for (size_t place = 0; place < self->m; place++) {
    name[place] = (uint32_t)place;
  }
  for (size_t j = 0; j < self->walk.steps; j++) {
    size_t place = choice[j];
    size_t raised = pm_wct_raise_entry(load, self->m, place, self->pairing->relaxation.of.p[j]);
    choice[j] = pm_wct_move_name(name, place, raised);
  }
}

/* Returns false without memory. */
static bool find_lifts(pairing_walk *self, double temperature) {
  const pm_wct_diagram_network *diagram = &self->pairing->diagram;
  double ticks = ldexp(temperature, diagram->network.precision);
  self->lift = pm_wct_soft_values(diagram, self->pairing->role_ticks, 1 / ticks);
  bool is_whole = self->lift != NULL && !pm_wct_stopped(diagram->budget);
  for (int32_t v = 0; is_whole && v < diagram->whole.size; v++) {
    self->lift[v] = v == PM_WCT_DEAD_END ? 0 : self->lift[v] * ticks - (double)diagram->from[v];
  }
  return self->lift != NULL;
}

/* Returns false without memory. */
static bool run_walk(pairing_walk *self, pm_wct_beam *beam) {
  pm_wct_budget *budget = self->pairing->budget;
  int64_t first[FIRST_PAIR_OF_NODES + PM_WCT_MOST_PAIRING_MACHINES] = {0};
  size_t halves = (self->m + 1) / 2;
  for (size_t place = 0; place < self->m; place++) {
    ((half_entry *)(first + FIRST_PAIR_OF_NODES))[place] = self->pairing->diagram.whole.root;
  }
  self->walk = (pm_wct_walk){.steps = self->pairing->relaxation.of.n,
                             .entries = FIRST_PAIR_OF_NODES + 2 * halves,
                             .details = FIRST_PAIR_OF_NODES + halves,
                             .first = first,
                             .most_moves = self->m,
                             .state_work = 20 + 3 * self->m,
                             .begin_step = begin_step,
                             .list_moves = list_moves,
                             .make_move = make_move};
  self->station = pm_wct_resize(budget, NULL, (size_t)self->first, sizeof *self->station);
  if (self->station == NULL) {
    return false;
  }
  self->station[PM_WCT_PATH_END] = waiting_at(self, PM_WCT_PATH_END);
  reach_node(self, self->pairing->diagram.whole.root);
  bool fits = pm_wct_run_beam(beam, &self->walk, budget);
  pm_wct_free(budget, self->station);
  return fits;
}

/* A schedule that the beam did not reach took a dropped move, or costs at least the target. */
bool pm_wct_walk_pairing(pm_wct_pairing *pairing, pm_wct_beam *beam, int64_t target,
                         double temperature) {
  pm_wct_relaxation *relaxation = &pairing->relaxation;
  pm_wct_wide slack = pm_wct_ticks(target - 1, relaxation->precision) - relaxation->ticks;
  beam->finished = false;
  if (slack < 0 || slack > PM_WCT_FAR / PM_WCT_MOST_PAIRING_MACHINES) {
    return true;
  }
  pairing_walk self = {.pairing = pairing,
                       .m = (size_t)relaxation->machines,
                       .slack = (int64_t)slack,
                       .lowest = pairing->diagram.whole.size,
                       .first = pairing->diagram.whole.size};
  bool fits = (beam->width == 0 || find_lifts(&self, temperature)) &&
              pm_wct_outlook_init(&self.outlook, pairing, self.slack) &&
              (pm_wct_stopped(pairing->budget) || run_walk(&self, beam));
  pm_wct_free(pairing->budget, self.outlook.prospect);
  pm_wct_free(pairing->budget, self.lift);
  if (fits && beam->finished) {
    int64_t bound = pm_wct_min(pm_wct_min(target, beam->cost),
                               pm_wct_cost_with_loss(relaxation, beam->least_dropped));
    relaxation->standing.bound = pm_wct_max(relaxation->standing.bound, bound);
    if (beam->cost < INT64_MAX) {
      name_machines(&self, beam->choice);
    }
  }
  return fits;
}
