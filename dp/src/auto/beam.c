/* Each job takes two steps: list the moves that the bound allows, then make states of the best. */
#include "auto/beam.h"

#include "auto/layer.h"
#include "auto/windows.h"

#include <math.h>
#include <string.h>

#define STATES_BETWEEN_POLLS 256
#define RANK_SAMPLES 255

typedef struct {
  pm_wct_link link;
  double score;  /* the soft estimate of the final cost, up to a constant */
  int64_t bound; /* in table units */
} move;

typedef struct {
  pm_wct_table *table;
  pm_wct_soft *soft;
  const pm_wct_problem *problem;
  pm_wct_budget *budget;
  pm_wct_beam_limits limits;
  pm_wct_layer layer[2]; /* before even and odd jobs */
  pm_wct_link **links;   /* for each job, how the states after it were reached */
  move *moves;
  size_t move_count;
  size_t move_room;
  int64_t least_load; /* over the states that the moves lead to */
  int64_t greatest_load;
  int64_t price_left;    /* of the jobs after the current one */
  int64_t least_dropped; /* the lowest bound of a dropped move, in table units */
  int64_t *loads;        /* three rows of m */
  int32_t *machine;
} search;

static bool make_room_for_moves(search *run) {
  if (run->move_count + run->problem->m <= run->move_room) {
    return true;
  }
  size_t room = 2 * run->move_room + run->problem->m;
  move *moves = pm_wct_resize(run->budget, run->moves, room, sizeof *moves);
  if (moves != NULL) {
    run->moves = moves;
    run->move_room = room;
  }
  return moves != NULL;
}

/* The sums over a state's machines of the values after the job, as if none took it. */
typedef struct {
  int64_t hard;
  double soft;
  size_t stranded; /* machines that must take the job, or never reach the end */
  size_t first_stranded;
} outlook;

static outlook look_ahead(const search *run, const int64_t *loads) {
  outlook view = {.hard = run->price_left};
  for (size_t l = run->problem->m; l-- > 0;) {
    int64_t value = pm_wct_table_at(run->table, loads[l]);
    if (value > PM_WCT_FAR / 2) {
      view.stranded++;
      view.first_stranded = l;
    } else {
      view.hard += value;
      view.soft += run->soft == NULL ? 0 : pm_wct_soft_at(run->soft, loads[l]);
    }
  }
  return view;
}

static void list_moves_of(search *run, size_t j, size_t parent) {
  const pm_wct_problem *problem = run->problem;
  const pm_wct_table *table = run->table;
  const int64_t *loads = run->loads;
  int64_t cost = pm_wct_layer_get(&run->layer[j % 2], parent, run->loads);
  outlook view = look_ahead(run, loads);
  pm_wct_window window = table->graph->grain == 0
                             ? table->graph->window[j]
                             : (pm_wct_window){0, pm_wct_latest_start(problem, j)};
  int64_t limit = pm_wct_table_units(table, run->limits.upper - 1);
  size_t end = view.stranded == 0 ? problem->m : view.first_stranded + (view.stranded == 1);
  for (size_t l = view.first_stranded; l < end && loads[l] <= window.last; l++) {
    int64_t ends = loads[l] + problem->p[j];
    pm_wct_wide total = cost + (pm_wct_wide)problem->w[j] * ends;
    if (loads[l] < window.first || (l > 0 && loads[l] == loads[l - 1]) ||
        total >= run->limits.upper) {
      continue;
    }
    int64_t bound = pm_wct_table_units(table, (int64_t)total) + view.hard +
                    pm_wct_table_at(table, ends) -
                    (view.stranded == 0 ? pm_wct_table_at(table, loads[l]) : 0);
    if (bound > limit) {
      continue;
    }
    double score = 0;
    if (run->soft != NULL) {
      score = (double)(int64_t)total / run->soft->temperature + view.soft +
              pm_wct_soft_at(run->soft, ends) -
              (view.stranded == 0 ? pm_wct_soft_at(run->soft, loads[l]) : 0);
    }
    run->moves[run->move_count++] = (move){{(uint32_t)parent, (uint32_t)l}, score, bound};
    run->least_load = pm_wct_min(run->least_load, loads[0]);
    run->greatest_load = pm_wct_max(run->greatest_load, pm_wct_max(ends, loads[problem->m - 1]));
  }
}

static bool list_moves(search *run, size_t j) {
  pm_wct_table_advance(run->table, j);
  if (run->soft != NULL) {
    pm_wct_soft_advance(run->soft, j);
  }
  run->price_left -= run->table->price[j];
  run->move_count = 0;
  run->least_load = INT64_MAX;
  run->greatest_load = 0;
  size_t count = run->layer[j % 2].count;
  for (size_t parent = 0; parent < count; parent++) {
    size_t batch = pm_wct_min_size(count - parent, STATES_BETWEEN_POLLS);
    if ((parent % STATES_BETWEEN_POLLS == 0 &&
         !pm_wct_spend(run->budget, batch * (30 + 8 * run->problem->m))) ||
        !make_room_for_moves(run)) {
      return false;
    }
    list_moves_of(run, j, parent);
  }
  return true;
}

