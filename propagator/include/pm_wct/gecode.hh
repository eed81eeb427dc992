// Gecode constraints and branchers for total weighted completion time on identical machines.
#ifndef PM_WCT_GECODE_HH
#define PM_WCT_GECODE_HH

#include <gecode/int.hh>
#include <pm_wct/dp.h>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace PmWct {

/// Stops and observes the dynamic programs. All clones and search threads share one monitor.
struct Monitor {
  /// Polled from any search thread; set it before posting. While it returns true, propagation
  /// is quick and weak but stays sound, and full assignments are still decided exactly.
  std::function<bool()> stop;
  /// Dynamic programming states made so far.
  std::atomic<std::uint64_t> states{0};
  /// Their effort so far, in repeatable units of about a nanosecond.
  std::atomic<std::uint64_t> work{0};
  /// From a start-time search: below the space in which it first branched, no solution that is
  /// still wanted costs less.
  std::atomic<int> search_bound{0};
  /// From a constraint whose Rules state an objective: no solution's total is less, or, if it is
  /// maximised, more than the negative of this.
  std::atomic<std::int64_t> objective_bound{INT64_MIN};
  /// How many threads the core's own searches may use. Gecode's idle threads keep their cores busy,
  /// so this pays with a sequential engine. It may change at any time.
  std::atomic<int> threads{1};
};

/// The most processing time and jobs that the machine with a given value may get.
struct MachineLimit {
  int machine = 0;
  std::int64_t load = INT64_MAX;
  std::int64_t jobs = INT64_MAX;
};

/// start[before] + lag <= start[after], for jobs numbered from 0.
struct Precedence {
  int before = 0;
  int after = 0;
  int lag = 0;
};

/// A value for each job's start and, in the form that has machines, for its machine.
struct WarmStart {
  std::vector<int> start;
  std::vector<int> machine;
};

/// How a constraint propagates. Converts from Gecode's propagation level.
struct Options {
  Options(Gecode::IntPropLevel propagation_level = Gecode::IPL_DEF) : level(propagation_level) {}

  Gecode::IntPropLevel level;
  /// The most states that one exact filtering pass may make; 0 lets the level choose.
  std::size_t state_budget = 0;
  /// Limits that other constraints of the model enforce. The forms without start times bound the
  /// cost far better if they know of them, but do not enforce them.
  std::vector<MachineLimit> known_limits;
  /// Likewise, precedences that other constraints enforce, for the forms with start times.
  std::vector<Precedence> known_precedences;
  /// May be null.
  std::shared_ptr<Monitor> monitor;
  /// For the forms with start times: a schedule that the guided search tries first, and goes on
  /// from if the model accepts it. May be empty.
  WarmStart warm_start;
};

/// Each machine runs its jobs from time 0 in Smith's order, and `cost` is the sum of w * C.
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                       const Gecode::IntVarArgs &machine, Gecode::IntVar cost,
                       const Options &options = {});

/// `start` >= 0, jobs on one machine do not overlap, and `cost` is the sum of w * (start + p).
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                       const Gecode::IntVarArgs &machine, const Gecode::IntVarArgs &start,
                       Gecode::IntVar cost, const Options &options = {});

/// `start` >= 0, at most `m` jobs run at once, and `cost` is the sum of w * (start + p).
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m,
                       const Gecode::IntVarArgs &start, Gecode::IntVar cost,
                       const Options &options = {});

/// `machine` is in 1..m, and the first form's cost is pm_wct_base(p, w, m) + `excess`.
PM_WCT_API void pm_wct_excess(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                              int m, const Gecode::IntVarArgs &machine, Gecode::IntVar excess,
                              const Options &options = {});

/// Returns the fixed lower bound that pm_wct_excess counts from.
PM_WCT_API std::int64_t pm_wct_base(const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m);

/// Machines are first used in rising order along Smith's order.
PM_WCT_API void pm_wct_break_symmetry(Gecode::Home home, const Gecode::IntArgs &p,
                                      const Gecode::IntArgs &w, const Gecode::IntVarArgs &machine);

/// Posts the complete guided search for the constraint that was posted with the same arguments.
PM_WCT_API void branch(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                       const Gecode::IntVarArgs &machine, Gecode::IntVar cost);
PM_WCT_API void branch(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                       const Gecode::IntVarArgs &machine, const Gecode::IntVarArgs &start,
                       Gecode::IntVar cost);
PM_WCT_API void branch(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m,
                       const Gecode::IntVarArgs &start, Gecode::IntVar cost);
PM_WCT_API void branch_excess(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                              int m, const Gecode::IntVarArgs &machine, Gecode::IntVar excess);

} // namespace PmWct

#endif
