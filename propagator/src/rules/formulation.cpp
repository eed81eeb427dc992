// Numbers the columns, folds in what is decided, and merges rows with the same entries.
#include "rules/formulation.hh"

#include <numeric>

namespace PmWct::Ruled {
namespace {

constexpr Wide TOO_LARGE = Wide{1} << 60;

Wide magnitude(Wide number) {
  return number < 0 ? -number : number;
}

Wide floor_div(Wide number, Wide divisor) {
  return number / divisor - (number % divisor < 0 ? 1 : 0);
}

std::pair<int, int> bounds_of(const Statement::Term &term) {
  return term.integer.varimp() != nullptr ? std::pair(term.integer.min(), term.integer.max())
                                          : std::pair(term.boolean.min(), term.boolean.max());
}

std::int64_t opposite(std::int64_t side) {
  return side == INT64_MIN ? INT64_MAX : side == INT64_MAX ? INT64_MIN : -side;
}

} // namespace

Formulation::Formulation(const Statement &statement, const Gecode::IntVar &cost,
                         std::int64_t origin)
    : machine(statement.machine), machines(machine), m(static_cast<std::size_t>(machines.count())),
      pairs(m * static_cast<std::size_t>(machine.size())) {
  tie_aliased_jobs();
  for (const Statement::Rule &rule : statement.rules) {
    Sum sum{{}, Statement::constant(rule.expression)};
    for (const Statement::Term &term : Statement::terms(rule.expression)) {
      add_term(sum, term);
    }
    add_row(std::move(sum), rule.min, rule.max);
  }
  set_objective(statement.objective ? statement.objective->expression : cost, cost, origin);
  cost_is_variable = column_of.count(cost.varimp()) > 0;
}

void Formulation::tie_aliased_jobs() {
  for (int j = 0; j < machine.size(); j++) {
    const int first = job_of.emplace(machine[j].varimp(), j).first->second;
    for (Gecode::IntVarValues value(machine[j]); first < j && value(); ++value) {
      Sum sum;
      add_placement(sum, first, value.val(), 1);
      add_placement(sum, j, value.val(), -1);
      add_row(std::move(sum), 0, 0);
    }
  }
}

void Formulation::add_placement(Sum &sum, int job, int value, Wide weight) const {
  if (machine[job].in(value)) {
    const std::size_t column = static_cast<std::size_t>(job) * m + machines.index(value);
    (machine[job].assigned() ? sum.constant : sum.weights[column]) += weight;
  }
}

void Formulation::add_term(Sum &sum, const Statement::Term &term) {
  if (Statement::is_placement(term)) {
    add_placement(sum, term.job, term.machine, term.weight);
    return;
  }
  const void *key = term.integer.varimp() != nullptr
                        ? static_cast<const void *>(term.integer.varimp())
                        : term.boolean.varimp();
  const auto [min, max] = bounds_of(term);
  if (min == max) {
    sum.constant += Wide{term.weight} * min;
  } else if (const auto job = job_of.find(key); job != job_of.end()) {
    for (Gecode::IntVarValues value(term.integer); value(); ++value) {
      add_placement(sum, job->second, value.val(), Wide{term.weight} * value.val());
    }
  } else {
    const auto [place, is_new] = column_of.emplace(key, pairs + variables.size());
    if (is_new) {
      variables.push_back(term);
    }
    sum.weights[place->second] += term.weight;
  }
}

/// Bounds the entries' sum, unless that is too large for the core.
std::optional<std::pair<Wide, Wide>> Formulation::range_of(const Sum &sum) const {
  Wide least = 0;
  Wide most = 0;
  Wide size = 0;
  for (const auto &[column, weight] : sum.weights) {
    if (magnitude(weight) >= TOO_LARGE) {
      return std::nullopt;
    }
    const auto [min, max] =
        is_placement(column) ? std::pair(0, 1) : bounds_of(variables[column - pairs]);
    least += std::min(weight * min, weight * max);
    most += std::max(weight * min, weight * max);
    size += std::max(magnitude(weight * min), magnitude(weight * max));
  }
  return size < TOO_LARGE ? std::optional(std::pair(least, most)) : std::nullopt;
}

void Formulation::add_row(Sum sum, std::int64_t min, std::int64_t max) {
  std::int64_t unit = 0;
  for (const auto &[column, weight] : sum.weights) {
    unit = magnitude(weight) > INT64_MAX ? 1 : std::gcd(unit, static_cast<std::int64_t>(weight));
  }
  Row row{{}, INT64_MIN, INT64_MAX};
  for (auto &[column, weight] : sum.weights) {
    if (weight != 0) {
      weight /= unit;
      row.entries.push_back({column, static_cast<std::int64_t>(weight)});
    }
  }
  const auto range = range_of(sum);
  if (unit == 0 || !range) {
    return;
  }
  const auto [least, most] = *range;
  if (const Wide side = -floor_div(sum.constant - min, unit); min > INT64_MIN && side > least) {
    row.min = static_cast<std::int64_t>(std::min(side, most + 1));
  }
  if (const Wide side = floor_div(max - sum.constant, unit); max < INT64_MAX && side < most) {
    row.max = static_cast<std::int64_t>(std::max(side, least - 1));
  }
  if (row.min == INT64_MIN && row.max == INT64_MAX) {
    return;
  }
  const int sign = row.entries[0].coefficient > 0 ? 1 : -1;
  std::vector<std::pair<std::size_t, std::int64_t>> key;
  for (const pm_wct_entry &entry : row.entries) {
    key.emplace_back(entry.column, sign * entry.coefficient);
  }
  const auto [place, is_new] = places.emplace(std::move(key), std::pair(rows.size(), sign));
  if (is_new) {
    rows.push_back(std::move(row));
    return;
  }
  Row &known = rows[place->second.first];
  const bool alike = place->second.second == sign;
  known.min = std::max(known.min, alike ? row.min : opposite(row.max));
  known.max = std::min(known.max, alike ? row.max : opposite(row.min));
}

// Where a higher cost is better, the cost counts as any other variable.
void Formulation::set_objective(const Expression &expression, const Gecode::IntVar &cost,
                                std::int64_t origin) {
  Wide factor = 0;
  for (const Statement::Term &term : Statement::terms(expression)) {
    factor += term.integer.varimp() == cost.varimp() ? term.weight : 0;
  }
  if (factor >= TOO_LARGE) {
    return;
  }
  Sum sum{{}, Statement::constant(expression) - std::max<Wide>(factor, 0) * origin};
  for (const Statement::Term &term : Statement::terms(expression)) {
    if (factor < 0 || term.integer.varimp() != cost.varimp()) {
      add_term(sum, term);
    }
  }
  has_objective = range_of(sum) && magnitude(sum.constant) < TOO_LARGE;
  for (const auto &[column, weight] : sum.weights) {
    if (has_objective && weight != 0) {
      objective.push_back({column, static_cast<std::int64_t>(weight)});
    }
  }
  cost_factor = static_cast<std::int64_t>(std::max<Wide>(factor, 0));
  constant = has_objective ? static_cast<std::int64_t>(sum.constant) : 0;
}

} // namespace PmWct::Ruled
