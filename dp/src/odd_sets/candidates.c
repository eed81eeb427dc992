/* In a schedule, some machine runs an odd number of an odd set's jobs. The set's row fails just
 * where less than one machine does so in the paths. Those paths are the exclusive or of the jobs'
 * bits. So it looks for sets with few of them: from the best triples on, two jobs at a time. */
#include "odd_sets/candidates.h"

/* A set lies within so many jobs for each machine. */
#define SPAN_PER_MACHINE 5
/* In machines with an odd number: a row fails below the first, and the search goes on below the
 * second for a triple, and below the third for other sets. */
#define FAILING 0.92
#define PROMISING_TRIPLE 1.6
#define PROMISING 1.3
#define MOST_MOVES 6
/* A set splits more nodes for the widest span and for each job, and needs a greater breach. */
#define COST_OF_SPAN 0.8
#define COST_OF_JOB 0.02
/* More paths than any two jobs could make up for. */
#define BARRED (4 * PM_WCT_SAMPLES)

typedef struct {
  pm_wct_odd_set set;
  int odd; /* paths */
} counted_set;

typedef struct {
  const pm_wct_pairing *pairing;
  const pm_wct_path_bits *runs;
  size_t n;
  size_t span;
  size_t parts;
  double machine;    /* in paths */
  int16_t *together; /* [j * span + d]: the paths that run both j and j + d */
  pm_wct_candidate *found;
} set_hunt;

static int distance(const set_hunt *self, const pm_wct_path_bits *a, const pm_wct_path_bits *b) {
  return (int)self->pairing->diagram.kernels->distance(a->word, b->word, PM_WCT_SAMPLE_WORDS);
}

static pm_wct_path_bits toggle(pm_wct_path_bits bits, const pm_wct_path_bits *other) {
  for (size_t i = 0; i < PM_WCT_SAMPLE_WORDS; i++) {
    bits.word[i] ^= other->word[i];
  }
  return bits;
}

/* For a <= b. */
static int together(const set_hunt *self, size_t a, size_t b) {
  return self->together[a * self->span + b - a];
}

static void count_pairs(const set_hunt *self) {
  for (size_t j = self->n; j-- > 0;) {
    int16_t *row = self->together + j * self->span;
    row[0] = (int16_t)distance(self, &self->runs[j], &(pm_wct_path_bits){{0}});
    for (size_t d = 1; d < self->span && j + d < self->n; d++) {
      int apart = distance(self, &self->runs[j], &self->runs[j + d]);
      row[d] = (int16_t)((row[0] + together(self, j + d, j + d) - apart) / 2);
    }
  }
}

/* Keeps `best` in rising order. */
static void offer_triple(counted_set *best, counted_set triple) {
  for (size_t place = PM_WCT_CANDIDATES_PER_JOB; place > 0 && triple.odd < best[place - 1].odd;
       place--) {
    if (place < PM_WCT_CANDIDATES_PER_JOB) {
      best[place] = best[place - 1];
    }
    best[place - 1] = triple;
  }
}

/* The counts of pairs tell all but the paths that run the whole triple, which only add. */
static void find_triples(const set_hunt *self, size_t a, counted_set *best) {
  size_t end = pm_wct_min_size(a + self->span, self->n);
  for (size_t i = 0; i < PM_WCT_CANDIDATES_PER_JOB; i++) {
    best[i] = (counted_set){.odd = (int)(PROMISING_TRIPLE * self->machine)};
  }
  for (size_t b = a + 1; b < end; b++) {
    pm_wct_path_bits two = toggle(self->runs[a], &self->runs[b]);
    int base = together(self, a, a) + together(self, b, b) - 2 * together(self, a, b);
    for (size_t c = b + 1; c < end; c++) {
      int least = base + together(self, c, c) - 2 * (together(self, a, c) + together(self, b, c));
      if (least < best[PM_WCT_CANDIDATES_PER_JOB - 1].odd) {
        pm_wct_odd_set set = {a, 1 | UINT64_C(1) << (b - a) | UINT64_C(1) << (c - a), 0};
        offer_triple(best, (counted_set){set, distance(self, &two, &self->runs[c])});
      }
    }
  }
}

/* For a < b. */
static pm_wct_odd_set toggle_jobs(pm_wct_odd_set set, size_t a, size_t b) {
  size_t first = pm_wct_min_size(set.first, a);
  uint64_t jobs =
      set.jobs << (set.first - first) ^ UINT64_C(1) << (a - first) ^ UINT64_C(1) << (b - first);
  return (pm_wct_odd_set){first + (size_t)__builtin_ctzll(jobs), jobs >> __builtin_ctzll(jobs), 0};
}

/* The sets that differ from one in two jobs. */
typedef struct {
  counted_set from;
  pm_wct_path_bits odd;
  size_t first; /* of the jobs that keep it within the span */
  size_t end;
  int16_t alone[2 * PM_WCT_WIDEST_SET]; /* the odd paths, were only that job to differ */
  counted_set best;
  size_t changed[2]; /* by the best one */
} neighbourhood;

