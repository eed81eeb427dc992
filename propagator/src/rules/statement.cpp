// Expressions, and the members of Rules that note and post them.
#include "rules/statement.hh"

#include "arguments.hh"
#include "rules/hooks.hh"

namespace PmWct {
namespace {

using namespace Gecode;
using Ruled::NAME;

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

Expression by_start(int job, std::vector<Piece> pieces) {
  for (std::size_t i = 0; i < pieces.size(); i++) {
    if (pieces[i].first > pieces[i].last || (i > 0 && pieces[i].first <= pieces[i - 1].last)) {
      refuse<Int::OutOfLimits>("PmWct::by_start", "piece " + std::to_string(i) +
                                                      " is empty, or not after the one before it");
    }
  }
  Expression curve;
  curve.terms.push_back(
      {1, job, 0, {}, {}, std::make_shared<const std::vector<Piece>>(std::move(pieces)), true});
  return curve;
}

Expression by_start(int job, int machine, std::vector<Piece> pieces) {
  Expression curve = by_start(job, std::move(pieces));
  curve.terms[0].machine = machine;
  curve.terms[0].on_any_machine = false;
  return curve;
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
    if (is_curve(term)) {
      check_start(term.job);
    }
    const bool names_machine = is_placement(term) || (is_curve(term) && !term.on_any_machine);
    if (names_machine && (term.job < 0 || term.job >= machine.size())) {
      refuse<Int::OutOfLimits>(NAME, "there is no job " + std::to_string(term.job) + " among " +
                                         std::to_string(machine.size()));
    }
  }
}

void Ruled::Statement::check_start(int job) const {
  if (job < 0 || job >= start.size()) {
    refuse<Int::OutOfLimits>(NAME, "there is no start of job " + std::to_string(job) + " among " +
                                       std::to_string(start.size()));
  }
}

IntVar Ruled::Statement::placement(Home home, int job, int value) {
  IntVar &known = placements[{job, value}];
  if (known.varimp() == nullptr) {
    const BoolVar is_there(home, 0, 1);
    rel(home, machine[job], IRT_EQ, in_gecode(value), is_there, IPL_DOM);
    known = integer_of(home, {1, 0, 0, {}, is_there});
  }
  return known;
}

IntVar Ruled::Statement::value_of_curve(Home home, const Term &term) {
  const IntVar &time = start[term.job];
  const BoolVar counts(home, term.on_any_machine && !(absent && term.job < machine.size()) ? 1 : 0,
                       1);
  if (!counts.assigned()) {
    rel(home, machine[term.job], term.on_any_machine ? IRT_NQ : IRT_EQ,
        in_gecode(term.on_any_machine ? absent.value_or(0) : term.machine), counts, IPL_DOM);
  }
  const IntVar value(home, Int::Limits::min, Int::Limits::max);
  Wide least = 0;
  Wide most = 0;
  BoolVarArgs cases;
  for (const auto &[first, last, at_first, slope] : *term.pieces) {
    const BoolVar inside(home, 0, 1);
    const BoolVar holds(home, 0, 1);
    dom(home, time, std::max(first, Int::Limits::min), std::min(last, Int::Limits::max), inside);
    rel(home, inside, BOT_AND, counts, holds);
    const Wide at_zero = at_first - Wide{slope} * first;
    linear(home, {1, in_gecode(-Wide{slope})}, IntVarArgs{value, time}, IRT_EQ, in_gecode(at_zero),
           imp(holds));
    cases << holds;
    for (const int end : {std::max(first, time.min()), std::min(last, time.max())}) {
      least = std::min(least, at_zero + Wide{slope} * end);
      most = std::max(most, at_zero + Wide{slope} * end);
    }
  }
  const BoolVar is_zero(home, 0, 1);
  rel(home, value, IRT_EQ, 0, is_zero);
  rel(home, BOT_OR, cases << is_zero, 1);
  dom(home, value, static_cast<int>(std::max<Wide>(least, Int::Limits::min)),
      static_cast<int>(std::min<Wide>(most, Int::Limits::max)));
  return value;
}

void Ruled::Statement::post(Home home, const Expression &expression, IntRelType relation) {
  check_jobs(expression);
  GECODE_POST;
  IntArgs weights;
  IntVarArgs variables;
  for (const Term &term : expression.terms) {
    weights << in_gecode(term.weight);
    variables << (is_curve(term)       ? value_of_curve(home, term)
                  : is_placement(term) ? placement(home, term.job, term.machine)
                                       : integer_of(home, term));
  }
  linear(home, weights, variables, relation, in_gecode(-Wide{expression.constant}));
}

Rules::Rules(const IntVarArgs &machine) : Rules(machine, {}) {}

Rules::Rules(const IntVarArgs &machine, const IntVarArgs &start, std::optional<int> absent)
    : statement(std::make_unique<Ruled::Statement>()) {
  statement->machine = machine;
  statement->start = start;
  statement->absent = absent;
}

Rules::Rules(Home home, const BoolVarArgs &runs, const IntVarArgs &start) : Rules({}, start, 0) {
  statement->runs = runs;
  for (const BoolVar &own : runs) {
    statement->machine << Ruled::integer_of(home, {1, 0, 0, {}, initialised(own)});
  }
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

void Rules::assume_precedence(int before, int after, int lag) {
  statement->check_start(before);
  statement->check_start(after);
  statement->precedences.push_back({before, after, lag});
}

void Rules::assume_resource(std::vector<Task> tasks, int capacity) {
  for (const Task &task : tasks) {
    statement->check_start(task.job);
    if (std::min({task.length, task.demand, capacity}) < 0) {
      refuse<Int::OutOfLimits>(NAME, "a length, a demand or a capacity is negative");
    }
  }
  statement->resources.push_back({std::move(tasks), std::max(capacity, 0)});
}

int Rules::assume_stage(const IntArgs &p, int m, const IntVarArgs &start) {
  check_size(NAME, p, "start", start.size());
  statement->check_start(0);
  const auto is_negative = [](const IntVar &own) { return own.min() < 0; };
  if (m < 1 || std::any_of(p.begin(), p.end(), [](int own) { return own < 0; }) ||
      std::any_of(start.begin(), start.end(), is_negative)) {
    refuse<Int::OutOfLimits>(NAME, "a stage needs a machine, and no time or start below 0");
  }
  statement->stages.push_back({{p.begin(), p.end()}, m});
  statement->start << start;
  return statement->start.size() - start.size();
}

void Ruled::assume_starts(Rules &rules, int job, std::optional<int> machine,
                          std::vector<std::pair<int, int>> ranges) {
  Statement::of(rules).starts[{job, machine}] = std::move(ranges);
}

void Ruled::assume_wide_objective(Rules &rules, const Expression &objective, int scale) {
  Statement::of(rules).objective = {objective, IntVar(), scale};
}

} // namespace PmWct
