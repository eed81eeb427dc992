// Posts the pm_wct constraints, after comparing their costs with Gecode's integer limit.
#include "input_error.hh"
#include "model.hh"

#include <algorithm>

namespace PmWct::Fzn {
namespace {

constexpr int LIMIT = Gecode::Int::Limits::max;

/// Returns how many machines a schedule can use, at least 1.
int usable_machines(const Constraint &constraint) {
  if (constraint.m > 0) {
    return constraint.m;
  }
  std::vector<std::pair<int, int>> ranges;
  for (const Gecode::IntVar &machine : constraint.machine) {
    for (Gecode::IntVarRanges range(machine); range(); ++range) {
      ranges.emplace_back(range.min(), range.max());
    }
  }
  const unsigned int machines = Gecode::IntSet(std::as_const(ranges)).size();
  return static_cast<int>(std::max(1U, std::min<unsigned int>(machines, constraint.p.size())));
}

/// Returns the cost with each job at one end of its start domain. It may be rounded, but not so
/// as to cross the limit.
double cost_at_starts(const Constraint &constraint, bool latest) {
  double cost = 0;
  for (int j = 0; j < constraint.start.size(); j++) {
    const double start =
        std::max(0, latest ? constraint.start[j].max() : constraint.start[j].min());
    cost += constraint.w[j] * (start + constraint.p[j]);
  }
  return cost;
}

void require_cost_to_fit(const Constraint &constraint) {
  const std::string limit = "Gecode's integers (at most " + std::to_string(LIMIT) + ")";
  const std::int64_t base = pm_wct_base(constraint.p, constraint.w, usable_machines(constraint));
  if (!constraint.has_start_times() && base > LIMIT) {
    throw InputError("pm_wct: the cost is at least " + std::to_string(base) +
                     ", which does not fit " + limit + "; use pm_wct_excess");
  }
  if (base > LIMIT || cost_at_starts(constraint, false) > LIMIT) {
    throw InputError("pm_wct: the cost does not fit " + limit +
                     "; use coarser units or, without start times, pm_wct_excess");
  }
}

bool can_exceed_limit(const Constraint &constraint) {
  if (constraint.has_start_times()) {
    return cost_at_starts(constraint, true) > LIMIT;
  }
  const std::int64_t on_one_machine = pm_wct_base(constraint.p, constraint.w, 1);
  const std::int64_t origin =
      constraint.form == Form::EXCESS ? pm_wct_base(constraint.p, constraint.w, constraint.m) : 0;
  return on_one_machine - origin > LIMIT;
}

void post(Model &model, const Constraint &c, const Options &options) {
  switch (c.form) {
  case Form::ASSIGNMENT:
    pm_wct(model, c.p, c.w, c.machine, c.cost, options);
    break;
  case Form::EXCESS:
    pm_wct_excess(model, c.p, c.w, c.m, c.machine, c.cost, options);
    break;
  case Form::TIMED:
    pm_wct(model, c.p, c.w, c.machine, c.start, c.cost, options);
    break;
  case Form::CUMULATIVE:
    pm_wct(model, c.p, c.w, c.m, c.start, c.cost, options);
    break;
  }
}

} // namespace

void post_constraints(Model &model, const std::shared_ptr<Monitor> &monitor) {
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
    if (constraint.form != Form::EXCESS) {
      require_bounded(constraint.machine);
      require_cost_to_fit(constraint);
    }
    constraint.clipped = reaches_limit[i] && can_exceed_limit(constraint);
  }
  for (const Constraint &constraint : model.constraints) {
    Options options(constraint.level);
    options.monitor = monitor;
    options.known_limits = known_limits(model.evidence, constraint);
    try {
      post(model, constraint, options);
    } catch (const Gecode::Int::OutOfLimits &error) {
      throw InputError(error.what());
    }
  }
}

} // namespace PmWct::Fzn
