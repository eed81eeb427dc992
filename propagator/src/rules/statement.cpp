// Expressions, and the members of Rules that note and post them.
#include "rules/statement.hh"

#include "arguments.hh"
#include "rules/hooks.hh"

namespace PmWct {
namespace {

using namespace Gecode;
using Ruled::NAME;
using Ruled::Wide;

std::int64_t in_64_bits(Wide number) {
  if (number > INT64_MAX || number < INT64_MIN) {
    refuse<Int::OutOfLimits>("PmWct::Expression", "a number does not fit 64 bits");
  }
  return static_cast<std::int64_t>(number);
}

int in_gecode(Wide number) {
  if (number > Int::Limits::max || number < Int::Limits::min) {
    refuse<Int::OutOfLimits>(NAME, "a number to post does not fit Gecode's integers");
  }
  return static_cast<int>(number);
}

template <class Variable> const Variable &initialised(const Variable &variable) {
  if (variable.varimp() == nullptr) {
    refuse<Int::OutOfLimits>(NAME, "a variable is not initialised");
  }
  return variable;
}

} // namespace

Expression::Expression(std::int64_t number) : constant(number) {}

Expression::Expression(const IntVar &variable) : terms{{1, 0, 0, initialised(variable), {}}} {}

Expression::Expression(const BoolVar &variable) : terms{{1, 0, 0, {}, initialised(variable)}} {}

Expression &Expression::operator+=(const Expression &other) {
  if (&other == this) {
    return *this *= 2;
  }
  constant = in_64_bits(Wide{constant} + other.constant);
  terms.insert(terms.end(), other.terms.begin(), other.terms.end());
  return *this;
}

Expression &Expression::operator-=(const Expression &other) {
  return *this += -1 * other;
}

Expression &Expression::operator*=(std::int64_t factor) {
  constant = in_64_bits(Wide{constant} * factor);
  for (Term &term : terms) {
    term.weight = in_64_bits(Wide{term.weight} * factor);
  }
  return *this;
}

Expression on(int job, int machine) {
  Expression placement;
  placement.terms.push_back({1, job, machine, {}, {}});
  return placement;
}

IntVar Ruled::integer_of(Home home, const Statement::Term &term) {
  if (term.integer.varimp() != nullptr) {
    return term.integer;
  }
  const IntVar integer(home, 0, 1);
  channel(home, term.boolean, integer);
  return integer;
}

void Ruled::Statement::check_jobs(const Expression &expression) const {
  for (const Term &term : expression.terms) {
    if (is_placement(term) && (term.job < 0 || term.job >= machine.size())) {
      refuse<Int::OutOfLimits>(NAME, "there is no job " + std::to_string(term.job) + " among " +
                                         std::to_string(machine.size()));
    }
  }
}

void Ruled::Statement::post(Home home, const Expression &expression, IntRelType relation) {
  check_jobs(expression);
  GECODE_POST;
  IntArgs weights;
  IntVarArgs variables;
  for (Term term : expression.terms) {
    weights << in_gecode(term.weight);
    if (!is_placement(term)) {
      variables << integer_of(home, term);
      continue;
    }
    IntVar &placement = placements[{term.job, term.machine}];
    if (placement.varimp() == nullptr) {
      term.boolean = BoolVar(home, 0, 1);
      rel(home, machine[term.job], IRT_EQ, in_gecode(term.machine), term.boolean, IPL_DOM);
      placement = integer_of(home, term);
    }
    variables << placement;
  }
  linear(home, weights, variables, relation, in_gecode(-Wide{expression.constant}));
}

Rules::Rules(const IntVarArgs &machine) : statement(std::make_unique<Ruled::Statement>()) {
  statement->machine = machine;
}

Rules::~Rules() = default;

void Rules::post(Home home, const Expression &left, IntRelType relation, const Expression &right) {
  statement->post(home, left - right, relation);
  assume(left, relation, right);
}

void Rules::assume(const Expression &left, IntRelType relation, const Expression &right) {
  Expression difference = left - right;
  statement->check_jobs(difference);
  const bool has_min = relation == IRT_EQ || relation == IRT_GQ || relation == IRT_GR;
  const bool has_max = relation == IRT_EQ || relation == IRT_LQ || relation == IRT_LE;
  statement->rules.push_back({std::move(difference),
                              has_min ? std::int64_t{relation == IRT_GR ? 1 : 0} : INT64_MIN,
                              has_max ? std::int64_t{relation == IRT_LE ? -1 : 0} : INT64_MAX});
}

void Rules::post_objective(Home home, const Expression &objective, IntVar total, int scale) {
  assume_objective(objective, total, scale);
  statement->post(home, objective - scale * Expression(total), IRT_EQ);
}

void Rules::assume_objective(const Expression &objective, IntVar total, int scale) {
  statement->check_jobs(objective);
  if (scale == 0) {
    refuse<Int::OutOfLimits>(NAME, "the objective's scale is 0");
  }
  statement->objective = {objective, initialised(total), scale};
}

void Ruled::assume_wide_objective(Rules &rules, const Expression &objective, int scale) {
  Statement::of(rules).objective = {objective, IntVar(), scale};
}

} // namespace PmWct
