/* pm_wct_rulebook_filter: one relaxation of the query's domains, with the prices of its memo. */
#include "engine/pricing.h"
#include "rules/sketch.h"
#include "support/crew.h"

#include <math.h>
#include <string.h>

#define FIRST_STEPS 100
#define FIRST_ROUNDS 12
#define FIRST_DOUBT 0.005
#define FIRST_TOLERANCE 0.03
/* How often the first query may add rows. */
#define FIRST_FORMULATIONS 5
#define MOST_SKETCHES 12
#define ROUNDS 2
#define DOUBT 0.9
/* The temperature for inherited prices, in gaps per job. */
#define HEAT 0.3
#define COLDEST 0.004

/* A scope's state follows it. */
typedef struct {
  int64_t narrowed_for; /* the `upper` at which the deviation identity was last asked */
  int64_t bound;
  bool started;
  bool priced;
} rule_memo;

size_t pm_wct_rulebook_memo_bytes(const pm_wct_rulebook *book) {
  return sizeof(rule_memo) + pm_wct_state_bytes(book);
}

/* Returns the values of a variable of the book that stand for those from `min` to `max`. */
static pm_wct_window values_within(const pm_wct_book_variable *variable, int64_t min, int64_t max) {
  min = pm_wct_min(pm_wct_max(min, -PM_WCT_OPEN), PM_WCT_OPEN);
  max = pm_wct_min(pm_wct_max(max, -PM_WCT_OPEN), PM_WCT_OPEN);
  return variable->direction > 0 ? (pm_wct_window){min - variable->origin, max - variable->origin}
                                 : (pm_wct_window){variable->origin - max, variable->origin - min};
}

static void read_domains(pm_wct_scope *scope, const pm_wct_rule_query *query) {
  const pm_wct_rulebook *book = scope->book;
  size_t m = book->problem.m;
  for (size_t column = 0; column < book->problem.n * m; column++) {
    if (!query->allowed[book->order[column / m] * m + column % m]) {
      scope->range[column] = (pm_wct_window){0, -1};
    }
  }
  for (size_t i = 0; i < book->variables; i++) {
    const pm_wct_book_variable *variable = &book->variable[i];
    pm_wct_window given = values_within(variable, query->min[i], query->max[i]);
    if (variable->machine == PM_WCT_NO_MACHINE) {
      *pm_wct_values_of(scope, i) = pm_wct_overlap(*pm_wct_values_of(scope, i), given);
    }
    for (size_t t = 0; t < variable->triggers && given.last < 1; t++) {
      *pm_wct_starts_on(scope, variable->trigger[t].job, (size_t)variable->machine) =
          (pm_wct_window){0, -1};
    }
  }
}

/* A release after the horizon counts as one at it, so that the book has room for the others. */
static void read_starts(pm_wct_scope *scope, const pm_wct_rule_query *query) {
  const pm_wct_rulebook *book = scope->book;
  for (size_t j = 0; j < book->problem.n; j++) {
    int64_t first = pm_wct_max(query->earliest[book->order[j]], 0) / book->unit;
    pm_wct_window given = {book->complete ? first : pm_wct_min(first, book->horizon),
                           (int64_t)pm_wct_floor_div(query->latest[book->order[j]], book->unit)};
    for (size_t k = 0; k < book->running; k++) {
      pm_wct_window *starts = pm_wct_starts_on(scope, j, k);
      *starts = pm_wct_starts_up_to(pm_wct_curve_of(book, j, k), pm_wct_overlap(*starts, given),
                                    PM_WCT_DEAREST);
    }
  }
}

/* Moving jobs earlier gives a solution that the book has room for, so no job starts sooner than it
 * does there. It may start later, unless the book has room for all. */
static void write_starts(const pm_wct_scope *scope, const pm_wct_rule_query *query) {
  const pm_wct_rulebook *book = scope->book;
  for (size_t j = 0; j < book->problem.n; j++) {
    pm_wct_window starts = {0, -1};
    for (size_t k = 0; k < book->running; k++) {
      starts = pm_wct_hull(starts, *pm_wct_starts_on(scope, j, k));
    }
    int64_t *earliest = &query->earliest[book->order[j]];
    int64_t *latest = &query->latest[book->order[j]];
    if (!pm_wct_window_is_empty(starts)) {
      *earliest = pm_wct_max(*earliest, starts.first * book->unit);
      *latest = book->complete && !book->clipped
                    ? pm_wct_min(*latest, (starts.last + 1) * book->unit - 1)
                    : *latest;
    }
  }
}

static void write_domains(const pm_wct_scope *scope, const pm_wct_rule_query *query) {
  const pm_wct_rulebook *book = scope->book;
  size_t m = book->problem.m;
  for (size_t column = 0; column < book->problem.n * m; column++) {
    if (pm_wct_window_is_empty(scope->range[column])) {
      query->allowed[book->order[column / m] * m + column % m] = 0;
    }
  }
  for (size_t i = 0; i < book->variables; i++) {
    const pm_wct_book_variable *variable = &book->variable[i];
    pm_wct_window values = *pm_wct_values_of(scope, i);
    if (variable->machine == PM_WCT_NO_MACHINE) {
      bool rises = variable->direction > 0;
      query->min[i] = variable->origin + (rises ? values.first : -values.last);
      query->max[i] = variable->origin + (rises ? values.last : -values.first);
    }
  }
}

