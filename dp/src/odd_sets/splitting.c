/* Makes a pairing's diagram. Going forwards, it finds the bits with which paths reach each arc of
 * the load network. Then it names those nodes from the ends back. */
#include "odd_sets/pairing.h"

#include <math.h>

#define NONE UINT32_MAX
#define WORK_PER_SPLIT 75
#define WORK_PER_NAME 25
#define RECENT_SPLITS (1 << 16)
/* A path that is too long keeps a set's bit for so many times its price more. */
#define PATIENCE 4

/* An arc of the load network. It and a split node lead to one of the two ends, or to that many more
 * than the number of an arc, or of a split node. */
typedef struct {
  uint32_t onward[2]; /* by skipping, and by taking */
  uint32_t job;
  uint32_t last_split;
  uint32_t blank_split; /* the one without bits */
} load_arc;

typedef struct {
  uint64_t bits;
  double value; /* of the shortest path up to it */
  uint32_t arc;
  uint32_t earlier; /* of the same arc */
  uint32_t onward[2];
  int32_t name; /* its role at first */
} split_arc;

typedef struct {
  pm_wct_pairing *pairing;
  const pm_wct_pairing_plan *plan;
  load_arc *arc;
  split_arc *split;
  uint32_t *recent; /* splits by their hash; one that is lost there is merely made twice */
  size_t splits;
  size_t room;
  size_t role_room;
  double limit; /* the value of the longest path that keeps its bits */
  bool out_of_memory;
} unfolding;

/* Returns where the root leads. `next` has an entry for each load. */
static uint32_t link_arcs(const unfolding *self, uint32_t *next) {
  const pm_wct_loads *loads = self->plan->loads;
  for (size_t t = 0; t < loads->length; t++) {
    next[t] = t < loads->least_load ? PM_WCT_DEAD_END : PM_WCT_PATH_END;
  }
  for (size_t j = loads->n; j-- > 0;) {
    pm_wct_row row = loads->row[j];
    for (size_t t = row.first, a = row.offset; t < row.first + row.count; t++, a++) {
      self->arc[a] = (load_arc){{next[t], next[t + row.shift]}, (uint32_t)j, NONE, NONE};
      if (self->plan->ahead[a] < INFINITY && next[t + row.shift] != PM_WCT_DEAD_END) {
        next[t] = (uint32_t)a + PM_WCT_FIRST_NODE;
      }
    }
  }
  return next[0];
}

static void *grow(unfolding *self, void *block, size_t *room, size_t size) {
  void *grown = pm_wct_resize(self->pairing->budget, block, 2 * *room + 1024, size);
  self->out_of_memory |= grown == NULL;
  *room = grown == NULL ? *room : 2 * *room + 1024;
  return grown == NULL ? block : grown;
}

/* Returns the bits that a path keeps, which is this much too long. */
static uint64_t remember(const unfolding *self, size_t job, uint64_t bits, double excess) {
  const pm_wct_pairing *pairing = self->pairing;
  uint64_t kept = 0;
  for (; bits != 0; bits &= bits - 1) {
    double price = pairing->set[pm_wct_first_set(&pairing->job[job], bits)].price;
    kept |= -price * PATIENCE > excess ? bits & -bits : 0;
  }
  return kept;
}

/* Returns the split node that a path gets to, which has just passed `job` towards `target`. */
static uint32_t reach(unfolding *self, uint32_t target, size_t job, uint64_t bits, double value) {
  if (target < PM_WCT_FIRST_NODE) {
    return target;
  }
  load_arc *arc = &self->arc[target - PM_WCT_FIRST_NODE];
  for (; job < arc->job && bits != 0; job++) {
    bits &= ~self->pairing->job[job].last;
  }
  double excess = value + self->plan->ahead[target - PM_WCT_FIRST_NODE] - self->limit;
  bits = self->splits >= self->plan->most_nodes ? 0
         : excess > 0                           ? remember(self, job, bits, excess)
                                                : bits;
  uint32_t *recent =
      bits == 0 ? &arc->blank_split : &self->recent[pm_wct_hash(bits + target) % RECENT_SPLITS];
  uint32_t found = *recent;
  if (found == NONE || self->split[found].bits != bits || self->split[found].arc != target) {
    if (self->splits == self->room) {
      self->split = grow(self, self->split, &self->room, sizeof *self->split);
    }
    if (self->out_of_memory) {
      return PM_WCT_DEAD_END;
    }
    found = (uint32_t)self->splits++;
    self->split[found] =
        (split_arc){.bits = bits, .value = value, .arc = target, .earlier = arc->last_split};
    arc->last_split = *recent = found;
  }
  self->split[found].value = fmin(self->split[found].value, value);
  return found + PM_WCT_FIRST_NODE;
}

