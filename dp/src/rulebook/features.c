/* Finds the variables that only say whether one machine runs any of some jobs, such as "needs this
 * tool". They become features of that machine's own rules, which its paths can then obey, and the
 * machines no longer differ by their variables.
 *
 * Such a variable is 0 or 1, costs nothing, and is forced up by each of the jobs. Either it is also
 * held down without them, or no other rule gains from raising it. So a solution stays one if it is
 * given just that value. */
#include "rulebook/book.h"

#include <stdlib.h>

#define MOST_TRIGGERS ((size_t)1 << 22)

typedef struct {
  bool possible;
  bool exact;    /* it is 0 without its triggers */
  bool monotone; /* no rule gains from raising it */
  int32_t machine;
  pm_wct_trigger *trigger; /* whose `feature` is the variable */
  size_t triggers;
} candidate;

enum {
  RAISES = 1, /* any of the rule's jobs makes the variable 1 */
  HOLDS = 2,  /* it is 0 without any of them */
  OTHER = 4,
};

/* Says what sign * (the rule's sum) <= bound means, for a rule with one variable in 0..1. */
static int meaning_of_side(const pm_wct_book_rule *rule, int64_t sign, int64_t bound) {
  int64_t own = sign * rule->entry->coefficient;
  int64_t total = own;
  bool raises = own < 0 && bound >= 0;
  bool holds = own > bound && bound >= 0;
  for (size_t i = 0; i < rule->placements; i++) {
    int64_t coefficient = sign * rule->placement[i].coefficient;
    raises = raises && coefficient > bound;
    holds = holds && own + coefficient <= bound;
    total += coefficient;
  }
  return bound == PM_WCT_OPEN ? 0 : raises && total <= bound ? RAISES : holds ? HOLDS : OTHER;
}

static int meaning(const pm_wct_book_rule *rule, const candidate *found) {
  if (rule->entries != 1 || rule->machine == PM_WCT_NO_MACHINE ||
      !found[rule->entry->column].possible) {
    return OTHER;
  }
  int both = meaning_of_side(rule, 1, rule->max) | meaning_of_side(rule, -1, -rule->min);
  return both & OTHER ? OTHER : both;
}

static int by_feature(const void *left, const void *right) {
  const pm_wct_trigger *a = left;
  const pm_wct_trigger *b = right;
  return a->feature != b->feature ? (a->feature > b->feature) - (a->feature < b->feature)
                                  : (a->job > b->job) - (a->job < b->job);
}

static int by_job(const void *left, const void *right) {
  const pm_wct_trigger *a = left;
  const pm_wct_trigger *b = right;
  return a->job != b->job ? (a->job > b->job) - (a->job < b->job) : by_feature(left, right);
}

/* `trigger` has room for all placements. */
static void collect_triggers(const pm_wct_rulebook *book, candidate *found,
                             pm_wct_trigger *trigger) {
  size_t count = 0;
  for (const pm_wct_book_rule *rule = book->rule; rule < book->rule + book->rules; rule++) {
    if (meaning(rule, found) & RAISES) {
      candidate *own = &found[rule->entry->column];
      own->possible = own->machine == PM_WCT_NO_MACHINE || own->machine == rule->machine;
      own->machine = rule->machine;
      for (size_t i = 0; i < rule->placements; i++) {
        trigger[count++] = (pm_wct_trigger){rule->placement[i].job, (uint32_t)rule->entry->column};
      }
    }
  }
  qsort(trigger, count, sizeof *trigger, by_feature);
  for (size_t i = 0; i < count; i++) {
    candidate *own = &found[trigger[i].feature];
    own->trigger = own->triggers == 0 ? &trigger[i] : own->trigger;
    if (own->triggers == 0 || own->trigger[own->triggers - 1].job != trigger[i].job) {
      own->trigger[own->triggers++] = trigger[i];
    }
  }
}

/* A rule that holds the variable down must name all of its triggers. */
static void check_hold(const pm_wct_book_rule *rule, candidate *own) {
  size_t named = 0;
  for (size_t i = 0; i < rule->placements && named < own->triggers; i++) {
    named += rule->placement[i].job == own->trigger[named].job;
  }
  own->possible = own->machine == rule->machine && named == own->triggers;
  own->exact = own->exact || rule->placements == own->triggers;
}

