/* Draws soft paths to see which rules they break. Then pairs each node with the states of those
 * rules in which a path within the slack reaches it, and merges the pairs that have the same
 * future. */
#include "rules/refine.h"

#include "engine/states.h"
#include "rules/lanes.h"
#include "rules/tracker.h"

#include <math.h>
#include <string.h>

#define SAMPLES 200
#define LEAST_BREACHES 2
#define SAMPLED_WORDS 64
/* Rules at a time: while a diagram is small, pricing it costs less than finding the rules. */
#define SMALL_DIAGRAM 5000
#define MOST_RULES 4
#define NO_PAIR UINT32_MAX

/* A node in a state of the rules. Its children are pairs too, after the two ends. */
typedef struct {
  uint32_t next; /* of the same node */
  uint32_t child[2];
} split_node;

typedef struct {
  const pm_wct_lane *lane;
  pm_wct_budget *budget;
  pm_wct_tracker tracker;
  int32_t machine;
  size_t n;
  bool any_order; /* so a node tells nothing about the jobs that a path has skipped */
  int64_t limit;
  size_t most_nodes;
  size_t *next_touched; /* from each job on: the first that meets a rule */
  uint32_t *last_pair;  /* of each node */
  pm_wct_states pairs;  /* with the least value of a path to each */
  split_node *pair;
  size_t room;
  bool out_of_memory;
} splitter;

/* Returns the pair that a path of this value gets to, once it has skipped the jobs from `job` up to
 * the node's. */
static uint32_t reach(splitter *self, int32_t node, size_t job, int64_t word, int64_t value) {
  if (node == PM_WCT_DEAD_END || value + self->lane->network->from[node] > self->limit) {
    return PM_WCT_DEAD_END;
  }
  size_t end = node == PM_WCT_PATH_END ? self->n : (size_t)self->lane->node[node].job;
  for (job = self->next_touched[job]; job < end; job = self->next_touched[job + 1]) {
    if (!pm_wct_follow(&self->tracker, job, PM_WCT_NO_MACHINE, &word, NULL)) {
      return PM_WCT_DEAD_END;
    }
  }
  if (node == PM_WCT_PATH_END) {
    return pm_wct_finish(&self->tracker, &word, NULL) ? PM_WCT_PATH_END : PM_WCT_DEAD_END;
  }
  size_t count = self->pairs.count;
  if (count == self->room) {
    split_node *pair = pm_wct_resize(self->budget, self->pair, 2 * count + 64, sizeof *pair);
    self->pair = pair != NULL ? pair : self->pair;
    self->room = pair != NULL ? 2 * count + 64 : count;
  }
  size_t index = count == self->room ? SIZE_MAX
                                     : pm_wct_states_add(&self->pairs, (int64_t[]){node, word},
                                                         value, (pm_wct_link){0, 0});
  self->out_of_memory |= index == SIZE_MAX;
  if (index == count) {
    self->pair[index].next = self->last_pair[node];
    self->last_pair[node] = (uint32_t)index;
  }
  return self->out_of_memory ? PM_WCT_DEAD_END : (uint32_t)index + PM_WCT_FIRST_NODE;
}

/* Returns false if the pairs become too many, or the memory or the budget ends. */
static bool find_pairs(splitter *self) {
  const pm_wct_lane *lane = self->lane;
  for (int32_t v = lane->root; v >= PM_WCT_FIRST_NODE; v--) {
    pm_wct_decision node = lane->node[v];
    for (uint32_t index = self->last_pair[v]; index != NO_PAIR; index = self->pair[index].next) {
      int64_t entry[2];
      int64_t value = pm_wct_states_get(&self->pairs, index, entry);
      for (int takes = 0; takes < 2; takes++) {
        int64_t word = entry[1];
        int32_t machine = takes ? self->machine : PM_WCT_NO_MACHINE;
        uint32_t child = PM_WCT_DEAD_END;
        if (pm_wct_follow(&self->tracker, (size_t)node.job, machine, &word, NULL)) {
          child = reach(self, takes ? node.take : node.skip, (size_t)node.job + 1, word,
                        value + (takes ? pm_wct_take_value(lane->network, lane->pay, node) : 0));
        }
        self->pair[index].child[takes] = child;
      }
      if (self->out_of_memory || self->pairs.count > self->most_nodes ||
          (index % 64 == 0 && !pm_wct_spend(self->budget, (uint64_t)64 * 400))) {
        return false;
      }
    }
  }
  return true;
}

/* Names the pairs from the ends back. Nodes that decide alike and lead to the same ones are one.
 * Fails like pm_wct_states_reset. */
