// What the other searches and the FlatZinc solver may ask of the propagators for rules.
#ifndef PM_WCT_RULES_HOOKS_HH
#define PM_WCT_RULES_HOOKS_HH

#include "errand.hh"

#include <pm_wct/rules.hh>

namespace PmWct::Ruled {

/// If the constraint on these arguments reads rules, posts the search by them. That may leave
/// variables to a later brancher. `machine` and `start` are empty in the forms that lack them.
void post_search(Gecode::Home home, const Gecode::IntArgs &w, const Gecode::IntVarArgs &machine,
                 const Gecode::IntVarArgs &start, const Gecode::IntVar &cost);

/// Like Rules::assume_objective, for a total that is minimised and that no variable can hold.
void assume_wide_objective(Rules &rules, const Expression &objective, int scale);

/// Tells the bound that a job on this machine, or on any, starts within one of these rising ranges.
void assume_starts(Rules &rules, int job, std::optional<int> machine,
                   std::vector<std::pair<int, int>> ranges);

/// The form with `m` machines and optional jobs, with `runs` as integers that `rules` was made for.
void post_optional(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m,
                   const Gecode::IntVarArgs &runs, const Gecode::IntVarArgs &start,
                   const Gecode::IntVar &cost, const Rules &rules, const Options &options);

/// Tells the propagators whose objective has no variable that it is at most `most`.
void limit_objective(Gecode::Space &home, std::int64_t most);

/// Keeps the planners out of the search in a space that holds only a few of the solutions.
void skip_planning(Gecode::Space &home);

/// Returns a function that tells how much the planners of this space and its clones have worked so
/// far, in the units of Monitor::work, which does not count that.
std::function<std::uint64_t()> planning_work(Gecode::Space &home);

/// Whether some constraint of the space reads rules.
bool has_planner(Gecode::Space &home);

/// Sends a planner that a search will ask on an errand, and returns its guide, or null if none
/// went. `root` must hold all solutions that are still wanted.
std::shared_ptr<Forerunner> send_planner_ahead(Gecode::Space &root);

/// Stops the filtering in a space that only looks for schedules.
void rest_all(Gecode::Space &home);

} // namespace PmWct::Ruled

#endif
