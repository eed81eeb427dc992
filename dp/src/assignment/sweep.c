/* Expands the states of a sweep layer by layer, dropping those whose bound exceeds the limit. */
#include "assignment/sweep.h"

#include "assignment/frontier.h"

#include <string.h>

/* Total loads are below 2^52, which leaves the bits above for a class of machines. */
#define CLASS_SHIFT 52
#define STATES_BETWEEN_POLLS 256

typedef struct {
  pm_wct_node *node;
  pm_wct_state_sweep *sweep;
  size_t k;
  pm_wct_frontier *from;
  pm_wct_frontier *to;
  size_t arc_count;
  size_t *first_state; /* of each layer */
  uint32_t *trail;
  struct {
    ptrdiff_t origin; /* of the next row */
    int64_t one_job;  /* what a job adds to the entry besides its length */
  } machines[PM_WCT_MAX_COLUMNS];
} sweeper;

/* What all children of a state have in common: every machine skipping the job. */
typedef struct {
  uint64_t hash;
  int64_t hard;
  int64_t refund; /* of fees, for the jobs that the limits still allow */
  double soft;
  double crowding;
  size_t first; /* the machines that may take the job */
  size_t end;
} skipping;

static uint8_t first_with_same_limits(const sweeper *run, size_t machine) {
  const pm_wct_machine_limit *limits = run->node->jobs->limits;
  size_t l = 0;
  while (limits[l].load != limits[machine].load ||
         run->machines[l].one_job != run->machines[machine].one_job) {
    l++;
  }
  return (uint8_t)l;
}

/* A beam only seeks one best schedule, so it may swap machines whose futures are alike: the same
 * jobs allowed, and no decided job to come. Filtering must know which machine took each earlier
 * job, so it swaps only within a group. */
static void classify_machines(const sweeper *run) {
  const pm_wct_node *node = run->node;
  size_t m = node->m;
  for (size_t k = node->count + 1; k-- > 0;) {
    const pm_wct_layer *layer = &node->layers[k];
    uint8_t *classes = node->marks + k * m;
    int16_t first[2 * PM_WCT_MAX_COLUMNS];
    memset(first, 0xff, 2 * m * sizeof *first);
    for (size_t l = 0; l < m; l++) {
      if (run->sweep->width == 0) {
        classes[l] = (uint8_t)node->group_of[l];
      } else if (k == node->count) {
        classes[l] = first_with_same_limits(run, l);
      } else if (layer->after[l] > 0) {
        classes[l] = (uint8_t)l;
      } else {
        int16_t *leader = &first[2 * classes[m + l] + layer->allowed[l]];
        *leader = (int16_t)(*leader < 0 ? (int16_t)l : *leader);
        classes[l] = (uint8_t)*leader;
      }
    }
  }
}

static bool open_layer(sweeper *run, size_t k, size_t capacity) {
  pm_wct_node *node = run->node;
  for (size_t l = 0; l < node->m; l++) {
    int64_t machine_class = node->marks[k * node->m + l];
    run->to->offsets[l] = (machine_class << CLASS_SHIFT) + node->layers[k].before[l];
    run->to->offsets[l] += run->machines[l].one_job * ((int64_t)node->count - node->room[l].jobs);
    run->machines[l].origin = run->sweep->priced ? pm_wct_group_of(node, l)->rows[k].origin : 0;
  }
  if (run->sweep->width == 0) {
    size_t bytes = (run->arc_count + run->from->count * node->m) * sizeof(pm_wct_arc);
    run->sweep->arcs = pm_wct_reserve(node, PM_WCT_BUFFER_ARCS, bytes);
  }
  return pm_wct_open_frontier(node, run->to, capacity) && !node->budget.system_refused;
}

/* Steers a beam to states in which a machine has about the room for jobs that it is likely to
 * need. The fee alone would favour ever fewer jobs on the dearest machine. */
static double crowding(const sweeper *run, size_t l, int64_t entry) {
  const pm_wct_group *group = pm_wct_group_of(run->node, l);
  if (!group->counted || run->sweep->width == 0) {
    return 0;
  }
  double taken = (double)(entry >> PM_WCT_COUNT_SHIFT);
  double ahead = group->rows[run->k + 1].jobs_ahead;
  double lack = taken + ahead - (double)group->room.jobs;
  double lead = taken + ahead - group->rows[0].jobs_ahead;
  return ((lack > 0 ? lack * lack : 0) + lead * lead / 10) / (ahead + 1);
}

