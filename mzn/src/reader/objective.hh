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

/// The jobs of a constraint, with one of the arrays that hold their starts. A start or a machine
/// that is unknown has overflowed. `machine` is empty if machines are anonymous.
struct Timing {
  std::vector<int> p;
  std::vector<Affine> start;
  std::vector<Affine> machine;
  /// The weighted completion times less the cost, which is 0.
  Affine identity;
};

/// Adds that a variable of the objective is at least each machine's load, if rows put it after the
/// ends of most jobs.
void add_load_rows(Study &study, const Timing &timing, const Affine &objective);

/// `rank` is the objective to minimise, and `cost` a variable. Removes the row, if any, that ties
/// the objective to the cost.
Objective state_objective(Study &study, Affine rank, int cost, const std::vector<Timing> &timings);

/// Removes a row that limits a sum with the cost, and returns it as an objective whose rank is 0.
std::optional<Objective> take_budget(Study &study, int cost, const std::vector<Timing> &timings);

} // namespace PmWct::Fzn::Reader

#endif
