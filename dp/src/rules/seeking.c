/* The planner's ways to a solution. None but an exact beam proves anything. */
#include "diagram/walk.h"
#include "rules/planner.h"
#include "rules/walk.h"

#include <math.h>

#define BRANCH_WIDTH 100
/* Beams in branches get one part in so many of all work. */
#define BEAM_SHARE 6
/* Where both beams can walk, each finds schedules that the other misses. */
#define PERCENT_IN_TIME 70
/* For each job, from the beam's schedule. */
#define DESCENT_MOVES 100
#define DESCENT_HEAT 0.02

static void note_best(pm_wct_planner *planner, bool improved) {
  pm_wct_relaxation *relaxation = &planner->ruled.relaxation;
  planner->improved_at = improved ? planner->budget->work : planner->improved_at;
  relaxation->upper = pm_wct_min(relaxation->upper, pm_wct_planner_upper(planner));
}

static void offer(pm_wct_planner *planner, const uint32_t *machine, const pm_wct_window *values) {
  note_best(planner, pm_wct_offer_solution(&planner->best, machine, planner->start, values));
  if (planner->polishing &&
      pm_wct_offer_solution(&planner->trail, machine, planner->start, values)) {
    planner->failures = 0;
  }
}

void pm_wct_offer_list(pm_wct_planner *planner, bool floating) {
  const pm_wct_rulebook *book = planner->book;
  pm_wct_timetable *table = &planner->annealer.table;
  if (!book->timed) {
    offer(planner, planner->machine, NULL);
    return;
  }
  for (size_t step = 0; step < book->problem.n; step++) {
    size_t j = planner->order[step].job;
    table->order[step] = (uint32_t)j;
    table->machine[j] = planner->machine[j];
    table->wish[j] = book->regular ? 0 : (int64_t)(planner->order[step].time + 0.5);
  }
  table->floating = floating;
  pm_wct_time_all(table);
  for (size_t j = 0; j < book->problem.n; j++) {
    planner->start[j] = table->slot[j].start;
  }
  offer(planner, table->machine, NULL);
}

void pm_wct_offer_list_schedule(pm_wct_planner *planner) {
  const pm_wct_rulebook *book = planner->book;
  for (size_t j = 0; j < book->problem.n; j++) {
    planner->order[j] = (pm_wct_timed_job){0, book->listed[j]};
    planner->machine[j] = book->listed_machine[j];
  }
  pm_wct_offer_list(planner, false);
}

/* Returns null if the jobs' numbers are the order. */
static const pm_wct_timed_job *order_by_mean_start(pm_wct_planner *planner) {
  const pm_wct_rulebook *book = planner->book;
  const pm_wct_ruled *ruled = &planner->ruled;
  if (book->in_smith_order) {
    return NULL;
  }
  for (size_t j = 0; j < book->problem.n; j++) {
    planner->order[j] = (pm_wct_timed_job){pm_wct_running_start(ruled, j), j};
  }
  pm_wct_sort_by_time(planner->order, book->problem.n);
  return planner->order;
}

/* Puts each job where most of it is. Returns whether the scope leaves no other solution. */
static bool round_shares(pm_wct_planner *planner) {
  const pm_wct_ruled *ruled = &planner->ruled;
  const pm_wct_rulebook *book = planner->book;
  bool only = true;
  for (size_t j = 0; j < book->problem.n; j++) {
    double most = -INFINITY;
    for (uint32_t k = 0; k < book->problem.m; k++) {
      if (pm_wct_may_use(&ruled->scope, j, k) && !(pm_wct_share(ruled, j, k) <= most)) {
        most = pm_wct_share(ruled, j, k);
        planner->machine[j] = k;
      }
    }
    const pm_wct_window *starts = pm_wct_starts_on(&ruled->scope, j, planner->machine[j]);
    planner->start[j] = starts->first;
    only = only && ruled->scope.choices[j] == 1 && (!book->timed || starts->first == starts->last);
  }
  order_by_mean_start(planner);
  if (only && book->timed &&
      pm_wct_starts_clash(&planner->best, planner->machine, planner->start)) {
    return true;
  }
  for (size_t i = 0; i < book->variables; i++) {
    only = only &&
           pm_wct_values_of(&ruled->scope, i)->first == pm_wct_values_of(&ruled->scope, i)->last;
  }
  return only;
}