/* Any other rule must be that of one machine, with room for the features. */
static void check_use(const pm_wct_book_rule *rule, candidate *found, size_t *triggers) {
  int32_t machine = rule->machine;
  bool own = rule->placements == 0 || machine != PM_WCT_NO_MACHINE;
  size_t features = 0;
  for (size_t i = 0; i < rule->entries; i++) {
    const candidate *used = &found[rule->entry[i].column];
    if (used->possible && used->triggers > 0) {
      machine = machine == PM_WCT_NO_MACHINE ? used->machine : machine;
      own = own && used->machine == machine;
      features++;
      *triggers += used->triggers;
    }
  }
  for (size_t i = 0; i < rule->entries; i++) {
    candidate *used = &found[rule->entry[i].column];
    used->possible &= own && features <= PM_WCT_MAX_FEATURES && *triggers <= MOST_TRIGGERS;
    used->monotone &=
        rule->entry[i].coefficient > 0 ? rule->min == -PM_WCT_OPEN : rule->max == PM_WCT_OPEN;
  }
}

/* Turns the rule's entries for features into triggers. Features are numbered by their first job,
 * since their variables differ from machine to machine. Returns false without memory. */
static bool absorb_features(pm_wct_rulebook *book, pm_wct_book_rule *rule) {
  pm_wct_entry used[PM_WCT_MAX_FEATURES] = {0};
  size_t kept = 0;
  for (size_t i = 0; i < rule->entries; i++) {
    const pm_wct_book_variable *variable = &book->variable[rule->entry[i].column];
    if (variable->machine == PM_WCT_NO_MACHINE) {
      rule->entry[kept++] = rule->entry[i];
      continue;
    }
    size_t place = rule->features++;
    for (;
         place > 0 && book->variable[used[place - 1].column].trigger->job > variable->trigger->job;
         place--) {
      used[place] = used[place - 1];
    }
    used[place] = rule->entry[i];
    rule->triggers += variable->triggers;
    rule->machine = variable->machine;
  }
  rule->entries = kept;
  if (rule->features == 0) {
    return true;
  }
  rule->feature = pm_wct_take(&book->pool, rule->features, sizeof *rule->feature);
  rule->trigger = pm_wct_take(&book->pool, rule->triggers, sizeof *rule->trigger);
  if (book->pool.failed) {
    return false;
  }
  for (size_t f = 0, count = 0; f < rule->features; f++) {
    const pm_wct_book_variable *variable = &book->variable[used[f].column];
    rule->feature[f] = used[f].coefficient;
    for (size_t i = 0; i < variable->triggers; i++) {
      rule->trigger[count++] = (pm_wct_trigger){variable->trigger[i].job, (uint32_t)f};
    }
  }
  qsort(rule->trigger, rule->triggers, sizeof *rule->trigger, by_job);
  return true;
}

static void choose_features(pm_wct_rulebook *book, candidate *found) {
  size_t triggers = 0;
  for (const pm_wct_book_rule *rule = book->rule; rule < book->rule + book->rules; rule++) {
    int means = meaning(rule, found);
    if (means == OTHER) {
      check_use(rule, found, &triggers);
    } else if (means & HOLDS) {
      check_hold(rule, &found[rule->entry->column]);
    }
  }
  for (size_t i = 0; i < book->variables; i++) {
    found[i].possible &= found[i].triggers > 0 && (found[i].exact || found[i].monotone);
    if (found[i].possible) {
      book->variable[i].machine = found[i].machine;
      book->variable[i].trigger = found[i].trigger;
      book->variable[i].triggers = found[i].triggers;
      book->variable[i].range = 0;
    }
  }
}

bool pm_wct_find_features(pm_wct_rulebook *book) {
  size_t placements = 0;
  for (size_t r = 0; r < book->rules; r++) {
    placements += book->rule[r].entries == 1 ? book->rule[r].placements : 0;
  }
  candidate *found = pm_wct_take(&book->pool, book->variables, sizeof *found);
  pm_wct_trigger *trigger = pm_wct_take(&book->pool, placements, sizeof *trigger);
  if (book->pool.failed) {
    return false;
  }
  for (size_t i = 0; i < book->variables; i++) {
    found[i] = (candidate){.possible = book->variable[i].range == 1 && book->variable[i].cost == 0,
                           .monotone = true,
                           .machine = PM_WCT_NO_MACHINE};
  }
  collect_triggers(book, found, trigger);
  choose_features(book, found);
  size_t kept = 0;
  for (size_t r = 0; r < book->rules; r++) {
    if (meaning(&book->rule[r], found) == OTHER) {
      book->rule[kept] = book->rule[r];
      if (!absorb_features(book, &book->rule[kept++])) {
        return false;
      }
    }
  }
  book->rules = kept;
  return true;
}
