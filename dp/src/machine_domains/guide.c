/* The quick ways to a guide: keep it, rename its machines, list scheduling, the plain optimum. */
#include "machine_domains/node.h"

#include <string.h>

static bool may_use(const pm_wct_node *node, size_t job, size_t machine) {
  uint32_t only = node->query->machine[job];
  return only == PM_WCT_UNDECIDED ? node->query->allowed[job * node->m + machine] != 0
                                  : only == machine;
}

static bool within(pm_wct_machine_limit used, pm_wct_machine_limit limit) {
  return used.load <= limit.load && used.jobs <= limit.jobs;
}

static void measure_guide(const pm_wct_node *node, pm_wct_machine_limit *used) {
  memset(used, 0, node->m * sizeof *used);
  for (size_t j = 0; j < node->jobs->shape.n; j++) {
    used[node->guide[j]].load += node->jobs->problem.p[j];
    used[node->guide[j]].jobs++;
  }
}

bool pm_wct_guide_fits(const pm_wct_node *node) {
  for (size_t j = 0; j < node->jobs->shape.n; j++) {
    if (!may_use(node, j, node->guide[j])) {
      return false;
    }
  }
  pm_wct_machine_limit used[PM_WCT_MAX_COLUMNS];
  measure_guide(node, used);
  for (size_t l = 0; l < node->m; l++) {
    if (!within(used[l], node->jobs->limits[l])) {
      return false;
    }
  }
  return true;
}

/* A bipartite matching of the guide's machines to new names. */
typedef struct {
  size_t m;
  const uint8_t *fits; /* m * m: all jobs of the machine may use the name */
  uint32_t name_of[PM_WCT_MAX_COLUMNS];
  uint32_t owner[PM_WCT_MAX_COLUMNS];
} matching;

/* Names `machine` along a shortest augmenting path, preferring low names. */
static bool augment(matching *names, uint32_t machine) {
  uint32_t queue[PM_WCT_MAX_COLUMNS + 1];
  uint32_t wanted_by[PM_WCT_MAX_COLUMNS];
  memset(wanted_by, 0xff, names->m * sizeof *wanted_by);
  size_t queued = 0;
  queue[queued++] = machine;
  for (size_t head = 0; head < queued; head++) {
    for (uint32_t name = 0; name < names->m; name++) {
      if (wanted_by[name] != PM_WCT_UNDECIDED || !names->fits[queue[head] * names->m + name]) {
        continue;
      }
      wanted_by[name] = queue[head];
      if (names->owner[name] != PM_WCT_UNDECIDED) {
        queue[queued++] = names->owner[name];
        continue;
      }
      for (uint32_t spare = name; spare != PM_WCT_UNDECIDED;) {
        uint32_t taker = wanted_by[spare];
        uint32_t released = names->name_of[taker];
        names->name_of[taker] = spare;
        names->owner[spare] = taker;
        spare = released;
      }
      return true;
    }
  }
  return false;
}

bool pm_wct_relabel_guide(pm_wct_node *node) {
  size_t n = node->jobs->shape.n;
  size_t m = node->m;
  if (node->memo->guide_cost > node->jobs->worst_cost) {
    return false;
  }
  uint8_t *marks = pm_wct_take(&node->pool, m * m, sizeof *marks);
  if (!pm_wct_had_memory(node, marks != NULL)) {
    return false;
  }
  pm_wct_machine_limit used[PM_WCT_MAX_COLUMNS];
  measure_guide(node, used);
  for (size_t i = 0; i < m * m; i++) {
    marks[i] = within(used[i / m], node->jobs->limits[i % m]);
  }
  for (size_t j = 0; j < n; j++) {
    uint8_t *fits = marks + node->guide[j] * m;
    uint8_t any = 0;
    for (size_t name = 0; name < m; name++) {
      fits[name] &= may_use(node, j, name);
      any |= fits[name];
    }
    if (!any) {
      return false;
    }
  }
  matching names = {.m = m, .fits = marks};
  memset(names.name_of, 0xff, sizeof names.name_of);
  memset(names.owner, 0xff, sizeof names.owner);
  for (size_t j = 0; j < n; j++) {
    if (names.name_of[node->guide[j]] == PM_WCT_UNDECIDED && !augment(&names, node->guide[j])) {
      return false;
    }
  }
  for (size_t j = 0; j < n; j++) {
    node->guide[j] = names.name_of[node->guide[j]];
  }
  return true;
}

void pm_wct_guide_greedily(pm_wct_node *node) {
  pm_wct_machine_limit used[PM_WCT_MAX_COLUMNS];
  memset(used, 0, node->m * sizeof *used);
  memcpy(node->guide, node->query->machine, node->jobs->shape.n * sizeof *node->guide);
  int64_t penalty = node->jobs->worst_cost + 1;
  int64_t cost = node->fixed_cost;
  for (size_t k = 0; k < node->count; k++) {
    const pm_wct_layer *layer = &node->layers[k];
    uint32_t best = 0;
    int64_t least = INT64_MAX;
    for (uint32_t l = 0; l < node->m; l++) {
      pm_wct_machine_limit needed = {used[l].load + layer->p, used[l].jobs + 1};
      int64_t added = pm_wct_insertion(layer, l) + layer->w * used[l].load;
      added += within(needed, node->room[l]) ? 0 : penalty;
      if (layer->allowed[l] && added < least) {
        best = l;
        least = added;
      }
    }
    node->guide[layer->job] = best;
    used[best].load += layer->p;
    used[best].jobs++;
    cost = pm_wct_min(cost + least, penalty);
  }
  node->memo->guide_cost = cost;
}

/* Numbers the guide's machines in order of first use, which symmetry breaking asks for. */
static void name_by_first_use(pm_wct_node *node, const int32_t *machine, uint32_t *names,
                              size_t used) {
  memset(names, 0xff, used * sizeof *names);
  uint32_t next = 0;
  for (size_t j = 0; j < node->jobs->shape.n; j++) {
    if (names[machine[j]] == PM_WCT_UNDECIDED) {
      names[machine[j]] = next++;
    }
    node->guide[j] = names[machine[j]];
  }
}

/* Domains only remove schedules, so a bound for the plain problem holds under any domains. */
void pm_wct_guide_plainly(pm_wct_node *node, uint64_t work) {
  const pm_wct_assignment *jobs = node->jobs;
  size_t n = jobs->shape.n;
  size_t used = pm_wct_min_size(n, jobs->problem.m);
  int32_t *machine = pm_wct_take(&node->pool, n, sizeof *machine);
  uint32_t *names = pm_wct_take(&node->pool, used, sizeof *names);
  pm_wct_instance instance = {n, (int64_t)used, jobs->problem.p, jobs->problem.w};
  pm_wct_options options = {.threads = node->budget.options.threads,
                            .memory_limit = (size_t)768 << 20,
                            .work_limit = work,
                            .stop = node->query->stop,
                            .context = node->query->context};
  pm_wct_result result;
  if (machine == NULL || names == NULL ||
      pm_wct_solve(&instance, &options, &result, machine, NULL) != PM_WCT_OK) {
    node->budget.system_refused = true;
    return;
  }
  name_by_first_use(node, machine, names, used);
  node->memo->guide_cost = result.cost;
  node->lower = pm_wct_max(node->lower, result.bound);
  node->budget.states += result.states;
  pm_wct_poll(&node->budget);
}
