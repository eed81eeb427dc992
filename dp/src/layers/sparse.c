/* Builds each layer of states in a hash table, and keeps only the links of finished layers. */
#include "layers/sparse.h"

#include <string.h>

#define TRIAL_WORK 50000000
#define WORK_PER_MOVE 4
#define WORK_PER_LOOKUP 50
#define FIRST_CAPACITY 16
#define MOST_STATES ((size_t)1 << 31)

/* How a state was reached. */
typedef struct {
  uint32_t parent;
  uint32_t move;
} trail_link;

/* A state is m + 1 numbers: its loads, rising, and its cost. */
typedef struct {
  size_t count;
  size_t capacity;
  int64_t *state;
  trail_link *link;
  uint32_t *slot; /* 2 * capacity of them: 0, or a state's position from 1 */
} layer;

typedef struct {
  size_t first; /* the stage at which the layer starts */
  trail_link *link;
} finished_layer;

typedef struct {
  pm_wct_plan *plan;
  size_t m;
  const pm_wct_stage *goal; /* the stage at which the new layer ends */
  layer old;
  layer new;
  finished_layer *trail; /* by the stage at which each ends */
  int64_t *candidate;
  pm_wct_wide least; /* of the new layer's scaled bounds */
  uint64_t work;     /* not yet reported to the budget */
  uint64_t work_left;
} search;

static int64_t *state_at(const layer *states, size_t m, size_t position) {
  return states->state + position * (m + 1);
}

static void free_layer(layer *states, pm_wct_budget *budget) {
  pm_wct_free(budget, states->state);
  pm_wct_free(budget, states->link);
  pm_wct_free(budget, states->slot);
  *states = (layer){0};
}

/* Returns the slot that holds `loads`, or the empty one where they belong. */
static uint32_t *find_slot(const layer *states, size_t m, const int64_t *loads) {
  uint64_t key = 0;
  for (size_t l = 1; l < m; l++) {
    key = pm_wct_hash(key + (uint64_t)loads[l]);
  }
  size_t mask = 2 * states->capacity - 1;
  size_t at = key & mask;
  while (states->slot[at] != 0 &&
         memcmp(state_at(states, m, states->slot[at] - 1), loads, m * sizeof *loads) != 0) {
    at = (at + 1) & mask;
  }
  return &states->slot[at];
}

static bool grow(layer *states, size_t m, pm_wct_budget *budget) {
  size_t capacity = pm_wct_max_size(FIRST_CAPACITY, 2 * states->capacity);
  pm_wct_free(budget, states->slot);
  states->slot = NULL;
  int64_t *state = pm_wct_resize(budget, states->state, capacity, (m + 1) * sizeof *state);
  states->state = state != NULL ? state : states->state;
  trail_link *link = pm_wct_resize(budget, states->link, capacity, sizeof *link);
  states->link = link != NULL ? link : states->link;
  states->slot = pm_wct_alloc(budget, 2 * capacity, sizeof *states->slot);
  if (state == NULL || link == NULL || states->slot == NULL || capacity > MOST_STATES) {
    return false;
  }
  states->capacity = capacity;
  for (size_t i = 0; i < states->count; i++) {
    if (i % 1024 == 1023 && !pm_wct_spend(budget, (uint64_t)1024 * WORK_PER_LOOKUP)) {
      return false;
    }
    *find_slot(states, m, state_at(states, m, i)) = (uint32_t)i + 1;
  }
  return true;
}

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
static bool offer(search *run, pm_wct_wide cost, trail_link link) {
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
  layer *states = &run->new;
  if (states->count == states->capacity && !grow(states, m, run->plan->budget)) {
    return false;
  }
  run->work += WORK_PER_LOOKUP;
  uint32_t *slot = find_slot(states, m, loads);
  if (*slot == 0) {
    *slot = (uint32_t)++states->count;
  } else if (state_at(states, m, *slot - 1)[m] <= cost) {
    return true;
  }
  loads[m] = (int64_t)cost;
  memcpy(state_at(states, m, *slot - 1), loads, (m + 1) * sizeof *loads);
  states->link[*slot - 1] = link;
  run->least = bound < run->least ? bound : run->least;
  return true;
}

