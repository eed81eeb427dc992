/* Draws models, and enumerates their solutions. */
#include "support/models.h"

#include "support/arithmetic.h"
#include "support/samples.h"

typedef struct {
  ruled_jobs *jobs;
  uint64_t *seed;
  size_t n;
  size_t m;
  size_t machines; /* that get the rule at hand */
} author;

static void begin_rule(const author *self, int64_t min, int64_t max) {
  ruled_jobs *jobs = self->jobs;
  jobs->rule[jobs->model.rules++] = (pm_wct_rule){jobs->entry + jobs->entries, 0, min, max};
}

static void add(const author *self, size_t column, int64_t coefficient) {
  self->jobs->entry[self->jobs->entries++] = (pm_wct_entry){column, coefficient};
  self->jobs->rule[self->jobs->model.rules - 1].count++;
}

static size_t new_variable(const author *self, pm_wct_variable variable) {
  self->jobs->variable[self->jobs->model.variables] = variable;
  return self->n * self->m + self->jobs->model.variables++;
}

static size_t any_job(const author *self) {
  return pm_wct_random(self->seed, self->n);
}

static void add_pairs(const author *self) {
  for (int64_t left = draw(self->seed, 1, (int64_t)self->n / 2 + 1); left > 0; left--) {
    size_t a = any_job(self);
    size_t b = (a + 1 + pm_wct_random(self->seed, pm_wct_max_size(self->n - 1, 1))) % self->n;
    bool together = draw(self->seed, 0, 3) == 0;
    for (size_t k = 0; k < self->machines; k++) {
      begin_rule(self, together ? 0 : INT64_MIN, together ? 0 : 1);
      add(self, a * self->m + k, 1);
      add(self, b * self->m + k, together ? -1 : 1);
    }
  }
}

/* A limit on the load, the jobs or some size, which a variable with a cost may lift. */
static void add_limit(const author *self) {
  int64_t kind = draw(self->seed, 0, 2);
  int64_t size[MOST_RULED_JOBS];
  int64_t total = 0;
  for (size_t j = 0; j < self->n; j++) {
    size[j] = kind == 0 ? 2 * self->jobs->p[j] : kind == 1 ? 1 : draw(self->seed, -2, 9);
    total += size[j];
  }
  int64_t share = total / (int64_t)self->m;
  int64_t margin = draw(self->seed, 0, 1 + pm_wct_max(share, 0) / 3);
  int64_t sides = draw(self->seed, 1, 3);
  bool lifted = draw(self->seed, 0, 2) == 0;
  size_t lift = lifted ? new_variable(self, (pm_wct_variable){-1, 3, draw(self->seed, -2, 20)}) : 0;
  for (size_t k = 0; k < self->machines; k++) {
    begin_rule(self, sides & 1 ? share - margin : INT64_MIN,
               sides & 2 ? share + margin : INT64_MAX);
    for (size_t j = 0; j < self->n; j++) {
      add(self, j * self->m + k, size[j]);
    }
    if (lifted) {
      add(self, lift, -1 - kind);
    }
  }
}

/* Says in one of several ways that a variable is 1 if the machine has a job whose bit is set. */
static size_t any_of(const author *self, size_t machine, uint64_t jobs, int64_t way, int64_t cost) {
  size_t any = new_variable(self, (pm_wct_variable){0, 1, cost});
  for (size_t j = 0; j < self->n && way != 1; j++) {
    if (jobs >> j & 1) {
      begin_rule(self, 0, INT64_MAX);
      add(self, any, 1);
      add(self, j * self->m + machine, -1);
    }
  }
  if (way > 0) {
    begin_rule(self, way == 1 ? INT64_MIN : 0, way == 1 ? 0 : INT64_MAX);
    add(self, any, way == 1 ? -(int64_t)self->n : -1);
    for (size_t j = 0; j < self->n; j++) {
      add(self, j * self->m + machine, (int64_t)((way == 4 ? jobs ^ 5 : jobs) >> j & 1));
    }
  }
  return any;
}

