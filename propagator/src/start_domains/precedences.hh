// Lets the cost bound see precedences, through a second set of weights.
#ifndef PM_WCT_START_PRECEDENCES_HH
#define PM_WCT_START_PRECEDENCES_HH

#include "start_domains/schedule.hh"

#include <optional>

namespace PmWct::Start {

/// Throws Gecode::Int::OutOfLimits if one of Options::known_precedences names no job.
void check_precedences(const Schedule &schedule, const Options &options);

/// Returns the same variables under weights that have moved along Options::known_precedences, or
/// nothing if that would not raise the bound. No start may be negative.
std::optional<Schedule> transfer_weights(Gecode::Home home, const Schedule &schedule,
                                         const Options &options);

} // namespace PmWct::Start

#endif
