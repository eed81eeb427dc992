/* Sets a relaxation up, and evaluates its bound in integers. */
#include "engine/relaxation.h"

#include "support/crew.h"

#include <math.h>
#include <string.h>

#define FINEST_PRECISION 24
/* A pass of less work is not worth a further thread. */
#define SHARED_WORK 20000
/* Nor is one whose largest network takes more of the work. */
#define MOST_PERCENT 75

/* Limits the prices so that the stated terms together pay no column more than `dearest`. */
static void limit_prices(pm_wct_relaxation *relaxation) {
  const pm_wct_formulation *of = &relaxation->of;
  double *terms_of_column = relaxation->pay;
  for (size_t r = 0; r < relaxation->rows; r++) {
    relaxation->price_limit[r] = of->dearest;
  }
  for (size_t t = 0; t < of->terms; t++) {
    terms_of_column[of->term[t].column]++;
  }
  for (size_t t = 0; t < of->terms; t++) {
    pm_wct_term term = of->term[t];
    double limit = of->dearest / (terms_of_column[term.column] * fabs((double)term.coefficient));
    relaxation->price_limit[term.row] = fmin(relaxation->price_limit[term.row], limit);
    if (term.row < of->n) {
      relaxation->optional[term.row] = true;
    }
  }
}

bool pm_wct_relaxation_init(pm_wct_relaxation *relaxation, const pm_wct_formulation *formulation,
                            pm_wct_budget *budget) {
  size_t n = formulation->n;
  size_t rows = n + formulation->more_rows;
  size_t columns = formulation->networks * n + formulation->extras;
  for (size_t g = 0; g < formulation->networks; g++) {
    formulation->network[g]->more_offset = columns - g * n;
    columns += formulation->network[g]->more_columns;
  }
  /* An arc's value is within three times `dearest`, and sums stay below a quarter of PM_WCT_FAR. */
  double largest = 3 * formulation->dearest * formulation->addends;
  pm_wct_pool pool = {.budget = budget};
  *relaxation = (pm_wct_relaxation){
      .of = *formulation,
      .budget = budget,
      .rows = rows,
      .columns = columns,
      .precision = (int)fmin(FINEST_PRECISION, floor(log2((double)PM_WCT_FAR / 4 / largest))),
      .upper = INT64_MAX,
      .standing = {.bound = -INT64_MAX},
  };
  double *by_row = pm_wct_take(&pool, 6 * rows + formulation->time_rows, sizeof(double));
  relaxation->pay = pm_wct_take(&pool, 2 * (columns + formulation->networks), sizeof(double));
  relaxation->row_ticks =
      pm_wct_take(&pool, rows + columns + formulation->networks, sizeof(int64_t));
  relaxation->window = pm_wct_take(&pool, n, sizeof *relaxation->window);
  relaxation->scatter = pm_wct_take(&pool, n, sizeof *relaxation->scatter);
  relaxation->optional = pm_wct_take(&pool, n, sizeof *relaxation->optional);
  relaxation->pool = pool;
  if (pool.failed) {
    return false;
  }
  for (size_t j = 0; j < n; j++) {
    relaxation->window[j].last = INT64_MAX;
  }
  relaxation->price = by_row;
  relaxation->missing = by_row + rows;
  relaxation->earlier = by_row + 2 * rows;
  relaxation->foreseen = by_row + 5 * rows;
  relaxation->warm_price = by_row + 3 * rows;
  relaxation->price_limit = by_row + 4 * rows;
  relaxation->warm_slack = by_row + 6 * rows;
  relaxation->use = relaxation->pay + columns;
  relaxation->warm_value = relaxation->use + columns;
  relaxation->soft_value = relaxation->warm_value + formulation->networks;
  relaxation->pay_ticks = relaxation->row_ticks + rows;
  relaxation->shortest = relaxation->pay_ticks + columns;
  for (size_t g = 0; g < formulation->networks; g++) {
    formulation->network[g]->precision = relaxation->precision;
    relaxation->machines += formulation->network[g]->machines;
  }
  limit_prices(relaxation);
  return true;
}

void pm_wct_relaxation_free(pm_wct_relaxation *relaxation) {
  pm_wct_release(&relaxation->pool);
}

typedef struct {
  pm_wct_relaxation *relaxation;
  pm_wct_network_pass *pass;
  size_t parts;
  atomic_bool held;
} shared_pass;

/* A network keeps to one part, and so mostly to one processor's cache. */
static void pass_part(void *context, size_t part) {
  shared_pass *run = context;
  for (size_t g = part; g < run->relaxation->of.networks; g += run->parts) {
    if (!run->pass(run->relaxation, g)) {
      run->held = false;
    }
  }
}

static size_t count_parts(const pm_wct_relaxation *relaxation) {
  size_t hands = pm_wct_min_size(pm_wct_hands(relaxation->budget), relaxation->of.networks);
  size_t work = hands == 1 ? 0 : pm_wct_pass_work(relaxation);
  for (size_t g = 0; g < relaxation->of.networks && hands > 1; g++) {
    hands = relaxation->of.network[g]->work > work / 100 * MOST_PERCENT ? 1 : hands;
  }
  return pm_wct_min_size(hands, 1 + work / SHARED_WORK);
}

bool pm_wct_for_each_network(pm_wct_relaxation *relaxation, pm_wct_network_pass *pass,
                             size_t fewest) {
  size_t parts = relaxation->of.networks < fewest ? 1 : count_parts(relaxation);
  shared_pass run = {relaxation, pass, parts, true};
  pm_wct_divide_work(relaxation->budget, parts, pass_part, &run);
  return run.held;
}

