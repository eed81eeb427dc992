// Fixes the hinted values that propagation accepts, and lets the model's own search do the rest.
#include "warm_start.hh"

#include "input_error.hh"

namespace PmWct::Fzn {
namespace {

using namespace Gecode;
namespace AST = FlatZinc::AST;

/// After so many refusals, a block of hints that fails is dropped whole.
constexpr int MOST_REFUSALS = 256;
constexpr unsigned long FAILURES_PER_TRY = 200;
/// Each further try keeps only the first half of the hints.
constexpr int TRIES = 4;

void add_hints(AST::Node *warm_start, std::vector<Hint> &hints) {
  const AST::Array *arguments = warm_start->getCall()->getArgs(2);
  const std::vector<AST::Node *> &variables = arguments->a[0]->getArray()->a;
  const std::vector<AST::Node *> &values = arguments->a[1]->getArray()->a;
  for (std::size_t i = 0; i < std::min(variables.size(), values.size()); i++) {
    AST::Node *variable = variables[i];
    AST::Node *value = values[i];
    if ((variable->isIntVar() && value->isInt()) || (variable->isBoolVar() && value->isBool()) ||
        (variable->isFloatVar() && value->isFloat()) || (variable->isSetVar() && value->isSet())) {
      hints.push_back({variable, value});
    } else if (dynamic_cast<AST::Var *>(variable) != nullptr) {
      throw InputError("warm_start needs a fixed value of each variable's type");
    }
  }
}

void fix(Model &model, const Hint &hint) {
  if (hint.variable->isIntVar()) {
    rel(model, model.iv[hint.variable->getIntVar()], IRT_EQ, hint.value->getInt());
  } else if (hint.variable->isBoolVar()) {
    rel(model, model.bv[hint.variable->getBoolVar()], IRT_EQ, hint.value->getBool() ? 1 : 0);
  } else if (hint.variable->isFloatVar()) {
    rel(model, model.fv[hint.variable->getFloatVar()], FRT_EQ, hint.value->getFloat());
  } else {
    dom(model, model.sv[hint.variable->getSetVar()], SRT_EQ, model.arg2intset(hint.value));
  }
}

std::unique_ptr<Model> clone(const Model &model) {
  return std::unique_ptr<Model>(static_cast<Model *>(model.clone()));
}

// Blocks that fail are halved, so a few stale hints cost a few propagations each.
std::unique_ptr<Model> fix_what_fits(const Model &root, const std::vector<Hint> &hints) {
  std::unique_ptr<Model> model = clone(root);
  std::vector<std::pair<std::size_t, std::size_t>> blocks{{0, hints.size()}};
  for (int refusals = 0; !blocks.empty();) {
    const auto [begin, end] = blocks.back();
    blocks.pop_back();
    std::unique_ptr<Model> trial = clone(*model);
    for (std::size_t i = begin; i < end; i++) {
      fix(*trial, hints[i]);
    }
    if (trial->status() != SS_FAILED) {
      model = std::move(trial);
    } else if (end - begin > 1 && ++refusals < MOST_REFUSALS) {
      blocks.emplace_back((begin + end) / 2, end);
      blocks.emplace_back(begin, (begin + end) / 2);
    }
  }
  return model;
}

std::vector<Hint> within_domains(const Model &model, std::vector<Hint> hints) {
  const auto is_outside = [&](const Hint &hint) {
    return hint.variable->isIntVar() &&
           !model.iv[hint.variable->getIntVar()].in(hint.value->getInt());
  };
  hints.erase(std::remove_if(hints.begin(), hints.end(), is_outside), hints.end());
  return hints;
}

void watch_schedules(Model &model) {
  IntVarArgs all;
  for (const Constraint &constraint : model.constraints) {
    if (constraint.has_start_times()) {
      all << constraint.start << constraint.machine;
    }
  }
  model.schedules = IntVarArray(model, all);
}

void pass_on_schedules(const Model &solution, Model &main) {
  const IntVar *next = solution.schedules.begin();
  const auto take = [&](int count) {
    std::vector<int> values(count);
    std::generate(values.begin(), values.end(), [&] { return (next++)->min(); });
    return values;
  };
  for (Constraint &constraint : main.constraints) {
    if (constraint.has_start_times()) {
      constraint.warm_start.start = take(constraint.start.size());
      constraint.warm_start.machine = take(constraint.machine.size());
    }
  }
}

} // namespace

std::vector<Hint> read_hints(const Model &model) {
  std::vector<Hint> hints;
  try {
    for (AST::Node *annotation : flat_annotations(model.solveAnnotations())) {
      if (annotation->isCall("warm_start")) {
        add_hints(annotation, hints);
      }
    }
  } catch (const AST::TypeError &error) {
    throw InputError("malformed warm_start: " + error.what());
  }
  return hints;
}

std::unique_ptr<Model> follow_hints(const std::vector<Hint> &hints, SideSearch &side, Model &main) {
  Model &root = *side.model;
  watch_schedules(root);
  side.hurries = true;
  side.post();
  if (root.status() == SS_FAILED) {
    return nullptr;
  }
  std::vector<Hint> kept = within_domains(root, hints);
  for (int tries = 0; tries < TRIES && !kept.empty(); tries++, kept.resize(kept.size() / 2)) {
    side.hurries = true;
    const std::unique_ptr<Model> near = fix_what_fits(root, kept);
    side.hurries = false;
    if (std::unique_ptr<Model> solution = side.first_solution(*near, FAILURES_PER_TRY)) {
      pass_on_schedules(*solution, main);
      return solution;
    }
  }
  return nullptr;
}

} // namespace PmWct::Fzn