static void add_tools(const author *self) {
  uint64_t users[3] = {0};
  for (size_t j = 0; j < self->n; j++) {
    users[draw(self->seed, 0, 2)] |= (uint64_t)(draw(self->seed, 0, 4) > 0) << j;
  }
  int64_t way = draw(self->seed, 0, 4);
  int64_t least = draw(self->seed, 0, 3) == 0 ? 2 : INT64_MIN;
  int64_t last = draw(self->seed, 0, 5) == 0 ? -1 : 1;
  for (size_t k = 0; k < self->machines; k++) {
    size_t tool[3];
    for (size_t t = 0; t < 3; t++) {
      tool[t] = any_of(self, k, users[t], way, 0);
    }
    begin_rule(self, last > 0 ? least : INT64_MIN, 1 + last);
    for (size_t t = 0; t < 3; t++) {
      add(self, tool[t], t == 2 ? last : 1);
    }
  }
}

static void add_rent(const author *self) {
  int64_t way = draw(self->seed, 0, 2);
  for (size_t k = 0; k < self->machines; k++) {
    any_of(self, k, UINT64_MAX, way, draw(self->seed, 1, 150));
  }
}

static void add_arbitrary_rule(const author *self) {
  static const int64_t units[] = {1, 1, 1, 1, 1000003, INT64_C(1) << 50};
  int64_t unit = units[draw(self->seed, 0, 5)];
  int64_t min = draw(self->seed, -6, 3) * unit;
  begin_rule(self, min, min + draw(self->seed, 0, 9) * unit);
  for (int64_t left = draw(self->seed, 0, 16); left > 0; left--) {
    size_t column = pm_wct_random(self->seed, self->n * self->m + self->jobs->model.variables);
    add(self, column, draw(self->seed, -3, 3) * unit + (unit > 1 ? draw(self->seed, 0, 1) : 0));
  }
}

void random_model(ruled_jobs *jobs, size_t n, int64_t m, bool alike, uint64_t *seed) {
  static void (*const kinds[])(const author *) = {
      add_pairs, add_pairs, add_limit, add_limit, add_tools, add_rent, add_arbitrary_rule};
  *jobs = (ruled_jobs){.model = {.instance = {n, m, jobs->p, jobs->w},
                                 .allowed = jobs->allowed,
                                 .fee = jobs->fee,
                                 .cost_factor = draw(seed, 0, 7) == 0 ? draw(seed, 0, 3) : 1,
                                 .constant = draw(seed, -500, 500),
                                 .variable = jobs->variable,
                                 .rule = jobs->rule}};
  author self = {jobs, seed, n, (size_t)m, (size_t)m};
  int64_t factor = draw(seed, 0, 5) == 0 ? 3 : 1;
  int64_t fees = alike ? 0 : draw(seed, 0, 1) * 20;
  int64_t holes = alike ? 0 : draw(seed, 0, 1);
  for (size_t column = 0; column < n * (size_t)m; column++) {
    jobs->p[column / (size_t)m] = factor * (draw(seed, 0, 15) == 0 ? 0 : draw(seed, 1, 9));
    jobs->w[column / (size_t)m] = draw(seed, 0, 9);
    jobs->allowed[column] = draw(seed, holes ? 0 : 1, 7) > 0;
    jobs->fee[column] = draw(seed, -fees, fees);
  }
  for (int64_t left = n == 0 ? 0 : draw(seed, 1, 3); left > 0; left--) {
    int64_t kind = draw(seed, 0, alike ? 4 : 6);
    self.machines = alike || draw(seed, 0, 1) ? (size_t)m : 1;
    kinds[jobs->model.variables > 5 && (kind == 4 || kind == 5) ? 0 : kind](&self);
  }
}

void add_windows(ruled_jobs *jobs, uint64_t *seed) {
  int64_t kind = draw(seed, 0, 3);
  int64_t unit = draw(seed, 0, 1) ? 1 : 3;
  for (size_t j = 0; j < jobs->model.instance.n; j++) {
    jobs->earliest[j] = kind == 0 ? 0 : unit * draw(seed, 0, 12 / unit);
    jobs->latest[j] = draw(seed, 0, 1) ? INT64_MAX : jobs->earliest[j] + draw(seed, -1, 30);
  }
  jobs->model.earliest = kind == 0 ? NULL : jobs->earliest;
  jobs->model.latest = kind == 1 ? NULL : jobs->latest;
}