/* The roles of one job lie side by side. */
static int32_t find_role(unfolding *self, pm_wct_role role) {
  pm_wct_pairing *pairing = self->pairing;
  for (size_t r = pairing->roles; r-- > 0 && pairing->role[r].job == role.job;) {
    if (pairing->role[r].pairs == role.pairs) {
      return (int32_t)r;
    }
  }
  if (pairing->roles == self->role_room) {
    pairing->role = grow(self, pairing->role, &self->role_room, sizeof *pairing->role);
  }
  if (!self->out_of_memory) {
    pairing->role[pairing->roles++] = role;
  }
  return (int32_t)pairing->roles - 1;
}

static void pass_arc(unfolding *self, size_t job, int64_t load) {
  const pm_wct_membership *own = &self->pairing->job[job];
  const load_arc *arc = &self->arc[pm_wct_arc_at(self->plan->loads, job, load)];
  double worth = (double)pm_wct_arc_cost(self->plan->loads, job, load) - self->plan->price[job];
  for (uint32_t i = arc->last_split; i != NONE; i = self->split[i].earlier) {
    split_arc split = self->split[i];
    double taken = split.value + worth;
    for (uint64_t pairs = split.bits & own->member; pairs != 0; pairs &= pairs - 1) {
      taken -= self->pairing->set[pm_wct_first_set(own, pairs)].price;
    }
    split.name = find_role(self, (pm_wct_role){job, split.bits & own->member});
    split.onward[0] = reach(self, arc->onward[0], job, split.bits, split.value);
    split.onward[1] = reach(self, arc->onward[1], job, split.bits ^ own->member, taken);
    self->split[i] = split;
  }
}

static bool pass_jobs(unfolding *self) {
  const pm_wct_loads *loads = self->plan->loads;
  for (size_t j = 0; j < loads->n; j++) {
    size_t before = self->splits;
    for (size_t i = 0; i < loads->row[j].count; i++) {
      pass_arc(self, j, (int64_t)(loads->row[j].first + i));
    }
    if (self->out_of_memory ||
        !pm_wct_spend(loads->budget, WORK_PER_SPLIT * (self->splits - before))) {
      return false;
    }
  }
  return true;
}

static int32_t name_of(const unfolding *self, uint32_t onward) {
  return onward < PM_WCT_FIRST_NODE ? (int32_t)onward
                                    : self->split[onward - PM_WCT_FIRST_NODE].name;
}

static bool name_nodes(const unfolding *self, uint32_t root) {
  const pm_wct_loads *loads = self->plan->loads;
  pm_wct_diagram *diagram = &self->pairing->diagram.whole;
  diagram->size = PM_WCT_FIRST_NODE;
  diagram->node =
      pm_wct_resize(loads->budget, NULL, self->splits + PM_WCT_FIRST_NODE, sizeof *diagram->node);
  for (size_t j = loads->n; j-- > 0 && diagram->node != NULL;) {
    pm_wct_row row = loads->row[j];
    int32_t before = diagram->size;
    for (size_t t = 0; t < row.count; t++) {
      for (uint32_t i = self->arc[row.offset + t].last_split; i != NONE;
           i = self->split[i].earlier) {
        split_arc *split = &self->split[i];
        pm_wct_decision node = {name_of(self, split->onward[1]), name_of(self, split->onward[0]),
                                split->name, (int32_t)(row.first + t)};
        split->name = pm_wct_append_decision(diagram, node);
      }
    }
    if (!pm_wct_spend(loads->budget, WORK_PER_NAME * (uint64_t)(diagram->size - before))) {
      return false;
    }
  }
  diagram->root = name_of(self, root);
  return diagram->node != NULL;
}

bool pm_wct_split_loads(pm_wct_pairing *self, const pm_wct_pairing_plan *plan) {
  pm_wct_pool pool = {.budget = self->budget};
  unfolding run = {.pairing = self,
                   .plan = plan,
                   .arc = pm_wct_take(&pool, plan->loads->arcs, sizeof *run.arc),
                   .recent = pm_wct_take(&pool, RECENT_SPLITS, sizeof *run.recent)};
  uint32_t *next = pm_wct_take(&pool, plan->loads->length, sizeof *next);
  run.split = grow(&run, NULL, &run.room, sizeof *run.split);
  bool done = !pool.failed && run.split != NULL;
  if (done) {
    memset(run.recent, 0xff, RECENT_SPLITS * sizeof *run.recent);
    uint32_t root = link_arcs(&run, next);
    run.limit =
        (root < PM_WCT_FIRST_NODE ? 0 : plan->ahead[root - PM_WCT_FIRST_NODE]) + plan->memory;
    root = reach(&run, root, 0, 0, 0);
    done = pass_jobs(&run) && name_nodes(&run, root);
  }
  pm_wct_free(self->budget, run.split);
  pm_wct_release(&pool);
  return done;
}
