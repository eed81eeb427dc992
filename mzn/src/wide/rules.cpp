// One function for each family of constraints.
#include "wide/rules.hh"

#include "wide/linear.hh"

#include <map>
#include <numeric>

namespace PmWct::Fzn {
namespace {

using Rules = std::vector<Rule>;

Term number(double value) {
  return {-1, value, 0};
}

Rule at_most(const Term &smaller, const Term &larger) {
  return {Rule::AT_MOST, {smaller, larger}, {1, -1}};
}

void add_linear(const Linear &linear, Rules &rules) {
  const auto add = [&](int sign, int gap, int when) {
    const bool is_idle = !linear.condition.is_variable() && linear.condition.whole != when;
    if (is_idle || (when == 0 && !linear.equivalence)) {
      return;
    }
    Rule rule{Rule::AT_MOST, linear.terms, {}, linear.condition, when};
    for (const Term &weight : linear.weights) {
      rule.weights.push_back(sign * weight.value);
    }
    rule.terms.push_back(number(gap));
    rule.weights.push_back(1);
    rules.push_back(std::move(rule));
  };
  if (linear.relation == Linear::AT_MOST) {
    add(1, 0, 1);
    add(-1, linear.whole ? 1 : 0, 0);
  } else {
    add(1, 0, linear.relation == Linear::EQUAL ? 1 : 0);
    add(-1, 0, linear.relation == Linear::EQUAL ? 1 : 0);
  }
}

void add_one_of(const Term &result, const Terms &choices, Rules &rules) {
  Rule rule{Rule::ONE_OF, {result}, std::vector<double>(choices.size() + 1, 1)};
  rule.terms.insert(rule.terms.end(), choices.begin(), choices.end());
  rules.push_back(std::move(rule));
}

void add_extreme(const Term &result, const Terms &choices, bool is_max, Rules &rules) {
  add_one_of(result, choices, rules);
  for (const Term &choice : choices) {
    rules.push_back(is_max ? at_most(choice, result) : at_most(result, choice));
  }
}

void add_between(const Term &term, const Term &least, const Term &most, Rules &rules) {
  rules.push_back(at_most(least, term));
  rules.push_back(at_most(term, most));
}

/// A bound on the cost of all jobs on one machine, which no assignment exceeds.
double cost_on_one_machine(const ShopCall &shop) {
  std::vector<std::size_t> order(shop.p.size());
  std::iota(order.begin(), order.end(), 0);
  const auto ratio = [&](std::size_t j) {
    return shop.p[j].value > 0 ? shop.w[j].value / shop.p[j].value : HUGE_VAL;
  };
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return ratio(a) > ratio(b); });
  double time = 0;
  double cost = 0;
  for (const std::size_t j : order) {
    time += shop.p[j].value;
    cost += shop.w[j].value * time;
  }
  return cost * (1 + 1e-15 * static_cast<double>(order.size()));
}

/// With start times, the library bounds the cost where it can.
void add_other_shop(const ShopCall &shop, Rules &rules) {
  rules.push_back(at_most(number(0), shop.cost));
  if (shop.start.empty()) {
    const auto add = [](double sum, const Term &term) { return sum + term.value; };
    const double time = std::accumulate(shop.longest.begin(), shop.longest.end(), 0.0, add);
    rules.push_back(
        at_most(shop.cost, number(time * std::accumulate(shop.w.begin(), shop.w.end(), 0.0, add))));
  }
}

void add_shop(const ShopCall &shop, Rules &rules) {
  double least = 0;
  Linear cost;
  for (std::size_t j = 0; j < shop.p.size(); j++) {
    least += shop.w[j].value * shop.p[j].value;
  }
  for (std::size_t j = 0; j < shop.start.size(); j++) {
    rules.push_back(at_most(number(0), shop.start[j]));
    cost.add(shop.w[j].whole, shop.start[j]);
  }
  if (shop.start.size() == shop.p.size()) {
    cost.add(1, number(least));
    cost.add(-1, shop.cost);
    add_linear(cost, rules);
  } else if (shop.m.empty()) {
    add_between(shop.cost, number(least), number(cost_on_one_machine(shop)), rules);
  } else {
    // This is the cost on one machine less pm_wct_base.
    const double most = (1 - 1 / shop.m[0].value) * (cost_on_one_machine(shop) - least / 2);
    add_between(shop.cost, number(0), number(most + 1), rules);
    for (const Term &machine : shop.machine) {
      add_between(machine, number(1), shop.m[0], rules);
    }
  }
}

