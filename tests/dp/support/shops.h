/* Seeded random models with all that a model can have, and an enumeration of their solutions that
 * tries every start. */
#ifndef PM_WCT_TESTS_SHOPS_H
#define PM_WCT_TESTS_SHOPS_H

#include "support/models.h"

enum {
  MOST_PAIRS = MOST_RULED_JOBS * MOST_RULED_MACHINES,
  MOST_PIECES = 4,
  MOST_DELAYS = 4,
  MOST_RESOURCES = 2,
};

/* What a shop may have besides rules. */
enum {
  WITH_DURATIONS = 1,
  WITH_ABSENCE = 2,
  WITH_WINDOWS = 4,
  WITH_RISING_CURVES = 8,
  WITH_ANY_CURVES = 16,
  WITH_DELAYS = 32,
  WITH_RESOURCES = 64,
  WITH_RULES = 128,
  WITH_ALL = 255,
};

/* It points into itself, so it must not be copied. */
typedef struct {
  ruled_jobs jobs;
  int64_t duration[MOST_PAIRS];
  pm_wct_curve curve[MOST_PAIRS];
  pm_wct_piece piece[MOST_PAIRS][MOST_PIECES];
  pm_wct_delay delay[MOST_DELAYS];
  pm_wct_resource resource[MOST_RESOURCES];
  pm_wct_task task[MOST_RESOURCES][MOST_RULED_JOBS];
} shop_model;

/* With `with`, a sum of the above. `m` counts absence. */
void random_shop(shop_model *shop, size_t n, int64_t m, unsigned with, uint64_t *seed);

/* Returns the objective, or INT64_MAX if this is no solution. */
int64_t shop_objective(const pm_wct_model *model, const pm_wct_planner_result *solution);

/* Visits the solutions whose objective is at most `*most`, which may fall on the way, and in which
 * no job starts after `last_start`. Without `all_starts`, the model must have no use for start
 * times, and only Smith's order is tried. */
typedef void schedule_visitor(const pm_wct_planner_result *solution, void *context);
void for_each_schedule(const pm_wct_model *model, bool all_starts, int64_t last_start,
                       const int64_t *most, schedule_visitor *visit, void *context);

/* Returns a time after which starting a job gains nothing, with room to spare. */
int64_t generous_horizon(const pm_wct_model *model);

/* Returns INT64_MAX if there is no solution. */
int64_t least_shop_objective(const pm_wct_model *model);

bool needs_starts(const pm_wct_model *model);

#endif
