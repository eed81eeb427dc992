// A constraint with its rules as the core has it, and what has been proven about it.
#ifndef PM_WCT_RULES_BOOK_HH
#define PM_WCT_RULES_BOOK_HH

#include "monitoring.hh"
#include "rules/formulation.hh"

namespace PmWct::Ruled {

/// Beyond every objective that the core takes.
constexpr std::int64_t BEYOND = std::int64_t{1} << 61;

class Guide;

/// For each job and each of the core's machines, whether the domain has it.
template <class Variables>
std::vector<std::uint8_t> allowed_pairs(const Plant &plant, const Variables &machine) {
  std::vector<std::uint8_t> allowed(plant.count() * plant.jobs());
  for (std::size_t column = 0; column < allowed.size(); column++) {
    allowed[column] = machine[static_cast<int>(column / plant.count())].in(
        plant.value_of[column % plant.count()]);
  }
  return allowed;
}

/// Whether the core's networks in time would be small enough without any help from prices.
bool has_short_horizon(const Plant &plant, const Gecode::IntVarArgs &start);

/// What all clones and threads share. An objective is in the core's terms, and a rank is the total,
/// negated if that is maximised.
struct Book {
  /// Leaves `prepared` null if the formulation is too large for the core. Without `with_times` the
  /// core is told nothing about the starts. Throws like check_status.
  Book(Plant jobs, const Arguments &given, const Formulation &formulation,
       const Statement &statement, const Options &options, bool with_times);

  [[nodiscard]] pm_wct_options core_options(std::uint64_t work_limit) const {
    return PmWct::core_options(monitor.get(), work_limit);
  }
  [[nodiscard]] bool stopped() const {
    return PmWct::stopped(monitor.get());
  }
  [[nodiscard]] std::int64_t most_objective(Wide rank) const;
  [[nodiscard]] std::int64_t least_rank(std::int64_t objective) const;
  /// Notes that no solution of the first space that was propagated has a lower objective.
  void prove(std::int64_t least);

  /// As in Formulation.
  Wide unit;
  Wide constant;
  Plant plant;
  std::vector<std::uint32_t> smith_order;
  /// The variables that stand both in a rule and in the objective.
  std::vector<int> priced;
  std::shared_ptr<Monitor> monitor;
  std::unique_ptr<pm_wct_rulebook, decltype(&pm_wct_rulebook_free)> prepared;
  std::shared_ptr<Guide> guide;
  /// If not null, is set when the rules raise the cost's own bound.
  std::shared_ptr<std::atomic<bool>> cost_yields;
  int scale;
  bool reports_bound;
  /// Whether the cost is all that the jobs add to the objective, and has a strong bound of its own.
  bool may_idle = false;
  /// Whether no other bound or search knows the objective or the machines. The filter then reads
  /// and narrows the starts too, and the search by rules decides them.
  bool stands_alone = false;
  /// Whether the planner knows at least more than the cost's own search.
  bool leads = false;
  /// Whether a brancher will ask the planner.
  std::atomic<bool> is_searched{false};

  /// Whether the rules might have raised that bound at the root, and did not. The filter then runs
  /// no more, and the cost's own search does the branching.
  std::atomic<bool> idles{false};
  std::atomic<std::int64_t> bound{-BEYOND};
  /// The ceiling of the first space that was propagated, from which all others descend.
  std::atomic<std::int64_t> first_ceiling{BEYOND};
  std::atomic<std::uint64_t> filter_work{0};
  std::atomic<std::uint64_t> planner_work{0};
};

} // namespace PmWct::Ruled

#endif