/* Both offer the schedule that they find, if any. */

static bool walk_in_order(pm_wct_planner *planner, size_t width, bool *found) {
  pm_wct_relaxation *relaxation = &planner->ruled.relaxation;
  pm_wct_ruled_beam beam = {.width = width,
                            .caution = planner->caution,
                            .order = order_by_mean_start(planner),
                            .machine = planner->machine};
  if (!pm_wct_walk_rules(&planner->ruled, &beam)) {
    return false;
  }
  *found = beam.found;
  if (beam.found) {
    pm_wct_offer_list(planner, false);
  }
  relaxation->standing.bound =
      pm_wct_max(relaxation->standing.bound, pm_wct_min(beam.bound, relaxation->upper));
  return true;
}

static bool walk_in_time(pm_wct_planner *planner, size_t width, bool *found) {
  const pm_wct_ruled *ruled = &planner->ruled;
  size_t n = planner->book->problem.n;
  pm_wct_time_beam beam = {.relaxation = &planner->ruled.relaxation,
                           .width = width,
                           .start = pm_wct_alloc(ruled->budget, n, sizeof *beam.start),
                           .taker = planner->machine};
  bool fits = beam.start != NULL && pm_wct_walk_in_time(&beam);
  *found = beam.found;
  for (size_t j = 0; j < n && beam.found; j++) {
    planner->order[j] = (pm_wct_timed_job){beam.start[j], j};
    planner->machine[j] = (uint32_t)ruled->group[planner->machine[j]].leader;
  }
  if (beam.found) {
    pm_wct_sort_by_time(planner->order, n);
    pm_wct_offer_list(planner, true);
  }
  pm_wct_free(ruled->budget, beam.start);
  return fits;
}

/* The walk in time knows no rules and no links, and needs networks that are cut. */
static bool prefers_time(pm_wct_planner *planner) {
  const pm_wct_rulebook *book = planner->book;
  bool possible = book->timed && book->rules == 0 && !pm_wct_has_links(book) &&
                  !planner->ruled.relaxation.guessed;
  return possible && pm_wct_random(&planner->seed, 100) < PERCENT_IN_TIME;
}

bool pm_wct_seek_by_beam(pm_wct_planner *planner, size_t width) {
  pm_wct_relaxation *relaxation = &planner->ruled.relaxation;
  if (!pm_wct_can_price(&planner->ruled) || !relaxation->is_cut || pm_wct_slack(relaxation) < 0) {
    return true;
  }
  uint64_t before = planner->budget->work;
  bool found = false;
  bool fits = prefers_time(planner) ? walk_in_time(planner, width, &found)
                                    : walk_in_order(planner, width, &found);
  if (!found && planner->book->timed) {
    round_shares(planner);
    pm_wct_offer_list(planner, true);
  }
  if (planner->book->timed) {
    note_best(planner,
              pm_wct_anneal(&planner->annealer, (uint64_t)DESCENT_MOVES * planner->book->problem.n,
                            DESCENT_HEAT));
  }
  planner->beam_work += planner->budget->work - before;
  return fits;
}

bool pm_wct_seek_in_branch(void *context, pm_wct_relaxation *relaxation) {
  pm_wct_planner *planner = context;
  const pm_wct_ruled *ruled = &planner->ruled;
  bool only = round_shares(planner);
  bool floating = planner->book->timed && planner->book->rules == 0;
  if (only) {
    offer(planner, planner->machine, pm_wct_values_of(&ruled->scope, 0));
    relaxation->standing.bound = relaxation->upper;
  } else if (floating || ruled->groups == planner->book->problem.m) {
    pm_wct_offer_list(planner, floating);
  }
  bool due = planner->beam_work * BEAM_SHARE < planner->budget->work - planner->polish_work;
  return only || !due || pm_wct_seek_by_beam(planner, BRANCH_WIDTH);
}
