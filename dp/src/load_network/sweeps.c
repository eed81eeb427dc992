/* Both directions of a soft pass. One thread sweeps the early jobs forwards while another sweeps
 * the late ones backwards. Then they swap lines and turn round, so each keeps to its own half of
 * the table.
 *
 * Over thousands of jobs, small changes of pay add up to more than a double holds. The last pass
 * tells by about how much, and dampers on the way take that out again. */
#include "load_network/loads.h"
#include "support/crew.h"

#include <math.h>
#include <string.h>

/* As logarithms: the growth between two dampers, and what all of them together may miss. */
#define MOST_GROWTH 40
#define MOST_MISS 150
/* A pass of less work is not worth two threads. */
#define SHARED_WORK 20000
#define WORK_BETWEEN_POLLS 4000000

typedef struct {
  const pm_wct_loads *loads;
  size_t dampers;
  size_t middle;    /* the first row of the late half */
  size_t early_end; /* the cells of the two halves */
  size_t late_first;
  double *use;
  double arrived;
  bool holds[2];
} two_sweeps;

/* Returns the logarithm of the growth that they take out. */
static double place_dampers(two_sweeps *pass) {
  const pm_wct_loads *loads = pass->loads;
  const pm_wct_soft_table *soft = &loads->soft;
  double total = 0;
  double growth = 0;
  for (size_t step = 0; step < loads->n; step++) {
    if (fabs(growth) > MOST_GROWTH) {
      soft->damper[pass->dampers++] = (pm_wct_damper){.row = step, .factor = exp(-growth)};
      total += growth;
      growth = 0;
    }
    growth -= soft->drift[soft->swept.row[step].job] * soft->use[soft->swept.row[step].job];
  }
  size_t first = loads->least_load;
  for (size_t step = loads->n, left = pass->dampers; left > 0 && step-- > 0;) {
    first = soft->swept.row[step].count > 0 ? pm_wct_min_size(first, soft->swept.row[step].first)
                                            : first;
    if (soft->damper[left - 1].row == step) {
      soft->damper[--left].first = first;
    }
  }
  return total;
}

static void damp(const pm_wct_loads *loads, pm_wct_damper damper, double *line) {
  for (size_t t = damper.first; t < loads->soft.swept.row[damper.row].reached; t++) {
    line[t] *= damper.factor;
  }
}

/* Sweeps rows first..end-1. A long sweep goes in pieces, and ends early if the budget stops. */
static void sweep_rows(const pm_wct_loads *loads, size_t first, size_t end, size_t late,
                       bool forwards, double *use) {
  const pm_wct_soft_table *soft = &loads->soft;
  size_t piece = loads->n / (1 + soft->work / WORK_BETWEEN_POLLS) + 1;
  for (size_t done = 0; done < end - first && (piece > loads->n || pm_wct_poll(loads->budget));
       done += piece) {
    pm_wct_sweep rows = soft->swept;
    rows.n = pm_wct_min_size(piece, end - first - done);
    rows.row += forwards ? first + done : end - done - rows.n;
    rows.scratch += late * loads->longest_row;
    if (forwards) {
      loads->kernels->sweeps->forward(&rows, soft->flow, use);
    } else {
      loads->kernels->sweeps->backward(&rows, soft->rest, use);
    }
  }
}

static void sweep_forwards(const two_sweeps *pass, size_t late, double *use) {
  const pm_wct_loads *loads = pass->loads;
  size_t first = late ? pass->middle : 0;
  size_t end = late ? loads->n : pass->middle;
  for (size_t i = 0; i <= pass->dampers; i++) {
    size_t stop = i < pass->dampers ? pm_wct_min_size(loads->soft.damper[i].row, end) : end;
    if (stop >= first) {
      sweep_rows(loads, first, stop, late, true, use);
      if (stop < end) {
        damp(loads, loads->soft.damper[i], loads->soft.flow);
      }
      first = stop;
    }
  }
}

