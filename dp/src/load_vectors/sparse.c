/* Builds each layer of states, and keeps only the links of finished layers. */
#include "load_vectors/sparse.h"

#include "engine/states.h"

#include <string.h>

#define TRIAL_WORK 50000000
#define WORK_PER_MOVE 4
#define WORK_PER_LOOKUP 50

typedef struct {
  size_t first; /* the stage at which the layer starts */
  pm_wct_link *link;
} finished_layer;

typedef struct {
  pm_wct_plan *plan;
  size_t m;
  const pm_wct_stage *goal; /* the stage at which the new layer ends */
  pm_wct_states old;
  pm_wct_states new;
  finished_layer *trail; /* by the stage at which each ends */
  int64_t *from;         /* the state at hand: its loads, rising, and its cost */
  int64_t *candidate;
  pm_wct_wide least; /* of the new layer's scaled bounds */
  uint64_t work;     /* not yet reported to the budget */
  uint64_t work_left;
} sparse_search;

static void sort_loads(int64_t *loads, size_t m) {
  for (size_t l = 1; l < m; l++) {
    int64_t load = loads[l];
    size_t at = l;
    for (; at > 0 && loads[at - 1] > load; at--) {
      loads[at] = loads[at - 1];
    }
    loads[at] = load;
  }
}

/* Enters the candidate's loads at `cost`, unless a bound or an equal state rules it out. Machines
 * are identical, so two states with the same sorted loads have the same future. */
static bool offer(sparse_search *run, pm_wct_wide cost, pm_wct_link link) {
  size_t m = run->m;
  int64_t *loads = run->candidate;
  run->work += WORK_PER_MOVE * m;
  if (cost > run->plan->most_cost) {
    return true;
  }
  pm_wct_wide bound = pm_wct_scaled_bound(run->goal, (int64_t)cost, loads, m);
  if (bound >= pm_wct_scaled_cutoff(run->plan, run->goal)) {
    return true;
  }
  sort_loads(loads, m);
  if (loads[0] < run->goal->low || loads[m - 1] > run->goal->high) {
    return true;
  }
  run->work += WORK_PER_LOOKUP;
  run->least = bound < run->least ? bound : run->least;
  return pm_wct_states_add(&run->new, loads, (int64_t)cost, link) != SIZE_MAX;
}

static bool place_job(sparse_search *run, size_t j, uint32_t parent) {
  size_t m = run->m;
  const int64_t *from = run->from;
  int64_t p = run->plan->problem->p[j];
  int64_t w = run->plan->problem->w[j];
  for (uint32_t l = 0; l < m && from[l] + p <= run->goal->high; l++) {
    if (l > 0 && from[l] == from[l - 1]) {
      continue;
    }
    memcpy(run->candidate, from, m * sizeof *from);
    run->candidate[l] += p;
    if (!offer(run, from[m] + (pm_wct_wide)w * (from[l] + p), (pm_wct_link){parent, l})) {
      return false;
    }
  }
  return true;
}

/* Sets the candidate's load of rank l, and returns whether it lies in the window. */
static bool move_load(sparse_search *run, const int64_t *from, const int64_t *added, size_t l) {
  run->candidate[l] = from[l] + added[l];
  return run->candidate[l] >= run->goal->low && run->candidate[l] <= run->goal->high;
}

static bool place_row(sparse_search *run, const pm_wct_class_moves *moves, uint32_t first,
                      uint32_t parent) {
  size_t m = run->m;
  const int64_t *from = run->from;
  for (uint32_t i = first; i < moves->row_end[first]; i++) {
    const int64_t *added = moves->load + i * m;
    run->work += WORK_PER_MOVE;
    if (!move_load(run, from, added, 0) || !move_load(run, from, added, m - 1)) {
      continue;
    }
    pm_wct_wide cost = (pm_wct_wide)from[m] + moves->own_cost[i];
    for (size_t l = 0; l < m; l++) {
      run->candidate[l] = from[l] + added[l];
      cost += (pm_wct_wide)moves->weight[i * m + l] * from[l];
    }
    if (!offer(run, cost, (pm_wct_link){parent, i})) {
      return false;
    }
  }
  return true;
}

