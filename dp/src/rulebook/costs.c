/* Gives each job, on each machine, one curve with its allowed starts and their whole cost. The
 * least that a job pays in fees and for its curve goes into the offset. */
#include "rulebook/book.h"

#include <stdlib.h>
#include <string.h>

/* A job that costs this many times more to run than to turn down says nothing about the others. */
#define HOPELESS 1000

typedef struct {
  pm_wct_rulebook *book;
  const pm_wct_model *model;
  int64_t *load_before; /* [k * n + j], in that machine's Smith order */
  pm_wct_piece *next;   /* room for pieces */
} scribe;

/* A piece in the book's unit of time, whose numbers may still be too large. */
typedef struct {
  pm_wct_window starts;
  pm_wct_wide value;
  pm_wct_wide slope;
} wide_piece;

static const pm_wct_piece free_piece = {0, INT64_MAX, 0, 0};

static pm_wct_curve given_curve(const scribe *self, size_t job, size_t machine) {
  const pm_wct_rulebook *book = self->book;
  size_t column = book->order[job] * book->problem.m + machine;
  bool given =
      self->model->curve != NULL && machine < book->running && self->model->curve[column].count > 0;
  return given ? self->model->curve[column] : (pm_wct_curve){&free_piece, 1};
}

static int64_t given_fee(const scribe *self, size_t job, size_t machine) {
  const pm_wct_rulebook *book = self->book;
  return self->model->fee == NULL ? 0
                                  : self->model->fee[book->order[job] * book->problem.m + machine];
}

static wide_piece scaled_piece(const scribe *self, size_t job, size_t machine, pm_wct_piece piece) {
  const pm_wct_rulebook *book = self->book;
  pm_wct_window starts = {0, 0};
  if (machine < book->running && !book->timed) {
    starts.last = self->load_before[machine * book->problem.n + job];
  } else if (machine < book->running) {
    starts = pm_wct_overlap(pm_wct_given_starts(book, self->model, job),
                            (pm_wct_window){piece.first, piece.last});
    starts.first = (int64_t)pm_wct_ceil_div(starts.first, book->unit);
    starts.last =
        pm_wct_min((int64_t)pm_wct_floor_div(starts.last, book->unit), pm_wct_last_start(book));
  }
  if (!book->allowed[job * book->problem.m + machine] || pm_wct_window_is_empty(starts)) {
    return (wide_piece){.starts = {0, -1}};
  }
  pm_wct_wide value = (pm_wct_wide)piece.value + given_fee(self, job, machine) +
                      piece.slope * ((pm_wct_wide)starts.first * book->unit - piece.first);
  return (wide_piece){starts, value,
                      starts.first < starts.last ? piece.slope * (pm_wct_wide)book->unit : 0};
}

static pm_wct_wide last_value(wide_piece piece) {
  return piece.value + piece.slope * (piece.starts.last - piece.starts.first);
}

/* The job's share of the offset stays small even where all its starts are very dear. */
static int64_t least_extra_cost(const scribe *self, size_t job) {
  const pm_wct_problem *problem = &self->book->problem;
  pm_wct_wide least = PM_WCT_DEAREST;
  for (size_t k = 0; k < problem->m; k++) {
    pm_wct_curve curve = given_curve(self, job, k);
    for (size_t i = 0; i < curve.count; i++) {
      wide_piece piece = scaled_piece(self, job, k, curve.piece[i]);
      pm_wct_wide own = piece.slope < 0 ? last_value(piece) : piece.value;
      pm_wct_wide most = given_fee(self, job, k) + PM_WCT_DEAREST / (int64_t)problem->n;
      own = own < most ? own : most;
      least = !pm_wct_window_is_empty(piece.starts) && own < least ? own : least;
    }
  }
  return least == PM_WCT_DEAREST ? 0 : (int64_t)least;
}

/* Drops the starts that cost more than PM_WCT_DEAREST. Returns whether any is left. */
static bool trim(pm_wct_rulebook *book, wide_piece *piece) {
  pm_wct_wide spare = PM_WCT_DEAREST - piece->value;
  pm_wct_wide width = piece->starts.last - piece->starts.first;
  if (spare < 0) {
    pm_wct_wide skipped = piece->slope < 0 ? pm_wct_ceil_div(-spare, -piece->slope) : width + 1;
    book->clipped = true;
    if (skipped > width) {
      return false;
    }
    piece->starts.first += (int64_t)skipped;
    piece->value += piece->slope * skipped;
  } else if (piece->slope > 0 && spare / piece->slope < width) {
    book->clipped = true;
    piece->starts.last = piece->starts.first + (int64_t)(spare / piece->slope);
  }
  piece->slope = piece->starts.first < piece->starts.last ? piece->slope : 0;
  return true;
}

static pm_wct_curve write_curve(const scribe *self, size_t job, size_t machine, int64_t least) {
  pm_wct_rulebook *book = self->book;
  pm_wct_curve given = given_curve(self, job, machine);
  int64_t w = pm_wct_weights_on(book, machine)[job];
  int64_t p = book->duration[machine * book->problem.n + job];
  size_t count = 0;
  for (size_t i = 0; i < given.count; i++) {
    wide_piece piece = scaled_piece(self, job, machine, given.piece[i]);
    piece.value += (pm_wct_wide)w * (piece.starts.first + p) - least;
    piece.slope += w;
    if (!pm_wct_window_is_empty(piece.starts) && trim(book, &piece)) {
      self->next[count++] = (pm_wct_piece){piece.starts.first, piece.starts.last,
                                           (int64_t)piece.value, (int64_t)piece.slope};
    }
  }
  return (pm_wct_curve){self->next, count};
}