static bool merge_pairs(splitter *self, pm_wct_diagram *made, int32_t *name) {
  const pm_wct_lane *lane = self->lane;
  pm_wct_state_format format = {.entries = 4, .greatest = INT32_MAX};
  if (!pm_wct_states_reset(&self->pairs, format, self->pairs.count)) {
    return false;
  }
  name[PM_WCT_PATH_END] = PM_WCT_PATH_END;
  made->size = PM_WCT_FIRST_NODE;
  for (int32_t v = PM_WCT_FIRST_NODE; v <= lane->root; v++) {
    for (uint32_t index = self->last_pair[v]; index != NO_PAIR; index = self->pair[index].next) {
      pm_wct_decision node = lane->node[v];
      node.skip = name[self->pair[index].child[0]];
      node.take = name[self->pair[index].child[1]];
      int32_t *own = &name[index + PM_WCT_FIRST_NODE];
      *own = node.skip;
      if (node.take != PM_WCT_DEAD_END) {
        int64_t entry[] = {node.take, node.skip, node.job, node.start};
        *own = (int32_t)pm_wct_states_add(&self->pairs, entry, 0, (pm_wct_link){0, 0}) +
               PM_WCT_FIRST_NODE;
        made->node[*own] = node;
        made->size = (int32_t)self->pairs.count + PM_WCT_FIRST_NODE;
      }
    }
  }
  return true;
}

/* Returns a new diagram in one block, or null; see `out_of_memory`. */
static pm_wct_diagram *split_nodes(splitter *self, pm_wct_pool *pool) {
  size_t size = (size_t)self->lane->network->diagram->size;
  pm_wct_state_format format = {.entries = 2, .greatest = INT64_MAX};
  self->next_touched = pm_wct_take(pool, self->n + 1, sizeof *self->next_touched);
  self->last_pair = pm_wct_take(pool, size, sizeof *self->last_pair);
  self->out_of_memory = pool->failed || !pm_wct_states_reset(&self->pairs, format, 2 * size);
  if (self->out_of_memory) {
    return NULL;
  }
  memset(self->last_pair, 0xff, size * sizeof *self->last_pair);
  self->next_touched[self->n] = self->n;
  for (size_t j = self->n; j-- > 0;) {
    const size_t *touch = self->tracker.first_touch + j;
    self->next_touched[j] = touch[0] < touch[1] && !self->any_order ? j : self->next_touched[j + 1];
  }
  uint32_t root = reach(self, self->lane->root, 0, self->tracker.first[0], 0);
  if (self->out_of_memory || !find_pairs(self)) {
    return NULL;
  }
  size_t nodes = self->pairs.count + PM_WCT_FIRST_NODE;
  int32_t *name = pm_wct_take(pool, nodes, sizeof *name);
  pm_wct_diagram *made =
      pm_wct_resize(self->budget, NULL, 1, sizeof *made + nodes * sizeof *made->node);
  if (made != NULL) {
    made->node = (void *)(made + 1);
  }
  self->out_of_memory = name == NULL || made == NULL || !merge_pairs(self, made, name);
  if (self->out_of_memory) {
    pm_wct_free(self->budget, made);
    return NULL;
  }
  made->root = name[root];
  return made;
}

static void draw_path(const pm_wct_lane *lane, const pm_wct_tracker *tracker, int32_t machine,
                      uint64_t *seed, uint32_t *breaches) {
  int64_t word[SAMPLED_WORDS];
  memcpy(word, tracker->first, tracker->words * sizeof *word);
  for (int32_t v = lane->root; v >= PM_WCT_FIRST_NODE;) {
    pm_wct_decision node = lane->node[v];
    double skips = exp(lane->soft[v] - lane->soft[node.skip]);
    bool takes = (double)pm_wct_random(seed, 1 << 20) >= skips * (1 << 20);
    if (takes) {
      pm_wct_follow(tracker, (size_t)node.job, machine, word, breaches);
    }
    v = takes ? node.take : node.skip;
  }
  pm_wct_finish(tracker, word, breaches);
}

