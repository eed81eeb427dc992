/* Takes a beam's steps, each with as many shards as its work is worth. Threads meet twice a step:
 * when all moves are listed, and when all are made. */
#include "engine/beam.h"

#include "engine/shard.h"
#include "engine/trail.h"
#include "support/crew.h"

#include <math.h>
#include <string.h>

#define NO_WALK (INT64_MAX / 2)
/* In a step, for each shard. */
#define SHARD_WORK 8000
/* Merging equal states costs more than making them. Where it finds few, it is done only now and
 * then: as long as fewer than this part of the states go, and no less than once in so many steps.
 */
#define FEW_TWINS 0.25
#define MOST_UNMERGED_STEPS 7
#define LEAST_UNMERGED_MOVES 500

/* A leap is as long as lets about so many states land for each that goes on. */
#define LANDINGS_PER_STATE 1.8
/* The layer after it has room for so many times the states that take off, until it must grow. */
#define LEAP_GROWTH 2
/* A width does not hold within a leap. */
#define LONGEST_RANKED_LEAP 3

/* What finding the supported choices needs of a step. */
typedef struct {
  pm_wct_made_move *made;
  size_t moves;
  size_t states; /* after it */
} step_record;

typedef struct {
  pm_wct_beam *beam;
  pm_wct_walk *walk;
  pm_wct_budget *budget;
  pm_wct_shard *shard;
  size_t hands; /* the most shards */
  pm_wct_trail trail;
  step_record *record; /* only if the supported choices are wanted */
  pm_wct_step step;    /* the last one whose moves were made */
  size_t makers;       /* the shards that may have parcels from that step */
  size_t moves;        /* of that step */
  pm_wct_state_format format;
  size_t next;  /* step or leap */
  size_t left;  /* steps, as the next one begins */
  size_t leap;  /* the steps of the next one */
  size_t leapt; /* and of the last */
  size_t planned_leap;
  size_t next_merge;
  size_t unmerged_steps; /* between two merges */
  size_t states;
  size_t widest;
  size_t reserve; /* of memory, at which it gives up */
  bool out_of_memory;
} beam_run;

static bool is_listed(const beam_run *run) {
  return run->walk->leaps == NULL || run->beam->width > 0;
}

/* Completes a shard of the layer before the next step, and lists that step's moves. */
static void list_part(void *context, size_t part) {
  const beam_run *run = context;
  const pm_wct_beam *beam = run->beam;
  pm_wct_shard *shard = &run->shard[part];
  for (size_t sender = 0; sender < run->makers; sender++) {
    pm_wct_collect(shard, &run->shard[sender], &run->step);
  }
  if (run->left > 0 && !is_listed(run)) {
    pm_wct_count_leaps(shard, run->next);
  } else if (run->left > 0) {
    pm_wct_list_moves(shard, run->next, beam->exact ? beam->width : SIZE_MAX);
    if (beam->width > 0 && !beam->exact) {
      pm_wct_keep_best_moves(shard, (beam->width - 1) / run->step.shards + 1);
    }
  }
}

/* Hashing spreads the states evenly, so a small margin saves growing the layer. */
static void make_part(void *context, size_t part) {
  const beam_run *run = context;
  const pm_wct_step *step = &run->step;
  pm_wct_shard *shard = &run->shard[part];
  pm_wct_states *after = &shard->layer[1 - step->index % 2];
  size_t states = run->walk->leaps == NULL ? run->moves : LEAP_GROWTH * run->moves;
  size_t share = step->shards == 1 ? states : states / step->shards / 16 * 17 + 64;
  size_t expected = part < step->shards ? pm_wct_min_size(share, step->most_states + 1) : 0;
  if (part >= step->senders) {
    shard->moves = 0;
  }
  if (step->merges ? pm_wct_states_reset(after, run->format, expected)
                   : pm_wct_states_make_room(after, run->format, shard->moves)) {
    const pm_wct_leaps *leaps = run->walk->leaps;
    if (part == 0 && step->shards > 1 && leaps != NULL && leaps->look_ahead != NULL) {
      leaps->look_ahead(run->walk);
    }
    pm_wct_make_moves(shard, step);
  } else {
    shard->gave_up = true;
    shard->out_of_memory |= !pm_wct_stopped(run->budget);
  }
}

/* Returns whether all parts went well. */
static bool run_parts(beam_run *run, size_t parts, pm_wct_part_of *task) {
  pm_wct_divide_work(parts > 1 ? run->budget : NULL, parts, task, run);
  bool gave_up = false;
  for (size_t part = 0; part < parts; part++) {
    run->out_of_memory |= run->shard[part].out_of_memory;
    gave_up |= run->shard[part].gave_up;
  }
  return !gave_up && !run->out_of_memory;
}

