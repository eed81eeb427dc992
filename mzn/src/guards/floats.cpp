// The remedies for constraints on floats.
#include "remedies.hh"

namespace PmWct::Fzn::Guards {
namespace {

using namespace Gecode;

// No solution of tan(x) = x but 0 lies nearer to 0 than this.
constexpr double BEFORE_NEXT_FIXPOINT = 4;

BoolVar holds(Space &home, const FloatVar &x, FloatRelType relation, double value) {
  BoolVar truth(home, 0, 1);
  rel(home, x, relation, FloatVar(home, value, value), eqv(truth));
  return truth;
}

FloatVar magnitude(Space &home, const FloatVar &x) {
  FloatVar size(home, 0, std::max(-x.min(), x.max()));
  abs(home, x, size);
  return size;
}

/// Both hold for 0.
struct Sign {
  Sign(Space &home, const FloatVar &x)
      : plus(holds(home, x, FRT_GQ, 0)), minus(holds(home, x, FRT_LQ, 0)) {}

  BoolVar plus;
  BoolVar minus;
};

// Gecode's product is right for factors that cannot be negative.
void post_product(Space &home, const FloatVar &x, const FloatVar &y, const FloatVar &z) {
  if (x.min() >= 0 && y.min() >= 0) {
    mult(home, x, y, z);
    return;
  }
  mult(home, magnitude(home, x), magnitude(home, y), magnitude(home, z));
  const Sign left(home, x);
  const Sign right(home, y);
  const Sign result(home, z);
  clause(home, BOT_OR, {result.plus}, {left.plus, right.plus}, 1);
  clause(home, BOT_OR, {result.plus}, {left.minus, right.minus}, 1);
  clause(home, BOT_OR, {result.minus}, {left.plus, right.minus}, 1);
  clause(home, BOT_OR, {result.minus}, {left.minus, right.plus}, 1);
}

} // namespace

void product_of_magnitudes(FlatZincSpace &space, const ConExpr &call) {
  const FloatVar x = space.arg2FloatVar(call[0]);
  const FloatVar y = space.arg2FloatVar(call[1]);
  // A square has a propagator of its own.
  if (x.varimp() == y.varimp()) {
    native(space, call);
  } else {
    post_product(space, x, y, space.arg2FloatVar(call[2]));
  }
}

void quotient_by_product(FlatZincSpace &space, const ConExpr &call) {
  const FloatVar divisor = space.arg2FloatVar(call[1]);
  if (divisor.min() > 0 || divisor.max() < 0) {
    native(space, call);
    return;
  }
  post_product(space, space.arg2FloatVar(call[2]), divisor, space.arg2FloatVar(call[0]));
  rel(space, divisor, FRT_NQ, 0.0);
}

void inequality_with_equality(FlatZincSpace &space, const ConExpr &call) {
  const FloatValArgs weights = space.arg2floatargs(call[0]);
  const FloatVarArgs terms = space.arg2floatvarargs(call[1]);
  const BoolVar at_most(space, 0, 1);
  const BoolVar equal(space, 0, 1);
  linear(space, weights, terms, FRT_LQ, call[2]->getFloat(), eqv(at_most));
  linear(space, weights, terms, FRT_EQ, call[2]->getFloat(), eqv(equal));
  rel(space, equal, IRT_LQ, at_most);
  const BoolVar truth = space.arg2BoolVar(call[3]);
  if (named(call, "_lt")) {
    rel(space, equal, IRT_LE, at_most, eqv(truth));
  } else {
    rel(space, at_most, IRT_EQ, truth);
  }
}

// Two equal variables would close in on 0 far too slowly, so that case is decided apart.
void tangent_off_its_fixpoint(FlatZincSpace &space, const ConExpr &call) {
  const FloatVar x = space.arg2FloatVar(call[0]);
  if (x.varimp() == space.arg2FloatVar(call[1]).varimp()) {
    rel(space, holds(space, x, FRT_EQ, 0), BOT_OR,
        holds(space, magnitude(space, x), FRT_GQ, BEFORE_NEXT_FIXPOINT), 1);
  }
  if (!space.failed()) {
    unshared(space, call, native);
  }
}

} // namespace PmWct::Fzn::Guards
