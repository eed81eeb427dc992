// Decides whether what a search has proven within Gecode's integers holds for all integers.
#ifndef PM_WCT_MZN_AUDIT_HH
#define PM_WCT_MZN_AUDIT_HH

#include "model.hh"
#include "wide/doubts.hh"

namespace PmWct::Fzn {

/// All that the constructor is given must outlive the audit.
class Audit {
public:
  Audit(const Outline &model, const Translation &translated, Ranges ranges,
        Gecode::FlatZinc::FlatZincOptions &flags);

  /// Throws InputError if a short search on `flatzinc` takes the objective close to Gecode's limit,
  /// and nothing in the model would stop it there. The main search might take years to get so far.
  void check_objective_is_bounded(const std::string &flatzinc);

  /// Whether no solution that Gecode cannot hold has a rank below `least`. Ranks up to `most` may
  /// be asked about later.
  bool trusts_bound(Wide least, Wide most);

  /// Takes a complete search that had `failures`, and that either ended with `best` as the
  /// optimum, or found no solution, or listed them all. Returns whether that is the truth, or false
  /// if the run was stopped first. Throws InputError if Gecode's limit may have decided it.
  bool confirm(const std::optional<Score> &best, bool lists_all, unsigned long failures);

private:
  /// Returns nothing if the search was cut short.
  std::optional<bool> rest_has_solution(const Doubt &doubt, const std::optional<Score> &best,
                                        unsigned long most_failures);
  [[nodiscard]] std::string explain(const Doubt &doubt, bool has_solution, bool lists_all) const;

  const Outline &outline;
  const Translation &translation;
  Gecode::FlatZinc::FlatZincOptions &options;
  Doubts doubts;
  std::optional<Wide> trusted;
  std::optional<Wide> doubted;
};

/// Throws InputError if a solution's float objective has run off towards the largest float.
void check_float_objective(const Score &score);

} // namespace PmWct::Fzn

#endif
