/* The chosen machines form a small problem that inherits the whole one's prices and windows. The
 * beam follows the present schedule through it, and so keeps every stretch that it cannot better.
 */
#include "auto/polish.h"

#include "auto/priced.h"

#include <math.h>
#include <string.h>

#define ENOUGH_MACHINES 8
#define MOST_MACHINES 20
#define PULL 3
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
  pm_wct_problem problem;
  pm_wct_incumbent best;
  pm_wct_priced_graph priced;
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
static bool make_graph(part *chosen) {
  const pm_wct_problem *problem = &chosen->problem;
  const pm_wct_graph *whole = chosen->polishing->graph;
  pm_wct_graph *graph = &chosen->priced.graph;
  if (!pm_wct_graph_init_like(graph, whole, problem)) {
    return false;
  }
  int64_t *loads = chosen->best.loads;
  memset(loads, 0, problem->m * sizeof *loads);
  for (size_t j = 0; j < problem->n; j++) {
    pm_wct_window window = whole->window[chosen->job[j]];
    int64_t start = pm_wct_min(loads[chosen->guide[j]], whole->greatest_load - problem->p[j]);
    graph->window[j] = (pm_wct_window){pm_wct_min(window.first, start >> graph->grain),
                                       pm_wct_max(window.last, start >> graph->grain)};
    loads[chosen->guide[j]] += problem->p[j];
  }
  for (size_t l = 0; l < problem->m; l++) {
    graph->least_load = pm_wct_min_size(graph->least_load, (size_t)loads[l]);
  }
  pm_wct_graph_update(graph);
  if (!pm_wct_priced_equip(&chosen->priced, true)) {
    return false;
  }
  for (size_t j = 0; j < problem->n; j++) {
    chosen->priced.price[j] = chosen->polishing->price[chosen->job[j]];
  }
  return true;
}

static bool search(part *chosen) {
  const pm_wct_polishing *polishing = chosen->polishing;
  pm_wct_priced_graph *priced = &chosen->priced;
  pm_wct_offer_schedule(&chosen->best, chosen->guide);
  int64_t upper = chosen->best.cost + (chosen->best.cost < INT64_MAX);
  if (pm_wct_priced_bound(priced, upper) >= upper) {
    return true;
  }
  pm_wct_table_fill(&priced->table, priced->price);
  double spread = (double)pm_wct_random(polishing->seed, 201) / 100 - 1;
  pm_wct_pricing pricing = {polishing->temperature * exp(spread), PRICING_STEPS, PRICING_TOLERANCE,
                            (double)upper, false};
  if (!pm_wct_improve_prices(&priced->soft, priced->price, pricing)) {
    return false;
  }
  pm_wct_soft_fill(&priced->soft, priced->price, pricing.temperature);
  pm_wct_beam_setup setup = {&priced->table, &priced->soft, polishing->width,
                             upper,          chosen->guide, PULL};
  return pm_wct_beam(&setup, &chosen->best) >= 0;
}

static bool polish_part(part *chosen, pm_wct_incumbent *incumbent) {
  pm_wct_incumbent_copy(incumbent, chosen->whole);
  if (!make_problem(chosen, incumbent->problem) || !make_graph(chosen) || !search(chosen)) {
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
  pm_wct_budget *budget = incumbent->budget;
  part chosen = {
      .polishing = polishing,
      .budget = budget,
      .whole = pm_wct_alloc(budget, 2 * (n + m), sizeof(int32_t)),
      .job = pm_wct_alloc(budget, n, sizeof(size_t)),
      .type = pm_wct_alloc(budget, n, sizeof(pm_wct_type)),
  };
  bool done = chosen.whole != NULL && chosen.job != NULL && chosen.type != NULL;
  if (done) {
    chosen.guide = chosen.whole + n;
    chosen.name = chosen.guide + n;
    chosen.place = chosen.name + m;
    done = polish_part(&chosen, incumbent);
  }
  pm_wct_priced_free(&chosen.priced);
  pm_wct_incumbent_free(&chosen.best);
  pm_wct_problem_free(&chosen.problem, budget);
  pm_wct_free(budget, chosen.whole);
  pm_wct_free(budget, chosen.job);
  pm_wct_free(budget, chosen.type);
  return done;
}
