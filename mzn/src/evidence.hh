// Notes those of a model's other constraints that may state a limit or a precedence.
#ifndef PM_WCT_MZN_EVIDENCE_HH
#define PM_WCT_MZN_EVIDENCE_HH

#include <gecode/int.hh>

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

namespace PmWct::Fzn {

/// Its variables belong to the space that was read.
struct Evidence {
  /// The implementation of an integer or Boolean variable, and a value for it.
  using Fact = std::pair<const void *, int>;

  // NOLINTBEGIN(bugprone-exception-escape): moving Gecode's argument arrays copies them.
  /// The items whose variable has `value` weigh at most `most`.
  struct Packing {
    Gecode::IntVarArgs variables;
    Gecode::IntArgs weights;
    Gecode::IntArgs values;
    Gecode::IntVarArgs most; // one for each value
  };

  /// A weighted sum that is at most `bound`, or equals it.
  struct Linear {
    Gecode::IntArgs weights;
    Gecode::IntVarArgs integers;  // either these
    Gecode::BoolVarArgs booleans; // or these
    Gecode::IntVar bound;
    bool equality;
  };
  // NOLINTEND(bugprone-exception-escape)

  /// The variable `later` is at least `lag` above another.
  struct Difference {
    const void *later;
    std::int64_t lag;
  };

  std::multimap<Fact, Fact> implications;
  std::multimap<const void *, Difference> differences;
  std::vector<Packing> packings;
  std::vector<Linear> linears;
};

/// Makes Gecode's FlatZinc registry also fill Model::evidence.
void collect_evidence();

} // namespace PmWct::Fzn

#endif
