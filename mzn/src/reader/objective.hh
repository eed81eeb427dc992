// States the model's objective in terms of one constraint's cost.
#ifndef PM_WCT_MZN_READER_OBJECTIVE_HH
#define PM_WCT_MZN_READER_OBJECTIVE_HH

#include "reader/curves.hh"
#include "reader/timing.hh"

namespace PmWct::Fzn::Reader {

/// form <= scale * Score::rank in every solution.
struct Objective {
  Affine form;
  int scale = 1;
  /// Whether the cost has taken the place of a sum that writes it out.
  bool is_restated = false;
};

/// `rank` is the objective to minimise, and `cost` a variable. Removes the row, if any, that ties
/// the objective to the cost or to curves.
Objective state_objective(Study &study, Affine rank, int cost, const std::vector<Timing> &timings,
                          const Curves &curves);

/// Removes a row that limits a sum with the cost or with curves, and returns it as an objective
/// whose rank is 0.
std::optional<Objective> take_budget(Study &study, int cost, const std::vector<Timing> &timings,
                                     const Curves &curves);

} // namespace PmWct::Fzn::Reader

#endif
