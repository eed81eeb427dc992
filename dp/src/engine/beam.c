/* Each step lists and ranks the moves from their parents, so only the best ever become states. */
#include "engine/beam.h"

#include "support/select.h"

#include <math.h>
#include <string.h>

#define BETWEEN_POLLS 256
#define RANK_SAMPLES 255
#define NO_WALK (INT64_MAX / 2)

/* A move that was made. */
typedef struct {
  pm_wct_link link;
  uint32_t child;
  int64_t cost;
  int64_t reached; /* the least cost of a walk that ends with it */
} made_move;

/* What is kept of a step. */
typedef struct {
  pm_wct_link *link; /* of each state after it */
  size_t states;
  made_move *made; /* only if the supported choices are wanted */
  size_t moves;
} step_record;

typedef struct {
  pm_wct_beam *beam;
  pm_wct_walk *walk;
  pm_wct_budget *budget;
  pm_wct_states layer[2]; /* before even and odd steps */
  step_record *record;
  pm_wct_move *move; /* in the order of their parents */
  size_t moves;
  size_t room;
  size_t states;
  size_t widest;
  size_t reserve; /* of memory, at which it gives up */
  int64_t *entry; /* two rows */
  bool out_of_memory;
} beam_run;

/* Charges for the items from `index` on in batches, and returns whether to go on. */
static bool pay_for(beam_run *run, size_t index, size_t count, uint64_t work) {
  return index % BETWEEN_POLLS != 0 ||
         pm_wct_spend(run->budget, 50 + work * pm_wct_min_size(count - index, BETWEEN_POLLS));
}

static bool make_room(beam_run *run) {
  if (run->moves + run->walk->most_moves > run->room) {
    run->room = 2 * run->room + run->walk->most_moves + 64;
    pm_wct_move *move = pm_wct_resize(run->budget, run->move, run->room, sizeof *move);
    run->move = move != NULL ? move : run->move;
    run->out_of_memory = move == NULL;
  }
  return !run->out_of_memory;
}

static bool list_moves(beam_run *run, const pm_wct_states *before) {
  pm_wct_walk *walk = run->walk;
  run->moves = 0;
  for (size_t parent = 0; parent < before->count; parent++) {
    if (!pay_for(run, parent, before->count, walk->state_work) || !make_room(run)) {
      return false;
    }
    int64_t cost = pm_wct_states_get(before, parent, run->entry);
    size_t count = walk->list_moves(walk, run->entry, cost, run->move + run->moves);
    for (; count > 0; count--) {
      run->move[run->moves++].link.parent = (uint32_t)parent;
    }
    if (run->beam->exact && run->moves > run->beam->width) {
      return false;
    }
  }
  return true;
}

/* A sample of the ranks gives the threshold. */
static void keep_best_moves(beam_run *run) {
  size_t width = run->beam->width;
  if (width == 0 || run->moves == 0 || run->moves <= width) {
    return;
  }
  double sample[RANK_SAMPLES] = {0};
  size_t samples = pm_wct_min_size(run->moves, pm_wct_min_size(RANK_SAMPLES, 15 + width / 2));
  for (size_t i = 0; i < samples; i++) {
    sample[i] = run->move[i * run->moves / samples].rank;
  }
  double threshold = pm_wct_select(sample, samples, (width - 1) * samples / run->moves);
  size_t kept = 0;
  for (size_t i = 0; i < run->moves; i++) {
    double rank = run->move[i].rank;
    if (rank == -INFINITY || (rank <= threshold && kept < (rank < threshold ? 3 : 1) * width)) {
      run->move[kept++] = run->move[i];
    } else {
      run->beam->least_dropped = pm_wct_min(run->beam->least_dropped, run->move[i].bound);
    }
  }
  run->moves = kept;
}

