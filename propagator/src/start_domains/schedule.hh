// The variables of a start-time constraint, and their domains as the core reads them.
#ifndef PM_WCT_START_SCHEDULE_HH
#define PM_WCT_START_SCHEDULE_HH

#include "arguments.hh"
#include "monitoring.hh"

#include <pm_wct/timeline.h>

#include <vector>

namespace PmWct::Start {

constexpr const char *NAME = "PmWct::pm_wct";

using Gecode::Int::IntView;
using Views = Gecode::ViewArray<IntView>;

/// Like x.size(), which overflows an int on the way if the domain spans more than 2^31.
inline std::int64_t count_values(IntView x) {
  std::int64_t count = 0;
  for (Gecode::Int::ViewRanges<IntView> range(x); range(); ++range) {
    count += std::int64_t{range.max()} - range.min() + 1;
  }
  return count;
}

/// Never changes, so clones share it. The `busy` jobs with p > 0 come first, in Smith's order.
struct Jobs {
  std::vector<std::int64_t> p;
  std::vector<std::int64_t> w;
  /// Where each job stands in the arguments.
  std::vector<int> index;
  int busy = 0;
  /// The machines that busy jobs may use, but no more than there are such jobs.
  int m = 1;
  /// All of those machines, rising. Empty if they are anonymous or too many to tell apart.
  std::vector<int> machines;
  /// Whether `w` has moved along precedences. The busy jobs then cost at least
  /// (offset + their sum of w * C) / scale.
  bool reweighed = false;
  std::int64_t scale = 1;
  std::int64_t offset = 0;

  /// The inverse of `index`.
  [[nodiscard]] std::vector<int> places() const {
    std::vector<int> place(index.size());
    for (std::size_t j = 0; j < index.size(); j++) {
      place[index[j]] = static_cast<int>(j);
    }
    return place;
  }
};

/// Arrays are in the order of `jobs`; `machine` is empty if machines are anonymous.
/// An actor that holds one needs Gecode::AP_DISPOSE.
struct Schedule {
  std::shared_ptr<const Jobs> jobs;
  Views machine;
  Views start;
  IntView cost;

  [[nodiscard]] bool assigned() const {
    return start.assigned() && machine.assigned();
  }

  /// The starts and then the machines.
  [[nodiscard]] Gecode::IntVarArgs decisions() const {
    Gecode::IntVarArgs all;
    for (const Views *views : {&start, &machine}) {
      for (const IntView view : *views) {
        all << view;
      }
    }
    return all;
  }

  /// Fixes the decisions to `values`. Returns false if one lies outside its domain.
  bool assign(Gecode::Space &home, const std::vector<int> &values) const {
    const Gecode::IntVarArgs variables = decisions();
    for (int i = 0; i < variables.size(); i++) {
      if (Gecode::me_failed(IntView(variables[i]).eq(home, values[i]))) {
        return false;
      }
    }
    return true;
  }

  Schedule clone(Gecode::Space &home) {
    Schedule copy{jobs, {}, {}, {}};
    copy.machine.update(home, machine);
    copy.start.update(home, start);
    copy.cost.update(home, cost);
    return copy;
  }
};

/// A copy of the busy jobs' start domains. Costs in the core leave out the other jobs.
class Timeline {
public:
  explicit Timeline(const Schedule &schedule) : jobs(schedule.jobs) {
    for (int j = 0; j < jobs->busy; j++) {
      for (Gecode::Int::ViewRanges<IntView> r(schedule.start[j]); r(); ++r) {
        ranges.push_back({r.min(), r.max()});
      }
      first_range.push_back(ranges.size());
    }
    for (int j = jobs->busy; j < schedule.start.size(); j++) {
      other_cost += jobs->w[j] * schedule.start[j].min();
    }
  }

  /// Valid while this object is.
  [[nodiscard]] pm_wct_timeline up_to(int max_cost) const {
    const pm_wct_instance instance{first_range.size() - 1, jobs->m, jobs->p.data(), jobs->w.data()};
    return {instance, ranges.data(), first_range.data(), to_core(max_cost)};
  }

  [[nodiscard]] std::int32_t to_core(int cost) const {
    return static_cast<std::int32_t>(std::clamp<std::int64_t>(scaled(cost), -1, INT32_MAX));
  }

  /// Whether to_core loses schedules of this cost. The core's bound then holds, but not its
  /// filtering.
  [[nodiscard]] bool clips(int cost) const {
    return scaled(cost) > INT32_MAX;
  }

  [[nodiscard]] long long from_core(std::int64_t cost) const {
    const std::int64_t total = cost + jobs->offset;
    return total / jobs->scale + (total % jobs->scale > 0 ? 1 : 0) + other_cost;
  }

  /// Whether this timeline's bounds hold for `other`, which has the same jobs.
  [[nodiscard]] bool covers(const Timeline &other) const {
    for (int j = 0; j < jobs->busy; j++) {
      std::size_t r = first_range[j];
      for (std::size_t k = other.first_range[j]; k < other.first_range[j + 1]; k++) {
        while (r + 1 < first_range[j + 1] && ranges[r].max < other.ranges[k].min) {
          r++;
        }
        if (other.ranges[k].min < ranges[r].min || other.ranges[k].max > ranges[r].max) {
          return false;
        }
      }
    }
    return other_cost <= other.other_cost;
  }

private:
  [[nodiscard]] std::int64_t scaled(int cost) const {
    return jobs->scale * (cost - other_cost) - jobs->offset;
  }

  std::shared_ptr<const Jobs> jobs;
  std::vector<pm_wct_range> ranges;
  std::vector<std::size_t> first_range{0};
  std::int64_t other_cost = 0;
};

/// Calls `visit` with each actor of the given type that `all` lists and `get` fetches.
template <class Wanted, class Iterator, class Get, class Visit>
void for_each_actor(Iterator all, Get get, Visit visit) {
  for (; all(); ++all) {
    if (const auto *found = dynamic_cast<const Wanted *>(&(all.*get)())) {
      // Gecode lists even the actors of a mutable space as constants.
      visit(const_cast<Wanted &>(*found));
    }
  }
}

} // namespace PmWct::Start

#endif
