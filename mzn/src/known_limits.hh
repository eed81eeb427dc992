// Recognises, among a model's other constraints, limits on a machine's load or number of jobs.
// The constraints stay as they are; pm_wct merely learns of them. See docs/filtering.md.
#ifndef PM_WCT_MZN_KNOWN_LIMITS_HH
#define PM_WCT_MZN_KNOWN_LIMITS_HH

#include <pm_wct/gecode.hh>

#include <map>
#include <utility>
#include <vector>

namespace PmWct::Fzn {

struct Constraint;

/// The constraints that may state such a limit. Its variables belong to the space that was read.
struct LimitEvidence {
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

  std::multimap<Fact, Fact> implications;
  std::vector<Packing> packings;
  std::vector<Linear> linears;
};

/// Makes Gecode's FlatZinc registry also fill Model::evidence.
void collect_limit_evidence();

/// Returns the limits that the evidence implies for a constraint, given the present domains.
std::vector<MachineLimit> known_limits(const LimitEvidence &evidence, const Constraint &constraint);

} // namespace PmWct::Fzn

#endif
