/* A network written out as a decision diagram. It is slower to pass over than rows or a grid, but
 * can hold any set of paths: the undominated sequences in time, or the loads that obey some rules.
 */
#ifndef PM_WCT_DIAGRAM_DIAGRAM_H
#define PM_WCT_DIAGRAM_DIAGRAM_H

#include "engine/network.h"
#include "support/crew.h"
#include "support/memory.h"

/* Of a pass. */
#define PM_WCT_WORK_PER_NODE 5

/* Nodes 0 and 1 are these two ends. Every other node leads only to lower ones. */
enum {
  PM_WCT_DEAD_END,
  PM_WCT_PATH_END,
  PM_WCT_FIRST_NODE,
};

/* A node: it either takes a job at a start time, or skips it. */
typedef struct {
  int32_t take;
  int32_t skip;
  int32_t job;
  int32_t start;
} pm_wct_decision;

typedef struct {
  pm_wct_decision *node;
  int32_t size;
  int32_t root;
} pm_wct_diagram;

/* Costs that are not linear: a slot for each job and start. */
typedef struct {
  size_t slots;
  pm_wct_window *span; /* of each job's starts that have one */
  int64_t *origin;     /* of each job: its slot less its start */
  int64_t *cost;
  bool tolled; /* each slot is also a further column of the network */
} pm_wct_start_table;

/* The nodes on the paths that are nearly shortest at some pay. */
typedef struct {
  pm_wct_diagram diagram;
  double depth; /* how much longer they may be, in temperatures */
  int32_t *rim; /* the nodes that only just belong */
  size_t rims;
  bool is_stale; /* the reference is no longer its pay */
  double *value; /* room for each node of the network; the block holds all arrays */
} pm_wct_core;

/* The caller sets the fields from `budget` to `whole`, whose nodes the network then owns. It points
 * into itself, so it must not be moved. */
typedef struct {
  pm_wct_network network;
  pm_wct_budget *budget;
  size_t n;
  const int64_t *p;
  const int64_t *w;
  const int64_t *fee;              /* null, or what each job's arcs cost besides w * (start + p) */
  const pm_wct_start_table *table; /* null, or all that the arcs cost */
  /* May be null. Narrows the windows of a focus further. */
  void (*narrow)(const void *context, pm_wct_window *window);
  const void *context;
  pm_wct_diagram whole;

  pm_wct_diagram part;
  pm_wct_diagram *diagram; /* the one in focus */
  const pm_wct_kernels *kernels;
  int64_t *base; /* what each job costs at start 0 */
  bool tolled;
  size_t payees;     /* the jobs or, if tolled, the slots */
  int64_t *slot_pay; /* if tolled: of the last hard pass */

  /* For each node. A cut keeps the first two in step. */
  int64_t *from; /* the value of the shortest path from the node on */
  int64_t *to;   /* and up to it */
  int32_t *renamed;
  bool has_ways_in; /* the last hard pass has already filled `to` */

  /* For soft passes. */
  pm_wct_core core;
  const pm_wct_diagram *walked; /* the core, or the diagram in focus */
  bool is_warm;                 /* the last warming had memory, and was not stopped */
  bool is_crowded; /* so many paths are short that odds count against the soft minimum */
  double temperature;
  double root_value; /* of the shortest path at the reference pay, in temperatures */
  double *pay;       /* the reference, for each payee */
  double *boost;     /* of each payee's odds, against the reference */
  double *paid;      /* if tolled: room for each slot's pay, and then for its use */
  double *odds;      /* of each node to take and to skip, against the shortest path */
  double *paths;     /* the weight of those from each node on, and then of those up to it */
  double *late_use;  /* of each payee, by the nodes below `middle` */
  double weight;     /* of all paths in the last pass */
  size_t middle;     /* two threads take the nodes below it, and the rest */
  size_t border;     /* the lowest node but an end that the rest lead to */
} pm_wct_diagram_network;

/* Makes room for passes, and for a focus if `splittable`. Returns false without memory. Free `self`
 * either way; one that is only zeroed may be freed too. */
bool pm_wct_diagram_network_init(pm_wct_diagram_network *self, int64_t machines, bool splittable);
void pm_wct_diagram_network_free(pm_wct_diagram_network *self);

/* Gives back the room of the nodes that were cut from the whole network, and forgets all passes.
 * Fails like the above. */
bool pm_wct_refit_diagram_network(pm_wct_diagram_network *self, bool splittable);

/* Makes `self` a splittable network with the whole one's paths of `model`. Fails like the above. */
bool pm_wct_copy_diagram_network(pm_wct_diagram_network *self, const pm_wct_diagram_network *model);

