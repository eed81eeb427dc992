// A statement in the core's columns.
#ifndef PM_WCT_RULES_FORMULATION_HH
#define PM_WCT_RULES_FORMULATION_HH

#include "arguments.hh"
#include "machines.hh"
#include "rules/statement.hh"

#include <pm_wct/rules.h>

#include <unordered_map>

namespace PmWct::Ruled {

inline Wide floor_div(Wide number, Wide divisor) {
  return number / divisor - (number % divisor < 0 ? 1 : 0);
}

/// Holds no decided job or variable, no machine outside a domain, and no row that always holds or
/// whose numbers are too large for the core.
class Formulation {
public:
  /// Its columns rise. INT64_MIN and INT64_MAX leave a side open.
  struct Row {
    std::vector<pm_wct_entry> entries;
    std::int64_t min;
    std::int64_t max;
  };

  /// `cost` counts from `origin`. No machine variable may be unbounded.
  Formulation(const Statement &statement, const Gecode::IntVar &cost, std::int64_t origin);

  [[nodiscard]] bool is_placement(std::size_t column) const {
    return column < pairs;
  }

  Gecode::IntVarArgs machine;
  Machines machines;
  std::size_t m;
  std::size_t pairs;
  std::vector<Row> rows;
  /// Of the columns from `pairs` on.
  std::vector<Statement::Term> variables;
  /// The objective is `constant` + `unit` * (`cost_factor` * the sum of w * C + `objective`).
  std::vector<pm_wct_entry> objective;
  std::int64_t cost_factor = 0;
  Wide unit = 1;
  Wide constant = 0;
  /// False if the objective's numbers are too large.
  bool has_objective = false;
  bool cost_is_variable = false;

private:
  struct Sum {
    std::map<std::size_t, Wide> weights;
    Wide constant = 0;
  };

  void add_placement(Sum &sum, int job, int value, Wide weight) const;
  void add_term(Sum &sum, const Statement::Term &term);
  [[nodiscard]] std::optional<std::pair<Wide, Wide>> range_of(const Sum &sum) const;
  /// Divides the weights by their greatest common factor with `other`, and returns that.
  static Wide reduce(Sum &sum, Wide other);
  void add_row(Sum sum, std::int64_t min, std::int64_t max);
  void merge(Row row);
  void tie_aliased_jobs();
  void set_objective(const Expression &expression, const Gecode::IntVar &cost, std::int64_t origin);

  std::unordered_map<const void *, int> job_of;
  std::unordered_map<const void *, std::size_t> column_of;
  /// Each row's place, and the sign that makes its first weight positive, by its entries so signed.
  std::map<std::vector<std::pair<std::size_t, std::int64_t>>, std::pair<std::size_t, int>> places;
};

/// Appends the caps on a machine's load or number of jobs that the rows state. Returns whether the
/// rows say no more about the jobs than those do.
bool find_limits(const Formulation &formulation, const std::vector<std::int64_t> &p,
                 std::vector<MachineLimit> &limits);

} // namespace PmWct::Ruled

#endif
