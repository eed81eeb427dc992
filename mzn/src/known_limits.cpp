// Brings counting, packing and linear constraints into one form, and compares it with the jobs.
#include "known_limits.hh"

#include "model.hh"

#include <gecode/flatzinc/registry.hh>

#include <cmath>
#include <map>

namespace PmWct::Fzn {
namespace {

using namespace Gecode;
using FlatZinc::ConExpr;
using FlatZinc::FlatZincSpace;

__extension__ using Wide = __int128;

void note_indicator(Model &model, const ConExpr &call) {
  const int variable = call[0]->isIntVar() ? 0 : 1;
  if (call[variable]->isIntVar() && call[1 - variable]->isInt() && call[2]->isBoolVar()) {
    model.evidence.indicators[model.arg2BoolVar(call[2]).varimp()] = {
        model.arg2IntVar(call[variable]), call[1 - variable]->getInt()};
  }
}

void note_bool2int(Model &model, const ConExpr &call) {
  model.evidence.booleans[model.arg2IntVar(call[1]).varimp()] = model.arg2BoolVar(call[0]).varimp();
}

template <bool BOOLEAN, bool EQUALITY> void note_linear(Model &model, const ConExpr &call) {
  if (call[0]->getArray()->a.size() > 2) {
    model.evidence.linears.push_back({model.arg2intargs(call[0]),
                                      BOOLEAN ? IntVarArgs() : model.arg2intvarargs(call[1]),
                                      BOOLEAN ? model.arg2boolvarargs(call[1]) : BoolVarArgs(),
                                      model.arg2IntVar(call[2]), EQUALITY});
  }
}

template <int ITEMS, int VALUE, int MOST> void note_count(Model &model, const ConExpr &call) {
  const IntVarArgs items = model.arg2intvarargs(call[ITEMS]);
  if (call[VALUE]->isInt()) {
    model.evidence.packings.push_back({items, IntArgs::create(items.size(), 1, 0),
                                       IntArgs{call[VALUE]->getInt()},
                                       IntVarArgs{model.arg2IntVar(call[MOST])}});
  }
}

template <int MOST> void note_cardinality(Model &model, const ConExpr &call) {
  const IntVarArgs items = model.arg2intvarargs(call[0]);
  model.evidence.packings.push_back({items, IntArgs::create(items.size(), 1, 0),
                                     model.arg2intargs(call[1]), model.arg2intvarargs(call[MOST])});
}

void note_bin_packing(Model &model, const ConExpr &call) {
  const IntVarArgs loads = model.arg2intvarargs(call[0]);
  model.evidence.packings.push_back({model.arg2intvarargs(call[1]), model.arg2intargs(call[2]),
                                     IntArgs::create(loads.size(), call[3]->getInt()), loads});
}

FlatZinc::Registry &original_registry() {
  static FlatZinc::Registry original = FlatZinc::registry();
  return original;
}

template <void (*NOTE)(Model &, const ConExpr &)>
void post_and_note(FlatZincSpace &space, const ConExpr &call, FlatZinc::AST::Node * /*notes*/) {
  original_registry().post(space, call);
  if (!space.failed()) {
    NOTE(static_cast<Model &>(space), call);
  }
}

/// The undecided variables that take `value` weigh at most `most`.
struct Row {
  int value = 0;
  Wide most = 0;
  std::unordered_map<const void *, std::int64_t> weights;

