/* Turns efficiency classes into layers: one move for each load distribution within the windows. */
#include "deviation/deviation.h"
#include "deviation/distributions.h"

#include <math.h>
#include <string.h>

#define WORK_PER_LOAD 10
#define WORDS_PER_STATE 10 /* words shifted in the time that one state takes */
#define MOST_MOVES 4e6
#define MOST_SHIFTED_BYTES 4e10 /* in building one set without an FFT */
#define MEMORY_SHARE 0.125      /* for one class's set, and for its moves */

typedef struct {
  pm_wct_job_group group;
  int64_t length;      /* of all its jobs, in units */
  int64_t unit_weight; /* the weight that goes with one unit of load */
  int64_t least;       /* the loads, in units, that lead from the window before to the one after */
  int64_t most;
  pm_wct_wide sum_wp;
} efficiency_class;

static efficiency_class describe(const pm_wct_plan *plan, size_t first, size_t end) {
  const pm_wct_problem *problem = plan->problem;
  efficiency_class class = {
      .group = {.p = problem->p + first,
                .count = end - first,
                .unit = problem->p[first],
                .dimensions = problem->m - 1,
                .crossover = PM_WCT_FFT_CROSSOVER,
                .budget = plan->budget},
  };
  for (size_t j = first; j < end; j++) {
    class.group.unit = pm_wct_max(1, pm_wct_gcd(problem->p[j], class.group.unit));
    class.sum_wp += (pm_wct_wide)problem->w[j] * problem->p[j];
  }
  const pm_wct_stage *before = &plan->stage[first];
  const pm_wct_stage *after = &plan->stage[end];
  int64_t unit = class.group.unit;
  class.length = (after->total - before->total) / unit;
  class.unit_weight = problem->w[first] / (problem->p[first] / unit);
  class.least = (int64_t)pm_wct_ceil_div(pm_wct_max(0, after->low - before->high), unit);
  class.most = pm_wct_min(class.length, (after->high - before->low) / unit);
  return class;
}

static size_t move_bytes(size_t m) {
  return (2 * m + 2) * sizeof(int64_t);
}

static bool set_fits(const efficiency_class *class) {
  const pm_wct_job_group *group = &class->group;
  double dimensions = (double)group->dimensions;
  double memory = MEMORY_SHARE * (double)pm_wct_memory_left(group->budget);
  double bytes = pm_wct_load_set_bytes(group->dimensions, class->most);
  double moves = pow((double)(class->most - class->least + 1), dimensions);
  return bytes <= memory && moves <= MOST_MOVES &&
         moves * (double)move_bytes(group->dimensions + 1) <= memory &&
         (dimensions == 1 || bytes * dimensions * (double)group->count <= MOST_SHIFTED_BYTES);
}

/* Going job by job is the same Minkowski sum, taken on the states themselves. Those are sorted, so
 * they hold once what a set holds m! times. A set pays if many assignments share a distribution,
 * and if its speed, a word of cells at a time, makes up for the repeats. */
static bool worth_a_set(const efficiency_class *class) {
  const pm_wct_job_group *group = &class->group;
  if (group->count < 2 || group->dimensions > PM_WCT_MAX_DIMENSIONS || class->least > class->most) {
    return false;
  }
  double m = (double)group->dimensions + 1;
  double side = (double)class->most + 1;
  return pow(side, m - 1) * tgamma(m) <= pow(m, (double)group->count) &&
         tgamma(m + 1) <= WORDS_PER_STATE * fmin(side, 64) && set_fits(class);
}

/* Jobs of one efficiency with load x and weight W on a machine that has load L cost
 * W * L + (W * x + sum of their w * p) / 2, whichever they are. */
static void append_move(const efficiency_class *class, const int64_t *units, int64_t last,
                        pm_wct_class_moves *moves) {
  size_t m = class->group.dimensions + 1;
  size_t at = moves->count * m;
  pm_wct_wide twice = class->sum_wp;
  for (size_t l = 0; l < m; l++, at++) {
    int64_t share = l + 1 < m ? units[l] : last;
    moves->load[at] = share * class->group.unit;
    moves->weight[at] = share * class->unit_weight;
    twice += (pm_wct_wide)moves->load[at] * moves->weight[at];
  }
  if (twice / 2 <= INT64_MAX) {
    moves->own_cost[moves->count++] = (int64_t)(twice / 2);
  }
}

