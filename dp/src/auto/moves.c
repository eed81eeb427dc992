/* Bounds and ranks each move from its parent state, before any new state is made. */
#include "auto/moves.h"

#include "auto/windows.h"
#include "support/select.h"

#include <math.h>

#define STATES_BETWEEN_POLLS 256
#define RANK_SAMPLES 255

bool pm_wct_moves_init(pm_wct_moves *moves, const pm_wct_beam_setup *setup) {
  const pm_wct_graph *graph = setup->table->graph;
  size_t m = graph->problem->m;
  *moves = (pm_wct_moves){
      .setup = *setup,
      .problem = graph->problem,
      .least_dropped = INT64_MAX,
      .price_left = setup->table->total_price,
      .loads = pm_wct_alloc(graph->budget, 5 * m, sizeof *moves->loads),
  };
  if (moves->loads == NULL) {
    return false;
  }
  moves->guide_by_machine = moves->loads + m;
  moves->guide_sorted = moves->loads + 2 * m;
  moves->missing = moves->loads + 3 * m;
  moves->stray = moves->loads + 4 * m;
  return true;
}

void pm_wct_moves_free(pm_wct_moves *moves) {
  pm_wct_budget *budget = moves->setup.table->graph->budget;
  pm_wct_free(budget, moves->move);
  pm_wct_free(budget, moves->loads);
}

/* A state's sums of the values after the job, as if no machine took it. */
typedef struct {
  int64_t hard;
  double soft;
  size_t stranded; /* machines that must take the job, or never reach the end */
  size_t first_stranded;
  size_t strays; /* loads that the guide does not have after the job */
} outlook;

/* Matches the two sorted rows from the top, so that of equal loads the first is the stray one. */
static size_t compare_with_guide(pm_wct_moves *moves) {
  const int64_t *guide = moves->guide_sorted;
  size_t unmatched = moves->problem->m;
  size_t missing = 0;
  for (size_t l = moves->problem->m; l-- > 0;) {
    while (unmatched > 0 && guide[unmatched - 1] > moves->loads[l]) {
      moves->missing[missing++] = guide[--unmatched];
    }
    bool matched = unmatched > 0 && guide[unmatched - 1] == moves->loads[l];
    moves->stray[l] = !matched;
    unmatched -= matched;
  }
  while (unmatched > 0) {
    moves->missing[missing++] = guide[--unmatched];
  }
  return missing;
}

static outlook look_ahead(pm_wct_moves *moves) {
  const pm_wct_beam_setup *setup = &moves->setup;
  outlook view = {.hard = moves->price_left};
  for (size_t l = moves->problem->m; l-- > 0;) {
    int64_t value = pm_wct_table_at(setup->table, moves->loads[l]);
    if (value > PM_WCT_FAR / 2) {
      view.stranded++;
      view.first_stranded = l;
    } else {
      view.hard += value;
      view.soft += setup->soft == NULL ? 0 : pm_wct_soft_at(setup->soft, moves->loads[l]);
    }
  }
  view.strays = setup->guide == NULL ? 0 : compare_with_guide(moves);
  return view;
}

static double score_of(const pm_wct_moves *moves, const outlook *view, size_t l, int64_t ends,
                       int64_t cost) {
  const pm_wct_soft *soft = moves->setup.soft;
  if (soft == NULL) {
    return 0;
  }
  double score = (double)cost / soft->temperature + view->soft + pm_wct_soft_at(soft, ends) -
                 (view->stranded == 0 ? pm_wct_soft_at(soft, moves->loads[l]) : 0);
  if (moves->setup.guide == NULL) {
    return score;
  }
  bool wanted = false;
  for (size_t i = 0; i < view->strays; i++) {
    wanted |= moves->missing[i] == ends;
  }
  int64_t strays = (int64_t)view->strays - moves->stray[l] + !wanted;
  return strays == 0 ? -INFINITY : score + moves->setup.pull * (double)strays;
}

