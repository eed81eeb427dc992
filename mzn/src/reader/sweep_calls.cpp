// The sweep's reasoning on calls that are not linear.
#include "reader/probe.hh"
#include "reader/sweep.hh"

namespace PmWct::Fzn::Reader {

/// With `sign` -1, the result is the least of the terms.
void Sweep::apply_extremum(const Term &result, const Terms &terms, int sign) {
  const auto is_known = [&](const Term &term) { return line_of(term).has_value(); };
  steps += terms.size();
  if (terms.empty() || !std::all_of(terms.begin(), terms.end(), is_known)) {
    return;
  }
  Line best = line_of(terms[0]).value_or(Line());
  for (const Term &term : terms) {
    const Line own = line_of(term).value_or(Line());
    best = is_at_most_zero(Line().plus(sign, own.plus(-1, best))) ? best : own;
  }
  define(result, best);
}

void Sweep::apply_element(const Call &call) {
  const Terms &array = call.arguments[1];
  const std::optional<Line> index = line_of(call.arguments[0][0]);
  if (!index) {
    return;
  }
  failed = is_at_most_zero(*index) ||
           !is_at_most_zero(index->plus(-1, {static_cast<Wide>(array.size()), 0}));
  if (const std::optional<Line> entry =
          failed ? std::nullopt : line_of(array[static_cast<std::size_t>(level(*index) - 1)])) {
    define(call.arguments[2][0], *entry);
  }
}

/// Takes set_in(x, set, b).
void Sweep::apply_membership(const Call &call) {
  const std::optional<Line> item = line_of(call.arguments[0][0]);
  const Terms &set = call.arguments[1];
  bool inside = false;
  for (std::size_t i = 0; item && i + 1 < set.size() && !inside; i += 2) {
    inside = is_at_most_zero(Line{set[i].whole, 0}.plus(-1, *item)) &&
             is_at_most_zero(item->plus(-1, {set[i + 1].whole, 0}));
  }
  steps += set.size();
  if (item && (!inside || call.name.back() == 'f')) {
    define(call.arguments[2][0], {inside ? 1 : 0, 0});
  }
}

/// Takes NAME(x, y, result).
void Sweep::apply_arithmetic(const Call &call) {
  const std::optional<Line> x = line_of(call.arguments[0][0]);
  const std::optional<Line> y = line_of(call.arguments[1][0]);
  const Term &result = call.arguments[2][0];
  const auto is_zero = [](const std::optional<Line> &own) {
    return own && own->value == 0 && own->slope == 0;
  };
  if (call.name == "int_times" && (is_zero(x) || is_zero(y))) {
    define(result, {});
  } else if (!x || !y) {
    return;
  } else if (call.name == "int_times") {
    define(result, x->slope == 0 ? Line().plus(x->value, *y) : Line().plus(level(*y), *x));
  } else if (call.name == "int_pow") {
    if (const std::optional<Wide> own = power(level(*x), level(*y))) {
      define(result, {*own, 0});
    }
  } else if ((call.name == "int_div" || call.name == "int_mod") && level(*y) != 0) {
    const Wide quotient = x->value / y->value;
    const Line remainder = x->plus(-quotient, {y->value, 0});
    const Wide sign = is_at_most_zero(Line().plus(-1, *x)) ? 1 : -1;
    is_at_most_zero(Line().plus(-sign, remainder));
    is_at_most_zero(Line{1 - magnitude(y->value), 0}.plus(sign, remainder));
    define(result, call.name == "int_div" ? Line{quotient, 0} : remainder);
  }
}

void Sweep::apply(const Call &call) {
  const std::string_view name = call.name;
  const std::vector<Terms> &arguments = call.arguments;
  if (is_element(call)) {
    apply_element(call);
  } else if (is_membership(call)) {
    apply_membership(call);
  } else if (const std::optional<Extremum> extremum = read_extremum(call)) {
    apply_extremum(extremum->result, extremum->terms, extremum->greatest ? 1 : -1);
  } else if (name == "int_abs" && has_shape(call, "tt")) {
    if (const std::optional<Line> x = line_of(arguments[0][0])) {
      define(arguments[1][0], Line().plus(is_at_most_zero(*x) ? -1 : 1, *x));
    }
  } else if (has_shape(call, "ttt")) {
    apply_arithmetic(call);
  }
}

} // namespace PmWct::Fzn::Reader
