// The propagator that decides a shop's constraint. Its bounds are simple; the strong ones come from
// the propagator for rules, which is redundant.
#ifndef PM_WCT_SHOP_CHECK_HH
#define PM_WCT_SHOP_CHECK_HH

#include "shop/durations.hh"

namespace PmWct {

/// `start` is empty in the form without start times. With `exclusive`, it keeps the jobs of a
/// machine apart too. Throws Gecode::Int::OutOfLimits if no cost would fit Gecode's integers.
void post_check(Gecode::Home home, const char *name, std::shared_ptr<const Durations> durations,
                const Gecode::IntVarArgs &machine, const Gecode::IntVarArgs &start,
                const Gecode::IntVar &cost, bool exclusive);

} // namespace PmWct

#endif
