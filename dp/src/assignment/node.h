/* The state of one query, which the files of this folder share.
 *
 * Decided jobs are folded into constants, so the tables have one layer for each undecided job, and
 * a "load" counts undecided jobs only. Costs are in the instance's `unit`. */
#ifndef PM_WCT_ASSIGNMENT_NODE_H
#define PM_WCT_ASSIGNMENT_NODE_H

#include "kernels/kernels.h"
#include "support/arithmetic.h"
#include "support/budget.h"

#include <pm_wct/assignment.h>

/* A trail entry keeps a machine in 8 bits. */
#define PM_WCT_MAX_COLUMNS 256

/* A state keeps a machine's count of jobs in the bits above its load. */
#define PM_WCT_COUNT_SHIFT 32

struct pm_wct_assignment {
  pm_wct_assignment_shape shape;
  int64_t m;
  uint32_t *order;
  int64_t *p; /* in Smith's order, without common factors */
  int64_t *w;
  int64_t unit; /* the product of those factors */
  int64_t total_p;
  int64_t longest;
  int64_t worst_cost;
  bool counts;                                     /* some machine has a limit on its jobs */
  pm_wct_machine_limit limits[PM_WCT_MAX_COLUMNS]; /* at most total_p and n */
  int64_t scale;      /* of fixed-point prices; 0 if the instance is too large for priced tables */
  int64_t *earlier_p; /* n + 1: of all jobs before j */
  pm_wct_wide *tail;  /* n + 1: 2m times the cost of the jobs from j on, were all loads equal */
};

typedef struct {
  int32_t low;
  int32_t high;
} pm_wct_window;

/* The start of a query's memo. Prices, the guide and windows follow it. */
typedef struct {
  bool started;
  bool guide_is_first; /* the first query found the guide, and it has not changed since */
  bool guide_is_plain; /* it then came from the problem without domains */
  size_t first_count;  /* undecided jobs at the first query */
  int64_t guide_cost;
  int64_t lower;
  int64_t cut_limit;     /* the cost limit for which the windows were last cut */
  int64_t priced_limit;  /* and for which prices were last sought */
  double temperature;    /* at which the prices were found; 0 without prices */
  size_t overflow_count; /* undecided jobs when an exact pass last overflowed; 0 if it did not */
  int64_t overflow_gap;  /* limit - lower at that time */
} pm_wct_memo;

/* An undecided job. One more layer marks the end. Arrays have an entry for each machine. */
typedef struct {
  size_t job;
  int64_t p;
  int64_t w;
  uint8_t *allowed;
  int64_t *before;    /* processing time of the decided jobs that precede it */
  int64_t *after;     /* weight of the decided jobs that follow it */
  int64_t fixed_cost; /* of the decided jobs that precede it, were they alone */
  int64_t least_rest; /* the cheapest insertions of this job and the later ones */
  int64_t price;      /* in fixed point */
  int64_t price_rest; /* of this job and the later ones */
} pm_wct_layer;

/* The loads that a machine may have before a layer's job. Load t is the cell origin + t. A row
 * also stores, as unreachable, every other load that the previous row leads to. */
typedef struct {
  int64_t low;
  int64_t high;
  ptrdiff_t origin;
  int64_t take; /* what taking or skipping the job adds to the priced bound */
  int64_t skip;
  double jobs_ahead; /* how many jobs a machine takes from here on, in the soft tables */
} pm_wct_table_row;

/* Machines that the domains and the decided jobs do not tell apart. They share a table. */
typedef struct {
  size_t leader;
  int64_t size;
  uint64_t hash;
  pm_wct_machine_limit room; /* what the limits leave for undecided jobs */
  bool counted;              /* the limit on jobs can still be broken */
  int64_t fee; /* in fixed point: the price of that limit, charged for each job taken */
  pm_wct_table_row *rows;
} pm_wct_group;

typedef enum {
  PM_WCT_BUFFER_NODE,
  PM_WCT_BUFFER_HARD,
  PM_WCT_BUFFER_SOFT,
  PM_WCT_BUFFER_SHARE,
  PM_WCT_BUFFER_FORWARD,
  PM_WCT_BUFFER_STATES,
  PM_WCT_BUFFER_NEXT_STATES,
  PM_WCT_BUFFER_SLOTS,
  PM_WCT_BUFFER_TRAIL,
  PM_WCT_BUFFER_ARCS,
  PM_WCT_BUFFER_COUNT,
} pm_wct_buffer;

