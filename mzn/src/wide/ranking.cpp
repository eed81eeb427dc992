// Follows equations from the objective to integers, and finds a common denominator.
#include "wide/ranking.hh"

#include "wide/linear.hh"

#include <numeric>

namespace PmWct::Fzn {
namespace {

constexpr std::int64_t MOST_DENOMINATOR = 1'000'000;
constexpr double MOST_WEIGHT = 1e12;
/// Allows for the rounding of the weights, which MiniZinc computes and prints in decimals.
constexpr double TOLERANCE = 1e-14;
constexpr int MOST_ROUNDS = 8;

/// By variable, and under CONSTANT what stands alone.
constexpr int CONSTANT = -1;
using Weights = std::map<int, double>;

/// Expresses the equation's only unknown float, if it has just one, in integers.
void solve_for_unknown(const Linear &equation, const Outline &outline,
                       std::map<int, Weights> &known) {
  Weights rest;
  Weights unknown;
  for (std::size_t i = 0; i < equation.terms.size(); i++) {
    const int variable = equation.terms[i].variable;
    const double weight = equation.weights[i].value;
    if (const auto found = known.find(variable); found != known.end()) {
      for (const auto &[integer, part] : found->second) {
        rest[integer] += weight * part;
      }
    } else if (variable >= 0) {
      (outline.variables[variable].type == Variable::INT ? rest : unknown)[variable] += weight;
    } else {
      rest[CONSTANT] += weight * equation.terms[i].value;
    }
  }
  if (unknown.size() == 1 && unknown.begin()->second != 0) {
    for (auto &entry : rest) {
      entry.second /= -unknown.begin()->second;
    }
    known.emplace(unknown.begin()->first, std::move(rest));
  }
}

std::optional<Weights> objective_in_integers(const Outline &outline) {
  std::map<int, Weights> known;
  for (int round = 0; round < MOST_ROUNDS && known.count(outline.objective) == 0; round++) {
    for (const Call &call : outline.calls) {
      const bool is_equation = call.name == "int2float" || call.name == "float_lin_eq" ||
                               call.name == "float_eq" || call.name == "float_plus";
      const auto linear = is_equation ? read_linear(call) : std::nullopt;
      if (linear && linear->is_unconditional()) {
        solve_for_unknown(*linear, outline, known);
      }
    }
  }
  const auto found = known.find(outline.objective);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

/// Walks the continued fraction of a number that is at least 1. Returns 0 if there is no small one.
std::int64_t denominator_of(double number) {
  double previous = 0;
  double denominator = 1;
  for (double rest = number; denominator <= MOST_DENOMINATOR;) {
    const double scaled = number * denominator;
    if (std::abs(scaled - std::round(scaled)) <= TOLERANCE * scaled) {
      return static_cast<std::int64_t>(denominator);
    }
    rest = 1 / (rest - std::floor(rest));
    previous = std::exchange(denominator, std::floor(rest) * denominator + previous);
  }
  return 0;
}

} // namespace

std::optional<Ranking> rank_by_integers(const Outline &outline) {
  std::optional<Weights> weights = objective_in_integers(outline);
  if (!weights) {
    return std::nullopt;
  }
  const double offset = (*weights)[CONSTANT];
  weights->erase(CONSTANT);
  double unit = HUGE_VAL;
  for (const auto &[variable, weight] : *weights) {
    unit = weight == 0 ? unit : std::min(unit, std::abs(weight));
  }
  std::int64_t scale = 1;
  for (const auto &[variable, weight] : *weights) {
    scale = std::lcm(scale, denominator_of(std::abs(weight) / unit));
    if (scale == 0 || scale > MOST_DENOMINATOR) {
      return std::nullopt;
    }
  }
  Sum sum;
  for (const auto &[variable, weight] : *weights) {
    const double scaled = std::round(weight / unit * static_cast<double>(scale));
    if (!(std::abs(scaled) <= MOST_WEIGHT)) {
      return std::nullopt;
    }
    sum.add(static_cast<std::int64_t>(scaled), {{{variable, 1}}, 0});
  }
  return Ranking{sum, unit == HUGE_VAL ? 0 : unit / static_cast<double>(scale), offset};
}

} // namespace PmWct::Fzn
