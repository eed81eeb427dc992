/* Sets a pairing's beam up, ranks its states, and reads its schedule.
 *
 * A schedule loses what its paths do, and the price of each pair that it falls short of a set's
 * most. That is known at the set's last job.
 *
 * Machines with equal loads may be at different nodes, and so may those of equal states. Either can
 * still go on as the other would: that gives a schedule that is no dearer and has the same arcs,
 * and the diagram has lost none of those that matters. */
#include "odd_sets/walk.h"

#include "odd_sets/flight.h"

#include <math.h>

typedef struct {
  pm_wct_flight_plan plan;
  const pm_wct_pairing *pairing;
  size_t m;
  double *lift;    /* null, or each node's soft value less its hard one, in ticks */
  uint8_t *length; /* of each leap */
  size_t leaps;
} pairing_walk;

static bool begin_leap(pm_wct_walk *walk, size_t steps) {
  pairing_walk *self = (pairing_walk *)walk;
  self->length[self->leaps++] = (uint8_t)steps;
  self->plan.first = self->plan.end;
  self->plan.end += steps;
  return pm_wct_open_platforms(&self->plan.stations, self->plan.end);
}

/* If that fails, so will the leap that needs them. */
static void open_next_platforms(pm_wct_walk *walk) {
  pm_wct_flight_plan *plan = (pm_wct_flight_plan *)walk;
  pm_wct_open_platforms(&plan->stations, pm_wct_min_size(2 * plan->end - plan->first, walk->steps));
}

static size_t rank_state(const pm_wct_walk *walk, const int64_t *entry, int64_t cost,
                         pm_wct_move *move, pm_wct_listing *listing) {
  (void)cost, (void)listing;
  const pairing_walk *self = (const pairing_walk *)walk;
  const pm_wct_platform *platform = pm_wct_platform_of(&self->plan.stations, self->plan.first);
  bool is_wide = self->plan.is_wide;
  pm_wct_forecast forecast = pm_wct_begin_forecast();
  double lift = 0;
  for (size_t place = 0; place < self->plan.places; place += 2) {
    const pm_wct_station *a = &platform->station[pm_wct_field_of(entry, place, is_wide)];
    const pm_wct_station *b = &platform->station[pm_wct_field_of(entry, place + 1, is_wide)];
    pm_wct_add_machines(&forecast, &a->stance, &b->stance);
    lift += self->lift[a->node] + self->lift[b->node];
  }
  int64_t foreseen = pm_wct_greatest_lane(pm_wct_foreseen_losses(forecast));
  int64_t loss = (entry[PM_WCT_LOSS] + foreseen * self->plan.stations.unit)
                 << self->plan.stations.grain;
  *move = (pm_wct_move){.rank = (double)loss + lift, .bound = loss};
  return 1;
}

typedef struct {
  int32_t node;
  uint32_t name;
} named_machine;

static void sort_machines(const pairing_walk *self, named_machine *machine) {
  named_machine before[PM_WCT_MOST_PAIRING_MACHINES];
  int32_t load[PM_WCT_MOST_PAIRING_MACHINES] = {0};
  int32_t rank[PM_WCT_MOST_PAIRING_MACHINES] = {0};
  for (size_t place = 0; place < self->plan.places; place++) {
    before[place] = machine[place];
    load[place] = pm_wct_load_at(self->pairing, machine[place].node, 0);
  }
  pm_wct_rank_loads(load, self->plan.places, rank);
  for (size_t place = 0; place < self->plan.places; place++) {
    machine[rank[place]] = before[place];
  }
}

/* Turns the leaps' choices into the place that takes each job. */
static void spread_choices(const pairing_walk *self, uint32_t *choice) {
  size_t j = self->plan.walk.steps;
  for (size_t leap = self->leaps; leap-- > 0;) {
    uint32_t places = choice[leap];
    j -= self->length[leap];
    for (size_t i = 0; i < self->length[leap]; i++, places >>= self->plan.choice_bits) {
      choice[j + i] = places % (UINT32_C(1) << self->plan.choice_bits);
    }
  }
}

