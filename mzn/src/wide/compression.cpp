// Take a solution, and sort the magnitudes of the wide variables that exceed `zone`. Shrink each
// gap between them that exceeds `lag` to lag + 1. That keeps their order, every comparison with a
// number in the zone, and every comparison of a difference with at most `lag`. If the constraints
// ask nothing else of them, the result is a solution within zone + count * (lag + 1). Variables
// that only hold a result, such as a cost, are set aside first and follow the others.
#include "wide/compression.hh"

#include "wide/linear.hh"

#include <map>
#include <set>

namespace PmWct::Fzn {
namespace {

class Compression {
public:
  Compression(const Outline &model, const Ranges &known)
      : outline(model), ranges(known), is_wide(model.variables.size()),
        uses(model.variables.size()), is_set_aside(model.calls.size()) {
    for (std::size_t v = 0; v < is_wide.size(); v++) {
      is_wide[v] = outline.variables[v].overflows(ranges.of({static_cast<int>(v)}));
    }
    for (const Call &call : outline.calls) {
      count_uses(call, 1);
    }
  }

  /// Returns false if some constraint asks more of the wide variables.
  bool admits(const Rule &cut) {
    count_uses({{}, {}, {cut.terms}}, 1);
    set_results_aside();
    for (std::size_t c = 0; c < outline.calls.size(); c++) {
      if (!is_set_aside[c] && !admits(outline.calls[c])) {
        return false;
      }
    }
    for (const int variable : times()) {
      const Interval range = ranges.of({variable});
      zone = std::max({zone, range.min, -range.max});
    }
    return admits_sum(cut.weights, cut.terms);
  }

  [[nodiscard]] std::vector<int> times() const {
    std::vector<int> found;
    for (std::size_t v = 0; v < is_wide.size(); v++) {
      if (is_wide[v] && results.count(static_cast<int>(v)) == 0) {
        found.push_back(static_cast<int>(v));
      }
    }
    return found;
  }

  double zone = 0;
  double lag = 0;

private:
  [[nodiscard]] bool wide(const Term &term) const {
    return term.is_variable() && is_wide[term.variable];
  }

  [[nodiscard]] bool any_wide(const Terms &terms) const {
    return std::any_of(terms.begin(), terms.end(), [&](const Term &term) { return wide(term); });
  }

  /// The greatest magnitude of the terms that are not wide.
  [[nodiscard]] double magnitude(const Terms &terms) const {
    double most = 0;
    for (const Term &term : terms) {
      most = std::max(most, wide(term) ? 0 : ranges.of(term).magnitude());
    }
    return most;
  }

  void count_uses(const Call &call, int change) {
    for (const Terms &terms : call.arguments) {
      for (const Term &term : terms) {
        if (term.is_variable()) {
          uses[term.variable] += change;
        }
      }
    }
  }

  /// Returns the terms that can satisfy the call whatever the others are.
  static Terms results_of(const Call &call) {
    static const std::set<std::string_view> functions = {"int_times", "int_pow", "int_abs"};
    Terms found;
    const std::optional<Linear> linear = read_linear(call);
    if (linear && linear->whole && linear->relation == Linear::EQUAL &&
        linear->is_unconditional()) {
      for (std::size_t i = 0; i < linear->terms.size(); i++) {
        if (std::abs(linear->weights[i].value) == 1) {
          found.push_back(linear->terms[i]);
        }
      }
    }
    return functions.count(call.name) > 0 && !call.arguments.empty() ? call.arguments.back()
                                                                     : found;
  }

  void set_results_aside() {
    constexpr int MOST_ROUNDS = 8;
    const auto is_free = [&](const Term &term) {
      return wide(term) && uses[term.variable] == 1 &&
             Interval().within(outline.variables[term.variable].declared);
    };
    std::size_t known = SIZE_MAX;
    for (int round = 0; round < MOST_ROUNDS && known != results.size(); round++) {
      known = results.size();
      for (std::size_t c = 0; c < outline.calls.size(); c++) {
        const Terms candidates = is_set_aside[c] ? Terms() : results_of(outline.calls[c]);
        const auto result = std::find_if(candidates.begin(), candidates.end(), is_free);
        if (result != candidates.end()) {
          results.insert(result->variable);
          is_set_aside[c] = true;
          count_uses(outline.calls[c], -1);
        }
      }
    }
  }

