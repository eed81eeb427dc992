// Reads packings and linear sums as rows about one machine, and compares those with the jobs.
#include "known_limits.hh"

#include <algorithm>
#include <unordered_map>

namespace PmWct::Fzn {
namespace {

using namespace Gecode;

__extension__ using Wide = __int128;

/// The undecided variables that take `value` weigh at most `most`.
struct Row {
  int value = 0;
  Wide most = 0;
  std::unordered_map<const void *, std::int64_t> weights;

  void add(const IntVar &variable, std::int64_t weight) {
    if (!variable.assigned() && variable.in(value) && weight > 0) {
      weights[variable.varimp()] += weight;
    } else if (variable.in(value) && (variable.assigned() || weight < 0)) {
      most -= weight;
    }
  }
};

/// Tightens `limit` if the row weighs each job that may still come in proportion to its size.
template <class Size>
void compare(const Row &row, const Constraint &constraint, Size size, std::int64_t &limit) {
  std::unordered_map<const void *, std::int64_t> sizes;
  std::int64_t present = 0;
  for (int j = 0; j < constraint.machine.size(); j++) {
    const IntVar &machine = constraint.machine[j];
    if (!machine.in(row.value)) {
      continue;
    }
    if (machine.assigned()) {
      present += size(j);
    } else if (size(j) > 0 && row.weights.count(machine.varimp()) == 0) {
      return;
    } else if (size(j) > 0) {
      sizes[machine.varimp()] += size(j);
    }
  }
  if (sizes.empty()) {
    return;
  }
  const Wide some_size = sizes.begin()->second;
  const Wide its_weight = row.weights.at(sizes.begin()->first);
  for (const auto &[variable, total] : sizes) {
    if (row.weights.at(variable) * some_size != its_weight * total) {
      return;
    }
  }
  const Wide room = std::clamp<Wide>(row.most, 0, INT64_MAX) * some_size / its_weight;
  limit = static_cast<std::int64_t>(std::min<Wide>(limit, present + room));
}

/// If `machine` takes `value`, some other variable takes `effect`.
struct Cause {
  IntVar machine;
  int value;
  int effect;
};

using Causes = std::unordered_map<const void *, Cause>;

/// Gives each variable the placement of a job that decides it by the shortest chain.
Causes find_causes(const Evidence &evidence, const Constraint &constraint) {
  Causes causes;
  std::vector<std::pair<const void *, Cause>> queue;
  for (const IntVar &machine : constraint.machine) {
    causes.try_emplace(machine.varimp(), Cause{machine, machine.min(), machine.min()});
    auto fact = evidence.implications.lower_bound({machine.varimp(), INT_MIN});
    for (; fact != evidence.implications.end() && fact->first.first == machine.varimp(); ++fact) {
      queue.push_back({fact->second.first, {machine, fact->first.second, fact->second.second}});
    }
  }
  for (std::size_t head = 0; head < queue.size(); head++) {
    const auto [variable, cause] = queue[head];
    if (causes.emplace(variable, cause).second) {
      const auto [begin, end] = evidence.implications.equal_range({variable, cause.effect});
      for (auto fact = begin; fact != end; ++fact) {
        queue.push_back({fact->second.first, {cause.machine, cause.value, fact->second.second}});
      }
    }
  }
  return causes;
}

/// Reads `sign` times the sum as a row about one machine. Each term counts with the least that it
/// can be, and a job on that machine weighs what it adds to the terms that it decides.
template <class Terms>
Row row_of(const Causes &causes, const Evidence::Linear &linear, const Terms &terms, int sign) {
  Row row;
  row.most = sign > 0 ? linear.bound.max() : -linear.bound.min();
  for (int i = 0; i < terms.size(); i++) {
    const std::int64_t weight = std::int64_t{sign} * linear.weights[i];
    const std::int64_t least = weight * (weight > 0 ? terms[i].min() : terms[i].max());
    row.most -= least;
    const auto found = causes.find(terms[i].varimp());
    if (found == causes.end() || found->second.machine.assigned()) {
      continue;
    }
    const Cause &cause = found->second;
    const std::int64_t gain = weight * cause.effect - least;
    if (gain > 0 && gain <= INT_MAX && (row.weights.empty() || cause.value == row.value)) {
      row.value = cause.value;
      row.add(cause.machine, gain);
    }
  }
  return row;
}

} // namespace

std::vector<MachineLimit> known_limits(const Evidence &evidence, const Constraint &constraint) {
  std::map<int, MachineLimit> limits;
  const auto learn = [&](const Row &row) {
    if (!row.weights.empty()) {
      MachineLimit &limit = limits.try_emplace(row.value, MachineLimit{row.value}).first->second;
      compare(
          row, constraint, [&](int j) { return constraint.p[j]; }, limit.load);
      compare(
          row, constraint, [](int /*j*/) { return 1; }, limit.jobs);
    }
  };
  for (const Evidence::Packing &packing : evidence.packings) {
    for (int k = 0; k < std::min(packing.values.size(), packing.most.size()); k++) {
      Row row{packing.values[k], packing.most[k].max(), {}};
      for (int i = 0; i < packing.variables.size(); i++) {
        row.add(packing.variables[i], packing.weights[i]);
      }
      learn(row);
    }
  }
  const Causes causes = find_causes(evidence, constraint);
  for (const Evidence::Linear &linear : evidence.linears) {
    for (int sign = 1; sign >= (linear.equality ? -1 : 1); sign -= 2) {
      learn(row_of(causes, linear, linear.integers, sign));
      learn(row_of(causes, linear, linear.booleans, sign));
    }
  }
  std::vector<MachineLimit> found;
  for (const auto &entry : limits) {
    if (entry.second.load < INT64_MAX || entry.second.jobs < INT64_MAX) {
      found.push_back(entry.second);
    }
  }
  return found;
}

} // namespace PmWct::Fzn