static void sweep_backwards(const two_sweeps *pass, size_t late, double *use) {
  const pm_wct_loads *loads = pass->loads;
  size_t first = late ? pass->middle : 0;
  size_t end = late ? loads->n : pass->middle;
  for (size_t i = pass->dampers; i-- > 0;) {
    pm_wct_damper damper = loads->soft.damper[i];
    if (damper.row >= first && damper.row < end) {
      sweep_rows(loads, damper.row, end, late, false, use);
      damp(loads, damper, loads->soft.rest);
      end = damper.row;
    }
  }
  sweep_rows(loads, first, end, late, false, use);
}

static void set_ends(const pm_wct_loads *loads, size_t first, size_t end) {
  for (size_t t = first; t < end; t++) {
    loads->soft.rest[t] = t >= loads->least_load;
  }
}

/* Each half prepares only the cells that it works on, which keeps them in its own cache. */
static void sweep_inwards(void *context, size_t late) {
  const two_sweeps *pass = context;
  const pm_wct_loads *loads = pass->loads;
  if (late) {
    set_ends(loads, pass->late_first, loads->length);
    sweep_backwards(pass, late, NULL);
  } else {
    memset(loads->soft.flow, 0, pass->early_end * sizeof *loads->soft.flow);
    loads->soft.flow[0] = 1;
    sweep_forwards(pass, late, NULL);
  }
}

static void sweep_outwards(void *context, size_t late) {
  two_sweeps *pass = context;
  const pm_wct_loads *loads = pass->loads;
  double *flow = loads->soft.flow;
  if (late) {
    memset(flow + pass->early_end, 0, (loads->length - pass->early_end) * sizeof *flow);
    sweep_forwards(pass, late, pass->use);
    double arrived = 0;
    for (size_t t = loads->least_load; t < loads->length; t++) {
      arrived += flow[t];
    }
    pass->arrived = arrived;
    pass->holds[late] = pm_wct_trim_holds(loads, pass->middle, loads->n, pass->use);
  } else {
    set_ends(loads, 0, pass->late_first);
    sweep_backwards(pass, late, pass->use);
    pass->holds[late] = pm_wct_trim_holds(loads, 0, pass->middle, pass->use);
  }
}

static void find_middle(two_sweeps *pass, bool shared) {
  const pm_wct_loads *loads = pass->loads;
  const pm_wct_soft_table *soft = &loads->soft;
  for (size_t work = 0; shared && 2 * work < soft->work && pass->middle + 1 < loads->n;) {
    work += pm_wct_sweep_work(pm_wct_padded(soft->swept.row[pass->middle++].count), 1);
  }
  pass->late_first = shared ? loads->least_load : 0;
  for (size_t step = pass->middle; shared && step < loads->n; step++) {
    pm_wct_row row = soft->swept.row[step];
    pass->late_first =
        row.count > 0 ? pm_wct_min_size(pass->late_first, row.first) : pass->late_first;
  }
  pass->early_end = shared ? soft->swept.row[pass->middle].reached + PM_WCT_ROW_STEP : 1;
}

/* The two directions agree on the weight, unless rounding has distorted it. */
double pm_wct_sweep_loads(pm_wct_loads *loads, double *use) {
  pm_wct_soft_table *soft = &loads->soft;
  bool shared = soft->work >= SHARED_WORK && pm_wct_hands(loads->budget) > 1;
  two_sweeps pass = {.loads = loads, .use = use};
  find_middle(&pass, shared);
  double damped = place_dampers(&pass);
  pm_wct_divide_work(shared ? loads->budget : NULL, 2, sweep_inwards, &pass);
  pm_wct_divide_work(shared ? loads->budget : NULL, 2, sweep_outwards, &pass);
  if (!pm_wct_spend(loads->budget, soft->work + loads->length / 4) &&
      soft->work >= WORK_BETWEEN_POLLS) {
    soft->root = INFINITY;
    memset(use, 0, loads->n * sizeof *use);
    return NAN;
  }
  soft->weight = soft->rest[0];
  double scale = 1 / soft->weight;
  for (size_t j = 0; j < loads->n; j++) {
    use[j] *= scale;
  }
  if (!(fabs(log(soft->weight)) < MOST_MISS && fabs(pass.arrived * scale - 1) < 1e-5 &&
        pass.holds[0] && pass.holds[1])) {
    return NAN;
  }
  memcpy(soft->use, use, loads->n * sizeof *use);
  return damped + log(soft->weight);
}