/* A machine that falls out of its window by skipping the job is the only one that may take it. */
static skipping skip_everywhere(const sweeper *run, const pm_wct_state *state) {
  const pm_wct_node *node = run->node;
  skipping all = {.end = node->m};
  for (size_t l = 0; l < node->m; l++) {
    all.hash += pm_wct_load_hash(run->to, l, state->loads[l]);
    if (!run->sweep->priced) {
      continue;
    }
    const pm_wct_group *group = pm_wct_group_of(node, l);
    all.crowding += crowding(run, l, state->loads[l]);
    all.refund += group->fee * (group->room.jobs - (state->loads[l] >> PM_WCT_COUNT_SHIFT));
    ptrdiff_t cell = run->machines[l].origin + pm_wct_load_of(node, state->loads[l]);
    if (node->hard[cell] > PM_WCT_FAR / 2) {
      all.first = l;
      all.end = pm_wct_min_size(all.end, l + 1);
    } else {
      all.hard += node->hard[cell];
      all.soft += run->sweep->width > 0 ? node->soft[cell] : 0;
    }
  }
  return all;
}

/* Whether the child that puts the job on machine l passes the priced bound. Also ranks it. */
static bool passes_prices(const sweeper *run, const skipping *all, size_t l, int64_t entry,
                          pm_wct_state *child) {
  const pm_wct_node *node = run->node;
  const pm_wct_layer *layer = &node->layers[run->k];
  ptrdiff_t skip = run->machines[l].origin + pm_wct_load_of(node, entry);
  ptrdiff_t take = skip + layer->p;
  bool may_skip = node->hard[skip] <= PM_WCT_FAR / 2;
  int64_t refund = all->refund - pm_wct_group_of(node, l)->fee;
  int64_t rest = layer[1].price_rest + all->hard + node->hard[take] - refund;
  rest -= may_skip ? node->hard[skip] : 0;
  if (rest > node->jobs->scale * (run->sweep->limit - node->fixed_cost - child->cost)) {
    return false;
  }
  if (run->sweep->width > 0) {
    double soft = all->soft + node->soft[take] - (may_skip ? node->soft[skip] : 0);
    child->rank = (double)child->cost + node->memo->temperature * soft -
                  (double)refund / (double)node->jobs->scale;
    child->rank += all->crowding + crowding(run, l, entry + run->machines[l].one_job) -
                   crowding(run, l, entry);
  }
  return true;
}

static bool has_earlier_twin(const pm_wct_frontier *frontier, const pm_wct_state *state,
                             size_t first, size_t machine) {
  int64_t key = frontier->offsets[machine] + state->loads[machine];
  for (size_t l = first; l < machine; l++) {
    if (frontier->offsets[l] + state->loads[l] == key) {
      return true;
    }
  }
  return false;
}

static void expand(sweeper *run, size_t index) {
  const pm_wct_node *node = run->node;
  const pm_wct_layer *layer = &node->layers[run->k];
  const pm_wct_state *state = pm_wct_state_at(run->from, index);
  skipping all = skip_everywhere(run, state);
  for (size_t l = all.first; l < all.end; l++) {
    int64_t entry = state->loads[l];
    int64_t load = pm_wct_load_of(node, entry);
    if (!layer->allowed[l] || load + layer->p > node->room[l].load ||
        (entry - load) >> PM_WCT_COUNT_SHIFT >= node->room[l].jobs) {
      continue;
    }
    pm_wct_state *child = pm_wct_state_at(run->to, run->to->count);
    int64_t cost = state->cost + pm_wct_insertion(layer, l) + layer->w * load;
    child->cost = cost;
    if ((run->sweep->priced && !passes_prices(run, &all, l, entry, child)) ||
        has_earlier_twin(run->from, state, all.first, l)) {
      continue;
    }
    memcpy(child->loads, state->loads, node->m * sizeof load);
    child->loads[l] += layer->p + run->machines[l].one_job;
    if (!run->sweep->priced) {
      int64_t bound = pm_wct_deviation_bound(node, run->k + 1, child->loads, cost);
      child->rank = (double)bound;
      if (bound > run->sweep->limit) {
        continue;
      }
    }
    child->hash = all.hash - pm_wct_load_hash(run->to, l, entry) +
                  pm_wct_load_hash(run->to, l, child->loads[l]);
    child->trail = (uint32_t)(index * PM_WCT_MAX_COLUMNS + l);
    size_t target = pm_wct_add_state(run->to);
    if (run->sweep->width == 0) {
      run->sweep->arcs[run->arc_count++] = (pm_wct_arc){
          (uint32_t)(run->first_state[run->k] + index), (uint32_t)(run->sweep->states + target),
          (uint32_t)l, cost - state->cost, cost};
    }
  }
}