/* Fills `row_ticks` and `pay_ticks`, and returns the bound without the networks' part. */
static pm_wct_wide round_prices(pm_wct_relaxation *relaxation) {
  const pm_wct_formulation *of = &relaxation->of;
  double unit = ldexp(1, relaxation->precision);
  pm_wct_wide ticks = pm_wct_ticks(of->constant, relaxation->precision);
  for (size_t r = 0; r < relaxation->rows; r++) {
    double limit = relaxation->price_limit[r];
    double price = relaxation->price[r] < limit ? relaxation->price[r] : limit;
    relaxation->row_ticks[r] = (int64_t)((price > -limit ? price : -limit) * unit);
    ticks += (pm_wct_wide)relaxation->row_ticks[r] * (r < of->n ? 1 : of->target[r - of->n]);
  }
  int64_t *pay = relaxation->pay_ticks;
  for (size_t g = 0; g < of->networks; g++) {
    for (size_t j = 0; j < of->n; j++) {
      *pay++ = relaxation->row_ticks[j];
    }
  }
  memset(pay, 0, (relaxation->columns - of->networks * of->n) * sizeof *pay);
  for (size_t t = 0; t < of->terms; t++) {
    pm_wct_term term = of->term[t];
    relaxation->pay_ticks[term.column] += term.coefficient * relaxation->row_ticks[term.row];
  }
  for (size_t e = 0; e < of->extras; e++) {
    int64_t value = pm_wct_ticks(of->extra[e].cost, relaxation->precision) - pay[e];
    ticks += (pm_wct_wide)pm_wct_min(value, 0) * of->extra[e].most;
  }
  return ticks;
}

/* Returns whether the relaxation is still open. */
static bool prove(pm_wct_relaxation *relaxation, int64_t bound) {
  if (!relaxation->guessed) {
    bound = pm_wct_min(bound, relaxation->upper);
    relaxation->standing.bound = pm_wct_max(relaxation->standing.bound, bound);
  }
  return bound < relaxation->upper && pm_wct_is_open(relaxation);
}

static bool measure_network(pm_wct_relaxation *relaxation, size_t g) {
  pm_wct_network *network = relaxation->of.network[g];
  relaxation->shortest[g] =
      network->passes->shortest(network, relaxation->pay_ticks + g * relaxation->of.n);
  return relaxation->shortest[g] != PM_WCT_UNFINISHED;
}

bool pm_wct_measure(pm_wct_relaxation *relaxation) {
  const pm_wct_formulation *of = &relaxation->of;
  pm_wct_wide ticks = round_prices(relaxation);
  relaxation->is_measured = relaxation->is_cut = false;
  if (!pm_wct_for_each_network(relaxation, measure_network, 2)) {
    return false;
  }
  for (size_t g = 0; g < of->networks; g++) {
    int64_t shortest = relaxation->shortest[g];
    if (shortest > PM_WCT_FAR / 2) {
      return prove(relaxation, INT64_MAX);
    }
    ticks += (pm_wct_wide)of->network[g]->machines * shortest;
  }
  relaxation->ticks = ticks;
  relaxation->is_measured = true;
  relaxation->standing.value = ldexp((double)ticks, -relaxation->precision);
  return prove(relaxation, pm_wct_whole_cost(ticks, relaxation->precision));
}

int64_t pm_wct_cost_with_loss(const pm_wct_relaxation *relaxation, int64_t loss) {
  return loss == INT64_MAX ? INT64_MAX
                           : pm_wct_whole_cost(relaxation->ticks + loss, relaxation->precision);
}

pm_wct_wide pm_wct_exact_slack(const pm_wct_relaxation *relaxation) {
  pm_wct_wide wanted = (pm_wct_wide)relaxation->upper - 1 + relaxation->leeway;
  int precision = relaxation->precision;
  return (precision >= 0 ? wanted * ((pm_wct_wide)1 << precision) : wanted >> -precision) -
         relaxation->ticks;
}

/* No path loses more than half of PM_WCT_FAR, so a greater slack would cut no less. */
int64_t pm_wct_slack(const pm_wct_relaxation *relaxation) {
  pm_wct_wide ticks = pm_wct_exact_slack(relaxation);
  return ticks < PM_WCT_FAR / 2 ? (int64_t)ticks : PM_WCT_FAR / 2;
}

static bool cut_network(pm_wct_relaxation *relaxation, size_t g) {
  pm_wct_network *network = relaxation->of.network[g];
  return network->passes->cut(network, relaxation->pay_ticks + g * relaxation->of.n,
                              relaxation->shortest[g] + pm_wct_slack(relaxation));
}

bool pm_wct_tighten(pm_wct_relaxation *relaxation) {
  const pm_wct_formulation *of = &relaxation->of;
  if (!pm_wct_measure(relaxation)) {
    return false;
  }
  if (!relaxation->guessed && !pm_wct_for_each_network(relaxation, cut_network, 2)) {
    return false;
  }
  for (size_t g = 0; g < of->networks; g++) {
    const pm_wct_network *network = of->network[g];
    for (size_t j = 0; j < of->n; j++) {
      relaxation->window[j] =
          g == 0 ? network->window[j] : pm_wct_hull(relaxation->window[j], network->window[j]);
    }
  }
  for (size_t j = 0; j < of->n; j++) {
    if (pm_wct_window_is_empty(relaxation->window[j]) && !relaxation->optional[j]) {
      return prove(relaxation, INT64_MAX);
    }
  }
  relaxation->is_cut = true;
  return true;
}
