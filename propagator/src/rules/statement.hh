// What a Rules object has been told.
#ifndef PM_WCT_RULES_STATEMENT_HH
#define PM_WCT_RULES_STATEMENT_HH

#include "wide.hh"

#include <pm_wct/rules.hh>

#include <map>
#include <optional>

namespace PmWct::Ruled {

constexpr const char *NAME = "PmWct::Rules";

struct Statement {
  using Term = Expression::Term;

  /// min <= expression <= max. INT64_MIN and INT64_MAX leave a side open.
  struct Rule {
    Expression expression;
    std::int64_t min;
    std::int64_t max;
  };

  /// expression <= scale * total. A `total` without an implementation stands for a number that no
  /// variable holds, which limit_objective() bounds.
  struct Objective {
    Expression expression;
    Gecode::IntVar total;
    int scale;
  };

  struct Stage {
    std::vector<int> p;
    int m;
  };

  struct Resource {
    std::vector<Task> tasks;
    int capacity;
  };

  static Statement &of(const Rules &rules) {
    return *rules.statement;
  }
  static const std::vector<Term> &terms(const Expression &expression) {
    return expression.terms;
  }
  static std::int64_t constant(const Expression &expression) {
    return expression.constant;
  }
  static bool is_placement(const Term &term) {
    return term.integer.varimp() == nullptr && term.boolean.varimp() == nullptr && !is_curve(term);
  }
  static bool is_curve(const Term &term) {
    return term.pieces != nullptr;
  }

  /// Throws Gecode::Int::OutOfLimits if it names a job that does not exist.
  void check_jobs(const Expression &expression) const;
  /// Likewise unless the job has a start.
  void check_start(int job) const;
  /// Posts `expression` `relation` 0.
  void post(Gecode::Home home, const Expression &expression, Gecode::IntRelType relation);

  Gecode::IntVarArgs machine;
  /// Of the constraint's jobs, and then of the stages'. May be empty.
  Gecode::IntVarArgs start;
  std::optional<int> absent;
  /// Empty, or for each job a variable that equals its machine.
  Gecode::BoolVarArgs runs;
  std::vector<Stage> stages;
  /// Their lags count from the end.
  std::vector<Precedence> precedences;
  std::vector<Resource> resources;
  /// The starts that some jobs have on some machines, or on any.
  std::map<std::pair<int, std::optional<int>>, std::vector<std::pair<int, int>>> starts;
  std::vector<Rule> rules;
  std::optional<Objective> objective;
  /// The 0/1 variables that post() has made, by job and machine.
  std::map<std::pair<int, int>, Gecode::IntVar> placements;

private:
  Gecode::IntVar placement(Gecode::Home home, int job, int value);
  Gecode::IntVar value_of_curve(Gecode::Home home, const Term &term);
};

/// Returns the term's variable as an integer.
Gecode::IntVar integer_of(Gecode::Home home, const Statement::Term &term);

} // namespace PmWct::Ruled

#endif