static bool place_job(search *run, size_t j, uint32_t parent) {
  size_t m = run->m;
  const int64_t *from = state_at(&run->old, m, parent);
  int64_t p = run->plan->problem->p[j];
  int64_t w = run->plan->problem->w[j];
  for (uint32_t l = 0; l < m && from[l] + p <= run->goal->high; l++) {
    if (l > 0 && from[l] == from[l - 1]) {
      continue;
    }
    memcpy(run->candidate, from, m * sizeof *from);
    run->candidate[l] += p;
    if (!offer(run, from[m] + (pm_wct_wide)w * (from[l] + p), (trail_link){parent, l})) {
      return false;
    }
  }
  return true;
}

/* Sets the candidate's load of rank l, and returns whether it lies in the window. */
static bool move_load(search *run, const int64_t *from, const int64_t *added, size_t l) {
  run->candidate[l] = from[l] + added[l];
  return run->candidate[l] >= run->goal->low && run->candidate[l] <= run->goal->high;
}

static bool place_row(search *run, const pm_wct_moves *moves, uint32_t first, uint32_t parent) {
  size_t m = run->m;
  const int64_t *from = state_at(&run->old, m, parent);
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
    if (!offer(run, cost, (trail_link){parent, i})) {
      return false;
    }
  }
  return true;
}

static bool place_class(search *run, const pm_wct_moves *moves, uint32_t parent) {
  size_t m = run->m;
  const int64_t *from = state_at(&run->old, m, parent);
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

static bool report_work(search *run) {
  uint64_t work = run->work + WORK_PER_MOVE * run->m;
  run->work = 0;
  run->work_left -= work < run->work_left ? work : run->work_left;
  return pm_wct_spend(run->plan->budget, work) && run->work_left > 0;
}

/* Hands the new layer's links to the trail, and makes it the old one. */
static void retire(search *run, size_t first, size_t end) {
  pm_wct_budget *budget = run->plan->budget;
  layer *states = &run->new;
  pm_wct_free(budget, states->slot);
  free_layer(&run->old, budget);
  trail_link *tight = pm_wct_resize(budget, states->link, states->count, sizeof *tight);
  run->trail[end] = (finished_layer){first, tight != NULL ? tight : states->link};
  run->old = (layer){.count = states->count, .state = states->state};
  *states = (layer){0};
}

static bool build_layer(search *run, size_t first) {
  const pm_wct_moves *moves = run->plan->stage[first].moves;
  size_t end = pm_wct_layer_end(run->plan, first);
  run->goal = &run->plan->stage[end];
  run->least = pm_wct_scaled_cutoff(run->plan, run->goal);
  for (uint32_t i = 0; i < run->old.count; i++) {
    bool placed = moves == NULL ? place_job(run, first, i) : place_class(run, moves, i);
    if (!placed || !report_work(run)) {
      return false;
    }
  }
  pm_wct_finish_layer(run->plan, run->goal, run->new.count, run->least);
  retire(run, first, end);
  return true;
}

static void trace_back(const search *run) {
  size_t m = run->m;
  size_t best = 0;
  for (size_t i = 1; i < run->old.count; i++) {
    best = state_at(&run->old, m, i)[m] < state_at(&run->old, m, best)[m] ? i : best;
  }
  for (size_t end = run->plan->problem->n; end > 0; end = run->trail[end].first) {
    trail_link link = run->trail[end].link[best];
    run->plan->stage[run->trail[end].first].choice = link.move;
    best = link.parent;
  }
}

static pm_wct_search_end build_layers(search *run, bool trial) {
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
  search run = {
      .plan = plan,
      .m = m,
      .old = {.count = 1, .state = pm_wct_alloc(budget, m + 1, sizeof(int64_t))},
      .trail = pm_wct_alloc(budget, plan->problem->n + 1, sizeof *run.trail),
      .candidate = pm_wct_alloc(budget, m + 1, sizeof *run.candidate),
      .work_left = trial ? TRIAL_WORK : UINT64_MAX,
  };
  pm_wct_search_end end = PM_WCT_SEARCH_ENDED;
  if (run.old.state != NULL && run.trail != NULL && run.candidate != NULL) {
    end = build_layers(&run, trial);
    for (size_t j = 0; j <= plan->problem->n; j++) {
      pm_wct_free(budget, run.trail[j].link);
    }
  }
  free_layer(&run.old, budget);
  free_layer(&run.new, budget);
  pm_wct_free(budget, run.trail);
  pm_wct_free(budget, run.candidate);
  return end;
}
