// Wraps Gecode's post functions, and brings their arguments into a few forms.
#include "evidence.hh"

#include "model.hh"

#include <gecode/flatzinc/registry.hh>

namespace PmWct::Fzn {
namespace {

using namespace Gecode;
using FlatZinc::ConExpr;
using FlatZinc::FlatZincSpace;

using Fact = Evidence::Fact;

void note_equivalence(Model &model, const Fact &one, const Fact &other) {
  model.evidence.implications.emplace(one, other);
  model.evidence.implications.emplace(other, one);
}

template <bool EQUAL> void note_comparison(Model &model, const ConExpr &call) {
  const int variable = call[0]->isIntVar() ? 0 : 1;
  if (call[variable]->isIntVar() && call[1 - variable]->isInt()) {
    note_equivalence(model,
                     {model.arg2IntVar(call[variable]).varimp(), call[1 - variable]->getInt()},
                     {model.arg2BoolVar(call[2]).varimp(), EQUAL});
  }
}

void note_bool2int(Model &model, const ConExpr &call) {
  for (const int value : {0, 1}) {
    note_equivalence(model, {model.arg2BoolVar(call[0]).varimp(), value},
                     {model.arg2IntVar(call[1]).varimp(), value});
  }
}

void note_clause(Model &model, const ConExpr &call) {
  const BoolVarArgs positive = model.arg2boolvarargs(call[0]);
  const BoolVarArgs negative = model.arg2boolvarargs(call[1]);
  if (positive.size() == 1 && negative.size() == 1) {
    model.evidence.implications.emplace(Fact{negative[0].varimp(), 1},
                                        Fact{positive[0].varimp(), 1});
  }
}

void note_difference(Model &model, const IntVar &earlier, const IntVar &later, std::int64_t lag) {
  model.evidence.differences.emplace(earlier.varimp(), Evidence::Difference{later.varimp(), lag});
}

template <int LAG> void note_order(Model &model, const ConExpr &call) {
  note_difference(model, model.arg2IntVar(call[0]), model.arg2IntVar(call[1]), LAG);
}

void note_max(Model &model, const ConExpr &call) {
  for (const int term : {0, 1}) {
    note_difference(model, model.arg2IntVar(call[term]), model.arg2IntVar(call[2]), 0);
  }
}

void note_maximum(Model &model, const ConExpr &call) {
  for (const IntVar &term : model.arg2intvarargs(call[1])) {
    note_difference(model, term, model.arg2IntVar(call[0]), 0);
  }
}

void note_two_terms(Model &model, const ConExpr &call, bool equality) {
  const IntArgs weights = model.arg2intargs(call[0]);
  const IntVarArgs terms = model.arg2intvarargs(call[1]);
  const int plus = weights[0] == 1 ? 0 : 1;
  if (weights[plus] == 1 && weights[1 - plus] == -1 && call[2]->isInt()) {
    const std::int64_t most = call[2]->getInt();
    note_difference(model, terms[plus], terms[1 - plus], -most);
    if (equality) {
      note_difference(model, terms[1 - plus], terms[plus], most);
    }
  }
}

template <bool BOOLEAN, bool EQUALITY> void note_linear(Model &model, const ConExpr &call) {
  if (!BOOLEAN && call[0]->getArray()->a.size() == 2 && call[1]->getArray()->a.size() == 2) {
    note_two_terms(model, call, EQUALITY);
  }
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

} // namespace

void collect_evidence() {
  original_registry();
  FlatZinc::Registry &registry = FlatZinc::registry();
  registry.add("int_eq_reif", post_and_note<note_comparison<true>>);
  registry.add("int_ne_reif", post_and_note<note_comparison<false>>);
  registry.add("bool_clause", post_and_note<note_clause>);
  registry.add("bool2int", post_and_note<note_bool2int>);
  registry.add("int_le", post_and_note<note_order<0>>);
  registry.add("int_lt", post_and_note<note_order<1>>);
  registry.add("int_max", post_and_note<note_max>);
  registry.add("array_int_maximum", post_and_note<note_maximum>);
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

} // namespace PmWct::Fzn
