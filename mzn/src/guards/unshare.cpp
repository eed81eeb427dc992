// Gives each repeat of a variable in a call a variable of its own.
#include "remedies.hh"

#include <unordered_set>
#include <utility>
#include <vector>

namespace PmWct::Fzn::Guards {
namespace {

using namespace Gecode;
namespace AST = FlatZinc::AST;

IntVar twin(Space &home, const IntVar &x) {
  IntVar copy(home, x.min(), x.max());
  dom(home, copy, x);
  rel(home, copy, IRT_EQ, x, IPL_DOM);
  return copy;
}

BoolVar twin(Space &home, const BoolVar &x) {
  BoolVar copy(home, 0, 1);
  rel(home, copy, IRT_EQ, x);
  return copy;
}

SetVar twin(Space &home, const SetVar &x) {
  SetVar copy(home);
  dom(home, copy, x);
  rel(home, copy, SRT_EQ, x);
  return copy;
}

FloatVar twin(Space &home, const FloatVar &x) {
  FloatVar copy(home, x.min(), x.max());
  rel(home, copy, FRT_EQ, x);
  return copy;
}

template <class Node> void collect(AST::Node *argument, std::vector<Node *> &nodes) {
  if (argument->isArray()) {
    for (AST::Node *element : argument->getArray()->a) {
      collect(element, nodes);
    }
  } else if (auto *node = dynamic_cast<Node *>(argument)) {
    nodes.push_back(node);
  }
}

/// A call names its variables by their places in one of the space's arrays. While this lives, that
/// array has one place for each mention, and the call is renumbered to match.
template <class Node, class Array> class Renumbering {
public:
  Renumbering(Space &home, Array &space_array, const ConExpr &call)
      : variables(space_array), whole(space_array) {
    std::vector<Node *> nodes;
    collect(call.args, nodes);
    std::unordered_set<const void *> seen;
    typename ArrayTraits<Array>::ArgsType mentioned;
    for (const Node *node : nodes) {
      const auto &x = variables[node->i];
      mentioned << (seen.insert(x.varimp()).second ? x : twin(home, x));
    }
    if (seen.size() < nodes.size()) {
      places.reserve(nodes.size());
      variables = Array(home, mentioned);
      for (Node *node : nodes) {
        const int place = static_cast<int>(places.size());
        places.emplace_back(node, std::exchange(node->i, place));
      }
    }
  }

  Renumbering(const Renumbering &) = delete;
  Renumbering &operator=(const Renumbering &) = delete;

  ~Renumbering() {
    variables = whole;
    for (const auto &[node, place] : places) {
      node->i = place;
    }
  }

private:
  Array &variables;
  Array whole;
  std::vector<std::pair<Node *, int>> places;
};

} // namespace

void unshared(FlatZincSpace &space, const ConExpr &call, Remedy post) {
  const Renumbering<AST::IntVar, IntVarArray> integers(space, space.iv, call);
  const Renumbering<AST::BoolVar, BoolVarArray> booleans(space, space.bv, call);
  const Renumbering<AST::SetVar, SetVarArray> sets(space, space.sv, call);
  const Renumbering<AST::FloatVar, FloatVarArray> floats(space, space.fv, call);
  post(space, call);
}

} // namespace PmWct::Fzn::Guards
