/* A split is about a job's starts, a job's group, or a variable. None of them tells the machines of
 * a group apart. Only when none is left is a job put on a group's first machine. */
#include "rules/branching.h"

#include <math.h>
#include <string.h>

enum {
  BY_START,
  BY_GROUP,
  BY_VALUE,
};

/* For a split by group, as its `last_early`: where the job goes on the later side. */
enum {
  TO_GROUP,
  TO_LEADER,
};

/* Shares nearer than this to 0 or 1 are not in doubt. */
#define CERTAIN 0.02
/* Rows bound a variable weakly, so one whose range is worth this part of the gap comes first. */
#define WEIGHTY 0.25
#define WEIGHTY_HEAT 1
/* The mean of a wider range that costs nothing is fractional whatever the jobs do. */
#define FEW_VALUES 8
#define FAR_OFF 1.1
/* How the distance that a split moves a job counts, in cost and in time. */
#define DISTANCE_POWER 0.7
#define TIME_WEIGHT 0.01

static bool enter(pm_wct_worker *worker, const void *state, bool is_root) {
  pm_wct_ruled *ruled = worker->context;
  memcpy(ruled->scope.range, state, worker->state_bytes);
  if (!pm_wct_formulate(ruled) || (ruled->too_large && pm_wct_is_open(&ruled->relaxation))) {
    return false;
  }
  bool is_cut = is_root && pm_wct_can_price(ruled) && pm_wct_tighten(&ruled->relaxation);
  return !is_cut || pm_wct_keep_diagrams(ruled);
}

static void leave(pm_wct_worker *worker, void *state) {
  pm_wct_ruled *ruled = worker->context;
  pm_wct_absorb(ruled);
  memcpy(state, ruled->scope.range, worker->state_bytes);
}

static size_t decision_of(const pm_wct_scope *scope, const pm_wct_window *range) {
  return scope->book->problem.n + (size_t)(range - scope->range);
}

static void consider_value(const pm_wct_ruled *ruled, pm_wct_shortlist *list, size_t variable) {
  const pm_wct_window *values = pm_wct_values_of(&ruled->scope, variable);
  double mean = pm_wct_mean_value(ruled, variable);
  double below = fmin(fmax(floor(mean + CERTAIN), (double)values->first), (double)values->last);
  int64_t last_early = pm_wct_max(pm_wct_min((int64_t)below, values->last - 1), values->first);
  double late = fmin(fmax(mean - (double)last_early, 0), 1);
  double cost = (double)ruled->scope.book->variable[variable].cost;
  pm_wct_consider(list, BY_VALUE, decision_of(&ruled->scope, values), last_early, 1 - late,
                  (cost + 1) * (late * (1 - late) + CERTAIN));
}

static bool is_in_doubt(double value) {
  return fabs(value - round(value)) > CERTAIN;
}

/* The jobs may then have no schedule at all, which each value of a variable would find anew. */
static bool may_lack_schedules(const pm_wct_ruled *ruled) {
  return ruled->scope.book->timed && ruled->relaxation.upper > ruled->scope.book->worst;
}

/* While they are few, even those not in doubt are settled: their rules may then drop out. */
static void consider_weighty_values(const pm_wct_ruled *ruled, pm_wct_shortlist *list) {
  const pm_wct_rulebook *book = ruled->scope.book;
  for (size_t i = 0; i < book->variables; i++) {
    pm_wct_window values = *pm_wct_values_of(&ruled->scope, i);
    double worth = (double)book->variable[i].cost * (double)(values.last - values.first);
    bool settles = book->variables <= 2 * book->problem.m &&
                   (values.last - values.first < FEW_VALUES || !may_lack_schedules(ruled));
    if (worth > WEIGHTY * list->gap && (settles || is_in_doubt(pm_wct_mean_value(ruled, i)))) {
      consider_value(ruled, list, i);
    }
  }
}

/* What has to move is the job's cost, and only a little its time. */
static void consider_costs(const pm_wct_ruled *ruled, pm_wct_shortlist *list, size_t job,
                           pm_wct_window window) {
  pm_wct_scatter own = ruled->relaxation.scatter[job];
  double runs = fmax(own.runs, 1e-9);
  double in_cost = fmax(own.early_runs * own.costs / runs - own.early_costs, 0);
  double in_time = fmax(own.early_runs * own.starts / runs - own.early_starts, 0);
  double distance = pow(in_cost, DISTANCE_POWER) + TIME_WEIGHT * pow(in_time, DISTANCE_POWER);
  int64_t last_early = pm_wct_min(pm_wct_max(own.pivot, window.first), window.last - 1);
  pm_wct_consider(list, BY_START, job, last_early, own.early_runs, distance);
}

/* Alone on a machine that keeps to Smith's order, a job's start follows from the machines. */
static void consider_starts(const pm_wct_ruled *ruled, pm_wct_shortlist *list, bool last_resort) {
  const pm_wct_problem *problem = &ruled->scope.book->problem;
  for (size_t j = 0; j < problem->n; j++) {
    pm_wct_window all = {0, -1};
    double shared = 0;
    for (size_t g = 0; g < ruled->groups; g++) {
      all = pm_wct_hull(all, *pm_wct_starts_on(&ruled->scope, j, ruled->group[g].leader));
      shared +=
          ruled->loads[g].network.machines > 1 ? ruled->relaxation.use[g * problem->n + j] : 0;
    }
    double early = ruled->relaxation.scatter[j].early_runs;
    bool worthwhile = ruled->scope.book->timed ? last_resort || is_in_doubt(early) : shared > 0.5;
    if (all.first < all.last && worthwhile && ruled->relaxation.of.pivot != NULL) {
      consider_costs(ruled, list, j, all);
    } else if (all.first < all.last && worthwhile) {
      pm_wct_consider_window(list, &ruled->relaxation, j, all);
    }
  }
}

