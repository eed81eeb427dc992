// Carries the formulation and the domains to the core, and prunings back.
#include "rules/node.hh"

#include <numeric>

namespace PmWct::Ruled {
namespace {

// Work is counted in units of about a nanosecond.
constexpr std::uint64_t FIRST_WORK = 3'000'000'000;
/// Where the cost has a strong bound of its own.
constexpr std::uint64_t LESSER_FIRST_WORK = 500'000'000;
/// The most for all the nodes of one dive.
constexpr std::uint64_t DIVE_WORK = 4'000'000'000;
constexpr int STEPS = 40;
/// Of any job on any machine.
constexpr std::int64_t MOST_STARTS = 4'000'000;

std::int64_t clamped(Wide objective) {
  return static_cast<std::int64_t>(std::clamp<Wide>(objective, -BEYOND, BEYOND));
}

void raise(std::atomic<std::int64_t> &bound, std::int64_t least) {
  for (std::int64_t known = bound; known < least && !bound.compare_exchange_weak(known, least);) {
  }
}

template <class Variables>
std::vector<std::uint8_t> allowed_pairs(const Machines &machines, const Variables &machine) {
  const auto m = static_cast<std::size_t>(machines.count());
  std::vector<std::uint8_t> allowed(m * static_cast<std::size_t>(machine.size()));
  for (int j = 0; j < machine.size(); j++) {
    for (Gecode::Int::ViewRanges<IntView> range{IntView(machine[j])}; range(); ++range) {
      std::fill_n(&allowed[j * m + machines.index(range.min())], range.width(), 1);
    }
  }
  return allowed;
}

struct Windows {
  std::vector<std::int64_t> earliest;
  std::vector<std::int64_t> latest;
};

/// Returns none if the core's networks in time would be too large. The bound without them holds.
Windows windows_of(const JobArguments &jobs, const Gecode::IntVarArgs &start, std::size_t pairs) {
  Windows windows;
  std::int64_t unit = 0;
  std::int64_t last_release = 0;
  std::int64_t load = 0;
  for (int j = 0; j < start.size(); j++) {
    windows.earliest.push_back(std::max(start[j].min(), 0));
    windows.latest.push_back(start[j].max());
    unit = std::gcd(unit, std::gcd(jobs.p[j], windows.earliest[j]));
    last_release = std::max(last_release, windows.earliest[j]);
    load += jobs.p[j];
  }
  const bool fits = Wide{last_release + load} * pairs <= Wide{MOST_STARTS} * unit;
  return fits ? windows : Windows{};
}

std::vector<pm_wct_variable> variables_of(const Formulation &formulation) {
  std::vector<pm_wct_variable> variables;
  for (const Statement::Term &term : formulation.variables) {
    variables.push_back(term.integer.varimp() != nullptr
                            ? pm_wct_variable{term.integer.min(), term.integer.max(), 0}
                            : pm_wct_variable{0, 1, 0});
  }
  return variables;
}

} // namespace

Book::Book(JobArguments arguments, const Gecode::IntVarArgs &start, const Formulation &formulation,
           const Statement &statement, std::shared_ptr<Monitor> observer)
    : unit(formulation.unit), constant(formulation.constant), jobs(std::move(arguments)),
      machines(formulation.machines), smith_order(jobs.p.size()), monitor(std::move(observer)),
      prepared(nullptr, pm_wct_rulebook_free),
      scale(statement.objective ? statement.objective->scale : 1),
      reports_bound(statement.objective.has_value()) {
  std::vector<bool> is_ruled(formulation.pairs + formulation.variables.size());
  std::vector<pm_wct_rule> rules;
  for (const Formulation::Row &row : formulation.rows) {
    rules.push_back({row.entries.data(), row.entries.size(), row.min, row.max});
    for (const pm_wct_entry &entry : row.entries) {
      is_ruled[entry.column] = true;
    }
  }
  std::vector<std::int64_t> fee(formulation.pairs);
  std::vector<pm_wct_variable> variables = variables_of(formulation);
  for (const auto &[column, weight] : formulation.objective) {
    const bool is_fee = formulation.is_placement(column);
    (is_fee ? fee[column] : variables[column - formulation.pairs].cost) = weight;
    if (!is_fee && is_ruled[column]) {
      priced.push_back(static_cast<int>(column - formulation.pairs));
    }
  }
  const bool has_fees =
      std::any_of(fee.begin(), fee.end(), [](std::int64_t own) { return own != 0; });
  may_idle = formulation.cost_factor > 0 && priced.empty() && !has_fees;
  const std::vector<std::uint8_t> allowed = allowed_pairs(machines, formulation.machine);
  const Windows windows = windows_of(jobs, start, formulation.pairs);
  const bool timed = !windows.earliest.empty();
  const pm_wct_model model{jobs.on(machines.count()),
                           allowed.data(),
                           fee.data(),
                           formulation.cost_factor,
                           0,
                           variables.data(),
                           variables.size(),
                           rules.data(),
                           rules.size(),
                           timed ? windows.earliest.data() : nullptr,
                           timed ? windows.latest.data() : nullptr};
  pm_wct_rulebook *made = nullptr;
  const pm_wct_status status = pm_wct_rulebook_new(&model, &made);
  prepared.reset(made);
  if (status != PM_WCT_ERROR_DOES_NOT_FIT && status != PM_WCT_ERROR_OVERFLOW) {
    check_status(NAME, status);
    check_status(NAME, pm_wct_smith_order(&model.instance, smith_order.data()));
  }
}

pm_wct_options Book::core_options(std::uint64_t work_limit) const {
  pm_wct_options options{};
  options.work_limit = work_limit;
  options.context = const_cast<Book *>(this);
  options.stop = [](void *context) { return static_cast<const Book *>(context)->stopped(); };
  return options;
}

std::int64_t Book::most_objective(Wide rank) const {
  return clamped(floor_div(std::abs(std::int64_t{scale}) * rank - constant, unit));
}

std::int64_t Book::least_rank(std::int64_t objective) const {
  const Wide rank = -floor_div(-constant - unit * objective, std::abs(std::int64_t{scale}));
  return static_cast<std::int64_t>(std::clamp<Wide>(rank, INT64_MIN, INT64_MAX));
}

// The core was not asked about objectives above the first ceiling.
void Book::prove(std::int64_t least) {
  least = std::min(least, first_ceiling + 1);
  raise(bound, least);
  if (monitor != nullptr && reports_bound && least > -BEYOND && least < BEYOND) {
    raise(monitor->objective_bound, least_rank(least));
  }
}

Node::Node(Gecode::Home home, std::shared_ptr<Book> shared, const Gecode::IntVarArgs &machine_views,
           const Gecode::IntVarArgs &start_views, const Gecode::IntVarArgs &variable_views,
           const Gecode::IntVarArgs &total_view, IntView cost_view)
    : LocalObject(home), book(std::move(shared)), machine(home, machine_views),
      start(home, start_views), variables(home, variable_views), total(home, total_view),
      cost(cost_view) {
  home.notice(*this, Gecode::AP_DISPOSE);
}

Node::Node(Gecode::Space &home, Node &other)
    : LocalObject(home, other), book(other.book), resting(other.resting), plans(other.plans),
      learned(other.learned), own_floor(other.own_floor), own_ceiling(other.own_ceiling) {
  machine.update(home, other.machine);
  start.update(home, other.start);
  variables.update(home, other.variables);
  total.update(home, other.total);
  cost.update(home, other.cost);
}

Gecode::Actor *Node::copy(Gecode::Space &home) {
  return new (home) Node(home, *this);
}

std::size_t Node::dispose(Gecode::Space &home) {
  home.ignore(*this, Gecode::AP_DISPOSE);
  std::destroy_at(&book);
  std::destroy_at(&learned);
  return sizeof(*this);
}

std::int64_t Node::floor() const {
  if (total.size() == 0) {
    return own_floor;
  }
  return book->most_objective(book->scale > 0 ? total[0].min() : -total[0].max());
}

std::int64_t Node::ceiling() const {
  if (total.size() == 0) {
    return own_ceiling;
  }
  return book->most_objective(book->scale > 0 ? total[0].max() : -total[0].min());
}

Gecode::ExecStatus Node::raise_floor(Gecode::Space &home, std::int64_t least) {
  own_floor = std::max(own_floor, least);
  if (own_floor > ceiling()) {
    return Gecode::ES_FAILED;
  }
  if (total.size() > 0 && least > -BEYOND) {
    const long long rank = std::max<std::int64_t>(book->least_rank(least), -INT_MAX);
    GECODE_ME_CHECK(book->scale > 0 ? total[0].gq(home, rank) : total[0].lq(home, -rank));
  }
  return Gecode::ES_OK;
}

void Node::lower_ceiling(std::int64_t most) {
  own_ceiling = std::min(own_ceiling, book->most_objective(most));
}

/// Falls whenever a query's domains shrink.
std::uint64_t Node::size() const {
  std::uint64_t values = 0;
  for (const IntView view : machine) {
    values += view.size();
  }
  for (const IntView view : variables) {
    values += static_cast<std::uint64_t>(std::int64_t{view.max()} - view.min());
  }
  return values;
}

Node::Domains Node::domains() const {
  Domains all{allowed_pairs(book->machines, machine), {}, {}};
  for (const IntView view : variables) {
    all.min.push_back(view.min());
    all.max.push_back(view.max());
  }
  return all;
}

/// Returns the bound.
std::int64_t Node::query(Domains &left, Learned &next) const {
  std::vector<double> share(left.allowed.size());
  const pm_wct_rule_query question{left.allowed.data(), left.min.data(),  left.max.data(),
                                   next.ceiling,        next.memo.data(), STEPS,
                                   share.data()};
  const auto n = static_cast<std::size_t>(machine.size());
  const std::uint64_t first_work = book->may_idle ? LESSER_FIRST_WORK : FIRST_WORK;
  const pm_wct_options options = book->core_options(learned ? DIVE_WORK / n : first_work);
  pm_wct_rule_answer answer{};
  check_status(NAME, pm_wct_rulebook_filter(book->prepared.get(), &question, &options, &answer));
  book->filter_work += answer.work;
  if (book->monitor != nullptr) {
    book->monitor->work += answer.work;
  }
  const std::size_t m = share.size() / n;
  next.favourites.assign(n, {0, -1});
  for (std::size_t column = 0; column < share.size(); column++) {
    Favourite &best = next.favourites[column / m];
    if (left.allowed[column] != 0 && share[column] > best.share) {
      best = {book->machines.value(static_cast<std::uint32_t>(column % m)), share[column]};
    }
  }
  return answer.bound;
}

Gecode::ExecStatus Node::prune(Gecode::Space &home, const Domains &left) {
  const auto m = static_cast<std::size_t>(book->machines.count());
  for (std::size_t column = 0; column < left.allowed.size(); column++) {
    if (left.allowed[column] == 0) {
      const int value = book->machines.value(static_cast<std::uint32_t>(column % m));
      GECODE_ME_CHECK(machine[static_cast<int>(column / m)].nq(home, value));
    }
  }
  for (int i = 0; i < variables.size(); i++) {
    GECODE_ME_CHECK(variables[i].gq(home, static_cast<long long>(left.min[i])));
    GECODE_ME_CHECK(variables[i].lq(home, static_cast<long long>(left.max[i])));
  }
  return Gecode::ES_OK;
}

Gecode::ExecStatus Node::filter(Gecode::Space &home) {
  if (learned && (book->idles || (learned->size == size() && learned->ceiling == ceiling()))) {
    return Gecode::ES_OK;
  }
  const auto next = learned ? std::make_shared<Learned>(*learned) : std::make_shared<Learned>();
  next->memo.resize(pm_wct_rulebook_memo_bytes(book->prepared.get()) / sizeof(next->memo[0]) + 1);
  next->ceiling = ceiling();
  Domains left = domains();
  const std::int64_t bound = query(left, *next);
  if (!learned) {
    book->first_ceiling = next->ceiling;
    book->idles = book->may_idle && bound <= floor();
    if (book->cost_yields != nullptr) {
      *book->cost_yields = !book->idles;
    }
    book->prove(bound);
  }
  learned = next;
  GECODE_ES_CHECK(raise_floor(home, bound));
  GECODE_ES_CHECK(prune(home, left));
  next->size = size();
  return Gecode::ES_OK;
}

Node::Favourite Node::favourite(int job) const {
  return learned ? learned->favourites[job] : Favourite{};
}

} // namespace PmWct::Ruled
