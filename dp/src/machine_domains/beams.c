/* The beam on a node's networks: for a better guide, and for exact filtering. */
#include "machine_domains/node.h"

#include <string.h>

/* Entries stay below 2^52, which leaves the bits above for a class of machines. */
#define CLASS_SHIFT 52

typedef struct {
  const pm_wct_node *node;
  double *jobs_ahead; /* [g * (count + 1) + k]: that a machine's soft paths take from layer k on */
} judging;

/* Without tables, the deviation identity bounds and ranks the moves. */
static size_t judge_by_deviation(const pm_wct_load_walk *walk, const int64_t *entry, int64_t cost,
                                 pm_wct_move *move, size_t count) {
  (void)cost;
  const pm_wct_node *node = ((const judging *)walk->context)->node;
  int64_t load[PM_WCT_MAX_COLUMNS];
  for (size_t place = 0; place < node->m; place++) {
    load[node->machine_at[place]] = pm_wct_load_of(walk, entry[place]);
  }
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    int64_t *taker = &load[node->machine_at[move[i].link.choice]];
    *taker += node->layers[walk->step].p;
    int64_t bound =
        pm_wct_deviation_bound(node, walk->step + 1, load, move[i].bound - node->fixed_cost);
    *taker -= node->layers[walk->step].p;
    move[kept] = (pm_wct_move){move[i].link, (double)bound, bound};
    kept += bound < walk->upper;
  }
  return kept;
}

static double crowding(const pm_wct_load_walk *walk, size_t place, int64_t jobs) {
  const pm_wct_loads *loads = &walk->loads[walk->network_at[place]];
  const double *ahead =
      ((const judging *)walk->context)->jobs_ahead + walk->network_at[place] * (loads->n + 1);
  double expected = (double)jobs + ahead[walk->step + 1];
  double lack = expected > (double)loads->most_jobs ? expected - (double)loads->most_jobs : 0;
  double lead = expected - ahead[0];
  return loads->most_jobs == 0 ? 0 : (lack * lack + lead * lead / 10) / (ahead[walk->step + 1] + 1);
}

/* Steers a beam to states in which a machine has about the room for jobs that it is likely to
 * need. The row's price alone would favour ever fewer jobs on the dearest machine. */
static size_t judge_by_crowding(const pm_wct_load_walk *walk, const int64_t *entry, int64_t cost,
                                pm_wct_move *move, size_t count) {
  (void)cost;
  double all = 0;
  for (size_t place = 0; place < walk->machines; place++) {
    all += crowding(walk, place, pm_wct_jobs_of(walk, entry[place]));
  }
  for (size_t i = 0; i < count; i++) {
    size_t place = move[i].link.choice;
    int64_t jobs = pm_wct_jobs_of(walk, entry[place]);
    move[i].rank += (all + crowding(walk, place, jobs + 1) - crowding(walk, place, jobs)) /
                    walk->relaxation->standing.temperature;
  }
  return count;
}

static void count_jobs_ahead(const pm_wct_node *node, double *ahead) {
  for (size_t g = 0; g < node->group_count; g++, ahead += node->count + 1) {
    const double *use = node->relaxation.use + g * node->count;
    for (size_t k = node->count; k-- > 0;) {
      ahead[k] = ahead[k + 1] + use[k] / (double)node->groups[g].size;
    }
  }
}

static bool have_same_limits(const pm_wct_node *node, size_t a, size_t b) {
  const pm_wct_machine_limit *limits = node->jobs->limits;
  return limits[node->groups[a].leader].load == limits[node->groups[b].leader].load &&
         (node->loads[a].most_jobs > 0) == (node->loads[b].most_jobs > 0);
}

/* A beam only seeks one best schedule, so it may swap machines whose futures are alike: the same
 * limits, the same jobs allowed, and no decided job to come. Returns whether any are. */