/* Returns the number of distributions within the windows, and appends them unless `moves` is null.
 */
static size_t list_moves(const efficiency_class *class, const pm_wct_load_set *set,
                         pm_wct_class_moves *moves) {
  size_t count = 0;
  pm_wct_box units = pm_wct_cube(set->dimensions, class->least, class->most);
  do {
    int64_t last = class->length - pm_wct_point_sum(units.at, set->dimensions);
    if (last >= class->least && last <= class->most && pm_wct_load_set_has(set, units.at)) {
      count++;
      if (moves != NULL) {
        append_move(class, units.at, last, moves);
      }
    }
  } while (pm_wct_box_step(&units));
  return count;
}

static pm_wct_class_moves *allocate_moves(const efficiency_class *class, size_t count) {
  size_t m = class->group.dimensions + 1;
  pm_wct_class_moves *moves =
      pm_wct_alloc(class->group.budget, 1, sizeof *moves + (count + 1) * move_bytes(m));
  if (moves != NULL) {
    moves->taken = (int64_t *)(moves + 1);
    moves->load = moves->taken + m;
    moves->weight = moves->load + count * m;
    moves->own_cost = moves->weight + count * m;
    moves->row_end = moves->own_cost + count;
  }
  return moves;
}

static void mark_rows(pm_wct_class_moves *moves, size_t m) {
  for (size_t i = moves->count; i-- > 0;) {
    const int64_t *between = moves->load + i * m + 1;
    bool continues =
        i + 1 < moves->count && memcmp(between, between + m, (m - 2) * sizeof *between) == 0;
    moves->row_end[i] = continues ? moves->row_end[i + 1] : (int64_t)i + 1;
  }
}

static pm_wct_class_moves *make_moves(const efficiency_class *class) {
  pm_wct_load_set set;
  pm_wct_class_moves *moves = NULL;
  if (pm_wct_distributions(&class->group, class->most, &set)) {
    moves = allocate_moves(class, list_moves(class, &set, NULL));
  }
  if (moves != NULL) {
    list_moves(class, &set, moves);
    mark_rows(moves, set.dimensions + 1);
  }
  pm_wct_free(class->group.budget, set.bits);
  return moves;
}

void pm_wct_choose_classes(pm_wct_plan *plan) {
  const pm_wct_problem *problem = plan->problem;
  size_t first = 0;
  for (size_t end = 1; end <= problem->n; end++) {
    if (pm_wct_ends_class(problem, end)) {
      efficiency_class class = describe(plan, first, end);
      plan->stage[first].jobs = worth_a_set(&class) ? end - first : 1;
      first = end;
    }
  }
}

bool pm_wct_list_class_moves(pm_wct_plan *plan) {
  for (size_t first = 0; first < plan->problem->n; first = pm_wct_layer_end(plan, first)) {
    pm_wct_stage *stage = &plan->stage[first];
    if (stage->jobs > 1) {
      efficiency_class class = describe(plan, first, first + stage->jobs);
      stage->moves = make_moves(&class);
      if (stage->moves == NULL ||
          !pm_wct_spend(plan->budget, WORK_PER_LOAD * stage->moves->count * plan->problem->m)) {
        return false;
      }
    }
  }
  return true;
}

bool pm_wct_assign_classes(const pm_wct_plan *plan, int32_t *machine) {
  for (size_t first = 0; first < plan->problem->n; first = pm_wct_layer_end(plan, first)) {
    const pm_wct_class_moves *moves = plan->stage[first].moves;
    if (moves == NULL) {
      continue;
    }
    pm_wct_job_group group = describe(plan, first, pm_wct_layer_end(plan, first)).group;
    int64_t units[PM_WCT_MAX_DIMENSIONS] = {0};
    for (size_t l = 0; l < group.dimensions; l++) {
      units[l] = moves->taken[l] / group.unit;
    }
    if (!pm_wct_distribute(&group, units, machine + first)) {
      return false;
    }
  }
  return true;
}
