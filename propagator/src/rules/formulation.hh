// A statement in columns like the core's, with one for each job and machine value.
#ifndef PM_WCT_RULES_FORMULATION_HH
#define PM_WCT_RULES_FORMULATION_HH

#include "rules/curves.hh"
#include "rules/plant.hh"

namespace PmWct::Ruled {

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

  /// No machine variable may be unbounded.
  Formulation(const Statement &statement, const Arguments &given);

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
  /// The objective is `constant` + `unit` * (`cost_factor` * the sum of w * C + `objective` + the
  /// curves, which are yet to be divided).
  std::vector<pm_wct_entry> objective;
  Curves curves;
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
  void set_objective(const Expression &expression, const Arguments &given);
  /// Returns false unless the term is a cost of some job's start, and then notes it.
  bool add_curve(const Statement::Term &term, const std::unordered_map<const void *, int> &job_at);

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
