// Takes each task at its least length and demand, and each pool at its greatest capacity.
#include "reader/pools.hh"

#include "machines.hh"
#include "wide/linear.hh"

namespace PmWct::Fzn::Reader {
namespace {

using Gecode::IntVar;

IntVar variable_of(Gecode::Space &home, const Record &record, const Term &term) {
  const int value = static_cast<int>(term.whole);
  return term.is_variable() ? record.variables[term.variable].integer : IntVar(home, value, value);
}

/// MiniZinc turns a cumulative into all_different if no two tasks fit, and each takes one unit.
std::optional<Pool> read_distinct(Gecode::Space &home, const Record &record, int index,
                                  const std::unordered_map<int, int> &job_of) {
  const Call &call = record.calls[index];
  const auto is_start = [&](const Term &term) { return job_of.count(term.variable) > 0; };
  if (call.name != "all_different_int" || !has_shape(call, "a") ||
      std::none_of(call.arguments[0].begin(), call.arguments[0].end(), is_start)) {
    return std::nullopt;
  }
  Pool pool{{}, 1, index};
  for (const Term &start : call.arguments[0]) {
    pool.uses.push_back({variable_of(home, record, start), 1, 1});
  }
  return pool;
}

std::optional<Pool> read_pool(Gecode::Space &home, const Record &record, int index) {
  const Call &call = record.calls[index];
  const bool is_unary = call.name == "schedule_unary" && has_shape(call, "aa");
  if (!is_unary && !(call.name == "cumulatives" && has_shape(call, "aaat") &&
                     call.arguments[2].size() == call.arguments[0].size())) {
    return std::nullopt;
  }
  // A negative demand would make room for the other tasks.
  const auto may_give = [&](const Term &term) {
    return (term.is_variable() ? record.variables[term.variable].min() : term.whole) < 0;
  };
  if (!is_unary && std::any_of(call.arguments[2].begin(), call.arguments[2].end(), may_give)) {
    return std::nullopt;
  }
  Pool pool{{}, 1, index};
  const auto end_of = [&](const Term &term, bool least) {
    const Handle own = term.is_variable() ? record.variables[term.variable] : Handle();
    pool.is_exact = pool.is_exact && (!term.is_variable() || own.min() == own.max());
    return std::max(0, !term.is_variable() ? static_cast<int>(term.whole)
                       : least             ? own.min()
                                           : own.max());
  };
  pool.capacity = is_unary ? 1 : end_of(call.arguments[3][0], false);
  for (std::size_t i = 0; i < std::min(call.arguments[0].size(), call.arguments[1].size()); i++) {
    pool.uses.push_back({variable_of(home, record, call.arguments[0][i]),
                         end_of(call.arguments[1][i], true),
                         is_unary ? 1 : end_of(call.arguments[2][i], true)});
  }
  return pool;
}

std::optional<Pool> read_pool(Constraint &other) {
  if (!other.has_start_times() || other.absent || other.machines.size() > 0 || other.is_read) {
    return std::nullopt;
  }
  const std::int64_t m = other.form == Form::CUMULATIVE ? other.m : Machines(other.machine).count();
  Pool pool{{}, static_cast<int>(std::min<std::int64_t>(m, other.p.size())), -1, &other};
  for (int j = 0; j < other.p.size(); j++) {
    pool.uses.push_back({other.start[j], other.p[j], 1});
  }
  return pool;
}

} // namespace

std::vector<Pool> find_pools(Model &model, const Constraint &constraint,
                             const std::unordered_map<int, int> &job_of) {
  std::vector<Pool> pools;
  for (Constraint &other : model.constraints) {
    if (std::optional<Pool> pool = &other == &constraint ? std::nullopt : read_pool(other)) {
      pools.push_back(std::move(*pool));
    }
  }
  for (int call = 0; call < static_cast<int>(model.record.calls.size()); call++) {
    std::optional<Pool> pool = read_pool(model, model.record, call);
    pool = pool ? std::move(pool) : read_distinct(model, model.record, call, job_of);
    if (pool) {
      pools.push_back(std::move(*pool));
    }
  }
  return pools;
}

} // namespace PmWct::Fzn::Reader
