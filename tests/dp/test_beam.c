/* The beam on a made-up walk, against a plain table. Its layers are large enough to be shared among
 * threads, to go unmerged, to be leapt over, and to have their links pruned. */
#include "engine/beam.h"
#include "support/crews.h"

#include <string.h>

enum {
  STEPS = 60,
  PLACES = 3000,
  CHOICES = 3,
  LONGEST_LEAP = 4,
};

#define UNREACHED INT64_MAX

/* A state is a place, and the choice that led there as its detail. */
typedef struct {
  pm_wct_walk walk;
  uint64_t seed;
  size_t step;
  size_t leaps;
  size_t length[STEPS]; /* of each leap */
} maze;

typedef struct {
  int64_t place; /* or -1 */
  int64_t cost;
} passage;

/* Most steps only turn the places round, so that no two states meet. */
static passage passage_at(const maze *self, size_t step, int64_t place, uint32_t choice) {
  uint64_t random = pm_wct_hash(self->seed + ((step * PLACES + (size_t)place) * CHOICES + choice));
  int64_t cost = (int64_t)(random >> 54);
  if (step % 20 < 10) {
    return (passage){(int64_t)(random % PLACES), cost};
  }
  return (passage){choice == random % CHOICES ? (place + 7) % PLACES : -1, cost};
}

static passage passage_from(const maze *self, int64_t place, uint32_t choice) {
  return passage_at(self, self->step, place, choice);
}

static void begin_step(pm_wct_walk *walk, size_t step) {
  ((maze *)walk)->step = step;
}

static size_t list_moves(const pm_wct_walk *walk, const int64_t *entry, int64_t cost,
                         pm_wct_move *move, pm_wct_listing *listing) {
  size_t count = 0;
  for (uint32_t choice = 0; choice < CHOICES; choice++) {
    passage way = passage_from((const maze *)walk, entry[walk->details], choice);
    move[count] = (pm_wct_move){{0, choice}, (double)(cost + way.cost), cost + way.cost};
    count += way.place >= 0;
  }
  listing->format.least = 0;
  listing->format.greatest = PLACES;
  return count;
}

static int64_t make_move(const pm_wct_walk *walk, const int64_t *entry, uint32_t choice,
                         int64_t *child) {
  passage way = passage_from((const maze *)walk, entry[walk->details], choice);
  child[0] = choice;
  child[walk->details] = way.place;
  return way.cost;
}

/* Without a detail, its states are packed. */
static maze make_maze(uint64_t seed, size_t details) {
  static const int64_t first[] = {0, 0};
  return (maze){.walk = {STEPS, 1 + details, details, first, CHOICES, 100, begin_step, list_moves,
                         make_move, NULL},
                .seed = seed};
}

typedef struct {
  passage at;
  size_t depth;
  pm_wct_link link; /* two bits of its choice for each step */
} leaper;

typedef struct {
  size_t count;
  leaper waiting[PM_WCT_FLOCK + LONGEST_LEAP * CHOICES];
} leapers;

static bool begin_leap(pm_wct_walk *walk, size_t steps) {
  maze *self = (maze *)walk;
  self->step += self->leaps == 0 ? 0 : self->length[self->leaps - 1];
  self->length[self->leaps++] = steps;
  return true;
}

static size_t rank_state(const pm_wct_walk *walk, const int64_t *entry, int64_t cost,
                         pm_wct_move *move, pm_wct_listing *listing) {
  (void)walk, (void)entry, (void)listing;
  *move = (pm_wct_move){.rank = (double)cost, .bound = cost};
  return 1;
}

static void take_off(const pm_wct_walk *walk, void *room, const int64_t *entry, int64_t cost,
                     uint32_t parent) {
  leapers *own = room;
  own->waiting[own->count++] = (leaper){{entry[walk->details], cost}, 0, {parent, 0}};
}

