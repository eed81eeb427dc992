/* Decides whether a model needs start times, and finds its unit of time and its horizon.
 *
 * After the `settled` time no start is forbidden but by a deadline, and no cost falls. Call a job
 * active from its start, or its first task, until it has ended with all its tasks and lags. If no
 * job is active at some later time, all that follow can start a unit earlier. So some best schedule
 * ends by the `horizon`, when all jobs have been active one after the other.
 *
 * If no cost ever falls, and all lengths and all openings of ranges are multiples of the `unit`,
 * rounding all starts down to such multiples harms no solution either. */
#include "rulebook/book.h"

#define MOST_TOLLS (1 << 20)

static int64_t earliest_of(const pm_wct_rulebook *book, const pm_wct_model *model, size_t job) {
  return model->earliest == NULL ? 0 : model->earliest[book->order[job]];
}

static int64_t latest_of(const pm_wct_rulebook *book, const pm_wct_model *model, size_t job) {
  return model->latest == NULL ? INT64_MAX : model->latest[book->order[job]];
}

pm_wct_window pm_wct_given_starts(const pm_wct_rulebook *book, const pm_wct_model *model,
                                  size_t job) {
  return (pm_wct_window){earliest_of(book, model, job), latest_of(book, model, job)};
}

static void read_curve(pm_wct_rulebook *book, pm_wct_curve curve, pm_wct_window starts) {
  for (size_t i = 0; i < curve.count; i++) {
    const pm_wct_piece *piece = &curve.piece[i];
    pm_wct_window own = pm_wct_overlap(starts, (pm_wct_window){piece->first, piece->last});
    if (pm_wct_window_is_empty(own)) {
      continue;
    }
    bool follows = piece > curve.piece && own.first > starts.first;
    bool opens = !follows || piece[-1].last + 1 < piece->first;
    bool drops = follows && piece[-1].value + piece[-1].slope *
                                                  (pm_wct_wide)(piece[-1].last - piece[-1].first) >
                                piece->value;
    bool falls = piece->slope < 0 && own.first < own.last;
    book->unit = opens ? pm_wct_gcd(own.first, book->unit) : book->unit;
    book->settled = pm_wct_max(book->settled, falls ? own.last : opens || drops ? own.first : 0);
    book->regular = book->regular && !drops && !falls;
  }
  book->curved = book->curved || curve.count > 0;
}

static void read_jobs(pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t n = book->problem.n;
  size_t m = book->problem.m;
  for (size_t j = 0; j < n; j++) {
    pm_wct_window starts = pm_wct_given_starts(book, model, j);
    book->unit = pm_wct_gcd(starts.first, book->unit);
    book->settled = pm_wct_max(book->settled, starts.first);
    for (size_t k = 0; k < book->running; k++) {
      book->unit = pm_wct_gcd(book->duration[k * n + j], book->unit);
      if (model->curve != NULL && book->allowed[j * m + k]) {
        read_curve(book, model->curve[book->order[j] * m + k], starts);
      }
    }
  }
}

/* Whether some machine could start a job after its deadline, were it to keep to any order. Where
 * the machines are alike, only Smith's order counts. */
static bool has_deadlines(const pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t n = book->problem.n;
  bool found = false;
  for (size_t k = 0; k < book->running; k++) {
    const int64_t *duration = book->duration + k * n;
    const uint8_t *allowed = book->allowed + k;
    int64_t total = 0;
    for (size_t j = 0; j < n; j++) {
      total += allowed[j * book->problem.m] ? duration[j] : 0;
    }
    int64_t load = 0;
    for (size_t j = 0; j < n; j++) {
      if (allowed[j * book->problem.m]) {
        int64_t start = duration[j] == 0 ? 0 : book->alike ? load : total - duration[j];
        found = found || latest_of(book, model, j) < start;
        load += duration[j];
      }
    }
  }
  return found;
}

static int64_t longest_duration(const pm_wct_rulebook *book, size_t job) {
  int64_t longest = 0;
  for (size_t k = 0; k < book->running; k++) {
    longest = pm_wct_max(longest, book->duration[k * book->problem.n + job]);
  }
  return longest;
}

void pm_wct_measure_time(pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t n = book->problem.n;
  book->regular = true;
  book->unit = pm_wct_unit_of_links(book);
  read_jobs(book, model);
  book->timed = book->curved || book->settled > 0 || book->delays + book->resources > 0 ||
                has_deadlines(book, model);
  book->unit = book->regular ? pm_wct_max(book->unit, 1) : 1;
  book->settled /= book->unit;
  pm_wct_scale_links(book);
  for (size_t i = 0; i < n * book->problem.m; i++) {
    book->duration[i] /= book->unit;
  }
  book->horizon = book->settled;
  int64_t brisk_horizon = book->settled;
  for (size_t j = 0; j < n; j++) {
    book->problem.p[j] /= book->unit;
    book->horizon += pm_wct_active_time(book, j, longest_duration(book, j));
    brisk_horizon += 2 * pm_wct_active_time(book, j, book->problem.p[j]);
  }
  size_t links = book->delays + book->resources;
  int64_t times = pm_wct_min(book->horizon, brisk_horizon) + 1;
  book->toll_times = links > 0 && times < MOST_TOLLS / (int64_t)links ? (size_t)times : 0;
  book->complete = book->timed;
  for (size_t j = 0; j < n; j++) {
    book->complete =
        book->complete && latest_of(book, model, j) / book->unit <= pm_wct_last_start(book);
  }
}
