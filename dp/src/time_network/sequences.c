/* Builds the diagram, from the last start time back to the first.
 *
 * Raise the weights by a hair, so that all are positive and Smith's order has no ties. A cheapest
 * schedule then gains nothing from these moves, so its sequences obey the rules that follow:
 * - a job after idle time cannot start a unit earlier, so it starts where one of its ranges opens;
 * - two adjacent jobs are in Smith's order, unless their domains forbid swapping them;
 * - so are two jobs of equal length anywhere, if their domains are ranges in that order;
 * - no job starts after pm_wct_last_useful_start. */
#include "time_network/sequences.h"

#define MAX_CELLS (1 << 25)
#define MAX_NODES (7 << 22)
/* The system backs so many nodes at a time, which threads can share. */
#define BACKED_NODES (1 << 20)

/* What is known of a job and a slot of time. */
enum {
  ALLOWED = 1, /* by the domain */
  OPENS = 2,
  USEFUL = 4, /* some sequence that obeys the first and last rules starts the job here */
};

typedef struct {
  const pm_wct_timeline *timeline;
  pm_wct_diagram *diagram;
  pm_wct_budget *budget;
  pm_wct_status status;
  size_t n;
  int64_t origin;
  int64_t unit; /* divides every useful start's distance from the origin */
  int64_t slots;
  int64_t *length; /* of each job, in slots */
  int64_t longest;
  int64_t all_open; /* the slot at which the last range of all opens */
  uint8_t *flags;   /* [slot * n + job], like `next` */
  int32_t *next;    /* the node to go on from after a useful start; 0 past the last slot */
  int32_t *starting;
  int32_t capacity;
  int32_t backed; /* so many nodes can be written without more ado */
} builder;

static bool are_ordered_twins(const pm_wct_timeline *timeline, size_t first, size_t second) {
  const size_t *index = timeline->first_range;
  pm_wct_range a = timeline->range[index[first]];
  pm_wct_range b = timeline->range[index[second]];
  return timeline->instance.p[first] == timeline->instance.p[second] &&
         index[first + 1] == index[first] + 1 && index[second + 1] == index[second] + 1 &&
         a.min <= b.min && a.max <= b.max;
}

void pm_wct_order_twins(const void *context, pm_wct_window *window) {
  const pm_wct_timeline *timeline = context;
  for (size_t second = 1; second < timeline->instance.n; second++) {
    for (size_t first = 0; first < second; first++) {
      if (are_ordered_twins(timeline, first, second)) {
        window[second].first = pm_wct_max(window[second].first, window[first].first);
        window[first].last = pm_wct_min(window[first].last, window[second].last);
      }
    }
  }
}

pm_wct_slots pm_wct_slots_of(const pm_wct_timeline *timeline) {
  size_t n = timeline->instance.n;
  pm_wct_slots slots = {.origin = INT32_MAX};
  int64_t last = 0;
  for (size_t j = 0; j < n; j++) {
    slots.origin = pm_wct_min(slots.origin, pm_wct_earliest_start(timeline, j));
    slots.unit = pm_wct_gcd(slots.unit, timeline->instance.p[j]);
    last = pm_wct_max(last, pm_wct_latest_start(timeline, j));
  }
  for (size_t r = timeline->first_range[0]; r < timeline->first_range[n]; r++) {
    slots.unit = pm_wct_gcd(slots.unit, timeline->range[r].min - slots.origin);
  }
  slots.unit = pm_wct_max(slots.unit, 1);
  int64_t span = pm_wct_min(last, pm_wct_last_useful_start(timeline)) - slots.origin;
  slots.count = pm_wct_max(span, 0) / slots.unit + 1;
  return slots;
}

static bool measure(builder *self) {
  pm_wct_slots slots = pm_wct_slots_of(self->timeline);
  self->origin = slots.origin;
  self->unit = slots.unit;
  self->slots = slots.count;
  return slots.count * (int64_t)self->n <= MAX_CELLS;
}