static bool make_states(beam_run *run, const pm_wct_states *before, pm_wct_states *after,
                        step_record *record) {
  pm_wct_walk *walk = run->walk;
  size_t room = run->beam->most_states == 0 ? SIZE_MAX - 1 : run->beam->most_states - run->states;
  if (run->beam->supported != NULL) {
    record->made = pm_wct_resize(run->budget, NULL, run->moves, sizeof *record->made);
    record->moves = run->moves;
    run->out_of_memory = record->made == NULL;
  }
  run->out_of_memory |=
      !pm_wct_states_reset(after, walk->format, pm_wct_min_size(run->moves, room + 1));
  int64_t *child = run->entry + walk->entries;
  int64_t cost = 0;
  for (size_t i = 0; i < run->moves; i++) {
    pm_wct_link link = run->move[i].link;
    if (run->out_of_memory || after->count > room ||
        !pay_for(run, i, run->moves, 50 + 5 * walk->format.entries)) {
      return false;
    }
    if (i == 0 || link.parent != run->move[i - 1].link.parent) {
      cost = pm_wct_states_get(before, link.parent, run->entry);
    }
    memcpy(child, run->entry, before->format.entries * sizeof *child);
    int64_t added = walk->make_move(walk, child, link.choice);
    size_t index = pm_wct_states_add(after, child, cost + added, link);
    if (record->made != NULL) {
      record->made[i] = (made_move){link, (uint32_t)index, added, cost + added};
    }
  }
  record->link = after->link;
  record->states = after->count;
  after->link = NULL;
  run->states += after->count;
  run->widest = pm_wct_max_size(run->widest, after->count);
  run->budget->states += after->count;
  return after->count <= room;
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
    for (const made_move *made = record->made; made < record->made + record->moves; made++) {
      int64_t rest = after[made->child];
      before[made->link.parent] = pm_wct_min(before[made->link.parent], made->cost + rest);
      supported[made->link.choice] |= made->reached + rest <= run->beam->most_cost;
    }
  }
  pm_wct_free(run->budget, to_end);
}

static void trace_back(beam_run *run) {
  const pm_wct_states *last = &run->layer[run->walk->steps % 2];
  size_t state = pm_wct_cheapest_state(last);
  run->beam->cost = pm_wct_state_cost(last, state);
  for (size_t step = run->walk->steps; step-- > 0;) {
    run->beam->choice[step] = run->record[step].link[state].choice;
    state = run->record[step].link[state].parent;
  }
}

/* Returns whether it got to the end, or ran out of moves. */
static bool take_steps(beam_run *run) {
  pm_wct_states_add(&run->layer[0], run->walk->first, 0, (pm_wct_link){0, 0});
  for (size_t step = 0; step < run->walk->steps; step++) {
    run->walk->begin_step(run->walk, step);
    if (pm_wct_memory_left(run->budget) < run->reserve || !list_moves(run, &run->layer[step % 2])) {
      return false;
    }
    keep_best_moves(run);
    if (run->moves == 0) {
      return true;
    }
    if (!make_states(run, &run->layer[step % 2], &run->layer[1 - step % 2], &run->record[step])) {
      return false;
    }
  }
  trace_back(run);
  if (run->beam->supported != NULL) {
    find_support(run);
  }
  return !run->out_of_memory;
}

bool pm_wct_run_beam(pm_wct_beam *beam, pm_wct_walk *walk, pm_wct_budget *budget) {
  beam_run run = {
      .beam = beam,
      .walk = walk,
      .budget = budget,
      .layer = {{.budget = budget}, {.budget = budget}},
      .record = pm_wct_alloc(budget, walk->steps, sizeof *run.record),
      .widest = 1,
      .reserve = beam->exact ? pm_wct_memory_left(budget) / 2 : 0,
      .entry = pm_wct_alloc(budget, 2 * walk->entries, sizeof *run.entry),
  };
  pm_wct_state_format first = {.entries = walk->entries, .greatest = INT64_MAX};
  run.out_of_memory =
      run.record == NULL || run.entry == NULL || !pm_wct_states_reset(&run.layer[0], first, 1);
  beam->least_dropped = INT64_MAX;
  beam->cost = INT64_MAX;
  beam->finished = !run.out_of_memory && take_steps(&run);
  for (size_t step = 0; run.record != NULL && step < walk->steps; step++) {
    pm_wct_free(budget, run.record[step].link);
    pm_wct_free(budget, run.record[step].made);
  }
  pm_wct_states_free(&run.layer[0]);
  pm_wct_states_free(&run.layer[1]);
  pm_wct_free(budget, run.move);
  pm_wct_free(budget, run.record);
  pm_wct_free(budget, run.entry);
  return !run.out_of_memory;
}
