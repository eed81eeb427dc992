// The remedies for constraints on integers and Booleans.
#include "remedies.hh"

#include <gecode/minimodel.hh>

#include <cstdint>
#include <utility>

namespace PmWct::Fzn::Guards {
namespace {

using namespace Gecode;

// Up to here, Gecode's unused bins cost less than a shifted copy of each item would.
constexpr int LARGEST_PADDED_BIN = 64;

bool has_large_weights(const ConExpr &call) {
  std::int64_t total = 0;
  for (FlatZinc::AST::Node *weight : call[0]->getArray()->a) {
    total += std::abs(weight->getInt());
  }
  return total > Int::Limits::max;
}

IntRelType relation_of(const ConExpr &call) {
  constexpr std::pair<const char *, IntRelType> OTHERS[] = {
      {"_ne_", IRT_NQ}, {"_le_", IRT_LQ}, {"_lt_", IRT_LE}, {"_ge_", IRT_GQ}, {"_gt_", IRT_GR}};
  for (const auto &[part, relation] : OTHERS) {
    if (named(call, part)) {
      return relation;
    }
  }
  return IRT_EQ;
}

/// Returns new variables that have the same bounds as `x`, and never a hole.
IntVarArgs bounds_of(Space &home, const IntVarArgs &x) {
  IntVarArgs ranges;
  for (const IntVar &item : x) {
    ranges << IntVar(home, item.min(), item.max());
    rel(home, ranges[ranges.size() - 1], IRT_EQ, item, IPL_BND);
  }
  return ranges;
}

template <class Columns>
void post_table(FlatZincSpace &space, Columns columns, const IntArgs &cells, const Reify &holds) {
  const int width = columns.size();
  IntArgs wider;
  for (int i = 0; i < cells.size(); i++) {
    wider << cells[i];
    if ((i + 1) % width == 0) {
      wider << 0;
    }
  }
  columns << typename Columns::value_type(space, 0, 0);
  extensional(space, columns, space.arg2tupleset(wider, width + 1), holds);
}

} // namespace

void large_sum_on_integers(FlatZincSpace &space, const ConExpr &call) {
  if (!has_large_weights(call)) {
    native(space, call);
    return;
  }
  IntVarArgs terms;
  for (FlatZinc::AST::Node *term : call[1]->getArray()->a) {
    const bool is_boolean = term->isBool() || term->isBoolVar();
    terms << (is_boolean ? channel(space, space.arg2BoolVar(term)) : space.arg2IntVar(term));
  }
  linear(space, space.arg2intargs(call[0]), terms, relation_of(call), space.arg2IntVar(call[2]),
         control(space, call), space.ann2ipl(call.ann));
}

void disequality_by_equality(FlatZincSpace &space, const ConExpr &call) {
  int lone_integer = -1;
  if (!call[2]->isInt() || !space.isBoolArray(call[1], lone_integer) || lone_integer != -1 ||
      has_large_weights(call)) {
    large_sum_on_integers(space, call);
    return;
  }
  const BoolVar equal(space, 0, 1);
  linear(space, space.arg2intargs(call[0]), space.arg2boolvarargs(call[1]), IRT_EQ,
         call[2]->getInt(), eqv(equal));
  rel(space, equal, IRT_EQ, 0, control(space, call));
}

void on_bounds(FlatZincSpace &space, const ConExpr &call) {
  if (space.ann2ipl(call.ann) == IPL_DOM) {
    for (FlatZinc::AST::Node *annotation : call.ann->a) {
      auto *atom = dynamic_cast<FlatZinc::AST::Atom *>(annotation);
      if (atom != nullptr && atom->id == "domain") {
        atom->id = "bounds";
      }
    }
  }
  native(space, call);
}

void sort_without_holes(FlatZincSpace &space, const ConExpr &call) {
  const IntVarArgs items = bounds_of(space, space.arg2intvarargs(call[0]));
  sorted(space, items, bounds_of(space, space.arg2intvarargs(call[1])));
}

void table_without_rows(FlatZincSpace &space, const ConExpr &call) {
  if (call[0]->getArray()->a.empty()) {
    throw FlatZinc::Error(call.id, "a table needs at least one column");
  }
  if (!call[1]->getArray()->a.empty()) {
    native(space, call);
  } else if (call.size() > 2) {
    rel(space, space.arg2BoolVar(call[2]), IRT_EQ, 0);
  } else {
    space.fail();
  }
}

// The read then lands in the spare column, and Gecode does not use what it has read.
void table_with_spare_column(FlatZincSpace &space, const ConExpr &call) {
  if (call[0]->getArray()->a.empty() || call[1]->getArray()->a.empty()) {
    table_without_rows(space, call);
  } else if (named(call, "_bool")) {
    post_table(space, space.arg2boolvarargs(call[0]), space.arg2boolargs(call[1]),
               control(space, call));
  } else {
    post_table(space, space.arg2intvarargs(call[0]), space.arg2intargs(call[1]),
               control(space, call));
  }
}

void bins_from_zero(FlatZincSpace &space, const ConExpr &call) {
  const int first = call[3]->getInt();
  if (first <= LARGEST_PADDED_BIN) {
    native(space, call);
    return;
  }
  IntVarArgs loads = space.arg2intvarargs(call[0]);
  unshare(space, loads);
  IntVarArgs shifted;
  for (const IntVar &bin : space.arg2intvarargs(call[1])) {
    const IntVar number(space, 0, std::max(0, loads.size() - 1));
    linear(space, IntArgs{1, -1}, IntVarArgs{bin, number}, IRT_EQ, first, IPL_DOM);
    shifted << number;
  }
  binpacking(space, loads, shifted, space.arg2intargs(call[2]), space.ann2ipl(call.ann));
}

void implied_clause(FlatZincSpace &space, const ConExpr &call) {
  clause(space, BOT_OR, space.arg2boolvarargs(call[0]),
         space.arg2boolvarargs(call[1]) + space.arg2BoolVar(call[2]), 1);
}

void xor_of_two(FlatZincSpace &space, const ConExpr &call) {
  if (call.size() == 2) {
    rel(space, space.arg2BoolVar(call[0]), IRT_NQ, space.arg2BoolVar(call[1]));
  } else {
    native(space, call);
  }
}

} // namespace PmWct::Fzn::Guards
