// Sets up a study, runs its steps, and hands the rows and the objective to the propagators.
#include "reader/reader.hh"

#include "machines.hh"
#include "reader/objective.hh"
#include "reader/precedences.hh"
#include "rules/hooks.hh"

#include <pm_wct/rules.h>

#include <numeric>

namespace PmWct::Fzn::Reader {
namespace {

using Gecode::IntVar;

/// Forms may have this many entries in all, and then some for each term of the model.
constexpr std::size_t LEAST_ROOM = 1 << 22;
constexpr std::size_t ROOM_PER_TERM = 16;
/// Once this many terms have been read, a model's further pm_wct constraints get no rules.
constexpr std::size_t MOST_REREAD_TERMS = 1 << 22;
constexpr std::int64_t MOST_PAIRS = 1 << 22;

std::size_t count_terms(const Record &record) {
  std::size_t terms = record.variables.size();
  for (const Call &call : record.calls) {
    for (const Terms &argument : call.arguments) {
      terms += argument.size();
    }
  }
  return terms;
}

/// Of jobs that share a variable, the first stands for all.
void number_jobs(Study &study, const Gecode::IntVarArgs &machine) {
  const Machines machines(machine);
  if (machines.count() > PM_WCT_MAX_RULED_MACHINES ||
      machines.count() * machine.size() > MOST_PAIRS) {
    return;
  }
  study.columns.m = static_cast<int>(machines.count());
  for (std::uint32_t k = 0; k < machines.count(); k++) {
    study.machine_values.push_back(machines.value(k));
  }
  std::vector<bool> is_taken(study.record.variables.size());
  for (const IntVar &own : machine) {
    const int variable = study.record.find(own);
    const bool is_new = variable >= 0 && !own.assigned() && !is_taken[variable];
    study.machine_variables.push_back(is_new ? variable : -1);
    study.columns.domains.emplace_back();
    for (Gecode::IntVarValues value(own); is_new && value(); ++value) {
      study.columns.domains.back().push_back(static_cast<int>(machines.index(value.val())));
      is_taken[variable] = true;
    }
  }
}

Study open_study(Model &model, const Constraint &constraint, std::size_t terms) {
  Study study{model, model.record};
  for (const Handle &variable : model.record.variables) {
    const Range bounds{variable.min(), variable.max()};
    study.columns.bounds.push_back(bounds);
    study.meanings.push_back(bounds.min == bounds.max ? std::optional(Affine::number(bounds.min))
                                                      : std::nullopt);
  }
  study.claimed.resize(study.meanings.size());
  study.unread.resize(model.record.calls.size());
  study.room = LEAST_ROOM + ROOM_PER_TERM * terms;
  number_jobs(study, constraint.machine);
  return study;
}

/// Whether the core can add up the row.
bool fits_core(const Study &study, const Affine &form) {
  Wide size = std::abs(form.constant);
  for (const auto &[column, weight] : form.entries) {
    const int variable = study.columns.variable(column);
    const Range own = variable < 0 ? Range{0, 1} : study.columns.bounds[variable];
    size += std::max(-own.min, own.max) * std::abs(weight);
  }
  return size < BEYOND_THE_CORE;
}

Expression expression_of(const Study &study, const Affine &form) {
  Expression sum(form.constant);
  for (const auto &[column, weight] : form.entries) {
    if (const int variable = study.columns.variable(column); variable < 0) {
      const int m = study.columns.m;
      sum += weight * on(static_cast<int>(column / m), study.machine_values[column % m]);
    } else {
      const Handle &handle = study.record.variables[variable];
      sum += weight * (handle.is_integer() ? Expression(handle.integer) : handle.boolean);
    }
  }
  return sum;
}

/// The objective must not be wide. A model without one gets the constant 0.
IntVar total_of(Model &model) {
  return model.method() == Model::SAT ? IntVar(model, 0, 0) : model.iv[model.optVar()];
}

int scale_of(const Model &model, const Objective &objective) {
  return model.method() == Model::MAX ? -objective.scale : objective.scale;
}

/// Lets the cost and the objective bound each other, which the model's own sums may not do.
void link_cost(Model &model, const Constraint &constraint, const Study &study,
               const Objective &objective, std::int64_t factor) {
  const Affine cost = study.form_of({study.record.find(constraint.cost)});
  const Affine rest = study.columns.tidy(Affine(objective.form).add(-factor, cost));
  if (model.method() != Model::SAT && model.cost_link.factor == 0 && !rest.overflowed) {
    model.cost_link = {factor, study.columns.range(rest).min, objective.scale};
    model.linked_cost = Gecode::IntVarArray(model, Gecode::IntVarArgs{constraint.cost});
  }
  if (objective.is_restated && !model.has_wide_objective()) {
    try {
      Rules(constraint.machine)
          .post(model, expression_of(study, objective.form), Gecode::IRT_LQ,
                scale_of(model, objective) * Expression(total_of(model)));
    } catch (const Gecode::Int::OutOfLimits &) {
      // The link above still passes each solution's objective on to the cost.
      return;
    }
  }
}

/// Returns the variables that the bound by rules knows nothing about.
std::vector<bool> hide(Study &study, const Constraint &constraint, const Links &links) {
  std::vector<bool> hidden(study.meanings.size());
  std::vector<IntVar> all = links.start;
  all.push_back(constraint.cost);
  for (const auto &stage : links.stages) {
    all.push_back(stage.first->cost);
  }
  for (const IntVar &own : all) {
    if (const int variable = study.record.find(own); variable >= 0) {
      hidden[variable] = true;
      study.claimed[variable] = true;
    }
  }
  return hidden;
}

/// An objective that has nothing to do with the jobs would guide the search worse than the cost.
bool bears_on_jobs(const Study &study, const Affine &objective) {
  const auto is_priced = [&](const Entry &entry) { return objective.weight_of(entry.column) != 0; };
  const auto has_priced = [&](const Row &row) {
    return std::any_of(row.form.entries.begin(), row.form.entries.end(), is_priced);
  };
  return study.columns.has_placements(objective) ||
         std::any_of(study.rows.begin(), study.rows.end(), has_priced);
}

void tell(Model &model, Study &study, const Objective &objective, bool is_timed,
          const std::optional<Expression> &curves, Rules &rules) {
  for (const Row &row : study.rows) {
    if (fits_core(study, row.form)) {
      rules.assume(expression_of(study, row.form), Gecode::IRT_LQ, 0);
    } else {
      study.mark_unread(row.call);
    }
  }
  if (objective.form.overflowed || !(is_timed || curves || bears_on_jobs(study, objective.form))) {
    return;
  }
  const Expression sum = expression_of(study, objective.form) + curves.value_or(Expression());
  if (model.has_wide_objective()) {
    Ruled::assume_wide_objective(rules, sum, objective.scale);
  } else {
    rules.assume_objective(sum, total_of(model), scale_of(model, objective));
  }
}

Objective objective_of(const Model &model, Study &study, const Constraint &constraint,
                       const std::vector<Timing> &timings, const Curves &curves) {
  const int cost = model.record.find(constraint.cost);
  if (model.method() == Model::SAT) {
    return take_budget(study, cost, timings, curves).value_or(Objective());
  }
  Affine rank = Affine::number(model.record.rank.constant);
  for (const auto &[variable, weight] : model.record.rank.weights) {
    rank.add(weight, study.form_of({variable}));
  }
  Objective objective =
      state_objective(study, study.columns.tidy(std::move(rank)), cost, timings, curves);
  if (objective.form.overflowed) {
    return {};
  }
  for (const Timing &timing : timings) {
    add_load_rows(study, timing, objective.form);
  }
  return objective;
}

bool has_starts(const Study &study, const Links &links, const Affine &form) {
  return std::any_of(form.entries.begin(), form.entries.end(), [&](const Entry &entry) {
    return links.job_of.count(study.columns.variable(entry.column)) > 0;
  });
}

/// Returns the calls that it does not read.
std::vector<bool> study_model(Model &model, const Constraint &constraint, std::size_t terms,
                              Rules &rules) {
  Study study = open_study(model, constraint, terms);
  const std::vector<int> other_calls = relate_linear_calls(study);
  tabulate(study, other_calls);
  if (model.failed()) {
    return study.unread;
  }
  const Links links = find_links(model, study, constraint, rules);
  Curves curves(study, other_calls, links, rules);
  std::vector<bool> hidden = hide(study, constraint, links);
  relate_other_calls(study, other_calls);
  curves.hide(study, hidden);
  const Sum &goal = model.record.rank;
  substitute_definitions(study, goal.weights.size() == 1 ? goal.weights.begin()->first : -1);
  linearise(study);
  const std::vector<Timing> timings = timings_of(study, constraint);
  if (constraint.has_start_times()) {
    take_precedences(study, links, timings[0].duration, rules);
  }
  Objective objective = objective_of(model, study, constraint, timings, curves);
  const int cost = model.record.find(constraint.cost);
  const std::int64_t factor = objective.form.weight_of(study.columns.of_variable(cost));
  if (factor < 0) {
    // A lower bound on the cost is of no use to a search for high costs.
    return std::vector<bool>(study.unread.size(), true);
  }
  if (factor > 0) {
    link_cost(model, constraint, study, objective, factor);
  }
  expand_stage_costs(study, links, objective.form);
  const std::optional<Expression> by_starts = curves.take_from(study, objective.form, hidden);
  const bool is_timed = factor > 0 || has_starts(study, links, objective.form);
  select_rows(study, objective.form, hidden);
  tell(model, study, objective, is_timed, by_starts, rules);
  curves.mark_read(study);
  for (const int call : links.calls) {
    study.unread[call] = false;
  }
  return study.unread;
}

Terms terms_of(Model &model, const Sum &sum, Terms &weights) {
  Terms terms;
  for (const auto &[variable, weight] : sum.weights) {
    weights.push_back(Term::constant(static_cast<std::int64_t>(weight)));
    terms.push_back({model.record.number({model.term(variable), {}})});
  }
  return terms;
}

void add_implied_constraints(Model &model) {
  for (const SmithStarts &starts : model.record.smith_starts) {
    const auto covers = [&](const Constraint &known) { return has_same_jobs(known, starts); };
    const Gecode::IntArgs &columns = starts.machines;
    const auto is_bounded = [&](const IntVar &own) {
      return columns.size() == 0
                 ? own.min() > -LIMIT && own.max() < LIMIT
                 : own.min() >= columns[0] && own.max() <= columns[columns.size() - 1];
    };
    double worst = 0;
    for (const int time : starts.p) {
      worst += time;
    }
    worst *= std::accumulate(starts.w.begin(), starts.w.end(), 0.0);
    if (worst < LIMIT && std::all_of(starts.machine.begin(), starts.machine.end(), is_bounded) &&
        std::none_of(model.constraints.begin(), model.constraints.end(), covers)) {
      Constraint &implied = model.constraints.emplace_back();
      implied.p = starts.p;
      implied.w = starts.w;
      implied.machines = starts.machines;
      implied.machine = starts.machine;
      implied.cost = IntVar(model, 0, static_cast<int>(worst));
    }
  }
}

} // namespace

void complete_record(Model &model, const Sums &sums) {
  if (!model.record.is_open || model.failed()) {
    return;
  }
  if (model.method() != Model::SAT) {
    add_implied_constraints(model);
  }
  for (const Constraint &constraint : model.constraints) {
    model.record.number({constraint.cost, {}});
    // Only a makespan, a duration or a curve can bring machines into rows that no call names.
    for (int j = 0; !model.record.calls.empty() &&
                    (constraint.has_start_times() || constraint.machines.size() > 0) &&
                    j < constraint.machine.size();
         j++) {
      model.record.number({constraint.machine[j], {}});
    }
  }
  for (const Sum &sum : sums.at_most_zero) {
    Call call{{}, "int_lin_le", {}};
    if (sum.constant >= -INT64_MAX && sum.constant <= INT64_MAX) {
      Terms weights;
      const Terms terms = terms_of(model, sum, weights);
      call.arguments = {weights, terms, {Term::constant(static_cast<std::int64_t>(-sum.constant))}};
    }
    model.record.calls.push_back(std::move(call));
  }
  if (sums.objective) {
    model.record.rank.constant = sums.objective->constant;
    for (const auto &[variable, weight] : sums.objective->weights) {
      model.record.rank.weights[model.record.number({model.term(variable), {}})] += weight;
    }
  } else if (model.has_integer_objective()) {
    model.record.rank.weights[model.record.number({model.iv[model.optVar()], {}})] =
        model.method() == Model::MIN ? 1 : -1;
  }
  model.record.unread.assign(model.record.calls.size(), true);
}

// A sum with the objective is looked at only one equation deep.
bool is_in_objective(const Model &model, const Constraint &constraint) {
  const int cost = model.record.find(constraint.cost);
  const std::map<int, Wide> &rank = model.record.rank.weights;
  const auto defines_it = [&](const Call &call) {
    if (call.name != "int_lin_eq" || !has_shape(call, "aat")) {
      return false;
    }
    const Terms &terms = call.arguments[1];
    return std::any_of(terms.begin(), terms.end(),
                       [&](const Term &term) { return term.variable == cost; }) &&
           std::any_of(terms.begin(), terms.end(),
                       [&](const Term &term) { return rank.count(term.variable) > 0; });
  };
  return cost >= 0 && (rank.count(cost) > 0 || std::any_of(model.record.calls.begin(),
                                                           model.record.calls.end(), defines_it));
}

void read_rules(Model &model, Constraint &constraint, Rules &rules, Options &options) {
  if (model.failed() || std::exchange(constraint.is_read, true) ||
      model.record.terms_read > MOST_REREAD_TERMS) {
    return;
  }
  const std::size_t terms = count_terms(model.record);
  model.record.terms_read += terms;
  std::vector<bool> unread = study_model(model, constraint, terms, rules);
  std::vector<int> starts;
  for (int j = 0; j < constraint.start.size(); j++) {
    const bool is_busy = constraint.machines.size() == 0 && constraint.p[j] > 0;
    starts.push_back(is_busy ? model.record.find(constraint.start[j]) : -1);
  }
  options.known_precedences = find_precedences(model.record, starts, unread);
  for (std::size_t call = 0; call < unread.size(); call++) {
    model.record.unread[call] = model.record.unread[call] && unread[call];
  }
}

void report_census(const Model &model, const Outline &outline, Report &report) {
  auto read = static_cast<std::int64_t>(outline.bounds.size());
  std::map<std::string_view, std::int64_t> unread;
  for (const Call &call : outline.calls) {
    const bool is_ranked = model.has_wide_objective() && outline.objective >= 0 &&
                           outline.variables[outline.objective].type == Variable::FLOAT &&
                           (call.name == "int2float" || call.name == "float_lin_eq");
    if (is_recorded(call.name) || is_ranked) {
      read++;
    } else if (call.name.rfind("fzn_pm_wct", 0) != 0) {
      unread[call.name]++;
    }
  }
  for (std::size_t call = 0; call < model.record.unread.size(); call++) {
    if (model.record.unread[call] && read > 0) {
      read--;
      unread[model.record.calls[call].name]++;
    }
  }
  std::int64_t total = 0;
  std::string kinds;
  for (const auto &[name, count] : unread) {
    total += count;
    kinds.append(kinds.empty() ? ": " : ", ").append(name);
    kinds.append(" (").append(std::to_string(count)).append(")");
  }
  report.set_statistic("constraintsRead", read);
  report.set_statistic("constraintsUnread", total);
  report.remark("pm_wct: the bound reads " + std::to_string(read) +
                " other constraints, and does not read " + std::to_string(total) + kinds);
}

} // namespace PmWct::Fzn::Reader
