/* Propagates the rules and the delays on bounds. A choice goes if the rule's sum would leave its
 * range even with all other jobs, features and variables at their kinder ends. */
#include "rulebook/scope.h"

#include <stdlib.h>

#define MOST_SWEEPS 20

/* One rule's turn. */
typedef struct {
  pm_wct_scope *scope;
  const pm_wct_book_rule *rule;
  uint64_t possible; /* its features that can be 1 */
  uint64_t certain;
  int64_t above; /* how far the sum may rise above its least, */
  int64_t below; /* and fall below its most */
  bool changed;
} obedience;

static size_t count_of_job(const pm_wct_book_rule *rule, size_t first) {
  size_t end = first + 1;
  while (end < rule->placements && rule->placement[end].job == rule->placement[first].job) {
    end++;
  }
  return end - first;
}

pm_wct_window pm_wct_job_sum(const pm_wct_scope *scope, const pm_wct_placement *placement,
                             size_t count) {
  pm_wct_window sum = {1, 0};
  size_t named = 0;
  for (size_t i = 0; i < count; i++) {
    if (pm_wct_may_use(scope, placement->job, placement[i].machine)) {
      sum = pm_wct_hull(sum, (pm_wct_window){placement[i].coefficient, placement[i].coefficient});
      named++;
    }
  }
  return named > 0 && named == scope->choices[placement->job]
             ? sum
             : pm_wct_hull(sum, (pm_wct_window){0, 0});
}

static void add_multiples(pm_wct_window *sum, int64_t coefficient, pm_wct_window values) {
  sum->first += coefficient * (coefficient > 0 ? values.first : values.last);
  sum->last += coefficient * (coefficient > 0 ? values.last : values.first);
}

pm_wct_window pm_wct_variable_sum(const pm_wct_scope *scope, const pm_wct_book_rule *rule) {
  pm_wct_window sum = {0, 0};
  for (size_t i = 0; i < rule->entries; i++) {
    add_multiples(&sum, rule->entry[i].coefficient,
                  *pm_wct_values_of(scope, rule->entry[i].column));
  }
  return sum;
}

static pm_wct_window add_up(obedience *turn) {
  const pm_wct_scope *scope = turn->scope;
  const pm_wct_book_rule *rule = turn->rule;
  pm_wct_window sum = pm_wct_variable_sum(scope, rule);
  for (size_t i = 0, count = 0; i < rule->placements; i += count) {
    count = count_of_job(rule, i);
    add_multiples(&sum, 1, pm_wct_job_sum(scope, &rule->placement[i], count));
  }
  for (size_t i = 0; i < rule->triggers; i++) {
    pm_wct_trigger trigger = rule->trigger[i];
    uint64_t bit = (uint64_t)pm_wct_may_use(scope, trigger.job, (size_t)rule->machine)
                   << trigger.feature;
    turn->possible |= bit;
    turn->certain |= scope->choices[trigger.job] == 1 ? bit : 0;
  }
  for (size_t f = 0; f < rule->features; f++) {
    pm_wct_window values = {(int64_t)(turn->certain >> f & 1), (int64_t)(turn->possible >> f & 1)};
    add_multiples(&sum, rule->feature[f], values);
  }
  return sum;
}

static void forbid(obedience *turn, size_t job, size_t machine) {
  if (pm_wct_may_use(turn->scope, job, machine)) {
    *pm_wct_starts_on(turn->scope, job, machine) = (pm_wct_window){0, -1};
    turn->scope->choices[job]--;
    turn->changed = true;
  }
}

static void narrow_job(obedience *turn, const pm_wct_placement *placement, size_t count) {
  pm_wct_window sum = pm_wct_job_sum(turn->scope, placement, count);
  if (sum.last - sum.first <= pm_wct_min(turn->above, turn->below)) {
    return;
  }
  for (size_t k = 0, i = 0; k < turn->scope->book->problem.m; k++) {
    int64_t added = i < count && placement[i].machine == k ? placement[i++].coefficient : 0;
    if (added - sum.first > turn->above || sum.last - added > turn->below) {
      forbid(turn, placement->job, k);
    }
  }
}

static void narrow(obedience *turn) {
  const pm_wct_book_rule *rule = turn->rule;
  for (size_t i = 0, count = 0; i < rule->placements; i += count) {
    count = count_of_job(rule, i);
    narrow_job(turn, &rule->placement[i], count);
  }
  for (size_t i = 0; i < rule->triggers; i++) {
    int64_t coefficient = rule->feature[rule->trigger[i].feature];
    if (!(turn->certain >> rule->trigger[i].feature & 1) &&
        (coefficient > turn->above || -coefficient > turn->below)) {
      forbid(turn, rule->trigger[i].job, (size_t)rule->machine);
    }
  }
  for (size_t i = 0; i < rule->entries; i++) {
    int64_t coefficient = rule->entry[i].coefficient;
    pm_wct_window *values = pm_wct_values_of(turn->scope, rule->entry[i].column);
    int64_t width = values->last - values->first;
    int64_t rise = coefficient > 0 ? turn->above / coefficient : turn->below / -coefficient;
    int64_t fall = coefficient > 0 ? turn->below / coefficient : turn->above / -coefficient;
    *values = (pm_wct_window){values->last - pm_wct_min(fall, width),
                              values->first + pm_wct_min(rise, width)};
    turn->changed |= pm_wct_min(rise, fall) < width;
  }
}

static bool has_empty_range(const pm_wct_scope *scope, const pm_wct_book_rule *rule) {
  bool empty = false;
  for (size_t i = 0; i < rule->entries; i++) {
    empty |= pm_wct_window_is_empty(*pm_wct_values_of(scope, rule->entry[i].column));
  }
  return empty;
}

