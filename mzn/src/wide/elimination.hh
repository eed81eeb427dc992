// Takes the sums that Gecode's integers cannot hold out of a model.
#ifndef PM_WCT_MZN_WIDE_ELIMINATION_HH
#define PM_WCT_MZN_WIDE_ELIMINATION_HH

#include "wide/ranges.hh"
#include "wide/sum.hh"

#include <set>

namespace PmWct::Fzn {

struct Elimination {
  /// The variables that go, each as a sum of those that stay.
  std::map<int, Sum> definitions;
  /// The calls that go: the definitions, and linear constraints with too large a number.
  std::set<std::size_t> calls;
  /// What those constraints, and the bounds of those variables, ask of the rest.
  std::vector<Sum> at_most_zero;

  [[nodiscard]] Sum sum_of(const Term &term) const;
};

/// A variable goes if its range overflows, a linear equation defines it, and only the objective,
/// the output and other variables that go depend on it. Throws like Sum::add.
Elimination eliminate(const Outline &outline, const Ranges &ranges);

} // namespace PmWct::Fzn

#endif