static void plan_merge(beam_run *run, double twins) {
  if (twins > 1.5 * FEW_TWINS || run->moves < LEAST_UNMERGED_MOVES || run->record != NULL) {
    run->unmerged_steps /= 2;
  } else if (twins < FEW_TWINS && run->unmerged_steps < MOST_UNMERGED_STEPS) {
    run->unmerged_steps++;
  }
  run->next_merge = run->next + run->unmerged_steps;
}

/* Plans the leap after the next, which has begun. Returns the moves that the last one tried. */
static size_t plan_leap(beam_run *run) {
  size_t tried = 0;
  size_t landings = 1;
  size_t going_on = 1;
  for (size_t part = 0; part < run->hands; part++) {
    pm_wct_shard *shard = &run->shard[part];
    tried += shard->tried;
    landings += shard->landings;
    going_on += part < run->step.shards ? shard->moves : 0;
    shard->tried = shard->landings = 0;
  }
  double waste = log(fmax((double)landings / (double)going_on, 1.01)) / (double)run->leapt;
  double steps = fmin(log(LANDINGS_PER_STATE) / waste, (double)run->leapt + 2);
  steps = run->beam->width > 0 ? fmin(steps, LONGEST_RANKED_LEAP) : steps;
  run->planned_leap = pm_wct_min_size((size_t)lround(fmax(steps, 1)), run->walk->leaps->longest);
  return tried;
}

/* Takes over the links of the layer that is now complete. Returns whether it was small enough. */
static bool keep_layer(beam_run *run) {
  size_t step = run->step.index;
  size_t states = 0;
  for (size_t part = 0; part < run->step.shards; part++) {
    pm_wct_states *layer = &run->shard[part].layer[1 - step % 2];
    pm_wct_extend_trail(&run->trail, step, part, layer);
    states += layer->count;
  }
  pm_wct_prune_trail(&run->trail);
  if (run->record != NULL) {
    run->record[step].states = states;
  }
  run->widest = pm_wct_max_size(run->widest, states);
  if (run->walk->leaps != NULL) {
    states = plan_leap(run);
  } else if (run->step.merges) {
    plan_merge(run, 1 - (double)states / (double)run->moves);
  }
  run->states += states;
  return states <= run->step.most_states;
}

static void gather_moves(beam_run *run) {
  run->moves = 0;
  run->format = run->shard->listing.format;
  for (const pm_wct_shard *shard = run->shard; shard < run->shard + run->step.shards; shard++) {
    run->moves += shard->moves;
    run->format.least = pm_wct_min(run->format.least, shard->listing.format.least);
    run->format.greatest = pm_wct_max(run->format.greatest, shard->listing.format.greatest);
  }
}

static bool make_states(beam_run *run) {
  size_t most = run->beam->most_states;
  size_t worthwhile =
      run->moves * (run->walk->state_work + pm_wct_move_work(run->walk)) / SHARD_WORK;
  bool merges = run->next >= run->next_merge;
  size_t senders = run->step.shards;
  for (size_t part = 0; part < run->hands; part++) {
    run->shard[part].is_open = false;
    run->shard[part].taken = 0;
  }
  run->step = (pm_wct_step){
      .index = run->next,
      .senders = senders,
      .shards = merges ? pm_wct_max_size(pm_wct_min_size(run->hands, worthwhile), 1) : senders,
      .merges = merges,
      .is_listed = is_listed(run),
      .most_states = most == 0 ? SIZE_MAX - 1 : most - run->states,
  };
  if (run->record != NULL) {
    run->step.made = pm_wct_resize(run->budget, NULL, run->moves, sizeof *run->step.made);
    run->record[run->next] = (step_record){run->step.made, run->moves, 0};
    run->out_of_memory = run->step.made == NULL;
  }
  run->makers = pm_wct_max_size(senders, run->step.shards);
  return !run->out_of_memory && run_parts(run, run->makers, make_part);
}

/* Goes back through all moves, with the least cost from each state to the end. */
static void find_support(beam_run *run) {
  const pm_wct_walk *walk = run->walk;
  int64_t *to_end = pm_wct_alloc(run->budget, 2 * run->widest, sizeof *to_end);
  run->out_of_memory = to_end == NULL;
  for (size_t step = walk->steps; to_end != NULL && step-- > 0;) {
    const int64_t *after = to_end + (step + 1) % 2 * run->widest;
    int64_t *before = to_end + step % 2 * run->widest;
    uint8_t *supported =
        memset(run->beam->supported + step * walk->most_moves, 0, walk->most_moves);
    const step_record *record = &run->record[step];
    size_t parents = step == 0 ? 1 : record[-1].states;
    for (size_t i = 0; i < parents; i++) {
      before[i] = NO_WALK;
    }
    for (const pm_wct_made_move *made = record->made; made < record->made + record->moves; made++) {
      int64_t rest = after[made->child];
      before[made->link.parent] = pm_wct_min(before[made->link.parent], made->cost + rest);
      supported[made->link.choice] |= made->reached + rest <= run->beam->most_cost;
    }
  }
  pm_wct_free(run->budget, to_end);
}

