// Interval arithmetic in doubles, rounded outwards.
#include "wide/ranges.hh"

#include <cfloat>

namespace PmWct::Fzn {
namespace {

/// Covers the rounding of one operation, or of a call of pow.
constexpr double ROUNDING = 4 * DBL_EPSILON;
/// Bounds beyond this are dropped or moved here, so that none overflows.
constexpr double FARTHEST = 1e100;
// Work is counted in terms visited.
constexpr std::int64_t WORK_PER_TERM = 40;
constexpr std::int64_t LEAST_WORK = 20'000;
constexpr std::int64_t PROBING_WORK = 30'000'000;

double times(double a, double b) {
  return a == 0 || b == 0 ? 0 : a * b;
}

Interval times(Interval a, Interval b) {
  const auto [min, max] = std::minmax(
      {times(a.min, b.min), times(a.min, b.max), times(a.max, b.min), times(a.max, b.max)});
  return {min, max};
}

Interval divided(Interval a, Interval b) {
  return b.min > 0 || b.max < 0 ? times(a, {1 / b.max, 1 / b.min}) : Interval();
}

Interval around_zero(double magnitude) {
  return {-magnitude, magnitude};
}

double loosen_upper(double bound, bool whole) {
  const double loose = std::max(bound, -FARTHEST);
  const double rounded = loose + ROUNDING * std::abs(loose);
  return !(loose <= FARTHEST) ? HUGE_VAL : whole ? std::floor(rounded) : rounded;
}

bool mentions_clipped(const Outline &outline, const Call &call) {
  const auto is_clipped = [&](const Term &term) {
    return term.is_variable() &&
           outline.variables[term.variable].overflows(outline.variables[term.variable].declared);
  };
  return std::any_of(call.arguments.begin(), call.arguments.end(), [&](const Terms &terms) {
    return std::any_of(terms.begin(), terms.end(), is_clipped);
  });
}

} // namespace

Ranges::Ranges(const Outline &outline, Scope scope) : variables(&outline.variables) {
  Network made;
  for (const Call &call : outline.calls) {
    if (scope == ALL || mentions_clipped(outline, call)) {
      add_rules(call, made.rules);
    }
  }
  made.watchers.resize(outline.variables.size());
  queued.resize(made.rules.size());
  for (int r = 0; r < static_cast<int>(made.rules.size()); r++) {
    const auto watch = [&](const Term &term) {
      if (term.is_variable()) {
        made.watchers[term.variable].push_back(r);
      }
      made.size++;
    };
    std::for_each(made.rules[r].terms.begin(), made.rules[r].terms.end(), watch);
    watch(made.rules[r].condition);
    schedule(r);
  }
  network = std::make_shared<const Network>(std::move(made));
  for (const Variable &variable : outline.variables) {
    ranges.push_back(variable.declared);
  }
  propagate();
}

void Ranges::require(Rule rule) {
  required = std::move(rule);
  propagate();
}

void Ranges::confine(const std::vector<int> &which, Interval range) {
  for (const int variable : which) {
    narrow({variable}, range);
  }
  propagate();
}

bool Ranges::may_reach(int variable, Interval range) {
  if (is_failed || work > PROBING_WORK + 4 * WORK_PER_TERM * network->size) {
    return !is_failed;
  }
  trail.emplace();
  confine({variable}, range);
  const std::vector<std::pair<int, Interval>> changes = std::move(*trail);
  trail.reset();
  for (auto change = changes.rbegin(); change != changes.rend(); ++change) {
    ranges[change->first] = change->second;
  }
  return !std::exchange(is_failed, false);
}

void Ranges::narrow(const Term &term, Interval range) {
  const Variable::Type type =
      term.is_variable() ? (*variables)[term.variable].type : Variable::FLOAT;
  const bool whole = type != Variable::FLOAT;
  const Interval old = of(term);
  const Interval now{std::max(old.min, -loosen_upper(-range.min, whole)),
                     std::min(old.max, loosen_upper(range.max, whole))};
  if (now.min > now.max) {
    is_failed = true;
  } else if (term.is_variable() && (now.min > old.min || now.max < old.max)) {
    if (trail) {
      trail->emplace_back(term.variable, old);
    }
    ranges[term.variable] = now;
    for (const int rule : network->watchers[term.variable]) {
      schedule(rule);
    }
  }
}

void Ranges::schedule(int rule) {
  work++;
  if (!queued[rule]) {
    queued[rule] = true;
    queue.push_back(rule);
  }
}

// A cycle of constraints may narrow ranges by one value at a time, hence the limit on the work.
void Ranges::propagate() {
  const std::int64_t until = work + LEAST_WORK + WORK_PER_TERM * network->size;
  apply(required);
  while (!queue.empty()) {
    const int rule = queue.front();
    queue.pop_front();
    queued[rule] = false;
    if (!is_failed && work < until) {
      apply(network->rules[rule]);
      if (queue.empty()) {
        apply(required);
      }
    }
  }
}

void Ranges::apply(const Rule &rule) {
  const Terms &terms = rule.terms;
  work += static_cast<std::int64_t>(terms.size());
  switch (rule.kind) {
  case Rule::AT_MOST:
    return apply_at_most(rule);
  case Rule::PRODUCT:
    return apply_product(terms[0], terms[1], terms[2]);
  case Rule::QUOTIENT:
    return apply_quotient(terms[0], terms[1], terms[2]);
  case Rule::REMAINDER:
    narrow(terms[2], around_zero(of(terms[1]).magnitude()));
    return narrow(terms[2], {std::min(of(terms[0]).min, 0.0), std::max(of(terms[0]).max, 0.0)});
  case Rule::POWER:
    return apply_power(terms[0], terms[1].value, terms[2]);
  case Rule::ONE_OF: {
    Interval hull{HUGE_VAL, -HUGE_VAL};
    for (std::size_t i = 1; i < terms.size(); i++) {
      const Interval choice = times(of(terms[i]), {rule.weights[i], rule.weights[i]});
      hull = {std::min(hull.min, choice.min), std::max(hull.max, choice.max)};
    }
    return narrow(terms[0], terms.size() > 1 ? hull : Interval());
  }
  case Rule::CONFINED: {
    double most = 0;
    for (std::size_t i = 0; i < terms.size(); i++) {
      most += 1 + (rule.weights[i] == 0 ? 2 * of(terms[i]).magnitude() : 0);
    }
    for (std::size_t i = 0; i < terms.size(); i++) {
      narrow(terms[i], rule.weights[i] == 0 ? Interval() : around_zero(most));
    }
    return;
  }
  }
}

void Ranges::apply_at_most(const Rule &rule) {
  const Interval condition = of(rule.condition);
  if (rule.when < condition.min || rule.when > condition.max) {
    return;
  }
  std::vector<double> least;
  double total = 0;
  double magnitude = 0;
  int unbounded = 0;
  for (std::size_t i = 0; i < rule.terms.size(); i++) {
    const Interval range = of(rule.terms[i]);
    least.push_back(times(rule.weights[i], rule.weights[i] > 0 ? range.min : range.max));
    unbounded += std::isinf(least[i]) ? 1 : 0;
    total += std::isinf(least[i]) ? 0 : least[i];
    magnitude += std::isinf(least[i]) ? 0 : std::abs(least[i]);
  }
  const double room = ROUNDING * magnitude * static_cast<double>(least.size()) - total;
  if (unbounded == 0 && room < 0) {
    return narrow(rule.condition, {1.0 - rule.when, 1.0 - rule.when});
  }
  for (std::size_t i = 0; condition.min == condition.max && i < least.size(); i++) {
    const double weight = rule.weights[i];
    if (weight != 0 && unbounded == (std::isinf(least[i]) ? 1 : 0)) {
      const double bound = (room + (unbounded == 0 ? least[i] : 0)) / weight;
      narrow(rule.terms[i], weight > 0 ? Interval{-HUGE_VAL, bound} : Interval{bound, HUGE_VAL});
    }
  }
}

void Ranges::apply_product(const Term &x, const Term &y, const Term &z) {
  if (x.is_variable() && x.variable == y.variable) {
    return apply_power(x, 2, z);
  }
  narrow(z, times(of(x), of(y)));
  narrow(x, divided(of(z), of(y)));
  narrow(y, divided(of(z), of(x)));
}

// The exact quotient is less than 1 away from z.
void Ranges::apply_quotient(const Term &x, const Term &y, const Term &z) {
  const Interval exact = divided(of(x), of(y));
  narrow(z, around_zero(of(x).magnitude()));
  narrow(z, {exact.min < 0 ? exact.min : std::max(0.0, exact.min - 1),
             exact.max > 0 ? exact.max : std::min(0.0, exact.max + 1)});
  narrow(x, times({of(z).min - 1, of(z).max + 1}, of(y)));
}

void Ranges::apply_power(const Term &x, double exponent, const Term &z) {
  const double most = std::pow(of(x).magnitude(), exponent);
  const bool is_positive = of(x).min >= 0 || std::fmod(exponent, 2) == 0;
  narrow(z, {is_positive ? std::pow(std::max(of(x).min, 0.0), exponent) : -most, most});
  if (exponent > 0) {
    narrow(x, around_zero(std::pow(of(z).magnitude(), 1 / exponent) * (1 + 1e-9)));
  }
}

} // namespace PmWct::Fzn
