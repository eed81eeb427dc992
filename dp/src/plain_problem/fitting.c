/* Fits greedily, then mends each machine that is off by pooling its jobs with a later machine's
 * and picking from their load distributions, which are Minkowski sums. */
#include "plain_problem/fitting.h"

#include "deviation/distributions.h"
#include "support/arithmetic.h"

/* After a stop, each job looks at no more machines than this. */
#define HASTY_CANDIDATES 16

typedef struct {
  int64_t *p;
  int32_t *side;
} pool;

static void fit_greedily(const pm_wct_fitting *fitting, int64_t *wanted, int32_t *machine) {
  for (size_t j = 0; j < fitting->count; j++) {
    size_t m = fitting->m;
    size_t candidates = pm_wct_spend(fitting->budget, m) ? m : pm_wct_min_size(m, HASTY_CANDIDATES);
    size_t emptiest = j % m;
    for (size_t l = emptiest, seen = 1; seen < candidates; seen++) {
      l = l + 1 == m ? 0 : l + 1;
      emptiest = wanted[l] > wanted[emptiest] ? l : emptiest;
    }
    machine[j] = (int32_t)emptiest;
    wanted[emptiest] -= fitting->p[j];
  }
}

/* Tries to make machine `own` exact at the expense of machine `other`. */
static void mend(const pm_wct_fitting *fitting, const pool *room, int32_t own, int32_t other,
                 int64_t *wanted, int32_t *machine) {
  pm_wct_job_group group = {room->p, 0, fitting->unit, 1, PM_WCT_FFT_CROSSOVER, fitting->budget};
  int64_t load = wanted[own];
  int64_t total = 0;
  for (size_t j = 0; j < fitting->count; j++) {
    if (machine[j] == own || machine[j] == other) {
      room->p[group.count++] = fitting->p[j];
      load += machine[j] == own ? fitting->p[j] : 0;
      total += fitting->p[j];
    }
  }
  if (load > total) {
    return;
  }
  int64_t units[2] = {load / fitting->unit, (total - load) / fitting->unit};
  pm_wct_load_set set = {0};
  if (pm_wct_distributions(&group, units[0], &set) && pm_wct_load_set_has(&set, units) &&
      pm_wct_distribute(&group, units, room->side)) {
    for (size_t j = 0, pooled = 0; j < fitting->count; j++) {
      if (machine[j] == own || machine[j] == other) {
        machine[j] = room->side[pooled++] == 0 ? own : other;
      }
    }
    wanted[other] += wanted[own];
    wanted[own] = 0;
  }
  pm_wct_free(fitting->budget, set.bits);
}

bool pm_wct_fit_loads(const pm_wct_fitting *fitting, int64_t *wanted, int32_t *machine) {
  fit_greedily(fitting, wanted, machine);
  pool room = {pm_wct_alloc(fitting->budget, fitting->count, sizeof *room.p),
               pm_wct_alloc(fitting->budget, fitting->count, sizeof *room.side)};
  bool exact = room.p != NULL && room.side != NULL;
  for (size_t own = 0; exact && own < fitting->m; own++) {
    for (size_t other = own + 1; wanted[own] != 0 && other < fitting->m &&
                                 pm_wct_spend(fitting->budget, 2 * fitting->count);
         other++) {
      mend(fitting, &room, (int32_t)own, (int32_t)other, wanted, machine);
    }
    exact = wanted[own] == 0;
  }
  pm_wct_free(fitting->budget, room.p);
  pm_wct_free(fitting->budget, room.side);
  return exact;
}
