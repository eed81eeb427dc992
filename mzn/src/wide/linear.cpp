// Takes a constraint's name apart, and lines up its arguments.
#include "wide/linear.hh"

namespace PmWct::Fzn {
namespace {

bool strip_prefix(std::string_view &name, std::string_view prefix) {
  const bool found = name.substr(0, prefix.size()) == prefix;
  name.remove_prefix(found ? prefix.size() : 0);
  return found;
}

bool strip_suffix(std::string_view &name, std::string_view suffix) {
  const bool found =
      name.size() > suffix.size() && name.substr(name.size() - suffix.size()) == suffix;
  name.remove_suffix(found ? suffix.size() : 0);
  return found;
}

/// Returns false unless the call has arguments of this shape, and at most a condition after them.
bool read_condition(const Call &call, const std::string &shape, Linear &linear) {
  if (has_shape(call, shape + "t")) {
    linear.condition = call.arguments.back()[0];
    return true;
  }
  return has_shape(call, shape);
}

/// Reads NAME(x, y) or lin_NAME(weights, terms, constant).
bool read_comparison(const Call &call, std::string_view name, Linear &linear) {
  const auto &arguments = call.arguments;
  const bool weighted = strip_prefix(name, "lin_");
  const bool reversed = name == "ge" || name == "gt";
  const bool strict = name == "lt" || name == "gt";
  if (!(reversed || strict || name == "le" || name == "eq" || name == "ne") ||
      !read_condition(call, weighted ? "aat" : "tt", linear) ||
      arguments[0].size() != arguments[1].size()) {
    return false;
  }
  linear.weights = weighted ? arguments[0] : Terms{Term::constant(1)};
  linear.terms = arguments[weighted ? 1 : 0];
  linear.add(-1, arguments[weighted ? 2 : 1][0]);
  for (Term &weight : linear.weights) {
    if (weight.is_variable() || weight.whole == INT64_MIN) {
      return false;
    }
    weight = reversed ? Term{-1, -weight.value, -weight.whole} : weight;
  }
  if (strict && linear.whole) {
    linear.add(1, Term::constant(1));
  }
  linear.relation = name == "eq" ? Linear::EQUAL : name == "ne" ? Linear::UNEQUAL : Linear::AT_MOST;
  return true;
}

/// Reads a call whose terms, with these weights, add up to `total`.
bool read_equation(const Call &call, std::initializer_list<int> weights, int total,
                   Linear &linear) {
  if (!read_condition(call, std::string(weights.size(), 't'), linear)) {
    return false;
  }
  for (const int weight : weights) {
    linear.add(weight, call.arguments[linear.terms.size()][0]);
  }
  linear.add(-1, Term::constant(total));
  return true;
}

/// Reads a call that wants some, or all, of its literals to be true.
bool read_literals(const Call &call, const std::string &shape, bool all, Linear &linear) {
  if (!read_condition(call, shape, linear)) {
    return false;
  }
  std::int64_t wanted = all ? 0 : 1;
  for (std::size_t i = 0; i < shape.size(); i++) {
    const bool negated = i == 1 && shape == "aa";
    for (const Term &literal : call.arguments[i]) {
      linear.add(negated ? 1 : -1, literal);
      wanted += negated ? -1 : all ? 1 : 0;
    }
  }
  linear.add(1, Term::constant(wanted));
  linear.relation = Linear::AT_MOST;
  return true;
}

bool read_named(const Call &call, std::string_view name, Linear &linear) {
  if (name == "bool2int" || name == "int2float") {
    return read_equation(call, {1, -1}, 0, linear);
  }
  if (name == "bool_not" || name == "bool_xor" || name == "bool_ne") {
    return read_equation(call, {1, 1}, 1, linear);
  }
  if (name == "bool_clause") {
    return read_literals(call, "aa", false, linear);
  }
  if (name == "bool_or" || name == "bool_and") {
    return read_literals(call, "tt", name == "bool_and", linear);
  }
  if (name == "array_bool_or" || name == "array_bool_and") {
    return read_literals(call, "a", name == "array_bool_and", linear);
  }
  linear.whole = !strip_prefix(name, "float_");
  if (linear.whole && !strip_prefix(name, "int_") && !strip_prefix(name, "bool_")) {
    return false;
  }
  if (name == "plus" || name == "minus") {
    return read_equation(call, {1, name == "plus" ? 1 : -1, -1}, 0, linear);
  }
  return name == "negate" ? read_equation(call, {1, 1}, 0, linear)
                          : read_comparison(call, name, linear);
}

} // namespace

std::optional<Linear> read_linear(const Call &call) {
  std::string_view name = call.name;
  Linear linear;
  linear.equivalence = strip_suffix(name, "_reif") || !strip_suffix(name, "_imp");
  return read_named(call, name, linear) ? std::optional(std::move(linear)) : std::nullopt;
}

bool has_shape(const Call &call, std::string_view shape) {
  return std::equal(shape.begin(), shape.end(), call.arguments.begin(), call.arguments.end(),
                    [](char kind, const Terms &terms) { return kind == 'a' || terms.size() == 1; });
}

} // namespace PmWct::Fzn