/* With `last_resort`, also the shares that are not in doubt, and jobs that have only one group. */
static void consider_groups(const pm_wct_ruled *ruled, pm_wct_shortlist *list, bool last_resort) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_problem *problem = &scope->book->problem;
  for (size_t j = 0; j < problem->n; j++) {
    size_t groups = 0;
    for (size_t g = 0; g < ruled->groups; g++) {
      groups += pm_wct_may_use(scope, j, ruled->group[g].leader);
    }
    for (size_t g = 0; g < ruled->groups; g++) {
      const pm_wct_window *starts = pm_wct_starts_on(scope, j, ruled->group[g].leader);
      double share = fmin(ruled->relaxation.use[g * problem->n + j], 1);
      bool worthwhile = last_resort ? groups > 1 || ruled->loads[g].network.machines > 1
                                    : groups > 1 && is_in_doubt(share);
      if (worthwhile && !pm_wct_window_is_empty(*starts)) {
        double size = sqrt((double)problem->p[j] * (double)problem->w[j] + 1);
        pm_wct_consider(list, BY_GROUP, decision_of(scope, starts),
                        groups > 1 ? TO_GROUP : TO_LEADER, 1 - share,
                        share * (1 - share + 0.001) * size);
      }
    }
  }
}

static void consider_values(const pm_wct_ruled *ruled, pm_wct_shortlist *list, bool last_resort) {
  for (size_t i = 0; i < ruled->scope.book->variables; i++) {
    pm_wct_window values = *pm_wct_values_of(&ruled->scope, i);
    bool matters =
        ruled->scope.book->variable[i].cost > 0 || values.last - values.first < FEW_VALUES;
    if (values.first < values.last &&
        (last_resort || (matters && is_in_doubt(pm_wct_mean_value(ruled, i))))) {
      consider_value(ruled, list, i);
    }
  }
}

/* Windows in time are then wide, and the rules fail or hold whatever the starts are. */
static bool lacks_solutions(const pm_wct_ruled *ruled) {
  const pm_wct_relaxation *relaxation = &ruled->relaxation;
  return ruled->scope.book->timed &&
         (relaxation->upper > ruled->scope.book->worst ||
          (double)relaxation->upper > FAR_OFF * (double)relaxation->standing.bound);
}

static void propose(pm_wct_worker *worker, pm_wct_shortlist *list) {
  const pm_wct_ruled *ruled = worker->context;
  consider_weighty_values(ruled, list);
  if (list->count > 0) {
    list->count = 1;
    list->split->heat = WEIGHTY_HEAT;
    return;
  }
  consider_groups(ruled, list, false);
  consider_values(ruled, list, false);
  list->count =
      ruled->groups < ruled->scope.book->problem.m ? pm_wct_min_size(list->count, 2) : list->count;
  list->settled = list->count;
  if (!lacks_solutions(ruled)) {
    consider_starts(ruled, list, false);
  }
  list->count = list->settled > 0 ? pm_wct_min_size(list->count, list->settled + 1) : list->count;
  if (list->count == 0) {
    consider_groups(ruled, list, true);
    list->count = pm_wct_min_size(list->count, 1);
  }
  if (list->count == 0 && may_lack_schedules(ruled) && pm_wct_has_links(ruled->scope.book)) {
    consider_starts(ruled, list, true);
  }
  if (list->count == 0) {
    consider_values(ruled, list, true);
    list->count = pm_wct_min_size(list->count, 1);
  }
  if (list->count == 0) {
    consider_starts(ruled, list, true);
  }
}

/* If the job is on any machine of the group, swapping two machines puts it on the leader. */
static void divide(pm_wct_worker *worker, void *state, const pm_wct_split *split, bool late) {
  const pm_wct_scope *scope = &((const pm_wct_ruled *)worker->context)->scope;
  const pm_wct_problem *problem = &scope->book->problem;
  const uint8_t *leader = (const uint8_t *)state + worker->state_bytes - problem->m;
  pm_wct_window *range = state;
  size_t column = split->decision - problem->n;
  for (size_t k = 0; k < problem->m; k++) {
    if (split->side->kind == BY_START) {
      pm_wct_keep_side(&range[split->decision * problem->m + k], split, late);
    } else if (split->side->kind == BY_GROUP) {
      size_t first = column % problem->m;
      bool chosen = late && split->last_early == TO_LEADER ? k == first : leader[k] == first;
      range[column - first + k] =
          chosen == late ? range[column - first + k] : (pm_wct_window){0, -1};
    }
  }
  if (split->side->kind == BY_VALUE) {
    pm_wct_keep_side(&range[column], split, late);
  }
}

pm_wct_worker pm_wct_rule_worker(pm_wct_ruled *ruled,
                                 bool (*seek)(void *context, pm_wct_relaxation *relaxation)) {
  const pm_wct_rulebook *book = ruled->scope.book;
  return (pm_wct_worker){
      .relaxation = &ruled->relaxation,
      .state_bytes = pm_wct_state_bytes(book),
      .decisions = book->problem.n * (book->problem.m + 1) + book->variables,
      .enter = enter,
      .leave = leave,
      .propose = propose,
      .divide = divide,
      .seek = seek,
      .context = ruled,
      .doubt = PM_WCT_BRANCH_DOUBT,
  };
}
