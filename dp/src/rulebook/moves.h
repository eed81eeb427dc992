/* Random changes to a timetable, which can be taken back. */
#ifndef PM_WCT_RULEBOOK_MOVES_H
#define PM_WCT_RULEBOOK_MOVES_H

#include "rulebook/timetable.h"

typedef enum {
  PM_WCT_SHIFT,    /* the job goes to the other's place and machine */
  PM_WCT_SWAP,     /* and the other to the job's */
  PM_WCT_RELOCATE, /* the job goes to the other's place, and to any machine */
  PM_WCT_CROSS,    /* the two machines swap their jobs from the earlier place on */
  PM_WCT_WAIT,
} pm_wct_list_move_kind;

typedef struct {
  pm_wct_list_move_kind kind;
  size_t from;
  size_t to;
  uint32_t job;
  uint32_t other;
  uint32_t machine;     /* that the job had */
  uint32_t new_machine; /* that it gets */
  int64_t wish;         /* that it had */
  int64_t other_wish;
} pm_wct_list_move;

/* Returns false for a move that is not allowed. */
bool pm_wct_draw_move(const pm_wct_timetable *table, uint64_t *seed, pm_wct_list_move *move);

void pm_wct_make_move(pm_wct_timetable *table, uint64_t *seed, const pm_wct_list_move *move);

/* Takes the last move back, but not the table's totals. */
void pm_wct_undo_move(pm_wct_timetable *table, const pm_wct_list_move *move);

/* For a list that is sorted: each job wishes for the start that it has. */
void pm_wct_renew_wishes(pm_wct_timetable *table);

#endif