  void add(const IntVar &variable, std::int64_t weight) {
    if (!variable.assigned() && variable.in(value) && weight > 0) {
      weights[variable.varimp()] += weight;
    } else if (variable.in(value) && (variable.assigned() || weight < 0)) {
      most -= weight;
    }
  }
};

/// Tightens `limit` if the row weighs each job that may still come in proportion to its size.
template <class Size>
void compare(const Row &row, const Constraint &constraint, Size size, std::int64_t &limit) {
  std::unordered_map<const void *, std::int64_t> sizes;
  std::int64_t present = 0;
  for (int j = 0; j < constraint.machine.size(); j++) {
    const IntVar &machine = constraint.machine[j];
    if (!machine.in(row.value)) {
      continue;
    }
    if (machine.assigned()) {
      present += size(j);
    } else if (size(j) > 0 && row.weights.count(machine.varimp()) == 0) {
      return;
    } else if (size(j) > 0) {
      sizes[machine.varimp()] += size(j);
    }
  }
  if (sizes.empty()) {
    return;
  }
  const Wide some_size = sizes.begin()->second;
  const Wide its_weight = row.weights.at(sizes.begin()->first);
  for (const auto &[variable, total] : sizes) {
    if (row.weights.at(variable) * some_size != its_weight * total) {
      return;
    }
  }
  const Wide room = std::clamp<Wide>(row.most, 0, INT64_MAX) * some_size / its_weight;
  limit = static_cast<std::int64_t>(std::min<Wide>(limit, present + room));
}

const LimitEvidence::Indicator *indicator_of(const LimitEvidence &evidence,
                                             const LimitEvidence::Linear &linear, int i) {
  const void *boolean = linear.integers.size() == 0 ? linear.booleans[i].varimp() : nullptr;
  if (boolean == nullptr) {
    const auto found = evidence.booleans.find(linear.integers[i].varimp());
    boolean = found == evidence.booleans.end() ? nullptr : found->second;
  }
  const auto found = evidence.indicators.find(boolean);
  return found == evidence.indicators.end() ? nullptr : &found->second;
}

/// Reads `sign` times the sum as a row about the value of its first indicator. Every other term
/// counts with the least that it can be.
Row row_of(const LimitEvidence &evidence, const LimitEvidence::Linear &linear, int sign) {
  Row row;
  row.most = sign > 0 ? linear.bound.max() : -linear.bound.min();
  for (int i = 0; i < linear.weights.size(); i++) {
    const std::int64_t weight = std::int64_t{sign} * linear.weights[i];
    const LimitEvidence::Indicator *indicator = indicator_of(evidence, linear, i);
    if (indicator != nullptr && weight > 0 && !indicator->variable.assigned() &&
        (row.weights.empty() || indicator->value == row.value)) {
      row.value = indicator->value;
      row.add(indicator->variable, weight);
    } else if (linear.integers.size() == 0) {
      row.most -= Wide{weight} * (weight > 0 ? linear.booleans[i].min() : linear.booleans[i].max());
    } else {
      row.most -= Wide{weight} * (weight > 0 ? linear.integers[i].min() : linear.integers[i].max());
    }
  }
  return row;
}

} // namespace

void collect_limit_evidence() {
  original_registry();
  FlatZinc::Registry &registry = FlatZinc::registry();
  registry.add("int_eq_reif", post_and_note<note_indicator>);
  registry.add("bool2int", post_and_note<note_bool2int>);
  registry.add("int_lin_le", post_and_note<note_linear<false, false>>);
  registry.add("int_lin_eq", post_and_note<note_linear<false, true>>);
  registry.add("bool_lin_le", post_and_note<note_linear<true, false>>);
  registry.add("bool_lin_eq", post_and_note<note_linear<true, true>>);
  registry.add("count", post_and_note<note_count<0, 1, 2>>);
  registry.add("at_most_int", post_and_note<note_count<1, 2, 0>>);
  registry.add("global_cardinality", post_and_note<note_cardinality<2>>);
  registry.add("global_cardinality_low_up", post_and_note<note_cardinality<3>>);
  registry.add("bin_packing_load", post_and_note<note_bin_packing>);
}

std::vector<MachineLimit> known_limits(const LimitEvidence &evidence,
                                       const Constraint &constraint) {
  std::map<int, MachineLimit> limits;
  const auto learn = [&](const Row &row) {
    if (!row.weights.empty()) {
      MachineLimit &limit = limits.try_emplace(row.value, MachineLimit{row.value}).first->second;
      compare(
          row, constraint, [&](int j) { return constraint.p[j]; }, limit.load);
      compare(
          row, constraint, [](int /*j*/) { return 1; }, limit.jobs);
    }
  };
  for (const LimitEvidence::Packing &packing : evidence.packings) {
    for (int k = 0; k < std::min(packing.values.size(), packing.most.size()); k++) {
      Row row{packing.values[k], packing.most[k].max(), {}};
      for (int i = 0; i < packing.variables.size(); i++) {
        row.add(packing.variables[i], packing.weights[i]);
      }
      learn(row);
    }
  }
  for (const LimitEvidence::Linear &linear : evidence.linears) {
    learn(row_of(evidence, linear, 1));
    if (linear.equality) {
      learn(row_of(evidence, linear, -1));
    }
  }
  std::vector<MachineLimit> found;
  for (const auto &entry : limits) {
    if (entry.second.load < INT64_MAX || entry.second.jobs < INT64_MAX) {
      found.push_back(entry.second);
    }
  }
  return found;
}

} // namespace PmWct::Fzn
