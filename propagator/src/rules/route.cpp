// A book is made where it knows something that the cost's own propagator does not.
#include "rules/route.hh"

#include "machine_domains/assignment.hh"
#include "rules/guide.hh"

namespace PmWct::Ruled {
namespace {

using namespace Gecode;

/// Beyond this many jobs times machines, the cost's own propagator has no use for limits.
constexpr std::int64_t MOST_LIMITED_PAIRS = 1 << 22;
/// The most work, in units of about a nanosecond, that counts as cheap.
constexpr std::uint64_t CHEAP_WORK = 100'000'000;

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

/// Breaking symmetry takes only later machines, and only from a few jobs.
bool has_eligibility(const Plant &plant, const Arguments &given) {
  std::int64_t restricted = 0;
  for (int j = 0; j < given.durations.jobs(); j++) {
    if (given.machine[j].size() < plant.values.count()) {
      restricted += given.machine[j].in(plant.values.value(0)) ? 1 : plant.values.count();
    }
  }
  return restricted >= plant.values.count();
}

/// Whether there is more to the starts than the cost's own search for them knows.
bool adds_to_starts(const Plant &plant, const Arguments &given, const Statement &statement,
                    const Options &options) {
  return !statement.precedences.empty() || !statement.resources.empty() ||
         !statement.starts.empty() || !options.known_precedences.empty() ||
         (!plant.has_stages && has_eligibility(plant, given));
}

/// Whether a limit on the cost may bind apart from the objective's.
bool cost_binds(const Formulation &formulation, const Statement &statement, const Arguments &given,
                std::int64_t base) {
  const bool is_total =
      !statement.objective || statement.objective->total.varimp() == given.cost.varimp();
  return formulation.cost_is_variable ||
         (!is_total && given.origin + given.cost.max() < base + base / 4);
}

pm_wct_instance instance_of(const Plant &plant) {
  return {plant.jobs(), static_cast<std::int64_t>(plant.count()), plant.p.data(), plant.w.data()};
}

/// Whether the optimum without rules is cheap to prove. The cost's own propagator then adds little
/// to the time at the root, and is the better one for rules that hardly bind.
bool plain_is_cheap(const Book &book) {
  const pm_wct_instance instance = instance_of(book.plant);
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

/// Returns null if a book is not worth while, or too large. May add to the known limits.
std::shared_ptr<Book> make_book(Plant plant, const Arguments &given, const Formulation &formulation,
                                const Statement &statement, Options &options) {
  const bool differs = !plant.table.empty() || plant.has_absence;
  const bool stands_alone = differs || !formulation.curves.empty();
  const bool with_times =
      given.start.size() > 0 && (stands_alone || has_short_horizon(plant, given.start));
  const bool leads =
      stands_alone || (with_times && adds_to_starts(plant, given, statement, options));
  const bool only_limits = leads || find_limits(formulation, plant.p, options.known_limits);
  if (!formulation.has_objective || !(leads || adds_to_limits(formulation, given, only_limits))) {
    return nullptr;
  }
  auto book =
      std::make_shared<Book>(std::move(plant), given, formulation, statement, options, with_times);
  book->stands_alone = stands_alone;
  book->leads = leads;
  book->may_idle = book->may_idle && !leads;
  return book->prepared == nullptr ? nullptr : book;
}

/// The cost's own propagator for the forms without start times gives way, if nothing needs it.
void post_beside_cost(Home home, Book &book, const Arguments &given, const Formulation &formulation,
                      const Statement &statement, Options options, const PostCost &post_cost) {
  const pm_wct_instance instance = instance_of(book.plant);
  std::int64_t base = 0;
  check_status(given.name, ::pm_wct_base(&instance, &base));
  const bool may_yield = given.start.size() == 0 && vbd(options.level) == IPL_DEF &&
                         !cost_binds(formulation, statement, given, base);
  if (may_yield && !(book.may_idle && plain_is_cheap(book))) {
    options.level = IPL_VAL;
    book.may_idle = false;
  }
  post_cost(options);
  if (!home.failed()) {
    book.cost_yields = may_yield ? Assignment::Propagator::yields_of_last(home) : nullptr;
    GECODE_ME_FAIL(IntView(given.cost).gq(home, static_cast<long long>(base - given.origin)));
  }
}

} // namespace

void post(Home home, Arguments given, const Statement &statement, Options options,
          const PostCost &post_cost) {
  GECODE_POST;
  Plant plant(home, statement, given);
  const std::size_t pairs = plant.count() * plant.jobs();
  if (!plant.fits() || pairs == 0 || pairs > MOST_LIMITED_PAIRS ||
      (pairs > PM_WCT_MAX_RULED_PAIRS && statement.rules.empty()) ||
      vbd(options.level) == IPL_VAL) {
    post_cost(options);
    return;
  }
  const Formulation formulation(statement, given);
  const std::shared_ptr<Book> book =
      make_book(std::move(plant), given, formulation, statement, options);
  if (book == nullptr || book->leads) {
    const bool is_idle = book != nullptr && book->stands_alone && vbd(options.level) == IPL_DEF;
    options.level = is_idle ? IPL_VAL : options.level;
    post_cost(options);
  } else {
    post_beside_cost(home, *book, given, formulation, statement, options, post_cost);
  }
  if (book != nullptr && !home.failed()) {
    post_node(home, book, formulation, statement, given);
  }
}

} // namespace PmWct::Ruled
