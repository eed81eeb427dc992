// Chooses the search: the user's annotations, with the guided search where pm_wct_search stands or
// else after them, and then Gecode's own for any variables left.
#include "guards/guards.hh"
#include "input_error.hh"
#include "model.hh"
#include "shop/durations.hh"

#include <algorithm>

namespace PmWct::Fzn {
namespace {

namespace AST = Gecode::FlatZinc::AST;
using Gecode::FlatZinc::FlatZincOptions;
using Annotations = std::vector<AST::Node *>;

/// The solve item's annotations, split at the guided search.
struct Plan {
  Annotations before;
  Annotations after;
  /// Those that post no brancher come last, as Gecode keeps only the last call's settings.
  Annotations settings;
  bool asks_for_guide = false;
  bool replaces_default = false;
  bool forbids_restarts = false;
};

bool call_contains(AST::Node *annotation, const std::string &part) {
  const auto *call = dynamic_cast<AST::Call *>(annotation);
  return call != nullptr && call->id.find(part) != std::string::npos;
}

// Gecode would read past the end of a short initial solution.
void check_initial_solution(AST::Node *annotation) {
  const Annotations &arguments = annotation->getCall()->args->getArray()->a;
  if (arguments.size() == 3 &&
      arguments[0]->getArray()->a.size() != arguments[2]->getArray()->a.size()) {
    throw InputError("relax_and_reconstruct needs one initial value for each variable");
  }
}

Plan make_plan(AST::Array *annotations) {
  Plan plan;
  for (AST::Node *next : flat_annotations(annotations)) {
    if (next->hasAtom("pm_wct_search")) {
      plan.asks_for_guide = true;
    } else if (next->hasAtom("restart_none")) {
      plan.forbids_restarts = true;
    } else if (next->isCall("relax_and_reconstruct")) {
      check_initial_solution(next);
      plan.settings.push_back(next);
    } else if (call_contains(next, "restart_") || call_contains(next, "_default_search")) {
      plan.replaces_default = plan.replaces_default || next->isCall("int_default_search");
      plan.settings.push_back(next);
    } else if (!next->isCall("warm_start")) {
      (plan.asks_for_guide ? plan.after : plan.before).push_back(next);
    }
  }
  return plan;
}

Gecode::BoolVarArgs booleans_of(Model &model, const Gecode::IntVarArgs &integers) {
  Gecode::BoolVarArgs booleans;
  for (const Gecode::IntVar &integer : integers) {
    booleans << Gecode::BoolVar(model, integer.min(), integer.max());
    channel(model, booleans[booleans.size() - 1], integer);
  }
  return booleans;
}

void post_guide(Model &model, const Constraint &c) {
  switch (c.form) {
  case Form::ASSIGNMENT:
    branch(model, c.shop(), c.machine, c.cost);
    break;
  case Form::EXCESS:
    branch_excess(model, c.p, c.w, c.m, c.machine, c.cost);
    break;
  case Form::TIMED:
    branch(model, c.shop(), c.machine, c.start, c.cost);
    break;
  case Form::CUMULATIVE:
    c.absent ? branch(model, c.p, c.w, c.m, booleans_of(model, c.machine), c.start, c.cost)
             : branch(model, c.p, c.w, c.m, c.start, c.cost);
    break;
  }
}

// The constraint whose cost is minimised leads. The guide tries cheap schedules first, so it is
// not the default for a cost that is maximised.
void post_guides(Model &model, bool requested) {
  std::stable_partition(model.constraints.begin(), model.constraints.end(),
                        [&](const Constraint &c) { return model.optimises(c, Model::MIN); });
  for (const Constraint &constraint : model.constraints) {
    if (!model.failed() && (requested || !model.optimises(constraint, Model::MAX))) {
      post_guide(model, constraint);
    }
  }
}

/// An array of annotations that the model still owns.
class BorrowedArray : public AST::Array {
public:
  using AST::Array::Array;
  BorrowedArray(const BorrowedArray &) = delete;
  BorrowedArray &operator=(const BorrowedArray &) = delete;
  ~BorrowedArray() override {
    a.clear();
  }
};

/// Returns no variables unless all constraints lack start times.
Gecode::IntVarArgs machines_in_smith_order(const Model &model) {
  Gecode::IntVarArgs machines;
  for (const Constraint &constraint : model.constraints) {
    const Durations durations("pm_wct", constraint.shop());
    std::vector<std::int64_t> p;
    p.reserve(durations.w.size());
    for (int j = 0; j < durations.jobs() && !constraint.has_start_times(); j++) {
      p.push_back(durations.range(j, constraint.machine[j]).first);
    }
    const std::vector<std::int64_t> w(constraint.w.begin(), constraint.w.end());
    const pm_wct_instance instance{p.size(), 1, p.data(), w.data()};
    std::vector<std::uint32_t> order(p.size());
    if (constraint.has_start_times() || pm_wct_smith_order(&instance, order.data()) != PM_WCT_OK) {
      return {};
    }
    for (const std::uint32_t job : order) {
      machines << constraint.machine[static_cast<int>(job)];
    }
  }
  return machines;
}

void settle_restarts(Model &model, const Plan &plan, FlatZincOptions &options) {
  if (model.relaxes_and_reconstructs() && options.restart() == Gecode::RM_NONE) {
    options.restart(Gecode::RM_LUBY);
  }
  // A restart would list the same solutions again.
  const bool enumerates = model.method() == Model::SAT && std::abs(options.solutions()) != 1;
  if (plan.forbids_restarts || enumerates) {
    options.restart(Gecode::RM_NONE);
  } else if (options.restart() == Gecode::RM_NONE && plan.before.empty() &&
             !plan.replaces_default && !model.failed()) {
    model.decisions = Gecode::IntVarArray(model, machines_in_smith_order(model));
  }
  if (static_cast<int>(options.restart_scale()) < 1 || options.restart_base() < 1) {
    throw InputError("the scale and base of a restart sequence must be at least 1");
  }
}

} // namespace

Annotations flat_annotations(AST::Array *annotations) {
  Annotations flat;
  Annotations pending;
  if (annotations != nullptr) {
    pending.push_back(annotations);
  }
  while (!pending.empty()) {
    AST::Node *next = pending.back();
    pending.pop_back();
    if (next->isArray()) {
      pending.insert(pending.end(), next->getArray()->a.rbegin(), next->getArray()->a.rend());
    } else if (next->isCall("seq_search") || next->isCall("warm_start_array")) {
      pending.push_back(next->getCall()->args);
    } else {
      flat.push_back(next);
    }
  }
  return flat;
}

void post_search(Model &model, Gecode::FlatZinc::Printer &printer, FlatZincOptions &options,
                 std::ostream &warnings) {
  const auto post_annotations = [&](const Annotations &annotations) {
    BorrowedArray array(annotations);
    model.createBranchers(printer, &array, options, false, warnings);
  };
  const auto post_branchers = [&](const Annotations &annotations) {
    model.without_default_search(
        [&] { post_guarded_search(model, annotations, options, post_annotations); });
  };
  try {
    const Plan plan = make_plan(options.free() ? nullptr : model.solveAnnotations());
    post_branchers(plan.before);
    if (plan.asks_for_guide || !plan.replaces_default) {
      post_guides(model, plan.asks_for_guide);
    }
    if (!plan.after.empty()) {
      post_branchers(plan.after);
    }
    post_annotations(plan.settings);
    if (model.terms.size() > 0) {
      Gecode::branch(model, model.terms, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
    }
    settle_restarts(model, plan, options);
    model.search_bounds_objective = plan.before.empty() && !model.relaxes_and_reconstructs() &&
                                    model.constraints.size() == 1 && model.cost_link.factor > 0;
  } catch (const Gecode::FlatZinc::Error &error) {
    throw InputError(error.toString());
  } catch (const AST::TypeError &error) {
    throw InputError("malformed search annotation: " + error.what());
  }
}

} // namespace PmWct::Fzn
