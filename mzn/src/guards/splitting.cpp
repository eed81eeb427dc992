// Halves the domains whose middle Gecode cannot compute.
#include "remedies.hh"

#include <algorithm>
#include <cstdint>
#include <map>

namespace PmWct::Fzn::Guards {
namespace {

using namespace Gecode;
namespace AST = FlatZinc::AST;

/// Returns the variable choice that Gecode makes of this annotation.
TieBreak<IntVarBranch> variable_choice(AST::Node *annotation,
                                       const FlatZinc::FlatZincOptions &options) {
  const double decay = options.decay();
  const std::map<std::string, TieBreak<IntVarBranch>> choices = {
      {"first_fail", INT_VAR_SIZE_MIN()},
      {"anti_first_fail", INT_VAR_SIZE_MAX()},
      {"smallest", INT_VAR_MIN_MIN()},
      {"largest", INT_VAR_MAX_MAX()},
      {"occurrence", INT_VAR_DEGREE_MAX()},
      {"max_regret", INT_VAR_REGRET_MIN_MAX()},
      {"most_constrained", tiebreak(INT_VAR_SIZE_MIN(), INT_VAR_DEGREE_MAX())},
      {"random", INT_VAR_RND(Rnd(static_cast<unsigned int>(options.seed())))},
      {"dom_w_deg", INT_VAR_AFC_SIZE_MAX(decay)},
      {"afc_min", INT_VAR_AFC_MIN(decay)},
      {"afc_max", INT_VAR_AFC_MAX(decay)},
      {"afc_size_min", INT_VAR_AFC_SIZE_MIN(decay)},
      {"afc_size_max", INT_VAR_AFC_SIZE_MAX(decay)},
      {"action_min", INT_VAR_ACTION_MIN(decay)},
      {"action_max", INT_VAR_ACTION_MAX(decay)},
      {"action_size_min", INT_VAR_ACTION_SIZE_MIN(decay)},
      {"action_size_max", INT_VAR_ACTION_SIZE_MAX(decay)},
  };
  for (const auto &[name, choice] : choices) {
    if (annotation->hasAtom(name)) {
      return choice;
    }
  }
  return INT_VAR_NONE();
}

} // namespace

bool splits_huge_domain(FlatZincSpace &space, AST::Node *annotation) {
  if (space.failed() || !annotation->isCall("int_search")) {
    return false;
  }
  const auto &arguments = annotation->getCall()->getArgs(4)->a;
  if (!arguments[2]->hasAtom("indomain_split") && !arguments[2]->hasAtom("indomain_interval") &&
      !arguments[2]->hasAtom("indomain_reverse_split")) {
    return false;
  }
  const IntVarArgs variables = space.arg2intvarargs(arguments[0]);
  return std::any_of(variables.begin(), variables.end(), [](const IntVar &x) {
    return !x.assigned() && std::max(-x.min(), x.max()) > Int::Limits::max / 2;
  });
}

void split_in_64_bits(FlatZincSpace &space, AST::Node *annotation,
                      const FlatZinc::FlatZincOptions &options) {
  const auto &arguments = annotation->getCall()->getArgs(4)->a;
  const unsigned int lower_side = arguments[2]->hasAtom("indomain_reverse_split") ? 1 : 0;
  const auto middle = [](const Space & /*home*/, IntVar x, int /*index*/) {
    return static_cast<int>(x.min() + (std::int64_t{x.max()} - x.min()) / 2);
  };
  const auto keep_half = [lower_side](Space &home, unsigned int side, IntVar x, int /*index*/,
                                      int value) {
    rel(home, x, side == lower_side ? IRT_LQ : IRT_GR, value);
  };
  branch(space, space.arg2intvarargs(arguments[0]), variable_choice(arguments[1], options),
         INT_VAL(middle, keep_half));
}

} // namespace PmWct::Fzn::Guards
