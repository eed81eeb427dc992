/* Brings each rule into one form whatever its spelling, so that rules of one shape can be found. */
#include "rulebook/book.h"

#include <stdlib.h>

#define COMPARE(a, b)                                                                              \
  if ((a) != (b)) {                                                                                \
    return (a) < (b) ? -1 : 1;                                                                     \
  }

static int by_column(const void *left, const void *right) {
  COMPARE(((const pm_wct_entry *)left)->column, ((const pm_wct_entry *)right)->column)
  return 0;
}

/* Stores the rule's entries in the book's columns, each once, rising and not 0, and returns how
 * many. What the variables' origins contribute goes into `constant`. */
static size_t gather(const pm_wct_rulebook *book, const pm_wct_rule *given, pm_wct_entry *entry,
                     int64_t *constant) {
  size_t m = book->problem.m;
  size_t pairs = book->problem.n * m;
  size_t count = 0;
  for (size_t i = 0; i < given->count; i++) {
    pm_wct_entry next = given->entry[i];
    if (next.column < pairs) {
      next.column = book->rank[next.column / m] * m + next.column % m;
      entry[count] = next;
      count += book->allowed[next.column];
    } else {
      const pm_wct_book_variable *variable = &book->variable[next.column - pairs];
      *constant += next.coefficient * variable->origin;
      entry[count] = (pm_wct_entry){next.column, next.coefficient * variable->direction};
      count += variable->range > 0;
    }
  }
  qsort(entry, count, sizeof *entry, by_column);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    if (kept > 0 && entry[kept - 1].column == entry[i].column) {
      entry[kept - 1].coefficient += entry[i].coefficient;
    } else {
      entry[kept++] = entry[i];
    }
    kept -= entry[kept - 1].coefficient == 0;
  }
  return kept;
}

/* Divides by the common factor, such that the first coefficient is positive. A side that the sum
 * cannot cross is open. */
static void scale(const pm_wct_rulebook *book, pm_wct_book_rule *rule, size_t count,
                  pm_wct_wide min, pm_wct_wide max) {
  size_t pairs = book->problem.n * book->problem.m;
  pm_wct_entry *entry = rule->entry;
  int64_t common = 0;
  for (size_t i = 0; i < count; i++) {
    common = pm_wct_gcd(llabs(entry[i].coefficient), common);
  }
  common = pm_wct_max(common, 1);
  bool flip = count > 0 && entry[0].coefficient < 0;
  pm_wct_wide low = pm_wct_ceil_div(flip ? -max : min, common);
  pm_wct_wide high = pm_wct_floor_div(flip ? -min : max, common);
  int64_t least = 0;
  int64_t most = 0;
  for (size_t i = 0; i < count; i++) {
    entry[i].coefficient /= flip ? -common : common;
    int64_t range = entry[i].column < pairs ? 1 : book->variable[entry[i].column - pairs].range;
    *(entry[i].coefficient < 0 ? &least : &most) += entry[i].coefficient * range;
  }
  rule->min = low <= least ? -PM_WCT_OPEN : low > most ? most + 1 : (int64_t)low;
  rule->max = high >= most ? PM_WCT_OPEN : high < least ? least - 1 : (int64_t)high;
}

/* Moves the jobs' entries, which come first, into the placements. */
static void split_entries(const pm_wct_rulebook *book, pm_wct_book_rule *rule, size_t count) {
  size_t m = book->problem.m;
  size_t pairs = book->problem.n * m;
  bool own = true;
  for (size_t i = 0; i < count; i++) {
    pm_wct_entry entry = rule->entry[i];
    if (entry.column >= pairs) {
      rule->entry[rule->entries++] = (pm_wct_entry){entry.column - pairs, entry.coefficient};
      continue;
    }
    rule->placement[rule->placements++] = (pm_wct_placement){
        (uint32_t)(entry.column / m), (uint32_t)(entry.column % m), entry.coefficient};
    own = own && entry.column % m == rule->placement->machine;
  }
  rule->machine =
      own && rule->placements > 0 ? (int32_t)rule->placement->machine : PM_WCT_NO_MACHINE;
}

