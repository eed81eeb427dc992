/* Lists and makes the moves of load networks. A state's bound is the relaxation's, with each
 * machine's shortest path replaced by its path so far and the shortest one from there. */
#include "load_network/walk.h"

#include "load_network/windows.h"

#include <math.h>
#include <string.h>

/* A state's sums of the values after the job, as if no machine took it. */
typedef struct {
  int64_t hard;
  double soft;
  size_t stranded; /* machines that must take the job, or never reach the end */
  size_t last_stranded;
} outlook;

/* Adds what a machine of `loads` has paid for `jobs` under the row that limits them. */
static void add_tolls(const pm_wct_load_walk *self, const pm_wct_loads *loads, int64_t jobs,
                      outlook *view) {
  const pm_wct_relaxation *relaxation = self->relaxation;
  view->hard -= relaxation->row_ticks[loads->most_jobs_row] * jobs;
  if (self->ranked) {
    view->soft -=
        relaxation->price[loads->most_jobs_row] * (double)jobs / relaxation->standing.temperature;
  }
}

static outlook look_ahead(const pm_wct_load_walk *self, const int64_t *entry) {
  outlook view = {.hard = self->bound_base};
  size_t place = 0;
  for (const pm_wct_loads *loads = self->loads; place < self->machines; loads++) {
    for (size_t end = place + (size_t)loads->network.machines; place < end; place++) {
      int64_t load = pm_wct_load_of(self, entry[place]);
      int64_t value = pm_wct_hard_at(loads, load);
      if (value > PM_WCT_FAR / 2) {
        view.stranded++;
        view.last_stranded = place;
      } else {
        view.hard += value;
        view.soft += self->ranked ? pm_wct_soft_at(loads, load) : 0;
      }
      if (loads->most_jobs > 0) {
        add_tolls(self, loads, pm_wct_jobs_of(self, entry[place]), &view);
      }
    }
  }
  return view;
}

/* Bounds and ranks the move that takes a machine from `load` to a schedule of cost `total` so far.
 * Returns whether it can lead to a schedule that matters. */
static bool price_move(const pm_wct_load_walk *self, const pm_wct_loads *loads, outlook view,
                       int64_t load, int64_t total, pm_wct_move *move) {
  int precision = self->relaxation->precision;
  int64_t end = load + loads->p[self->step];
  if (loads->most_jobs > 0) {
    add_tolls(self, loads, 1, &view);
  }
  move->bound = pm_wct_ticks(total, precision) + view.hard + pm_wct_hard_at(loads, end) -
                (view.stranded == 0 ? pm_wct_hard_at(loads, load) : 0);
  if (move->bound > pm_wct_ticks(self->upper - 1, precision)) {
    return false;
  }
  if (self->ranked) {
    move->rank = (double)total / loads->soft.temperature + view.soft + pm_wct_soft_at(loads, end) -
                 (view.stranded == 0 ? pm_wct_soft_at(loads, load) : 0);
  }
  return true;
}

/* A coarse line's windows say nothing of the latest start. */
static pm_wct_window starts_of(const pm_wct_loads *loads, size_t j) {
  pm_wct_window starts = loads->network.window[j];
  if (loads->grain > 0) {
    starts.first <<= loads->grain;
    starts.last =
        pm_wct_min(pm_wct_latest_useful_load(loads->plain, j), loads->greatest_load - loads->p[j]);
  }
  return starts;
}

static int64_t added_entry(const pm_wct_load_walk *self, const pm_wct_loads *loads, size_t j) {
  return (loads->p[j] << self->count_bits) + (loads->most_jobs > 0);
}

/* Widens the format to the states that the moves from this one lead to. */
static void make_room_for(const pm_wct_load_walk *self, const int64_t *entry,
                          pm_wct_state_format *format) {
  for (const pm_wct_loads *loads = self->loads; loads < self->loads + self->networks; loads++) {
    format->least = pm_wct_min(format->least, self->likeness == NULL ? entry[0] : 0);
    entry += loads->network.machines;
    format->greatest = pm_wct_max(format->greatest, entry[-1]);
  }
}

