// Finds the variables for which a solution that Gecode cannot hold might need more room.
#ifndef PM_WCT_MZN_WIDE_DOUBTS_HH
#define PM_WCT_MZN_WIDE_DOUBTS_HH

#include "wide/translation.hh"

namespace PmWct::Fzn {

/// What a search has shown not to exist within Gecode's integers.
struct Claim {
  /// No solution's minimised objective is at most this. Nothing stands for any solution at all.
  std::optional<double> objective_at_most;
  /// Whether the claim is that all solutions were listed, so that one may not stand for another.
  bool lists_all = false;
};

struct Doubt {
  /// The variables that might overflow in a solution that refutes the claim. Not empty.
  std::vector<int> suspects;
  /// If there is such a solution, there is one within these.
  Ranges ranges;
};

/// The outline and the translation must outlive it.
class Doubts {
public:
  /// `known` has the scope CLIPPED.
  Doubts(const Outline &model, const Translation &translated, Ranges known);

  /// Returns nothing if the claim holds for integers of any size. The quick way is tried first.
  std::optional<Doubt> about(const Claim &claim);

  /// The objective, to be minimised, as weights of variables that Gecode holds.
  [[nodiscard]] const Rule &objective() const {
    return minimised;
  }
  /// Whether only Gecode's limit may keep the objective from improving.
  bool objective_may_run_away();

private:
  [[nodiscard]] std::vector<int> suspects(const Ranges &ranges) const;
  [[nodiscard]] bool runs_away(const Ranges &ranges) const;
  void probe(Ranges &ranges) const;
  const Ranges &thorough();

  const Outline &outline;
  const Translation &translation;
  Rule minimised;
  Ranges quick;
  std::optional<Ranges> all;
};

} // namespace PmWct::Fzn

#endif
