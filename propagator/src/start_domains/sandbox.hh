// Tries schedules on a private copy of the model, and so against constraints that the core cannot
// see.
#ifndef PM_WCT_START_SANDBOX_HH
#define PM_WCT_START_SANDBOX_HH

#include "start_domains/schedule.hh"

#include <limits>

namespace PmWct::Start {

/// A schedule that was part of a solution in the sandbox.
struct Offer {
  /// The starts and then the machines; empty for no schedule.
  std::vector<int> values;
  int cost = std::numeric_limits<int>::max();
};

class Sandbox {
public:
  /// Copies `home`, which is stable and holds the guided brancher with this id.
  Sandbox(Gecode::Space &home, unsigned int brancher_id, const Monitor *stopper);

  /// Makes Options::warm_start the best schedule and the list to improve, if the model accepts it.
  void try_warm_start();
  /// Returns whether the model accepts these starts of the busy jobs. Otherwise their order becomes
  /// the list to improve, if it gives a better schedule. Null stands for Smith's order.
  bool try_starts(const std::int32_t *start);
  /// Makes one step of a local search over priority lists, after a first try_starts.
  void improve();

  [[nodiscard]] const Offer &best() const {
    return best_offer;
  }
  /// The steps made since the best schedule last changed.
  [[nodiscard]] std::uint64_t idle_steps() const {
    return idle;
  }
  /// Roughly the nanoseconds spent so far, but repeatable.
  [[nodiscard]] std::uint64_t work() const {
    return spent;
  }

private:
  using Copy = std::unique_ptr<Gecode::Space>;
  using List = std::vector<int>;

  Copy copy_of(const Gecode::Space &space);
  Schedule &schedule_in(Gecode::Space &space) const;
  bool propagate(Gecode::Space &space);
  bool complete(Copy space);
  void record(Offer offer);
  Copy fix(Gecode::Space &space, int job, std::int64_t from);
  Copy place(Gecode::Space &space, int job);
  bool dive(Gecode::Space &from, List order, std::size_t first, std::int64_t limit);
  List dispatch();
  void try_list(const List &order);
  template <class Time> List undecided_by(Time time) const;
  bool try_values(const std::vector<int> &values);
  bool try_list_schedule(const std::int32_t *start);

  unsigned int id;
  const Monitor *monitor;
  Copy root;
  std::shared_ptr<const Options> options;
  std::uint64_t copy_work;
  std::uint64_t spent = 0;
  std::uint64_t idle = 0;
  Offer best_offer;
  std::vector<int> rank;
  bool dispatched = false;
  /// The local search stands at `list`, of which `prefix` has the first `placed` jobs fixed.
  List list;
  std::int64_t list_cost = std::numeric_limits<std::int64_t>::max();
  Copy prefix;
  std::size_t placed = 0;
  /// Whether dives fix each job's machine with its start, or leave all machines to the end.
  bool with_machines = true;
  Gecode::Support::RandomGenerator random;
};

} // namespace PmWct::Start

#endif
