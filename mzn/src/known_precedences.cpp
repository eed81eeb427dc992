// Follows differences from each start, through variables such as ends, to other starts.
#include "known_precedences.hh"

#include <unordered_map>
#include <unordered_set>

namespace PmWct::Fzn {
namespace {

/// The most differences to follow from one start beyond its own, so that the time stays linear.
constexpr int MOST_DETOURS = 64;

using JobOf = std::unordered_map<const void *, int>;

void follow(const Evidence &evidence, const JobOf &job_of, const void *start,
            std::vector<Precedence> &found) {
  std::vector<Evidence::Difference> queue{{start, 0}};
  std::unordered_set<const void *> seen{start};
  int detours = 0;
  for (std::size_t head = 0; head < queue.size(); head++) {
    const Evidence::Difference here = queue[head];
    auto next = evidence.differences.lower_bound(here.later);
    for (; next != evidence.differences.end() && next->first == here.later; ++next) {
      if (head > 0 && ++detours > MOST_DETOURS) {
        return;
      }
      const long long lag = here.lag + next->second.lag;
      const auto job = job_of.find(next->second.later);
      if (job == job_of.end() && seen.insert(next->second.later).second) {
        queue.push_back({next->second.later, lag});
      } else if (job != job_of.end() && job->first != start && Gecode::Int::Limits::valid(lag)) {
        found.push_back({job_of.at(start), job->second, static_cast<int>(lag)});
      }
    }
  }
}

} // namespace

std::vector<Precedence> known_precedences(const Evidence &evidence, const Constraint &constraint) {
  JobOf job_of;
  std::vector<const void *> starts;
  for (int j = 0; j < constraint.start.size(); j++) {
    if (constraint.p[j] > 0 && job_of.emplace(constraint.start[j].varimp(), j).second) {
      starts.push_back(constraint.start[j].varimp());
    }
  }
  std::vector<Precedence> found;
  for (const void *start : starts) {
    follow(evidence, job_of, start, found);
  }
  return found;
}

} // namespace PmWct::Fzn
