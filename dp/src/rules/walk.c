/* A state has, as its one detail, how much its paths have lost against the shortest ones. Then come
 * the words of the shared rules, and for each machine its node and the words of its own rules. The
 * machines of a group are kept sorted, and a move's choice is the place of the one that takes the
 * job. */
#include "rules/walk.h"

#include "engine/beam.h"
#include "rules/lanes.h"
#include "rules/strain.h"
#include "support/crew.h"

#include <string.h>

#define MOST_WORDS 24

/* Some rules, and how they steer. */
typedef struct {
  pm_wct_tracker tracker;
  pm_wct_strain strain;
} watched_rules;

/* What skipping or taking the job does to one machine. */
typedef struct {
  bool possible;
  int64_t loss;
  double rank;
} outcome;

typedef struct {
  pm_wct_walk walk;
  const pm_wct_ruled *ruled;
  pm_wct_lane *lane;  /* of each group */
  watched_rules *own; /* likewise */
  watched_rules shared;
  size_t m;
  size_t stride; /* entries for a machine */
  uint32_t *group_at;
  uint32_t *name; /* of the machine at each place, while a walk is replayed */
  bool replaying;
  atomic_bool lacks_lane;
  int64_t slack;
  const pm_wct_timed_job *order;
  size_t step;
  size_t job;
} ruled_walk;

/* Returns where a machine's entries begin. */
static size_t entries_of(const ruled_walk *self, size_t place) {
  return 1 + self->shared.tracker.words + place * self->stride;
}

static int32_t leader_at(const ruled_walk *self, size_t place) {
  return (int32_t)self->ruled->group[self->group_at[place]].leader;
}

/* Moves a machine's entries past the job, and returns what it loses, or -1 if that cannot be. */
static int64_t advance(const ruled_walk *self, size_t place, int64_t *own, bool takes) {
  const pm_wct_lane *lane = &self->lane[self->group_at[place]];
  int64_t loss = 0;
  if (pm_wct_decides(lane, own[0], self->job)) {
    pm_wct_decision node = lane->node[own[0]];
    loss = (takes ? pm_wct_take_value(lane->network, lane->pay, node) : 0) -
           lane->network->from[own[0]];
    own[0] = takes ? node.take : node.skip;
    loss += lane->network->from[own[0]];
  } else if (takes) {
    return -1;
  }
  const pm_wct_tracker *tracker = &self->own[self->group_at[place]].tracker;
  int32_t machine = takes ? leader_at(self, place) : PM_WCT_NO_MACHINE;
  return own[0] != PM_WCT_DEAD_END && pm_wct_follow(tracker, self->job, machine, own + 1, NULL)
             ? loss
             : -1;
}

static outcome try_machine(const ruled_walk *self, size_t place, const int64_t *own, bool takes) {
  size_t g = self->group_at[place];
  const pm_wct_lane *lane = &self->lane[g];
  int64_t copy[1 + MOST_WORDS];
  for (size_t i = 0; i < self->stride; i++) {
    copy[i] = own[i];
  }
  int64_t loss = advance(self, place, copy, takes);
  if (loss < 0) {
    return (outcome){0};
  }
  double rank =
      lane->soft[copy[0]] + (double)(loss - lane->network->from[copy[0]]) * lane->per_tick;
  if (self->own[g].strain.count > 0) {
    rank += pm_wct_strain_of(&self->own[g].strain, self->step + 1, copy + 1);
  }
  return (outcome){true, loss, rank};
}

static bool try_shared(const ruled_walk *self, size_t place, const int64_t *entry, double *rank) {
  const watched_rules *shared = &self->shared;
  int64_t copy[MOST_WORDS];
  memcpy(copy, entry + 1, shared->tracker.words * sizeof *copy);
  if (!pm_wct_follow(&shared->tracker, self->job, leader_at(self, place), copy, NULL)) {
    return false;
  }
  *rank += pm_wct_strain_of(&shared->strain, self->step + 1, copy);
  return true;
}

