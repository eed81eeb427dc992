// Reads a model, and checks the arguments of its pm_wct constraints.
#include "guards/guards.hh"
#include "input_error.hh"
#include "reader/reader.hh"
#include "shifts.hh"
#include "shop/durations.hh"

#include <gecode/flatzinc/registry.hh>

#include <sstream>

namespace PmWct::Fzn {
namespace {

namespace AST = Gecode::FlatZinc::AST;
using Gecode::FlatZinc::ConExpr;
using Gecode::FlatZinc::FlatZincSpace;

/// Hands out a call's arguments from left to right. Throws InputError for a wrong one.
class Arguments {
public:
  /// The array at place `model` has an entry for each job, and so must all after it.
  Arguments(FlatZincSpace &home, const ConExpr &expression, int count, int model = 0)
      : space(home), call(expression), model_place(model) {
    if (call.size() != count) {
      refuse("takes " + std::to_string(count) + " arguments, but has " +
             std::to_string(call.size()));
    }
  }

  Gecode::IntArgs values(const std::string &name) {
    AST::Array *array = next_array(name);
    for (std::size_t j = 0; j < array->a.size(); j++) {
      if (!array->a[j]->isInt()) {
        refuse(name + " must be an array of fixed integers");
      }
      if (array->a[j]->getInt() < 0) {
        std::ostringstream cause;
        cause << name << " must not be negative, but " << name << '[' << j + 1
              << "] = " << array->a[j]->getInt();
        refuse(cause.str());
      }
    }
    return space.arg2intargs(array);
  }

  Gecode::IntVarArgs variables(const std::string &name) {
    AST::Array *array = next_array(name);
    for (AST::Node *element : array->a) {
      if (!element->isInt() && !element->isIntVar()) {
        refuse(name + " must be an array of integer variables");
      }
    }
    return space.arg2intvarargs(array);
  }

  Gecode::IntVar variable(const std::string &name) {
    AST::Node *node = call[position++];
    if (!node->isInt() && !node->isIntVar()) {
      refuse(name + " must be an integer variable");
    }
    return space.arg2IntVar(node);
  }

  int number(const std::string &name) {
    int value = 0;
    if (!call[position++]->isInt(value)) {
      refuse(name + " must be a fixed integer");
    }
    return value;
  }

  /// Returns the machines of a table's columns, or none if each job has one time.
  Gecode::IntArgs columns(const Gecode::IntArgs &p, const Gecode::IntArgs &w) {
    const int first = number("first");
    const int width = p.size() / std::max(w.size(), 1);
    if (p.size() != width * w.size() || (width == 0 && w.size() > 0)) {
      refuse("p must have one row for each entry of w");
    }
    if (std::int64_t{first} + width > LIMIT) {
      refuse("first is too large for " + std::to_string(width) + " machines");
    }
    return Gecode::IntArgs::create(width > 1 ? width : 0, first);
  }

  int machine_count() {
    int m = 0;
    if (!call[position++]->isInt(m) || m < 1) {
      refuse("the number of machines m must be a fixed integer of at least 1");
    }
    return m;
  }

private:
  AST::Array *next_array(const std::string &name) {
    AST::Node *node = call[position++];
    if (!node->isArray()) {
      refuse(name + " must be an array");
    }
    const std::size_t length = node->getArray()->a.size();
    const std::size_t jobs =
        position > model_place ? call[model_place]->getArray()->a.size() : length;
    if (length != jobs) {
      refuse((model_place == 0 ? "p and " : "w and ") + name +
             " must have the same length, but have " + std::to_string(jobs) + " and " +
             std::to_string(length));
    }
    return node->getArray();
  }

  [[noreturn]] void refuse(const std::string &cause) const {
    throw InputError(call.id + ": " + cause);
  }

