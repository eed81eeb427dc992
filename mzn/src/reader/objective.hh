// States the model's objective in terms of one constraint's cost.
#ifndef PM_WCT_MZN_READER_OBJECTIVE_HH
#define PM_WCT_MZN_READER_OBJECTIVE_HH

#include "reader/study.hh"

namespace PmWct::Fzn::Reader {

/// form <= scale * Score::rank in every solution.
struct Objective {
  Affine form;
  int scale = 1;
  /// Whether the cost has taken the place of a sum that writes it out.
  bool is_restated = false;
};

/// `rank` is the objective to minimise, and `cost` a variable. Each of the `identities` is a sum of
/// completion times less the cost, and so is 0. Removes the row, if any, that ties the objective to
/// the cost.
Objective state_objective(Study &study, Affine rank, int cost,
                          const std::vector<Affine> &identities);

} // namespace PmWct::Fzn::Reader

#endif