/* Copies the paths that start each job within its window. `copy` and `renamed` have room for all
 * nodes. */
void pm_wct_restrict_diagram(pm_wct_diagram *copy, const pm_wct_diagram *whole,
                             const pm_wct_window *window, int32_t *renamed);

/* Returns a copy in one block, for pm_wct_free, or null without memory. */
pm_wct_diagram *pm_wct_copy_diagram(const pm_wct_diagram *diagram, pm_wct_budget *budget);

/* Gives back the room behind the nodes, which must be a block of their own. */
void pm_wct_trim_diagram(pm_wct_diagram *diagram, pm_wct_budget *budget);

/* Appends a node, and returns its name. A node with nothing to take vanishes. */
static inline int32_t pm_wct_append_decision(pm_wct_diagram *diagram, pm_wct_decision node) {
  if (node.take == PM_WCT_DEAD_END) {
    return node.skip;
  }
  diagram->node[diagram->size] = node;
  return diagram->size++;
}

/* Taken arcs lead all over a large diagram. Returns where one will lead soon, for a pass that is at
 * node v on its way down. */
static inline int32_t pm_wct_taken_soon(const pm_wct_decision *node, int32_t v) {
  return node[v >= PM_WCT_FIRST_NODE + 128 ? v - 128 : v].take;
}

/* A pass over few nodes is not worth two threads. */
static inline bool pm_wct_shares_passes(const pm_wct_diagram_network *self,
                                        const pm_wct_diagram *diagram) {
  return diagram->size >= 4000 && pm_wct_hands(self->budget) > 1;
}

static inline size_t pm_wct_slot_of(const pm_wct_start_table *table, pm_wct_decision node) {
  return (size_t)(table->origin[node.job] + node.start);
}

static inline int64_t pm_wct_decision_cost(const pm_wct_diagram_network *self,
                                           pm_wct_decision node) {
  return self->table != NULL ? self->table->cost[pm_wct_slot_of(self->table, node)]
                             : self->w[node.job] * node.start + self->base[node.job];
}

/* Returns what taking the node's job adds to a path, in ticks, under the pay of the last hard pass.
 */
static inline int64_t pm_wct_take_value(const pm_wct_diagram_network *self, const int64_t *pay,
                                        pm_wct_decision node) {
  int64_t cost = pm_wct_decision_cost(self, node);
  int precision = self->network.precision;
  return (precision >= 0 ? cost << precision : cost >> pm_wct_min(-precision, 63)) -
         (self->tolled ? self->slot_pay[pm_wct_slot_of(self->table, node)] : pay[node.job]);
}

static inline size_t pm_wct_payee_of(const pm_wct_diagram_network *self, pm_wct_decision node,
                                     bool tolled) {
  return tolled ? pm_wct_slot_of(self->table, node) : (size_t)node.job;
}

/* Like pm_wct_take_value, in units of cost under the payees' `pay`. */
static inline double pm_wct_soft_take_value(const pm_wct_diagram_network *self, const double *pay,
                                            pm_wct_decision node) {
  return (double)pm_wct_decision_cost(self, node) - pay[pm_wct_payee_of(self, node, self->tolled)];
}

/* After a soft pass: returns the weight of the paths that take a walked node's job. */
static inline double pm_wct_weight_through(const pm_wct_diagram_network *self, int32_t v) {
  pm_wct_decision node = self->walked->node[v];
  return self->paths[self->walked->size + v] * self->odds[2 * (size_t)v] *
         self->boost[pm_wct_payee_of(self, node, self->tolled)] * self->paths[node.take];
}

/* Returns the soft value from each node on, in temperatures of 1 / `per_tick` ticks, under the pay
 * of the last hard pass. It is for pm_wct_free, or null without memory. A stop leaves it
 * unfinished. */
double *pm_wct_soft_values(const pm_wct_diagram_network *self, const int64_t *pay, double per_tick);

/* Sets `walked` for the payees' pay: to a core, if that saves enough and memory allows. */
void pm_wct_find_core(pm_wct_diagram_network *self, const double *pay);

/* After a soft pass: whether the nodes that it left out can be taken to have no traffic. */
bool pm_wct_core_holds(const pm_wct_diagram_network *self);

/* The soft entries of this network's pm_wct_passes. */
double pm_wct_diagram_warm(pm_wct_network *network, const double *pay, double temperature);
double pm_wct_diagram_soften(pm_wct_network *network, const double *pay, double *use);
bool pm_wct_diagram_widen(pm_wct_network *network, const double *pay);
double pm_wct_diagram_survey(const pm_wct_network *network, pm_wct_scatter *scatter);

#endif
