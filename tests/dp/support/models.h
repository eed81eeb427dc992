/* Seeded random models with rules, and the definition of their solutions. */
#ifndef PM_WCT_TESTS_MODELS_H
#define PM_WCT_TESTS_MODELS_H

#include <pm_wct/rules.h>

enum {
  MOST_RULED_JOBS = 12,
  MOST_RULED_MACHINES = 4,
  MOST_VARIABLES = 20,
  MOST_RULES = 400,
  MOST_ENTRIES = 4000,
};

/* `model` points into the struct, so it must not be copied. */
typedef struct {
  int64_t p[MOST_RULED_JOBS];
  int64_t w[MOST_RULED_JOBS];
  uint8_t allowed[MOST_RULED_JOBS * MOST_RULED_MACHINES];
  int64_t fee[MOST_RULED_JOBS * MOST_RULED_MACHINES];
  int64_t earliest[MOST_RULED_JOBS];
  int64_t latest[MOST_RULED_JOBS];
  pm_wct_variable variable[MOST_VARIABLES];
  pm_wct_rule rule[MOST_RULES];
  pm_wct_entry entry[MOST_ENTRIES];
  size_t entries;
  pm_wct_model model;
} ruled_jobs;

/* Mixes a few everyday and arbitrary rules. With `alike`, all machines get the same ones. */
void random_model(ruled_jobs *jobs, size_t n, int64_t m, bool alike, uint64_t *seed);

/* Gives the jobs release dates, deadlines or both. */
void add_windows(ruled_jobs *jobs, uint64_t *seed);

/* Whether no rule is broken whose variables are among the first `known`. */
bool rules_hold(const pm_wct_model *model, const int32_t *machine, const int64_t *value,
                size_t known);

/* Returns the constant and the variables' costs, or INT64_MAX if a rule or a range is broken. */
int64_t variables_cost(const pm_wct_model *model, const int32_t *machine, const int64_t *value);

/* Returns the objective, or INT64_MAX if this is no solution. */
int64_t objective_of(const pm_wct_model *model, const pm_wct_planner_result *solution);

/* Calls `visit` with every solution, at its best starts, whose objective is at most `most`. */
typedef void solution_visitor(const int32_t *machine, const int64_t *value, int64_t objective,
                              void *context);
void for_each_solution(const pm_wct_model *model, int64_t most, solution_visitor *visit,
                       void *context);

/* Returns INT64_MAX if there is no solution. */
int64_t least_objective(const pm_wct_model *model);

#endif