static int64_t earliest_of(const pm_wct_model *model, size_t job) {
  return model->earliest == NULL ? 0 : model->earliest[job];
}

static bool is_in_window(const pm_wct_model *model, size_t job, int64_t start) {
  return start >= earliest_of(model, job) && (model->latest == NULL || start <= model->latest[job]);
}

/* Returns the least cost of a set of jobs on a machine that is free from `time` on. */
static int64_t best_sequence(const pm_wct_model *model, unsigned set, int64_t time) {
  const pm_wct_instance *jobs = &model->instance;
  int64_t best = set == 0 ? 0 : INT64_MAX;
  for (size_t j = 0; j < jobs->n; j++) {
    int64_t start = pm_wct_max(earliest_of(model, j), jobs->p[j] > 0 ? time : 0);
    if (set >> j & 1 && is_in_window(model, j, start)) {
      int64_t end = start + jobs->p[j];
      int64_t rest = best_sequence(model, set ^ 1U << j, jobs->p[j] > 0 ? end : time);
      best = rest == INT64_MAX ? best : pm_wct_min(best, rest + jobs->w[j] * end);
    }
  }
  return best;
}

/* Without windows, each pair of jobs on a machine takes its cheaper order. */
static int64_t cost_of_set(const pm_wct_model *model, unsigned set) {
  const pm_wct_instance *jobs = &model->instance;
  if (model->earliest != NULL || model->latest != NULL) {
    return best_sequence(model, set, 0);
  }
  int64_t cost = 0;
  for (size_t j = 0; j < jobs->n; j++) {
    for (size_t k = 0; k <= j && set >> j & 1; k++) {
      cost += set >> k & 1 ? pm_wct_min(jobs->w[j] * jobs->p[k], jobs->w[k] * jobs->p[j]) : 0;
    }
  }
  return cost;
}

static int64_t fees_of(const pm_wct_model *model, const int32_t *machine) {
  const pm_wct_instance *jobs = &model->instance;
  int64_t objective = model->constant;
  for (size_t j = 0; j < jobs->n; j++) {
    size_t column = j * (size_t)jobs->m + (size_t)machine[j];
    if (machine[j] < 0 || machine[j] >= jobs->m || !model->allowed[column]) {
      return INT64_MAX;
    }
    objective += model->fee[column];
  }
  return objective;
}

bool rules_hold(const pm_wct_model *model, const int32_t *machine, const int64_t *value,
                size_t known) {
  size_t m = (size_t)model->instance.m;
  size_t pairs = model->instance.n * m;
  for (size_t r = 0; r < model->rules; r++) {
    const pm_wct_rule *rule = &model->rule[r];
    int64_t sum = 0;
    bool decided = true;
    for (const pm_wct_entry *entry = rule->entry; decided && entry < rule->entry + rule->count;
         entry++) {
      size_t column = entry->column;
      decided = column < pairs + known;
      sum += !decided         ? 0
             : column < pairs ? entry->coefficient * (machine[column / m] == (int32_t)(column % m))
                              : entry->coefficient * value[column - pairs];
    }
    if (decided && (sum < rule->min || sum > rule->max)) {
      return false;
    }
  }
  return true;
}

int64_t variables_cost(const pm_wct_model *model, const int32_t *machine, const int64_t *value) {
  int64_t cost = model->constant;
  for (size_t i = 0; i < model->variables; i++) {
    pm_wct_variable variable = model->variable[i];
    if (value[i] < variable.min || value[i] > variable.max) {
      return INT64_MAX;
    }
    cost += variable.cost * value[i];
  }
  return rules_hold(model, machine, value, model->variables) ? cost : INT64_MAX;
}

