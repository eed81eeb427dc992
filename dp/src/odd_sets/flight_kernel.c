/* A leap goes depth first, with a flock of moves at a time. Whether a move survives is as good as
 * random. So no loop branches on that, and none has to wait for it to go on with the next move. */
#include "odd_sets/flight.h"

/* A state before some job of the leap. Its machines' stations follow, and then those that they
 * reach by skipping the job. */
typedef struct {
  int64_t cost;
  uint64_t tallies;
  uint64_t link; /* the choice below the parent */
  int32_t loss;  /* once its takers are listed, with what all machines lose by skipping */
  _Alignas(16) uint32_t station[];
} flyer;

/* Some places of a flyer whose machines may take the job. The move is that of the first. */
typedef struct {
  uint32_t flyer; /* as an offset */
  uint32_t places;
} flyer_move;

/* The flyers before one job, and their moves. */
typedef struct {
  size_t flyers;
  size_t moves;
  size_t tried;
  uint32_t alive[PM_WCT_FLOCK]; /* the flyers' offsets */
} flock;

/* The flyers and the moves of each flock follow. */
typedef struct {
  _Alignas(16) size_t depth;
  flock flock[PM_WCT_LONGEST_LEAP + 1];
} flight;

#define INLINE static inline __attribute__((always_inline))

INLINE uint32_t flyer_bytes(size_t places) {
  return (uint32_t)(sizeof(flyer) + 2 * places * sizeof(uint32_t));
}

INLINE size_t flock_bytes(size_t places) {
  return PM_WCT_FLOCK * (flyer_bytes(places) + (places + 1) * sizeof(flyer_move));
}

static size_t room_for(size_t places) {
  return sizeof(flight) + (PM_WCT_LONGEST_LEAP + 1) * flock_bytes(places);
}

INLINE char *flyers_of(flight *room, size_t depth, size_t places) {
  return (char *)(room + 1) + depth * flock_bytes(places);
}

INLINE flyer *flyer_at(char *flyers, size_t offset) {
  return (void *)(flyers + offset);
}

INLINE flyer_move *moves_of(flight *room, size_t depth, size_t places) {
  return (void *)(flyers_of(room, depth, places) + (size_t)PM_WCT_FLOCK * flyer_bytes(places));
}

INLINE const pm_wct_platform *platform_at(const pm_wct_flight_plan *plan, size_t depth) {
  return pm_wct_platform_of(&plan->stations, plan->first + depth);
}

INLINE void take_off(flight *room, const int64_t *entry, int64_t cost, uint32_t parent,
                     size_t places, bool is_wide) {
  flock *first = room->flock;
  uint32_t offset = (uint32_t)first->flyers * flyer_bytes(places);
  flyer *own = flyer_at(flyers_of(room, 0, places), offset);
  own->cost = cost;
  own->tallies = (uint64_t)entry[PM_WCT_PAIR_TALLIES];
  own->link = (uint64_t)parent << 32;
  own->loss = (int32_t)entry[PM_WCT_LOSS];
  for (size_t place = 0; place < places; place++) {
    own->station[place] = pm_wct_field_of(entry, place, is_wide) * (uint32_t)sizeof(pm_wct_station);
  }
  first->alive[first->flyers++] = offset;
}

/* Makes all machines skip the job, and returns the places of those that may take it instead. */
INLINE uint32_t find_takers(flyer *own, const pm_wct_station *station, int32_t slack,
                            size_t places) {
  const pm_wct_station *at[PM_WCT_MOST_PAIRING_MACHINES];
  int32_t loss = own->loss;
  for (size_t place = 0; place < places; place++) {
    at[place] = pm_wct_station_at(station, own->station[place]);
    loss += at[place]->skip_loss;
  }
  own->loss = loss;
  uint64_t takers = 0;
  uint32_t beyond = (uint32_t)pm_wct_max(2 * slack + 2 - loss, 0);
  for (size_t place = places; place-- > 0;) {
    own->station[places + place] = at[place]->skip;
    takers = 2 * takers + (at[place]->take_loss < beyond);
  }
  return (uint32_t)takers;
}