typedef struct {
  const pm_wct_assignment *jobs;
  const pm_wct_query *query;
  const pm_wct_kernels *kernels;
  pm_wct_workspace *workspace;
  pm_wct_budget budget; /* system_refused records a lack of memory */

  pm_wct_memo *memo;
  double *prices;
  double *fees; /* one for each machine, right after the prices */
  uint32_t *guide;
  pm_wct_window *windows; /* n * m, in loads that count decided jobs too */

  int64_t lower; /* no assignment that matters costs less */
  int64_t limit; /* nor more; the query is infeasible once lower > limit */
  bool exact;

  size_t m;
  size_t count; /* of undecided jobs */
  int64_t fixed_cost;
  pm_wct_layer *layers;
  pm_wct_machine_limit *room; /* of each machine */
  size_t group_count;
  pm_wct_group *groups;
  uint32_t *group_of;

  size_t max_cells;     /* that are worth filling */
  size_t cells;         /* of all tables, as last laid out */
  size_t widest;        /* row */
  int64_t priced_bound; /* of the last priced pass, in fixed point */
  int64_t *hard;        /* least priced cost from each cell to the end */
  double *soft;         /* its soft counterpart, in units of the temperature */

  /* Room that any step may use for itself. */
  int64_t *fixed_columns; /* behind the layers' `before` and `after` */
  pm_wct_table_row *row_room;
  double *variables;    /* of the ascent */
  double *old_prices;   /* and fees */
  size_t *layer_starts; /* 2 * (count + 2) */
  uint8_t *marks;       /* m * max(count + 1, m) */
} pm_wct_node;

/* What a layer's job adds to the cost on `machine`, behind no other undecided job. */
static inline int64_t pm_wct_insertion(const pm_wct_layer *layer, size_t machine) {
  return layer->w * (layer->before[machine] + layer->p) + layer->p * layer->after[machine];
}

static inline const pm_wct_group *pm_wct_group_of(const pm_wct_node *node, size_t machine) {
  return &node->groups[node->group_of[machine]];
}

/* Takes the count of jobs out of a state's entry. */
static inline int64_t pm_wct_load_of(const pm_wct_node *node, int64_t entry) {
  return node->jobs->counts ? entry & ((INT64_C(1) << PM_WCT_COUNT_SHIFT) - 1) : entry;
}

/* Whether there is nothing more to do: no solution, no memory, or a request to stop. */
static inline bool pm_wct_node_over(const pm_wct_node *node) {
  return node->lower > node->limit || node->budget.system_refused || pm_wct_stopped(&node->budget);
}

/* workspace.c */

/* Returns the buffer, grown to `bytes` with its contents kept, or null without memory. */
void *pm_wct_reserve(pm_wct_node *node, pm_wct_buffer buffer, size_t bytes);

/* Gives the node its arrays for `count` and `m`. Returns false without memory. */
bool pm_wct_furnish(pm_wct_node *node);

/* jobs.c */

/* Points the node at the parts of the query's memo. */
void pm_wct_open_memo(pm_wct_node *node);

/* layers.c */

/* Builds the layers from the query, which is infeasible if it breaks a limit. Returns false without
 * memory. */
bool pm_wct_fold_decided(pm_wct_node *node);

void pm_wct_find_groups(pm_wct_node *node);

/* insertion.c */

/* Narrows the cost range, and filters, by what each job adds at least and at most. */
void pm_wct_filter_insertions(pm_wct_node *node);

/* Returns a lower bound for all schedules that reach layer k with these loads and this cost. */
int64_t pm_wct_deviation_bound(const pm_wct_node *node, size_t k, const int64_t *loads,
                               int64_t cost);

/* Narrows the cost range without looking at `allowed`. */
void pm_wct_bound_coarsely(pm_wct_node *node);

/* guide.c */

/* Whether the guide keeps to the domains. */
bool pm_wct_guide_fits(const pm_wct_node *node);

/* Renames the guide's machines so that it fits. Returns false, changing nothing, if it cannot. */
bool pm_wct_relabel_guide(pm_wct_node *node);

/* Makes the guide a list schedule that fits. */
void pm_wct_guide_greedily(pm_wct_node *node);

/* Solves the problem without domains, for its bound and as the guide, which need not fit. */
void pm_wct_guide_plainly(pm_wct_node *node, uint64_t work);

/* windows.c */

/* Starts the rows from the memo's windows, for schedules of cost at most `limit`. */
void pm_wct_load_windows(pm_wct_node *node, int64_t limit);

/* Only for rows that were loaded and cut for the node's own limit. */
void pm_wct_save_windows(pm_wct_node *node);

/* Keeps only loads within `radius` of the guide's. Nothing proven afterwards holds. */
void pm_wct_clip_windows(pm_wct_node *node, int64_t radius);

/* Tightens the windows and places the rows. Returns false if a window is empty. */
bool pm_wct_lay_out(pm_wct_node *node);

/* priced.c */

/* Fills the hard tables, and cuts the windows to schedules of cost at most `limit`. Returns a lower
 * bound for those within the windows, at most limit + 1. Tables are complete only if the bound is
 * within the limit and the node is not over. With `filter` it cuts the domains too. */
int64_t pm_wct_priced_pass(pm_wct_node *node, int64_t limit, bool filter);

/* prices.c */

void pm_wct_start_prices(pm_wct_node *node);

/* Improves the prices, and leaves the soft tables filled unless the node is over. */
void pm_wct_climb_prices(pm_wct_node *node, double temperature, int steps);

/* improve.c */

typedef enum {
  PM_WCT_AIM_REPAIR, /* a good guide, quickly */
  PM_WCT_AIM_PROOF,  /* the best guide, and a bound to match */
  PM_WCT_AIM_PRICES, /* prices that filter well for the node's limit */
} pm_wct_aim;

/* Spends at most about `work` on the aim. It may raise the lower bound. */
void pm_wct_improve(pm_wct_node *node, pm_wct_aim aim, uint64_t work);

#endif
