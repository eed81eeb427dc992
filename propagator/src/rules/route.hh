// Chooses between the rulebook and what the cost's own propagator can do.
#ifndef PM_WCT_RULES_ROUTE_HH
#define PM_WCT_RULES_ROUTE_HH

#include "rules/plant.hh"

namespace PmWct::Ruled {

using PostCost = std::function<void(const Options &)>;

/// Calls `post_cost` with the options for the propagators that decide the constraint, and adds the
/// one for the rules if that is worth while.
void post(Gecode::Home home, Arguments given, const Statement &statement, Options options,
          const PostCost &post_cost);

} // namespace PmWct::Ruled

#endif
