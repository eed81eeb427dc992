/* A broken rule or a missed deadline has a penalty, so the search can cross it. */
#include "rulebook/annealing.h"

#include "rulebook/moves.h"
#include "support/crew.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LAST_HEAT 0.01
/* For each unit, in what a job's duration costs. */
#define BREACH_PENALTY 4
#define MISS_PENALTY 4
/* The most moves between two looks at the budget. */
#define MOST_BATCH 2000

static size_t job_at(const pm_wct_book_rule *rule, size_t i) {
  return i < rule->placements ? rule->placement[i].job : rule->trigger[i - rule->placements].job;
}

/* Counts each job's rules in `first_rule`, or once there is room stores them below its entry. */
static void index_rules(pm_wct_annealer *self, const pm_wct_rulebook *book) {
  for (size_t r = 0; r < book->rules; r++) {
    const pm_wct_book_rule *rule = &book->rule[r];
    for (size_t i = 0; i < rule->placements + rule->triggers; i++) {
      size_t job = job_at(rule, i);
      if (i > 0 && job == job_at(rule, i - 1)) {
        continue;
      }
      if (self->rule == NULL) {
        self->first_rule[job]++;
      } else {
        self->rule[--self->first_rule[job]] = (uint32_t)r;
      }
    }
  }
}

void pm_wct_annealer_init(pm_wct_annealer *annealer, pm_wct_solution *best, pm_wct_pool *pool) {
  const pm_wct_rulebook *book = best->scope.book;
  size_t n = book->problem.n;
  *annealer = (pm_wct_annealer){.best = best, .budget = pool->budget};
  pm_wct_timetable_init(&annealer->table, book, best->leader, pool);
  annealer->start = pm_wct_take(pool, n, sizeof *annealer->start);
  annealer->machine = pm_wct_take(pool, n, sizeof *annealer->machine);
  annealer->first_rule = pm_wct_take(pool, n + 1, sizeof *annealer->first_rule);
  annealer->room = pm_wct_take(pool, book->rules, sizeof *annealer->room);
  annealer->excess = pm_wct_take(pool, book->rules, sizeof *annealer->excess);
  annealer->tried_excess = pm_wct_take(pool, book->rules, sizeof *annealer->tried_excess);
  if (!pool->failed) {
    index_rules(annealer, book);
    for (size_t j = 1; j <= n; j++) {
      annealer->first_rule[j] += annealer->first_rule[j - 1];
    }
    annealer->rule = pm_wct_take(pool, annealer->first_rule[n], sizeof *annealer->rule);
  }
  if (!pool->failed) {
    index_rules(annealer, book);
  }
}

void pm_wct_recall_best(pm_wct_annealer *annealer) {
  pm_wct_timetable *table = &annealer->table;
  const pm_wct_solution *best = annealer->best;
  const pm_wct_rulebook *book = table->book;
  for (size_t j = 0; j < book->problem.n; j++) {
    table->order[j] = book->listed[j];
    table->machine[j] = best->machine[j];
    table->slot[j].start = best->start[j];
    table->wish[j] = book->regular ? 0 : best->start[j];
  }
  table->floating = false;
  pm_wct_sort_timetable(table);
}

/* A variable with a cost keeps its value in the best solution, and any other gives way. Returns
 * what the variables cost. */
static double find_room(pm_wct_annealer *self) {
  const pm_wct_rulebook *book = self->table.book;
  pm_wct_scope *scope = &self->best->scope;
  double cost = 0;
  for (size_t i = 0; i < book->variables; i++) {
    const pm_wct_book_variable *variable = &book->variable[i];
    int64_t value = (self->best->model_value[i] - variable->origin) * variable->direction;
    bool stays = variable->cost > 0 && self->best->objective < INT64_MAX;
    *pm_wct_values_of(scope, i) =
        stays ? (pm_wct_window){value, value} : (pm_wct_window){0, variable->range};
    cost += stays ? (double)variable->cost * (double)value : 0;
  }
  for (size_t r = 0; r < book->rules; r++) {
    pm_wct_window variables = pm_wct_variable_sum(scope, &book->rule[r]);
    self->room[r] =
        (pm_wct_window){book->rule[r].min - variables.last, book->rule[r].max - variables.first};
  }
  return cost;
}

static double excess_of(pm_wct_annealer *self, size_t r) {
  const pm_wct_book_rule *rule = &self->table.book->rule[r];
  const uint32_t *machine = self->table.machine;
  int64_t sum = 0;
  int64_t greatest = 1;
  for (const pm_wct_placement *own = rule->placement; own < rule->placement + rule->placements;
       own++) {
    sum += machine[own->job] == own->machine ? own->coefficient : 0;
    greatest = pm_wct_max(greatest, llabs(own->coefficient));
  }
  uint64_t on = 0;
  for (size_t i = 0; i < rule->triggers; i++) {
    pm_wct_trigger own = rule->trigger[i];
    on |= (uint64_t)((int32_t)machine[own.job] == rule->machine) << own.feature;
  }
  for (; on != 0; on &= on - 1) {
    sum += rule->feature[__builtin_ctzll(on)];
  }
  self->table.work += 10 + 2 * (rule->placements + rule->triggers);
  int64_t excess = pm_wct_max(sum - self->room[r].last, self->room[r].first - sum);
  return excess <= 0 ? 0 : 0.5 + 0.5 * (double)excess / (double)greatest;
}

