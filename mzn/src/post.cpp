// Posts the pm_wct constraints, and notes where Gecode's integer limit clips a cost.
#include "input_error.hh"
#include "reader/reader.hh"
#include "rules/hooks.hh"
#include "wide/outline.hh"

namespace PmWct::Fzn {
namespace {

constexpr std::size_t MOST_ORDERED = 16;

bool can_exceed_limit(const Constraint &constraint) {
  if (constraint.machines.size() > 0 || constraint.absent) {
    return false;
  }
  if (constraint.has_start_times()) {
    double at_latest_starts = 0;
    for (int j = 0; j < constraint.start.size(); j++) {
      const double end = static_cast<double>(constraint.start[j].max()) + constraint.p[j];
      at_latest_starts += constraint.w[j] * end;
    }
    return at_latest_starts > LIMIT;
  }
  const std::int64_t on_one_machine = pm_wct_base(constraint.p, constraint.w, 1);
  const std::int64_t origin =
      constraint.form == Form::EXCESS ? pm_wct_base(constraint.p, constraint.w, constraint.m) : 0;
  return on_one_machine - origin > LIMIT;
}

void post(Model &model, const Constraint &c, const Rules &rules, const Options &options) {
  switch (c.form) {
  case Form::ASSIGNMENT:
    pm_wct(model, c.shop(), c.machine, c.cost, rules, options);
    break;
  case Form::EXCESS:
    pm_wct_excess(model, c.p, c.w, c.m, c.machine, c.cost, rules, options);
    break;
  case Form::TIMED:
    pm_wct(model, c.shop(), c.machine, c.start, c.cost, rules, options);
    break;
  case Form::CUMULATIVE:
    c.absent
        ? Ruled::post_optional(model, c.p, c.w, c.m, c.machine, c.start, c.cost, rules, options)
        : pm_wct(model, c.p, c.w, c.m, c.start, c.cost, rules, options);
    break;
  }
}

/// Rewords an exception of the post functions for someone who writes MiniZinc.
std::string explain(const std::string &what, const Constraint &constraint) {
  const std::size_t begin = what.find("pm_wct");
  std::string cause = what.substr(begin == std::string::npos ? 0 : begin);
  cause = cause.substr(0, cause.find(": Number out of"));
  const std::string integers = "Gecode's integers";
  if (const std::size_t place = cause.find(integers); place != std::string::npos) {
    cause.insert(place + integers.size(), " (at most " + std::to_string(LIMIT) + ")");
  }
  if (cause.find("unbounded") != std::string::npos) {
    return cause + "; declare it with a domain such as 1..m";
  }
  return constraint.has_start_times() && constraint.machines.size() == 0 && !constraint.absent
             ? cause + ", or pm_wct_excess without start times"
             : cause;
}

} // namespace

void post_constraints(Model &model, const std::shared_ptr<Monitor> &monitor) {
  // The first constraint takes the others as its stages, and its search leads.
  if (model.constraints.size() > 1 && model.constraints.size() <= MOST_ORDERED) {
    std::stable_partition(model.constraints.begin(), model.constraints.end(),
                          [&](const Constraint &c) { return Reader::is_in_objective(model, c); });
  }
  // Propagation would hide that a maximum came from the limit, as in `total = cost + 5`.
  std::vector<bool> reaches_limit;
  for (const Constraint &constraint : model.constraints) {
    reaches_limit.push_back(constraint.cost.max() == LIMIT);
  }
  if (model.status() == Gecode::SS_FAILED) {
    return;
  }
  for (std::size_t i = 0; i < model.constraints.size(); i++) {
    Constraint &constraint = model.constraints[i];
    Options options(constraint.level);
    options.monitor = monitor;
    options.warm_start = constraint.warm_start;
    Rules rules(constraint.machine, constraint.start, constraint.absent);
    Reader::read_rules(model, constraint, rules, options);
    try {
      constraint.clipped = reaches_limit[i] && can_exceed_limit(constraint);
      post(model, constraint, rules, options);
    } catch (const Gecode::Int::OutOfLimits &error) {
      throw InputError(explain(error.what(), constraint));
    }
  }
}

} // namespace PmWct::Fzn
