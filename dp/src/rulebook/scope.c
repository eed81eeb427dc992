/* A scope's memory, its first ranges, and its interchangeable machines. */
#include "rulebook/scope.h"

#include "load_network/windows.h"

#include <string.h>

static size_t count_columns(const pm_wct_rulebook *book) {
  return book->problem.n * book->problem.m + book->variables;
}

static size_t count_tolls(const pm_wct_rulebook *book) {
  return (book->delays + book->resources) * book->toll_times;
}

size_t pm_wct_state_bytes(const pm_wct_rulebook *book) {
  return count_columns(book) * sizeof(pm_wct_window) +
         (book->problem.n + book->rules) * sizeof(double) + count_tolls(book) * sizeof(float) +
         book->problem.m;
}

bool pm_wct_scope_init(pm_wct_scope *scope, const pm_wct_rulebook *book, pm_wct_budget *budget) {
  *scope = (pm_wct_scope){.book = book, .pool = {.budget = budget}};
  scope->range = pm_wct_take(&scope->pool, 1, pm_wct_state_bytes(book));
  scope->choices = pm_wct_take(&scope->pool, book->problem.n, sizeof *scope->choices);
  scope->sum = pm_wct_take(&scope->pool, book->rules, sizeof *scope->sum);
  scope->active = pm_wct_take(&scope->pool, book->rules, sizeof *scope->active);
  if (scope->pool.failed) {
    return false;
  }
  scope->price = (void *)(scope->range + count_columns(book));
  scope->toll = (void *)(scope->price + book->problem.n + book->rules);
  scope->leader = (void *)(scope->toll + count_tolls(book));
  pm_wct_reset_scope(scope);
  pm_wct_reset_prices(scope);
  return true;
}

void pm_wct_scope_free(pm_wct_scope *scope) {
  pm_wct_release(&scope->pool);
}

void pm_wct_reset_scope(pm_wct_scope *scope) {
  const pm_wct_rulebook *book = scope->book;
  for (size_t column = 0; column < book->problem.n * book->problem.m; column++) {
    scope->range[column] = pm_wct_curve_span(book->curve[column]);
  }
  for (size_t i = 0; i < book->variables; i++) {
    *pm_wct_values_of(scope, i) = (pm_wct_window){0, book->variable[i].range};
  }
}

/* Where the machines are alike, level prices reproduce the deviation bound. */
void pm_wct_reset_prices(pm_wct_scope *scope) {
  const pm_wct_rulebook *book = scope->book;
  if (book->alike && !book->timed) {
    pm_wct_level_prices(&book->problem, scope->price);
  } else {
    memcpy(scope->price, book->listed_price, book->problem.n * sizeof *scope->price);
  }
  memset(scope->price + book->problem.n, 0, book->rules * sizeof *scope->price);
  memset(scope->toll, 0, count_tolls(book) * sizeof *scope->toll);
}

static void end_starts(const pm_wct_scope *scope, size_t job, size_t machine, int64_t last) {
  pm_wct_window *starts = pm_wct_starts_on(scope, job, machine);
  starts->last = pm_wct_min(starts->last, last);
}

void pm_wct_keep_horizon(pm_wct_scope *scope) {
  const pm_wct_rulebook *book = scope->book;
  int64_t horizon = book->settled;
  for (size_t j = 0; j < book->problem.n && book->timed; j++) {
    int64_t longest = 0;
    for (size_t k = 0; k < book->running; k++) {
      longest =
          pm_wct_max(longest, pm_wct_may_use(scope, j, k) ? pm_wct_duration_of(book, j, k) : 0);
    }
    horizon += pm_wct_active_time(book, j, longest);
  }
  for (size_t k = 0; k < book->running && book->timed; k++) {
    for (size_t j = 0; j < book->problem.n; j++) {
      end_starts(scope, j, k, horizon - pm_wct_duration_of(book, j, k));
    }
  }
}

/* After the settled time no machine idles before a job. So one of a group has ended once the other
 * jobs that it may run are shared out evenly, and a later job could move there. */
void pm_wct_keep_useful(pm_wct_scope *scope) {
  const pm_wct_rulebook *book = scope->book;
  const pm_wct_problem *problem = &book->problem;
  bool free_to_move = book->timed && !pm_wct_has_links(book);
  if (free_to_move && book->rules == 0) {
    pm_wct_find_leaders(scope, NULL);
  }
  for (size_t k = 0; k < book->running && free_to_move; k++) {
    int64_t machines = 0;
    int64_t total = 0;
    for (size_t other = 0; other < book->running; other++) {
      machines += other == k || (book->rules == 0 && scope->leader[other] == scope->leader[k]);
    }
    for (size_t j = 0; j < problem->n; j++) {
      total += pm_wct_may_use(scope, j, k) ? pm_wct_duration_of(book, j, k) : 0;
    }
    for (size_t j = 0; j < problem->n; j++) {
      end_starts(scope, j, k, book->settled + (total - pm_wct_duration_of(book, j, k)) / machines);
    }
  }
  pm_wct_keep_horizon(scope);
}

void pm_wct_pin(pm_wct_scope *scope, size_t job, size_t machine) {
  for (size_t k = 0; k < scope->book->problem.m; k++) {
    if (k != machine) {
      *pm_wct_starts_on(scope, job, k) = (pm_wct_window){0, -1};
    }
  }
}