  bool admits_sum(const std::vector<double> &weights, const Terms &terms) {
    std::vector<double> wide_weights;
    double rest = 0;
    for (std::size_t i = 0; i < terms.size(); i++) {
      if (weights[i] != 0 && wide(terms[i])) {
        wide_weights.push_back(std::abs(weights[i]));
      } else if (weights[i] != 0) {
        rest += std::abs(weights[i]) * ranges.of(terms[i]).magnitude();
      }
    }
    if (!wide_weights.empty()) {
      double &reach = wide_weights.size() == 1 ? zone : lag;
      reach = std::max(reach, rest / wide_weights[0]);
    }
    return wide_weights.size() < 2 ||
           (wide_weights.size() == 2 && wide_weights[0] == wide_weights[1]);
  }

  /// No job takes a time that would exceed the cost on its own.
  [[nodiscard]] double longest_in_use(const ShopCall &shop) const {
    double most = 0;
    for (std::size_t j = 0; j < shop.longest.size(); j++) {
      const double w = shop.w[j].value;
      const double affordable = w > 0 ? ranges.of(shop.cost).max / w : HUGE_VAL;
      most = std::max(most, std::min(shop.longest[j].value, affordable));
    }
    return most;
  }

  // The cost falls with the starts, but it changes only while it exceeds the zone.
  bool admits_shop(const ShopCall &shop) {
    zone = std::max(zone, magnitude(shop.start));
    lag = std::max({lag, magnitude(shop.p), longest_in_use(shop)});
    if (any_wide(shop.machine) || (wide(shop.cost) && uses[shop.cost.variable] > 1)) {
      return false;
    }
    if (wide(shop.cost)) {
      results.insert(shop.cost.variable);
      zone = std::max(zone, outline.variables[shop.cost.variable].declared.min);
      return true;
    }
    // A job with a weight that starts beyond the cost is absent.
    zone = shop.is_plain ? zone : std::max(zone, magnitude({shop.cost}));
    for (std::size_t j = 0; j < shop.start.size() && shop.is_plain; j++) {
      if (wide(shop.start[j]) && shop.w[j].value != 0) {
        return false;
      }
    }
    return true;
  }

  /// In each shape, t marks times, d durations, and a dash anything else.
  bool admits_global(const Call &call) {
    static const std::map<std::string_view, std::string_view> shapes = {
        {"all_different_int", "t"},
        {"all_equal_int", "t"},
        {"array_int_lq", "tt"},
        {"array_int_lt", "tt"},
        {"array_int_maximum", "tt"},
        {"array_int_minimum", "tt"},
        {"array_var_int_element", "-tt"},
        {"cumulatives", "td--"},
        {"decreasing_int", "t"},
        {"increasing_int", "t"},
        {"int_abs", "tt"},
        {"int_max", "ttt"},
        {"int_min", "ttt"},
        {"nooverlap", "tdtd"},
        {"schedule_cumulative_optional", "td---"},
        {"schedule_unary", "td"},
        {"schedule_unary_optional", "td-"},
        {"set_in_imp", "tt-"},
        {"set_in_reif", "tt-"},
        {"sort", "tt"},
    };
    const auto shape = shapes.find(call.name);
    if (shape == shapes.end() || shape->second.size() != call.arguments.size()) {
      return false;
    }
    for (std::size_t i = 0; i < call.arguments.size(); i++) {
      const char role = shape->second[i];
      if (role != 't' && any_wide(call.arguments[i])) {
        return false;
      }
      zone = std::max(zone, role == 't' ? magnitude(call.arguments[i]) : 0);
      lag = std::max(lag, role == 'd' ? magnitude(call.arguments[i]) : 0);
    }
    return true;
  }

  bool admits(const Call &call) {
    if (std::none_of(call.arguments.begin(), call.arguments.end(),
                     [&](const Terms &terms) { return any_wide(terms); })) {
      return true;
    }
    if (const std::optional<Linear> linear = read_linear(call)) {
      std::vector<double> weights;
      for (const Term &weight : linear->weights) {
        weights.push_back(weight.value);
      }
      return admits_sum(weights, linear->terms);
    }
    const std::optional<ShopCall> shop = read_shop(call);
    return shop ? admits_shop(*shop) : admits_global(call);
  }

  const Outline &outline;
  const Ranges &ranges;
  std::vector<bool> is_wide;
  std::vector<int> uses;
  std::vector<bool> is_set_aside;
  std::set<int> results;
};

} // namespace

void compress(const Outline &outline, const Rule &cut, Ranges &ranges) {
  Compression compression(outline, ranges);
  if (compression.admits(cut)) {
    const std::vector<int> times = compression.times();
    const double most =
        compression.zone + 1 + static_cast<double>(times.size()) * (compression.lag + 2);
    ranges.confine(times, {-most, most});
  }
}

} // namespace PmWct::Fzn
