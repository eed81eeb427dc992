// The search that a shop falls back on: it follows a list schedule.
#ifndef PM_WCT_SHOP_LIST_SEARCH_HH
#define PM_WCT_SHOP_LIST_SEARCH_HH

#include "shop/durations.hh"

namespace PmWct {

/// Decides all of `machine`, and of `start`, which may be empty.
void post_list_search(Gecode::Home home, const char *name, const Durations &durations,
                      const Gecode::IntVarArgs &machine, const Gecode::IntVarArgs &start);

} // namespace PmWct

#endif
