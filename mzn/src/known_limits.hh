// Recognises, among a model's other constraints, limits on a machine's load or number of jobs.
// The constraints stay as they are; pm_wct merely learns of them. See docs/filtering.md.
#ifndef PM_WCT_MZN_KNOWN_LIMITS_HH
#define PM_WCT_MZN_KNOWN_LIMITS_HH

#include "model.hh"

namespace PmWct::Fzn {

/// Returns the limits that the evidence implies for a constraint, given the present domains.
std::vector<MachineLimit> known_limits(const Evidence &evidence, const Constraint &constraint);

} // namespace PmWct::Fzn

#endif
