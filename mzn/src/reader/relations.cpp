// States each call as linear relations, as far as it has any.
#include "reader/probe.hh"

#include <gecode/minimodel.hh>

#include <map>
#include <set>

namespace PmWct::Fzn::Reader {
namespace {

/// How much some items weigh that take each value.
struct Tally {
  std::map<Wide, Affine> by_value;
  /// The weight of the items whose cases are unknown.
  Wide unknown = 0;
};

class Translator {
public:
  Translator(Study &read, int index)
      : study(read), columns(read.columns), call(read.record.calls[index]), place(index) {}

  /// Returns false if it knows nothing about the call.
  bool run() {
    return is_local() || counting() || cardinality() || comparison() || function();
  }

private:
  [[nodiscard]] bool is(std::string_view name, std::string_view shape) const {
    return call.name == name && has_shape(call, shape);
  }
  [[nodiscard]] const Terms &array(int argument) const {
    return call.arguments[argument];
  }
  [[nodiscard]] Affine form(int argument, std::size_t i = 0) const {
    return study.form_of(call.arguments[argument][i]);
  }
  [[nodiscard]] std::vector<Affine> forms(int argument) const {
    std::vector<Affine> all;
    for (const Term &term : array(argument)) {
      all.push_back(study.form_of(term));
    }
    return all;
  }

  /// States left `kind` right.
  Relation &state(Affine left, Linear::Relation kind, const Affine &right, int owner = -1) {
    left.add(-1, right);
    left.overflowed = left.overflowed || !study.afford(left.entries.size());
    return study.relations.emplace_back(
        Relation{columns.tidy(std::move(left)), kind, place, owner});
  }

  /// Notes that no row keeps the result from going above, or with `sign` -1 below, `safe`.
  void leave_gap(const Affine &result, int sign, Wide safe, int owner) {
    state(result.times(sign), Linear::AT_MOST, Affine::number(sign * safe), owner).is_gap = true;
  }

  /// Whether it is about one job at most, so that probing has dealt with it.
  [[nodiscard]] bool is_local() const {
    std::int64_t job = -1;
    for (const Terms &terms : call.arguments) {
      for (const Term &term : terms) {
        const Affine own = term.is_variable() ? study.form_of(term) : Affine();
        if (!own.entries.empty()) {
          const std::int64_t first = own.entries[0].column;
          if (!columns.has_placements(own) || (job >= 0 && job != first / columns.m)) {
            return false;
          }
          job = first / columns.m;
        }
      }
    }
    return !call.arguments.empty();
  }

  template <class Wanted> Tally tally(const Terms &items, const Terms *weights, Wanted wanted) {
    Tally all;
    for (std::size_t i = 0; i < items.size(); i++) {
      const Wide weight = weights == nullptr ? 1 : (*weights)[i].whole;
      const std::vector<Case> cases = columns.cases(study.form_of(items[i]));
      all.unknown += cases.empty() ? weight : 0;
      for (const Case &one : cases) {
        if (const std::optional<Wide> key = wanted(one.value)) {
          one.add_to(all.by_value[*key], weight);
        }
      }
    }
    if (all.unknown > 0) {
      study.mark_unread(place);
    }
    return all;
  }

  Tally tally(const Terms &items, const Terms *weights = nullptr) {
    return tally(items, weights, [](Wide value) { return std::optional(value); });
  }

  /// Counts the items in a set, under the value 0.
  Tally tally_in(const Terms &items, const Terms &set) {
    return tally(items, nullptr, [&](Wide value) {
      return is_in_set(value, set) ? std::optional<Wide>(0) : std::nullopt;
    });
  }

  void state_at_least(Tally &all, Wide value, const Affine &least) {
    state(least, Linear::AT_MOST, Affine(all.by_value[value]).add(all.unknown));
  }

  void state_total(Tally &all, Wide value, const Affine &total) {
    state(all.by_value[value], all.unknown == 0 ? Linear::EQUAL : Linear::AT_MOST, total);
    if (all.unknown > 0) {
      state_at_least(all, value, total);
    }
  }

