/* Chooses the grain and the first windows of the plain problem's two networks. */
#include "load_network/windows.h"
#include "plain_problem/priced.h"

#include <math.h>

/* The integer table takes 8 bytes an arc, and the soft one 32. Each may use half of the memory. */
#define PROOF_BYTES_PER_ARC 24
#define SKETCH_BYTES_PER_ARC 96
#define MOST_EXACT_ARCS 50000000
#define MOST_COARSE_ARCS 20000000
/* An exact row this long takes more time than the rounding of a coarse one loses. */
#define LONGEST_MEAN_ROW 50000
#define COARSE_CELLS_PER_JOB 512
#define LONGEST_EXACT_SKETCH_ROW 1000
#define COARSE_SKETCH_ROW 256
/* Of a sketch's windows. The last three are parts of a job's length, or of that of those near it.
 */
#define NEAR_JOBS 5
#define NEAR_JOBS_PER_MACHINE 3
#define OWN_LEAD 0.35
#define NEAR_LEAD 0.2
#define RADIUS 0.65
/* Beyond so many jobs, one narrow place is likely, and ten times as many add this to the radius. */
#define MANY_JOBS 1000
#define RADIUS_GROWTH 0.15

static bool begin(pm_wct_loads *loads, const pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = incumbent->problem;
  *loads = (pm_wct_loads){
      .budget = incumbent->budget,
      .n = problem->n,
      .p = problem->p,
      .w = problem->w,
      .plain = problem,
      .greatest_load = pm_wct_greatest_load(problem),
  };
  return pm_wct_loads_init(loads, (int64_t)problem->m);
}

/* Returns the least grain at which `span` takes fewer than `cells` cells, or than 4. */
static int grain_for(int64_t span, size_t cells) {
  int grain = 0;
  while ((size_t)(span >> grain) >= pm_wct_max_size(cells, 4)) {
    grain++;
  }
  return grain;
}

static void set_grain(pm_wct_loads *loads, int grain) {
  loads->grain = grain;
  loads->least_load = grain == 0 ? (size_t)pm_wct_least_load(loads->plain) : 0;
}

bool pm_wct_proof_network(pm_wct_loads *loads, const pm_wct_incumbent *incumbent) {
  if (!begin(loads, incumbent)) {
    return false;
  }
  const pm_wct_problem *problem = loads->plain;
  pm_wct_window *window = loads->whole;
  size_t room = pm_wct_memory_left(loads->budget) / PROOF_BYTES_PER_ARC;
  size_t most_arcs =
      pm_wct_min_size(pm_wct_min_size(room, MOST_EXACT_ARCS), problem->n * LONGEST_MEAN_ROW);
  size_t cells = pm_wct_min_size(pm_wct_min_size(room, MOST_COARSE_ARCS) / problem->n,
                                 COARSE_CELLS_PER_JOB * problem->n / problem->m);
  if ((size_t)loads->greatest_load < most_arcs / 4) {
    if (!pm_wct_deviation_windows(problem, incumbent->cost, loads->greatest_load, window,
                                  loads->budget)) {
      return false;
    }
    for (size_t j = 0; j < problem->n; j++) {
      window[j].last = pm_wct_min(window[j].last, pm_wct_latest_useful_load(problem, j));
    }
    set_grain(loads, 0);
    pm_wct_lay_out(loads);
    if (loads->arcs + 2 * loads->length <= most_arcs) {
      return true;
    }
  }
  set_grain(loads, (int)pm_wct_max(1, grain_for(loads->greatest_load, cells)));
  for (size_t j = 0; j < problem->n; j++) {
    window[j] = (pm_wct_window){0, (loads->greatest_load >> loads->grain) + 1};
  }
  pm_wct_lay_out(loads);
  return true;
}

/* The geometric mean keeps a few very long jobs from setting the scale. */
static double long_job(const pm_wct_problem *problem) {
  double logarithms = 0;
  for (size_t t = 0; t < problem->type_count; t++) {
    logarithms += log((double)problem->type[t].p) * (double)problem->type[t].count;
  }
  return fmin((double)problem->max_p, 3 * exp(logarithms / (double)problem->n));
}

/* Good schedules start a job somewhat before the mean load, the more so the longer it is, and stray
 * from there by less than the length of the jobs near it in Smith's order. The incumbent's starts
 * make sure that some schedule fits. Stores windows in units of time, and returns their mean width.
 */
static double guess_windows(const pm_wct_incumbent *incumbent, int64_t *load,
                            pm_wct_window *window) {
  const pm_wct_problem *problem = incumbent->problem;
  double m = (double)problem->m;
  double longest = long_job(problem);
  double breadth = RADIUS + RADIUS_GROWTH * fmax(log10((double)problem->n / MANY_JOBS), 0);
  size_t reach = NEAR_JOBS_PER_MACHINE * problem->m + NEAR_JOBS;
  int64_t before = 0;
  int64_t near = 0;
  double widths = 0;
  for (size_t j = 0, first = 0, end = 0; j < problem->n; before += problem->p[j++]) {
    for (; end < pm_wct_min_size(j + reach, problem->n); end++) {
      near += problem->p[end];
    }
    for (; first + reach < j; first++) {
      near -= problem->p[first];
    }
    double length = fmin((double)near / (double)(end - first), longest);
    double lead = (OWN_LEAD * (double)problem->p[j] + NEAR_LEAD * length) * (m - 1);
    double middle = fmax((double)before - lead, 0) / m;
    double radius = breadth * length + 2;
    int64_t latest = pm_wct_latest_useful_load(problem, j);
    int64_t start = pm_wct_min(load[incumbent->machine[j]], latest);
    window[j] = (pm_wct_window){pm_wct_min((int64_t)fmax(middle - radius, 0), start),
                                pm_wct_max(pm_wct_min((int64_t)(middle + radius), latest), start)};
    load[incumbent->machine[j]] += problem->p[j];
    widths += (double)(window[j].last - window[j].first);
  }
  return widths / (double)problem->n;
}

bool pm_wct_sketch_network(pm_wct_loads *loads, const pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = incumbent->problem;
  int64_t *load = pm_wct_alloc(incumbent->budget, problem->m, sizeof *load);
  bool made = begin(loads, incumbent) && load != NULL;
  if (made) {
    size_t room = pm_wct_memory_left(loads->budget) / SKETCH_BYTES_PER_ARC;
    size_t cells = pm_wct_min_size(room, MOST_COARSE_ARCS) / problem->n;
    int64_t width = (int64_t)guess_windows(incumbent, load, loads->whole);
    cells = pm_wct_min_size(cells, width < LONGEST_EXACT_SKETCH_ROW ? LONGEST_EXACT_SKETCH_ROW
                                                                    : COARSE_SKETCH_ROW);
    set_grain(loads, (int)pm_wct_max(grain_for(width, cells),
                                     grain_for(loads->greatest_load, cells * problem->n)));
    for (size_t j = 0; j < problem->n; j++) {
      loads->whole[j].first >>= loads->grain;
      loads->whole[j].last >>= loads->grain;
    }
    pm_wct_lay_out(loads);
  }
  pm_wct_free(incumbent->budget, load);
  return made;
}
