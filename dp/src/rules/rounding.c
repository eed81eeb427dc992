/* Rounds the surest variables first, and lets the rules narrow the others. */
#include "rules/rounding.h"

#include "support/order.h"

#include <math.h>

/* How far a variable that costs nothing leans to the side that gives the jobs more room. */
#define LEAN 0.4
#define NOISE 0.3
/* The rules are obeyed after about so many of the roundings, evenly spread. */
#define MOST_TURNS 64

/* Counts the rules on jobs that a higher value eases, less those that it strains. */
static void count_leanings(const pm_wct_scope *scope, double *leaning) {
  const pm_wct_rulebook *book = scope->book;
  for (const pm_wct_book_rule *rule = book->rule; rule < book->rule + book->rules; rule++) {
    int side = (rule->min > -PM_WCT_OPEN) - (rule->max < PM_WCT_OPEN);
    for (size_t i = 0; i < rule->entries && rule->placements + rule->triggers > 0; i++) {
      leaning[rule->entry[i].column] += rule->entry[i].coefficient > 0 ? side : -side;
    }
  }
}

bool pm_wct_round_variables(pm_wct_ruled *ruled, uint64_t *seed) {
  pm_wct_scope *scope = &ruled->scope;
  size_t count = scope->book->variables;
  pm_wct_pool pool = {.budget = ruled->budget};
  double *aim = pm_wct_take(&pool, count, sizeof *aim);
  pm_wct_timed_job *order = pm_wct_take(&pool, count, sizeof *order);
  if (pool.failed) {
    pm_wct_release(&pool);
    return false;
  }
  count_leanings(scope, aim);
  for (size_t i = 0; i < count; i++) {
    double mean = pm_wct_mean_value(ruled, i);
    double noise = NOISE * ((double)pm_wct_random(seed, 201) / 100 - 1);
    double lean = scope->book->variable[i].cost > 0 ? 0 : LEAN * ((aim[i] > 0) - (aim[i] < 0));
    mean = isfinite(mean) ? fmin(fmax(mean, 0), (double)scope->book->variable[i].range) : 0;
    aim[i] = round(mean + lean + noise * (lean == 0 ? 1 : NOISE));
    order[i] = (pm_wct_timed_job){fabs(aim[i] - mean) + noise, i};
  }
  pm_wct_sort_by_time(order, count);
  bool possible = true;
  for (size_t step = 0; step < count && possible; step++) {
    pm_wct_window *values = pm_wct_values_of(scope, order[step].job);
    if (values->first < values->last) {
      int64_t value = pm_wct_max((int64_t)aim[order[step].job], values->first);
      values->first = values->last = pm_wct_min(value, values->last);
      possible = step % (count / MOST_TURNS + 1) > 0 || pm_wct_obey(scope);
    }
  }
  pm_wct_release(&pool);
  return true;
}