  /// Counts the items of one argument that equal another, which must be fixed.
  std::optional<Tally> tally_equal(int items, int value) {
    const Affine wanted = form(value);
    if (!wanted.entries.empty()) {
      return std::nullopt;
    }
    return tally_in(array(items), Terms(2, Term::constant(wanted.constant)));
  }

  void make_conditional(Relation &relation) {
    relation.condition = study.form_of(call.arguments.back()[0]);
    relation.equivalence = call.name.back() == 'f';
    relation.owner = study.claim(relation.condition);
  }

  bool counting() {
    std::optional<Tally> all;
    if (is("among", "taa")) {
      all = tally_in(array(1), array(2));
      state_total(*all, 0, form(0));
    } else if (is("count", "att") && (all = tally_equal(0, 1))) {
      state_total(*all, 0, form(2));
    } else if (is("at_most_int", "tat") && (all = tally_equal(1, 2))) {
      state(all->by_value[0], Linear::AT_MOST, form(0));
    } else if (is("at_least_int", "tat") && (all = tally_equal(1, 2))) {
      state_at_least(*all, 0, form(0));
    } else if (is("member_int", "at") && (all = tally_equal(0, 1))) {
      state_at_least(*all, 0, Affine::number(1));
    } else if ((is("count_reif", "attt") || is("count_imp", "attt")) && (all = tally_equal(0, 1)) &&
               all->unknown == 0) {
      make_conditional(state(all->by_value[0], Linear::EQUAL, form(2)));
    } else if (is("member_int_reif", "att") && (all = tally_equal(0, 1)) && all->unknown == 0) {
      make_conditional(state(Affine::number(1), Linear::AT_MOST, all->by_value[0]));
    } else if (is("set_in_reif", "tat") || is("set_in_imp", "tat")) {
      return membership();
    }
    return all.has_value();
  }

  /// Takes a half-reified set of values, or one on a variable without a table.
  bool membership() {
    if (columns.cases(form(0)).empty()) {
      return leave_undefined(form(2), {0, 1});
    }
    Tally all = tally_in(array(0), array(1));
    make_conditional(state(Affine::number(1), Linear::AT_MOST, all.by_value[0]));
    return true;
  }

  bool cardinality() {
    const auto weighs = [](const Term &term) { return !term.is_variable() && term.whole >= 0; };
    const auto matches = [&](int a, int b) { return array(a).size() == array(b).size(); };
    if ((is("global_cardinality", "aaa") || is("global_cardinality_closed", "aaa")) &&
        matches(1, 2)) {
      Tally all = tally(array(0));
      for (std::size_t i = 0; i < array(1).size(); i++) {
        state_total(all, array(1)[i].whole, form(2, i));
      }
    } else if ((is("global_cardinality_low_up", "aaaa") ||
                is("global_cardinality_low_up_closed", "aaaa")) &&
               matches(1, 2) && matches(1, 3)) {
      Tally all = tally(array(0));
      for (std::size_t i = 0; i < array(1).size(); i++) {
        state_at_least(all, array(1)[i].whole, form(2, i));
        state(all.by_value[array(1)[i].whole], Linear::AT_MOST, form(3, i));
      }
    } else if (is("bin_packing_load", "aaat") && matches(1, 2) &&
               std::all_of(array(2).begin(), array(2).end(), weighs)) {
      Tally all = tally(array(1), &array(2));
      for (std::size_t i = 0; i < array(0).size(); i++) {
        state_total(all, array(3)[0].whole + static_cast<Wide>(i), form(0, i));
      }
    } else {
      return is("nvalue", "ta") && distinct_values();
    }
    return true;
  }

  /// Returns a new variable for whether one of the terms takes the value. It must follow from them,
  /// or a search that branches on it would list a solution twice.
  Gecode::IntVar is_taken(const Terms &terms, Wide value) {
    Gecode::IntVarArgs items;
    for (const Term &term : terms) {
      if (!term.is_variable() && term.whole == value) {
        return {study.home, 1, 1};
      }
      if (term.is_variable()) {
        const Handle &item = study.record.variables[term.variable];
        items << (item.is_integer() ? item.integer : Gecode::channel(study.home, item.boolean));
      }
    }
    const Gecode::BoolVar taken(study.home, 0, 1);
    const Gecode::IntVar number(study.home, static_cast<int>(value), static_cast<int>(value));
    Gecode::member(study.home, items, number, taken);
    return Gecode::channel(study.home, taken);
  }

