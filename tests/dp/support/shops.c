/* Draws shops, and enumerates their solutions job by job. */
#include "support/shops.h"

#include "support/arithmetic.h"
#include "support/samples.h"

#include <stdlib.h>

#define HUGE_TIME 2000000000

static void add_durations(shop_model *shop, int64_t unit, bool timed, uint64_t *seed) {
  const pm_wct_instance *jobs = &shop->jobs.model.instance;
  size_t m = (size_t)jobs->m;
  bool twins = draw(seed, 0, 2) == 0;
  for (size_t column = 0; column < jobs->n * m; column++) {
    int64_t kind = draw(seed, timed ? 1 : 0, 15);
    int64_t own = kind == 0   ? HUGE_TIME
                  : kind == 1 ? INT64_MAX
                  : kind == 2 ? 0
                              : unit * draw(seed, 1, timed ? 4 : 9);
    shop->duration[column] = twins && column % m == 1 ? shop->duration[column - 1] : own;
  }
  shop->jobs.model.duration = shop->duration;
  shop->jobs.model.instance.p = NULL;
}

static pm_wct_curve draw_curve(pm_wct_piece *piece, int64_t unit, bool rising, uint64_t *seed) {
  size_t count = (size_t)draw(seed, 0, MOST_PIECES);
  int64_t first = unit * draw(seed, -2, 1);
  int64_t value = draw(seed, -10, 10);
  for (size_t i = 0; i < count; i++) {
    bool endless = i + 1 == count && draw(seed, 0, 5) > 0;
    int64_t slope = draw(seed, 0, 1) * draw(seed, rising || endless ? 0 : -6, 6);
    int64_t last = first + draw(seed, 0, 4);
    piece[i] = (pm_wct_piece){first, endless ? INT64_MAX : last, value, slope};
    value += slope * (last - first) + draw(seed, 0, 1) * draw(seed, rising ? 0 : -12, 12);
    first = draw(seed, 0, 4) == 0 ? (last / unit + 2) * unit : last + 1;
  }
  return (pm_wct_curve){piece, count};
}

static void add_curves(shop_model *shop, int64_t unit, bool rising, uint64_t *seed) {
  const pm_wct_instance *jobs = &shop->jobs.model.instance;
  bool by_machine = draw(seed, 0, 3) == 0;
  for (size_t column = 0; column < jobs->n * (size_t)jobs->m; column++) {
    shop->curve[column] = by_machine || column % (size_t)jobs->m == 0
                              ? draw_curve(shop->piece[column], unit, rising, seed)
                              : shop->curve[column - 1];
  }
  shop->jobs.model.curve = shop->curve;
  shop->jobs.model.cost_factor = draw(seed, 0, 1);
}

static void add_links(shop_model *shop, int64_t unit, unsigned with, uint64_t *seed) {
  pm_wct_model *model = &shop->jobs.model;
  size_t n = model->instance.n;
  model->delay = shop->delay;
  model->delays =
      with & WITH_DELAYS ? (size_t)draw(seed, 1, pm_wct_min((int64_t)n, MOST_DELAYS) / 2 + 1) : 0;
  for (size_t i = 0; i < model->delays; i++) {
    size_t before = pm_wct_random(seed, n);
    size_t after =
        draw(seed, 0, 30) == 0 ? before : (before + 1 + pm_wct_random(seed, n - (n > 1))) % n;
    shop->delay[i] = (pm_wct_delay){before, after, unit * draw(seed, 0, 1) * draw(seed, -8, 2)};
  }
  model->resource = shop->resource;
  model->resources = with & WITH_RESOURCES ? (size_t)draw(seed, 1, MOST_RESOURCES) : 0;
  for (size_t r = 0; r < model->resources; r++) {
    shop->resource[r] =
        (pm_wct_resource){shop->task[r], (size_t)draw(seed, 1, (int64_t)n), draw(seed, 1, 3)};
    for (size_t i = 0; i < shop->resource[r].count; i++) {
      shop->task[r][i] =
          (pm_wct_task){draw(seed, 0, 7) == 0 ? pm_wct_random(seed, n) : i,
                        unit * draw(seed, 0, 1) * draw(seed, -1, 2), unit * draw(seed, 0, 3),
                        draw(seed, 1, pm_wct_min(2, shop->resource[r].capacity))};
    }
  }
}