/// In each shape, the arguments marked x are confined by those marked with a dot, and by the
/// lengths of all.
void add_confined(const Call &call, Rules &rules) {
  static const std::multimap<std::string_view, std::string_view> shapes = {
      {"among", "x--"},
      {"bin_packing_load", "xx.."},
      {"circuit", ".x"},
      {"count", "--x"},
      {"fzn_pm_wct_shifts", "-x.."},
      {"global_cardinality", "--x"},
      {"global_cardinality_closed", "x.x"},
      {"global_cardinality_low_up_closed", "x.--"},
      {"int_set_channel", "x.-."},
      {"inverse_offsets", "x.x."},
      {"maximum_arg_bool_offset", "-.x"},
      {"maximum_arg_int_offset", "-.x"},
      {"minimum_arg_bool_offset", "-.x"},
      {"minimum_arg_int_offset", "-.x"},
      {"nvalue", "x-"},
      {"regular", "x-.---"},
      {"set_card", ".x"},
      {"set_in", "x."},
      {"set_weights", "-.-x"},
      {"table_int", "x."},
  };
  const auto [begin, end] = shapes.equal_range(call.name);
  for (auto entry = begin; entry != end && entry->second.size() == call.arguments.size(); ++entry) {
    Rule rule{Rule::CONFINED, {}, {}};
    for (std::size_t i = 0; i < call.arguments.size(); i++) {
      const char role = entry->second[i];
      for (const Term &term : call.arguments[i]) {
        rule.terms.push_back(role == '-' ? number(0) : term);
        rule.weights.push_back(role == 'x' ? 1 : 0);
      }
    }
    rules.push_back(std::move(rule));
  }
}

void add_arithmetic(std::string_view name, const Term &x, const Term &y, const Term &z,
                    Rules &rules) {
  if (name == "int_times" || name == "float_times") {
    rules.push_back({Rule::PRODUCT, {x, y, z}, {}});
  } else if (name == "float_div") {
    rules.push_back({Rule::PRODUCT, {z, y, x}, {}});
  } else if (name == "int_div") {
    rules.push_back({Rule::QUOTIENT, {x, y, z}, {}});
  } else if (name == "int_mod") {
    rules.push_back({Rule::REMAINDER, {x, y, z}, {}});
  } else if (name == "int_pow" && !y.is_variable() && y.value >= 0) {
    rules.push_back({Rule::POWER, {x, y, z}, {}});
  } else if (name == "int_max" || name == "float_max") {
    add_extreme(z, {x, y}, true, rules);
  } else if (name == "int_min" || name == "float_min") {
    add_extreme(z, {x, y}, false, rules);
  }
}

void add_membership(const Call &call, Rules &rules) {
  const Term &member = call.arguments[0][0];
  const Terms &bounds = call.arguments[1];
  add_between(member, bounds[0], bounds[1], rules);
  for (auto rule = rules.end() - 2; call.arguments.size() == 3 && rule != rules.end(); ++rule) {
    rule->condition = call.arguments[2][0];
  }
}

void add_selection(const Call &call, Rules &rules) {
  const std::string_view name = call.name;
  const auto &arguments = call.arguments;
  const bool tests_set = name.substr(0, 6) == "set_in" || name.substr(0, 6) == "int_in";
  if ((name == "int_abs" || name == "float_abs") && has_shape(call, "tt")) {
    const Term &x = arguments[0][0];
    const Term &z = arguments[1][0];
    rules.push_back({Rule::ONE_OF, {z, x, x}, {1, 1, -1}});
    rules.push_back({Rule::ONE_OF, {x, z, z}, {1, 1, -1}});
    rules.push_back({Rule::AT_MOST, {x, z}, {-1, -1}});
    rules.push_back(at_most(x, z));
    rules.push_back(at_most(number(0), z));
  } else if ((name == "array_int_maximum" || name == "array_int_minimum") &&
             has_shape(call, "ta")) {
    add_extreme(arguments[0][0], arguments[1], name == "array_int_maximum", rules);
  } else if (name.substr(0, 6) == "array_" && name.substr(name.rfind('_')) == "_element" &&
             has_shape(call, "taa")) {
    add_between(arguments[0][0], number(1), number(static_cast<double>(arguments[1].size())),
                rules);
    if (name.find("_int_") != std::string_view::npos && arguments[2].size() == 1) {
      add_one_of(arguments[2][0], arguments[1], rules);
    }
  } else if (name == "member_int" && has_shape(call, "at")) {
    add_one_of(arguments[1][0], arguments[0], rules);
  } else if (tests_set && (has_shape(call, "ta") || has_shape(call, "tat")) &&
             arguments[1].size() == 2) {
    add_membership(call, rules);
  }
}