static size_t fly(const pm_wct_walk *walk, void *room, pm_wct_states *landed) {
  const maze *self = (const maze *)walk;
  leapers *own = room;
  size_t tried = 0;
  for (; own->count > 0 && landed->count < PM_WCT_FLOCK; tried++) {
    leaper from = own->waiting[--own->count];
    if (from.depth == self->length[self->leaps - 1]) {
      pm_wct_states_pack(landed, (int64_t[]){0, from.at.place}, from.at.cost,
                         pm_wct_states_append(landed, from.link));
      continue;
    }
    for (uint32_t choice = 0; choice < CHOICES; choice++) {
      passage way = passage_at(self, self->step + from.depth, from.at.place, choice);
      own->waiting[own->count] =
          (leaper){{way.place, from.at.cost + way.cost},
                   from.depth + 1,
                   {from.link.parent, from.link.choice | choice << 2 * from.depth}};
      own->count += way.place >= 0;
    }
  }
  return tried;
}

static maze make_leaping_maze(uint64_t seed) {
  static const pm_wct_leaps leaps = {LONGEST_LEAP, sizeof(leapers), begin_leap,
                                     NULL,         take_off,        fly};
  maze self = make_maze(seed, 1);
  self.walk.leaps = &leaps;
  self.walk.list_moves = rank_state;
  return self;
}

/* Of three in turn: packed, with a detail, and leaping. */
static maze any_maze(int round) {
  uint64_t seed = (uint64_t)round << 32;
  return round % 3 == 2 ? make_leaping_maze(seed) : make_maze(seed, (size_t)round % 3);
}

/* Counts the states too. */
static int64_t least_cost(maze self, size_t *states) {
  static int64_t cost[2][PLACES];
  for (size_t cell = 0; cell < PLACES; cell++) {
    cost[0][cell] = cell == 0 ? 0 : UNREACHED;
  }
  int64_t least = UNREACHED;
  for (self.step = 0; self.step < STEPS; self.step++) {
    const int64_t *before = cost[self.step % 2];
    int64_t *after = cost[1 - self.step % 2];
    for (size_t cell = 0; cell < PLACES; cell++) {
      after[cell] = UNREACHED;
    }
    least = UNREACHED;
    for (int64_t i = 0; i < (int64_t)PLACES * CHOICES; i++) {
      passage way = passage_from(&self, i / CHOICES, (uint32_t)(i % CHOICES));
      if (way.place >= 0 && before[i / CHOICES] != UNREACHED) {
        *states += after[way.place] == UNREACHED;
        after[way.place] = pm_wct_min(after[way.place], before[i / CHOICES] + way.cost);
        least = pm_wct_min(least, after[way.place]);
      }
    }
  }
  return least;
}

static int64_t cost_of(maze self, const uint32_t *choice) {
  passage at = {0, 0};
  for (size_t step = 0, leap = 0; step < STEPS; leap++) {
    for (size_t i = 0; i < (self.leaps == 0 ? 1 : self.length[leap]); i++, step++) {
      passage way =
          at.place < 0 ? at : passage_at(&self, step, at.place, choice[leap] >> 2 * i & 3);
      at = (passage){way.place, at.cost + way.cost};
    }
  }
  return at.place >= 0 ? at.cost : -1;
}

/* Returns whether the memory sufficed. A walk that it finds must have the cost that it claims. */
static bool run_beam(maze self, pm_wct_beam *beam, pm_wct_options options) {
  pm_wct_budget budget;
  pm_wct_crew crew;
  uint32_t choice[STEPS];
  begin_crew(&budget, &crew, options.threads);
  budget.options.memory_limit = options.memory_limit > 0 ? options.memory_limit : SIZE_MAX;
  budget.options.work_limit = options.work_limit > 0 ? HEAD_START + options.work_limit : UINT64_MAX;
  beam->choice = choice;
  bool fits = pm_wct_run_beam(beam, &self.walk, &budget);
  beam->choice = NULL;
  CU_ASSERT(!beam->finished || cost_of(self, choice) == beam->cost);
  CU_ASSERT(budget.memory == 0 && (!beam->finished || crew.hired + 1 == (size_t)options.threads));
  pm_wct_dismiss(&crew);
  return fits;
}