/* Replays the places in the diagram, carrying each machine's name along with its node. */
static void name_machines(const pairing_walk *self, uint32_t *choice) {
  const pm_wct_diagram *diagram = &self->pairing->diagram.whole;
  named_machine machine[PM_WCT_MOST_PAIRING_MACHINES] = {{0}};
  for (size_t place = 0; place < self->m; place++) {
    machine[place] = (named_machine){diagram->root, (uint32_t)place};
  }
  for (size_t leap = 0, j = 0; leap < self->leaps; leap++) {
    for (size_t end = j + self->length[leap]; j < end; j++) {
      for (size_t place = 0; place < self->m; place++) {
        int32_t v = machine[place].node;
        if (pm_wct_decides_on(self->pairing, v, j)) {
          machine[place].node = place == choice[j] ? diagram->node[v].take : diagram->node[v].skip;
        }
      }
      choice[j] = machine[choice[j]].name;
    }
    sort_machines(self, machine);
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
  pm_wct_flight_plan *plan = &self->plan;
  int64_t first[PM_WCT_FIRST_STATIONS + PM_WCT_MOST_PAIRING_MACHINES] = {0};
  plan->is_wide = self->pairing->has_wide_states;
  for (size_t place = 0; place < self->m; place++) {
    pm_wct_set_field(first, place, pm_wct_first_station(&plan->stations), plan->is_wide);
  }
  plan->places = ((self->m - 1) / PM_WCT_PLACES_AT_ONCE + 1) * PM_WCT_PLACES_AT_ONCE;
  plan->choice_bits = 64 - __builtin_clzll(plan->places - 1);
  size_t words = plan->places / (plan->is_wide ? 2 : 4);
  pm_wct_isa isa = pm_wct_isa_for(self->pairing->budget->options.isa);
  const pm_wct_flight *flight = PM_WCT_BY_ISA(pm_wct_flight_, isa);
  pm_wct_leaps leaps = {
      .longest = pm_wct_min_size(PM_WCT_LONGEST_LEAP, 32 / (size_t)plan->choice_bits),
      .room = flight->room(plan->places),
      .begin = begin_leap,
      .look_ahead = open_next_platforms,
      .take_off = flight->take_off,
      .fly = flight->fly,
  };
  plan->walk = (pm_wct_walk){.steps = self->pairing->relaxation.of.n,
                             .entries = PM_WCT_FIRST_STATIONS + 2 * words,
                             .details = PM_WCT_FIRST_STATIONS + words,
                             .first = first,
                             .most_moves = 1,
                             .state_work = 4 + 2 * plan->places,
                             .list_moves = rank_state,
                             .leaps = &leaps};
  self->length = pm_wct_alloc(self->pairing->budget, plan->walk.steps, sizeof *self->length);
  return self->length != NULL && pm_wct_run_beam(beam, &plan->walk, self->pairing->budget);
}

/* A schedule that the beam did not reach took a dropped move, or costs at least the target. */
static bool walk_once(pm_wct_pairing *pairing, pm_wct_beam *beam, int64_t target,
                      double temperature) {
  pm_wct_relaxation *relaxation = &pairing->relaxation;
  pm_wct_wide slack = pm_wct_ticks(target - 1, relaxation->precision) - relaxation->ticks;
  beam->finished = false;
  if (slack < 0 || slack > PM_WCT_FAR / PM_WCT_MOST_PAIRING_MACHINES) {
    return true;
  }
  pairing_walk self = {.pairing = pairing, .m = (size_t)relaxation->machines};
  bool fits = pm_wct_stations_init(&self.plan.stations, pairing, (int64_t)slack) &&
              (beam->width == 0 || find_lifts(&self, temperature)) &&
              (pm_wct_stopped(pairing->budget) || run_walk(&self, beam));
  if (fits && beam->finished) {
    int64_t bound = pm_wct_min(pm_wct_min(target, beam->cost),
                               pm_wct_cost_with_loss(relaxation, beam->least_dropped));
    relaxation->standing.bound = pm_wct_max(relaxation->standing.bound, bound);
    if (beam->cost < INT64_MAX) {
      spread_choices(&self, beam->choice);
      name_machines(&self, beam->choice);
    }
  }
  pm_wct_free(pairing->budget, self.length);
  pm_wct_free(pairing->budget, self.lift);
  pairing->has_wide_states |= self.plan.stations.are_too_many;
  pm_wct_stations_free(&self.plan.stations);
  return fits;
}

bool pm_wct_walk_pairing(pm_wct_pairing *pairing, pm_wct_beam *beam, int64_t target,
                         double temperature) {
  bool was_wide = pairing->has_wide_states;
  return walk_once(pairing, beam, target, temperature) ||
         (pairing->has_wide_states && !was_wide && walk_once(pairing, beam, target, temperature));
}
