/* The exact search in slices: a list schedule first, then the deviation DP where the domains let
 * it matter, then branch and bound. */
#include "start_domains/sketch.h"
#include "support/crew.h"

#include <stdlib.h>
#include <string.h>

/* For the last list, where no tree can take over. */
#define LAST_LIST_WORK 20000000
#define FIRST_PLAIN_WORK 200000000
#define MEMORY_LIMIT ((size_t)3 << 29)

typedef enum {
  TREE_UNSKETCHED,
  TREE_SKETCHING,
  TREE_UNBUILT,
  TREE_GROWING,
  TREE_TOO_LARGE,
} tree_state;

struct pm_wct_search {
  pm_wct_budget budget;
  pm_wct_crew crew;
  pm_wct_timeline timeline; /* its max_cost stays below the best schedule's cost */
  int64_t *numbers;         /* p, then w */
  size_t *first_range;
  pm_wct_range *range;
  pm_wct_lists lists;
  bool listed;
  uint64_t plain_work; /* for the next run of the deviation DP; 0 if there is to be none */
  uint64_t plain_due;
  tree_state state;
  pm_wct_sketch *sketch; /* may be null */
  pm_wct_prover prover;
  int64_t bound;
  int64_t dearest; /* if there is any schedule, then one costs no more than this */
};

static bool copy_timeline(pm_wct_search *search, const pm_wct_timeline *timeline) {
  size_t n = timeline->instance.n;
  size_t ranges = n == 0 ? 0 : timeline->first_range[n];
  search->numbers = pm_wct_alloc(&search->budget, 2 * n, sizeof *search->numbers);
  search->first_range = pm_wct_alloc(&search->budget, n + 1, sizeof *search->first_range);
  search->range = pm_wct_alloc(&search->budget, ranges, sizeof *search->range);
  if (search->numbers == NULL || search->first_range == NULL || search->range == NULL) {
    return false;
  }
  if (n > 0) {
    memcpy(search->numbers, timeline->instance.p, n * sizeof *search->numbers);
    memcpy(search->numbers + n, timeline->instance.w, n * sizeof *search->numbers);
    memcpy(search->first_range, timeline->first_range, (n + 1) * sizeof *search->first_range);
    memcpy(search->range, timeline->range, ranges * sizeof *search->range);
  }
  int64_t m = pm_wct_min(timeline->instance.m, pm_wct_max((int64_t)n, 1));
  search->timeline = (pm_wct_timeline){{n, m, search->numbers, search->numbers + n},
                                       search->range,
                                       search->first_range,
                                       timeline->max_cost};
  return true;
}

static bool released_together(const pm_wct_timeline *timeline) {
  for (size_t j = 1; j < timeline->instance.n; j++) {
    if (pm_wct_earliest_start(timeline, j) != pm_wct_earliest_start(timeline, 0)) {
      return false;
    }
  }
  return true;
}

static int64_t dearest_useful_cost(const pm_wct_timeline *timeline) {
  int64_t last = pm_wct_last_useful_start(timeline);
  int64_t cost = 0;
  for (size_t j = 0; j < timeline->instance.n && cost <= INT32_MAX; j++) {
    int64_t start = pm_wct_min(last, pm_wct_last_range(timeline, j).max);
    cost += pm_wct_min(pm_wct_job_cost(timeline, j, start), (int64_t)INT32_MAX + 1);
  }
  return cost;
}

pm_wct_status pm_wct_search_new(const pm_wct_timeline *timeline, pm_wct_search **search) {
  if (search == NULL) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  *search = NULL;
  pm_wct_status status = pm_wct_timeline_validate(timeline);
  pm_wct_search *made = status == PM_WCT_OK ? calloc(1, sizeof *made) : NULL;
  if (made == NULL) {
    return status == PM_WCT_OK ? PM_WCT_ERROR_MEMORY : status;
  }
  pm_wct_budget_init(&made->budget, NULL);
  pm_wct_crew_init(&made->crew, &made->budget);
  made->lists.budget = &made->budget;
  if (!copy_timeline(made, timeline) ||
      !pm_wct_lists_init(&made->lists, &made->timeline, &made->budget)) {
    pm_wct_search_free(made);
    return PM_WCT_ERROR_MEMORY;
  }
  made->bound = pm_wct_earliest_cost(timeline);
  made->dearest = dearest_useful_cost(&made->timeline);
  made->timeline.max_cost = (int32_t)pm_wct_min(timeline->max_cost, made->dearest);
  made->plain_work = released_together(timeline) ? FIRST_PLAIN_WORK : 0;
  *search = made;
  return PM_WCT_OK;
}

void pm_wct_search_free(pm_wct_search *search) {
  if (search == NULL) {
    return;
  }
  pm_wct_dismiss(&search->crew);
  if (search->state == TREE_GROWING) {
    pm_wct_prover_free(&search->prover);
  }
  pm_wct_sketch_free(search->sketch);
  pm_wct_lists_free(&search->lists);
  pm_wct_free(&search->budget, search->numbers);
  pm_wct_free(&search->budget, search->first_range);
  pm_wct_free(&search->budget, search->range);
  free(search);
}

static bool stopped(void *budget) {
  return !pm_wct_poll(budget);
}

