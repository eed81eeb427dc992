// Reads the many FlatZinc constraints that compare a weighted sum with 0 in one form.
#ifndef PM_WCT_MZN_WIDE_LINEAR_HH
#define PM_WCT_MZN_WIDE_LINEAR_HH

#include "wide/outline.hh"

namespace PmWct::Fzn {

/// The sum of weights[i] * terms[i] stands in `relation` to 0. Constants are among the terms.
struct Linear {
  enum Relation {
    EQUAL,
    UNEQUAL,
    AT_MOST
  };

  Terms weights;
  Terms terms;
  Relation relation = EQUAL;
  /// False for floats, where AT_MOST also stands for less.
  bool whole = true;
  /// If this is true, the relation holds.
  Term condition = Term::constant(1);
  /// Whether the relation fails if the condition is false.
  bool equivalence = false;

  void add(std::int64_t weight, const Term &term) {
    weights.push_back(Term::constant(weight));
    terms.push_back(term);
  }
  [[nodiscard]] bool is_unconditional() const {
    return !condition.is_variable() && condition.whole == 1;
  }
};

/// Returns nothing if the call is not linear, or has the wrong arguments.
std::optional<Linear> read_linear(const Call &call);

/// Whether the call has one argument for each letter of `shape`: t for a term, and a for anything.
bool has_shape(const Call &call, std::string_view shape);

} // namespace PmWct::Fzn

#endif
