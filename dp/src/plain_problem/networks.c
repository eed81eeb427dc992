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

/* Good schedules start a job within about one long job of each other. The geometric mean keeps a
 * few very long jobs from setting the scale. */
static int64_t sketch_radius(const pm_wct_problem *problem) {
  double logarithms = 0;
  for (size_t t = 0; t < problem->type_count; t++) {
    logarithms += log((double)problem->type[t].p) * (double)problem->type[t].count;
  }
  double long_job = fmin((double)problem->max_p, 3 * exp(logarithms / (double)problem->n));
  return (int64_t)fmin(long_job + 1, (double)(INT64_MAX / 4));
}

bool pm_wct_sketch_network(pm_wct_loads *loads, const pm_wct_incumbent *incumbent) {
  const pm_wct_problem *problem = incumbent->problem;
  int64_t *load = pm_wct_alloc(incumbent->budget, problem->m, sizeof *load);
  bool made = begin(loads, incumbent) && load != NULL;
  if (made) {
    size_t room = pm_wct_memory_left(loads->budget) / SKETCH_BYTES_PER_ARC;
    size_t cells = pm_wct_min_size(room, MOST_COARSE_ARCS) / problem->n;
    int64_t radius = sketch_radius(problem);
    size_t longest =
        2 * radius < LONGEST_EXACT_SKETCH_ROW ? LONGEST_EXACT_SKETCH_ROW : COARSE_SKETCH_ROW;
    cells = pm_wct_min_size(cells, longest);
    set_grain(loads, (int)pm_wct_max(grain_for(2 * radius, cells),
                                     grain_for(loads->greatest_load, cells * problem->n)));
    for (size_t j = 0; j < problem->n; j++) {
      int64_t latest = pm_wct_latest_useful_load(problem, j);
      int64_t start = pm_wct_min(load[incumbent->machine[j]], latest);
      loads->whole[j] =
          (pm_wct_window){pm_wct_max(start - radius, 0) >> loads->grain,
                          (start + pm_wct_min(radius, latest - start)) >> loads->grain};
      load[incumbent->machine[j]] += problem->p[j];
    }
    pm_wct_lay_out(loads);
  }
  pm_wct_free(incumbent->budget, load);
  return made;
}
