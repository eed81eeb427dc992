/* The state of one query, which the files of this folder share.
 *
 * Decided jobs are folded into constants, so the networks have one layer for each undecided job,
 * and a "load" counts undecided jobs only. Costs are in the instance's `unit`. */
#ifndef PM_WCT_MACHINE_DOMAINS_NODE_H
#define PM_WCT_MACHINE_DOMAINS_NODE_H

#include "load_network/walk.h"

#include <pm_wct/assignment.h>

#define PM_WCT_MAX_COLUMNS 256

struct pm_wct_assignment {
  pm_wct_assignment_shape shape;
  uint32_t *order;
  pm_wct_problem problem; /* without common factors, and without types */
  int64_t unit;           /* the product of those factors */
  int64_t worst_cost;
  int64_t least_cost;                              /* were no job to wait */
  pm_wct_machine_limit limits[PM_WCT_MAX_COLUMNS]; /* at most total_p and n */
  bool priced;                                     /* it is small enough for prices and windows */
  pm_wct_wide *tail; /* n + 1: 2m times the cost of the jobs from j on, were all loads equal */
};

struct pm_wct_workspace {
  pm_wct_arena arena;
  int threads;
};

/* The starts of a job on a machine, in loads that count decided jobs too. */
typedef struct {
  int32_t first;
  int32_t last;
} pm_wct_saved_window;

/* The start of a query's memo. Prices, the guide and windows follow it. */
typedef struct {
  bool started;
  bool guide_is_first; /* the first query found the guide, and it has not changed since */
  bool guide_is_plain; /* it then came from the problem without domains */
  size_t first_count;  /* undecided jobs at the first query */
  int64_t guide_cost;
  int64_t lower;
  int64_t cut_limit;      /* the cost limit for which the windows were last cut */
  int64_t narrowed_limit; /* or narrowed by the deviation identity */
  int64_t priced_limit;   /* and for which prices were last sought */
  double temperature;     /* at which the prices were found; 0 without prices */
  size_t overflow_count;  /* undecided jobs when an exact pass last overflowed; 0 if it did not */
  int64_t overflow_gap;   /* limit - lower at that time */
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
} pm_wct_layer;

/* Machines that the domains and the decided jobs do not tell apart. They share a network. */
typedef struct {
  size_t leader;
  int64_t size;
  uint64_t hash;
} pm_wct_group;

typedef struct {
  const pm_wct_assignment *jobs;
  const pm_wct_query *query;
  pm_wct_budget budget; /* system_refused records a lack of memory */
  pm_wct_pool pool;

  pm_wct_memo *memo;
  double *prices; /* of each job, and then of each machine's limit on jobs */
  uint32_t *guide;
  pm_wct_saved_window *windows; /* n * m */

  int64_t lower; /* no assignment that matters costs less */
  int64_t limit; /* nor more; the query is infeasible once lower > limit */
  bool exact;

  size_t m;
  size_t count; /* of undecided jobs */
  int64_t fixed_cost;
  pm_wct_layer *layers;
  pm_wct_machine_limit *room; /* what each machine's limit leaves for undecided jobs */

  size_t group_count;
  pm_wct_group groups[PM_WCT_MAX_COLUMNS];
  uint8_t group_of[PM_WCT_MAX_COLUMNS];
  uint8_t machine_at[PM_WCT_MAX_COLUMNS]; /* the machines, group by group */
  pm_wct_loads *loads;                    /* of each group */
  pm_wct_relaxation relaxation;           /* only if the instance is priced */
  bool narrowed;    /* the windows have had the deviation identity for the limit */
  size_t max_cells; /* of all tables, that are worth filling */
} pm_wct_node;

/* What a layer's job adds to the cost on `machine`, behind no other undecided job. */
static inline int64_t pm_wct_insertion(const pm_wct_layer *layer, size_t machine) {
  return layer->w * (layer->before[machine] + layer->p) + layer->p * layer->after[machine];
}

/* Whether there is nothing more to do: no solution, no memory, or a request to stop. */
static inline bool pm_wct_node_over(const pm_wct_node *node) {
  return node->lower > node->limit || node->budget.system_refused || pm_wct_stopped(&node->budget);
}

/* Returns `fits`, and records a lack of memory otherwise. */
static inline bool pm_wct_had_memory(pm_wct_node *node, bool fits) {
  if (!fits) {
    node->budget.system_refused = true;
  }
  return fits;
}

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

/* networks.c */

/* Makes each group's network, and their relaxation. Returns false without memory. */
bool pm_wct_open_networks(pm_wct_node *node);
void pm_wct_close_networks(pm_wct_node *node);

/* Starts the windows and the prices from the memo, for schedules of cost at most `limit`. */
void pm_wct_recall(pm_wct_node *node, int64_t limit);

/* Only for windows that were recalled and cut for the node's own limit. */
void pm_wct_save_windows(pm_wct_node *node);
void pm_wct_save_prices(pm_wct_node *node);

/* Keeps only loads within `radius` of the guide's. Nothing proven afterwards holds. */
void pm_wct_clip_windows(pm_wct_node *node, int64_t radius);

/* Returns the cells of all tables, as they are laid out. */
size_t pm_wct_count_cells(const pm_wct_node *node);

/* Makes room for the tables. Returns false without memory. */
bool pm_wct_equip_networks(pm_wct_node *node);

/* beams.c */

/* Both search the windows, by the tables if `priced`, and replace the guide by a better schedule.
 * The first keeps about `width` moves, and returns a bound on those that cost at most `limit`. If
 * it is priced, it needs a soft pass first. */
int64_t pm_wct_seek_guide(pm_wct_node *node, bool priced, size_t width, int64_t limit);

/* Keeps exactly the machines that have an assignment within the node's limit. Returns false, with
 * nothing removed, if that takes more than `most_states`. */
bool pm_wct_filter_exactly(pm_wct_node *node, bool priced, size_t most_states);

/* improve.c */

typedef enum {
  PM_WCT_AIM_REPAIR, /* a good guide, quickly */
  PM_WCT_AIM_PROOF,  /* the best guide, and a bound to match */
  PM_WCT_AIM_PRICES, /* prices that filter well for the node's limit */
} pm_wct_aim;

/* Spends at most about `work` on the aim. It may raise the lower bound. */
void pm_wct_improve(pm_wct_node *node, pm_wct_aim aim, uint64_t work);

#endif
