/* The list schedule. A job goes where it adds least: its own cost, and a share of the delay to the
 * jobs that are still to come. That sum is also its first price. */
#include "rulebook/book.h"
#include "support/order.h"

#include <math.h>

#define LENDING_ROUNDS 100

int64_t pm_wct_due_time(const pm_wct_rulebook *book, size_t job) {
  int64_t least = INT64_MAX;
  int64_t due = 0;
  for (size_t k = 0; k < book->running; k++) {
    pm_wct_curve curve = pm_wct_curve_of(book, job, k);
    pm_wct_window span = pm_wct_curve_span(curve);
    int64_t own = pm_wct_costs_within(curve, span).first;
    if (own < least) {
      least = own;
      due = pm_wct_starts_up_to(curve, span, own).last + pm_wct_duration_of(book, job, k);
    }
  }
  return due;
}

/* A job's urgency is its steepness, but it lends that to the jobs that it waits for, until none of
 * them is behind it in Smith's order. `lent` has a 0 for each delay. */
static void find_urgency(const pm_wct_rulebook *book, double *urgency, double *lent) {
  const int64_t *p = book->problem.p;
  for (size_t j = 0; j < book->problem.n; j++) {
    urgency[j] = (double)book->steepness[j];
  }
  for (size_t step = 0; step < LENDING_ROUNDS * book->delays; step++) {
    size_t i = step % book->delays;
    size_t before = book->delay[i].before;
    size_t after = book->delay[i].after;
    double loan = (urgency[after] * (double)p[before] - urgency[before] * (double)p[after]) /
                  (double)pm_wct_max(p[before] + p[after], 1);
    loan = p[before] + book->delay[i].lag < 0 ? 0 : fmax(loan, -lent[i]);
    lent[i] += loan;
    urgency[before] += loan;
    urgency[after] -= loan;
  }
}

/* With start times, a job comes when Smith's order by urgency gets to it, or once it is due. */
static void choose_order(pm_wct_rulebook *book, const double *urgency, pm_wct_timed_job *order) {
  const pm_wct_problem *problem = &book->problem;
  for (size_t j = 0; j < problem->n; j++) {
    order[j] = (pm_wct_timed_job){
        book->timed ? (double)problem->p[j] / (fmax(urgency[j], 0) + 1e-9) : 0, j};
  }
  pm_wct_sort_by_time(order, problem->n);
  double level = 0;
  for (size_t step = 0; step < problem->n && book->timed; step++) {
    size_t j = order[step].job;
    order[step].time = fmax(level, (double)(pm_wct_due_time(book, j) - problem->p[j]));
    level += (double)book->likely_p[j] / (double)pm_wct_max_size(book->running, 1);
  }
  pm_wct_sort_by_time(order, problem->n);
  for (size_t step = 0; step < book->problem.n; step++) {
    book->listed[step] = (uint32_t)order[step].job;
  }
}

/* Returns the piece that holds the job's start at or after `start`, or its last one. */
static const pm_wct_piece *piece_near(pm_wct_curve curve, int64_t *start) {
  const pm_wct_piece *piece = pm_wct_piece_from(curve, *start);
  piece -= piece == curve.piece + curve.count;
  *start = pm_wct_max(*start, piece->first);
  return piece;
}

/* Stores each job's own cost as its price, and its slope there. */
static void place_jobs(pm_wct_rulebook *book, double *slope) {
  const pm_wct_problem *problem = &book->problem;
  int64_t load[PM_WCT_MAX_RULED_MACHINES] = {0};
  double weight = 0;
  for (size_t j = 0; j < problem->n; j++) {
    weight += (double)problem->w[j];
  }
  for (const uint32_t *job = book->listed; job < book->listed + problem->n; job++) {
    double least = INFINITY;
    int64_t end = 0;
    weight -= (double)problem->w[*job];
    for (uint32_t k = 0; k < problem->m; k++) {
      pm_wct_curve curve = pm_wct_curve_of(book, *job, k);
      int64_t p = book->length[k * problem->n + *job];
      int64_t start = p == 0 ? 0 : load[k];
      if (curve.count == 0) {
        continue;
      }
      const pm_wct_piece *piece = piece_near(curve, &start);
      double cost = (double)piece->value + (double)piece->slope * (double)(start - piece->first);
      double added = cost + (double)p * weight / (double)pm_wct_max_size(book->running, 1);
      if (added < least || (added == least && start + p < end)) {
        least = added;
        end = start + p;
        book->listed_machine[*job] = k;
        book->listed_price[*job] = cost;
        slope[*job] = fmax((double)piece->slope, (double)pm_wct_weights_on(book, k)[*job]);
      }
    }
    load[book->listed_machine[*job]] = pm_wct_max(load[book->listed_machine[*job]], end);
    book->listed_cost += book->listed_price[*job];
  }
}

bool pm_wct_list_jobs(pm_wct_rulebook *book) {
  size_t n = book->problem.n;
  pm_wct_pool pool = {.budget = &book->budget};
  pm_wct_timed_job *order = pm_wct_take(&pool, n, sizeof *order);
  double *slope = pm_wct_take(&pool, n, sizeof *slope);
  double *urgency = pm_wct_take(&pool, n + book->delays, sizeof *urgency);
  book->listed = pm_wct_take(&book->pool, n, sizeof *book->listed);
  book->listed_machine = pm_wct_take(&book->pool, n, sizeof *book->listed_machine);
  book->listed_price = pm_wct_take(&book->pool, n, sizeof *book->listed_price);
  bool fits = !pool.failed && !book->pool.failed;
  if (fits) {
    find_urgency(book, urgency, urgency + n);
    choose_order(book, urgency, order);
    place_jobs(book, slope);
  }
  double later = 0;
  for (size_t step = n; fits && step-- > 0;) {
    size_t j = book->listed[step];
    book->listed_price[j] += later * (double)book->length[book->listed_machine[j] * n + j];
    later += slope[j] / (double)pm_wct_max_size(book->running, 1);
  }
  pm_wct_release(&pool);
  return fits;
}
