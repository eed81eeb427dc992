// Peels definitions off from the objective inwards, and then substitutes them outwards.
#include "wide/elimination.hh"

#include "wide/linear.hh"

namespace PmWct::Fzn {
namespace {

/// Substituting a long chain of definitions would take quadratic room.
constexpr int MOST_LAYERS = 8;

struct Definition {
  int variable;
  Linear equation;
};

std::optional<Linear> read_plain_sum(const Call &call) {
  const bool is_plain = call.name == "int_lin_eq" || call.name == "int_lin_le";
  return is_plain && call.arguments.size() == 3 ? read_linear(call) : std::nullopt;
}

bool has_large_number(const Call &call) {
  const auto is_large = [](const Term &term) { return term.whole > LIMIT || term.whole < -LIMIT; };
  return std::any_of(call.arguments.begin(), call.arguments.end(), [&](const Terms &terms) {
    return std::any_of(terms.begin(), terms.end(), is_large);
  });
}

class Peeling {
public:
  Peeling(const Outline &model, const Ranges &ranges, Elimination &made)
      : outline(model), result(made) {
    for (int v = 0; v < static_cast<int>(outline.variables.size()); v++) {
      const Variable &variable = outline.variables[v];
      if (!variable.pinned && variable.overflows(ranges.of({v}))) {
        uses[v];
      }
    }
    for (std::size_t c = 0; c < outline.calls.size() && !uses.empty(); c++) {
      const Call &call = outline.calls[c];
      if (call.name != "int_lin_le" || !has_large_number(call)) {
        for_each_candidate(call, [&](std::multiset<std::size_t> &calls) { calls.insert(c); });
      }
    }
  }

  /// No definition mentions the variable of an earlier one.
  std::vector<Definition> run() && {
    try_variable(outline.objective);
    for (int layer = 0; layer < MOST_LAYERS; layer++) {
      std::vector<int> exposed;
      for (const auto &[variable, calls] : uses) {
        if (calls.size() == 1) {
          exposed.push_back(variable);
        }
      }
      for (const int variable : exposed) {
        try_variable(variable);
      }
    }
    return std::move(definitions);
  }

private:
  template <class Visit> void for_each_candidate(const Call &call, Visit visit) {
    for (const Terms &terms : call.arguments) {
      for (const Term &term : terms) {
        if (const auto found = uses.find(term.variable); found != uses.end()) {
          visit(found->second);
        }
      }
    }
  }

  void try_variable(int variable) {
    const auto found = uses.find(variable);
    if (found == uses.end() || found->second.size() != 1) {
      return;
    }
    const std::size_t c = *found->second.begin();
    std::optional<Linear> linear = read_plain_sum(outline.calls[c]);
    for (std::size_t i = 0; linear && linear->relation == Linear::EQUAL && i < linear->terms.size();
         i++) {
      if (linear->terms[i].variable == variable && std::abs(linear->weights[i].value) == 1) {
        for_each_candidate(outline.calls[c],
                           [&](std::multiset<std::size_t> &calls) { calls.erase(c); });
        result.calls.insert(c);
        definitions.push_back({variable, std::move(*linear)});
        return;
      }
    }
  }

  const Outline &outline;
  Elimination &result;
  /// For each variable that might go, the calls that still need it.
  std::map<int, std::multiset<std::size_t>> uses;
  std::vector<Definition> definitions;
};

Sum sum_of(const Linear &linear, const Elimination &known, int sign) {
  Sum sum;
  for (std::size_t i = 0; i < linear.terms.size(); i++) {
    sum.add(Wide{sign} * linear.weights[i].whole, known.sum_of(linear.terms[i]));
  }
  return sum;
}

void substitute(const Definition &definition, const Variable &variable, Elimination &result) {
  Sum rest = sum_of(definition.equation, result, 1);
  const Wide own_weight = rest.weights.extract(definition.variable).mapped();
  Sum &value = result.definitions[definition.variable];
  value.add(-own_weight, rest);
  for (const int sign : {1, -1}) {
    if (const std::optional<std::int64_t> bound = sign > 0 ? variable.most : variable.least) {
      Sum excess;
      excess.add(sign, value);
      excess.constant -= sign * Wide{*bound};
      result.at_most_zero.push_back(std::move(excess));
    }
  }
}

} // namespace

Sum Elimination::sum_of(const Term &term) const {
  if (!term.is_variable()) {
    return {{}, term.whole};
  }
  const auto found = definitions.find(term.variable);
  return found == definitions.end() ? Sum{{{term.variable, 1}}, 0} : found->second;
}

Elimination eliminate(const Outline &outline, const Ranges &ranges) {
  Elimination result;
  const std::vector<Definition> definitions = Peeling(outline, ranges, result).run();
  for (auto inner = definitions.rbegin(); inner != definitions.rend(); ++inner) {
    substitute(*inner, outline.variables[inner->variable], result);
  }
  for (std::size_t c = 0; c < outline.calls.size(); c++) {
    const Call &call = outline.calls[c];
    const auto linear = has_large_number(call) ? read_plain_sum(call) : std::nullopt;
    if (linear && result.calls.insert(c).second) {
      result.at_most_zero.push_back(sum_of(*linear, result, 1));
      if (linear->relation == Linear::EQUAL) {
        result.at_most_zero.push_back(sum_of(*linear, result, -1));
      }
    }
  }
  return result;
}

} // namespace PmWct::Fzn
