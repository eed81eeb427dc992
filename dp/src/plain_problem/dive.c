/* With many machines, the linear program has a great many optimal paths, and taking one out seldom
 * raises its value. So a machine gets a soft path, and the rest are priced again without its jobs.
 */
#include "plain_problem/dive.h"

#include "engine/pricing.h"

#include <math.h>

#define PRICING_STEPS 15
#define PRICING_TOLERANCE 0.01
#define CHILL 0.4
/* Each choice of a path has its odds raised to this power, which favours the busiest arcs. */
#define GREED 4
#define MOST_DRAWS 5

typedef struct {
  const pm_wct_briefing *briefing;
  int64_t upper; /* for the jobs that are left */
  int32_t *machine;
  size_t *job;  /* for each job that is left, the whole problem's */
  size_t *kept; /* those of them that the last path did not take */
  bool fits;
} dive;

/* Stores the jobs that a random path leaves in `kept`, and returns how many. */
static size_t draw_path(const dive *run, const pm_wct_loads *loads, int64_t *cost) {
  size_t count = 0;
  size_t load = 0;
  *cost = 0;
  for (size_t j = 0; j < loads->n; j++) {
    pm_wct_row row = loads->row[j];
    bool inside = load >= row.first && load < row.first + row.count;
    double take = inside ? pow(loads->soft.take[row.offset + load - row.first], GREED) : 0;
    double keep = inside ? pow(loads->soft.keep[row.offset + load - row.first], GREED) : 1;
    if ((double)pm_wct_random(run->briefing->seed, 1 << 30) * (take + keep) < take * (1 << 30)) {
      load += (size_t)loads->p[j];
      *cost += loads->w[j] * (int64_t)load;
    } else {
      run->kept[count++] = j;
    }
  }
  return count;
}

/* Makes and prices the part of `count` kept jobs. Returns whether it may cost less than `upper`. */
static bool open_part(dive *run, pm_wct_part *part, const pm_wct_loads *loads, const double *price,
                      size_t count, size_t m, int64_t upper) {
  pm_wct_relaxation *relaxation = &part->priced.relaxation;
  pm_wct_part_free(part, loads->budget);
  if (count <= m) {
    return false;
  }
  run->fits = pm_wct_part_init(part, loads, run->kept, count, m) &&
              pm_wct_part_equip(part, price, run->kept);
  relaxation->upper = upper;
  relaxation->standing.temperature = CHILL * run->briefing->temperature;
  if (!run->fits || !pm_wct_tighten(relaxation)) {
    return false;
  }
  pm_wct_climb climb = {.steps = PRICING_STEPS, .tolerance = PRICING_TOLERANCE};
  run->fits = pm_wct_improve_prices(relaxation, &climb) && !isnan(pm_wct_warm(relaxation));
  return run->fits && !pm_wct_stopped(loads->budget);
}

/* Fills the last machine of `part`. Returns whether `rest` holds the other ones. */
static bool fill_machine(dive *run, const pm_wct_part *part, pm_wct_part *rest) {
  const pm_wct_priced *priced = &part->priced;
  size_t m = part->problem.m - 1;
  for (int draws = 0; draws < MOST_DRAWS && run->fits; draws++) {
    int64_t cost = 0;
    size_t count = draw_path(run, &priced->loads, &cost);
    if (open_part(run, rest, &priced->loads, priced->relaxation.price, count, m,
                  run->upper - cost)) {
      for (size_t j = 0; j < part->problem.n; j++) {
        run->machine[run->job[j]] = (int32_t)m;
      }
      for (size_t j = 0; j < count; j++) {
        run->job[j] = run->job[run->kept[j]];
      }
      run->upper -= cost;
      return true;
    }
  }
  return false;
}

static void descend(dive *run, pm_wct_part *parts, pm_wct_incumbent *incumbent) {
  const pm_wct_briefing *briefing = run->briefing;
  size_t n = incumbent->problem->n;
  size_t m = incumbent->problem->m;
  for (size_t j = 0; j < n; j++) {
    run->job[j] = run->kept[j] = j;
  }
  bool open = open_part(run, &parts[m % 2], briefing->loads, briefing->price, n, m, run->upper);
  for (; open && m > PM_WCT_LAST_MACHINES; m--) {
    open = fill_machine(run, &parts[m % 2], &parts[1 - m % 2]);
  }
  if (open) {
    pm_wct_part *last = &parts[m % 2];
    run->fits =
        pm_wct_priced_beam(&last->priced, (pm_wct_beam){.width = 2 * briefing->width}, NULL);
    for (size_t j = 0; j < last->problem.n; j++) {
      run->machine[run->job[j]] = last->best.machine[j];
    }
    pm_wct_offer_schedule(incumbent, run->machine);
  }
}

bool pm_wct_dive(const pm_wct_briefing *briefing, pm_wct_incumbent *incumbent) {
  size_t n = incumbent->problem->n;
  int64_t cost = incumbent->cost;
  pm_wct_pool pool = {.budget = incumbent->budget};
  dive run = {.briefing = briefing, .upper = cost + (cost < INT64_MAX)};
  run.machine = pm_wct_take(&pool, n, sizeof *run.machine);
  run.job = pm_wct_take(&pool, n, sizeof *run.job);
  run.kept = pm_wct_take(&pool, n, sizeof *run.kept);
  run.fits = !pool.failed;
  pm_wct_part parts[2] = {0};
  if (run.fits) {
    descend(&run, parts, incumbent);
  }
  pm_wct_part_free(&parts[0], pool.budget);
  pm_wct_part_free(&parts[1], pool.budget);
  pm_wct_release(&pool);
  return run.fits;
}
