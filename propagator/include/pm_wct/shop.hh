// The constraints for machines that differ, and for jobs that need not run.
#ifndef PM_WCT_SHOP_HH
#define PM_WCT_SHOP_HH

#include <pm_wct/rules.hh>

#include <optional>

namespace PmWct {

/// The jobs of a constraint.
// NOLINTNEXTLINE(bugprone-exception-escape): Gecode's arrays copy, and so allocate, when moved.
struct Shop {
  /// Job j takes p[j * machines.size() + k] on the machine with the value machines[k], and may use
  /// no other. If `machines` is empty, it takes p[j] on any.
  Gecode::IntArgs p;
  Gecode::IntArgs w;
  Gecode::IntArgs machines{};
  /// A job whose machine has this value does not run. It costs nothing, and its start is free.
  std::optional<int> absent{};
};

// These throw like the forms of <pm_wct/gecode.hh>, and also Gecode::Int::ArgumentSame for a value
// that is twice in `machines`. If no job can be absent, and each takes the same time on all its
// machines, they post those forms.

/// Each machine runs its jobs from time 0 in its own Smith order, and `cost` is the sum of w * C.
PM_WCT_API void pm_wct(Gecode::Home home, const Shop &shop, const Gecode::IntVarArgs &machine,
                       Gecode::IntVar cost, const Options &options = {});
PM_WCT_API void pm_wct(Gecode::Home home, const Shop &shop, const Gecode::IntVarArgs &machine,
                       Gecode::IntVar cost, const Rules &rules, const Options &options = {});

/// Jobs on one machine do not overlap, and start at 0 or later. `cost` is the sum of w * C.
PM_WCT_API void pm_wct(Gecode::Home home, const Shop &shop, const Gecode::IntVarArgs &machine,
                       const Gecode::IntVarArgs &start, Gecode::IntVar cost,
                       const Options &options = {});
PM_WCT_API void pm_wct(Gecode::Home home, const Shop &shop, const Gecode::IntVarArgs &machine,
                       const Gecode::IntVarArgs &start, Gecode::IntVar cost, const Rules &rules,
                       const Options &options = {});

/// The form with `m` machines, for the jobs that `runs` marks. The others' starts are free.
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m,
                       const Gecode::BoolVarArgs &runs, const Gecode::IntVarArgs &start,
                       Gecode::IntVar cost, const Options &options = {});
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m,
                       const Gecode::BoolVarArgs &runs, const Gecode::IntVarArgs &start,
                       Gecode::IntVar cost, const Rules &rules, const Options &options = {});

/// Posts the complete guided search for the constraint that was posted with the same arguments.
PM_WCT_API void branch(Gecode::Home home, const Shop &shop, const Gecode::IntVarArgs &machine,
                       Gecode::IntVar cost);
PM_WCT_API void branch(Gecode::Home home, const Shop &shop, const Gecode::IntVarArgs &machine,
                       const Gecode::IntVarArgs &start, Gecode::IntVar cost);
PM_WCT_API void branch(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m,
                       const Gecode::BoolVarArgs &runs, const Gecode::IntVarArgs &start,
                       Gecode::IntVar cost);

} // namespace PmWct

#endif