/* Machines on which the job has the same curve share its pieces. */
static void write_job(scribe *self, size_t job) {
  pm_wct_rulebook *book = self->book;
  pm_wct_curve *curve = book->curve + job * book->problem.m;
  int64_t least = least_extra_cost(self, job);
  book->offset += least;
  for (size_t k = 0; k < book->problem.m; k++) {
    curve[k] = write_curve(self, job, k, least);
    size_t same = 0;
    while (same < k &&
           (curve[same].count != curve[k].count ||
            memcmp(curve[same].piece, self->next, curve[k].count * sizeof *self->next) != 0)) {
      same++;
    }
    self->next += same == k ? curve[k].count : 0;
    curve[k] = curve[same];
    book->allowed[job * book->problem.m + k] = curve[k].count > 0;
    book->fee[k * book->problem.n + job] = curve[k].count > 0 ? given_fee(self, job, k) - least : 0;
  }
}

/* Returns about what a unit of time can matter to the cost. */
static int64_t steepness_of(pm_wct_curve curve) {
  int64_t steepness = 0;
  for (size_t i = 0; i < curve.count; i++) {
    steepness = pm_wct_max(steepness, llabs(curve.piece[i].slope));
  }
  pm_wct_window span = pm_wct_curve_span(curve);
  pm_wct_window costs = pm_wct_costs_within(curve, span);
  return curve.count < 2
             ? steepness
             : pm_wct_max(steepness, (costs.last - costs.first - 1) / (span.last - span.first) + 1);
}

static bool is_hopeless(const pm_wct_rulebook *book, size_t job) {
  bool hopeless = book->running < book->problem.m;
  int64_t absence = hopeless ? pm_wct_curve_at(pm_wct_curve_of(book, job, book->running), 0) : 0;
  for (size_t k = 0; k < book->running && hopeless; k++) {
    pm_wct_curve curve = pm_wct_curve_of(book, job, k);
    hopeless = pm_wct_costs_within(curve, pm_wct_curve_span(curve)).first / HOPELESS > absence;
  }
  return hopeless;
}

static void add_up(pm_wct_rulebook *book) {
  const pm_wct_problem *problem = &book->problem;
  pm_wct_wide least = 0;
  pm_wct_wide worst = 0;
  for (size_t j = 0; j < problem->n; j++) {
    pm_wct_window costs = {0, -1};
    book->steepness[j] = problem->w[j];
    for (size_t k = 0; k < problem->m; k++) {
      pm_wct_curve curve = pm_wct_curve_of(book, j, k);
      costs = pm_wct_hull(costs, pm_wct_costs_within(curve, pm_wct_curve_span(curve)));
      book->steepness[j] = pm_wct_max(book->steepness[j], steepness_of(curve));
    }
    least += pm_wct_window_is_empty(costs) ? 0 : costs.first;
    worst += pm_wct_window_is_empty(costs) ? 0 : costs.last;
    book->likely_p[j] = is_hopeless(book, j) ? 0 : problem->p[j];
    book->scale += (double)book->steepness[j] * (double)book->likely_p[j];
  }
  book->clipped = book->clipped || worst > PM_WCT_DEAREST;
  book->worst = worst > PM_WCT_DEAREST ? PM_WCT_DEAREST : (int64_t)worst;
  book->least =
      pm_wct_max(problem->base, least > PM_WCT_DEAREST ? PM_WCT_DEAREST + 1 : (int64_t)least);
}

/* Forbidden jobs count too, so that machines that are alike get the same curves. */
static void find_loads(const scribe *self) {
  const pm_wct_rulebook *book = self->book;
  size_t n = book->problem.n;
  for (size_t k = 0; k < book->running && !book->timed; k++) {
    int64_t load = 0;
    for (size_t step = 0; step < n; step++) {
      size_t i = k * n + book->smith[k * n + step];
      self->load_before[i] = load;
      load += book->length[i];
    }
  }
}

bool pm_wct_copy_costs(pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t n = book->problem.n;
  size_t m = book->problem.m;
  scribe self = {.book = book, .model = model};
  size_t pieces = 0;
  for (size_t j = 0; j < n; j++) {
    for (size_t k = 0; k < m; k++) {
      pieces += given_curve(&self, j, k).count;
    }
  }
  self.next = pm_wct_take(&book->pool, pieces, sizeof *self.next);
  self.load_before = pm_wct_alloc(&book->budget, n * m, sizeof *self.load_before);
  book->curve = pm_wct_take(&book->pool, n * m, sizeof *book->curve);
  book->fee = pm_wct_take(&book->pool, n * m, sizeof *book->fee);
  book->steepness = pm_wct_take(&book->pool, n, sizeof *book->steepness);
  book->likely_p = pm_wct_take(&book->pool, n, sizeof *book->likely_p);
  bool fits = !book->pool.failed && self.load_before != NULL;
  if (fits) {
    find_loads(&self);
    for (size_t j = 0; j < n; j++) {
      write_job(&self, j);
    }
    add_up(book);
  }
  pm_wct_free(&book->budget, self.load_before);
  return fits;
}