/* Of machines with equal entries in one network, only the first gets a move. */
static size_t list_moves(const pm_wct_walk *walk, const int64_t *entry, int64_t cost,
                         pm_wct_move *move, pm_wct_listing *listing) {
  pm_wct_state_format *format = &listing->format;
  const pm_wct_load_walk *self = (const pm_wct_load_walk *)walk;
  outlook view = self->relaxation == NULL ? (outlook){0} : look_ahead(self, entry);
  size_t j = self->step;
  size_t count = 0;
  size_t first = 0;
  for (const pm_wct_loads *loads = self->loads; first < self->machines && view.stranded < 2;
       first += (size_t)loads->network.machines, loads++) {
    pm_wct_window starts = starts_of(loads, j);
    size_t end = first + (size_t)loads->network.machines;
    end = view.stranded == 0 ? end : pm_wct_min_size(end, view.last_stranded + 1);
    for (size_t place = pm_wct_max_size(first, view.last_stranded);
         place < end && pm_wct_load_of(self, entry[place]) <= starts.last; place++) {
      int64_t load = pm_wct_load_of(self, entry[place]);
      if (load < starts.first || (place > first && entry[place] == entry[place - 1]) ||
          (loads->most_jobs > 0 && pm_wct_jobs_of(self, entry[place]) == loads->most_jobs)) {
        continue;
      }
      pm_wct_wide total = self->constant + cost + pm_wct_arc_cost(loads, j, load);
      move[count] = (pm_wct_move){{0, (uint32_t)place}, (double)(int64_t)total, (int64_t)total};
      if (total < self->upper &&
          (self->relaxation == NULL ||
           price_move(self, loads, view, load, (int64_t)total, &move[count]))) {
        format->greatest = pm_wct_max(format->greatest, entry[place] + added_entry(self, loads, j));
        count++;
      }
    }
  }
  if (count == 0) {
    return 0;
  }
  make_room_for(self, entry, format);
  return self->judge == NULL ? count : self->judge(self, entry, cost, move, count);
}

/* Gives job j to the machine at `place`, and returns that machine's new place. */
static size_t place_job(const pm_wct_load_walk *self, int64_t *entry, size_t j, size_t place) {
  size_t end = self->networks == 1 ? self->machines : place + 1;
  while (end < self->machines && self->network_at[end] == self->network_at[place]) {
    end++;
  }
  int64_t added = added_entry(self, &self->loads[self->network_at[place]], j);
  return pm_wct_raise_entry(entry, end, place, added);
}

/* With a likeness the entries are only details, and the sorted futures that follow tell states
 * apart. */
static int64_t make_move(const pm_wct_walk *walk, const int64_t *parent, uint32_t choice,
                         int64_t *entry) {
  const pm_wct_load_walk *self = (const pm_wct_load_walk *)walk;
  for (size_t place = 0; place < self->machines; place++) {
    entry[place] = parent[place];
  }
  const pm_wct_loads *loads = &self->loads[self->network_at[choice]];
  int64_t cost = (int64_t)pm_wct_arc_cost(loads, self->step, pm_wct_load_of(self, entry[choice]));
  place_job(self, entry, self->step, choice);
  int64_t *future = entry + self->machines;
  for (size_t place = self->machines; self->likeness != NULL && place-- > 0;) {
    future[place] = self->likeness[self->step * self->networks + self->network_at[place]];
    pm_wct_raise_entry(future, self->machines, place, entry[place]);
  }
  return cost;
}

static void begin_step(pm_wct_walk *walk, size_t step) {
  pm_wct_load_walk *self = (pm_wct_load_walk *)walk;
  self->step = step;
  for (size_t g = 0; self->relaxation != NULL && g < self->networks; g++) {
    pm_wct_next_row(&self->loads[g], step, self->ranked);
  }
  self->bound_base -= self->relaxation == NULL ? 0 : self->relaxation->row_ticks[step];
  if (self->brief_judge != NULL) {
    self->brief_judge(self);
  }
}

