// The jobs and machines of a constraint and of its stages, as the core numbers them.
#ifndef PM_WCT_RULES_PLANT_HH
#define PM_WCT_RULES_PLANT_HH

#include "machines.hh"
#include "rules/statement.hh"
#include "shop/durations.hh"

namespace PmWct::Ruled {

/// A constraint's arguments. Anonymous machines share one value.
// NOLINTNEXTLINE(bugprone-exception-escape): Gecode's arrays copy, and so allocate, when moved.
struct Arguments {
  const char *name;
  const Durations &durations;
  Gecode::IntVarArgs machine;
  /// Empty in the forms without start times.
  Gecode::IntVarArgs start;
  Gecode::IntVar cost;
  /// What the cost counts from.
  std::int64_t origin = 0;
  /// How many machines a value stands for.
  int copies = 1;
};

/// Holds no variable, so all clones may share it.
class Plant {
public:
  /// Appends the variables of the statement's stages to those of `given`.
  Plant(Gecode::Home home, const Statement &statement, Arguments &given);

  [[nodiscard]] std::size_t jobs() const {
    return w.size();
  }
  [[nodiscard]] std::size_t count() const {
    return first.empty() ? static_cast<std::size_t>(values.count()) : value_of.size();
  }
  /// Whether the core can take it. If not, only count() means anything.
  [[nodiscard]] bool fits() const {
    return !first.empty();
  }
  /// The core's machines for the value with this index: the first, and the end.
  [[nodiscard]] std::pair<std::size_t, std::size_t> machines_of(std::size_t index) const {
    return first[index];
  }
  [[nodiscard]] bool runs(std::size_t machine) const {
    return !has_absence || machine + 1 < value_of.size();
  }
  [[nodiscard]] std::int64_t duration(std::size_t job, std::size_t machine) const {
    return !runs(machine) ? 0 : table.empty() ? p[job] : table[job * count() + machine];
  }
  /// Whether each value is one machine, and nothing tells them apart here.
  [[nodiscard]] bool is_plain() const {
    return table.empty() && !has_absence && static_cast<std::int64_t>(count()) == values.count() &&
           !has_stages;
  }

  Machines values;
  /// Of each of the core's machines. Absence is the last.
  std::vector<int> value_of;
  bool has_absence = false;
  bool has_stages = false;
  /// Each job's shortest time.
  std::vector<std::int64_t> p;
  std::vector<std::int64_t> w;
  /// Empty, or the core's table of durations.
  std::vector<std::int64_t> table;

private:
  void number_machines(const Arguments &given, const std::map<int, int> &stage_sizes);

  std::vector<std::pair<std::size_t, std::size_t>> first;
};

} // namespace PmWct::Ruled

#endif
