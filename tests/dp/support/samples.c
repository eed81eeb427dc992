/* Draws instances, enumerates their schedules, and checks what the solver returns. */
#include "support/samples.h"

#include "support/arithmetic.h"

#include <CUnit/CUnit.h>

int64_t draw(uint64_t *seed, int64_t low, int64_t high) {
  return low + (int64_t)pm_wct_random(seed, (uint64_t)(high - low + 1));
}

void draw_uniform(sample *jobs, uint64_t *seed, size_t n, int64_t m, int64_t most) {
  jobs->n = n;
  jobs->m = m;
  for (size_t j = 0; j < n; j++) {
    jobs->p[j] = draw(seed, 1, most);
    jobs->w[j] = draw(seed, 1, most);
  }
}

void draw_varied(sample *jobs, uint64_t *seed, size_t n, int64_t m, int64_t most) {
  draw_uniform(jobs, seed, n, m, most);
  int64_t shape = draw(seed, 0, 5);
  for (size_t j = 0; j < n; j++) {
    if (shape == 1) {
      jobs->p[j] *= draw(seed, 0, 4) != 0;
      jobs->w[j] *= draw(seed, 0, 4) != 0;
    } else if (shape == 2) {
      jobs->w[j] = jobs->p[j];
    } else if (shape == 3) {
      jobs->w[j] = jobs->p[j] * draw(seed, 1, 3);
    } else if (shape == 4 && j > 2) {
      int64_t original = draw(seed, 0, 2);
      jobs->p[j] = jobs->p[original];
      jobs->w[j] = jobs->w[original];
    } else if (shape == 5) {
      jobs->w[j] = jobs->p[j] + draw(seed, 0, 1);
    }
  }
}

pm_wct_instance instance_of(const sample *jobs) {
  return (pm_wct_instance){.n = jobs->n, .m = jobs->m, .p = jobs->p, .w = jobs->w};
}

__extension__ typedef __int128 wide;

void sort_by_efficiency(sample *jobs) {
  for (size_t j = 1; j < jobs->n; j++) {
    int64_t p = jobs->p[j];
    int64_t w = jobs->w[j];
    size_t at = j;
    for (; at > 0 && (p == 0 || (wide)w * jobs->p[at - 1] > (wide)jobs->w[at - 1] * p); at--) {
      jobs->p[at] = jobs->p[at - 1];
      jobs->w[at] = jobs->w[at - 1];
    }
    jobs->p[at] = p;
    jobs->w[at] = w;
  }
}

typedef struct {
  const sample *jobs;
  assignment_visitor *visit;
  void *context;
  int32_t machine[SAMPLE_JOBS];
  int64_t loads[SAMPLE_MACHINES];
} enumeration;

static void assign_from(enumeration *all, size_t j, int32_t used, int64_t cost) {
  const sample *jobs = all->jobs;
  if (j == jobs->n) {
    all->visit(jobs, all->machine, cost, all->context);
    return;
  }
  for (int32_t l = 0; l <= used && l < jobs->m; l++) {
    all->machine[j] = l;
    all->loads[l] += jobs->p[j];
    pm_wct_wide next = cost + (pm_wct_wide)jobs->w[j] * all->loads[l];
    if (next <= INT64_MAX) {
      assign_from(all, j + 1, used + (l == used), (int64_t)next);
    }
    all->loads[l] -= jobs->p[j];
  }
}

void for_each_assignment(const sample *sorted, assignment_visitor *visit, void *context) {
  enumeration all = {.jobs = sorted, .visit = visit, .context = context};
  assign_from(&all, 0, 0, 0);
}

static void keep_least(const sample *sorted, const int32_t *machine, int64_t cost, void *least) {
  (void)sorted;
  (void)machine;
  *(int64_t *)least = pm_wct_min(*(int64_t *)least, cost);
}

int64_t brute_force(const sample *jobs) {
  sample sorted = *jobs;
  sort_by_efficiency(&sorted);
  int64_t least = INT64_MAX;
  for_each_assignment(&sorted, keep_least, &least);
  return least;
}

static bool is_schedule(const sample *jobs, const int32_t *machine, const int64_t *start) {
  bool valid = true;
  for (size_t j = 0; j < jobs->n; j++) {
    valid = valid && machine[j] >= 0 && machine[j] < jobs->m && start[j] >= 0;
    for (size_t k = 0; k < j; k++) {
      valid = valid && (machine[j] != machine[k] || start[j] >= start[k] + jobs->p[k] ||
                        start[k] >= start[j] + jobs->p[j]);
    }
  }
  return valid;
}

pm_wct_status solve_checked(const sample *jobs, const pm_wct_options *options,
                            pm_wct_result *result) {
  int32_t machine[SAMPLE_JOBS];
  int64_t start[SAMPLE_JOBS];
  pm_wct_instance instance = instance_of(jobs);
  *result = (pm_wct_result){0};
  pm_wct_status status = pm_wct_solve(&instance, options, result, machine, start);
  if (status == PM_WCT_OK) {
    int64_t cost = 0;
    for (size_t j = 0; j < jobs->n; j++) {
      cost += jobs->w[j] * (start[j] + jobs->p[j]);
    }
    CU_ASSERT(is_schedule(jobs, machine, start));
    CU_ASSERT_EQUAL(result->cost, cost);
    CU_ASSERT(result->bound <= cost);
    CU_ASSERT_EQUAL(result->bound == cost, result->limit == PM_WCT_LIMIT_NONE);
  }
  return status;
}

int64_t proven_cost(const sample *jobs, pm_wct_method method) {
  pm_wct_result result;
  CU_ASSERT_EQUAL(solve_checked(jobs, &(pm_wct_options){.method = method}, &result), PM_WCT_OK);
  CU_ASSERT_EQUAL(result.bound, result.cost);
  return result.cost;
}
