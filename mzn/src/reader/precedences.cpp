// Follows differences from each start, through variables such as ends, to other starts.
#include "reader/precedences.hh"

#include "wide/linear.hh"

#include <map>
#include <unordered_set>

namespace PmWct::Fzn::Reader {
namespace {

/// The most differences to follow from one start beyond its own, so that the time stays linear.
constexpr int MOST_DETOURS = 64;

/// The variable `later` is at least `lag` above another.
struct Difference {
  int later;
  Wide lag;
  int call;
};

using Differences = std::multimap<int, Difference>;
using JobOf = std::unordered_map<int, int>;

void note_linear(const Linear &linear, int call, Differences &all) {
  std::vector<int> plus;
  std::vector<int> minus;
  Wide constant = 0;
  for (std::size_t i = 0; i < linear.terms.size(); i++) {
    const std::int64_t weight = linear.weights[i].whole;
    if (!linear.terms[i].is_variable()) {
      constant += Wide{weight} * linear.terms[i].whole;
    } else if (weight != 1 && weight != -1) {
      return;
    } else {
      (weight == 1 ? plus : minus).push_back(linear.terms[i].variable);
    }
  }
  if (plus.size() == 1 && minus.size() == 1) {
    all.emplace(plus[0], Difference{minus[0], constant, call});
    if (linear.relation == Linear::EQUAL) {
      all.emplace(minus[0], Difference{plus[0], -constant, call});
    }
  }
}

Differences differences_in(const Record &record) {
  Differences all;
  for (int index = 0; index < static_cast<int>(record.calls.size()); index++) {
    const Call &call = record.calls[index];
    const auto note_below = [&](const Terms &terms, const Term &greatest) {
      for (const Term &term : terms) {
        if (term.is_variable() && greatest.is_variable()) {
          all.emplace(term.variable, Difference{greatest.variable, 0, index});
        }
      }
    };
    if (call.name == "int_max" && has_shape(call, "ttt")) {
      note_below({call.arguments[0][0], call.arguments[1][0]}, call.arguments[2][0]);
    } else if (call.name == "array_int_maximum" && has_shape(call, "ta")) {
      note_below(call.arguments[1], call.arguments[0][0]);
    } else if (const std::optional<Linear> linear = read_linear(call);
               linear && linear->is_unconditional() && linear->relation != Linear::UNEQUAL) {
      note_linear(*linear, index, all);
    }
  }
  return all;
}

void follow(const Differences &differences, const JobOf &job_of, int start,
            std::vector<Precedence> &found, std::vector<bool> &unread) {
  std::vector<Difference> queue{{start, 0, -1}};
  std::vector<std::size_t> came_from{0};
  std::unordered_set<int> seen{start};
  int detours = 0;
  for (std::size_t head = 0; head < queue.size(); head++) {
    const Difference here = queue[head];
    auto next = differences.lower_bound(here.later);
    for (; next != differences.end() && next->first == here.later; ++next) {
      if (head > 0 && ++detours > MOST_DETOURS) {
        return;
      }
      const Wide lag = here.lag + next->second.lag;
      const auto job = job_of.find(next->second.later);
      if (job == job_of.end() && seen.insert(next->second.later).second) {
        queue.push_back({next->second.later, lag, next->second.call});
        came_from.push_back(head);
      } else if (job != job_of.end() && job->first != start && lag >= -LIMIT && lag <= LIMIT) {
        found.push_back({job_of.at(start), job->second, static_cast<int>(lag)});
        unread[next->second.call] = false;
        for (std::size_t step = head; step > 0; step = came_from[step]) {
          unread[queue[step].call] = false;
        }
      }
    }
  }
}

} // namespace

std::vector<Precedence> find_precedences(const Record &record, const std::vector<int> &variables,
                                         std::vector<bool> &unread) {
  JobOf job_of;
  std::vector<int> starts;
  for (int j = 0; j < static_cast<int>(variables.size()); j++) {
    if (variables[j] >= 0 && job_of.emplace(variables[j], j).second) {
      starts.push_back(variables[j]);
    }
  }
  const Differences differences = starts.empty() ? Differences() : differences_in(record);
  std::vector<Precedence> found;
  for (const int start : starts) {
    follow(differences, job_of, start, found, unread);
  }
  return found;
}

} // namespace PmWct::Fzn::Reader