void add_order(const Call &call, Rules &rules) {
  const std::string_view name = call.name;
  if (name == "sort" && has_shape(call, "aa") && !call.arguments[1].empty()) {
    const Terms &sorted = call.arguments[1];
    add_extreme(sorted.front(), call.arguments[0], false, rules);
    add_extreme(sorted.back(), call.arguments[0], true, rules);
    for (const Term &term : sorted) {
      add_between(term, sorted.front(), sorted.back(), rules);
    }
  }
  const bool rises = name == "increasing_int" || name == "all_equal_int";
  const bool falls = name == "decreasing_int" || name == "all_equal_int";
  for (std::size_t i = 1; has_shape(call, "a") && i < call.arguments[0].size(); i++) {
    if (rises) {
      rules.push_back(at_most(call.arguments[0][i - 1], call.arguments[0][i]));
    }
    if (falls) {
      rules.push_back(at_most(call.arguments[0][i], call.arguments[0][i - 1]));
    }
  }
}

/// Takes a p with a row for each job.
ShopCall with_rows(ShopCall shop) {
  const Terms table = std::exchange(shop.p, {});
  const auto width =
      static_cast<std::ptrdiff_t>(table.size() / std::max<std::size_t>(shop.w.size(), 1));
  for (auto row = table.begin(); width > 0 && table.end() - row >= width; row += width) {
    const auto [least, most] = std::minmax_element(
        row, row + width, [](const Term &a, const Term &b) { return a.value < b.value; });
    shop.p.push_back(*least);
    shop.longest.push_back(*most);
  }
  shop.is_plain = false;
  return shop;
}

} // namespace

std::optional<ShopCall> read_shop(const Call &call) {
  const auto &given = call.arguments;
  ShopCall shop;
  if (call.name == "fzn_pm_wct" && has_shape(call, "aaat")) {
    shop = {given[0], given[1], {}, given[2], {}, given[3][0]};
  } else if (call.name == "fzn_pm_wct_excess" && has_shape(call, "aatat")) {
    shop = {given[0], given[1], given[2], given[3], {}, given[4][0]};
  } else if (call.name == "fzn_pm_wct_timed" && has_shape(call, "aaaat")) {
    shop = {given[0], given[1], {}, given[2], given[3], given[4][0]};
  } else if (call.name == "fzn_pm_wct_cumulative" && has_shape(call, "aatat")) {
    shop = {given[0], given[1], given[2], {}, given[3], given[4][0]};
  } else if (call.name == "fzn_pm_wct_shop" && has_shape(call, "aattat")) {
    shop = with_rows({given[0], given[1], {}, given[4], {}, given[5][0]});
  } else if (call.name == "fzn_pm_wct_shop_timed" && has_shape(call, "aattaat")) {
    shop = with_rows({given[0], given[1], {}, given[4], given[5], given[6][0]});
  } else if (call.name == "fzn_pm_wct_cumulative_opt" && has_shape(call, "aataat")) {
    shop = with_rows({given[0], given[1], given[2], given[3], given[4], given[5][0]});
  } else {
    return std::nullopt;
  }
  const auto is_per_job = [&](const Terms &terms) { return terms.size() == shop.p.size(); };
  const bool sizes_match = is_per_job(shop.w) && is_per_job(given[given.size() - 2]) &&
                           (shop.machine.empty() || is_per_job(shop.machine));
  return sizes_match && (shop.m.empty() || shop.m[0].value >= 1) ? std::optional(std::move(shop))
                                                                 : std::nullopt;
}

void add_rules(const Call &call, Rules &rules) {
  if (const std::optional<Linear> linear = read_linear(call)) {
    add_linear(*linear, rules);
  } else if (const std::optional<ShopCall> shop = read_shop(call)) {
    shop->is_plain ? add_shop(*shop, rules) : add_other_shop(*shop, rules);
  } else {
    if (has_shape(call, "ttt")) {
      const auto &given = call.arguments;
      add_arithmetic(call.name, given[0][0], given[1][0], given[2][0], rules);
    }
    add_selection(call, rules);
    add_order(call, rules);
    add_confined(call, rules);
  }
}

} // namespace PmWct::Fzn