/* Makes the next layer the current one. Returns false without memory. */
static bool close_layer(sweeper *run, size_t k) {
  pm_wct_state_sweep *sweep = run->sweep;
  pm_wct_frontier *made = run->to;
  run->node->budget.states += made->count;
  if (sweep->width > 0 && made->count > sweep->width) {
    pm_wct_keep_best(made, sweep->width);
    sweep->complete = false;
  }
  run->first_state[k] = sweep->states;
  run->node->layer_starts[k] = run->arc_count;
  sweep->states += made->count;
  run->trail = pm_wct_reserve(run->node, PM_WCT_BUFFER_TRAIL, sweep->states * sizeof *run->trail);
  for (size_t i = 0; run->trail != NULL && i < made->count; i++) {
    run->trail[run->first_state[k] + i] = pm_wct_state_at(made, i)->trail;
  }
  run->to = run->from;
  run->from = made;
  return run->trail != NULL;
}

/* Returns false if the sweep must give up. */
static bool advance(sweeper *run) {
  pm_wct_node *node = run->node;
  size_t room = run->sweep->width > 0 ? SIZE_MAX - node->m
                                      : run->sweep->state_budget - (run->sweep->states - 1);
  size_t count = run->from->count;
  if (!open_layer(run, run->k + 1, pm_wct_min_size(count * node->m, room + node->m))) {
    return false;
  }
  size_t state_work = node->m * (run->sweep->priced ? 20 : 50);
  for (size_t i = 0; i < count; i++) {
    expand(run, i);
    if (run->to->count > room ||
        (i % STATES_BETWEEN_POLLS == 0 &&
         !pm_wct_spend(&node->budget,
                       pm_wct_min_size(count - i, STATES_BETWEEN_POLLS) * state_work))) {
      return false;
    }
  }
  return close_layer(run, run->k + 1);
}

static void adopt_best(const sweeper *run) {
  pm_wct_node *node = run->node;
  size_t best = 0;
  for (size_t i = 0; i < run->from->count; i++) {
    int64_t cost = node->fixed_cost + pm_wct_state_at(run->from, i)->cost;
    if (cost < run->sweep->cost) {
      run->sweep->cost = cost;
      best = i;
    }
  }
  if (run->sweep->cost > run->sweep->limit || run->sweep->cost >= node->memo->guide_cost) {
    return;
  }
  node->memo->guide_cost = run->sweep->cost;
  for (size_t k = node->count; k > 0; k--) {
    uint32_t trail = run->trail[run->first_state[k] + best];
    node->guide[node->layers[k - 1].job] = trail % PM_WCT_MAX_COLUMNS;
    best = trail / PM_WCT_MAX_COLUMNS;
  }
}

void pm_wct_run_sweep(pm_wct_node *node, pm_wct_state_sweep *sweep) {
  pm_wct_frontier even = {.m = node->m, .buffer = PM_WCT_BUFFER_STATES};
  pm_wct_frontier odd = {.m = node->m, .buffer = PM_WCT_BUFFER_NEXT_STATES};
  sweeper run = {.node = node, .sweep = sweep, .from = &odd, .to = &even};
  run.first_state = node->layer_starts + node->count + 2;
  sweep->complete = true;
  sweep->cost = sweep->limit + 1;
  sweep->states = 0;
  for (size_t l = 0; l < node->m; l++) {
    run.machines[l].one_job = (int64_t)pm_wct_group_of(node, l)->counted << PM_WCT_COUNT_SHIFT;
  }
  classify_machines(&run);
  bool going = open_layer(&run, 0, 1);
  if (going) {
    memset(even.states, 0, pm_wct_state_bytes(&even));
    even.count = 1;
    going = close_layer(&run, 0);
  }
  for (; going && run.k < node->count && run.from->count > 0; run.k++) {
    going = advance(&run);
  }
  if (going) {
    adopt_best(&run);
  }
  sweep->complete = sweep->complete && going;
}
