/* One copy of a job on each machine changes no deviation. So m copies can be taken out whenever
 * some optimal schedule has a copy on every machine. That holds for a job of length q, in a class
 * whose longest job is r (both in units of the class's common factor), if
 *
 *   (a) there are more than (m - 1) * r copies, and
 *   (b) every machine of an optimal schedule has a load above (q - 1) * r in the class.
 *
 * Take a machine without a copy. By (b) it has q jobs of the class, and some of any q jobs add up
 * to k * q with 1 <= k <= r. By (a) another machine has more than r copies. Swapping those jobs for
 * k copies keeps all loads and the cost, and one more machine has a copy. */
#include "jobs/shrink.h"

#include <math.h>

/* Returns the fall in efficiency after type `last`. */
static double step_after(const pm_wct_type *type, size_t count, size_t last) {
  const pm_wct_type *a = &type[last];
  pm_wct_type b = last + 1 < count ? type[last + 1] : (pm_wct_type){.p = 1};
  return (double)((pm_wct_wide)a->w * b.p - (pm_wct_wide)b.w * a->p) / ((double)a->p * (double)b.p);
}

/* Shrinks one class, in which no machine's load is more than `slack` below the mean. */
static void shrink_class(pm_wct_type *type, size_t count, size_t m, double slack) {
  pm_wct_class_size size = pm_wct_measure_class(type, count);
  int64_t unit = size.unit;
  int64_t share = size.length / (int64_t)m;
  if (slack >= (double)share) {
    return;
  }
  int64_t longest = type[0].p / unit;
  pm_wct_wide least_load = share - (int64_t)slack - 1;
  for (size_t t = 0; t < count; t++) {
    pm_wct_wide spare_load = least_load - (pm_wct_wide)(type[t].p - unit) * longest;
    pm_wct_wide spare_copies = (pm_wct_wide)type[t].count - (pm_wct_wide)(m - 1) * longest - 1;
    if (spare_load > 0 && spare_copies > 0) {
      int64_t rounds = pm_wct_min((int64_t)spare_load / type[t].p, (int64_t)(spare_copies / m));
      type[t].count -= (size_t)rounds * m;
      least_load -= (pm_wct_wide)rounds * type[t].p;
    }
  }
}

/* A machine that deviates by a before a class and by b after it adds at least
 * (step_before * a^2 + step_after * b^2) * m/(m - 1) to g, which bounds a + b by Cauchy-Schwarz.
 * The list schedule keeps its loads within max_p of each other, so g <= m * e1 * max_p^2 / 4.
 * The margins on the slack are far above any rounding error. */
void pm_wct_shrink(pm_wct_type *type, size_t count, size_t m, double max_g) {
  double max_p = 0;
  double max_efficiency = 0;
  for (size_t t = 0; t < count; t++) {
    max_p = fmax(max_p, (double)type[t].p);
    max_efficiency = fmax(max_efficiency, (double)type[t].w / (double)type[t].p);
  }
  double machines = (double)m;
  max_g = fmin(max_g, machines * max_efficiency * max_p * max_p / 4);
  double before = 0;
  for (size_t first = 0, end = 0; first < count; first = end) {
    end = pm_wct_class_end(type, count, first);
    double after = 1 / step_after(type, count, end - 1);
    double slack = sqrt(max_g * (machines - 1) / machines * (before + after));
    shrink_class(type + first, end - first, m, slack * 1.001 + 1);
    before = after;
  }
}