/* A machine that cannot skip the job is the only one that may take it. */
static size_t list_moves(const pm_wct_walk *walk, const int64_t *entry, int64_t cost,
                         pm_wct_move *move, pm_wct_listing *listing) {
  (void)cost, (void)listing;
  const ruled_walk *self = (const ruled_walk *)walk;
  outcome skip[PM_WCT_MAX_RULED_MACHINES];
  outcome all = {true, entry[0], (double)entry[0] * self->lane->per_tick};
  size_t first = 0;
  size_t end = self->m;
  for (size_t place = 0; place < self->m; place++) {
    skip[place] = try_machine(self, place, entry + entries_of(self, place), false);
    all.loss += skip[place].loss;
    all.rank += skip[place].rank;
    if (!skip[place].possible) {
      first = place;
      end = pm_wct_min_size(end, place + 1);
    }
  }
  size_t count = 0;
  for (size_t place = first; place < end; place++) {
    const int64_t *own = entry + entries_of(self, place);
    if (!pm_wct_decides(&self->lane[self->group_at[place]], own[0], self->job) ||
        (place > first && self->group_at[place - 1] == self->group_at[place] &&
         memcmp(own - self->stride, own, self->stride * sizeof *own) == 0)) {
      continue;
    }
    outcome take = try_machine(self, place, own, true);
    int64_t loss = all.loss - skip[place].loss + take.loss;
    double rank = all.rank - skip[place].rank + take.rank;
    if (take.possible && loss <= self->slack &&
        (self->shared.tracker.tracks == 0 || try_shared(self, place, entry, &rank))) {
      move[count++] = (pm_wct_move){{0, (uint32_t)place}, rank, loss};
    }
  }
  return count;
}

static bool goes_after(const int64_t *a, const int64_t *b, size_t count) {
  size_t i = 0;
  while (i + 1 < count && a[i] == b[i]) {
    i++;
  }
  return a[i] > b[i];
}

static void sort_machines(const ruled_walk *self, int64_t *entry) {
  for (size_t next = 1; next < self->m; next++) {
    for (size_t place = next; place > 0 && self->group_at[place - 1] == self->group_at[place];
         place--) {
      int64_t *later = entry + entries_of(self, place);
      int64_t *earlier = later - self->stride;
      if (!goes_after(earlier, later, self->stride)) {
        break;
      }
      for (size_t i = 0; i < self->stride; i++) {
        int64_t held = earlier[i];
        earlier[i] = later[i];
        later[i] = held;
      }
      if (self->replaying) {
        uint32_t name = self->name[place];
        self->name[place] = self->name[place - 1];
        self->name[place - 1] = name;
      }
    }
  }
}

static int64_t pass_job(const ruled_walk *self, int64_t *entry, uint32_t choice) {
  const pm_wct_lane *lane = &self->lane[self->group_at[choice]];
  int64_t cost = pm_wct_decision_cost(lane->network, lane->node[entry[entries_of(self, choice)]]);
  pm_wct_follow(&self->shared.tracker, self->job, leader_at(self, choice), entry + 1, NULL);
  for (size_t place = 0; place < self->m; place++) {
    entry[0] += advance(self, place, entry + entries_of(self, place), place == choice);
  }
  sort_machines(self, entry);
  return cost;
}

static int64_t make_move(const pm_wct_walk *walk, const int64_t *entry, uint32_t choice,
                         int64_t *child) {
  return pass_job((const ruled_walk *)walk, memcpy(child, entry, walk->entries * sizeof *entry),
                  choice);
}

static void begin_step(pm_wct_walk *walk, size_t step) {
  ruled_walk *self = (ruled_walk *)walk;
  self->step = step;
  self->job = pm_wct_job_at(self->order, step);
}

/* Watches the active rules from `first` to `end`. */
static void watch(watched_rules *rules, const ruled_walk *self, size_t first, size_t end,
                  double caution, pm_wct_pool *pool) {
  const pm_wct_ruled *ruled = self->ruled;
  uint32_t *rule = pm_wct_take(pool, end - first, sizeof *rule);
  size_t count = 0;
  for (size_t r = first; r < end && rule != NULL; r++) {
    rule[count] = (uint32_t)r;
    count += ruled->scope.active[r];
  }
  pm_wct_tracker_init(&rules->tracker, &ruled->scope, rule, count, self->order, MOST_WORDS, pool);
  pm_wct_strain_init(&rules->strain, &rules->tracker, ruled, caution, pool);
}

static void open_lane(void *context, size_t group) {
  ruled_walk *self = context;
  if (!pm_wct_lane_init(&self->lane[group], self->ruled, group, self->order)) {
    self->lacks_lane = true;
  }
}

