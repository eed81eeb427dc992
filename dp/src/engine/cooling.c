/* Follows the best prices as the temperature falls, for as long as that can pay. */
#include "engine/pricing.h"

#include <math.h>

/* Looser than this, a climb can stall well below the best bound. */
#define LEAST_TOLERANCE 0.003
/* A round that ends with the rows missing more than this is repeated once, no colder. */
#define BALANCED 2
/* With time rows it is repeated while the bound moves by this part of the doubt. A doubt above
 * CARELESS is a branch's, and a root is content with a larger part of its small one. */
#define MOST_REPEATS 8
#define CARELESS 0.5
#define BRANCH_MOVE 0.1
#define ROOT_MOVE 0.4
#define FORESIGHT 0.85
#define MOST_GAP 0.03
#define LEAST_GAP 0.5

double pm_wct_gap(const pm_wct_relaxation *relaxation) {
  double value = relaxation->standing.value;
  double gap = fmin((double)relaxation->upper - 1 - value, MOST_GAP * fabs(value));
  return fmax(gap, 0) + LEAST_GAP;
}

void pm_wct_keep_warm(pm_wct_relaxation *relaxation, double heat) {
  double least = pm_wct_temperature_of(relaxation, heat);
  relaxation->standing.temperature = fmax(relaxation->standing.temperature, least);
}

/* Once the same arcs stay in use, the best prices are a linear function of the temperature. So two
 * rounds predict the third. */
static void lower_temperature(pm_wct_relaxation *relaxation) {
  double *price = relaxation->price;
  if (relaxation->rounds > 0) {
    relaxation->standing.temperature *= PM_WCT_COOLING;
  }
  for (size_t r = 0; r < relaxation->rows; r++) {
    double change = relaxation->rounds > 1 && relaxation->of.time_rows == 0
                        ? price[r] - relaxation->earlier[r]
                        : 0;
    relaxation->earlier[r] = price[r];
    price[r] += PM_WCT_COOLING * change;
  }
  relaxation->rounds++;
}

/* The same line leads on to the best prices of all, and its last stretch needs no climb. Its errors
 * grow on the way, so this stops a little short. */
static void foresee_prices(pm_wct_relaxation *relaxation, double soft_cost) {
  relaxation->foreseen_value = -INFINITY;
  bool may_close = soft_cost > (double)relaxation->upper - 1;
  if (relaxation->rounds < 2 || relaxation->of.time_rows > 0 ||
      !(may_close || relaxation->guessed)) {
    return;
  }
  double *price = relaxation->price;
  double stretch = FORESIGHT * PM_WCT_COOLING / (1 - PM_WCT_COOLING);
  for (size_t r = 0; r < relaxation->rows; r++) {
    relaxation->foreseen[r] = price[r] + stretch * (price[r] - relaxation->earlier[r]);
  }
  relaxation->price = relaxation->foreseen;
  pm_wct_measure(relaxation);
  relaxation->price = price;
  relaxation->foreseen_value = relaxation->is_measured ? relaxation->standing.value : -INFINITY;
}

static pm_wct_climb plan_climb(const pm_wct_relaxation *relaxation, const pm_wct_cooling *cooling) {
  pm_wct_climb climb = cooling->climb;
  climb.tolerance = fmax(LEAST_TOLERANCE, ldexp(climb.tolerance, -relaxation->rounds));
  if (cooling->deadline > 0) {
    uint64_t spent = relaxation->budget->work;
    uint64_t left = spent < cooling->deadline ? cooling->deadline - spent : 0;
    climb.steps =
        (int)pm_wct_min_size((size_t)climb.steps, left / 3 / pm_wct_pass_work(relaxation));
  }
  return climb;
}

static bool is_balanced(const pm_wct_relaxation *relaxation, const pm_wct_climb *climb) {
  double missing = 0;
  for (size_t j = 0; j < relaxation->of.n; j++) {
    missing += fabs(relaxation->missing[j]);
  }
  return missing <= fmax(BALANCED, 2 * climb->tolerance * (double)relaxation->of.n);
}

/* Each round with time rows anchors their slacks anew, so it takes several to reach the top. They
 * get there far sooner while it is warm. */
static bool is_on_the_move(const pm_wct_relaxation *relaxation, double before,
                           const pm_wct_cooling *cooling) {
  return relaxation->repeats < MOST_REPEATS &&
         fabs(relaxation->standing.value - before) >
             cooling->doubt * (cooling->doubt > CARELESS ? BRANCH_MOVE : ROOT_MOVE) *
                 pm_wct_gap(relaxation);
}

/* Colder rounds pay while they could close the relaxation, or a good part of its gap. */
static bool worth_cooling(const pm_wct_relaxation *relaxation, const pm_wct_cooling *cooling) {
  double reach = relaxation->standing.value + relaxation->headroom;
  return relaxation->standing.temperature > cooling->coldest &&
         (relaxation->headroom > cooling->doubt * pm_wct_gap(relaxation) ||
          (!relaxation->guessed && reach > (double)relaxation->upper - 1));
}

/* Were the rows satisfied, the soft paths would be a fractional schedule, and no prices could give
 * a bound above its cost. So that cost tells the headroom. */
bool pm_wct_cool(pm_wct_relaxation *relaxation, const pm_wct_cooling *cooling) {
  pm_wct_budget *budget = relaxation->budget;
  bool going = pm_wct_is_open(relaxation);
  for (int round = 0; going && round < cooling->rounds; round++) {
    bool repeating = relaxation->rounds > 0 && relaxation->unbalanced;
    if (!repeating) {
      lower_temperature(relaxation);
    }
    pm_wct_climb climb = plan_climb(relaxation, cooling);
    if (!pm_wct_improve_prices(relaxation, &climb) ||
        (cooling->refreshes && !pm_wct_improve_prices(relaxation, &(pm_wct_climb){0}))) {
      return false;
    }
    if (pm_wct_must_break_off(relaxation)) {
      relaxation->unbalanced = true;
      return true;
    }
    if (cooling->for_splitting) {
      pm_wct_survey(relaxation);
    }
    double soft_cost = pm_wct_survey(relaxation);
    double before = relaxation->standing.value;
    foresee_prices(relaxation, soft_cost);
    pm_wct_tighten(relaxation);
    relaxation->repeats = repeating ? relaxation->repeats + 1 : 0;
    relaxation->unbalanced = relaxation->of.time_rows > 0
                                 ? is_on_the_move(relaxation, before, cooling)
                                 : !repeating && !is_balanced(relaxation, &climb);
    relaxation->headroom = fabs(soft_cost - relaxation->standing.value);
    going = cooling->after_round == NULL || cooling->after_round(cooling->context);
    relaxation->settled = !pm_wct_is_open(relaxation) ||
                          (!relaxation->unbalanced && !worth_cooling(relaxation, cooling));
    going = going && !relaxation->settled && !pm_wct_stopped(budget) &&
            (cooling->deadline == 0 || budget->work < cooling->deadline);
  }
  return true;
}