/* Takes over the bound and schedule of the jobs without their domains, moved to their release. */
static void adopt_plain(pm_wct_search *search, const pm_wct_result *plain, const int64_t *start,
                        double *key) {
  const pm_wct_timeline *timeline = &search->timeline;
  pm_wct_wide delay = 0;
  for (size_t j = 0; j < timeline->instance.n; j++) {
    delay += (pm_wct_wide)timeline->instance.w[j] * pm_wct_earliest_start(timeline, j);
    key[j] = (double)start[j];
  }
  int64_t bound = pm_wct_capped_bound(timeline, plain->bound + delay);
  search->bound = pm_wct_max(search->bound, bound);
  pm_wct_lists_sort(&search->lists, key);
  pm_wct_lists_try(&search->lists, 0);
  bool fits = search->lists.cost <= plain->cost + delay;
  bool cut_short = plain->limit == PM_WCT_LIMIT_WORK;
  search->plain_due = search->budget.work + search->plain_work;
  search->plain_work = fits && cut_short ? 4 * search->plain_work : 0;
  search->budget.states += plain->states;
}

static pm_wct_status solve_plain(pm_wct_search *search) {
  size_t n = search->timeline.instance.n;
  int64_t *start = pm_wct_alloc(&search->budget, n, sizeof *start);
  double *key = pm_wct_alloc(&search->budget, n, sizeof *key);
  pm_wct_options options = {.threads = search->budget.options.threads,
                            .memory_limit = MEMORY_LIMIT,
                            .work_limit = search->plain_work,
                            .stop = stopped,
                            .context = &search->budget};
  pm_wct_result plain;
  pm_wct_status status = PM_WCT_ERROR_MEMORY;
  if (start != NULL && key != NULL) {
    status = pm_wct_solve(&search->timeline.instance, &options, &plain, NULL, start);
  }
  if (status == PM_WCT_OK) {
    adopt_plain(search, &plain, start, key);
  } else {
    search->plain_work = 0;
  }
  pm_wct_free(&search->budget, start);
  pm_wct_free(&search->budget, key);
  return status == PM_WCT_ERROR_MEMORY ? status : PM_WCT_OK;
}

static void sketch(pm_wct_search *search) {
  if (search->state == TREE_UNSKETCHED) {
    search->sketch = pm_wct_make_sketch(&search->lists);
    search->state = search->sketch != NULL            ? TREE_SKETCHING
                    : pm_wct_stopped(&search->budget) ? TREE_UNSKETCHED
                                                      : TREE_UNBUILT;
  } else if (!pm_wct_sketch_step(search->sketch)) {
    search->state = TREE_UNBUILT;
  }
}

static pm_wct_status plant_tree(pm_wct_search *search) {
  pm_wct_prover *prover = &search->prover;
  pm_wct_status status = pm_wct_prover_init(prover, &search->lists);
  if (status != PM_WCT_OK) {
    return status;
  }
  bool priced = search->sketch != NULL && pm_wct_lend_prices(search->sketch, &prover->relaxation);
  pm_wct_sketch_free(search->sketch);
  search->sketch = NULL;
  return pm_wct_prover_start(prover, priced) ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}

static void grow_tree(pm_wct_search *search) {
  pm_wct_status status = PM_WCT_OK;
  if (search->state < TREE_UNBUILT) {
    sketch(search);
    return;
  }
  if (search->state == TREE_UNBUILT) {
    status = plant_tree(search);
    search->state = TREE_GROWING;
  } else if (!pm_wct_prover_step(&search->prover)) {
    status = PM_WCT_ERROR_MEMORY;
  }
  if (status == PM_WCT_OK) {
    search->bound = pm_wct_max(search->bound, pm_wct_prover_bound(&search->prover));
    return;
  }
  pm_wct_prover_free(&search->prover);
  search->state = pm_wct_stopped(&search->budget) ? TREE_UNBUILT : TREE_TOO_LARGE;
  if (search->state == TREE_TOO_LARGE) {
    pm_wct_lists_try(&search->lists, LAST_LIST_WORK);
  }
}

static pm_wct_status step(pm_wct_search *search) {
  if (!search->listed) {
    search->listed = true;
    pm_wct_lists_dispatch(&search->lists);
    pm_wct_lists_try(&search->lists, PM_WCT_POLISH_WORK);
    return PM_WCT_OK;
  }
  bool due = search->budget.work >= search->plain_due || search->state == TREE_TOO_LARGE;
  if (search->plain_work > 0 && due) {
    return solve_plain(search);
  }
  grow_tree(search);
  return search->budget.system_refused ? PM_WCT_ERROR_MEMORY : PM_WCT_OK;
}

static bool finished(const pm_wct_search *search) {
  return search->bound > search->timeline.max_cost ||
         (search->state == TREE_TOO_LARGE && search->plain_work == 0);
}

pm_wct_status pm_wct_search_advance(pm_wct_search *search, int32_t max_cost,
                                    const pm_wct_options *options, pm_wct_search_result *result) {
  if (search == NULL || result == NULL) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  pm_wct_budget *budget = &search->budget;
  uint64_t slice = pm_wct_budget_resume(budget, options, MEMORY_LIMIT);
  budget->options.isa = PM_WCT_ISA_BEST;
  uint64_t first_work = budget->work;
  pm_wct_status status = PM_WCT_OK;
  search->timeline.max_cost = (int32_t)pm_wct_min(search->timeline.max_cost, max_cost);
  while (status == PM_WCT_OK && !finished(search) && budget->work - first_work < slice &&
         (pm_wct_poll(budget) || !search->listed)) {
    status = step(search);
    if (search->lists.cost <= search->timeline.max_cost) {
      search->timeline.max_cost = (int32_t)(search->lists.cost - 1);
      break;
    }
  }
  if (search->bound > search->dearest) {
    search->bound = (int64_t)INT32_MAX + 1;
  }
  *result = (pm_wct_search_result){search->lists.cost, search->lists.start, search->bound,
                                   finished(search), budget->states};
  return status;
}