static bool place_class(sparse_search *run, const pm_wct_class_moves *moves, uint32_t parent) {
  size_t m = run->m;
  const int64_t *from = run->from;
  for (uint32_t i = 0; i < moves->count; i = (uint32_t)moves->row_end[i]) {
    size_t l = 1;
    while (l + 1 < m && move_load(run, from, moves->load + i * m, l)) {
      l++;
    }
    run->work += WORK_PER_MOVE;
    if (l + 1 == m && !place_row(run, moves, i, parent)) {
      return false;
    }
  }
  return true;
}

static bool report_work(sparse_search *run) {
  uint64_t work = run->work + WORK_PER_MOVE * run->m;
  run->work = 0;
  run->work_left -= work < run->work_left ? work : run->work_left;
  return pm_wct_spend(run->plan->budget, work) && run->work_left > 0;
}

/* Hands the new layer's links to the trail, and makes it the old one. */
static void retire(sparse_search *run, size_t first, size_t end) {
  pm_wct_states made = run->new;
  pm_wct_link *tight = pm_wct_resize(made.budget, made.link, made.count, sizeof *tight);
  run->trail[end] = (finished_layer){first, tight != NULL ? tight : made.link};
  made.link = NULL;
  run->new = run->old;
  run->old = made;
}

static bool build_layer(sparse_search *run, size_t first) {
  const pm_wct_class_moves *moves = run->plan->stage[first].moves;
  size_t end = pm_wct_layer_end(run->plan, first);
  run->goal = &run->plan->stage[end];
  run->least = pm_wct_scaled_cutoff(run->plan, run->goal);
  pm_wct_state_format format = {run->m, 0, run->goal->low, run->goal->high};
  if (!pm_wct_states_reset(&run->new, format, run->old.count)) {
    return false;
  }
  for (uint32_t i = 0; i < run->old.count; i++) {
    run->from[run->m] = pm_wct_states_get(&run->old, i, run->from);
    bool placed = moves == NULL ? place_job(run, first, i) : place_class(run, moves, i);
    if (!placed || !report_work(run)) {
      return false;
    }
  }
  pm_wct_finish_layer(run->plan, run->goal, run->new.count, run->least);
  retire(run, first, end);
  return true;
}

static void trace_back(const sparse_search *run) {
  size_t best = pm_wct_cheapest_state(&run->old);
  for (size_t end = run->plan->problem->n; end > 0; end = run->trail[end].first) {
    pm_wct_link link = run->trail[end].link[best];
    run->plan->stage[run->trail[end].first].choice = link.choice;
    best = link.parent;
  }
}

static pm_wct_search_end build_layers(sparse_search *run, bool trial) {
  pm_wct_plan *plan = run->plan;
  for (size_t j = 0; j < plan->problem->n; j = pm_wct_layer_end(plan, j)) {
    if (!build_layer(run, j)) {
      bool other_cause = pm_wct_stopped(plan->budget) || plan->budget->system_refused;
      return trial && !other_cause ? PM_WCT_SEARCH_TOO_LARGE : PM_WCT_SEARCH_ENDED;
    }
    if (run->old.count == 0) {
      return PM_WCT_SEARCH_ENDED;
    }
  }
  trace_back(run);
  return PM_WCT_SEARCH_FOUND;
}

pm_wct_search_end pm_wct_sparse_search(pm_wct_plan *plan, bool trial) {
  pm_wct_budget *budget = plan->budget;
  size_t m = plan->problem->m;
  sparse_search run = {
      .plan = plan,
      .m = m,
      .old = {.budget = budget},
      .new = {.budget = budget},
      .trail = pm_wct_alloc(budget, plan->problem->n + 1, sizeof *run.trail),
      .candidate = pm_wct_alloc(budget, 2 * m + 1, sizeof *run.candidate),
      .work_left = trial ? TRIAL_WORK : UINT64_MAX,
  };
  pm_wct_search_end end = PM_WCT_SEARCH_ENDED;
  if (run.trail != NULL && run.candidate != NULL &&
      pm_wct_states_reset(&run.old, (pm_wct_state_format){.entries = m}, 1)) {
    run.from = run.candidate + m;
    pm_wct_states_add(&run.old, run.from, 0, (pm_wct_link){0, 0});
    end = build_layers(&run, trial);
    for (size_t j = 0; j <= plan->problem->n; j++) {
      pm_wct_free(budget, run.trail[j].link);
    }
  }
  pm_wct_states_free(&run.old);
  pm_wct_states_free(&run.new);
  pm_wct_free(budget, run.trail);
  pm_wct_free(budget, run.candidate);
  return end;
}
