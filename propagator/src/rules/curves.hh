// Adds up what the objective says about each job's start.
#ifndef PM_WCT_RULES_CURVES_HH
#define PM_WCT_RULES_CURVES_HH

#include "rules/statement.hh"

#include <pm_wct/rules.h>

namespace PmWct::Ruled {

class Curves {
public:
  /// Takes a term of by_start().
  void add(const Statement::Term &term);

  [[nodiscard]] bool empty() const {
    return terms.empty();
  }
  /// The greatest factor of all values and slopes.
  [[nodiscard]] Wide factor() const;
  /// Whether the job's curve may differ from machine to machine.
  [[nodiscard]] bool varies(const Statement &statement, int job) const;

  /// Returns the sum on one machine, divided by `unit`, over the starts from 0 on that the domain
  /// and the statement allow. Returns nothing if a number is too large.
  [[nodiscard]] std::optional<std::vector<pm_wct_piece>> sum(const Statement &statement, int job,
                                                             int machine,
                                                             const Gecode::IntVar &start,
                                                             Wide unit) const;

private:
  std::multimap<int, Statement::Term> terms;
};

} // namespace PmWct::Ruled

#endif