/* Without a soft pass, a job is shared evenly and starts at 0. */
static void write_hints(const pm_wct_ruled *ruled, const pm_wct_rule_query *query) {
  const pm_wct_rulebook *book = ruled->scope.book;
  size_t m = book->problem.m;
  double *share = query->share;
  for (size_t j = 0; j < book->problem.n; j++) {
    if (query->start != NULL) {
      query->start[book->order[j]] =
          ruled->relaxation.rounds > 0 ? pm_wct_running_start(ruled, j) * (double)book->unit : 0;
    }
    for (size_t k = 0; k < m && share != NULL; k++) {
      double even = pm_wct_may_use(&ruled->scope, j, k) / (double)ruled->scope.choices[j];
      share[book->order[j] * m + k] =
          ruled->relaxation.rounds > 0 ? pm_wct_share(ruled, j, k) : even;
    }
  }
}

/* Returns false without memory. */
static bool find_prices(pm_wct_ruled *ruled, bool fresh, int steps) {
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  pm_wct_cooling cooling = {
      .climb = {.steps = fresh ? FIRST_STEPS : (int)pm_wct_max(steps, 0) / ROUNDS,
                .tolerance = FIRST_TOLERANCE},
      .rounds = fresh ? FIRST_ROUNDS : ROUNDS,
      .doubt = fresh ? FIRST_DOUBT : DOUBT,
      .coldest = COLDEST,
  };
  bool going = pm_wct_tighten(relaxation);
  double temperature =
      fresh ? pm_wct_first_temperature(ruled) : pm_wct_temperature_of(relaxation, HEAT);
  int sketches = fresh ? MOST_SKETCHES : 1;
  for (int left = fresh ? FIRST_FORMULATIONS : 1; going && pm_wct_can_price(ruled);) {
    bool sketched = relaxation->guessed;
    pm_wct_cooling own = cooling;
    own.rounds = sketched ? 1 : cooling.rounds;
    relaxation->standing.temperature = temperature;
    if (!pm_wct_cool(relaxation, &own)) {
      return false;
    }
    going = pm_wct_absorb(ruled) && !pm_wct_stopped(ruled->budget) &&
            (sketched ? pm_wct_may_sketch_again(ruled) && --sketches > 0 : --left > 0);
    temperature = sketched ? relaxation->standing.temperature : temperature;
    ruled->may_sketch = sketched;
    if (going && !pm_wct_formulate(ruled)) {
      return false;
    }
  }
  return true;
}

/* Returns false without memory. */
static bool answer_query(pm_wct_ruled *ruled, const pm_wct_rule_query *query) {
  pm_wct_scope *scope = &ruled->scope;
  const pm_wct_rulebook *book = scope->book;
  pm_wct_relaxation *relaxation = &ruled->relaxation;
  rule_memo *kept = query->memo;
  rule_memo memo = kept->started ? *kept : (rule_memo){.narrowed_for = INT64_MAX, .started = true};
  if (kept->started) {
    memcpy(scope->range, kept + 1, pm_wct_state_bytes(book));
  }
  read_domains(scope, query);
  bool has_starts = book->timed && query->earliest != NULL;
  if (has_starts) {
    read_starts(scope, query);
  } else {
    pm_wct_keep_horizon(scope);
  }
  relaxation->upper = pm_wct_upper_for(book, query->max_objective);
  relaxation->standing.bound = pm_wct_min(memo.bound, relaxation->upper);
  relaxation->standing.temperature = memo.priced ? 0 : pm_wct_first_temperature(ruled);
  ruled->may_sketch = book->timed || !book->alike;
  bool news = relaxation->upper - book->problem.base < (memo.narrowed_for - book->problem.base) / 2;
  if ((news && !pm_wct_narrow_starts(scope, relaxation->upper)) || !pm_wct_formulate(ruled)) {
    return false;
  }
  memo.narrowed_for = news ? relaxation->upper : memo.narrowed_for;
  if (pm_wct_can_price(ruled) && pm_wct_poll(ruled->budget)) {
    if (!find_prices(ruled, !memo.priced, query->steps)) {
      return false;
    }
    memo.priced = true;
  }
  if (pm_wct_is_open(relaxation)) {
    write_hints(ruled, query);
  }
  if (!pm_wct_is_open(relaxation) || !pm_wct_obey(scope)) {
    relaxation->standing.bound = relaxation->upper;
    return true;
  }
  write_domains(scope, query);
  if (has_starts) {
    write_starts(scope, query);
  }
  memo.bound = relaxation->standing.bound;
  *kept = memo;
  memcpy(kept + 1, scope->range, pm_wct_state_bytes(book));
  return true;
}

pm_wct_status pm_wct_rulebook_filter(const pm_wct_rulebook *book, const pm_wct_rule_query *query,
                                     const pm_wct_options *options, pm_wct_rule_answer *answer) {
  if (book == NULL || query == NULL || answer == NULL || query->memo == NULL ||
      (query->earliest == NULL) != (query->latest == NULL) ||
      (book->problem.n > 0 && query->allowed == NULL) ||
      (book->variables > 0 && (query->min == NULL || query->max == NULL))) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, options);
  if (pm_wct_kernels_for(budget.options.isa) == NULL) {
    return PM_WCT_ERROR_INSTRUCTION_SET;
  }
  pm_wct_crew crew;
  pm_wct_crew_init(&crew, &budget);
  pm_wct_ruled ruled;
  bool fits = pm_wct_ruled_init(&ruled, book, &budget) && answer_query(&ruled, query);
  pm_wct_dismiss(&crew);
  *answer = (pm_wct_rule_answer){pm_wct_objective_bound(book, ruled.relaxation.standing.bound),
                                 budget.work};
  pm_wct_ruled_free(&ruled);
  return fits ? PM_WCT_OK : PM_WCT_ERROR_MEMORY;
}