/* Replays the choices, carrying each machine's name along with its entry. */
static void name_machines(const pm_wct_load_walk *self, uint32_t *choice, int64_t *entry,
                          uint32_t *name) {
  for (size_t place = 0; place < self->machines; place++) {
    name[place] = (uint32_t)place;
  }
  for (size_t j = 0; j < self->walk.steps; j++) {
    choice[j] = pm_wct_move_name(name, choice[j], place_job(self, entry, j, choice[j]));
  }
}

int pm_wct_count_bits(const pm_wct_loads *loads, size_t networks) {
  int bits = 0;
  for (size_t g = 0; g < networks; g++) {
    while (loads[g].most_jobs >> bits > 0) {
      bits++;
    }
  }
  return bits;
}

static void begin_walk(pm_wct_load_walk *self, const int64_t *first) {
  const pm_wct_relaxation *relaxation = self->relaxation;
  pm_wct_wide base = 0;
  for (size_t g = 0, place = 0; g < self->networks; g++) {
    int64_t machines = self->loads[g].network.machines;
    base -= relaxation == NULL ? 0 : (pm_wct_wide)machines * relaxation->shortest[g];
    for (; machines > 0; machines--) {
      self->network_at[place++] = (uint32_t)g;
    }
  }
  if (relaxation != NULL) {
    base += relaxation->ticks - pm_wct_ticks(self->constant, relaxation->precision);
  }
  self->bound_base = (int64_t)base;
  self->count_bits = pm_wct_count_bits(self->loads, self->networks);
  self->walk = (pm_wct_walk){
      .steps = self->loads->n,
      .entries = (self->likeness == NULL ? 1 : 2) * self->machines,
      .details = self->likeness == NULL ? 0 : self->machines,
      .first = first,
      .most_moves = self->machines,
      .state_work = 50 + (relaxation == NULL ? 50 : 12) * self->machines,
      .begin_step = begin_step,
      .list_moves = list_moves,
      .make_move = make_move,
  };
}

/* A schedule that the beam did not reach took a dropped move, or costs at least `upper`. */
static bool walk_tables(pm_wct_load_walk *self, pm_wct_beam *beam, int64_t *bound) {
  pm_wct_pool pool = {.budget = self->loads->budget};
  int64_t *entry = pm_wct_take(&pool, 2 * self->machines, sizeof *entry);
  self->network_at = pm_wct_take(&pool, 2 * self->machines, sizeof *self->network_at);
  bool fits = !pool.failed;
  if (fits) {
    begin_walk(self, entry);
    beam->most_cost = self->upper - 1 - self->constant;
    fits = pm_wct_run_beam(beam, &self->walk, pool.budget);
  }
  if (fits && beam->finished) {
    int precision = self->relaxation == NULL ? 0 : self->relaxation->precision;
    bool lossless = beam->least_dropped == INT64_MAX;
    *bound = lossless ? self->upper
                      : pm_wct_min(self->upper, pm_wct_whole_cost(beam->least_dropped, precision));
    if (beam->cost < INT64_MAX) {
      name_machines(self, beam->choice, entry, self->network_at + self->machines);
    }
  }
  pm_wct_release(&pool);
  return fits;
}

bool pm_wct_walk_loads(pm_wct_load_walk *walk, pm_wct_beam *beam, int64_t *bound) {
  pm_wct_relaxation *relaxation = walk->relaxation;
  beam->finished = false;
  beam->cost = INT64_MAX;
  *bound = 0;
  if (relaxation != NULL && !pm_wct_measure(relaxation)) {
    *bound = pm_wct_is_open(relaxation) ? 0 : relaxation->upper;
    return true;
  }
  if (walk->ranked && isnan(pm_wct_warm(relaxation))) {
    return false;
  }
  walk->machines = 0;
  for (size_t g = 0; g < walk->networks; g++) {
    walk->machines += (size_t)walk->loads[g].network.machines;
  }
  return pm_wct_stopped(walk->loads->budget) || walk_tables(walk, beam, bound);
}
