// Edits the text in place, so that line numbers stay as the user sees them.
#include "wide/translation.hh"

#include "wide/linear.hh"
#include "wide/ranking.hh"

#include <cfloat>
#include <sstream>

namespace PmWct::Fzn {
namespace {

/// A listed domain becomes a range with gaps if it has this many values for each of its ranges.
constexpr double LONG_RANGE = 64;

std::string text_of(const Outline &outline, const Term &term) {
  return term.is_variable() ? outline.variables[term.variable].name : std::to_string(term.whole);
}

std::string list(const Outline &outline, const Terms &terms) {
  std::string text;
  for (const Term &term : terms) {
    text += text.empty() ? "" : ",";
    text += text_of(outline, term);
  }
  return "[" + text + "]";
}

/// Returns the constraint of a start-time form on those jobs that are not free. It keeps the cost
/// only if nothing that is free bears on that.
template <class IsFree>
std::string without_free_jobs(const Outline &outline, const ShopCall &shop, IsFree is_free) {
  ShopCall kept;
  bool keeps_cost = !is_free(shop.cost);
  for (std::size_t j = 0; j < shop.start.size(); j++) {
    if (is_free(shop.start[j]) || (!shop.machine.empty() && is_free(shop.machine[j]))) {
      keeps_cost = keeps_cost && shop.w[j].whole == 0;
    } else {
      kept.p.push_back(shop.p[j]);
      kept.w.push_back(shop.w[j]);
      kept.start.push_back(shop.start[j]);
      kept.machine.push_back(shop.machine.empty() ? Term() : shop.machine[j]);
    }
  }
  if (kept.p.empty()) {
    return "";
  }
  const bool is_named = shop.m.empty();
  return std::string("constraint fzn_pm_wct_") + (is_named ? "timed(" : "cumulative(") +
         list(outline, kept.p) + "," + list(outline, keeps_cost ? kept.w : Terms(kept.p.size())) +
         "," + (is_named ? list(outline, kept.machine) : text_of(outline, shop.m[0])) + "," +
         list(outline, kept.start) + "," + (keeps_cost ? text_of(outline, shop.cost) : "0") + ");";
}

/// The same for machines that differ or optional jobs, of which it keeps all or none.
template <class IsFree>
std::string without_cost(const Outline &outline, const Call &call, const ShopCall &shop,
                         IsFree is_free) {
  if (shop.start.empty() || std::any_of(shop.start.begin(), shop.start.end(), is_free) ||
      std::any_of(shop.machine.begin(), shop.machine.end(), is_free)) {
    return "";
  }
  const std::vector<Terms> &given = call.arguments;
  std::string text = "constraint " + std::string(call.name) + "(" + list(outline, given[0]) + "," +
                     list(outline, Terms(shop.w.size())) + ",";
  for (std::size_t i = 2; i + 3 < given.size(); i++) {
    text += text_of(outline, given[i][0]) + ",";
  }
  return text + list(outline, shop.machine) + "," + list(outline, shop.start) + ",0);";
}

} // namespace

Translation::Translation(const Outline &model, const Ranges &ranges, bool ranks_floats)
    : outline(&model) {
  const Elimination elimination = eliminate(model, ranges);
  take_out(elimination);
  if (model.objective >= 0 && !keeps(model.objective)) {
    state_goal(elimination.definitions.at(model.objective));
  } else if (ranks_floats && model.objective >= 0 &&
             model.variables[model.objective].type == Variable::FLOAT) {
    if (const std::optional<Ranking> ranking = rank_by_integers(model)) {
      state_goal(ranking->sum);
    }
  }
  list_variables();
  bound_floats();
  for (const Declaration &declaration : model.declarations) {
    shorten_domain(declaration);
  }
}

void Translation::replace(std::string_view part, std::string text) {
  edits[part.data()] = {part.size(), std::move(text)};
}

void Translation::redeclare(const std::map<int, int> &values) {
  for (const Declaration &declaration : outline->declarations) {
    if (const auto found = values.find(declaration.variable); found != values.end()) {
      std::ostringstream item;
      item << "var " << found->second << ".." << found->second << ": " << declaration.name << ";";
      replace(declaration.item, item.str());
    }
  }
  for (const auto &[variable, item] : outline->bounds) {
    if (values.count(variable) > 0) {
      replace(item, "");
    }
  }
}

// A variable that goes stays declared, since arrays may still name it.
void Translation::take_out(const Elimination &elimination) {
  for (const auto &entry : elimination.definitions) {
    eliminated[entry.first] = 0;
  }
  redeclare(eliminated);
  for (const Declaration &declaration : outline->declarations) {
    if (declaration.printed && !keeps(declaration.variable)) {
      sums.printed.emplace_back(declaration.name, elimination.sum_of({declaration.variable}));
    }
  }
  for (const std::size_t call : elimination.calls) {
    replace(outline->calls[call].item, "");
  }
  sums.at_most_zero = elimination.at_most_zero;
}

// A single variable stays in the solve item, so that the search knows which cost is minimised.
void Translation::state_goal(const Sum &objective) {
  Sum &minimised = sums.objective.emplace();
  minimised.add(outline->maximises ? -1 : 1, objective);
  std::string goal = "minimize 0";
  if (minimised.weights.size() == 1) {
    const auto &[variable, weight] = *minimised.weights.begin();
    goal = (weight > 0 ? "minimize " : "maximize ") + outline->variables[variable].name;
  }
  replace(outline->goal, goal);
}

void Translation::list_variables() {
  std::set<int> all;
  const auto note = [&](const Sum &sum) {
    for (const auto &entry : sum.weights) {
      all.insert(entry.first);
    }
  };
  note(sums.objective.value_or(Sum()));
  std::for_each(sums.at_most_zero.begin(), sums.at_most_zero.end(), note);
  for (const auto &entry : sums.printed) {
    note(entry.second);
  }
  Terms terms;
  for (const int variable : all) {
    sums.variables.push_back(variable);
    terms.push_back({variable});
  }
  additions += all.empty() ? "" : "constraint pm_wct_terms(" + list(*outline, terms) + ");";
}

// Gecode refuses a linear constraint whose sum might overflow, as it may with any `var float`.
void Translation::bound_floats() {
  std::map<int, double> heaviest;
  for (const Call &call : outline->calls) {
    if (call.name.substr(0, 6) == "float_") {
      const Linear linear = read_linear(call).value_or(Linear());
      double total = 1;
      for (std::size_t i = 0; i < linear.terms.size(); i++) {
        total += linear.terms[i].is_variable() ? std::abs(linear.weights[i].value) : 0;
      }
      for (const Term &term : linear.terms) {
        heaviest[term.variable] = std::max(heaviest[term.variable], total);
      }
    }
  }
  for (const Declaration &declaration : outline->declarations) {
    const auto found = heaviest.find(declaration.variable);
    if (found != heaviest.end() && declaration.domain == "float") {
      const double most = DBL_MAX / 4 / found->second;
      std::ostringstream domain;
      domain << std::scientific << -most << ".." << most;
      replace(declaration.domain, domain.str());
    }
  }
}

// MiniZinc lists each value of a domain with holes, and Gecode reads millions of them slowly.
void Translation::shorten_domain(const Declaration &declaration) {
  const auto &ranges = declaration.ranges;
  const Variable &variable = outline->variables[declaration.variable];
  double values = 0;
  std::string gaps;
  for (const auto &[first, last] : ranges) {
    values += static_cast<double>(last) - static_cast<double>(first) + 1;
  }
  if (values <= LONG_RANGE * static_cast<double>(ranges.size()) || variable.type != Variable::INT ||
      !variable.declared.within(variable.room)) {
    return;
  }
  for (std::size_t i = 1; i < ranges.size(); i++) {
    if (ranges[i].first <= ranges[i - 1].second) {
      return;
    }
    gaps += "constraint set_in_reif(" + std::string(declaration.name) + "," +
            std::to_string(ranges[i - 1].second + 1) + ".." + std::to_string(ranges[i].first - 1) +
            ",false);";
  }
  additions += gaps;
  replace(declaration.domain,
          std::to_string(ranges.front().first) + ".." + std::to_string(ranges.back().second));
}

void Translation::release(const std::map<int, int> &stand_ins, const Ranges &ranges) {
  redeclare(stand_ins);
  for (int v = 0; v < static_cast<int>(outline->variables.size()); v++) {
    const Variable &variable = outline->variables[v];
    if (const auto found = stand_ins.find(v); found != stand_ins.end()) {
      bound(v, {1.0 * found->second, 1.0 * found->second});
    } else if (variable.type == Variable::INT && keeps(v) &&
               !variable.declared.within(ranges.of({v}))) {
      bound(v, ranges.of({v}));
    }
  }
  const auto frees = [&](const Term &term) { return stand_ins.count(term.variable) > 0; };
  const auto frees_some = [&](const Terms &terms) {
    return std::any_of(terms.begin(), terms.end(), frees);
  };
  for (const Call &call : outline->calls) {
    if (std::any_of(call.arguments.begin(), call.arguments.end(), frees_some)) {
      const ShopCall shop = read_shop(call).value_or(ShopCall());
      replace(call.item, shop.is_plain ? without_free_jobs(*outline, shop, frees)
                                       : without_cost(*outline, call, shop, frees));
    }
  }
  const auto has_free_term = [&](const Sum &sum) {
    return std::any_of(sum.weights.begin(), sum.weights.end(),
                       [&](const auto &entry) { return stand_ins.count(entry.first) > 0; });
  };
  std::vector<Sum> &all = sums.at_most_zero;
  all.erase(std::remove_if(all.begin(), all.end(), has_free_term), all.end());
}

void Translation::bound(int variable, Interval range) {
  additions += "constraint set_in(" + outline->variables[variable].name + "," +
               std::to_string(std::lround(range.min)) + ".." +
               std::to_string(std::lround(range.max)) + ");";
}

std::string Translation::flatzinc() const {
  std::map<const char *, Edit> all = edits;
  all[outline->solve_item.data()] = {0, additions};
  std::string text;
  const char *next = outline->text.data();
  for (const auto &[begin, edit] : all) {
    text.append(next, begin).append(edit.text);
    next = begin + edit.length;
  }
  return text.append(next, outline->text.data() + outline->text.size());
}

} // namespace PmWct::Fzn