static void an_exact_pass_equals_the_table(void) {
  for (int round = 0; round < 9; round++) {
    maze self = any_maze(round);
    size_t states = 0;
    pm_wct_beam beam = {0};
    CU_ASSERT(run_beam(self, &beam, (pm_wct_options){.threads = 1 + round / 3}));
    CU_ASSERT(beam.finished && beam.cost == least_cost(self, &states));
    CU_ASSERT(beam.states > states && beam.least_dropped == INT64_MAX);
  }
}

static void a_narrow_beam_bounds_what_it_drops(void) {
  for (int round = 0; round < 9; round++) {
    maze self = any_maze(round);
    size_t states = 0;
    int64_t least = least_cost(self, &states);
    pm_wct_beam beam = {.width = 300};
    CU_ASSERT(run_beam(self, &beam, (pm_wct_options){.threads = 1 + round / 3}) && beam.finished);
    CU_ASSERT(beam.cost >= least && pm_wct_min(beam.cost, beam.least_dropped) <= least);
    CU_ASSERT(beam.states < (size_t)(self.walk.leaps == NULL ? 2 : 10) * 300 * STEPS);
  }
}

/* The limits rise until a pass gets through. */
static void check_limits(maze self) {
  size_t states = 0;
  int64_t least = least_cost(self, &states);
  for (int kind = 0; kind < 3; kind++) {
    pm_wct_beam beam = {0};
    size_t limit = 1000;
    for (; !beam.finished; limit *= 2) {
      beam = (pm_wct_beam){.most_states = kind == 0 ? limit : 0};
      pm_wct_options options = {
          .threads = 2, .memory_limit = kind == 1 ? limit : 0, .work_limit = kind == 2 ? limit : 0};
      CU_ASSERT(run_beam(self, &beam, options) || kind == 1);
    }
    CU_ASSERT(beam.cost == least && limit > states);
  }
}

static void a_limit_leaves_a_pass_unfinished_or_right(void) {
  check_limits(make_maze(1, 1));
  check_limits(make_leaping_maze(1));
}

static void a_layer_that_could_not_grow_tries_again(void) {
  for (long successes = 0; successes < 3; successes++) {
    pm_wct_budget budget;
    pm_wct_budget_init(&budget, NULL);
    pm_wct_states layer = {.budget = &budget};
    pm_wct_link link = {0, 0};
    CU_ASSERT_FATAL(pm_wct_states_reset(&layer, (pm_wct_state_format){1, 0, 0, PLACES}, 8));
    for (int64_t place = 0; place < 8; place++) {
      pm_wct_states_add(&layer, &place, 0, link);
    }
    fail_allocation_after(successes);
    CU_ASSERT_EQUAL(pm_wct_states_add(&layer, (int64_t[]){8}, 0, link), SIZE_MAX);
    CU_ASSERT_EQUAL_FATAL(layer.room, 8);
    for (int64_t place = 0; place < 30; place++) {
      CU_ASSERT_EQUAL(pm_wct_states_add(&layer, &place, 0, link), (size_t)place);
    }
    pm_wct_states_free(&layer);
  }
}

static bool stop_at_once(void *context) {
  (void)context;
  return true;
}

static void only_a_large_layer_looks_at_the_limits_while_it_is_cleared(void) {
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, &(pm_wct_options){.stop = stop_at_once});
  pm_wct_states layer = {.budget = &budget};
  pm_wct_state_format format = {1, 0, 0, PLACES};
  CU_ASSERT(pm_wct_states_reset(&layer, format, PLACES) && !pm_wct_stopped(&budget));
  CU_ASSERT(!pm_wct_states_reset(&layer, format, 1 << 20) && pm_wct_stopped(&budget));
  pm_wct_states_free(&layer);
}

CU_TestInfo tests[] = {TEST(only_a_large_layer_looks_at_the_limits_while_it_is_cleared),
                       TEST(a_layer_that_could_not_grow_tries_again),
                       TEST(an_exact_pass_equals_the_table),
                       TEST(a_narrow_beam_bounds_what_it_drops),
                       TEST(a_limit_leaves_a_pass_unfinished_or_right),
                       CU_TEST_INFO_NULL};
