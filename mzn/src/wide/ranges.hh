// Propagates bounds without Gecode's limit, to learn which values a variable could really take.
#ifndef PM_WCT_MZN_WIDE_RANGES_HH
#define PM_WCT_MZN_WIDE_RANGES_HH

#include "wide/rules.hh"

#include <deque>
#include <memory>

namespace PmWct::Fzn {

/// Rounding only ever widens a range, and the work is limited, so no solution is lost. Copies share
/// the rules.
class Ranges {
public:
  enum Scope {
    CLIPPED, ///< only the constraints on clipped variables, which are few and often enough
    ALL,
  };

  /// `outline` must outlive the ranges.
  Ranges(const Outline &outline, Scope scope);

  [[nodiscard]] Interval of(const Term &term) const {
    return term.is_variable() ? ranges[term.variable] : Interval{term.value, term.value};
  }
  /// Whether there is no solution.
  [[nodiscard]] bool failed() const {
    return is_failed;
  }

  /// Keeps only the solutions that obey one more rule, of kind AT_MOST. At most one call.
  void require(Rule rule);
  /// Keeps only the solutions in which all these variables lie in `range`.
  void confine(const std::vector<int> &which, Interval range);
  /// Returns false if no solution has the variable in `range`, or else true. Changes nothing, and
  /// gives up after some work in all calls together.
  bool may_reach(int variable, Interval range);

private:
  struct Network {
    std::vector<Rule> rules;
    /// The rules that mention each variable.
    std::vector<std::vector<int>> watchers;
    std::int64_t size = 0;
  };

  void narrow(const Term &term, Interval range);
  void schedule(int rule);
  void propagate();
  void apply(const Rule &rule);
  void apply_at_most(const Rule &rule);
  void apply_product(const Term &x, const Term &y, const Term &z);
  void apply_quotient(const Term &x, const Term &y, const Term &z);
  void apply_power(const Term &x, double exponent, const Term &z);

  const std::vector<Variable> *variables;
  std::shared_ptr<const Network> network;
  Rule required;
  std::vector<Interval> ranges;
  bool is_failed = false;
  std::deque<int> queue;
  std::vector<bool> queued;
  /// The earlier ranges of what has changed during may_reach.
  std::optional<std::vector<std::pair<int, Interval>>> trail;
  std::int64_t work = 0;
};

} // namespace PmWct::Fzn

#endif