int64_t objective_of(const pm_wct_model *model, const pm_wct_planner_result *solution) {
  const int32_t *machine = solution->machine;
  const int64_t *start = solution->start;
  const int64_t *value = solution->value;
  const int64_t *p = model->instance.p;
  int64_t objective = fees_of(model, machine);
  for (size_t j = 0; j < model->instance.n && objective < INT64_MAX; j++) {
    bool fits = is_in_window(model, j, start[j]);
    for (size_t k = 0; k < j; k++) {
      fits = fits && (machine[j] != machine[k] || pm_wct_max(start[j], start[k]) >=
                                                      pm_wct_min(start[j] + p[j], start[k] + p[k]));
    }
    objective = fits ? objective + model->cost_factor * model->instance.w[j] * (start[j] + p[j])
                     : INT64_MAX;
  }
  int64_t rest = objective < INT64_MAX ? variables_cost(model, machine, value) : INT64_MAX;
  return rest < INT64_MAX ? objective + rest - model->constant : INT64_MAX;
}

typedef struct {
  const pm_wct_model *model;
  const int64_t *most; /* may fall on the way */
  solution_visitor *visit;
  void *context;
  int32_t machine[MOST_RULED_JOBS];
  int64_t value[MOST_VARIABLES];
  int64_t set_cost[1 << MOST_RULED_JOBS];
} solution_walk;

static void choose_values(solution_walk *all, size_t i, int64_t objective) {
  const pm_wct_model *model = all->model;
  int64_t least = objective;
  for (const pm_wct_variable *rest = model->variable + i; rest < model->variable + model->variables;
       rest++) {
    least += pm_wct_min(rest->cost * rest->min, rest->cost * rest->max);
  }
  if (least > *all->most || !rules_hold(model, all->machine, all->value, i)) {
    return;
  }
  if (i == model->variables) {
    all->visit(all->machine, all->value, objective, all->context);
    return;
  }
  for (all->value[i] = model->variable[i].min; all->value[i] <= model->variable[i].max;
       all->value[i]++) {
    choose_values(all, i + 1, objective + model->variable[i].cost * all->value[i]);
  }
}

static int64_t cost_of_machines(const solution_walk *all) {
  const pm_wct_model *model = all->model;
  unsigned set[MOST_RULED_MACHINES] = {0};
  for (size_t j = 0; j < model->instance.n; j++) {
    set[all->machine[j]] |= 1U << j;
  }
  int64_t objective = fees_of(model, all->machine);
  for (size_t k = 0; k < MOST_RULED_MACHINES && objective < INT64_MAX; k++) {
    int64_t cost = all->set_cost[set[k]];
    objective = cost == INT64_MAX ? INT64_MAX : objective + model->cost_factor * cost;
  }
  return objective;
}

static void choose_machines(solution_walk *all, size_t j) {
  if (j == all->model->instance.n) {
    int64_t objective = cost_of_machines(all);
    if (objective < INT64_MAX) {
      choose_values(all, 0, objective);
    }
    return;
  }
  for (all->machine[j] = 0; all->machine[j] < all->model->instance.m; all->machine[j]++) {
    choose_machines(all, j + 1);
  }
}

static void walk_solutions(const pm_wct_model *model, const int64_t *most, solution_visitor *visit,
                           void *context) {
  solution_walk all = {.model = model, .most = most, .visit = visit, .context = context};
  for (unsigned set = 0; set < 1U << model->instance.n; set++) {
    all.set_cost[set] = cost_of_set(model, set);
  }
  choose_machines(&all, 0);
}

void for_each_solution(const pm_wct_model *model, int64_t most, solution_visitor *visit,
                       void *context) {
  walk_solutions(model, &most, visit, context);
}

static void demand_less(const int32_t *machine, const int64_t *value, int64_t objective,
                        void *most) {
  (void)machine, (void)value;
  *(int64_t *)most = objective - 1;
}

int64_t least_objective(const pm_wct_model *model) {
  int64_t most = INT64_MAX - 1;
  walk_solutions(model, &most, demand_less, &most);
  return most + 1;
}