/* Returns the value that would stand at `rank` if `values` were sorted. */
static double select_rank(double *values, size_t count, size_t rank) {
  ptrdiff_t low = 0;
  ptrdiff_t high = (ptrdiff_t)count - 1;
  while (low < high) {
    double pivot = values[rank];
    ptrdiff_t left = low;
    ptrdiff_t right = high;
    while (left <= right) {
      while (values[left] < pivot) {
        left++;
      }
      while (values[right] > pivot) {
        right--;
      }
      if (left <= right) {
        double swapped = values[left];
        values[left++] = values[right];
        values[right--] = swapped;
      }
    }
    low = right < (ptrdiff_t)rank ? left : low;
    high = left > (ptrdiff_t)rank ? right : high;
  }
  return values[rank];
}

/* Keeps about `width` moves, those with the best scores, in their order. */
static void keep_best_moves(search *run) {
  size_t width = run->limits.width;
  double sample[RANK_SAMPLES];
  size_t samples = pm_wct_min_size(run->move_count, RANK_SAMPLES);
  for (size_t i = 0; i < samples; i++) {
    sample[i] = run->moves[i * run->move_count / samples].score;
  }
  double threshold = select_rank(sample, samples, (width - 1) * samples / run->move_count);
  size_t kept = 0;
  for (size_t i = 0; i < run->move_count; i++) {
    double score = run->moves[i].score;
    if (score < threshold ? kept < 2 * width : score == threshold && kept < width) {
      run->moves[kept++] = run->moves[i];
    } else {
      run->least_dropped = pm_wct_min(run->least_dropped, run->moves[i].bound);
    }
  }
  run->move_count = kept;
}

/* Copies the sorted `loads` with `p` added at `rank`, sorted again. Returns the new rank. */
static size_t add_load(int64_t *out, const int64_t *loads, size_t m, size_t rank, int64_t p) {
  int64_t grown = loads[rank] + p;
  memmove(out, loads, m * sizeof *out);
  for (; rank + 1 < m && loads[rank + 1] < grown; rank++) {
    out[rank] = loads[rank + 1];
  }
  out[rank] = grown;
  return rank;
}

static bool make_states(search *run, size_t j) {
  const pm_wct_problem *problem = run->problem;
  const pm_wct_layer *before = &run->layer[j % 2];
  pm_wct_layer *after = &run->layer[(j + 1) % 2];
  pm_wct_link *links = pm_wct_resize(run->budget, NULL, run->move_count, sizeof *links);
  run->links[j] = links;
  if (links == NULL || !pm_wct_layer_reset(after, run->move_count, run->least_load,
                                           run->greatest_load, before->total + problem->p[j])) {
    return false;
  }
  int64_t *grown = run->loads + problem->m;
  int64_t cost = 0;
  for (size_t i = 0; i < run->move_count; i++) {
    pm_wct_link link = run->moves[i].link;
    size_t batch = pm_wct_min_size(run->move_count - i, STATES_BETWEEN_POLLS);
    if (i % STATES_BETWEEN_POLLS == 0 &&
        !pm_wct_spend(run->budget, batch * (40 + 4 * problem->m))) {
      return false;
    }
    if (i == 0 || link.parent != run->moves[i - 1].link.parent) {
      cost = pm_wct_layer_get(before, link.parent, run->loads);
    }
    size_t rank = add_load(grown, run->loads, problem->m, link.rank, problem->p[j]);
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
    size_t raised = add_load(run->loads, run->loads, problem->m, rank, problem->p[j]);
    memmove(name + rank, name + rank + 1, (raised - rank) * sizeof *name);
    name[raised] = run->machine[j];
  }
}

static int64_t pass_all_jobs(search *run, pm_wct_incumbent *incumbent) {
  pm_wct_layer_add(&run->layer[0], run->loads, 0);
  size_t j = 0;
  for (; j < run->problem->n; j++) {
    if (!list_moves(run, j)) {
      return pm_wct_stopped(run->budget) ? 0 : -1;
    }
    if (run->move_count > run->limits.width) {
      if (run->limits.exact) {
        return 0;
      }
      keep_best_moves(run);
    }
    if (run->move_count == 0) {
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
  return run->least_dropped == INT64_MAX
             ? run->limits.upper
             : pm_wct_min(run->limits.upper, pm_wct_table_cost(run->table, run->least_dropped));
}

int64_t pm_wct_beam(pm_wct_table *table, pm_wct_soft *soft, pm_wct_beam_limits limits,
                    pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = table->graph->problem;
  pm_wct_budget *budget = table->graph->budget;
  pm_wct_layer empty = {.budget = budget, .m = problem->m};
  search run = {
      .table = table,
      .soft = soft,
      .problem = problem,
      .budget = budget,
      .limits = limits,
      .layer = {empty, empty},
      .links = (pm_wct_link **)pm_wct_alloc(budget, problem->n, sizeof(pm_wct_link *)),
      .price_left = table->total_price,
      .least_dropped = INT64_MAX,
      .loads = pm_wct_alloc(budget, 2 * problem->m, sizeof(int64_t)),
      .machine = pm_wct_alloc(budget, problem->n, sizeof(int32_t)),
  };
  int64_t bound = -1;
  if (run.links != NULL && run.loads != NULL && run.machine != NULL &&
      pm_wct_layer_reset(&run.layer[0], 1, 0, 0, 0)) {
    bound = pass_all_jobs(&run, incumbent);
  }
  for (size_t j = 0; run.links != NULL && j < problem->n; j++) {
    pm_wct_free(budget, run.links[j]);
  }
  pm_wct_layer_free(&run.layer[0]);
  pm_wct_layer_free(&run.layer[1]);
  pm_wct_free(budget, (void *)run.links);
  pm_wct_free(budget, run.moves);
  pm_wct_free(budget, run.loads);
  pm_wct_free(budget, run.machine);
  return bound;
}