void random_shop(shop_model *shop, size_t n, int64_t m, unsigned with, uint64_t *seed) {
  ruled_jobs *jobs = &shop->jobs;
  bool timed = (with & ~(unsigned)(WITH_DURATIONS | WITH_ABSENCE | WITH_RULES)) != 0;
  int64_t unit = draw(seed, 0, 5) == 0 ? 2 : 1;
  do {
    random_model(jobs, n, m, draw(seed, 0, 1), seed);
  } while (timed && with & WITH_RULES && jobs->model.variables > 3);
  jobs->model.rules = with & WITH_RULES ? jobs->model.rules : 0;
  jobs->model.variables = with & WITH_RULES ? jobs->model.variables : 0;
  for (size_t j = 0; j < n; j++) {
    jobs->p[j] = timed && jobs->p[j] > 0 ? unit * draw(seed, 1, 4) : jobs->p[j];
    jobs->earliest[j] = unit * draw(seed, 0, 5);
    jobs->latest[j] = draw(seed, 0, 2) ? INT64_MAX : jobs->earliest[j] + draw(seed, 0, 12);
    jobs->fee[(j + 1) * (size_t)m - 1] += with & WITH_ABSENCE ? draw(seed, 0, 60) : 0;
  }
  jobs->model.earliest = with & WITH_WINDOWS ? jobs->earliest : NULL;
  jobs->model.latest = with & WITH_WINDOWS ? jobs->latest : NULL;
  jobs->model.last_is_absence = with & WITH_ABSENCE;
  if (with & WITH_DURATIONS) {
    add_durations(shop, unit, timed, seed);
  }
  if (with & (WITH_RISING_CURVES | WITH_ANY_CURVES)) {
    add_curves(shop, unit, !(with & WITH_ANY_CURVES), seed);
  }
  if (n > 0) {
    add_links(shop, unit, with, seed);
  }
}

bool needs_starts(const pm_wct_model *model) {
  return model->earliest != NULL || model->curve != NULL || model->delays + model->resources > 0;
}

static bool runs(const pm_wct_model *model, int32_t machine) {
  return machine < model->instance.m - model->last_is_absence;
}

static int64_t duration_of(const pm_wct_model *model, size_t job, int32_t machine) {
  return !runs(model, machine) ? 0
         : model->duration == NULL
             ? model->instance.p[job]
             : model->duration[job * (size_t)model->instance.m + (size_t)machine];
}

/* Returns the job's own part of the objective, or INT64_MAX. */
static int64_t own_cost(const pm_wct_model *model, size_t job, int32_t machine, int64_t start) {
  size_t column = job * (size_t)model->instance.m + (size_t)machine;
  int64_t p = duration_of(model, job, machine);
  if (!model->allowed[column] || p > PM_WCT_LONGEST_DURATION || !runs(model, machine)) {
    return model->allowed[column] && !runs(model, machine) && start == 0 ? model->fee[column]
                                                                         : INT64_MAX;
  }
  if (start < 0 ||
      (model->earliest != NULL && (start < model->earliest[job] || start > model->latest[job]))) {
    return INT64_MAX;
  }
  int64_t cost = model->fee[column] + model->cost_factor * model->instance.w[job] * (start + p);
  pm_wct_curve curve = model->curve == NULL ? (pm_wct_curve){0} : model->curve[column];
  for (size_t i = 0; i < curve.count; i++) {
    if (curve.piece[i].first <= start && start <= curve.piece[i].last) {
      return cost + curve.piece[i].value + curve.piece[i].slope * (start - curve.piece[i].first);
    }
  }
  return curve.count == 0 ? cost : INT64_MAX;
}

static bool overdraws(const pm_wct_model *model, pm_wct_resource resource, const int32_t *machine,
                      const int64_t *start, size_t jobs) {
  for (const pm_wct_task *at = resource.task; at < resource.task + resource.count; at++) {
    int64_t time = at->job < jobs ? start[at->job] + at->offset : 0;
    int64_t used = 0;
    for (const pm_wct_task *task = resource.task; task < resource.task + resource.count; task++) {
      int64_t since = task->job < jobs ? time - start[task->job] - task->offset : -1;
      used +=
          since >= 0 && since < task->length && runs(model, machine[task->job]) ? task->demand : 0;
    }
    if (used > resource.capacity) {
      return true;
    }
  }
  return false;
}

/* Whether the job agrees with those that have lower numbers. */
static bool fits_in(const pm_wct_model *model, const int32_t *machine, const int64_t *start,
                    size_t job) {
  int64_t end = start[job] + duration_of(model, job, machine[job]);
  for (size_t i = 0; i < job; i++) {
    if (machine[i] == machine[job] &&
        pm_wct_max(start[i], start[job]) <
            pm_wct_min(end, start[i] + duration_of(model, i, machine[i]))) {
      return false;
    }
  }
  for (size_t i = 0; i < model->delays; i++) {
    size_t a = model->delay[i].before;
    size_t b = model->delay[i].after;
    if (pm_wct_max_size(a, b) == job && runs(model, machine[a]) && runs(model, machine[b]) &&
        start[b] < start[a] + duration_of(model, a, machine[a]) + model->delay[i].lag) {
      return false;
    }
  }
  for (size_t r = 0; r < model->resources; r++) {
    if (overdraws(model, model->resource[r], machine, start, job + 1)) {
      return false;
    }
  }
  return true;
}