static bool find_likeness(const pm_wct_node *node, int64_t *likeness) {
  size_t groups = node->group_count;
  int bits = pm_wct_count_bits(node->loads, groups);
  size_t later[PM_WCT_MAX_COLUMNS];
  bool any = false;
  for (size_t k = node->count; k > 0; k--) {
    const pm_wct_layer *layer = &node->layers[k];
    size_t now[PM_WCT_MAX_COLUMNS];
    for (size_t g = 0; g < groups; g++) {
      size_t leader = node->groups[g].leader;
      bool last = k == node->count;
      size_t like = last || layer->after[leader] == 0 ? 0 : g;
      while (like < g &&
             (last ? !have_same_limits(node, like, g)
                   : later[like] != later[g] || layer->after[node->groups[like].leader] > 0 ||
                         layer->allowed[node->groups[like].leader] != layer->allowed[leader])) {
        like++;
      }
      now[g] = like;
      any = any || (like < g && !last);
      int64_t most_jobs = node->loads[g].most_jobs;
      likeness[(k - 1) * groups + g] = ((int64_t)like << CLASS_SHIFT) +
                                       (layer->before[leader] << bits) +
                                       (most_jobs > 0 ? (INT64_C(1) << bits) - 1 - most_jobs : 0);
    }
    memcpy(later, now, groups * sizeof *later);
  }
  return any;
}

/* Returns a bound on the schedules in the windows, at most the walk's `upper`. */
static int64_t run_walk(pm_wct_node *node, pm_wct_load_walk *walk, pm_wct_beam *beam) {
  walk->networks = node->group_count;
  walk->loads = node->loads;
  walk->constant = node->fixed_cost;
  walk->judge = walk->relaxation == NULL ? judge_by_deviation : walk->judge;
  beam->choice = pm_wct_alloc(&node->budget, node->count, sizeof *beam->choice);
  int64_t bound = 0;
  bool fits = beam->choice != NULL && pm_wct_walk_loads(walk, beam, &bound);
  if (pm_wct_had_memory(node, fits) && beam->finished && beam->cost < INT64_MAX) {
    int64_t cost = node->fixed_cost + beam->cost;
    for (size_t k = 0; k < node->count && cost < node->memo->guide_cost; k++) {
      node->guide[node->layers[k].job] = node->machine_at[beam->choice[k]];
    }
    node->memo->guide_cost = pm_wct_min(node->memo->guide_cost, cost);
    bound = pm_wct_min(bound, cost);
  }
  pm_wct_free(&node->budget, beam->choice);
  return bound;
}

int64_t pm_wct_seek_guide(pm_wct_node *node, bool priced, size_t width, int64_t limit) {
  size_t cells = (node->count + 1) * node->group_count;
  bool crowded = priced && node->relaxation.of.more_rows > 0;
  pm_wct_pool pool = {.budget = &node->budget};
  judging context = {node, pm_wct_take(&pool, crowded ? cells : 0, sizeof(double))};
  int64_t *likeness = pm_wct_take(&pool, cells, sizeof *likeness);
  int64_t bound = 0;
  if (pm_wct_had_memory(node, !pool.failed)) {
    if (crowded) {
      count_jobs_ahead(node, context.jobs_ahead);
    }
    pm_wct_load_walk walk = {.upper = limit + 1,
                             .relaxation = priced ? &node->relaxation : NULL,
                             .ranked = priced,
                             .judge = crowded ? judge_by_crowding : NULL,
                             .likeness = find_likeness(node, likeness) ? likeness : NULL,
                             .context = &context};
    bound = run_walk(node, &walk, &(pm_wct_beam){.width = width});
  }
  pm_wct_release(&pool);
  return bound;
}

/* The beam holds every assignment within the limit, up to swaps within groups. So a job may use a
 * group's machines exactly if a move to one of them is supported. */
bool pm_wct_filter_exactly(pm_wct_node *node, bool priced, size_t most_states) {
  pm_wct_beam beam = {.most_states = most_states,
                      .supported = pm_wct_alloc(&node->budget, node->count, node->m)};
  pm_wct_load_walk walk = {.upper = node->limit + 1,
                           .relaxation = priced ? &node->relaxation : NULL,
                           .context = &(judging){.node = node}};
  if (pm_wct_had_memory(node, beam.supported != NULL)) {
    node->lower = pm_wct_max(node->lower, run_walk(node, &walk, &beam));
  }
  for (size_t k = 0; beam.finished && node->lower <= node->limit && k < node->count; k++) {
    uint8_t supported[PM_WCT_MAX_COLUMNS];
    memset(supported, 0, node->group_count);
    for (size_t place = 0; place < node->m; place++) {
      supported[node->group_of[node->machine_at[place]]] |= beam.supported[k * node->m + place];
    }
    for (size_t l = 0; l < node->m; l++) {
      node->layers[k].allowed[l] = supported[node->group_of[l]];
    }
  }
  pm_wct_free(&node->budget, beam.supported);
  return beam.finished;
}
