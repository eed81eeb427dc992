// The remedies for constraints on sets.
#include "remedies.hh"

#include <gecode/minimodel.hh>

#include <set>

namespace PmWct::Fzn::Guards {
namespace {

using namespace Gecode;

constexpr unsigned int MOST_ORDERED_ELEMENTS = 100000;

BoolVar has(Space &home, const SetVar &set, int element) {
  BoolVar member(home, 0, 1);
  dom(home, set, SRT_SUP, element, eqv(member));
  return member;
}

} // namespace

void link_known_elements(FlatZincSpace &space, const ConExpr &call) {
  const SetVar set = space.arg2SetVar(call[0]);
  const BoolVarArgs members = space.arg2boolvarargs(call[1]);
  const int first = call[2]->getInt();
  Set::Limits::check(first, "link_set_to_booleans");
  // Gecode would narrow the set like this too, and so has nothing more to miss.
  dom(space, set, SRT_SUB, IntSet(first, first + members.size() - 1));
  for (int i = 0; i < members.size(); i++) {
    if (members[i].assigned()) {
      dom(space, set, members[i].one() ? SRT_SUP : SRT_DISJ, first + i);
    }
  }
  for (int i = 0; i < members.size() && !space.failed(); i++) {
    if (set.contains(first + i) || set.notContains(first + i)) {
      rel(space, members[i], IRT_EQ, set.contains(first + i) ? 1 : 0);
    }
  }
  if (!space.failed() && !set.assigned()) {
    native(space, call);
  }
}

// The least element that only one set has decides: that set comes first, unless the other has
// ended by then. So the order follows from that of the greater elements, from the top down.
void order_by_elements(FlatZincSpace &space, const ConExpr &call) {
  const SetVar x = space.arg2SetVar(call[0]);
  const SetVar y = space.arg2SetVar(call[1]);
  std::set<int, std::greater<>> elements;
  for (const SetVar &set : {x, y}) {
    if (set.lubSize() > MOST_ORDERED_ELEMENTS) {
      throw FlatZinc::Error(call.id, "sets are ordered only if they have at most " +
                                         std::to_string(MOST_ORDERED_ELEMENTS) +
                                         " possible elements");
    }
    for (SetVarLubValues element(set); element(); ++element) {
      elements.insert(element.val());
    }
  }
  const int if_equal = named(call, "set_le") ? 1 : 0;
  BoolVar ordered(space, if_equal, if_equal);
  BoolVar x_goes_on(space, 0, 0);
  BoolVar y_goes_on(space, 0, 0);
  for (const int element : elements) {
    const BoolVar in_x = has(space, x, element);
    const BoolVar in_y = has(space, y, element);
    ordered = expr(space, ((in_x == in_y) && ordered) || (in_x && !in_y && y_goes_on) ||
                              (in_y && !in_x && !x_goes_on));
    x_goes_on = expr(space, x_goes_on || in_x);
    y_goes_on = expr(space, y_goes_on || in_y);
  }
  rel(space, ordered, IRT_EQ, call.size() > 2 ? space.arg2BoolVar(call[2]) : BoolVar(space, 1, 1));
}

void cardinality_as_variable(FlatZincSpace &space, const ConExpr &call) {
  cardinality(space, space.arg2SetVar(call[0]), space.arg2IntVar(call[1]));
}

} // namespace PmWct::Fzn::Guards
