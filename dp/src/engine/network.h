/* All that the engine knows of a network: the choices of one machine, in which a schedule for that
 * machine is a path, and an arc runs a job at some start for some cost. The machine is paid for
 * each job on its path, and a path's value is its cost less that pay.
 *
 * Every call is a whole pass, so the loops over arcs belong to the implementations. */
#ifndef PM_WCT_ENGINE_NETWORK_H
#define PM_WCT_ENGINE_NETWORK_H

#include "kernels/kernels.h"
#include "support/arithmetic.h"

/* The answer of a pass that the budget stopped. */
#define PM_WCT_UNFINISHED INT64_MIN
/* The soft value of a node that leads nowhere. */
#define PM_WCT_UNREACHABLE 1e30

/* The starts of a job's arcs lie in first..last. It has none if first > last. */
typedef struct {
  int64_t first;
  int64_t last;
} pm_wct_window;

/* Sums over one job's arcs, each weighted by the number of machines that take it. */
typedef struct {
  double runs;
  double starts;
  int64_t pivot;     /* an input */
  double early_runs; /* the same two sums, over the starts up to the pivot */
  double early_starts;
  double costs; /* both kept only by a diagram */
  double early_costs;
} pm_wct_scatter;

typedef struct pm_wct_network pm_wct_network;

/* Arrays have an entry for each job. Hard passes count in ticks, and round arc costs down. In soft
 * passes a machine picks each path with odds exp(-value / temperature); no proof rests on them. */
typedef struct {
  /* Returns the least value of a path, over half of PM_WCT_FAR if there is none, or
   * PM_WCT_UNFINISHED. */
  int64_t (*shortest)(pm_wct_network *network, const int64_t *pay);
  /* Right after `shortest`: drops arcs that lie on no path of value `limit` or less, and narrows
   * the windows. It need not drop them all. Returns false if the budget stopped it before the
   * windows. */
  bool (*cut)(pm_wct_network *network, const int64_t *pay, int64_t limit);
  /* Prepares soft passes near this pay. Returns about what `soften` would, or NAN without memory.
   */
  double (*warm)(pm_wct_network *network, const double *pay, double temperature);
  /* Returns the soft minimum of the paths' values in temperatures, which is not finite on failure.
   * Stores the chance that a machine runs each job. */
  double (*soften)(pm_wct_network *network, const double *pay, double *use);
  /* May be null. Soft passes may leave out arcs that had no traffic at an earlier pay, which makes
   * their value too high. Right after `soften`: if such arcs matter now, takes them in and returns
   * true. The pass must then be repeated. */
  bool (*widen)(pm_wct_network *network, const double *pay);
  /* Right after `soften`: adds to `scatter`, and returns the mean cost of a path. */
  double (*survey)(const pm_wct_network *network, pm_wct_scatter *scatter);
  /* From now on works on a copy of the whole network that keeps to these windows or, given null,
   * on the whole network itself. Only a tree calls it. */
  void (*focus)(pm_wct_network *network, const pm_wct_window *window);
} pm_wct_passes;

/* An implementation's structure begins with this one. */
struct pm_wct_network {
  const pm_wct_passes *passes;
  int64_t machines;      /* that share it */
  int precision;         /* a tick is 2^-precision of a unit of cost; the relaxation sets it */
  size_t work;           /* about what one soft pass spends */
  pm_wct_window *window; /* of each job */
  /* A network may have further columns, such as whether a job has started by some time. In `pay`
   * and `use` they lie this far behind its first job. */
  size_t more_columns;
  size_t more_offset;
};

/* Returns a cost >= 0 in ticks, rounded down. */
static inline int64_t pm_wct_ticks(pm_wct_wide cost, int precision) {
  return (int64_t)(precision >= 0 ? cost << precision : cost >> -precision);
}

/* Returns the least whole cost that is at least `ticks`, within 64 bits. */
static inline int64_t pm_wct_whole_cost(pm_wct_wide ticks, int precision) {
  ticks = precision < 0 && ticks > INT64_MAX ? INT64_MAX : ticks;
  ticks = precision < 0 && ticks < -INT64_MAX ? -INT64_MAX : ticks;
  pm_wct_wide cost = precision >= 0 ? pm_wct_ceil_div(ticks, (pm_wct_wide)1 << precision)
                                    : ticks * ((pm_wct_wide)1 << pm_wct_min(-precision, 63));
  return cost > INT64_MAX ? INT64_MAX : cost < -INT64_MAX ? -INT64_MAX : (int64_t)cost;
}

static inline bool pm_wct_window_is_empty(pm_wct_window window) {
  return window.first > window.last;
}

static inline pm_wct_window pm_wct_overlap(pm_wct_window a, pm_wct_window b) {
  return (pm_wct_window){pm_wct_max(a.first, b.first), pm_wct_min(a.last, b.last)};
}

/* Returns the least window that holds both. */
static inline pm_wct_window pm_wct_hull(pm_wct_window a, pm_wct_window b) {
  if (pm_wct_window_is_empty(a) || pm_wct_window_is_empty(b)) {
    return pm_wct_window_is_empty(a) ? b : a;
  }
  return (pm_wct_window){pm_wct_min(a.first, b.first), pm_wct_max(a.last, b.last)};
}

/* Records that `machines` take an arc with this start. */
static inline void pm_wct_tally(pm_wct_scatter *scatter, int64_t start, double machines) {
  double early = start <= scatter->pivot ? machines : 0;
  scatter->runs += machines;
  scatter->starts += machines * (double)start;
  scatter->early_runs += early;
  scatter->early_starts += early * (double)start;
}

#endif