/* Machines with equal loads are interchangeable, so only the first of them gets a move. */
static void list_moves_from(pm_wct_moves *moves, const pm_wct_layer *layer, size_t parent, size_t j,
                            pm_wct_window starts) {
  const pm_wct_problem *problem = moves->problem;
  const pm_wct_table *table = moves->setup.table;
  const int64_t *loads = moves->loads;
  int64_t cost = pm_wct_layer_get(layer, parent, moves->loads);
  outlook view = look_ahead(moves);
  int64_t limit = pm_wct_table_units(table, moves->setup.upper - 1);
  size_t end = view.stranded == 0 ? problem->m : view.first_stranded + (view.stranded == 1);
  for (size_t l = view.first_stranded; l < end && loads[l] <= starts.last; l++) {
    int64_t ends = loads[l] + problem->p[j];
    pm_wct_wide total = cost + (pm_wct_wide)problem->w[j] * ends;
    if (loads[l] < starts.first || (l > 0 && loads[l] == loads[l - 1]) ||
        total >= moves->setup.upper) {
      continue;
    }
    int64_t bound = pm_wct_table_units(table, (int64_t)total) + view.hard +
                    pm_wct_table_at(table, ends) -
                    (view.stranded == 0 ? pm_wct_table_at(table, loads[l]) : 0);
    if (bound <= limit) {
      moves->move[moves->count++] = (pm_wct_move){
          {(uint32_t)parent, (uint32_t)l}, score_of(moves, &view, l, ends, (int64_t)total), bound};
      moves->least_load = pm_wct_min(moves->least_load, loads[0]);
      moves->greatest_load =
          pm_wct_max(moves->greatest_load, pm_wct_max(ends, loads[problem->m - 1]));
    }
  }
}

static void advance(pm_wct_moves *moves, size_t j) {
  const pm_wct_beam_setup *setup = &moves->setup;
  pm_wct_table_advance(setup->table, j);
  moves->price_left -= setup->table->price[j];
  if (setup->soft != NULL) {
    pm_wct_soft_advance(setup->soft, j);
  }
  if (setup->guide != NULL) {
    int64_t *load = &moves->guide_by_machine[setup->guide[j]];
    size_t rank = 0;
    while (moves->guide_sorted[rank] != *load) {
      rank++;
    }
    pm_wct_add_load(moves->guide_sorted, moves->problem->m, rank, moves->problem->p[j]);
    *load += moves->problem->p[j];
  }
  moves->count = 0;
  moves->least_load = INT64_MAX;
  moves->greatest_load = 0;
}

static bool make_room(pm_wct_moves *moves, pm_wct_budget *budget) {
  if (moves->count + moves->problem->m <= moves->room) {
    return true;
  }
  size_t room = 2 * moves->room + moves->problem->m + 64;
  pm_wct_move *move = pm_wct_resize(budget, moves->move, room, sizeof *move);
  if (move != NULL) {
    moves->move = move;
    moves->room = room;
  }
  return move != NULL;
}

bool pm_wct_list_moves(pm_wct_moves *moves, const pm_wct_layer *layer, size_t j) {
  const pm_wct_graph *graph = moves->setup.table->graph;
  const pm_wct_problem *problem = moves->problem;
  pm_wct_window starts = graph->window[j];
  if (graph->grain > 0) {
    starts.first <<= graph->grain;
    starts.last = pm_wct_min(pm_wct_latest_start(problem, j), graph->greatest_load - problem->p[j]);
  }
  advance(moves, j);
  for (size_t parent = 0; parent < layer->count; parent++) {
    size_t batch = pm_wct_min_size(layer->count - parent, STATES_BETWEEN_POLLS);
    if ((parent % STATES_BETWEEN_POLLS == 0 &&
         !pm_wct_spend(graph->budget, 100 + batch * (50 + 12 * problem->m))) ||
        !make_room(moves, graph->budget)) {
      return false;
    }
    list_moves_from(moves, layer, parent, j, starts);
  }
  return true;
}

void pm_wct_keep_best_moves(pm_wct_moves *moves) {
  size_t width = moves->setup.width;
  if (moves->count == 0 || moves->count <= width) {
    return;
  }
  double sample[RANK_SAMPLES] = {0};
  size_t samples = pm_wct_min_size(moves->count, pm_wct_min_size(RANK_SAMPLES, 15 + width / 2));
  for (size_t i = 0; i < samples; i++) {
    sample[i] = moves->move[i * moves->count / samples].score;
  }
  double threshold = pm_wct_select(sample, samples, (width - 1) * samples / moves->count);
  size_t kept = 0;
  for (size_t i = 0; i < moves->count; i++) {
    double score = moves->move[i].score;
    if (score == -INFINITY || (score <= threshold && kept < (score < threshold ? 3 : 1) * width)) {
      moves->move[kept++] = moves->move[i];
    } else {
      moves->least_dropped = pm_wct_min(moves->least_dropped, moves->move[i].bound);
    }
  }
  moves->count = kept;
}
