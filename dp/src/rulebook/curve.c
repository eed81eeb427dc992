/* A piece is linear, so its ends tell all about it. */
#include "rulebook/curve.h"

pm_wct_window pm_wct_costs_within(pm_wct_curve curve, pm_wct_window starts) {
  pm_wct_window costs = {INT64_MAX, INT64_MIN};
  for (const pm_wct_piece *piece = pm_wct_piece_from(curve, starts.first);
       piece < curve.piece + curve.count && pm_wct_max(piece->first, starts.first) <= starts.last;
       piece++) {
    int64_t early = pm_wct_on_piece(piece, pm_wct_max(piece->first, starts.first));
    int64_t late = pm_wct_on_piece(piece, pm_wct_min(piece->last, starts.last));
    costs = pm_wct_hull(costs, (pm_wct_window){pm_wct_min(early, late), pm_wct_max(early, late)});
  }
  return costs;
}

pm_wct_window pm_wct_starts_up_to(pm_wct_curve curve, pm_wct_window starts, int64_t most) {
  pm_wct_window found = {0, -1};
  for (const pm_wct_piece *piece = pm_wct_piece_from(curve, starts.first);
       most >= 0 && piece < curve.piece + curve.count && piece->first <= starts.last; piece++) {
    pm_wct_window own = {piece->first, piece->last};
    int64_t spare = most - piece->value;
    if (spare < 0 && piece->slope >= 0) {
      continue;
    }
    if (spare < 0) {
      own.first += (-spare - 1) / -piece->slope + 1;
    } else if (piece->slope > 0) {
      own.last = own.first + pm_wct_min(own.last - own.first, spare / piece->slope);
    }
    found = pm_wct_hull(found, pm_wct_overlap(own, starts));
  }
  return pm_wct_window_is_empty(found) ? (pm_wct_window){0, -1} : found;
}