/* The list of moves is its own queue: each adds one for its further places. */
INLINE void list_moves(const pm_wct_flight_plan *plan, flight *room, size_t depth, size_t places) {
  const pm_wct_station *station = platform_at(plan, depth)->station;
  const int32_t slack = plan->stations.slack;
  char *flyers = flyers_of(room, depth, places);
  flyer_move *move = moves_of(room, depth, places);
  flock *own = &room->flock[depth];
  size_t count = own->flyers;
  uint32_t takers[PM_WCT_FLOCK];
  for (size_t i = 0; i < count; i++) {
    takers[i] = find_takers(flyer_at(flyers, own->alive[i]), station, slack, places);
  }
  size_t moves = 0;
  for (size_t i = 0; i < count; i++) {
    move[moves] = (flyer_move){own->alive[i], takers[i]};
    moves += takers[i] != 0;
  }
  for (size_t i = 0; i < moves; i++) {
    uint32_t further = move[i].places & (move[i].places - 1);
    move[moves] = (flyer_move){move[i].flyer, further};
    moves += further != 0;
  }
  own->moves = moves;
  own->tried = own->flyers = 0;
}

/* Stores the states after the flock's next moves. A move is doomed if the next one of its flyer has
 * an equal load. A tally counts modulo 4. */
INLINE void give_job(const pm_wct_flight_plan *plan, flight *room, size_t depth, size_t count,
                     size_t places) {
  const pm_wct_platform *platform = platform_at(plan, depth);
  const pm_wct_formulation *of = &plan->stations.pairing->relaxation.of;
  const pm_wct_station *station = platform->station;
  const flyer_move *move = moves_of(room, depth, places) + room->flock[depth].tried;
  const int64_t least_end = platform->loads.first + of->p[platform->job];
  const int64_t w = of->w[platform->job];
  const int32_t doom = plan->stations.slack + 1;
  const size_t shift = depth * (size_t)plan->choice_bits;
  char *parents = flyers_of(room, depth, places);
  char *children = flyers_of(room, depth + 1, places);
  for (size_t i = 0; i < count; i++) {
    const flyer *parent = flyer_at(parents, move[i].flyer);
    flyer *child = flyer_at(children, i * flyer_bytes(places));
    uint32_t further = move[i].places & (move[i].places - 1);
    uint64_t place = (uint64_t)__builtin_ctz(move[i].places);
    size_t other = (size_t)__builtin_ctz(further | UINT32_C(1) << (places - 1));
    const pm_wct_station *taker = pm_wct_station_at(station, parent->station[place]);
    int is_twin =
        (further != 0) & (pm_wct_station_at(station, parent->station[other])->load == taker->load);
    child->cost = parent->cost + w * (least_end + taker->load);
    child->tallies = parent->tallies ^ taker->pairs ^ (parent->tallies & taker->pairs) << 1;
    child->link = parent->link | place << shift;
    child->loss = parent->loss + (int32_t)taker->take_loss - (doom & (is_twin - 1));
    memcpy(child->station, parent->station + places, places * sizeof *child->station);
    child->station[place] = taker->take;
  }
  for (uint64_t last = platform->last; last != 0; last &= last - 1) {
    int bit = __builtin_ctzll(last);
    for (size_t i = 0; i < count; i++) {
      flyer *child = flyer_at(children, i * flyer_bytes(places));
      child->loss += platform->shortfall[bit / 2][child->tallies >> bit & 3];
      child->tallies &= ~(UINT64_C(3) << bit);
    }
  }
}

INLINE pm_wct_leanings foresee(const pm_wct_station *station, const flyer *own, size_t places) {
  pm_wct_forecast forecast = pm_wct_begin_forecast();
#pragma GCC unroll 4
  for (size_t place = 0; place < places; place += 2) {
    pm_wct_add_machines(&forecast, &pm_wct_station_at(station, own->station[place])->stance,
                        &pm_wct_station_at(station, own->station[place + 1])->stance);
  }
  return pm_wct_foreseen_losses(forecast);
}

