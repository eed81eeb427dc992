// Finds the rows that weigh all the jobs of one machine by their time, or all alike.
#include "rules/formulation.hh"

namespace PmWct::Ruled {
namespace {

/// The weights of the jobs on one machine add up to at most `most`.
struct Side {
  std::size_t machine;
  std::map<std::size_t, Wide> weights;
  Wide most;
};

/// A job with two machines is on one exactly if it is not on the other.
std::optional<Side> side_on(const Formulation &all, const Formulation::Row &row, int sign,
                            std::size_t machine) {
  Side side{machine, {}, sign > 0 ? Wide{row.max} : -Wide{row.min}};
  const int value = all.machines.value(static_cast<std::uint32_t>(machine));
  for (const auto &[column, coefficient] : row.entries) {
    if (!all.is_placement(column)) {
      return std::nullopt;
    }
    const std::size_t job = column / all.m;
    const Gecode::IntVar &variable = all.machine[static_cast<int>(job)];
    const Wide weight = Wide{sign} * coefficient;
    if (column % all.m == machine) {
      side.weights[job] += weight;
    } else if (variable.size() == 2 && variable.in(value)) {
      side.weights[job] -= weight;
      side.most -= weight;
    } else {
      return std::nullopt;
    }
  }
  return side;
}

/// The least and the most that each machine may get of one kind of size.
class Measure {
public:
  Measure(const Formulation &all, std::vector<std::int64_t> job_sizes)
      : cap(all.m, INT64_MAX), sizes(std::move(job_sizes)), decided(all.m), reach(all.m),
        candidates(all.m), floor(all.m) {
    for (int j = 0; j < all.machine.size(); j++) {
      total += sizes[j];
      for (Gecode::IntVarValues value(all.machine[j]); sizes[j] > 0 && value(); ++value) {
        const std::uint32_t k = all.machines.index(value.val());
        reach[k] += sizes[j];
        decided[k] += all.machine[j].assigned() ? sizes[j] : 0;
        candidates[k] += all.machine[j].assigned() ? 0 : 1;
      }
    }
  }

  /// Returns whether the side is a cap, or with `sign` -1 a floor, and then notes it.
  bool learn(const Side &side, int sign) {
    const Wide some_size = sizes[side.weights.begin()->first];
    const Wide its_weight = side.weights.begin()->second;
    const auto in_proportion = [&](const auto &entry) {
      return sizes[entry.first] > 0 && entry.second * some_size == its_weight * sizes[entry.first];
    };
    if (sign * its_weight <= 0 || side.weights.size() != candidates[side.machine] ||
        !std::all_of(side.weights.begin(), side.weights.end(), in_proportion)) {
      return false;
    }
    const std::size_t k = side.machine;
    if (sign > 0) {
      const Wide room = std::max<Wide>(side.most, 0) * some_size / its_weight;
      cap[k] = static_cast<std::int64_t>(std::min<Wide>(cap[k], decided[k] + room));
    } else {
      const Wide need = (-side.most * some_size - its_weight - 1) / -its_weight;
      floor[k] = std::max(floor[k], decided[k] + need);
    }
    return true;
  }

  /// Whether each machine gets its floor from what the others cannot take.
  [[nodiscard]] bool caps_imply_floors() const {
    Wide room = 0;
    for (std::size_t k = 0; k < cap.size(); k++) {
      room += std::min(cap[k], reach[k]);
    }
    for (std::size_t k = 0; k < cap.size(); k++) {
      if (floor[k] > std::max<Wide>(decided[k], total - (room - std::min(cap[k], reach[k])))) {
        return false;
      }
    }
    return true;
  }

  std::vector<std::int64_t> cap;

private:
  std::vector<std::int64_t> sizes;
  std::int64_t total = 0;
  std::vector<std::int64_t> decided;
  std::vector<std::int64_t> reach;
  std::vector<std::size_t> candidates;
  std::vector<Wide> floor;
};

bool learn(const Formulation &all, const Formulation::Row &row, int sign, Measure &load,
           Measure &jobs) {
  const std::size_t first = row.entries[0].column;
  const Gecode::IntVar &variable = all.machine[static_cast<int>(first / all.m)];
  std::vector<std::size_t> machines{first % all.m};
  if (variable.size() == 2) {
    machines = {all.machines.index(variable.min()), all.machines.index(variable.max())};
  }
  for (const int direction : {1, -1}) {
    for (const std::size_t machine : machines) {
      const std::optional<Side> side = side_on(all, row, sign, machine);
      if (side && (load.learn(*side, direction) || jobs.learn(*side, direction))) {
        return true;
      }
    }
  }
  return false;
}

} // namespace

bool find_limits(const Formulation &formulation, const std::vector<std::int64_t> &p,
                 std::vector<MachineLimit> &limits) {
  if (formulation.rows.empty()) {
    return true;
  }
  Measure load(formulation, p);
  Measure jobs(formulation, std::vector<std::int64_t>(p.size(), 1));
  bool only_limits = true;
  for (const Formulation::Row &row : formulation.rows) {
    for (const int sign : {1, -1}) {
      const bool is_open = sign > 0 ? row.max == INT64_MAX : row.min == INT64_MIN;
      if (!is_open && formulation.is_placement(row.entries[0].column)) {
        only_limits = learn(formulation, row, sign, load, jobs) && only_limits;
      }
    }
  }
  for (std::uint32_t k = 0; k < formulation.m; k++) {
    if (load.cap[k] < INT64_MAX || jobs.cap[k] < INT64_MAX) {
      limits.push_back({formulation.machines.value(k), load.cap[k], jobs.cap[k]});
    }
  }
  return only_limits && load.caps_imply_floors() && jobs.caps_imply_floors();
}

} // namespace PmWct::Ruled