/* Once only variables are open, the sum rises from its least in multiples of their common factor.
 * Bounds alone would find a miss one value at a time. */
static bool steps_miss(const pm_wct_scope *scope, const pm_wct_book_rule *rule, pm_wct_window sum,
                       pm_wct_window allowed) {
  pm_wct_window variables = pm_wct_variable_sum(scope, rule);
  if (sum.last - sum.first > variables.last - variables.first) {
    return false;
  }
  int64_t step = 0;
  for (size_t i = 0; i < rule->entries && step != 1; i++) {
    pm_wct_window values = *pm_wct_values_of(scope, rule->entry[i].column);
    step = values.first < values.last ? pm_wct_gcd(llabs(rule->entry[i].coefficient), step) : step;
  }
  return step > 1 && (allowed.last - sum.first) / step * step < allowed.first - sum.first;
}

/* Returns false if a rule is broken. */
static bool sweep(pm_wct_scope *scope, bool *changed) {
  const pm_wct_rulebook *book = scope->book;
  for (size_t r = 0; r < book->rules; r++) {
    const pm_wct_book_rule *rule = &book->rule[r];
    if (!scope->active[r]) {
      continue;
    }
    obedience turn = {.scope = scope, .rule = rule};
    pm_wct_window sum = add_up(&turn);
    scope->sum[r] = pm_wct_overlap(sum, (pm_wct_window){rule->min, rule->max});
    if (pm_wct_window_is_empty(scope->sum[r]) || steps_miss(scope, rule, sum, scope->sum[r])) {
      return false;
    }
    scope->active[r] = sum.first < rule->min || sum.last > rule->max;
    turn.above = scope->sum[r].last - sum.first;
    turn.below = sum.last - scope->sum[r].first;
    if (scope->active[r]) {
      narrow(&turn);
    }
    if (turn.changed && has_empty_range(scope, rule)) {
      return false;
    }
    *changed |= turn.changed;
    pm_wct_spend(scope->pool.budget, 20 + 6 * (rule->placements + rule->triggers + rule->entries));
  }
  return true;
}

static pm_wct_window ends_of(const pm_wct_scope *scope, size_t job) {
  pm_wct_window ends = {0, -1};
  for (size_t k = 0; k < scope->book->running; k++) {
    pm_wct_window starts = *pm_wct_starts_on(scope, job, k);
    int64_t p = pm_wct_duration_of(scope->book, job, k);
    ends = pm_wct_hull(ends, (pm_wct_window){starts.first + p, starts.last + p});
  }
  return ends;
}

static bool must_run(const pm_wct_scope *scope, size_t job) {
  const pm_wct_rulebook *book = scope->book;
  return book->running == book->problem.m || !pm_wct_may_use(scope, job, book->running);
}

static void narrow_starts(pm_wct_window *starts, pm_wct_window within, bool *changed) {
  if (!pm_wct_window_is_empty(*starts) &&
      (starts->first < within.first || starts->last > within.last)) {
    *starts = pm_wct_overlap(*starts, within);
    *starts = pm_wct_window_is_empty(*starts) ? (pm_wct_window){0, -1} : *starts;
    *changed = true;
  }
}

static void obey_delay(const pm_wct_scope *scope, pm_wct_delay delay, bool *changed) {
  const pm_wct_rulebook *book = scope->book;
  pm_wct_window ends = ends_of(scope, delay.before);
  bool holds_back = must_run(scope, delay.before) && !pm_wct_window_is_empty(ends);
  int64_t last = -1;
  for (size_t k = 0; k < book->running; k++) {
    pm_wct_window *starts = pm_wct_starts_on(scope, delay.after, k);
    narrow_starts(starts, (pm_wct_window){holds_back ? ends.first + delay.lag : 0, INT64_MAX},
                  changed);
    last = pm_wct_window_is_empty(*starts) ? last : pm_wct_max(last, starts->last);
  }
  for (size_t k = 0; k < book->running && must_run(scope, delay.after); k++) {
    int64_t latest = last - delay.lag - pm_wct_duration_of(book, delay.before, k);
    narrow_starts(pm_wct_starts_on(scope, delay.before, k), (pm_wct_window){0, latest}, changed);
  }
}

static bool count_choices(pm_wct_scope *scope) {
  const pm_wct_problem *problem = &scope->book->problem;
  bool possible = true;
  for (size_t j = 0; j < problem->n; j++) {
    scope->choices[j] = 0;
    for (size_t k = 0; k < problem->m; k++) {
      scope->choices[j] += pm_wct_may_use(scope, j, k);
    }
    possible = possible && scope->choices[j] > 0;
  }
  return possible;
}

bool pm_wct_obey(pm_wct_scope *scope) {
  const pm_wct_rulebook *book = scope->book;
  bool possible = count_choices(scope);
  for (size_t i = 0; i < book->variables; i++) {
    possible = possible && !pm_wct_window_is_empty(*pm_wct_values_of(scope, i));
  }
  for (size_t r = 0; r < book->rules; r++) {
    scope->active[r] = true;
  }
  bool changed = true;
  for (int sweeps = 0; possible && changed && sweeps < MOST_SWEEPS; sweeps++) {
    changed = false;
    for (size_t i = 0; i < book->delays; i++) {
      obey_delay(scope, book->delay[sweeps % 2 == 0 ? i : book->delays - 1 - i], &changed);
    }
    pm_wct_spend(scope->pool.budget, 10 * book->delays * book->problem.m);
    possible = (!changed || count_choices(scope)) && sweep(scope, &changed) &&
               (!changed || count_choices(scope));
  }
  return possible;
}
