/* Times the load distributions of one class both ways: by shifted bitsets alone, and as the FFT sum
 * of its two halves. Prints a Markdown table, from which PM_WCT_FFT_CROSSOVER is read. */
#include "deviation/distributions.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#define MOST_JOBS 256000
#define LEAST_SECONDS 0.1

typedef struct {
  size_t m;
  uint64_t longest;
  size_t fewest_jobs;
  size_t most_jobs;
} family;

/* Returns processor milliseconds, or a negative number if the set does not fit. */
static double time_distributions(const pm_wct_job_group *group, int64_t cap) {
  clock_t started = clock();
  double seconds = 0;
  int runs = 0;
  for (; seconds < LEAST_SECONDS; runs++) {
    pm_wct_load_set set;
    bool built = pm_wct_distributions(group, cap, &set);
    pm_wct_free(group->budget, set.bits);
    if (!built) {
      return -1;
    }
    seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
  }
  return 1000 * seconds / runs;
}

static bool print_row(const family *shape, size_t count) {
  static int64_t p[MOST_JOBS];
  for (size_t j = 0; j < count; j++) {
    p[j] = (int64_t)(shape->longest - shape->longest * j / count); /* falling, as in a class */
  }
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, NULL);
  pm_wct_job_group group = {p, count, 1, shape->m - 1, INFINITY, &budget};
  int64_t cap = pm_wct_point_sum(p, count) / (int64_t)shape->m + (int64_t)shape->longest;
  double shifts = pm_wct_shifts_per_point(&group, cap);
  double by_shifts = time_distributions(&group, cap);
  group.crossover = 0.99 * shifts; /* so that only the topmost sum is an FFT */
  double by_fft = time_distributions(&group, cap);
  if (shifts == 0 || by_shifts < 0 || by_fft < 0) {
    return false;
  }
  printf("| %zu | %d | %zu | %.0f | %.2f | %.2f | %s |\n", shape->m, (int)shape->longest, count,
         shifts, by_shifts, by_fft, by_fft < by_shifts ? "FFT" : "bitsets");
  return true;
}

int main(void) {
  static const family families[] = {
      {2, 10, 4000, MOST_JOBS}, {2, 50, 16000, MOST_JOBS / 2}, {3, 2, 1000, 2000}};
  puts("| m | p_max | Jobs in the class | Shifts per FFT point | Bitsets (ms) | FFT (ms) | Faster "
       "|");
  puts("|--:|--:|--:|--:|--:|--:|---|");
  for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
    for (size_t count = families[i].fewest_jobs; count <= families[i].most_jobs; count *= 2) {
      if (!print_row(&families[i], count)) {
        fputs("The sum needs more memory, or a build with FFTW.\n", stderr);
        return 1;
      }
    }
  }
  printf("\nThe library changes to the FFT above %.0f shifts per point.\n", PM_WCT_FFT_CROSSOVER);
  return 0;
}