/* Nothing adds a negative cost, so each part of the objective is below `upper` too. */
bool pm_wct_narrow_starts(pm_wct_scope *scope, int64_t upper) {
  const pm_wct_problem *problem = &scope->book->problem;
  pm_wct_budget *budget = scope->pool.budget;
  for (size_t column = 0; column < problem->n * problem->m; column++) {
    scope->range[column] =
        pm_wct_starts_up_to(scope->book->curve[column], scope->range[column], upper - 1);
  }
  if (scope->book->timed || !scope->book->alike ||
      (double)(upper - problem->base) > 4 * scope->book->scale || problem->total_p > INT32_MAX) {
    return true;
  }
  pm_wct_window *window = pm_wct_alloc(budget, problem->n, sizeof *window);
  bool found =
      window != NULL && pm_wct_deviation_windows(problem, upper, problem->total_p, window, budget);
  for (size_t column = 0; found && column < problem->n * problem->m; column++) {
    scope->range[column] = pm_wct_overlap(scope->range[column], window[column / problem->m]);
  }
  pm_wct_free(budget, window);
  return found || pm_wct_stopped(budget);
}

static bool have_same_jobs(const pm_wct_scope *scope, size_t a, size_t b) {
  const pm_wct_rulebook *book = scope->book;
  for (size_t j = 0; j < book->problem.n; j++) {
    bool allowed = pm_wct_may_use(scope, j, a);
    if (allowed != pm_wct_may_use(scope, j, b) ||
        (allowed &&
         (pm_wct_duration_of(book, j, a) != pm_wct_duration_of(book, j, b) ||
          !pm_wct_is_same_curve(pm_wct_curve_of(book, j, a), pm_wct_curve_of(book, j, b))))) {
      return false;
    }
  }
  return b < book->running;
}

static size_t next_active(const pm_wct_scope *scope, size_t rule, size_t end) {
  while (rule < end && !scope->active[rule]) {
    rule++;
  }
  return rule;
}

/* Returns the sums that the rule allows its jobs, or nothing if a variable still has a choice. */
static pm_wct_window room_for_jobs(const pm_wct_scope *scope, const pm_wct_book_rule *rule) {
  pm_wct_window variables = pm_wct_variable_sum(scope, rule);
  pm_wct_window room = {rule->min - (rule->min > -PM_WCT_OPEN ? variables.first : 0),
                        rule->max - (rule->max < PM_WCT_OPEN ? variables.first : 0)};
  return variables.first == variables.last ? room : (pm_wct_window){0, -1};
}

static bool ask_the_same(const pm_wct_scope *scope, const pm_wct_book_rule *a,
                         const pm_wct_book_rule *b) {
  pm_wct_window room = room_for_jobs(scope, a);
  pm_wct_window other = room_for_jobs(scope, b);
  return a->shape == b->shape || (a->pattern == b->pattern && !pm_wct_window_is_empty(room) &&
                                  room.first == other.first && room.last == other.last);
}

static bool have_same_own_rules(const pm_wct_scope *scope, size_t a, size_t b) {
  const pm_wct_rulebook *book = scope->book;
  const size_t *first = book->first_rule;
  for (size_t r = first[a], s = first[b];; r++, s++) {
    r = next_active(scope, r, first[a + 1]);
    s = next_active(scope, s, first[b + 1]);
    if (r == first[a + 1] || s == first[b + 1]) {
      return r == first[a + 1] && s == first[b + 1];
    }
    if (!ask_the_same(scope, &book->rule[r], &book->rule[s])) {
      return false;
    }
  }
}

static bool share_rule_alike(const pm_wct_scope *scope, const pm_wct_book_rule *rule, size_t a,
                             size_t b) {
  int64_t difference = 0;
  for (size_t i = 0; i < rule->placements; i++) {
    pm_wct_placement placement = rule->placement[i];
    difference += placement.machine == a ? placement.coefficient : 0;
    difference -= placement.machine == b ? placement.coefficient : 0;
    if (i + 1 == rule->placements || rule->placement[i + 1].job != placement.job) {
      if (difference != 0 && pm_wct_may_use(scope, placement.job, a)) {
        return false;
      }
      difference = 0;
    }
  }
  return true;
}

/* Swapping all jobs of two such machines turns a solution into one of the same objective. */
static bool are_interchangeable(const pm_wct_scope *scope, size_t a, size_t b) {
  bool alike = have_same_jobs(scope, a, b) && have_same_own_rules(scope, a, b);
  for (size_t r = 0; alike && r < scope->book->first_rule[0]; r++) {
    alike = !scope->active[r] || share_rule_alike(scope, &scope->book->rule[r], a, b);
  }
  return alike;
}

void pm_wct_find_leaders(pm_wct_scope *scope, const void *const *kind) {
  for (size_t k = 0; k < scope->book->problem.m; k++) {
    size_t leader = 0;
    while (leader < k && (scope->leader[leader] != leader || (kind && kind[leader] != kind[k]) ||
                          !are_interchangeable(scope, leader, k))) {
      leader++;
    }
    scope->leader[k] = (uint8_t)leader;
  }
}
