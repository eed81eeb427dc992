/* Gives a delay or a resource one row for each time t, over the columns "has started by".
 *
 *   delay:    after has started by t  <=  before has ended by t - lag, or does not run
 *   resource: the demands of the tasks that have started by t, less of those that have ended by t
 *             <=  the capacity */
#include "rules/tolls.h"

#define MOST_TERMS (1 << 22)
#define GREATEST_DEMAND (1 << 20)

typedef struct {
  pm_wct_ruled *ruled;
  pm_wct_draft *rows;
  size_t first_column[PM_WCT_MAX_RULED_MACHINES]; /* of each group's slots, before the extras */
} toll_writer;

static bool runs_jobs(const pm_wct_ruled *ruled, size_t g) {
  return ruled->group[g].leader < ruled->scope.book->running;
}

/* The job's starts or ends over all machines that run it. */
static pm_wct_window times_of(const pm_wct_ruled *ruled, size_t job, bool ends) {
  pm_wct_window all = {0, -1};
  for (size_t g = 0; g < ruled->groups && runs_jobs(ruled, g); g++) {
    pm_wct_window own = ruled->loads[g].whole[job];
    int64_t p = ends ? ruled->loads[g].p[job] : 0;
    all = pm_wct_hull(all, (pm_wct_window){own.first + p, own.last + p});
  }
  return all;
}

static pm_wct_window toll_times(const pm_wct_ruled *ruled) {
  return (pm_wct_window){0, (int64_t)ruled->scope.book->toll_times - ruled->untolled - 1};
}

/* At other times the row cannot be broken, or follows from the last. */
static pm_wct_window times_of_delay(const pm_wct_ruled *ruled, pm_wct_delay delay) {
  pm_wct_window times = times_of(ruled, delay.after, false);
  pm_wct_window ends = times_of(ruled, delay.before, true);
  times.last =
      pm_wct_window_is_empty(ends) ? -1 : pm_wct_min(times.last, ends.last + delay.lag - 1);
  return pm_wct_overlap(times, toll_times(ruled));
}

static pm_wct_window times_of_task(const pm_wct_ruled *ruled, pm_wct_task task) {
  pm_wct_window starts = times_of(ruled, task.job, false);
  pm_wct_window times = {starts.first + task.offset, starts.last + task.offset + task.length - 1};
  return pm_wct_window_is_empty(starts) ? starts : pm_wct_overlap(times, toll_times(ruled));
}

static bool holds(pm_wct_window window, int64_t time) {
  return window.first <= time && time <= window.last;
}

static double width_of(pm_wct_window window) {
  return pm_wct_window_is_empty(window) ? 0 : (double)(window.last - window.first + 1);
}

bool pm_wct_affords_time_rows(const pm_wct_ruled *ruled) {
  const pm_wct_rulebook *book = ruled->scope.book;
  double times = 0;
  for (size_t i = 0; i < book->delays; i++) {
    times += width_of(times_of_delay(ruled, book->delay[i]));
  }
  for (size_t r = 0; r < book->resources; r++) {
    for (size_t i = 0; i < book->resource[r].count; i++) {
      times += width_of(times_of_task(ruled, book->resource[r].task[i]));
    }
  }
  return times > 0 && 2 * times * (double)ruled->groups < MOST_TERMS;
}

static void add_term(const toll_writer *self, size_t column, int64_t coefficient) {
  pm_wct_formulation *of = &self->rows->of;
  if (self->rows->term != NULL) {
    self->rows->term[of->terms] =
        (pm_wct_term){(uint32_t)(of->n + of->more_rows), (uint32_t)column, coefficient};
  }
  of->terms++;
}

/* The extra variables come before the further columns, whose numbers are therefore put right last.
 */
#define TIME_COLUMN ((size_t)1 << 31)

static void add_started(const toll_writer *self, size_t job, int64_t time, bool ends,
                        int64_t coefficient) {
  const pm_wct_ruled *ruled = self->ruled;
  for (size_t g = 0; g < ruled->groups && runs_jobs(ruled, g); g++) {
    const pm_wct_start_table *table = &ruled->group[g].table;
    int64_t start = pm_wct_min(time - (ends ? ruled->loads[g].p[job] : 0), table->span[job].last);
    if (start >= table->span[job].first) {
      add_term(self, TIME_COLUMN + self->first_column[g] + (size_t)(table->origin[job] + start),
               coefficient);
    }
  }
}

/* The row's terms are at least 0 below its target, and at most `slack`. */
static void end_row(const toll_writer *self, size_t toll, int64_t target, int64_t slack,
                    bool continues) {
  pm_wct_draft *rows = self->rows;
  bool writes = rows->term != NULL;
  add_term(self,
           rows->of.networks * rows->of.n +
               (writes ? pm_wct_add_extra(rows, (pm_wct_extra){0, slack}) : 0),
           1);
  if (writes) {
    rows->target[rows->of.more_rows] = target;
    rows->continues[rows->of.time_rows] = continues;
    self->ruled->toll_of[rows->of.time_rows] = (uint32_t)toll;
  }
  rows->of.more_rows++;
  rows->of.time_rows++;
}

