// What a Rules object has been told.
#ifndef PM_WCT_RULES_STATEMENT_HH
#define PM_WCT_RULES_STATEMENT_HH

#include <pm_wct/rules.hh>

#include <map>
#include <optional>

namespace PmWct::Ruled {

constexpr const char *NAME = "PmWct::Rules";

__extension__ using Wide = __int128;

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
    return term.integer.varimp() == nullptr && term.boolean.varimp() == nullptr;
  }

  /// Throws Gecode::Int::OutOfLimits if it names a job that does not exist.
  void check_jobs(const Expression &expression) const;
  /// Posts `expression` `relation` 0.
  void post(Gecode::Home home, const Expression &expression, Gecode::IntRelType relation);

  Gecode::IntVarArgs machine;
  std::vector<Rule> rules;
  std::optional<Objective> objective;
  /// The 0/1 variables that post() has made, by job and machine.
  std::map<std::pair<int, int>, Gecode::IntVar> placements;
};

/// Returns the term's variable as an integer.
Gecode::IntVar integer_of(Gecode::Home home, const Statement::Term &term);

} // namespace PmWct::Ruled

#endif