int64_t shop_objective(const pm_wct_model *model, const pm_wct_planner_result *solution) {
  int64_t objective = variables_cost(model, solution->machine, solution->value);
  for (size_t j = 0; j < model->instance.n && objective < INT64_MAX; j++) {
    int64_t own = own_cost(model, j, solution->machine[j], solution->start[j]);
    objective = own < INT64_MAX && fits_in(model, solution->machine, solution->start, j)
                    ? objective + own
                    : INT64_MAX;
  }
  return objective;
}

typedef struct {
  const pm_wct_model *model;
  bool all_starts;
  int64_t last_start;
  const int64_t *most;
  schedule_visitor *visit;
  void *context;
  int32_t machine[MOST_RULED_JOBS];
  int64_t start[MOST_RULED_JOBS];
  int64_t value[MOST_VARIABLES];
  int64_t least_rest[MOST_RULED_JOBS + 1];
} schedule_walk;

/* Of two jobs on a machine, the one goes first that delays the other less. */
static int64_t smith_start(const schedule_walk *all, size_t job) {
  const pm_wct_model *model = all->model;
  int64_t p = duration_of(model, job, all->machine[job]);
  int64_t start = 0;
  for (size_t i = 0; i < model->instance.n && p > 0; i++) {
    int64_t other =
        all->machine[i] == all->machine[job] ? duration_of(model, i, all->machine[i]) : 0;
    int64_t lead = model->instance.w[i] * p - model->instance.w[job] * other;
    start += lead > 0 || (lead == 0 && i < job) ? other : 0;
  }
  return start;
}

static void choose_starts(schedule_walk *all, size_t j, int64_t objective) {
  if (objective + all->least_rest[j] > *all->most) {
    return;
  }
  if (j == all->model->instance.n) {
    all->visit(&(pm_wct_planner_result){.objective = objective,
                                        .machine = all->machine,
                                        .start = all->start,
                                        .value = all->value},
               all->context);
    return;
  }
  int64_t first = all->all_starts ? 0 : smith_start(all, j);
  for (all->start[j] = first; all->start[j] <= (all->all_starts ? all->last_start : first);
       all->start[j]++) {
    int64_t own = own_cost(all->model, j, all->machine[j], all->start[j]);
    if (own < INT64_MAX && objective + own + all->least_rest[j + 1] <= *all->most &&
        fits_in(all->model, all->machine, all->start, j)) {
      choose_starts(all, j + 1, objective + own);
    }
  }
}

static void choose_values(schedule_walk *all, size_t i) {
  const pm_wct_model *model = all->model;
  if (!rules_hold(model, all->machine, all->value, i)) {
    return;
  }
  if (i == model->variables) {
    choose_starts(all, 0, variables_cost(model, all->machine, all->value));
    return;
  }
  for (all->value[i] = model->variable[i].min; all->value[i] <= model->variable[i].max;
       all->value[i]++) {
    choose_values(all, i + 1);
  }
}

/* From the last job to the first, with the least that each can cost there. */
static void choose_machines(schedule_walk *all, size_t jobs) {
  if (jobs-- == 0) {
    choose_values(all, 0);
    return;
  }
  for (all->machine[jobs] = 0; all->machine[jobs] < all->model->instance.m; all->machine[jobs]++) {
    int64_t least = INT64_MAX;
    for (int64_t start = 0; start <= (all->all_starts ? all->last_start : 0); start++) {
      least = pm_wct_min(least, own_cost(all->model, jobs, all->machine[jobs], start));
    }
    if (least < INT64_MAX) {
      all->least_rest[jobs] = all->least_rest[jobs + 1] + least;
      choose_machines(all, jobs);
    }
  }
}

void for_each_schedule(const pm_wct_model *model, bool all_starts, int64_t last_start,
                       const int64_t *most, schedule_visitor *visit, void *context) {
  schedule_walk all = {.model = model,
                       .all_starts = all_starts,
                       .last_start = last_start,
                       .most = most,
                       .visit = visit,
                       .context = context};
  choose_machines(&all, model->instance.n);
}

int64_t generous_horizon(const pm_wct_model *model) {
  int64_t horizon = 12 + (model->curve == NULL ? 0 : 18);
  for (size_t j = 0; j < model->instance.n; j++) {
    int64_t longest = 0;
    for (int32_t k = 0; k < model->instance.m; k++) {
      int64_t p = duration_of(model, j, k);
      longest = p < HUGE_TIME ? pm_wct_max(longest, p) : longest;
    }
    horizon += longest + (model->delays + model->resources > 0 ? 4 : 0);
  }
  return horizon;
}

static void demand_less(const pm_wct_planner_result *solution, void *most) {
  *(int64_t *)most = solution->objective - 1;
}

/* Short horizons come first, since their solutions cut the longer search short. */
int64_t least_shop_objective(const pm_wct_model *model) {
  int64_t most = INT64_MAX - 1;
  if (needs_starts(model)) {
    for_each_schedule(model, true, 10, &most, demand_less, &most);
  }
  for_each_schedule(model, needs_starts(model), generous_horizon(model), &most, demand_less, &most);
  return most + 1;
}