/* Two jobs change the count as each does alone, but for the paths that run both. */
static void try_partners(const set_hunt *self, neighbourhood *near, size_t a) {
  const int16_t *alone = near->alone + (a - near->first);
  const int16_t *both = self->together + a * self->span;
  size_t count = pm_wct_min_size(near->end - a, self->span);
  int base = alone[0] - near->from.odd;
  int16_t least = BARRED;
  for (size_t d = 1; d < count; d++) {
    int16_t own = (int16_t)(alone[d] - 2 * both[d]);
    least = (int16_t)(own < least ? own : least);
  }
  if (base + least >= near->best.odd) {
    return;
  }
  pm_wct_path_bits with_a = toggle(near->odd, &self->runs[a]);
  for (size_t d = 1; d < count; d++) {
    int odd = base + alone[d] - 2 * both[d];
    odd = odd < near->best.odd ? distance(self, &with_a, &self->runs[a + d]) : odd;
    if (odd < near->best.odd && toggle_jobs(near->from.set, a, a + d).jobs > 1) {
      near->best = (counted_set){toggle_jobs(near->from.set, a, a + d), odd};
      near->changed[0] = a;
      near->changed[1] = a + d;
    }
  }
}

/* Moves on to the best neighbour, or to an empty set. The jobs of the last move stay as they are.
 */
static void move_on(const set_hunt *self, neighbourhood *near) {
  pm_wct_odd_set set = near->from.set;
  near->odd = self->runs[set.first];
  for (uint64_t jobs = set.jobs - 1; jobs != 0; jobs &= jobs - 1) {
    near->odd = toggle(near->odd, &self->runs[set.first + (size_t)__builtin_ctzll(jobs)]);
  }
  near->first = pm_wct_max_size(pm_wct_last_job(set) + 1, self->span) - self->span;
  near->end = pm_wct_min_size(set.first + self->span, self->n);
  for (size_t j = near->first; j < near->end; j++) {
    bool is_free = j != near->changed[0] && j != near->changed[1];
    near->alone[j - near->first] =
        (int16_t)(is_free ? distance(self, &near->odd, &self->runs[j]) : BARRED);
  }
  near->best = (counted_set){.odd = (int)(PROMISING * self->machine)};
  for (size_t a = near->first; a < near->end; a++) {
    try_partners(self, near, a);
  }
  near->from = near->best;
}

/* The jobs' own counts tell how many of the paths make one machine here. */
static double merit_of(const set_hunt *self, counted_set own) {
  double runs = 0;
  for (uint64_t jobs = own.set.jobs; jobs != 0; jobs &= jobs - 1) {
    size_t job = own.set.first + (size_t)__builtin_ctzll(jobs);
    runs += together(self, job, job);
  }
  double size = __builtin_popcountll(own.set.jobs);
  double span = (double)(pm_wct_last_job(own.set) - own.set.first) / (double)self->span;
  return own.odd * size < FAILING * runs
             ? (1 - own.odd * size / runs) / (1 + COST_OF_SPAN * span + COST_OF_JOB * size)
             : 0;
}

static pm_wct_candidate improve(const set_hunt *self, counted_set triple) {
  neighbourhood near = {.from = triple, .changed = {SIZE_MAX, SIZE_MAX}};
  pm_wct_candidate best = {.merit = 0};
  for (int moves = 0; near.from.set.jobs != 0; moves++) {
    double merit = merit_of(self, near.from);
    best = merit > best.merit ? (pm_wct_candidate){near.from.set, merit} : best;
    if (moves == MOST_MOVES) {
      break;
    }
    move_on(self, &near);
  }
  return best;
}

static void hunt_part(void *context, size_t part) {
  const set_hunt *self = context;
  uint64_t work = 30 * self->span * self->span;
  for (size_t j = part; j < self->n && pm_wct_spend(self->pairing->budget, work);
       j += self->parts) {
    counted_set triple[PM_WCT_CANDIDATES_PER_JOB];
    find_triples(self, j, triple);
    for (size_t i = 0; i < PM_WCT_CANDIDATES_PER_JOB; i++) {
      self->found[j * PM_WCT_CANDIDATES_PER_JOB + i] = improve(self, triple[i]);
    }
  }
}

bool pm_wct_find_candidates(const pm_wct_pairing *pairing, const pm_wct_path_bits *runs,
                            pm_wct_candidate *found) {
  size_t m = (size_t)pairing->network.machines;
  set_hunt self = {.pairing = pairing,
                   .runs = runs,
                   .n = pairing->relaxation.of.n,
                   .span = pm_wct_min_size(SPAN_PER_MACHINE * m, PM_WCT_WIDEST_SET),
                   .parts = pm_wct_hands(pairing->budget),
                   .machine = PM_WCT_SAMPLES / (double)m,
                   .found = found};
  self.together = pm_wct_alloc(pairing->budget, self.n * self.span, sizeof *self.together);
  if (self.together == NULL) {
    return false;
  }
  count_pairs(&self);
  pm_wct_divide_work(pairing->budget, self.parts, hunt_part, &self);
  pm_wct_free(pairing->budget, self.together);
  return true;
}