/* Returns whether all rules are tracked exactly, and all paths are there. */
static bool prepare_walk(ruled_walk *self, double caution, pm_wct_pool *pool) {
  const pm_wct_ruled *ruled = self->ruled;
  const size_t *first_rule = ruled->scope.book->first_rule;
  pm_wct_divide_work(ruled->budget, ruled->groups, open_lane, self);
  pool->failed |= self->lacks_lane;
  watch(&self->shared, self, 0, first_rule[0], caution, pool);
  bool exact = self->shared.tracker.exact && self->order == NULL && !ruled->relaxation.guessed;
  for (size_t g = 0, place = 0; g < ruled->groups && !pool->failed; g++) {
    size_t leader = ruled->group[g].leader;
    watch(&self->own[g], self, first_rule[leader], first_rule[leader + 1], caution, pool);
    exact = exact && self->own[g].tracker.exact;
    self->stride = pm_wct_max_size(self->stride, 1 + self->own[g].tracker.words);
    for (size_t k = leader; k < self->m; k++) {
      if (ruled->group_of[k] == g) {
        self->group_at[place] = (uint32_t)g;
        self->name[place++] = (uint32_t)k;
      }
    }
  }
  self->walk = (pm_wct_walk){.steps = ruled->relaxation.of.n,
                             .entries = 1 + self->shared.tracker.words + self->m * self->stride,
                             .details = 1,
                             .most_moves = self->m,
                             .state_work = 60 + self->m * (30 + 10 * self->stride),
                             .begin_step = begin_step,
                             .list_moves = list_moves,
                             .make_move = make_move};
  return exact;
}

/* Returns false if a machine has no path. */
static bool set_first_state(const ruled_walk *self, int64_t *entry) {
  for (size_t i = 0; i < self->shared.tracker.words; i++) {
    entry[1 + i] = self->shared.tracker.first[i];
  }
  for (size_t place = 0; place < self->m; place++) {
    size_t g = self->group_at[place];
    const pm_wct_lane *lane = &self->lane[g];
    int64_t *own = entry + entries_of(self, place);
    if (lane->root == PM_WCT_DEAD_END) {
      return false;
    }
    entry[0] +=
        pm_wct_max(lane->network->from[lane->root] - self->ruled->relaxation.shortest[g], 0);
    own[0] = lane->root;
    memcpy(own + 1, self->own[g].tracker.first, self->own[g].tracker.words * sizeof *own);
  }
  return true;
}

static void replay(ruled_walk *self, int64_t *entry, const uint32_t *choice, uint32_t *machine) {
  self->replaying = true;
  for (size_t step = 0; step < self->walk.steps; step++) {
    begin_step(&self->walk, step);
    machine[self->job] = self->name[choice[step]];
    pass_job(self, entry, choice[step]);
  }
}

/* Where all rules are tracked, equal states have the same solutions ahead, and a variable that is
 * not fixed is in no rule that counts. So a solution took a dropped move, or is no cheaper than the
 * best walk. */
static int64_t proven_bound(const pm_wct_relaxation *relaxation, const pm_wct_beam *beam) {
  int64_t bound =
      pm_wct_min(relaxation->upper, pm_wct_cost_with_loss(relaxation, beam->least_dropped));
  return beam->cost == INT64_MAX ? bound : pm_wct_min(bound, relaxation->of.constant + beam->cost);
}

bool pm_wct_walk_rules(const pm_wct_ruled *ruled, pm_wct_ruled_beam *wanted) {
  pm_wct_pool pool = {.budget = ruled->budget};
  ruled_walk self = {.ruled = ruled,
                     .order = wanted->order,
                     .m = ruled->scope.book->problem.m,
                     .slack = pm_wct_slack(&ruled->relaxation)};
  self.lane = pm_wct_take(&pool, ruled->groups, sizeof *self.lane);
  self.own = pm_wct_take(&pool, ruled->groups, sizeof *self.own);
  self.group_at = pm_wct_take(&pool, self.m, sizeof *self.group_at);
  self.name = pm_wct_take(&pool, self.m, sizeof *self.name);
  bool exact = !pool.failed && prepare_walk(&self, wanted->caution, &pool);
  int64_t *first = pm_wct_take(&pool, self.walk.entries, sizeof *first);
  pm_wct_beam beam = {.width = wanted->width,
                      .finished = !pm_wct_stopped(pool.budget),
                      .least_dropped = INT64_MAX,
                      .cost = INT64_MAX,
                      .choice = pm_wct_take(&pool, self.walk.steps, sizeof *beam.choice)};
  self.walk.first = first;
  bool fits = !pool.failed && (!beam.finished || !set_first_state(&self, first) ||
                               pm_wct_run_beam(&beam, &self.walk, pool.budget));
  wanted->found = fits && beam.finished && beam.cost < INT64_MAX;
  wanted->bound = fits && beam.finished && exact ? proven_bound(&ruled->relaxation, &beam) : 0;
  if (wanted->found) {
    replay(&self, first, beam.choice, wanted->machine);
  }
  for (size_t g = 0; self.lane != NULL && g < ruled->groups; g++) {
    pm_wct_lane_free(&self.lane[g], pool.budget);
  }
  pm_wct_release(&pool);
  return fits;
}
