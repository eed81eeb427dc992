/* Derives windows from the deviation identity: a schedule that costs less than U has
 * g < 2(U - B). A machine that deviates by d after a class adds at least step * d^2 * m/(m - 1) to
 * g, where step is the fall in efficiency there. A late job leaves its machine ahead for the
 * classes that follow; an early one shows that it was behind for those before. */
#include "load_network/windows.h"

/* The end of an efficiency class. */
typedef struct {
  int64_t step; /* scaled, rounded down */
  int64_t mean; /* the mean load, rounded down */
  size_t end;   /* the first job of the next class */
} boundary;

typedef struct {
  boundary *at;
  int64_t count;
  pm_wct_wide allowance; /* for the sum of step * d^2 */
  uint64_t work;
} boundaries;

static int64_t scaled_step(const pm_wct_type *a, const pm_wct_type *b, int64_t scale) {
  const int64_t huge = INT64_C(1) << 62;
  pm_wct_wide fall = (pm_wct_wide)a->w * b->p - (pm_wct_wide)b->w * a->p;
  pm_wct_wide step =
      (fall < huge ? fall : huge) * scale / pm_wct_max(a->p, 1) / pm_wct_max(b->p, 1);
  return step < huge ? (int64_t)step : huge;
}

static void find_boundaries(boundaries *all, const pm_wct_problem *problem, int64_t upper) {
  int64_t gap = pm_wct_max(upper - problem->base, 1); /* U - 1 - B is less than this */
  int64_t scale = pm_wct_max(1, (INT64_C(1) << 59) / gap);
  all->allowance = 2 * (pm_wct_wide)gap * scale * (problem->m - 1) / problem->m + 1;
  int64_t load = 0;
  for (size_t j = 0, end = 1; j < problem->n; j++, end++) {
    pm_wct_type job = {.p = problem->p[j], .w = problem->w[j]};
    pm_wct_type next = {.p = 1};
    if (end < problem->n) {
      next = (pm_wct_type){.p = problem->p[end], .w = problem->w[end]};
    }
    load += job.p;
    if (end == problem->n || pm_wct_smith_compare(&job, &next) != 0) {
      all->at[all->count++] =
          (boundary){scaled_step(&job, &next, scale), load / (int64_t)problem->m, end};
    }
  }
}

/* Whether a machine can have at least (direction 1) or at most (direction -1) `load` at boundary
 * `from`, and therefore at all the boundaries in that direction. */
static bool affordable(boundaries *all, int64_t from, int direction, int64_t load) {
  pm_wct_wide total = 0;
  for (int64_t k = from; k >= 0 && k < all->count && total <= all->allowance; k += direction) {
    int64_t deviation = direction > 0 ? load - all->at[k].mean - 1 : all->at[k].mean - load;
    if (deviation <= 0) {
      break;
    }
    deviation = pm_wct_min(deviation, INT32_MAX);
    total += (pm_wct_wide)all->at[k].step * (pm_wct_wide)(deviation * deviation);
    all->work += 2;
  }
  return total <= all->allowance;
}

/* Returns the last load from `load` upwards, up to `limit`, for which `affordable` is as wanted. */
static int64_t last_such_load(boundaries *all, int64_t from, int direction, int64_t load,
                              int64_t limit) {
  bool wanted = direction > 0;
  int64_t stride = 1;
  while (load + stride <= limit && affordable(all, from, direction, load + stride) == wanted) {
    load += stride;
    stride *= 2;
  }
  for (stride /= 2; stride > 0; stride /= 2) {
    if (load + stride <= limit && affordable(all, from, direction, load + stride) == wanted) {
      load += stride;
    }
  }
  return load;
}

bool pm_wct_deviation_windows(const pm_wct_problem *problem, int64_t upper, int64_t greatest_load,
                              pm_wct_window *window, pm_wct_budget *budget) {
  boundaries all = {.at = pm_wct_alloc(budget, problem->n, sizeof *all.at)};
  if (all.at == NULL) {
    return false;
  }
  find_boundaries(&all, problem, upper);
  int64_t too_early = -1;
  int64_t latest_end = 0;
  int64_t before = 0;
  size_t j = 0;
  for (int64_t k = 0; k < all.count && pm_wct_spend(budget, all.work); k++) {
    all.work = 0;
    too_early = last_such_load(&all, k - 1, -1, too_early, greatest_load);
    latest_end = last_such_load(&all, k, 1, latest_end, greatest_load);
    for (; j < all.at[k].end; j++) {
      window[j] = (pm_wct_window){too_early + 1, pm_wct_min(latest_end - problem->p[j], before)};
      before += problem->p[j];
    }
  }
  pm_wct_free(budget, all.at);
  return j == problem->n;
}

/* Of any m + 1 copies two share a machine, so they cannot all start within p of each other. */
void pm_wct_order_copies(const pm_wct_problem *problem, pm_wct_window *window) {
  size_t m = problem->m;
  for (size_t t = 0; t < problem->type_count; t++) {
    size_t count = problem->type[t].count;
    int64_t p = problem->type[t].p;
    for (size_t early = count - 1, late = 1; late < count; early--, late++) {
      window[late].first = pm_wct_max(window[late].first, window[late - 1].first);
      window[early - 1].last = pm_wct_min(window[early - 1].last, window[early].last);
      if (late >= m) {
        window[late].first = pm_wct_max(window[late].first, window[late - m].first + p);
        window[early - 1].last = pm_wct_min(window[early - 1].last, window[early - 1 + m].last - p);
      }
    }
    window += count;
  }
}

void pm_wct_level_prices(const pm_wct_problem *problem, double *price) {
  double m = (double)problem->m;
  double before = (double)problem->total_p;
  double after = 0;
  for (size_t j = problem->n; j-- > 0;) {
    double p = (double)problem->p[j];
    double w = (double)problem->w[j];
    before -= p;
    price[j] = w * (before / m + p * (m + 1) / (2 * m)) + p * after / m;
    after += w;
  }
}
