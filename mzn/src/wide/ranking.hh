// Replaces a float objective such as cost / 4 by a sum of integers that ranks solutions alike.
#ifndef PM_WCT_MZN_WIDE_RANKING_HH
#define PM_WCT_MZN_WIDE_RANKING_HH

#include "wide/outline.hh"
#include "wide/sum.hh"

namespace PmWct::Fzn {

/// The objective is `offset` + `unit` * `sum`, up to rounding.
struct Ranking {
  Sum sum;
  double unit;
  double offset;
};

/// Returns a sum that rises with the float objective, if that is linear in integers and its weights
/// are multiples of one fraction. Gecode's floats cannot exclude ties, so a proof on them would
/// list every optimal solution.
std::optional<Ranking> rank_by_integers(const Outline &outline);

} // namespace PmWct::Fzn

#endif