static void trace_back(beam_run *run) {
  size_t name = 0;
  for (size_t part = 0; part < run->step.shards; part++) {
    const pm_wct_states *last = &run->shard[part].layer[run->next % 2];
    size_t state = pm_wct_cheapest_state(last);
    if (last->count > 0 && pm_wct_state_cost(last, state) < run->beam->cost) {
      run->beam->cost = pm_wct_state_cost(last, state);
      name = state << run->trail.name_bits | part;
    }
  }
  if (run->beam->cost < INT64_MAX) {
    pm_wct_trace_back(&run->trail, name, run->beam->choice);
  }
}

/* Returns false without memory. */
static bool begin_next(beam_run *run) {
  pm_wct_walk *walk = run->walk;
  run->leapt = run->leap;
  run->leap = pm_wct_min_size(run->planned_leap, run->left);
  if (run->left > 0 && walk->leaps != NULL) {
    run->out_of_memory = !walk->leaps->begin(walk, run->leap);
  } else if (run->left > 0 && walk->begin_step != NULL) {
    walk->begin_step(walk, run->next);
  }
  return !run->out_of_memory;
}

/* Returns whether it got to the end, or ran out of moves. */
static bool take_steps(beam_run *run) {
  pm_wct_walk *walk = run->walk;
  pm_wct_states_add(&run->shard->layer[0], walk->first, 0, (pm_wct_link){0, 0});
  for (run->left = walk->steps;; run->next++, run->left -= run->leap) {
    if (!begin_next(run) || pm_wct_memory_left(run->budget) < run->reserve ||
        !run_parts(run, run->step.shards, list_part) || (run->next > 0 && !keep_layer(run))) {
      return false;
    }
    if (run->left == 0) {
      break;
    }
    gather_moves(run);
    if (run->moves == 0) {
      return true;
    }
    if ((run->beam->exact && run->moves > run->beam->width) || !make_states(run)) {
      return false;
    }
  }
  trace_back(run);
  if (run->record != NULL) {
    find_support(run);
  }
  return !run->out_of_memory;
}

/* Returns false without memory. */
static bool begin_run(beam_run *run, pm_wct_pool *pool) {
  size_t steps = run->walk->steps;
  pool->failed = !pm_wct_trail_init(&run->trail, steps, run->hands, run->budget);
  run->record = run->beam->supported == NULL ? NULL : pm_wct_take(pool, steps, sizeof *run->record);
  run->shard = pool->failed ? NULL : pm_wct_take(pool, run->hands, sizeof *run->shard);
  bool fits = run->shard != NULL;
  for (size_t part = 0; run->shard != NULL && part < run->hands; part++) {
    pm_wct_shard_init(&run->shard[part], run->walk, run->budget);
    run->shard[part].number = part;
    run->shard[part].name_bits = run->trail.name_bits;
    fits = fits && !run->shard[part].out_of_memory;
  }
  pm_wct_state_format first = {.entries = run->walk->entries, .greatest = INT64_MAX};
  return fits && pm_wct_states_reset(&run->shard->layer[0], first, 1);
}

static void end_run(beam_run *run) {
  for (size_t step = 0; run->record != NULL && step < run->walk->steps; step++) {
    pm_wct_free(run->budget, run->record[step].made);
  }
  for (pm_wct_shard *shard = run->shard; shard < run->shard + run->hands; shard++) {
    run->beam->least_dropped = pm_wct_min(run->beam->least_dropped, shard->least_dropped);
    pm_wct_shard_free(shard);
  }
  run->beam->states = run->states;
  run->budget->states += run->states;
}

bool pm_wct_run_beam(pm_wct_beam *beam, pm_wct_walk *walk, pm_wct_budget *budget) {
  beam_run run = {
      .beam = beam,
      .walk = walk,
      .budget = budget,
      .hands =
          beam->supported != NULL ? 1 : pm_wct_min_size(pm_wct_hands(budget), PM_WCT_MOST_SHARDS),
      .step.shards = 1,
      .planned_leap = 1,
      .widest = 1,
      .reserve = beam->exact ? pm_wct_memory_left(budget) / 2 : 0,
  };
  pm_wct_pool pool = {.budget = budget};
  beam->least_dropped = INT64_MAX;
  beam->cost = INT64_MAX;
  run.out_of_memory = !begin_run(&run, &pool);
  beam->finished = !run.out_of_memory && take_steps(&run);
  if (run.shard != NULL) {
    end_run(&run);
  }
  pm_wct_release(&pool);
  pm_wct_trail_free(&run.trail);
  return !run.out_of_memory;
}
