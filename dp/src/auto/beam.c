/* Makes a layer of states from each job's moves, and reads the schedule off their links. */
#include "auto/beam.h"

#include <string.h>

#define MOVES_BETWEEN_POLLS 256

typedef struct {
  const pm_wct_problem *problem;
  pm_wct_budget *budget;
  pm_wct_moves moves;
  pm_wct_layer layer[2]; /* before even and odd jobs */
  pm_wct_link **links;   /* for each job, how the states after it were reached */
  int64_t *loads;        /* two rows of m */
  int32_t *machine;
} search;

static bool make_states(search *run, size_t j) {
  const pm_wct_problem *problem = run->problem;
  const pm_wct_moves *moves = &run->moves;
  const pm_wct_layer *before = &run->layer[j % 2];
  pm_wct_layer *after = &run->layer[(j + 1) % 2];
  pm_wct_link *links = pm_wct_resize(run->budget, NULL, moves->count, sizeof *links);
  run->links[j] = links;
  if (links == NULL || !pm_wct_layer_reset(after, moves->count, moves->least_load,
                                           moves->greatest_load, before->total + problem->p[j])) {
    return false;
  }
  int64_t *grown = run->loads + problem->m;
  int64_t cost = 0;
  for (size_t i = 0; i < moves->count; i++) {
    pm_wct_link link = moves->move[i].link;
    size_t batch = pm_wct_min_size(moves->count - i, MOVES_BETWEEN_POLLS);
    if (i % MOVES_BETWEEN_POLLS == 0 && !pm_wct_spend(run->budget, batch * (50 + 5 * problem->m))) {
      return false;
    }
    if (i == 0 || link.parent != moves->move[i - 1].link.parent) {
      cost = pm_wct_layer_get(before, link.parent, run->loads);
    }
    memcpy(grown, run->loads, problem->m * sizeof *grown);
    size_t rank = pm_wct_add_load(grown, problem->m, link.rank, problem->p[j]);
    size_t index = pm_wct_layer_add(after, grown, cost + problem->w[j] * grown[rank]);
    if (index != SIZE_MAX) {
      links[index] = link;
    }
  }
  run->budget->states += after->count;
  return true;
}

/* Follows the links back from the cheapest last state, then replays them to name the machines. */
static void rebuild_schedule(search *run) {
  const pm_wct_problem *problem = run->problem;
  const pm_wct_layer *last = &run->layer[problem->n % 2];
  size_t state = 0;
  int64_t least = INT64_MAX;
  for (size_t index = 0; index < last->count; index++) {
    int64_t cost = pm_wct_layer_get(last, index, run->loads);
    state = cost < least ? index : state;
    least = pm_wct_min(least, cost);
  }
  for (size_t j = problem->n; j-- > 0;) {
    run->machine[j] = (int32_t)run->links[j][state].rank;
    state = run->links[j][state].parent;
  }
  int64_t *name = run->loads + problem->m;
  for (size_t l = 0; l < problem->m; l++) {
    run->loads[l] = 0;
    name[l] = (int64_t)l;
  }
  for (size_t j = 0; j < problem->n; j++) {
    size_t rank = (size_t)run->machine[j];
    run->machine[j] = (int32_t)name[rank];
    size_t raised = pm_wct_add_load(run->loads, problem->m, rank, problem->p[j]);
    memmove(name + rank, name + rank + 1, (raised - rank) * sizeof *name);
    name[raised] = run->machine[j];
  }
}

/* A schedule that the search did not reach took a dropped move, or costs at least `upper`. */
static int64_t pass_all_jobs(search *run, pm_wct_incumbent *incumbent) {
  pm_wct_moves *moves = &run->moves;
  pm_wct_layer_add(&run->layer[0], run->loads, 0);
  size_t j = 0;
  for (; j < run->problem->n; j++) {
    if (!pm_wct_list_moves(moves, &run->layer[j % 2], j)) {
      return pm_wct_stopped(run->budget) ? 0 : -1;
    }
    if (moves->count > moves->setup.width && moves->setup.soft == NULL) {
      return 0;
    }
    pm_wct_keep_best_moves(moves);
    if (moves->count == 0) {
      break;
    }
    if (!make_states(run, j)) {
      return pm_wct_stopped(run->budget) ? 0 : -1;
    }
  }
  if (j == run->problem->n) {
    rebuild_schedule(run);
    pm_wct_offer_schedule(incumbent, run->machine);
  }
  int64_t dropped = moves->least_dropped == INT64_MAX
                        ? INT64_MAX
                        : pm_wct_table_cost(moves->setup.table, moves->least_dropped);
  return pm_wct_min(moves->setup.upper, dropped);
}

int64_t pm_wct_beam(const pm_wct_beam_setup *setup, pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = setup->table->graph->problem;
  pm_wct_budget *budget = setup->table->graph->budget;
  if (pm_wct_stopped(budget)) {
    return 0;
  }
  pm_wct_layer empty = {.budget = budget, .m = problem->m};
  search run = {
      .problem = problem,
      .budget = budget,
      .layer = {empty, empty},
      .links = (pm_wct_link **)pm_wct_alloc(budget, problem->n, sizeof(pm_wct_link *)),
      .loads = pm_wct_alloc(budget, 2 * problem->m, sizeof(int64_t)),
      .machine = pm_wct_alloc(budget, problem->n, sizeof(int32_t)),
  };
  int64_t bound = -1;
  if (pm_wct_moves_init(&run.moves, setup) && run.links != NULL && run.loads != NULL &&
      run.machine != NULL && pm_wct_layer_reset(&run.layer[0], 1, 0, 0, 0)) {
    bound = pass_all_jobs(&run, incumbent);
  }
  for (size_t j = 0; run.links != NULL && j < problem->n; j++) {
    pm_wct_free(budget, run.links[j]);
  }
  pm_wct_moves_free(&run.moves);
  pm_wct_layer_free(&run.layer[0]);
  pm_wct_layer_free(&run.layer[1]);
  pm_wct_free(budget, (void *)run.links);
  pm_wct_free(budget, run.loads);
  pm_wct_free(budget, run.machine);
  return bound;
}
