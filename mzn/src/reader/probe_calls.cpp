// The probe's reasoning on calls that are not linear.
#include "reader/probe.hh"

namespace PmWct::Fzn::Reader {
namespace {

bool starts_with(std::string_view name, std::string_view prefix) {
  return name.substr(0, prefix.size()) == prefix;
}

} // namespace

std::optional<Wide> power(Wide base, Wide exponent) {
  constexpr int MOST_BITS = 32;
  Wide result = 1;
  for (int i = 0; i < exponent && i < MOST_BITS && result <= LIMIT && result >= -LIMIT; i++) {
    result *= base;
  }
  const bool fits = exponent >= 0 && exponent <= MOST_BITS && result <= LIMIT && result >= -LIMIT;
  return fits ? std::optional(result) : std::nullopt;
}

bool is_element(const Call &call) {
  constexpr std::string_view ELEMENT = "_element";
  return call.name.size() > ELEMENT.size() &&
         call.name.substr(call.name.size() - ELEMENT.size()) == ELEMENT && has_shape(call, "tat");
}

bool is_membership(const Call &call) {
  return (starts_with(call.name, "set_in_") || starts_with(call.name, "int_in_")) &&
         has_shape(call, "tat");
}

std::optional<Extremum> read_extremum(const Call &call) {
  const std::vector<Terms> &given = call.arguments;
  if ((call.name == "array_int_maximum" || call.name == "array_int_minimum") &&
      has_shape(call, "ta")) {
    return Extremum{given[0][0], given[1], call.name == "array_int_maximum"};
  }
  if ((call.name == "int_max" || call.name == "int_min") && has_shape(call, "ttt")) {
    return Extremum{given[2][0], {given[0][0], given[1][0]}, call.name == "int_max"};
  }
  return std::nullopt;
}

bool is_in_set(Wide value, const Terms &set) {
  for (std::size_t i = 0; i + 1 < set.size(); i += 2) {
    if (set[i].whole <= value && value <= set[i + 1].whole) {
      return true;
    }
  }
  return false;
}

Range Probe::range(const Term &term) const {
  return term.is_variable() ? bounds[term.variable] : Range{term.whole, term.whole};
}

std::optional<Wide> Probe::value_of(const Term &term) const {
  const Range own = range(term);
  return own.min == own.max ? std::optional(own.min) : std::nullopt;
}

void Probe::narrow(const Term &term, Range wanted) {
  if (term.is_variable()) {
    narrow(term.variable, wanted);
  } else {
    failed = failed || term.whole < wanted.min || term.whole > wanted.max;
  }
}

void Probe::apply_element(const Call &call) {
  const Terms &array = call.arguments[1];
  const std::optional<Wide> index = value_of(call.arguments[0][0]);
  if (index && *index >= 1 && *index <= static_cast<Wide>(array.size())) {
    const Term &entry = array[static_cast<std::size_t>(*index - 1)];
    narrow(call.arguments[2][0], range(entry));
    narrow(entry, range(call.arguments[2][0]));
  }
}

void Probe::apply_table(const Terms &variables, const Terms &table) {
  const std::size_t width = variables.size();
  if (width == 0 || table.size() > longest * longest) {
    return;
  }
  steps += table.size();
  std::vector<Range> hull(width, {LIMIT, -LIMIT});
  for (std::size_t row = 0; row + width <= table.size(); row += width) {
    bool fits = true;
    for (std::size_t i = 0; i < width; i++) {
      const Wide value = table[row + i].whole;
      const Term &term = variables[i];
      fits = fits && (term.is_variable() ? may_take(term.variable, value) : term.whole == value);
    }
    for (std::size_t i = 0; fits && i < width; i++) {
      const Wide value = table[row + i].whole;
      hull[i] = {std::min(hull[i].min, value), std::max(hull[i].max, value)};
    }
  }
  for (std::size_t i = 0; i < width; i++) {
    narrow(variables[i], hull[i]);
  }
}

/// Takes set_in(x, set, b), or member_int(array, x, b).
void Probe::apply_membership(const Call &call, bool of_set) {
  const Terms &among = call.arguments[of_set ? 1 : 0];
  const std::optional<Wide> value = value_of(call.arguments[of_set ? 0 : 1][0]);
  const auto is_open = [&](const Term &term) { return !value_of(term); };
  const auto is_value = [&](const Term &term) { return value_of(term) == value; };
  steps += among.size();
  if (!value || std::any_of(among.begin(), among.end(), is_open)) {
    return;
  }
  if (!(of_set ? is_in_set(*value, among) : std::any_of(among.begin(), among.end(), is_value))) {
    narrow(call.arguments[2][0], {0, 0});
  } else if (call.name.back() == 'f') {
    narrow(call.arguments[2][0], {1, 1});
  }
}

void Probe::apply_extremum(const Term &result, const Terms &terms, bool greatest) {
  if (terms.empty() || terms.size() > longest) {
    return;
  }
  steps += terms.size();
  const auto pick = [&](Wide a, Wide b) { return greatest ? std::max(a, b) : std::min(a, b); };
  Range best = range(terms[0]);
  for (const Term &term : terms) {
    best = {pick(best.min, range(term).min), pick(best.max, range(term).max)};
  }
  narrow(result, best);
}

/// Takes NAME(x, y, result).
void Probe::apply_arithmetic(const Call &call) {
  const std::optional<Wide> x = value_of(call.arguments[0][0]);
  const std::optional<Wide> y = value_of(call.arguments[1][0]);
  std::optional<Wide> result;
  if (call.name == "int_times" && (x == Wide{0} || y == Wide{0})) {
    result = 0;
  } else if (!x || !y) {
    return;
  } else if (call.name == "int_times") {
    result = *x * *y;
  } else if (call.name == "int_pow") {
    result = power(*x, *y);
  } else if (*y != 0 && (call.name == "int_div" || call.name == "int_mod")) {
    result = call.name == "int_div" ? *x / *y : *x % *y;
  }
  if (result) {
    narrow(call.arguments[2][0], {*result, *result});
  }
}

void Probe::apply(const Call &call) {
  const std::string_view name = call.name;
  const std::vector<Terms> &arguments = call.arguments;
  if (is_element(call)) {
    apply_element(call);
  } else if ((name == "table_int" || name == "table_bool") && has_shape(call, "aa")) {
    apply_table(arguments[0], arguments[1]);
  } else if (is_membership(call)) {
    apply_membership(call, true);
  } else if (starts_with(name, "member_int_") && has_shape(call, "att")) {
    apply_membership(call, false);
  } else if (const std::optional<Extremum> extremum = read_extremum(call)) {
    apply_extremum(extremum->result, extremum->terms, extremum->greatest);
  } else if (name == "int_abs" && has_shape(call, "tt")) {
    if (const std::optional<Wide> x = value_of(arguments[0][0])) {
      narrow(arguments[1][0], {std::max(*x, -*x), std::max(*x, -*x)});
    }
  } else if (has_shape(call, "ttt")) {
    apply_arithmetic(call);
  }
}

} // namespace PmWct::Fzn::Reader