static size_t cell(const builder *self, int64_t slot, size_t job) {
  return (size_t)slot * self->n + job;
}

static bool has(const builder *self, int64_t slot, size_t job, int flag) {
  return slot >= 0 && slot < self->slots && (self->flags[cell(self, slot, job)] & flag) != 0;
}

static void mark_domain(builder *self, size_t job) {
  const pm_wct_timeline *timeline = self->timeline;
  int64_t latest =
      pm_wct_min(pm_wct_latest_start(timeline, job), self->origin + (self->slots - 1) * self->unit);
  self->length[job] = timeline->instance.p[job] / self->unit;
  self->longest = pm_wct_max(self->longest, self->length[job]);
  for (size_t r = timeline->first_range[job]; r < timeline->first_range[job + 1]; r++) {
    pm_wct_range range = timeline->range[r];
    int64_t slot = (range.min - self->origin) / self->unit;
    self->all_open = pm_wct_max(self->all_open, slot);
    for (int64_t t = range.min; t <= pm_wct_min(range.max, latest); t += self->unit) {
      self->flags[cell(self, slot++, job)] = t == range.min ? ALLOWED | OPENS : ALLOWED;
    }
  }
}

static void mark_useful(builder *self) {
  for (int64_t slot = 0; slot < self->slots; slot++) {
    bool job_ends = false;
    for (size_t j = 0; j < self->n && !job_ends; j++) {
      job_ends = has(self, slot - self->length[j], j, USEFUL);
    }
    for (size_t j = 0; j < self->n; j++) {
      if (has(self, slot, j, job_ends ? ALLOWED : OPENS)) {
        self->flags[cell(self, slot, j)] |= USEFUL;
      }
    }
  }
}

static bool make_room(builder *self) {
  pm_wct_diagram *diagram = self->diagram;
  if (self->status == PM_WCT_OK && diagram->size >= self->capacity) {
    self->capacity = (int32_t)pm_wct_min(2 * (int64_t)diagram->size, MAX_NODES);
    pm_wct_decision *grown =
        pm_wct_resize(self->budget, diagram->node, self->capacity, sizeof *grown);
    diagram->node = grown == NULL ? diagram->node : grown;
    self->status = grown == NULL                ? PM_WCT_ERROR_MEMORY
                   : diagram->size == MAX_NODES ? PM_WCT_ERROR_DOES_NOT_FIT
                                                : PM_WCT_OK;
  }
  if (self->status == PM_WCT_OK) {
    self->backed = (int32_t)pm_wct_min(self->capacity, diagram->size + BACKED_NODES);
    pm_wct_fault_in(self->budget, diagram->node + diagram->size,
                    (size_t)(self->backed - diagram->size) * sizeof *diagram->node);
  }
  return self->status == PM_WCT_OK;
}

/* Returns a new node that takes the job at the slot or goes on to `skip`. */
static inline int32_t prepend(builder *self, int64_t slot, size_t job, int32_t skip) {
  pm_wct_diagram *diagram = self->diagram;
  if (diagram->size >= self->backed && !make_room(self)) {
    return skip;
  }
  int32_t next = self->next[cell(self, slot, job)];
  diagram->node[diagram->size] =
      (pm_wct_decision){next == 0 ? PM_WCT_PATH_END : next, skip, (int32_t)job,
                        (int32_t)(self->origin + slot * self->unit)};
  return diagram->size++;
}

/* Adds to `chain` the more efficient jobs that may follow `job` at the slot, as they cannot swap.
 * They are the first `count` entries of `starting`. */
