/* Questions about a curve that has exactly the allowed starts: one without pieces allows none. */
#ifndef PM_WCT_RULEBOOK_CURVE_H
#define PM_WCT_RULEBOOK_CURVE_H

#include "engine/network.h"

#include <pm_wct/rules.h>

/* The cost of a start that is not allowed. */
#define PM_WCT_FORBIDDEN INT64_MAX

/* Returns the first piece that does not end before `start`, or the end of the pieces. */
static inline const pm_wct_piece *pm_wct_piece_from(pm_wct_curve curve, int64_t start) {
  const pm_wct_piece *piece = curve.piece;
  for (size_t count = curve.count; count > 0;) {
    size_t half = count / 2;
    bool later = piece[half].last < start;
    piece += later ? half + 1 : 0;
    count = later ? count - half - 1 : half;
  }
  return piece;
}

static inline int64_t pm_wct_on_piece(const pm_wct_piece *piece, int64_t start) {
  return piece->value + piece->slope * (start - piece->first);
}

static inline int64_t pm_wct_curve_at(pm_wct_curve curve, int64_t start) {
  const pm_wct_piece *piece = pm_wct_piece_from(curve, start);
  return piece < curve.piece + curve.count && piece->first <= start ? pm_wct_on_piece(piece, start)
                                                                    : PM_WCT_FORBIDDEN;
}

static inline pm_wct_window pm_wct_curve_span(pm_wct_curve curve) {
  return curve.count == 0 ? (pm_wct_window){0, -1}
                          : (pm_wct_window){curve.piece->first, curve.piece[curve.count - 1].last};
}

/* Returns the least and the greatest cost of the starts within `starts`, which is an empty range if
 * none is allowed. */
pm_wct_window pm_wct_costs_within(pm_wct_curve curve, pm_wct_window starts);

/* Returns the least window that holds the starts within `starts` that cost at most `most`. */
pm_wct_window pm_wct_starts_up_to(pm_wct_curve curve, pm_wct_window starts, int64_t most);

#endif
