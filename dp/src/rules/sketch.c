/* An arc's worth is its cost less its pay. Dropping a job from a machine's path leaves a path that
 * is worth at least that much less: by loads the later jobs start sooner, and by time they stay. So
 *
 * - no path is worth less than the sketch's shortest, plus the negative worths of each job's best
 *   arc outside it. That makes the sketch's value a bound;
 * - a path with some arc is worth at least that, plus the arc's worth. So an arc worth more than
 * the slack is in no solution that matters. That is each machine's horizon.
 *
 * By loads this needs windows that open at 0. */
#include "rules/sketch.h"

#include "engine/pricing.h"

#include <math.h>

#define CELLS_PER_NODE 4
#define FEW_CELLS 100000
/* A sketch has no time rows, so with links it pays only for much larger networks. */
#define FEW_LINKED_CELLS 4000000
#define LEAST_SAVING 2.5
/* How far a price may rise before the sketch lacks an arc: a part of itself, and temperatures. */
#define RISE 0.15
#define HEAT 3
#define COLDEST 0.001

double pm_wct_size_of_groups(const pm_wct_ruled *ruled, const pm_wct_window *window) {
  bool timed = ruled->scope.book->timed;
  double cells = 0;
  for (size_t g = 0; g < ruled->groups; g++) {
    const pm_wct_loads *loads = &ruled->loads[g];
    int64_t end = 0;
    for (size_t step = 0; step < loads->n; step++) {
      size_t j = timed || loads->order == NULL ? step : loads->order[step];
      pm_wct_window own = window == NULL ? loads->whole[j] : window[g * loads->n + j];
      own.last = timed ? own.last : pm_wct_min(own.last, end);
      if (!pm_wct_window_is_empty(own)) {
        cells += (double)(own.last - own.first + 1);
        end = pm_wct_max(end, own.last + (timed ? 1 : loads->p[j]));
      }
    }
    cells += (double)end;
  }
  return timed ? CELLS_PER_NODE * cells : cells;
}

/* A job keeps at least its cheapest arc. One with a bonus keeps all. */
static void clip_job(pm_wct_ruled *ruled, size_t job, pm_wct_window *clip) {
  const pm_wct_rulebook *book = ruled->scope.book;
  size_t n = book->problem.n;
  double price = ruled->scope.price[job];
  double cheapest = INFINITY;
  for (size_t g = 0; g < ruled->groups; g++) {
    size_t k = ruled->group[g].leader;
    double cost =
        (double)pm_wct_costs_within(pm_wct_curve_of(book, job, k), ruled->loads[g].whole[job])
            .first;
    cheapest = fmin(cheapest, cost - ruled->lure[k * n + job]);
  }
  price = fmax(price, cheapest) + 1;
  price += RISE * fabs(price) + HEAT * ruled->relaxation.standing.temperature;
  price = ruled->scope.choices[job] == 1 && !book->timed ? INFINITY : price;
  for (size_t g = 0; g < ruled->groups; g++) {
    size_t k = ruled->group[g].leader;
    double most = fmax(fmin(price + ruled->lure[k * n + job], (double)PM_WCT_DEAREST), -1);
    clip[g * n + job] = pm_wct_starts_up_to(pm_wct_curve_of(book, job, k),
                                            ruled->loads[g].whole[job], (int64_t)most);
  }
}

static bool opens_at_zero(const pm_wct_scope *scope) {
  bool opens = true;
  for (size_t column = 0; column < scope->book->problem.n * scope->book->problem.m; column++) {
    opens =
        opens && (scope->range[column].first == 0 || pm_wct_window_is_empty(scope->range[column]));
  }
  return opens;
}

bool pm_wct_clip_groups(pm_wct_ruled *ruled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  size_t n = book->problem.n;
  double cells = pm_wct_size_of_groups(ruled, NULL);
  if (cells <
          (pm_wct_has_links(book) ? FEW_LINKED_CELLS : FEW_CELLS) * (double)!ruled->always_sketch ||
      (!book->timed && !opens_at_zero(&ruled->scope))) {
    return true;
  }
  pm_wct_window *clip = pm_wct_take(&ruled->pool, ruled->groups * n, sizeof *clip);
  if (clip == NULL) {
    return false;
  }
  for (size_t j = 0; j < n; j++) {
    clip_job(ruled, j, clip);
  }
  if (ruled->always_sketch || cells > LEAST_SAVING * pm_wct_size_of_groups(ruled, clip)) {
    ruled->clip = clip;
    for (size_t i = 0; i < ruled->groups * n; i++) {
      ruled->loads[i / n].whole[i % n] = clip[i];
    }
  }
  return true;
}

/* Returns the least worth of the job's arcs on the machine outside the sketch, if it is negative.
 */
static pm_wct_wide worth_outside(const pm_wct_ruled *ruled, size_t job, size_t machine) {
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  size_t column = ruled->group_of[machine] * relaxation->of.n + job;
  pm_wct_curve curve = pm_wct_curve_of(ruled->scope.book, job, machine);
  pm_wct_window all = *pm_wct_starts_on(&ruled->scope, job, machine);
  pm_wct_window clip = ruled->clip[column];
  int64_t least = pm_wct_min(
      pm_wct_costs_within(curve, pm_wct_overlap(all, (pm_wct_window){0, clip.first - 1})).first,
      pm_wct_costs_within(curve, pm_wct_overlap(all, (pm_wct_window){clip.last + 1, INT64_MAX}))
          .first);
  int64_t pay = relaxation->pay_ticks[column];
  bool pays = least < pm_wct_whole_cost(pay, relaxation->precision);
  return pays ? pm_wct_ticks(least, relaxation->precision) - pay : 0;
}

void pm_wct_learn_from_sketch(pm_wct_ruled *ruled) {
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  const pm_wct_rulebook *book = ruled->scope.book;
  size_t n = book->problem.n;
  if (!relaxation->is_measured) {
    return;
  }
  relaxation->standing.temperature *=
      relaxation->unbalanced ? sqrt(PM_WCT_COOLING) : PM_WCT_COOLING;
  pm_wct_wide lost = 0;
  for (size_t column = 0; column < n * book->problem.m; column++) {
    lost -= worth_outside(ruled, column % n, column / n);
  }
  int64_t bound = pm_wct_whole_cost(relaxation->ticks - lost, relaxation->precision);
  relaxation->standing.bound =
      pm_wct_max(relaxation->standing.bound, pm_wct_min(bound, relaxation->upper));
  pm_wct_wide slack = pm_wct_exact_slack(relaxation) + lost;
  for (size_t column = 0; column < n * book->problem.m && pm_wct_is_open(relaxation); column++) {
    size_t j = column % n;
    int64_t pay = relaxation->pay_ticks[ruled->group_of[column / n] * n + j];
    pm_wct_window *starts = pm_wct_starts_on(&ruled->scope, j, column / n);
    int64_t most = pm_wct_whole_cost(slack + pay + 1, relaxation->precision) - 1;
    *starts = pm_wct_starts_up_to(pm_wct_curve_of(book, j, column / n), *starts, most);
    ruled->lure[column] = ldexp((double)(pay - relaxation->row_ticks[j]), -relaxation->precision);
  }
  pm_wct_spend(ruled->budget, 40 * n * book->problem.m);
}

bool pm_wct_may_sketch_again(const pm_wct_ruled *ruled) {
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  return relaxation->guessed &&
         (pm_wct_stopped(ruled->budget) ||
          (!relaxation->settled && relaxation->standing.temperature > COLDEST));
}