/* Once both jobs have surely started or ended, a row only compares their own columns. Its price
 * then goes to their own rows, and the bound loses nothing. Returns the times of the other rows
 * that could be broken or have a price. */
static pm_wct_window fold_tolls(const pm_wct_ruled *ruled, pm_wct_delay delay, float *toll) {
  pm_wct_window times = times_of_delay(ruled, delay);
  pm_wct_window starts = times_of(ruled, delay.after, false);
  int64_t settled = pm_wct_max(starts.last, times_of(ruled, delay.before, true).last + delay.lag);
  for (int64_t t = 0; t <= toll_times(ruled).last; t++) {
    if (t >= settled) {
      ruled->scope.price[delay.before] -= toll[t];
      ruled->scope.price[delay.after] += toll[t];
    }
    toll[t] = t >= settled || t < starts.first ? 0 : toll[t];
    times = toll[t] < 0 ? pm_wct_hull(times, (pm_wct_window){t, t}) : times;
  }
  return times;
}

static void add_delay(const toll_writer *self, size_t index) {
  const pm_wct_ruled *ruled = self->ruled;
  const pm_wct_rulebook *book = ruled->scope.book;
  pm_wct_delay delay = book->delay[index];
  pm_wct_window times = fold_tolls(ruled, delay, ruled->scope.toll + index * book->toll_times);
  for (int64_t t = times.first; t <= times.last; t++) {
    add_started(self, delay.after, t, false, 1);
    add_started(self, delay.before, t - delay.lag, true, -1);
    if (!runs_jobs(ruled, ruled->groups - 1)) {
      add_term(self, (ruled->groups - 1) * book->problem.n + delay.before, -1);
    }
    end_row(self, index * book->toll_times + (size_t)t, 0, 1, t > times.first);
  }
}

/* A row that cannot be broken stays while it has a price, which the jobs' prices make up for.
 * `times` has room for each task's. */
static void add_resource(const toll_writer *self, size_t index, pm_wct_window *times) {
  const pm_wct_rulebook *book = self->ruled->scope.book;
  pm_wct_resource resource = book->resource[index];
  pm_wct_window all = {0, -1};
  for (size_t i = 0; i < resource.count; i++) {
    bool counts = resource.task[i].demand <= GREATEST_DEMAND;
    times[i] = counts ? times_of_task(self->ruled, resource.task[i]) : (pm_wct_window){0, -1};
    all = pm_wct_hull(all, times[i]);
  }
  for (int64_t t = all.first; t <= all.last; t++) {
    int64_t demand = 0;
    for (size_t i = 0; i < resource.count; i++) {
      demand += holds(times[i], t) ? resource.task[i].demand : 0;
    }
    size_t toll = (book->delays + index) * book->toll_times + (size_t)t;
    bool needed = demand > resource.capacity || (demand > 0 && self->ruled->scope.toll[toll] < 0);
    for (size_t i = 0; i < resource.count && needed; i++) {
      pm_wct_task task = resource.task[i];
      if (holds(times[i], t)) {
        add_started(self, task.job, t - task.offset, false, task.demand);
        add_started(self, task.job, t - task.offset - task.length, false, -task.demand);
      }
    }
    if (needed) {
      end_row(self, toll, pm_wct_min(resource.capacity, demand),
              pm_wct_min(resource.capacity, demand), false);
    }
  }
}

void pm_wct_add_time_rows(pm_wct_ruled *ruled, pm_wct_draft *rows) {
  const pm_wct_rulebook *book = ruled->scope.book;
  if (!ruled->group->table.tolled) {
    return;
  }
  toll_writer self = {.ruled = ruled, .rows = rows};
  for (size_t g = 1; g < ruled->groups; g++) {
    self.first_column[g] = self.first_column[g - 1] + ruled->group[g - 1].table.slots;
  }
  for (size_t i = 0; i < book->delays; i++) {
    add_delay(&self, i);
  }
  for (size_t r = 0; r < book->resources; r++) {
    pm_wct_window *times = pm_wct_take(&ruled->pool, book->resource[r].count, sizeof *times);
    if (times != NULL) {
      add_resource(&self, r, times);
    }
  }
  for (size_t t = 0; t < rows->of.terms && rows->term != NULL; t++) {
    if (rows->term[t].column >= TIME_COLUMN) {
      rows->term[t].column +=
          (uint32_t)(rows->of.networks * rows->of.n + rows->of.extras - TIME_COLUMN);
    }
  }
  pm_wct_spend(ruled->budget, 10 * rows->of.terms);
}
