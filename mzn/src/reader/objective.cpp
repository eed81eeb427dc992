// Adds multiples of identities, and of rows, to the objective. Neither can raise its value.
#include "reader/objective.hh"

#include <numeric>

namespace PmWct::Fzn::Reader {
namespace {

/// Takes the greatest multiple of the completion times out of `form` that leaves none of them with
/// a negative weight, and puts the cost in its place.
std::optional<Objective> restate(const Study &study, const Affine &form, const Affine &identity,
                                 std::int64_t cost_column) {
  if (identity.overflowed || identity.weight_of(cost_column) != -1) {
    return std::nullopt;
  }
  std::int64_t share = 0;
  std::int64_t whole = 0;
  for (const auto &[column, weight] : identity.entries) {
    if (column == cost_column || study.columns.variable(column) < 0) {
      continue;
    }
    const std::int64_t own = form.weight_of(column);
    if (own <= 0 || weight < 0) {
      return std::nullopt;
    }
    if (whole == 0 || Wide{own} * whole < Wide{share} * weight) {
      share = own / std::gcd(own, weight);
      whole = weight / std::gcd(own, weight);
    }
  }
  if (whole == 0 || whole > LIMIT) {
    return std::nullopt;
  }
  Affine restated = study.columns.tidy(form.times(whole).add(-share, identity));
  if (restated.overflowed) {
    return std::nullopt;
  }
  return Objective{std::move(restated), static_cast<int>(whole), true};
}

Objective with_cost(const Study &study, const Affine &form, const std::vector<Timing> &timings,
                    std::int64_t cost_column) {
  for (const Timing &timing : timings) {
    if (std::optional<Objective> restated = restate(study, form, timing.identity, cost_column)) {
      return std::move(*restated);
    }
  }
  return {form};
}

/// Returns how many times the row must be added to cancel one of the objective's variables, or 0.
std::int64_t cancelling_factor(const Study &study, const Affine &objective, const Affine &row) {
  for (const auto &[column, weight] : row.entries) {
    const std::int64_t own = objective.weight_of(column);
    if (study.columns.variable(column) >= 0 && own != 0 && (own > 0) != (weight > 0) &&
        own % weight == 0) {
      return -own / weight;
    }
  }
  return 0;
}

} // namespace

// A model may only say that the objective is at least a sum with the cost.
Objective state_objective(Study &study, Affine rank, int cost, const std::vector<Timing> &timings,
                          const Curves &curves) {
  const std::int64_t cost_column = study.columns.of_variable(cost);
  Objective objective = with_cost(study, rank, timings, cost_column);
  if (objective.form.weight_of(cost_column) != 0 || curves.count_in(study, objective.form) > 0) {
    return objective;
  }
  for (auto row = study.rows.begin(); row != study.rows.end(); ++row) {
    const bool is_fact = row->owner < 0 && !row->is_gap;
    const std::int64_t factor = is_fact ? cancelling_factor(study, rank, row->form) : 0;
    if (factor > 0 &&
        (with_cost(study, row->form, timings, cost_column).form.weight_of(cost_column) > 0 ||
         curves.count_in(study, row->form) > 1)) {
      rank.add(factor, row->form);
      study.rows.erase(row);
      return with_cost(study, study.columns.tidy(std::move(rank)), timings, cost_column);
    }
  }
  return objective;
}

std::optional<Objective> take_budget(Study &study, int cost, const std::vector<Timing> &timings,
                                     const Curves &curves) {
  const std::int64_t cost_column = study.columns.of_variable(cost);
  for (auto row = study.rows.begin(); row != study.rows.end(); ++row) {
    if (row->owner < 0 && !row->is_gap) {
      Objective budget = with_cost(study, row->form, timings, cost_column);
      if (budget.form.weight_of(cost_column) > 0 ||
          (budget.form.weight_of(cost_column) == 0 && curves.count_in(study, row->form) > 1)) {
        study.rows.erase(row);
        return budget;
      }
    }
  }
  return std::nullopt;
}

} // namespace PmWct::Fzn::Reader
