// How the guided search picks the next start to split, and the next machine to try.
#ifndef PM_WCT_START_SPLITTING_HH
#define PM_WCT_START_SPLITTING_HH

#include "start_domains/schedule.hh"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>
#include <tuple>

namespace PmWct::Start {

struct Decision {
  int job;
  int value;
};

/// Returns start[job] <= value, for a schedule with an unassigned start. Working forward in time
/// shows the bound what other constraints do to the early jobs, which delay all others. Jobs
/// without weight come last, so that a proof is not repeated for each place that they could take.
inline Decision split_start(const Schedule &schedule) {
  constexpr int EARLY_PART = 16;
  const auto rank = [&](int job) {
    const IntView start = schedule.start[job];
    const auto weight = static_cast<double>(schedule.jobs->w[job]);
    return std::tuple(weight == 0, start.min(), -weight * start.afc());
  };
  int best = -1;
  for (int j = 0; j < schedule.start.size(); j++) {
    if (!schedule.start[j].assigned() && (best < 0 || rank(j) < rank(best))) {
      best = j;
    }
  }
  const IntView start = schedule.start[best];
  return {best, start.min() + (start.max() - start.min()) / EARLY_PART};
}

/// Deals jobs with fixed starts into as few lanes as can hold them, so that lanes could be
/// machines.
class Lanes {
public:
  explicit Lanes(const Schedule &variables) : schedule(variables), lane_of(variables.jobs->busy) {
    std::vector<int> order(lane_of.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
      return schedule.start[a].val() < schedule.start[b].val();
    });
    for (const int job : order) {
      join(job);
    }
  }

  /// Returns machine[job] = value, for a schedule with an unassigned machine. While the lanes agree
  /// with the domains it fills one at a time; otherwise the job with the fewest machines goes
  /// first.
  [[nodiscard]] Decision next() const {
    int best = -1;
    for (int j = 0; j < schedule.machine.size(); j++) {
      if (!schedule.machine[j].assigned() && (best < 0 || urgency(j) > urgency(best))) {
        best = j;
      }
    }
    return {best, follows_lane(best) ? *lanes[lane_of[best]].machine : spare_machine(best)};
  }

private:
  struct Lane {
    std::int64_t free_at = 0;
    std::optional<int> machine;
  };

  void join(int job) {
    const IntView machine = schedule.machine[job];
    const auto is_free = [&](const Lane &lane) {
      return lane.free_at <= schedule.start[job].val();
    };
    const auto lane = std::find_if(lanes.begin(), lanes.end(), is_free);
    lane_of[job] = static_cast<std::size_t>(lane - lanes.begin());
    if (lane == lanes.end()) {
      lanes.emplace_back();
    }
    Lane &joined = lanes[lane_of[job]];
    joined.free_at = schedule.start[job].val() + schedule.jobs->p[job];
    if (machine.assigned()) {
      consistent = consistent && joined.machine.value_or(machine.val()) == machine.val();
      joined.machine = machine.val();
      taken.insert(machine.val());
    }
  }

  [[nodiscard]] bool follows_lane(int job) const {
    if (job >= schedule.jobs->busy) {
      return false;
    }
    const std::optional<int> machine = lanes[lane_of[job]].machine;
    return machine && schedule.machine[job].in(*machine);
  }

  [[nodiscard]] double urgency(int job) const {
    const IntView machine = schedule.machine[job];
    return consistent && follows_lane(job) ? HUGE_VAL
                                           : 1.0 / static_cast<double>(count_values(machine));
  }

  [[nodiscard]] int spare_machine(int job) const {
    for (Gecode::Int::ViewValues<IntView> value(schedule.machine[job]); value(); ++value) {
      if (taken.count(value.val()) == 0) {
        return value.val();
      }
    }
    return schedule.machine[job].min();
  }

  const Schedule &schedule;
  std::vector<std::size_t> lane_of;
  std::vector<Lane> lanes;
  std::set<int> taken;
  bool consistent = true;
};

} // namespace PmWct::Start

#endif
