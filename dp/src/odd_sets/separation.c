/* Chooses among the old sets and the candidates. */
#include "odd_sets/separation.h"

#include "odd_sets/candidates.h"

#include <stdlib.h>

#define NEW_SETS_PER_JOB 0.2
/* One new set often mends what its neighbours would, so they share at most this part of its jobs.
 */
#define MOST_SHARED 0.4
/* In temperatures. */
#define LEAST_PRICE 3

/* Of each job: how many sets span it, and how many new ones have it. */
typedef struct {
  uint8_t overlap;
  uint8_t new_sets;
} job_load;

static void keep_set(pm_wct_pairing_plan *plan, pm_wct_odd_set set, bool is_new, job_load *job) {
  for (size_t j = set.first; j <= pm_wct_last_job(set); j++) {
    job[j].overlap++;
    job[j].new_sets += is_new & set.jobs >> (j - set.first);
  }
  plan->set[plan->sets++] = set;
}

static bool has_room(const pm_wct_pairing_plan *plan, pm_wct_odd_set set, const job_load *job) {
  bool fits = true;
  int shared = 0;
  for (size_t j = set.first; j <= pm_wct_last_job(set); j++) {
    fits = fits && job[j].overlap < PM_WCT_TALLIES;
    shared += (int)(set.jobs >> (j - set.first) & 1) * job[j].new_sets;
  }
  fits = fits && shared <= MOST_SHARED * __builtin_popcountll(set.jobs);
  for (size_t s = 0; fits && s < plan->sets; s++) {
    fits = plan->set[s].first != set.first || plan->set[s].jobs != set.jobs;
  }
  return fits;
}

/* Its jobs take over its price, which keeps the values of most paths. */
static void drop_set(pm_wct_pairing_plan *plan, pm_wct_odd_set set) {
  double share = set.price * (double)pm_wct_most_pairs(set) / __builtin_popcountll(set.jobs);
  for (uint64_t jobs = set.jobs; jobs != 0; jobs &= jobs - 1) {
    plan->price[set.first + (size_t)__builtin_ctzll(jobs)] += share;
  }
}

static void drop_idle_sets(pm_wct_pairing_plan *plan, double temperature, job_load *job) {
  size_t old = plan->sets;
  plan->sets = 0;
  for (size_t s = 0; s < old; s++) {
    if (-plan->set[s].price >= LEAST_PRICE * temperature) {
      keep_set(plan, plan->set[s], false, job);
    } else {
      drop_set(plan, plan->set[s]);
    }
  }
}

static int compare_candidates(const void *left, const void *right) {
  const pm_wct_candidate *a = left;
  const pm_wct_candidate *b = right;
  return (a->merit < b->merit) - (a->merit > b->merit);
}

static void add_sets(pm_wct_pairing_plan *plan, pm_wct_candidate *found, job_load *job) {
  size_t n = plan->loads->n;
  size_t most = pm_wct_min_size(plan->sets + 1 + (size_t)(NEW_SETS_PER_JOB * (double)n), n);
  size_t count = n * PM_WCT_CANDIDATES_PER_JOB;
  qsort(found, count, sizeof *found, compare_candidates);
  for (size_t i = 0; i < count && found[i].merit > 0 && plan->sets < most &&
                     pm_wct_spend(plan->loads->budget, 100 + plan->sets / 4);
       i++) {
    if (has_room(plan, found[i].set, job)) {
      keep_set(plan, found[i].set, true, job);
    }
  }
}

bool pm_wct_renew_sets(pm_wct_pairing_plan *plan, const pm_wct_pairing *pairing, uint64_t seed) {
  pm_wct_pool pool = {.budget = pairing->budget};
  size_t n = plan->loads->n;
  pm_wct_path_bits *runs = pm_wct_take(&pool, n, sizeof *runs);
  pm_wct_candidate *found = pm_wct_take(&pool, n * PM_WCT_CANDIDATES_PER_JOB, sizeof *found);
  job_load *job = pm_wct_take(&pool, n, sizeof *job);
  bool fits = !pool.failed && pm_wct_draw_samples(pairing, seed, runs) &&
              pm_wct_find_candidates(pairing, runs, found);
  if (fits) {
    drop_idle_sets(plan, pairing->relaxation.standing.temperature, job);
    add_sets(plan, found, job);
  }
  pm_wct_release(&pool);
  return fits;
}
