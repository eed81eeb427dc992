/* The state of a search under rules, which the files that work on it share. Objectives and bounds
 * leave out the book's offset. */
#ifndef PM_WCT_RULES_PLANNER_H
#define PM_WCT_RULES_PLANNER_H

#include "rulebook/annealing.h"
#include "rules/branching.h"
#include "rules/refine.h"
#include "support/crew.h"
#include "support/order.h"

/* The proof looks for solutions below a target. If it finds none, the target is a bound, and it
 * starts again with a higher one. */
typedef enum {
  PM_WCT_STAGE_BEGIN,
  PM_WCT_STAGE_PRICE, /* the root, for solutions below `horizon` */
  PM_WCT_STAGE_SWAP,  /* makes its job-to-job networks, for those below `target` */
  PM_WCT_STAGE_REPRICE,
  PM_WCT_STAGE_REFINE, /* its paths by the rules, likewise */
  PM_WCT_STAGE_BRANCH,
  PM_WCT_STAGE_UNPRICED, /* the networks are too large, and only annealing goes on */
  PM_WCT_STAGE_GIVEN_UP,
} pm_wct_planner_stage;

struct pm_wct_planner {
  pm_wct_ruled ruled;    /* first, since it is the worker's context */
  pm_wct_budget *budget; /* its own, or that of the planner that it assists */
  const pm_wct_rulebook *book;
  pm_wct_solution best;
  int64_t wanted; /* only solutions below this and below the best matter */
  int64_t bound;

  pm_wct_planner_stage stage;
  int64_t horizon;
  int64_t target;
  void *root; /* the state of the priced root, if `root_standing` has a temperature */
  pm_wct_standing root_standing;
  double root_gap; /* when it was priced */
  void *refined_state;
  pm_wct_standing refined_standing;
  pm_wct_refinement refinement;
  bool needs_refining; /* by the machines' own rules */
  bool guesses;        /* small gaps first */
  pm_wct_tree tree;
  pm_wct_worker worker;

  /* For finding solutions. */
  pm_wct_solution trail; /* that polishing works on; after a shake it is worse than the best */
  int64_t followed;      /* the best objective when the trail last went back to it */
  uint64_t failures;     /* of polishing to improve it */
  uint32_t *machine;
  int64_t *start;
  pm_wct_timed_job *order;  /* matters only unless the book is in Smith's order */
  pm_wct_annealer annealer; /* only in a book that is timed */
  double moves;             /* of its next run */
  uint64_t annealing_work;
  double width;
  double caution;
  uint64_t seed;
  uint64_t beam_work;
  uint64_t polish_work;
  uint64_t background_work; /* of polishing that the budget does not count */
  uint64_t polishes;
  uint64_t improved_at; /* on the budget's count of work */
  pm_wct_pool pool;

  pm_wct_budget own_budget;
  pm_wct_crew crew;
  pm_wct_planner *assistant[PM_WCT_MAX_THREADS]; /* of each further thread */
  struct pm_wct_background *background;          /* may be null */
  bool lacks_background;                         /* since it ran out of memory */
  bool polishing;
  bool alone; /* since they left too little memory */
};

static inline int64_t pm_wct_planner_upper(const pm_wct_planner *planner) {
  return pm_wct_min(planner->wanted, planner->best.objective);
}

/* All return false without memory. */

/* planner.c: makes one that spends from `budget` or, given null, from its own. */
pm_wct_planner *pm_wct_make_planner(const pm_wct_rulebook *book, pm_wct_budget *budget);

/* proof.c: takes the next step. */
bool pm_wct_proof_step(pm_wct_planner *planner);

/* assistants.c: all threads polish or branch for a while. */
bool pm_wct_polish_together(pm_wct_planner *planner);
bool pm_wct_branch_in_shift(pm_wct_planner *planner);
void pm_wct_free_planners_assistants(pm_wct_planner *planner);

/* Tells another planner what polishing needs; and takes over its solution, if that is better. */
void pm_wct_share_root(pm_wct_planner *other, const pm_wct_planner *planner);
void pm_wct_adopt_solution(pm_wct_planner *planner, const pm_wct_planner *other);

/* background.c: before each step. Once polishing is `possible`, the other threads do that in their
 * spare time, until the pastime is paused. */
void pm_wct_polish_in_background(pm_wct_planner *planner, bool possible);
/* Takes over what they have found, and notes their work. */
void pm_wct_collect_background(pm_wct_planner *planner);
/* Once the crew is dismissed. */
void pm_wct_free_background(pm_wct_planner *planner);

/* seeking.c */

/* Runs a beam in the relaxation at hand, and lowers its `upper` and raises its bound by that. */
bool pm_wct_seek_by_beam(pm_wct_planner *planner, size_t width);

/* A worker's `seek`. */
bool pm_wct_seek_in_branch(void *context, pm_wct_relaxation *relaxation);

/* Offers the planner's `machine`. If the book is timed, its `order` has the starts that the jobs
 * wish for, and the list stays in the annealer. See pm_wct_timetable for `floating`. */
void pm_wct_offer_list(pm_wct_planner *planner, bool floating);

/* Likewise for the book's list schedule. */
void pm_wct_offer_list_schedule(pm_wct_planner *planner);

/* polishing.c: anneals, or for a priced root schedules some jobs of a good solution again, or
 * without one runs a wider beam. The last two use the relaxation at hand up. */
bool pm_wct_polish_solution(pm_wct_planner *planner);

#endif
