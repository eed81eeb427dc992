// Numbers the values of the machine variables from 0, as the core does.
#ifndef PM_WCT_MACHINES_HH
#define PM_WCT_MACHINES_HH

#include <gecode/int.hh>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace PmWct {

class Machines {
public:
  /// The machines are the values that some variable may take now.
  explicit Machines(const Gecode::IntVarArgs &machine) {
    std::vector<std::pair<int, int>> ranges;
    for (const Gecode::IntVar &variable : machine) {
      for (Gecode::IntVarRanges range(variable); range(); ++range) {
        ranges.emplace_back(range.min(), range.max());
      }
    }
    std::sort(ranges.begin(), ranges.end());
    std::int64_t end = INT64_MIN;
    for (const auto &[min, max] : ranges) {
      if (min > end) {
        runs.push_back({min, total});
        end = min;
      }
      total += std::max<std::int64_t>(0, max + 1 - end);
      end = std::max<std::int64_t>(end, max + 1);
    }
  }

  [[nodiscard]] std::int64_t count() const {
    return total;
  }

  [[nodiscard]] bool contains(int machine) const {
    return total > 0 && index(machine) < total && value(index(machine)) == machine;
  }

  [[nodiscard]] std::uint32_t index(int value) const {
    const Run &run = last_run(&Run::value, value);
    return static_cast<std::uint32_t>(run.index + (value - run.value));
  }

  [[nodiscard]] int value(std::uint32_t index) const {
    const Run &run = last_run(&Run::index, index);
    return static_cast<int>(run.value + (index - run.index));
  }

private:
  /// The start of consecutive values.
  struct Run {
    std::int64_t value;
    std::int64_t index;
  };

  [[nodiscard]] const Run &last_run(std::int64_t Run::*field, std::int64_t key) const {
    const auto started = [&](const Run &run) { return run.*field <= key; };
    return *(std::partition_point(runs.begin() + 1, runs.end(), started) - 1);
  }

  std::vector<Run> runs;
  std::int64_t total = 0;
};

} // namespace PmWct

#endif
