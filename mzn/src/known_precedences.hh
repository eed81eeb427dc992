// Recognises, among a model's other constraints, that one job starts some time after another.
// The constraints stay as they are; pm_wct merely learns of them. See docs/start-times.md.
#ifndef PM_WCT_MZN_KNOWN_PRECEDENCES_HH
#define PM_WCT_MZN_KNOWN_PRECEDENCES_HH

#include "model.hh"

namespace PmWct::Fzn {

/// Returns precedences between the constraint's starts that the evidence implies.
std::vector<Precedence> known_precedences(const Evidence &evidence, const Constraint &constraint);

} // namespace PmWct::Fzn

#endif
