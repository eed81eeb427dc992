// Places jobs one by one on lanes, which are the machines or else stand for them.
#include "start_domains/list_schedule.hh"

#include <map>
#include <queue>
#include <unordered_map>

namespace PmWct::Start {
namespace {

constexpr std::int64_t NEVER = INT64_MAX;

struct Lane {
  /// The end and the start of each job that had a fixed start.
  std::map<std::int64_t, std::int64_t> reserved;
  /// The end of the last other job.
  std::int64_t free_at = 0;

  /// Returns the first start in the domain, from `time` on, that has room for the job.
  [[nodiscard]] std::int64_t first_gap(IntView start, std::int64_t p, std::int64_t time) const {
    time = std::max(time, free_at);
    for (Gecode::Int::ViewRanges<IntView> range(start); range(); ++range) {
      time = std::max<std::int64_t>(time, range.min());
      auto next = reserved.upper_bound(time);
      for (; time <= range.max() && next != reserved.end() && next->second < time + p; ++next) {
        time = next->first;
      }
      if (time <= range.max()) {
        return time;
      }
    }
    return NEVER;
  }
};

class Board {
public:
  explicit Board(const Schedule &variables)
      : values(variables.start.size() + variables.machine.size()), schedule(variables) {}

  /// Returns false if the job has no place from `ready` on.
  bool place(int job, std::int64_t ready) {
    const std::int64_t p = schedule.jobs->p[job];
    const IntView start = schedule.start[job];
    const std::int64_t soonest = Lane().first_gap(start, p, ready);
    std::int64_t time = NEVER;
    int machine = 0;
    try_machines(job, [&](int value) {
      const std::int64_t gap = p == 0 ? soonest : lanes[value].first_gap(start, p, soonest);
      if (gap < time) {
        time = gap;
        machine = value;
      }
      return time > soonest;
    });
    if (time == NEVER) {
      return false;
    }
    if (p > 0 && start.assigned()) {
      lanes[machine].reserved.emplace(time + p, time);
    } else if (p > 0) {
      lanes[machine].free_at = time + p;
    }
    values[job] = static_cast<int>(time);
    if (schedule.machine.size() > 0) {
      values[schedule.start.size() + job] = machine;
    }
    return true;
  }

  std::vector<int> values;

private:
  /// Calls `go_on` with each of the job's machines until it returns false.
  template <class GoOn> void try_machines(int job, GoOn go_on) const {
    if (schedule.machine.size() > 0) {
      Gecode::Int::ViewValues<IntView> value(schedule.machine[job]);
      while (value() && go_on(value.val())) {
        ++value;
      }
      return;
    }
    int lane = 0;
    while (lane < schedule.jobs->m && go_on(lane)) {
      lane++;
    }
  }

  const Schedule &schedule;
  std::unordered_map<int, Lane> lanes;
};

/// Those with a fixed machine go first, and the others in the order of time.
bool place_fixed_starts(Board &board, const Schedule &schedule) {
  std::vector<std::tuple<bool, int, int>> fixed;
  for (int j = 0; j < schedule.start.size(); j++) {
    if (schedule.start[j].assigned()) {
      const bool pinned = schedule.machine.size() > 0 && schedule.machine[j].assigned();
      fixed.emplace_back(!pinned, schedule.start[j].val(), j);
    }
  }
  std::sort(fixed.begin(), fixed.end());
  return std::all_of(fixed.begin(), fixed.end(),
                     [&](const auto &entry) { return board.place(std::get<2>(entry), 0); });
}

struct Waiting {
  std::vector<Precedence> successors;
  int predecessors = 0;
  std::int64_t ready = 0;
};

// The domains already show a precedence with a fixed start. One with a negative lag is mostly a
// limit on a delay, which would close a cycle.
std::vector<Waiting> link_jobs(const Schedule &schedule,
                               const std::vector<Precedence> &precedences) {
  const std::vector<int> place = schedule.jobs->places();
  std::vector<Waiting> jobs(place.size());
  for (const Precedence &rule : precedences) {
    const int before = place[rule.before];
    const int after = place[rule.after];
    if (rule.lag >= 0 && !schedule.start[before].assigned() && !schedule.start[after].assigned()) {
      jobs[before].successors.push_back({before, after, rule.lag});
      jobs[after].predecessors++;
    }
  }
  return jobs;
}

} // namespace

std::vector<int> list_schedule(const Schedule &schedule, const std::vector<std::int64_t> &priority,
                               const std::vector<Precedence> &precedences) {
  Board board(schedule);
  if (!place_fixed_starts(board, schedule)) {
    return {};
  }
  std::vector<Waiting> jobs = link_jobs(schedule, precedences);
  using Entry = std::pair<std::int64_t, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> available;
  int left = 0;
  for (int j = 0; j < schedule.start.size(); j++) {
    left += schedule.start[j].assigned() ? 0 : 1;
    if (!schedule.start[j].assigned() && jobs[j].predecessors == 0) {
      available.emplace(priority[j], j);
    }
  }
  for (; !available.empty(); left--) {
    const int job = available.top().second;
    available.pop();
    if (!board.place(job, jobs[job].ready)) {
      return {};
    }
    for (const auto [before, after, lag] : jobs[job].successors) {
      Waiting &next = jobs[after];
      next.ready = std::max(next.ready, std::int64_t{board.values[before]} + lag);
      if (--next.predecessors == 0) {
        available.emplace(std::max(priority[after], next.ready), after);
      }
    }
  }
  return left == 0 ? board.values : std::vector<int>();
}

} // namespace PmWct::Start
