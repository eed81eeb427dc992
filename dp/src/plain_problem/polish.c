/* The chosen machines form a small problem that inherits the whole one's prices and windows. The
 * beam follows the present schedule through it, and so keeps every stretch that it cannot better.
 */
#include "plain_problem/polish.h"

#include "engine/pricing.h"
#include "plain_problem/pull.h"

#include <math.h>
#include <string.h>

#define ENOUGH_MACHINES 8
#define PRICING_STEPS 20
#define PRICING_TOLERANCE 0.03

typedef struct {
  const pm_wct_briefing *briefing;
  int32_t *whole; /* the incumbent's schedule */
  int32_t *name;  /* the whole problem's machines, the chosen ones first */
  int32_t *place; /* each machine's place in `name` */
  size_t *job;    /* for each job of the part, the whole problem's */
  int32_t *guide;
  pm_wct_part part;
} polishing;

static size_t choose_machines(polishing *chosen, size_t m) {
  uint64_t *seed = chosen->briefing->seed;
  size_t most = pm_wct_min_size(m, PM_WCT_MOST_PULLED_MACHINES);
  size_t fewest = pm_wct_min_size(m / 2 + 1, ENOUGH_MACHINES);
  size_t count = fewest + pm_wct_random(seed, most - fewest + 1);
  for (size_t l = 0; l < m; l++) {
    size_t other = pm_wct_random(seed, l + 1);
    chosen->name[l] = chosen->name[other];
    chosen->name[other] = (int32_t)l;
  }
  for (size_t l = 0; l < m; l++) {
    chosen->place[chosen->name[l]] = (int32_t)l;
  }
  return count;
}

static bool choose_part(polishing *chosen, const pm_wct_problem *whole) {
  size_t m = choose_machines(chosen, whole->m);
  size_t n = 0;
  for (size_t j = 0; j < whole->n; j++) {
    int32_t place = chosen->place[chosen->whole[j]];
    if ((size_t)place < m) {
      chosen->guide[n] = place;
      chosen->job[n++] = j;
    }
  }
  return pm_wct_part_init(&chosen->part, chosen->briefing->loads, chosen->job, n, m);
}

/* Widens the inherited windows until they hold the guide. */
static void admit_guide(pm_wct_part *part, const int32_t *guide) {
  const pm_wct_problem *problem = &part->problem;
  pm_wct_loads *loads = &part->priced.loads;
  int64_t *load = memset(part->best.loads, 0, problem->m * sizeof *load);
  for (size_t j = 0; j < problem->n; j++) {
    int64_t cell = pm_wct_min(load[guide[j]], loads->greatest_load - problem->p[j]) >> loads->grain;
    loads->whole[j] = pm_wct_hull(loads->whole[j], (pm_wct_window){cell, cell});
    load[guide[j]] += problem->p[j];
  }
  for (size_t l = 0; l < problem->m; l++) {
    loads->least_load = pm_wct_min_size(loads->least_load, (size_t)load[l]);
  }
  pm_wct_offer_schedule(&part->best, guide);
}

static bool search_part(polishing *chosen) {
  const pm_wct_briefing *briefing = chosen->briefing;
  pm_wct_part *part = &chosen->part;
  pm_wct_relaxation *relaxation = &part->priced.relaxation;
  admit_guide(part, chosen->guide);
  if (!pm_wct_part_equip(part, briefing->price, chosen->job)) {
    return false;
  }
  relaxation->upper = part->best.cost + (part->best.cost < INT64_MAX);
  if (!pm_wct_tighten(relaxation)) {
    return true;
  }
  double spread = (double)pm_wct_random(briefing->seed, 201) / 100 - 1;
  relaxation->standing.temperature = briefing->temperature * exp(spread);
  pm_wct_climb climb = {.steps = PRICING_STEPS, .tolerance = PRICING_TOLERANCE};
  pm_wct_pull pull = {.guide = chosen->guide};
  pm_wct_load_walk walk = {
      .judge = pm_wct_pull_to_guide, .brief_judge = pm_wct_follow_guide, .context = &pull};
  return pm_wct_improve_prices(relaxation, &climb) &&
         pm_wct_priced_beam(&part->priced, (pm_wct_beam){.width = briefing->width}, &walk);
}

static bool polish_part(polishing *chosen, pm_wct_incumbent *incumbent) {
  pm_wct_incumbent_copy(incumbent, chosen->whole);
  if (!choose_part(chosen, incumbent->problem) || !search_part(chosen)) {
    return false;
  }
  for (size_t j = 0; j < chosen->part.problem.n; j++) {
    chosen->whole[chosen->job[j]] = chosen->name[chosen->part.best.machine[j]];
  }
  pm_wct_offer_schedule(incumbent, chosen->whole);
  pm_wct_spend(incumbent->budget, 3000 + 40 * incumbent->problem->n);
  return true;
}

bool pm_wct_polish(const pm_wct_briefing *briefing, pm_wct_incumbent *incumbent) {
  size_t n = incumbent->problem->n;
  size_t m = incumbent->problem->m;
  pm_wct_pool pool = {.budget = incumbent->budget};
  polishing chosen = {.briefing = briefing};
  chosen.whole = pm_wct_take(&pool, 2 * (n + m), sizeof *chosen.whole);
  chosen.job = pm_wct_take(&pool, n, sizeof *chosen.job);
  bool done = !pool.failed;
  if (done) {
    chosen.guide = chosen.whole + n;
    chosen.name = chosen.guide + n;
    chosen.place = chosen.name + m;
    done = polish_part(&chosen, incumbent);
  }
  pm_wct_part_free(&chosen.part, pool.budget);
  pm_wct_release(&pool);
  return done;
}