/* Brings `tried_excess` up to date for the rules of the moved jobs, and `breach` with it. Once the
 * move is decided, `kept` says which of the two arrays the other follows. */
static void recount_rules(pm_wct_annealer *self, const pm_wct_list_move *move, const bool *kept) {
  uint32_t jobs[] = {move->job, move->other};
  for (size_t side = 0;
       side < (move->kind == PM_WCT_SWAP ? 2U : 1U) && move->machine != move->new_machine; side++) {
    for (size_t i = self->first_rule[jobs[side]]; i < self->first_rule[jobs[side] + 1]; i++) {
      size_t r = self->rule[i];
      int32_t owner = self->table.book->rule[r].machine;
      if (kept != NULL) {
        self->excess[r] = self->tried_excess[r] = *kept ? self->tried_excess[r] : self->excess[r];
      } else if (owner == PM_WCT_NO_MACHINE || owner == (int32_t)move->machine ||
                 owner == (int32_t)move->new_machine) {
        double excess = excess_of(self, r);
        self->breach += excess - self->tried_excess[r];
        self->tried_excess[r] = excess;
      }
    }
  }
}

/* One run. */
typedef struct {
  double unit; /* what a job's duration costs */
  double miss_penalty;
  double temperature;
  double variables_cost;
  double record; /* the least cost that has been noted, or that of the best solution */
  bool noted;    /* and not yet offered */
  bool improved;
} annealing_run;

static double penalised_cost(const pm_wct_annealer *self, const annealing_run *run) {
  return self->table.cost + run->miss_penalty * self->table.miss +
         BREACH_PENALTY * run->unit * self->breach;
}

static void note_record(pm_wct_annealer *self, annealing_run *run) {
  const pm_wct_timetable *table = &self->table;
  if (table->miss > 0.5 || self->breach > 0.25 ||
      table->cost + run->variables_cost >= run->record) {
    return;
  }
  for (size_t j = 0; j < table->book->problem.n; j++) {
    self->start[j] = table->slot[j].start;
  }
  memcpy(self->machine, table->machine, table->book->problem.n * sizeof *self->machine);
  run->record = table->cost + run->variables_cost;
  run->noted = true;
  self->table.work += table->book->problem.n;
}

static void offer_record(pm_wct_annealer *self, annealing_run *run) {
  if (run->noted) {
    run->noted = false;
    run->improved |= pm_wct_offer_solution(self->best, self->machine, self->start, NULL);
    pm_wct_spend(self->budget, 200 * self->table.book->problem.n);
  }
}

static void try_move(pm_wct_annealer *self, annealing_run *run) {
  pm_wct_timetable *table = &self->table;
  pm_wct_list_move move;
  table->work += 25;
  if (!pm_wct_draw_move(table, &self->seed, &move)) {
    return;
  }
  double totals[] = {table->cost, table->miss, self->breach};
  double before = penalised_cost(self, run);
  pm_wct_make_move(table, &self->seed, &move);
  recount_rules(self, &move, NULL);
  double rise = (penalised_cost(self, run) - before) / run->temperature;
  bool kept = rise <= 0 ||
              (rise < 12 && (double)pm_wct_random(&self->seed, 1 << 24) < (1 << 24) * exp(-rise));
  if (!kept) {
    pm_wct_undo_move(table, &move);
    table->cost = totals[0];
    table->miss = totals[1];
    self->breach = totals[2];
  }
  recount_rules(self, &move, &kept);
  if (rise < 0) {
    note_record(self, run);
  }
}

bool pm_wct_anneal(pm_wct_annealer *annealer, uint64_t moves, double heat) {
  pm_wct_timetable *table = &annealer->table;
  const pm_wct_rulebook *book = table->book;
  double n = (double)pm_wct_max_size(book->problem.n, 1);
  annealing_run run = {.unit = fmax(book->scale / n, 1),
                       .variables_cost = find_room(annealer),
                       .record = (double)annealer->best->objective};
  run.miss_penalty =
      MISS_PENALTY * run.unit * fmax(n / fmax((double)book->problem.total_p, n), 0.25);
  pm_wct_time_all(table);
  table->floating = book->rules == 0 && pm_wct_has_links(book);
  annealer->breach = 0;
  for (size_t r = 0; r < book->rules; r++) {
    annealer->breach += annealer->excess[r] = annealer->tried_excess[r] = excess_of(annealer, r);
  }
  note_record(annealer, &run);
  offer_record(annealer, &run);
  uint64_t batch = pm_wct_min_size(8 * book->problem.n, MOST_BATCH);
  for (uint64_t made = 0; made < moves && batch > 0; made += batch) {
    run.temperature = heat * run.unit * pow(LAST_HEAT, (double)made / (double)moves);
    pm_wct_sort_timetable(table);
    if (!book->regular) {
      pm_wct_renew_wishes(table);
    }
    for (uint64_t i = 0; i < batch; i++) {
      try_move(annealer, &run);
      pm_wct_give_way(annealer->budget);
    }
    offer_record(annealer, &run);
    uint64_t work = table->work;
    table->work = 0;
    if (!pm_wct_spend(annealer->budget, work)) {
      break;
    }
  }
  return run.improved;
}