/* Finds which of the flock's first flyers are alive. What each can afford is rounded up. */
INLINE void look_out(const pm_wct_flight_plan *plan, flight *room, size_t depth, size_t count,
                     size_t places) {
  const pm_wct_station *station = platform_at(plan, depth)->station;
  const int32_t slack = plan->stations.slack;
  const int64_t per_unit = (INT64_C(1) << 32) / plan->stations.unit + 1;
  char *flyers = flyers_of(room, depth, places);
  bool lives[PM_WCT_FLOCK];
  for (size_t i = 0; i < count; i++) {
    const flyer *own = flyer_at(flyers, i * flyer_bytes(places));
    uint8_t affordable = (uint8_t)((slack - own->loss) * per_unit >> 32);
    lives[i] =
        (own->loss <= slack) & pm_wct_lanes_within(foresee(station, own, places), affordable);
  }
  flock *own = &room->flock[depth];
  size_t alive = 0;
  for (uint32_t i = 0; i < count; i++) {
    own->alive[alive] = i * flyer_bytes(places);
    alive += lives[i];
  }
  own->flyers = alive;
}

INLINE void land(const pm_wct_station *station, const flyer *own, uint64_t *record, size_t places,
                 bool is_wide) {
  int32_t load[PM_WCT_MOST_PAIRING_MACHINES];
  int32_t rank[PM_WCT_MOST_PAIRING_MACHINES] = {0};
  for (size_t place = 0; place < places; place++) {
    load[place] = pm_wct_station_at(station, own->station[place])->load;
  }
  pm_wct_rank_loads(load, places, rank);
  int64_t *entry = (int64_t *)record + 1;
  record[0] = (uint64_t)own->cost;
  entry[PM_WCT_LOSS] = own->loss;
  entry[PM_WCT_PAIR_TALLIES] = (int64_t)own->tallies;
  for (size_t place = 0; place < places; place++) {
    size_t to = (size_t)rank[place];
    pm_wct_set_field(entry, to, own->station[place] / (uint32_t)sizeof *station, is_wide);
    pm_wct_set_field(entry, places + to, (uint32_t)load[place], is_wide);
  }
}

INLINE size_t fly(const pm_wct_flight_plan *plan, flight *room, pm_wct_states *landed,
                  size_t places) {
  if (room->flock->flyers > 0) {
    list_moves(plan, room, 0, places);
  }
  while (room->depth > 0 && room->flock[room->depth].tried == room->flock[room->depth].moves) {
    room->depth--;
  }
  flock *from = &room->flock[room->depth];
  size_t tried = pm_wct_min_size(from->moves - from->tried, PM_WCT_FLOCK);
  size_t depth = room->depth + 1;
  give_job(plan, room, room->depth, tried, places);
  look_out(plan, room, depth, tried, places);
  from->tried += tried;
  if (plan->first + depth < plan->end) {
    list_moves(plan, room, depth, places);
    room->depth = tried > 0 ? depth : 0;
    return tried;
  }
  const pm_wct_station *station = platform_at(plan, depth)->station;
  for (size_t i = 0; i < from[1].flyers; i++) {
    const flyer *own = flyer_at(flyers_of(room, depth, places), from[1].alive[i]);
    pm_wct_link link = {(uint32_t)(own->link >> 32), (uint32_t)own->link};
    land(station, own, pm_wct_states_append(landed, link), places, plan->is_wide);
  }
  return tried;
}

/* The loops over few places are unrolled. */

static void take_off_any(const pm_wct_walk *walk, void *room, const int64_t *entry, int64_t cost,
                         uint32_t parent) {
  const pm_wct_flight_plan *plan = (const pm_wct_flight_plan *)walk;
  plan->places == 4   ? take_off(room, entry, cost, parent, 4, plan->is_wide)
  : plan->places == 8 ? take_off(room, entry, cost, parent, 8, plan->is_wide)
                      : take_off(room, entry, cost, parent, plan->places, plan->is_wide);
}

static size_t fly_any(const pm_wct_walk *walk, void *room, pm_wct_states *landed) {
  const pm_wct_flight_plan *plan = (const pm_wct_flight_plan *)walk;
  return plan->places == 4   ? fly(plan, room, landed, 4)
         : plan->places == 8 ? fly(plan, room, landed, 8)
                             : fly(plan, room, landed, plan->places);
}

const pm_wct_flight PM_WCT_FOR_ISA(pm_wct_flight_) = {room_for, take_off_any, fly_any};