static int32_t add_exceptions(builder *self, int64_t slot, size_t job, size_t count,
                              int32_t chain) {
  const pm_wct_timeline *timeline = self->timeline;
  int64_t began = slot - self->length[job];
  int64_t time = self->origin + began * self->unit;
  pm_wct_range last = pm_wct_last_range(timeline, job);
  bool patient = time >= last.min && time + self->longest * self->unit <= last.max;
  if (patient && began >= self->all_open) {
    return chain;
  }
  const uint8_t *flags = self->flags + cell(self, began, 0);
  for (size_t k = 0; k < count; k++) {
    size_t other = (size_t)self->starting[k];
    int64_t delayed = time + timeline->instance.p[other];
    if (!(flags[other] & ALLOWED) ||
        (!patient && pm_wct_next_start(timeline, job, delayed) != delayed)) {
      chain = prepend(self, slot, other, chain);
    }
  }
  pm_wct_spend(self->budget, count);
  return chain;
}

/* Links the jobs that end at the slot to those that start there. `idle` offers the ranges that
 * open later; the result also offers those that open now. */
static int32_t link_slot(builder *self, int64_t slot, int32_t idle) {
  size_t count = 0;
  for (size_t j = 0; j < self->n; j++) {
    self->starting[count] = (int32_t)j;
    count += has(self, slot, j, USEFUL);
  }
  int32_t chain = idle;
  for (size_t j = self->n; j-- > 0;) {
    bool starts = has(self, slot, j, USEFUL);
    count -= starts;
    if (has(self, slot - self->length[j], j, USEFUL)) {
      self->next[cell(self, slot - self->length[j], j)] =
          add_exceptions(self, slot, j, count, chain);
    }
    chain = starts ? prepend(self, slot, j, chain) : chain;
    idle = has(self, slot, j, OPENS) ? prepend(self, slot, j, idle) : idle;
  }
  return idle;
}

static void link_slots(builder *self) {
  for (size_t j = 0; j < self->n; j++) {
    mark_domain(self, j);
  }
  mark_useful(self);
  for (int64_t slot = self->slots; slot-- > 0 && self->status == PM_WCT_OK;) {
    self->diagram->root = link_slot(self, slot, self->diagram->root);
    if (!pm_wct_spend(self->budget, 10 * self->n)) {
      self->status = PM_WCT_ERROR_DOES_NOT_FIT;
    }
  }
}

static pm_wct_status build(builder *self) {
  if (!measure(self)) {
    return PM_WCT_ERROR_DOES_NOT_FIT;
  }
  size_t cells = cell(self, self->slots, 0);
  pm_wct_pool pool = {.budget = self->budget};
  self->length = pm_wct_take(&pool, self->n, sizeof *self->length);
  self->starting = pm_wct_take(&pool, self->n, sizeof *self->starting);
  self->flags = pm_wct_take(&pool, cells, sizeof *self->flags);
  self->next = pm_wct_take(&pool, cells, sizeof *self->next);
  self->status = pool.failed ? PM_WCT_ERROR_MEMORY : PM_WCT_OK;
  if (!pool.failed) {
    pm_wct_fault_in(self->budget, self->flags, cells * sizeof *self->flags);
    pm_wct_fault_in(self->budget, self->next, cells * sizeof *self->next);
    link_slots(self);
  }
  pm_wct_release(&pool);
  return self->status;
}

pm_wct_status pm_wct_build_sequences(pm_wct_diagram_network *sequences,
                                     const pm_wct_timeline *timeline, pm_wct_budget *budget) {
  const pm_wct_instance *instance = &timeline->instance;
  *sequences = (pm_wct_diagram_network){
      .budget = budget,
      .n = instance->n,
      .p = instance->p,
      .w = instance->w,
      .narrow = pm_wct_order_twins,
      .context = timeline,
      .whole = {NULL, PM_WCT_FIRST_NODE, PM_WCT_PATH_END},
  };
  builder self = {
      .timeline = timeline, .diagram = &sequences->whole, .budget = budget, .n = instance->n};
  pm_wct_status status = build(&self);
  if (status != PM_WCT_OK) {
    return status;
  }
  budget->states += (uint64_t)sequences->whole.size;
  pm_wct_trim_diagram(&sequences->whole, budget);
  return pm_wct_diagram_network_init(sequences, instance->m, false) ? PM_WCT_OK
                                                                    : PM_WCT_ERROR_MEMORY;
}
