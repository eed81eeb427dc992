// Numbers the columns, folds in what is decided, and merges rows with the same entries.
#include "rules/formulation.hh"

namespace PmWct::Ruled {
namespace {

std::pair<int, int> bounds_of(const Statement::Term &term) {
  return term.integer.varimp() != nullptr ? std::pair(term.integer.min(), term.integer.max())
                                          : std::pair(term.boolean.min(), term.boolean.max());
}

std::int64_t opposite(std::int64_t side) {
  return side == INT64_MIN ? INT64_MAX : side == INT64_MAX ? INT64_MIN : -side;
}

} // namespace

Formulation::Formulation(const Statement &statement, const Arguments &given)
    : machine(given.machine), machines(machine), m(static_cast<std::size_t>(machines.count())),
      pairs(m * static_cast<std::size_t>(machine.size())) {
  tie_aliased_jobs();
  for (int j = 0; j < statement.runs.size(); j++) {
    job_of.emplace(statement.runs[j].varimp(), j);
  }
  for (const Statement::Rule &rule : statement.rules) {
    const std::vector<Statement::Term> &terms = Statement::terms(rule.expression);
    if (std::any_of(terms.begin(), terms.end(), Statement::is_curve)) {
      continue;
    }
    Sum sum{{}, Statement::constant(rule.expression)};
    for (const Statement::Term &term : terms) {
      add_term(sum, term);
    }
    add_row(std::move(sum), rule.min, rule.max);
  }
  set_objective(statement.objective ? statement.objective->expression : given.cost, given);
  cost_is_variable = column_of.count(given.cost.varimp()) > 0;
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
    for (Gecode::IntVarValues value(machine[job->second]); value(); ++value) {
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
    if (magnitude(weight) >= BEYOND_THE_CORE) {
      return std::nullopt;
    }
    const auto [min, max] =
        is_placement(column) ? std::pair(0, 1) : bounds_of(variables[column - pairs]);
    least += std::min(weight * min, weight * max);
    most += std::max(weight * min, weight * max);
    size += std::max(magnitude(weight * min), magnitude(weight * max));
  }
  return size < BEYOND_THE_CORE ? std::optional(std::pair(least, most)) : std::nullopt;
}

Wide Formulation::reduce(Sum &sum, Wide other) {
  Wide factor = other;
  for (const auto &entry : sum.weights) {
    factor = common_factor(factor, entry.second);
  }
  for (auto entry = sum.weights.begin(); entry != sum.weights.end();) {
    if (entry->second == 0) {
      entry = sum.weights.erase(entry);
    } else {
      (entry++)->second /= factor;
    }
  }
  return std::max<Wide>(factor, 1);
}

void Formulation::add_row(Sum sum, std::int64_t min, std::int64_t max) {
  const Wide step = reduce(sum, 0);
  const auto range = range_of(sum);
  if (sum.weights.empty() || !range) {
    return;
  }
  Row row{{}, INT64_MIN, INT64_MAX};
  for (const auto &[column, weight] : sum.weights) {
    row.entries.push_back({column, static_cast<std::int64_t>(weight)});
  }
  const auto [least, most] = *range;
  if (const Wide side = -floor_div(sum.constant - min, step); min > INT64_MIN && side > least) {
    row.min = static_cast<std::int64_t>(std::min(side, most + 1));
  }
  if (const Wide side = floor_div(max - sum.constant, step); max < INT64_MAX && side < most) {
    row.max = static_cast<std::int64_t>(std::max(side, least - 1));
  }
  if (row.min > INT64_MIN || row.max < INT64_MAX) {
    merge(std::move(row));
  }
}

void Formulation::merge(Row row) {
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

bool Formulation::add_curve(const Statement::Term &term,
                            const std::unordered_map<const void *, int> &job_at) {
  if (const auto job = job_at.find(term.integer.varimp()); job != job_at.end()) {
    curves.add(Statement::terms(term.weight *
                                by_start(job->second, {{0, Gecode::Int::Limits::max, 0, 1}}))[0]);
    return true;
  }
  if (Statement::is_curve(term)) {
    curves.add(term);
  }
  return Statement::is_curve(term);
}

// Where a higher cost is better, the cost counts as any other variable.
void Formulation::set_objective(const Expression &expression, const Arguments &given) {
  const Gecode::IntVar &cost = given.cost;
  std::unordered_map<const void *, int> job_at;
  for (int j = 0; j < given.start.size(); j++) {
    if (!given.start[j].assigned() && !given.durations.may_be_absent(machine[j])) {
      job_at.emplace(given.start[j].varimp(), j);
    }
  }
  Wide factor = 0;
  for (const Statement::Term &term : Statement::terms(expression)) {
    factor += term.integer.varimp() == cost.varimp() ? term.weight : 0;
  }
  if (factor > INT64_MAX) {
    return;
  }
  Sum sum{{}, Statement::constant(expression) - std::max<Wide>(factor, 0) * given.origin};
  for (const Statement::Term &term : Statement::terms(expression)) {
    if ((factor < 0 || term.integer.varimp() != cost.varimp()) && !add_curve(term, job_at)) {
      add_term(sum, term);
    }
  }
  unit = reduce(sum, common_factor(std::max<Wide>(factor, 0), curves.factor()));
  constant = sum.constant;
  cost_factor = static_cast<std::int64_t>(std::max<Wide>(factor, 0) / unit);
  has_objective = range_of(sum) && unit <= INT64_MAX;
  for (const auto &[column, weight] : sum.weights) {
    if (has_objective) {
      objective.push_back({column, static_cast<std::int64_t>(weight)});
    }
  }
}

} // namespace PmWct::Ruled
