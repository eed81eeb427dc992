/* Builds the relaxed problem, solves it, and maps its schedule back class by class. */
#include "plain_problem/class_moves.h"

#include "jobs/shrink.h"
#include "plain_problem/fitting.h"
#include "plain_problem/search.h"

/* A class is large from this many jobs a machine, if that leaves few enough unit jobs. */
#define LARGE_CLASS 6
#define MOST_UNITS_PER_JOB 3

/* The real jobs that a type of the relaxed problem stands for. */
typedef struct {
  size_t first_type;
  size_t first_job;
  size_t jobs;
  size_t full_count; /* of the relaxed type, before shrinking */
  bool split;
} origin;

typedef struct {
  pm_wct_incumbent *incumbent;
  const pm_wct_problem *problem;
  bool *solid; /* at the first type of each class: the class is not to be split */
  size_t count;
  pm_wct_type *type;
  origin *origin;
  int32_t *machine;
  int64_t *wanted;
} relaxed_problem;

static void add_class(relaxed_problem *relaxed, size_t first, size_t end, size_t *next_job) {
  const pm_wct_type *type = relaxed->problem->type;
  pm_wct_class_size size = pm_wct_measure_class(type + first, end - first);
  if (end - first > 1 && !relaxed->solid[first] && size.jobs >= LARGE_CLASS * relaxed->problem->m) {
    size_t units = (size_t)(size.length / size.unit);
    relaxed->type[relaxed->count] =
        (pm_wct_type){size.unit, type[first].w / (type[first].p / size.unit), units};
    relaxed->origin[relaxed->count++] = (origin){first, *next_job, size.jobs, units, true};
    *next_job += size.jobs;
    return;
  }
  for (size_t t = first; t < end; t++) {
    relaxed->type[relaxed->count] = type[t];
    relaxed->origin[relaxed->count++] = (origin){t, *next_job, type[t].count, type[t].count, false};
    *next_job += type[t].count;
  }
}

/* Relaxing a class cannot raise the least g, so the incumbent's g bounds it for shrinking. */
static void list_types(relaxed_problem *relaxed) {
  const pm_wct_problem *problem = relaxed->problem;
  size_t next_job = 0;
  relaxed->count = 0;
  for (size_t first = 0, end = 0; first < problem->type_count; first = end) {
    end = pm_wct_class_end(problem->type, problem->type_count, first);
    add_class(relaxed, first, end, &next_job);
  }
  double max_g = 2 * (double)(relaxed->incumbent->cost - problem->base + 1);
  pm_wct_shrink(relaxed->type, relaxed->count, problem->m, max_g);
}

/* Returns whether the relaxed problem is any easier than the real one. */
static bool choose_types(relaxed_problem *relaxed) {
  list_types(relaxed);
  for (size_t t = 0; t < relaxed->count; t++) {
    const origin *from = &relaxed->origin[t];
    relaxed->solid[from->first_type] |= relaxed->type[t].count > MOST_UNITS_PER_JOB * from->jobs;
  }
  list_types(relaxed);
  size_t n = 0;
  bool split = false;
  for (size_t t = 0; t < relaxed->count; t++) {
    n += relaxed->type[t].count;
    split |= relaxed->origin[t].split;
  }
  return split || n < relaxed->problem->n;
}

/* Schedules the real jobs of type t like `copies`; those lost to shrinking go round the machines.
 * Returns whether they match. */
static bool map_type(relaxed_problem *relaxed, size_t t, const int32_t *copies) {
  const origin *from = &relaxed->origin[t];
  const pm_wct_type *type = &relaxed->type[t];
  size_t m = relaxed->problem->m;
  int32_t *machine = relaxed->machine + from->first_job;
  if (!from->split) {
    for (size_t j = 0; j < from->jobs; j++) {
      machine[j] = j < type->count ? copies[j] : (int32_t)(j % m);
    }
    return true;
  }
  for (size_t l = 0; l < m; l++) {
    relaxed->wanted[l] = (int64_t)((from->full_count - type->count) / m) * type->p;
  }
  for (size_t j = 0; j < type->count; j++) {
    relaxed->wanted[copies[j]] += type->p;
  }
  pm_wct_fitting fitting = {relaxed->problem->p + from->first_job, from->jobs, type->p, m,
                            relaxed->incumbent->budget};
  return pm_wct_fit_loads(&fitting, relaxed->wanted, machine);
}

/* Returns whether some class did not match, and is solid from now on. */
static bool map_back(relaxed_problem *relaxed, const pm_wct_incumbent *solved) {
  const int32_t *copies = solved->machine;
  bool hardened = false;
  for (size_t t = 0; t < relaxed->count; t++) {
    if (!map_type(relaxed, t, copies)) {
      relaxed->solid[relaxed->origin[t].first_type] = true;
      hardened = true;
    }
    copies += relaxed->type[t].count;
  }
  pm_wct_offer_schedule(relaxed->incumbent, relaxed->machine);
  /* Equal deviations mean equal g, so costs differ as the bases do. */
  pm_wct_offer_bound(relaxed->incumbent,
                     solved->bound - solved->problem->base + relaxed->problem->base);
  return hardened;
}

/* Returns whether a class was hardened, so that another relaxation is worth a try. */
static bool solve_relaxed(relaxed_problem *relaxed) {
  pm_wct_budget *budget = relaxed->incumbent->budget;
  pm_wct_problem problem;
  pm_wct_incumbent solved = {0};
  bool again = false;
  if (pm_wct_problem_init(&problem, relaxed->type, relaxed->count, relaxed->problem->m, budget) ==
          PM_WCT_OK &&
      pm_wct_incumbent_init(&solved, &problem, budget) == PM_WCT_OK) {
    pm_wct_priced_search(&solved);
    again = map_back(relaxed, &solved);
  }
  pm_wct_incumbent_free(&solved);
  pm_wct_problem_free(&problem, budget);
  return again;
}

void pm_wct_search_with_class_moves(pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = incumbent->problem;
  pm_wct_budget *budget = incumbent->budget;
  relaxed_problem relaxed = {
      .incumbent = incumbent,
      .problem = problem,
      .solid = pm_wct_alloc(budget, problem->type_count, sizeof(bool)),
      .type = pm_wct_alloc(budget, problem->type_count, sizeof(pm_wct_type)),
      .origin = pm_wct_alloc(budget, problem->type_count, sizeof(origin)),
      .machine = pm_wct_alloc(budget, problem->n, sizeof(int32_t)),
      .wanted = pm_wct_alloc(budget, problem->m, sizeof(int64_t)),
  };
  bool again = relaxed.solid != NULL && relaxed.type != NULL && relaxed.origin != NULL &&
               relaxed.machine != NULL && relaxed.wanted != NULL;
  while (again && pm_wct_unfinished(incumbent)) {
    again = choose_types(&relaxed) && solve_relaxed(&relaxed);
  }
  pm_wct_free(budget, relaxed.solid);
  pm_wct_free(budget, relaxed.type);
  pm_wct_free(budget, relaxed.origin);
  pm_wct_free(budget, relaxed.machine);
  pm_wct_free(budget, relaxed.wanted);
}