bool pm_wct_copy_rules(pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t total = 0;
  for (size_t r = 0; r < model->rules; r++) {
    total += model->rule[r].count;
  }
  pm_wct_placement *placement = pm_wct_take(&book->pool, total, sizeof *placement);
  pm_wct_entry *entry = pm_wct_take(&book->pool, total, sizeof *entry);
  book->rule = pm_wct_take(&book->pool, model->rules, sizeof *book->rule);
  if (book->pool.failed) {
    return false;
  }
  for (size_t r = 0; r < model->rules; r++) {
    const pm_wct_rule *given = &model->rule[r];
    pm_wct_book_rule rule = {.placement = placement, .entry = entry};
    int64_t constant = 0;
    size_t count = gather(book, given, entry, &constant);
    scale(book, &rule, count, (pm_wct_wide)given->min - constant,
          (pm_wct_wide)given->max - constant);
    split_entries(book, &rule, count);
    if (rule.min > -PM_WCT_OPEN || rule.max < PM_WCT_OPEN) {
      book->rule[book->rules++] = rule;
      placement += rule.placements;
      entry += rule.entries;
    }
  }
  return true;
}

static int by_jobs(const pm_wct_book_rule *a, const pm_wct_book_rule *b) {
  COMPARE(a->placements, b->placements)
  COMPARE(a->triggers, b->triggers)
  for (size_t i = 0; i < a->placements; i++) {
    COMPARE(a->placement[i].job, b->placement[i].job)
    COMPARE(a->placement[i].coefficient, b->placement[i].coefficient)
  }
  for (size_t i = 0; i < a->triggers; i++) {
    COMPARE(a->trigger[i].job, b->trigger[i].job)
    COMPARE(a->trigger[i].feature, b->trigger[i].feature)
    COMPARE(a->feature[a->trigger[i].feature], b->feature[b->trigger[i].feature])
  }
  return 0;
}

static int by_content(const pm_wct_book_rule *a, const pm_wct_book_rule *b) {
  int jobs = by_jobs(a, b);
  COMPARE(jobs, 0)
  COMPARE(a->min, b->min)
  COMPARE(a->max, b->max)
  COMPARE(a->entries, b->entries)
  for (size_t i = 0; i < a->entries; i++) {
    COMPARE(a->entry[i].column, b->entry[i].column)
    COMPARE(a->entry[i].coefficient, b->entry[i].coefficient)
  }
  return 0;
}

static int by_shape_alone(const void *left, const void *right) {
  return by_content(left, right);
}

static int by_machine_and_shape(const void *left, const void *right) {
  const pm_wct_book_rule *a = left;
  const pm_wct_book_rule *b = right;
  COMPARE(a->machine, b->machine)
  COMPARE(a->shape, b->shape)
  return 0;
}

static int64_t per_load(const pm_wct_rulebook *book, const pm_wct_book_rule *rule) {
  const pm_wct_problem *problem = &book->problem;
  if (rule->machine == PM_WCT_NO_MACHINE || rule->features > 0) {
    return 0;
  }
  const int64_t *length = book->length + (size_t)rule->machine * problem->n;
  int64_t factor = rule->placement->coefficient / pm_wct_max(length[rule->placement->job], 1);
  for (size_t i = 0; i < rule->placements; i++) {
    pm_wct_placement placement = rule->placement[i];
    if (placement.coefficient != (pm_wct_wide)factor * length[placement.job]) {
      return 0;
    }
  }
  size_t jobs = 0;
  for (size_t j = 0; j < problem->n && jobs <= rule->placements; j++) {
    jobs += length[j] > 0 && book->allowed[j * problem->m + (size_t)rule->machine];
  }
  return jobs == rule->placements ? factor : 0;
}

void pm_wct_sort_rules(pm_wct_rulebook *book) {
  pm_wct_book_rule *rule = book->rule;
  qsort(rule, book->rules, sizeof *rule, by_shape_alone);
  for (size_t r = 0; r < book->rules; r++) {
    rule[r].shape =
        r > 0 && by_content(&rule[r - 1], &rule[r]) == 0 ? rule[r - 1].shape : (uint32_t)r;
    rule[r].pattern =
        r > 0 && by_jobs(&rule[r - 1], &rule[r]) == 0 ? rule[r - 1].pattern : (uint32_t)r;
    rule[r].per_load = per_load(book, &rule[r]);
  }
  qsort(rule, book->rules, sizeof *rule, by_machine_and_shape);
  size_t r = 0;
  for (size_t k = 0; k <= book->problem.m; k++) {
    while (r < book->rules && rule[r].machine < (int32_t)k) {
      r++;
    }
    book->first_rule[k] = r;
  }
}
