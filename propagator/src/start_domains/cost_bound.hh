// The propagator that bounds the cost of a start-time constraint.
#ifndef PM_WCT_START_COST_BOUND_HH
#define PM_WCT_START_COST_BOUND_HH

#include "start_domains/schedule.hh"

namespace PmWct::Start {

/// Bounds `cost` from below, and filters `start` and `machine` by reduced cost. It is redundant
/// beside the linear and non-overlap constraints, which decide full assignments.
class CostBound : public Gecode::Propagator {
public:
  static void post(Gecode::Home home, const Schedule &schedule, const Options &options);

  /// Returns the monitor of such a propagator in `home`, or null.
  static std::shared_ptr<Monitor> monitor_in(Gecode::Space &home);
  /// Returns the options of such a propagator on these starts, or else the defaults.
  static std::shared_ptr<const Options> options_in(Gecode::Space &home, const Schedule &schedule);
  /// Returns each job's place in Smith's order, under moved weights if such a propagator has them.
  static std::vector<int> ranks_in(Gecode::Space &home, const Schedule &schedule);
  /// Makes all such propagators in `home` do nothing from now on.
  static void retire_all(Gecode::Space &home);
  /// Like home.status(), but such propagators wait for the next call of that.
  static Gecode::SpaceStatus status_without_all(Gecode::Space &home,
                                                Gecode::StatusStatistics &statistics);

  Gecode::Actor *copy(Gecode::Space &home) override;
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space &home,
                                      const Gecode::ModEventDelta &delta) const override;
  void reschedule(Gecode::Space &home) override;
  Gecode::ExecStatus propagate(Gecode::Space &home, const Gecode::ModEventDelta &delta) override;
  std::size_t dispose(Gecode::Space &home) override;

private:
  CostBound(Gecode::Home home, Schedule variables, const Options &settings);
  CostBound(Gecode::Space &home, CostBound &other);

  Gecode::ExecStatus filter(Gecode::Space &home, const Timeline &timeline);
  Gecode::ExecStatus bound_by_deviation(Gecode::Space &home, const Timeline &timeline);

  Schedule schedule;
  std::shared_ptr<const Options> options;
  /// Inherited down the tree.
  std::vector<double> prices;
  std::int64_t values_left = 0; ///< In the domains of starts and machines, after the last run.
  bool first_run = true;
  bool retired = false;
  bool waits = false;
};

} // namespace PmWct::Start

#endif
