/* Seeded instances for the tests of pm_wct_solve, and oracles that share no code with it. */
#ifndef PM_WCT_TESTS_SAMPLES_H
#define PM_WCT_TESTS_SAMPLES_H

#include <pm_wct/dp.h>

#define SAMPLE_JOBS 2000
#define SAMPLE_MACHINES 16
#define METHOD_COUNT 3

typedef struct {
  size_t n;
  int64_t m;
  int64_t p[SAMPLE_JOBS];
  int64_t w[SAMPLE_JOBS];
} sample;

/* Returns a number in low..high. */
int64_t draw(uint64_t *seed, int64_t low, int64_t high);

/* Draws p and w evenly from 1..most. */
void draw_uniform(sample *jobs, uint64_t *seed, size_t n, int64_t m, int64_t most);

/* Draws values up to about `most` in one of several shapes: even, with zeros, with few
 * efficiencies, with few distinct jobs, or with nearly equal efficiencies. */
void draw_varied(sample *jobs, uint64_t *seed, size_t n, int64_t m, int64_t most);

pm_wct_instance instance_of(const sample *jobs);

/* Reorders the jobs by Smith's rule. */
void sort_by_efficiency(sample *jobs);

/* Calls `visit` with every assignment of jobs in Smith's order, up to renaming machines. */
typedef void assignment_visitor(const sample *sorted, const int32_t *machine, int64_t cost,
                                void *context);
void for_each_assignment(const sample *sorted, assignment_visitor *visit, void *context);

int64_t brute_force(const sample *jobs);

/* Solves and, on PM_WCT_OK, asserts that the schedule is valid and matches `result`. */
pm_wct_status solve_checked(const sample *jobs, const pm_wct_options *options,
                            pm_wct_result *result);

/* Asserts that `method` proves a valid schedule optimal, and returns its cost. */
int64_t proven_cost(const sample *jobs, pm_wct_method method);

#endif
