// A cumulative, a disjunctive or another pm_wct, as a pool of tasks with a capacity.
#ifndef PM_WCT_MZN_READER_POOLS_HH
#define PM_WCT_MZN_READER_POOLS_HH

#include "model.hh"

namespace PmWct::Fzn::Reader {

struct Pool {
  struct Use {
    Gecode::IntVar start;
    int length;
    int demand;
  };

  std::vector<Use> uses;
  int capacity = 1;
  /// Where it comes from.
  int call = -1;
  Constraint *constraint = nullptr;
  /// Whether no length, demand or capacity had a choice.
  bool is_exact = true;
};

/// Returns all but `constraint` itself. `job_of` has the variables of its starts.
std::vector<Pool> find_pools(Model &model, const Constraint &constraint,
                             const std::unordered_map<int, int> &job_of);

} // namespace PmWct::Fzn::Reader

#endif