  bool distinct_values() {
    const Tally all = tally(array(1));
    Affine count;
    for (auto taken = all.by_value.begin(); all.unknown == 0 && taken != all.by_value.end();
         ++taken) {
      const int used = study.record.number({is_taken(array(1), taken->first), {}});
      study.columns.bounds.push_back({0, 1});
      study.meanings.emplace_back();
      study.claimed.push_back(true);
      Relation &relation = state(Affine::number(1), Linear::AT_MOST, taken->second, used);
      relation.condition = study.form_of({used});
      relation.equivalence = true;
      count.add(1, relation.condition);
    }
    if (all.unknown == 0) {
      state(count, Linear::EQUAL, form(0));
    }
    return true;
  }

  bool comparison() {
    if (is("all_different_int", "a")) {
      for (const auto &[value, taken] : tally(array(0)).by_value) {
        state(taken, Linear::AT_MOST, Affine::number(1));
      }
    } else if (is("all_equal_int", "a")) {
      for (std::size_t i = 1; i < array(0).size(); i++) {
        state(form(0, 0), Linear::EQUAL, form(0, i));
      }
    } else if (is("table_int", "aa") && array(0).size() == 2) {
      return pairs();
    } else {
      // Gecode has put a fixed set into the variable's domain.
      return is("set_in", "ta") || is("int_in", "ta");
    }
    return true;
  }

  /// Each value of either column excludes the other column's values that it is not listed with.
  bool pairs() {
    std::set<std::pair<Wide, Wide>> listed;
    for (std::size_t i = 0; i + 1 < array(1).size(); i += 2) {
      listed.emplace(array(1)[i].whole, array(1)[i + 1].whole);
    }
    for (const int side : {0, 1}) {
      const std::vector<Case> others = columns.cases(form(0, 1 - side));
      for (auto [value, taken] : tally({array(0)[side]}).by_value) {
        for (const Case &other : others) {
          const auto pair =
              side == 0 ? std::pair(value, other.value) : std::pair(other.value, value);
          other.add_to(taken, listed.count(pair) == 0 ? 1 : 0);
        }
        state(taken, Linear::AT_MOST, Affine::number(1));
      }
    }
    return true;
  }

  bool function() {
    const bool greatest = call.name == "int_max" || call.name == "array_int_maximum";
    if (is("array_int_maximum", "ta") || is("array_int_minimum", "ta")) {
      return extremum(form(0), forms(1), greatest ? 1 : -1);
    }
    if (is("int_max", "ttt") || is("int_min", "ttt")) {
      return extremum(form(2), {form(0), form(1)}, greatest ? 1 : -1);
    }
    if (is("int_abs", "tt")) {
      return extremum(form(1), {form(0), form(0).times(-1), Affine()}, 1);
    }
    if (is("int_times", "ttt")) {
      return product(form(0), form(1), form(2)) || product(form(1), form(0), form(2));
    }
    return (is("array_var_int_element", "tat") || is("array_var_bool_element", "tat") ||
            is("array_int_element", "tat") || is("array_bool_element", "tat")) &&
           element(form(0), form(2));
  }

  bool leave_undefined(const Affine &result, Range natural) {
    const int owner = study.claim(result);
    leave_gap(result, 1, natural.min, owner);
    leave_gap(result, -1, natural.max, owner);
    return true;
  }

  /// With `sign` -1, the result is the least of the terms.
  bool extremum(const Affine &result, const std::vector<Affine> &terms, int sign) {
    if (terms.empty()) {
      return false;
    }
    const int owner = study.claim(result);
    Range best = columns.range(terms[0].times(sign));
    for (const Affine &term : terms) {
      state(term.times(sign), Linear::AT_MOST, result.times(sign), owner);
      const Range own = columns.range(term.times(sign));
      best = {std::max(best.min, own.min), std::max(best.max, own.max)};
    }
    Affine raised = Affine::number(best.min);
    bool is_exact = best.max - best.min <= 1;
    for (const Affine &term : terms) {
      const Range own = columns.range(term.times(sign));
      if (own.max > best.min) {
        raised.add(sign, term).add(-own.min);
        is_exact = is_exact && own.min == best.min;
      }
    }
    if (is_exact) {
      state(result.times(sign), Linear::AT_MOST, raised, owner);
    } else {
      leave_gap(result, sign, sign * best.min, owner);
    }
    return true;
  }

