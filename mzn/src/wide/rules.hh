// What a constraint implies about the bounds of its variables, in a few simple forms.
#ifndef PM_WCT_MZN_WIDE_RULES_HH
#define PM_WCT_MZN_WIDE_RULES_HH

#include "wide/outline.hh"

namespace PmWct::Fzn {

struct Rule {
  enum Kind {
    AT_MOST,   ///< the sum of weights[i] * terms[i] is at most 0
    ONE_OF,    ///< terms[0] is some later weights[i] * terms[i]
    PRODUCT,   ///< terms[0] * terms[1] = terms[2]
    QUOTIENT,  ///< terms[0] div terms[1] = terms[2]
    REMAINDER, ///< terms[0] mod terms[1] = terms[2]
    POWER,     ///< terms[0] ^ terms[1] = terms[2], with a fixed exponent
    /// A term of weight 1 is, in magnitude, at most the number of terms plus twice the magnitudes
    /// of those of weight 0. That holds for a count, an index, a load or an entry of a table.
    CONFINED,
  };

  Kind kind = AT_MOST;
  Terms terms;
  std::vector<double> weights;
  /// AT_MOST holds only if this Boolean has the value `when`.
  Term condition = Term::constant(1);
  int when = 1;
};

/// The arguments of a pm_wct constraint; those that its form lacks are empty.
struct ShopCall {
  Terms p;
  Terms w;
  Terms m;
  Terms machine;
  Terms start;
  Term cost;
  /// If false, p has the shortest times, and `longest` the others. A job may then be absent.
  bool is_plain = true;
  Terms longest{};
};

/// Returns nothing for any other call, or for one with the wrong arguments.
std::optional<ShopCall> read_shop(const Call &call);

/// Appends rules that every solution of the call obeys. There may be none.
void add_rules(const Call &call, std::vector<Rule> &rules);

} // namespace PmWct::Fzn

#endif
