// Solves one FlatZinc model.
#ifndef PM_WCT_MZN_SOLVE_HH
#define PM_WCT_MZN_SOLVE_HH

#include "model.hh"
#include "report.hh"

namespace PmWct::Fzn {

/// Reads `flatzinc`, searches until done or until Watchdog::stopping(), and finishes `report`.
/// Throws InputError for a bad model, or one whose result depends on Gecode's integer limit.
void solve(const std::string &flatzinc, Gecode::FlatZinc::FlatZincOptions &options, Report &report,
           std::ostream &warnings);

} // namespace PmWct::Fzn

#endif