  FlatZincSpace &space;
  const ConExpr &call;
  int model_place;
  int position = 0;
};

Gecode::IntPropLevel level_of(FlatZincSpace &space, AST::Node *annotations) {
  if (annotations != nullptr && annotations->hasAtom("value_propagation")) {
    return Gecode::IPL_VAL;
  }
  return space.ann2ipl(annotations);
}

template <Form FORM>
void record(FlatZincSpace &space, const ConExpr &call, AST::Node *annotations) {
  Arguments arguments(space, call, FORM == Form::ASSIGNMENT ? 4 : 5);
  Constraint constraint;
  constraint.form = FORM;
  constraint.p = arguments.values("p");
  constraint.w = arguments.values("w");
  if (FORM == Form::EXCESS || FORM == Form::CUMULATIVE) {
    constraint.m = arguments.machine_count();
  }
  if (FORM != Form::CUMULATIVE) {
    constraint.machine = arguments.variables("machine");
  }
  if (FORM == Form::TIMED || FORM == Form::CUMULATIVE) {
    constraint.start = arguments.variables("start");
  }
  constraint.cost = arguments.variable(FORM == Form::EXCESS ? "excess" : "cost");
  constraint.level = level_of(space, annotations);
  static_cast<Model &>(space).constraints.push_back(constraint);
}

template <Form FORM>
void record_shop(FlatZincSpace &space, const ConExpr &call, AST::Node *annotations) {
  Arguments arguments(space, call, FORM == Form::TIMED ? 7 : 6, FORM == Form::CUMULATIVE ? 0 : 1);
  Constraint constraint;
  constraint.form = FORM;
  constraint.p = arguments.values("p");
  constraint.w = arguments.values("w");
  if (FORM == Form::CUMULATIVE) {
    constraint.m = arguments.machine_count();
  } else {
    constraint.machines = arguments.columns(constraint.p, constraint.w);
  }
  constraint.absent = FORM == Form::CUMULATIVE ? 0 : arguments.number("none");
  constraint.machine = arguments.variables(FORM == Form::CUMULATIVE ? "runs" : "machine");
  if (FORM != Form::ASSIGNMENT) {
    constraint.start = arguments.variables("start");
  }
  constraint.cost = arguments.variable("cost");
  constraint.level = level_of(space, annotations);
  Durations("pm_wct", constraint.shop()).restrict(space, constraint.machine);
  if (FORM == Form::CUMULATIVE) {
    dom(space, constraint.machine, 0, 1);
  }
  static_cast<Model &>(space).constraints.push_back(constraint);
}

void break_symmetry(FlatZincSpace &space, const ConExpr &call, AST::Node * /*annotations*/) {
  Arguments arguments(space, call, 3);
  const Gecode::IntArgs p = arguments.values("p");
  const Gecode::IntArgs w = arguments.values("w");
  const Gecode::IntVarArgs machine = arguments.variables("machine");
  pm_wct_break_symmetry(space, p, w, machine);
}

void shifts(FlatZincSpace &space, const ConExpr &call, AST::Node * /*annotations*/) {
  Arguments arguments(space, call, 4);
  const Gecode::IntArgs p = arguments.values("p");
  const Gecode::IntVarArgs start = arguments.variables("start");
  const Gecode::IntArgs opens = space.arg2intargs(call[2]);
  const Gecode::IntArgs closes = space.arg2intargs(call[3]);
  if (opens.size() != closes.size()) {
    throw InputError(call.id + ": opens and closes must have the same length");
  }
  post_shifts(space, p, start, opens, closes);
}

void smith_starts(FlatZincSpace &space, const ConExpr &call, AST::Node * /*annotations*/) {
  Arguments arguments(space, call, 4);
  static_cast<Model &>(space).record.smith_starts.push_back(
      {arguments.values("p"), arguments.values("w"), arguments.variables("machine"),
       arguments.variables("start")});
}

void shop_starts(FlatZincSpace &space, const ConExpr &call, AST::Node * /*annotations*/) {
  Arguments arguments(space, call, 5, 1);
  Reader::SmithStarts starts{arguments.values("p"), arguments.values("w"), {}, {}};
  starts.machines = arguments.columns(starts.p, starts.w);
  starts.machine = arguments.variables("machine");
  starts.start = arguments.variables("start");
  static_cast<Model &>(space).record.smith_starts.push_back(starts);
}

void list_terms(FlatZincSpace &space, const ConExpr &call, AST::Node * /*annotations*/) {
  const Gecode::IntVarArgs terms = Arguments(space, call, 1).variables("terms");
  static_cast<Model &>(space).terms = Gecode::IntVarArray(space, terms);
}

void register_constraints() {
  Gecode::FlatZinc::Registry &registry = Gecode::FlatZinc::registry();
  install_guards();
  Reader::install_recorder();
  registry.add("fzn_pm_wct", record<Form::ASSIGNMENT>);
  registry.add("fzn_pm_wct_excess", record<Form::EXCESS>);
  registry.add("fzn_pm_wct_timed", record<Form::TIMED>);
  registry.add("fzn_pm_wct_cumulative", record<Form::CUMULATIVE>);
  registry.add("fzn_pm_wct_shop", record_shop<Form::ASSIGNMENT>);
  registry.add("fzn_pm_wct_shop_timed", record_shop<Form::TIMED>);
  registry.add("fzn_pm_wct_cumulative_opt", record_shop<Form::CUMULATIVE>);
  registry.add("fzn_pm_wct_shop_starts", shop_starts);
  registry.add("fzn_pm_wct_break_symmetry", break_symmetry);
  registry.add("fzn_pm_wct_shifts", shifts);
  registry.add("fzn_pm_wct_smith_starts", smith_starts);
  registry.add("pm_wct_terms", list_terms);
}

/// Returns the first of the parser's messages, without its label.
std::string first_message(const std::string &messages) {
  const std::string label = "Error: ";
  const std::size_t begin = messages.rfind(label, 0) == 0 ? label.size() : 0;
  return messages.substr(begin, messages.find('\n') - begin);
}

} // namespace

std::unique_ptr<Model> read_model(const std::string &flatzinc, const Sums &sums,
                                  Gecode::FlatZinc::Printer &printer, unsigned int seed) {
  register_constraints();
  Gecode::Rnd random(seed);
  auto model = std::make_unique<Model>(random);
  model->record.is_open = flatzinc.find("fzn_pm_wct") != std::string::npos;
  std::istringstream text(flatzinc);
  std::ostringstream messages;
  try {
    if (Gecode::FlatZinc::parse(text, printer, messages, model.get(), random) == nullptr) {
      throw InputError("malformed FlatZinc: " + first_message(messages.str()));
    }
  } catch (const Gecode::FlatZinc::Error &error) {
    throw InputError(with_limits(error.toString()));
  } catch (const AST::TypeError &error) {
    throw InputError("malformed FlatZinc: " + error.what());
  }
  model->adopt(sums);
  Reader::complete_record(*model, sums);
  guard_variables(*model);
  return model;
}

} // namespace PmWct::Fzn
