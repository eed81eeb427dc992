/* Gives the rules their priced rows. */
#include "rules/tolls.h"

#include <math.h>

/* Beyond this, a group's sum of a rule could overflow. The rule is then only propagated. */
#define LARGEST_PRICED_SUM (INT64_C(1) << 50)
/* Shorter rules come in large families, and get a row only once the soft paths break them. */
#define LONG_RULE 12

static bool needs_row(const pm_wct_scope *scope, size_t r) {
  const pm_wct_book_rule *rule = &scope->book->rule[r];
  return scope->active[r] && rule->features == 0 &&
         (rule->machine == PM_WCT_NO_MACHINE || scope->leader[rule->machine] == rule->machine) &&
         (rule->placements >= LONG_RULE || scope->price[scope->book->problem.n + r] != 0);
}

static bool is_small(const pm_wct_scope *scope, const pm_wct_book_rule *rule) {
  double size = 0;
  for (size_t i = 0; i < rule->placements; i++) {
    size += fabs((double)rule->placement[i].coefficient);
  }
  for (size_t i = 0; i < rule->entries; i++) {
    size += fabs((double)rule->entry[i].coefficient) *
            (double)(pm_wct_values_of(scope, rule->entry[i].column)->last + 1);
  }
  return size < (double)LARGEST_PRICED_SUM;
}

/* The sum of the rule, plus a slack, is the most that it can be. Variables count from their least
 * values. The machines of a group have the same coefficients, so the leader's stand for all. */
static void add_row(pm_wct_ruled *ruled, pm_wct_draft *rows, size_t r) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_book_rule *rule = &scope->book->rule[r];
  pm_wct_formulation *of = &rows->of;
  uint32_t row = (uint32_t)(of->n + of->more_rows);
  uint32_t pairs = (uint32_t)(of->networks * of->n);
  bool own = rule->machine != PM_WCT_NO_MACHINE;
  int64_t copies = own ? ruled->loads[ruled->group_of[rule->machine]].network.machines : 1;
  int64_t target = scope->sum[r].last;
  for (size_t i = 0; i < rule->placements; i++) {
    pm_wct_placement placement = rule->placement[i];
    if (scope->leader[placement.machine] == placement.machine &&
        pm_wct_may_use(scope, placement.job, placement.machine)) {
      uint32_t column = (uint32_t)(ruled->group_of[placement.machine] * of->n + placement.job);
      rows->term[of->terms++] = (pm_wct_term){row, column, placement.coefficient};
    }
  }
  for (size_t i = 0; i < rule->entries; i++) {
    pm_wct_entry entry = rule->entry[i];
    pm_wct_window values = *pm_wct_values_of(scope, entry.column);
    uint32_t *extra = &ruled->extra_of[entry.column];
    target -= entry.coefficient * values.first;
    if (values.first < values.last) {
      pm_wct_extra fresh = {scope->book->variable[entry.column].cost, values.last - values.first};
      *extra = *extra == PM_WCT_ABSENT ? pm_wct_add_extra(rows, fresh) : *extra;
      rows->term[of->terms++] = (pm_wct_term){row, pairs + *extra, copies * entry.coefficient};
    }
  }
  int64_t slack = copies * (scope->sum[r].last - scope->sum[r].first);
  if (slack > 0) {
    rows->term[of->terms++] =
        (pm_wct_term){row, pairs + pm_wct_add_extra(rows, (pm_wct_extra){0, slack}), 1};
  }
  rows->target[of->more_rows++] = copies * target;
  ruled->row_of[r] = row;
}

bool pm_wct_add_rows(pm_wct_ruled *ruled, pm_wct_draft *rows) {
  const pm_wct_scope *scope = &ruled->scope;
  const pm_wct_rulebook *book = scope->book;
  pm_wct_draft timed = {.of = rows->of};
  pm_wct_add_time_rows(ruled, &timed);
  size_t count = timed.of.more_rows;
  size_t terms = timed.of.terms;
  for (size_t r = 0; r < book->rules; r++) {
    if (needs_row(scope, r)) {
      count++;
      terms += book->rule[r].placements + book->rule[r].entries + 1;
    }
  }
  ruled->row_of = pm_wct_take(&ruled->pool, book->rules + book->variables, sizeof *ruled->row_of);
  ruled->least_value = pm_wct_take(&ruled->pool, book->variables, sizeof *ruled->least_value);
  rows->of.target = rows->target = pm_wct_take(&ruled->pool, count, sizeof *rows->target);
  rows->of.extra = rows->extra =
      pm_wct_take(&ruled->pool, count + book->variables, sizeof *rows->extra);
  rows->of.term = rows->term = pm_wct_take(&ruled->pool, terms, sizeof *rows->term);
  rows->of.continues = rows->continues =
      pm_wct_take(&ruled->pool, timed.of.more_rows, sizeof(bool));
  ruled->toll_of = pm_wct_take(&ruled->pool, timed.of.more_rows, sizeof *ruled->toll_of);
  if (ruled->pool.failed) {
    return false;
  }
  ruled->extra_of = ruled->row_of + book->rules;
  for (size_t i = 0; i < book->rules + book->variables; i++) {
    ruled->row_of[i] = PM_WCT_ABSENT;
  }
  for (size_t i = 0; i < book->variables; i++) {
    ruled->least_value[i] = pm_wct_values_of(scope, i)->first;
  }
  for (size_t r = 0; r < book->rules; r++) {
    if (needs_row(scope, r) && is_small(scope, &book->rule[r])) {
      add_row(ruled, rows, r);
    }
  }
  pm_wct_add_time_rows(ruled, rows);
  return !ruled->pool.failed;
}
