/* A move times only the jobs that it may have shifted. */
#include "rulebook/moves.h"

#include <string.h>

static bool may_use(const pm_wct_rulebook *book, size_t job, size_t machine) {
  return book->allowed[job * book->problem.m + machine];
}

static bool may_cross(const pm_wct_timetable *table, const pm_wct_list_move *move) {
  const pm_wct_rulebook *book = table->book;
  bool possible = book->rules == 0 && !table->floating && move->machine != move->new_machine &&
                  move->machine < book->running && move->new_machine < book->running;
  for (size_t step = move->from; possible && step < book->problem.n; step++) {
    uint32_t job = table->order[step];
    uint32_t k = table->machine[job];
    possible = (k != move->machine && k != move->new_machine) ||
               may_use(book, job, move->machine + move->new_machine - k);
  }
  return possible;
}

/* Near places are the likeliest, and every distance has a chance. */
bool pm_wct_draw_move(const pm_wct_timetable *table, uint64_t *seed, pm_wct_list_move *move) {
  static const pm_wct_list_move_kind kinds[] = {
      PM_WCT_SHIFT,    PM_WCT_SHIFT, PM_WCT_SHIFT, PM_WCT_SWAP, PM_WCT_SWAP, PM_WCT_SWAP,
      PM_WCT_RELOCATE, PM_WCT_CROSS, PM_WCT_WAIT,  PM_WCT_WAIT, PM_WCT_WAIT};
  const pm_wct_rulebook *book = table->book;
  uint64_t n = book->problem.n;
  uint64_t bits = pm_wct_random(seed, UINT64_MAX);
  move->kind = kinds[(bits & 0xff) * (book->regular ? 8 : 11) >> 8];
  move->from = (bits >> 8 & 0xfffff) * n >> 20;
  uint64_t reach = pm_wct_min_size((book->problem.m + 1) << (bits >> 28 & 3), n);
  reach = (bits >> 30 & 7) == 0 ? n : move->kind == PM_WCT_CROSS ? book->problem.m : reach;
  uint64_t distance = 1 + ((bits >> 33 & 0xfffff) * reach >> 20);
  move->to = bits >> 53 & 1 ? move->from + distance : move->from - distance;
  move->to = move->kind == PM_WCT_WAIT || (move->kind == PM_WCT_RELOCATE && bits >> 54 & 1)
                 ? move->from
                 : move->to;
  if (move->to >= n) {
    return false;
  }
  move->job = table->order[move->from];
  move->other = table->order[move->to];
  move->machine = table->machine[move->job];
  move->new_machine = table->machine[move->other];
  move->wish = table->wish[move->job];
  move->other_wish = table->wish[move->other];
  if (move->kind == PM_WCT_RELOCATE) {
    move->new_machine = (uint32_t)((bits >> 55) * book->problem.m >> 9);
  }
  return move->kind == PM_WCT_CROSS
             ? may_cross(table, move)
             : may_use(book, move->job, move->new_machine) &&
                   (move->kind != PM_WCT_SWAP || may_use(book, move->other, move->machine));
}

static void shift_job(uint32_t *order, size_t from, size_t to) {
  uint32_t job = order[from];
  for (; from < to; from++) {
    order[from] = order[from + 1];
  }
  for (; from > to; from--) {
    order[from] = order[from - 1];
  }
  order[to] = job;
}

static void cross_machines(pm_wct_timetable *table, const pm_wct_list_move *move) {
  for (size_t step = move->from; step < table->book->problem.n; step++) {
    uint32_t *k = &table->machine[table->order[step]];
    *k = *k == move->machine ? move->new_machine : *k == move->new_machine ? move->machine : *k;
  }
  table->work += 4 * (table->book->problem.n - move->from);
}

/* A job may follow the one before it, move a little, or go to the best start of one of its pieces.
 */
static int64_t draw_wish(const pm_wct_timetable *table, uint64_t *seed,
                         const pm_wct_list_move *move) {
  pm_wct_curve curve = pm_wct_curve_of(table->book, move->job, move->new_machine);
  int64_t start = table->slot[move->other].start;
  int64_t step = 1 + (int64_t)pm_wct_random(seed, 1 + ((uint64_t)table->book->problem.max_p >>
                                                       pm_wct_random(seed, 6)));
  const pm_wct_piece *piece = &curve.piece[pm_wct_random(seed, curve.count)];
  int64_t wishes[] = {0, start, start + step, start - step,
                      piece->slope < 0 ? piece->last : piece->first};
  return wishes[pm_wct_random(seed, move->kind == PM_WCT_WAIT ? 5 : 2)];
}

void pm_wct_make_move(pm_wct_timetable *table, uint64_t *seed, const pm_wct_list_move *move) {
  size_t first = pm_wct_min_size(move->from, move->to);
  size_t last = pm_wct_max_size(move->from, move->to);
  if (move->kind == PM_WCT_CROSS) {
    cross_machines(table, move);
    pm_wct_time_again(table, move->machine, move->new_machine, move->from, SIZE_MAX);
    return;
  }
  if (move->kind == PM_WCT_SWAP) {
    table->order[move->from] = move->other;
    table->order[move->to] = move->job;
    table->machine[move->other] = move->machine;
    table->wish[move->other] = move->wish;
    table->wish[move->job] = move->other_wish;
  } else {
    shift_job(table->order, move->from, move->to);
    table->wish[move->job] = table->book->regular ? 0 : draw_wish(table, seed, move);
  }
  table->machine[move->job] = move->new_machine;
  pm_wct_time_again(table, move->machine, move->new_machine, first, last);
}

void pm_wct_undo_move(pm_wct_timetable *table, const pm_wct_list_move *move) {
  pm_wct_undo_timing(table);
  if (move->kind == PM_WCT_CROSS) {
    cross_machines(table, move);
    return;
  }
  if (move->kind == PM_WCT_SWAP) {
    table->order[move->from] = move->job;
    table->order[move->to] = move->other;
    table->machine[move->other] = move->new_machine;
    table->wish[move->other] = move->other_wish;
  } else {
    shift_job(table->order, move->to, move->from);
  }
  table->machine[move->job] = move->machine;
  table->wish[move->job] = move->wish;
}

/* A job that follows another at once wishes for none, so that a whole block can move. */
void pm_wct_renew_wishes(pm_wct_timetable *table) {
  const pm_wct_rulebook *book = table->book;
  memset(table->free_at, 0, book->problem.m * sizeof *table->free_at);
  for (const uint32_t *job = table->order; job < table->order + book->problem.n; job++) {
    int64_t start = table->slot[*job].start;
    int64_t p = pm_wct_duration_of(book, *job, table->machine[*job]);
    int64_t *free_at = &table->free_at[table->machine[*job]];
    table->wish[*job] = p > 0 && start == *free_at ? 0 : start;
    *free_at = p > 0 ? start + p : *free_at;
  }
}
