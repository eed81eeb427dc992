/* The chosen machines form a small problem that inherits the whole one's prices and windows. The
 * beam follows the present schedule through it, and so keeps every stretch that it cannot better.
 */
#include "plain_problem/polish.h"

#include "engine/pricing.h"
#include "plain_problem/priced.h"
#include "plain_problem/pull.h"

#include <math.h>
#include <string.h>

#define ENOUGH_MACHINES 8
#define MOST_MACHINES 20
#define PRICING_STEPS 20
#define PRICING_TOLERANCE 0.03

typedef struct {
  const pm_wct_polishing *polishing;
  pm_wct_budget *budget;
  int32_t *whole; /* the incumbent's schedule */
  int32_t *name;  /* the whole problem's machines, the chosen ones first */
  int32_t *place; /* each machine's place in `name` */
  size_t *job;    /* for each job of the part, the whole problem's */
  pm_wct_type *type;
  int32_t *guide;
  int64_t *rows; /* for the pull */
  pm_wct_problem problem;
  pm_wct_incumbent best;
  pm_wct_priced priced;
} part;

static size_t choose_machines(part *chosen, size_t m) {
  uint64_t *seed = chosen->polishing->seed;
  size_t most = pm_wct_min_size(m, MOST_MACHINES);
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

/* Every job is a type of its own, since the guide need not start copies in their order. */
static bool make_problem(part *chosen, const pm_wct_problem *whole) {
  size_t m = choose_machines(chosen, whole->m);
  size_t n = 0;
  for (size_t j = 0; j < whole->n; j++) {
    int32_t place = chosen->place[chosen->whole[j]];
    if ((size_t)place < m) {
      chosen->guide[n] = place;
      chosen->type[n] = (pm_wct_type){whole->p[j], whole->w[j], 1};
      chosen->job[n++] = j;
    }
  }
  return pm_wct_problem_init(&chosen->problem, chosen->type, n, m, chosen->budget) == PM_WCT_OK &&
         pm_wct_incumbent_init(&chosen->best, &chosen->problem, chosen->budget) == PM_WCT_OK;
}

/* Widens the inherited windows until they hold the guide. */
static bool make_network(part *chosen) {
  const pm_wct_problem *problem = &chosen->problem;
  const pm_wct_loads *whole = chosen->polishing->loads;
  pm_wct_loads *loads = &chosen->priced.loads;
  *loads = *whole;
  loads->n = problem->n;
  loads->p = problem->p;
  loads->w = problem->w;
  loads->plain = problem;
  if (!pm_wct_loads_init(loads, (int64_t)problem->m)) {
    return false;
  }
  int64_t *load = memset(chosen->best.loads, 0, problem->m * sizeof *load);
  for (size_t j = 0; j < problem->n; j++) {
    int64_t start = pm_wct_min(load[chosen->guide[j]], whole->greatest_load - problem->p[j]);
    loads->whole[j] = pm_wct_hull(whole->whole[chosen->job[j]],
                                  (pm_wct_window){start >> loads->grain, start >> loads->grain});
    load[chosen->guide[j]] += problem->p[j];
  }
  for (size_t l = 0; l < problem->m; l++) {
    loads->least_load = pm_wct_min_size(loads->least_load, (size_t)load[l]);
  }
  pm_wct_lay_out(loads);
  pm_wct_offer_schedule(&chosen->best, chosen->guide);
  return pm_wct_priced_equip(&chosen->priced, &chosen->best);
}

static bool search_part(part *chosen) {
  const pm_wct_polishing *polishing = chosen->polishing;
  pm_wct_relaxation *relaxation = &chosen->priced.relaxation;
  for (size_t j = 0; j < chosen->problem.n; j++) {
    relaxation->price[j] = polishing->price[chosen->job[j]];
  }
  relaxation->upper = chosen->best.cost + (chosen->best.cost < INT64_MAX);
  if (!pm_wct_tighten(relaxation)) {
    return true;
  }
  double spread = (double)pm_wct_random(polishing->seed, 201) / 100 - 1;
  relaxation->standing.temperature = polishing->temperature * exp(spread);
  pm_wct_climb climb = {.steps = PRICING_STEPS, .tolerance = PRICING_TOLERANCE};
  pm_wct_pull pull = {.guide = chosen->guide, .rows = chosen->rows};
  pm_wct_load_walk walk = {.judge = pm_wct_pull_to_guide, .context = &pull};
  return pm_wct_improve_prices(relaxation, &climb) &&
         pm_wct_priced_beam(&chosen->priced, (pm_wct_beam){.width = polishing->width}, &walk);
}

static bool polish_part(part *chosen, pm_wct_incumbent *incumbent) {
  pm_wct_incumbent_copy(incumbent, chosen->whole);
  if (!make_problem(chosen, incumbent->problem) || !make_network(chosen) || !search_part(chosen)) {
    return false;
  }
  for (size_t j = 0; j < chosen->problem.n; j++) {
    chosen->whole[chosen->job[j]] = chosen->name[chosen->best.machine[j]];
  }
  pm_wct_offer_schedule(incumbent, chosen->whole);
  pm_wct_spend(chosen->budget, 3000 + 40 * incumbent->problem->n);
  return true;
}

bool pm_wct_polish(const pm_wct_polishing *polishing, pm_wct_incumbent *incumbent) {
  size_t n = incumbent->problem->n;
  size_t m = incumbent->problem->m;
  pm_wct_pool pool = {.budget = incumbent->budget};
  part chosen = {.polishing = polishing, .budget = pool.budget};
  chosen.whole = pm_wct_take(&pool, 2 * (n + m), sizeof *chosen.whole);
  chosen.job = pm_wct_take(&pool, n, sizeof *chosen.job);
  chosen.type = pm_wct_take(&pool, n, sizeof *chosen.type);
  chosen.rows = pm_wct_take(&pool, PM_WCT_PULL_ROWS * m, sizeof *chosen.rows);
  bool done = !pool.failed;
  if (done) {
    chosen.guide = chosen.whole + n;
    chosen.name = chosen.guide + n;
    chosen.place = chosen.name + m;
    done = polish_part(&chosen, incumbent);
  }
  pm_wct_priced_free(&chosen.priced);
  pm_wct_incumbent_free(&chosen.best);
  pm_wct_problem_free(&chosen.problem, pool.budget);
  pm_wct_release(&pool);
  return done;
}