  /// If `factor` takes few values, the result is a multiple of `other` for each.
  bool product(const Affine &factor, const Affine &other, const Affine &result) {
    const Range own = columns.range(factor);
    const Range range = columns.range(other);
    if (own.min == own.max) {
      state(other.times(own.min), Linear::EQUAL, result);
      return true;
    }
    const std::vector<Case> cases = columns.cases(factor);
    const auto is_end = [&](const Case &one) {
      return one.value == own.min || one.value == own.max;
    };
    if (cases.empty() || !std::all_of(cases.begin(), cases.end(), is_end)) {
      return false;
    }
    // (factor - a) * (other - b) has a known sign at each corner (a, b).
    const int owner = study.claim(result);
    for (const Wide a : {own.min, own.max}) {
      for (const Wide b : {range.min, range.max}) {
        const int sign = (a == own.min) == (b == range.min) ? 1 : -1;
        Affine plane = other.times(a).add(b, factor).add(-a * b);
        state(plane.times(sign), Linear::AT_MOST, result.times(sign), owner);
      }
    }
    return true;
  }

  /// Is exact where all entries are 0 or 1. Wider ones would give long and weak rows.
  bool element(const Affine &index, const Affine &result) {
    const std::vector<Case> cases = columns.cases(index);
    const auto is_valid = [&](const Case &one) {
      return one.value >= 1 && one.value <= static_cast<Wide>(array(1).size());
    };
    const auto entry = [&](const Case &one) {
      return form(1, static_cast<std::size_t>(one.value - 1));
    };
    if (cases.empty() || !std::all_of(cases.begin(), cases.end(), is_valid)) {
      return false;
    }
    Range hull = columns.range(entry(cases[0]));
    Affine looked_up;
    bool is_fixed = true;
    for (const Case &one : cases) {
      const Range own = columns.range(entry(one));
      hull = {std::min(hull.min, own.min), std::max(hull.max, own.max)};
      is_fixed = is_fixed && own.min == own.max;
      one.add_to(looked_up, own.min);
    }
    if (is_fixed || cases.size() == 1) {
      state(is_fixed ? looked_up : entry(cases[0]), Linear::EQUAL, result);
      return true;
    }
    if (hull.max - hull.min > 1) {
      return leave_undefined(result, hull);
    }
    const int owner = study.claim(result);
    for (const Case &one : cases) {
      for (const int sign : {1, -1}) {
        Affine excess = entry(one).times(sign).add(-1);
        one.add_to(excess, 1);
        state(excess, Linear::AT_MOST, result.times(sign), owner);
      }
    }
    return true;
  }

  Study &study;
  const Columns &columns;
  const Call &call;
  int place;
};

} // namespace

std::vector<int> relate_linear_calls(Study &study) {
  std::vector<int> other_calls;
  for (int call = 0; call < static_cast<int>(study.record.calls.size()); call++) {
    const std::optional<Linear> linear = read_linear(study.record.calls[call]);
    Relation relation;
    if (linear) {
      relation.kind = linear->relation;
      relation.call = call;
      relation.condition = study.form_of(linear->condition);
      relation.equivalence = linear->equivalence;
    }
    const Range condition = study.columns.range(relation.condition);
    if (!linear || condition.min < 0 || condition.max > 1) {
      other_calls.push_back(call);
      continue;
    }
    for (std::size_t i = 0; i < linear->terms.size(); i++) {
      relation.form.add(linear->weights[i].whole, study.form_of(linear->terms[i]));
    }
    relation.form = study.columns.tidy(std::move(relation.form));
    study.relations.push_back(std::move(relation));
  }
  return other_calls;
}

void relate_other_calls(Study &study, const std::vector<int> &other_calls) {
  for (const int call : other_calls) {
    if (!Translator(study, call).run()) {
      study.mark_unread(call);
    }
  }
}

} // namespace PmWct::Fzn::Reader