/* Replaces the `count` rules by those that the soft paths break most, and returns how many. */
static size_t choose_rules(const splitter *self, const pm_wct_scope *scope, uint32_t *rule,
                           size_t count, uint64_t *seed, pm_wct_pool *pool) {
  pm_wct_tracker tracker;
  pm_wct_tracker_init(&tracker, scope, rule, count, NULL, SAMPLED_WORDS, pool);
  uint32_t *breaches = pm_wct_take(pool, count, sizeof *breaches);
  for (int i = 0; i < SAMPLES && !pool->failed; i++) {
    draw_path(self->lane, &tracker, self->machine, seed, breaches);
  }
  pm_wct_spend(self->budget, (uint64_t)SAMPLES * 10 * (self->n + 2 * count));
  size_t most = self->lane->network->diagram->size < SMALL_DIAGRAM ? MOST_RULES : MOST_RULES / 2;
  size_t chosen = 0;
  for (; chosen < pm_wct_min_size(most, tracker.tracks) && !pool->failed; chosen++) {
    size_t worst = 0;
    for (size_t t = 1; t < tracker.tracks; t++) {
      worst = breaches[t] > breaches[worst] ? t : worst;
    }
    if (breaches[worst] < LEAST_BREACHES) {
      break;
    }
    breaches[worst] = 0;
    rule[chosen] = (uint32_t)(tracker.track[worst].rule - scope->book->rule);
  }
  return chosen;
}

/* A machine of its own kind has rows for its rules, unless they have features. A rule on the load
 * is in the windows already. */
static size_t list_untried(const pm_wct_ruled *ruled, size_t g, const uint8_t *tried,
                           uint32_t *rule) {
  const pm_wct_rulebook *book = ruled->scope.book;
  const size_t *first = book->first_rule + ruled->group[g].leader;
  size_t count = 0;
  for (size_t r = first[0]; r < first[1]; r++) {
    rule[count] = (uint32_t)r;
    count += ruled->scope.active[r] && !tried[r] && book->rule[r].per_load == 0 &&
             (ruled->loads[g].network.machines > 1 || book->rule[r].features > 0);
  }
  return count;
}

/* Splits by the chosen rules that fit a word, and marks them as tried. */
static void split_group(pm_wct_ruled *ruled, size_t g, splitter *self, const uint32_t *rule,
                        size_t count, pm_wct_refinement *refinement, pm_wct_pool *pool) {
  pm_wct_tracker_init(&self->tracker, &ruled->scope, rule, count, NULL, 1, pool);
  const pm_wct_diagram *made = split_nodes(self, pool);
  for (size_t t = 0; t < self->tracker.tracks && !pm_wct_stopped(ruled->budget); t++) {
    refinement->tried[self->tracker.track[t].rule - ruled->scope.book->rule] = 1;
  }
  refinement->too_large |= self->pairs.count > self->most_nodes;
  if (made != NULL) {
    pm_wct_give_diagram(ruled, g, made);
  }
}

static bool refine_group(pm_wct_ruled *ruled, size_t g, pm_wct_refinement *refinement) {
  pm_wct_pool pool = {.budget = ruled->budget};
  pm_wct_lane lane = {0};
  splitter self = {.lane = &lane,
                   .budget = ruled->budget,
                   .machine = (int32_t)ruled->group[g].leader,
                   .n = ruled->relaxation.of.n,
                   .any_order = !ruled->scope.book->in_smith_order,
                   .limit = ruled->relaxation.shortest[g] + pm_wct_slack(&ruled->relaxation),
                   .most_nodes = refinement->most_nodes,
                   .pairs = {.budget = ruled->budget}};
  const size_t *first = ruled->scope.book->first_rule + self.machine;
  uint32_t *rule = pm_wct_take(&pool, first[1] - first[0], sizeof *rule);
  size_t count = rule == NULL ? 0 : list_untried(ruled, g, refinement->tried, rule);
  pool.failed |= count > 0 && !pm_wct_lane_init(&lane, ruled, g, NULL);
  if (count > 0 && pm_wct_stopped(ruled->budget)) {
    refinement->needed = true;
    count = 0;
  }
  if (count > 0 && !pool.failed) {
    count = choose_rules(&self, &ruled->scope, rule, count, &refinement->seed, &pool);
    refinement->needed |= count > 0;
  }
  if (count > 0 && !pool.failed && self.most_nodes > 0) {
    split_group(ruled, g, &self, rule, count, refinement, &pool);
  }
  bool fits = !pool.failed && (!self.out_of_memory || pm_wct_stopped(ruled->budget));
  pm_wct_free(ruled->budget, self.pair);
  pm_wct_states_free(&self.pairs);
  pm_wct_lane_free(&lane, ruled->budget);
  pm_wct_release(&pool);
  return fits;
}

bool pm_wct_refine(pm_wct_ruled *ruled, pm_wct_refinement *refinement) {
  bool fits = true;
  refinement->needed = false;
  refinement->too_large = false;
  for (size_t g = 0; fits && g < ruled->groups; g++) {
    fits = refine_group(ruled, g, refinement);
  }
  return fits;
}
