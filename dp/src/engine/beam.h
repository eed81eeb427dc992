/* The dynamic program in which all machines walk their networks together, one job a step. Within a
 * width it is a beam search, and without a loss it is exact. */
#ifndef PM_WCT_ENGINE_BEAM_H
#define PM_WCT_ENGINE_BEAM_H

#include "engine/states.h"

typedef struct {
  pm_wct_link link;
  double rank;   /* the lowest are kept, and -INFINITY always is */
  int64_t bound; /* on the schedules that make this move, in the walk's own unit */
} pm_wct_move;

/* One thread's own, while it lists the moves of a step. */
typedef struct {
  int64_t *scratch;           /* room for two states */
  pm_wct_state_format format; /* whose range is to be widened to the states that they lead to */
} pm_wct_listing;

typedef struct pm_wct_walk pm_wct_walk;

/* The most states that take off together, or land together. */
#define PM_WCT_FLOCK 128

/* A walk whose moves cost less than storing a state can leap. It then takes a few states at a time
 * through several steps within the cache, and only those that land make a layer. A link's choice
 * stands for the whole leap. Its states must have details. */
typedef struct {
  size_t longest; /* in steps */
  size_t room;    /* the bytes that each thread needs for its flights; zeroed at first */
  /* Called for each leap in turn. Returns false without room, which counts as a lack of memory. */
  bool (*begin)(pm_wct_walk *walk, size_t steps);
  /* May be null. One thread calls it as a leap begins, while others fly, to prepare the next. */
  void (*look_ahead)(pm_wct_walk *walk);
  void (*take_off)(const pm_wct_walk *walk, void *room, const int64_t *entry, int64_t cost,
                   uint32_t parent);
  /* Tries some of the moves that wait, and appends the states that land. Returns how many it
   * tried, which is 0 once none is left. */
  size_t (*fly)(const pm_wct_walk *walk, void *room, pm_wct_states *landed);
} pm_wct_leaps;

/* What a kind of network tells the beam. An implementation's structure begins with this one. */
struct pm_wct_walk {
  size_t steps;
  size_t entries;       /* of a state */
  size_t details;       /* as in its format */
  const int64_t *first; /* the state before the first step, which has cost 0; none is negative */
  size_t most_moves;    /* from one state */
  uint64_t state_work;
  /* May be null. Called for each step in turn, before its moves are listed. */
  void (*begin_step)(pm_wct_walk *walk, size_t step);
  /* Stores the moves worth making from a state, but for their parents, and returns how many.
   * Several threads may call this at once, and likewise the next. */
  size_t (*list_moves)(const pm_wct_walk *walk, const int64_t *entry, int64_t cost,
                       pm_wct_move *move, pm_wct_listing *listing);
  /* Stores the state that a move leads to in `child`, and returns what the move costs. */
  int64_t (*make_move)(const pm_wct_walk *walk, const int64_t *entry, uint32_t choice,
                       int64_t *child);
  /* Null, or what replaces `begin_step` and `make_move`. A state then lists a single move, which is
   * to leap, and only for a beam with a width. Such a beam is neither `exact` nor `supported`. */
  const pm_wct_leaps *leaps;
};

typedef struct {
  size_t width;       /* about the most moves to keep in a step; 0: all */
  bool exact;         /* gives up rather than drop a move, or use half of the memory left */
  size_t most_states; /* gives up beyond this many in all; 0: no limit */
  /* Null, or `most_moves` entries for each step. If no move is lost, they tell which choices lie on
   * a walk that costs at most `most_cost`. */
  uint8_t *supported;
  int64_t most_cost;

  /* Results. */
  bool finished;         /* if not, a limit ended it, and the rest means nothing */
  size_t states;         /* that it made, or tried in its leaps */
  int64_t least_dropped; /* the least bound of a move that found no room, or INT64_MAX */
  int64_t cost;          /* of the cheapest whole walk, or INT64_MAX */
  uint32_t *choice;      /* the caller's room for its choices, one for each step or leap */
} pm_wct_beam;

/* Returns false without memory. */
bool pm_wct_run_beam(pm_wct_beam *beam, pm_wct_walk *walk, pm_wct_budget *budget);

#endif
