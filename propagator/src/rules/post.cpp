// The post functions that take rules. They choose between the rulebook and the known limits.
#include "machine_domains/assignment.hh"
#include "rules/guide.hh"

namespace PmWct {
namespace Ruled {
namespace {

using namespace Gecode;

/// Beyond this many jobs times machines, the cost's own propagator has no use for limits.
constexpr std::int64_t MOST_LIMITED_PAIRS = 1 << 22;
/// The most work, in units of about a nanosecond, that counts as cheap.
constexpr std::uint64_t CHEAP_WORK = 100'000'000;

// NOLINTNEXTLINE(bugprone-exception-escape): Gecode's arrays copy, and so allocate, when moved.
struct Arguments {
  const char *name;
  const IntArgs &p;
  const IntArgs &w;
  const IntVarArgs &machine;
  IntVar cost;
  std::int64_t origin;
  const IntVarArgs &start; ///< empty in the forms without start times
};

void check_machines(const Arguments &given, const Statement &statement) {
  const auto is_same = [](const IntVar &a, const IntVar &b) { return a.varimp() == b.varimp(); };
  check_size(given.name, given.p, "machine", given.machine.size());
  if (!std::equal(given.machine.begin(), given.machine.end(), statement.machine.begin(),
                  statement.machine.end(), is_same)) {
    refuse<Int::ArgumentSizeMismatch>(given.name, "the rules are for other machine variables");
  }
}

/// Whether the rules or the objective tell the bound more than the known limits do.
bool adds_to_limits(const Formulation &formulation, const Arguments &given, bool only_limits) {
  const auto on_jobs = [&](const std::vector<pm_wct_entry> &entries) {
    return !entries.empty() && formulation.is_placement(entries[0].column);
  };
  const auto row_on_jobs = [&](const Formulation::Row &row) { return on_jobs(row.entries); };
  const std::vector<Formulation::Row> &rows = formulation.rows;
  return on_jobs(formulation.objective) || !only_limits ||
         (given.start.size() > 0 && std::any_of(rows.begin(), rows.end(), row_on_jobs));
}

/// Whether a limit on the cost may bind apart from the objective's.
bool cost_binds(const Formulation &formulation, const Statement &statement, const Arguments &given,
                std::int64_t base) {
  const bool is_total =
      !statement.objective || statement.objective->total.varimp() == given.cost.varimp();
  return formulation.cost_is_variable ||
         (!is_total && given.origin + given.cost.max() < base + base / 4);
}

/// Whether the optimum without rules is cheap to prove. The cost's own propagator then adds little
/// to the time at the root, and is the better one for rules that hardly bind.
bool plain_is_cheap(const Book &book) {
  const pm_wct_instance instance = book.jobs.on(book.machines.count());
  const pm_wct_options options = book.core_options(CHEAP_WORK);
  pm_wct_result result{};
  return pm_wct_solve(&instance, &options, &result, nullptr, nullptr) == PM_WCT_OK &&
         result.limit == PM_WCT_LIMIT_NONE;
}

void post_node(Home home, std::shared_ptr<Book> book, const Formulation &formulation,
               const Statement &statement, const Arguments &given) {
  const IntVar &cost = given.cost;
  IntVarArgs variables;
  for (const Statement::Term &term : formulation.variables) {
    variables << integer_of(home, term);
  }
  IntVarArgs total;
  if (!statement.objective || statement.objective->total.varimp() != nullptr) {
    total << (statement.objective ? statement.objective->total : cost);
  }
  if (!home.failed()) {
    book->guide = std::make_shared<Guide>(*book, given.start.size() > 0);
    post_propagator(home, NodeHandle(new (home) Node(home, std::move(book), formulation.machine,
                                                     given.start, variables, total, cost)));
  }
}

/// Calls `post_cost` with the options for the cost's own propagator, and adds the one for the rules
/// if that is worth while.
void post(Home home, const Arguments &given, const Rules &rules, Options options,
          const std::function<void(const Options &)> &post_cost) {
  const Statement &statement = Statement::of(rules);
  JobArguments jobs(given.name, given.p, given.w);
  check_machines(given, statement);
  if (given.start.size() > 0) {
    check_size(given.name, given.p, "start", given.start.size());
  }
  GECODE_POST;
  const std::int64_t m = Machines(given.machine).count();
  const std::int64_t pairs = m * given.p.size();
  if (m > PM_WCT_MAX_RULED_MACHINES || pairs == 0 || pairs > MOST_LIMITED_PAIRS ||
      (pairs > PM_WCT_MAX_RULED_PAIRS && statement.rules.empty()) ||
      vbd(options.level) == IPL_VAL) {
    post_cost(options);
    return;
  }
  const Formulation formulation(statement, given.cost, given.origin);
  const bool only_limits = find_limits(formulation, jobs.p, options.known_limits);
  std::shared_ptr<Book> book;
  if (formulation.has_objective && adds_to_limits(formulation, given, only_limits)) {
    book = std::make_shared<Book>(std::move(jobs), given.start, formulation, statement,
                                  options.monitor);
  }
  if (book == nullptr || book->prepared == nullptr) {
    post_cost(options);
    return;
  }
  const std::int64_t base = pm_wct_base(given.p, given.w, static_cast<int>(m));
  const bool may_yield = given.start.size() == 0 && vbd(options.level) == IPL_DEF &&
                         !cost_binds(formulation, statement, given, base);
  if (may_yield && !(book->may_idle && plain_is_cheap(*book))) {
    options.level = IPL_VAL;
    book->may_idle = false;
  }
  post_cost(options);
  if (!home.failed()) {
    book->cost_yields = may_yield ? Assignment::Propagator::yields_of_last(home) : nullptr;
    GECODE_ME_FAIL(IntView(given.cost).gq(home, static_cast<long long>(base - given.origin)));
    post_node(home, std::move(book), formulation, statement, given);
  }
}

} // namespace
} // namespace Ruled

using Gecode::Home;
using Gecode::IntArgs;
using Gecode::IntVar;
using Gecode::IntVarArgs;

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine, IntVar cost,
            const Rules &rules, const Options &options) {
  Ruled::post(home, {"PmWct::pm_wct", p, w, machine, cost, 0, IntVarArgs()}, rules, options,
              [&](const Options &chosen) { pm_wct(home, p, w, machine, cost, chosen); });
}

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine,
            const IntVarArgs &start, IntVar cost, const Rules &rules, const Options &options) {
  Ruled::post(home, {"PmWct::pm_wct", p, w, machine, cost, 0, start}, rules, options,
              [&](const Options &chosen) { pm_wct(home, p, w, machine, start, cost, chosen); });
}

void pm_wct_excess(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &machine,
                   IntVar excess, const Rules &rules, const Options &options) {
  const char *name = "PmWct::pm_wct_excess";
  const JobArguments jobs(name, p, w);
  const pm_wct_instance instance = jobs.on(m);
  std::int64_t base = 0;
  check_status(name, ::pm_wct_base(&instance, &base));
  Gecode::dom(home, machine, 1, std::min(m, Gecode::Int::Limits::max));
  Ruled::post(
      home, {name, p, w, machine, excess, base, IntVarArgs()}, rules, options,
      [&](const Options &chosen) { pm_wct_excess(home, p, w, m, machine, excess, chosen); });
}

} // namespace PmWct
