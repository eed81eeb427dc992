// Decides how long the planner may hold up the branching, and turns its solutions into offers.
#include "rules/guide.hh"

#include <numeric>

namespace PmWct::Ruled {
namespace {

// Work is counted in units of about a nanosecond.
constexpr std::int64_t SLICE = 20'000'000;
/// For a first solution, and then after each one that the model has not yet accepted.
constexpr std::int64_t FIRST_PATIENCE = 2'000'000'000;
constexpr std::int64_t LATER_PATIENCE = 200'000'000;
/// Once this much work, and half of all, has brought nothing, the search gets a turn.
constexpr std::uint64_t LONG_STALL = 10'000'000'000;
/// If the root took more, for rules that hardly bind, the cost's own search has the first try.
constexpr std::uint64_t SLOW_PRICING = 400'000'000;
/// Once the search branches, the planner works this many times less than the filter.
constexpr std::uint64_t SIDE_SHARE = 3;

/// Renames the machines so that they are first used in rising order along `order`.
std::vector<int> renamed(const Book &book, const std::int32_t *machine,
                         const std::vector<std::uint32_t> &order) {
  std::vector<int> name(book.plant.count(), -1);
  std::vector<int> values(order.size());
  int used = 0;
  for (const std::uint32_t job : order) {
    int &own = name[machine[job]];
    own = own < 0 ? used++ : own;
    values[job] = book.plant.value_of[own];
  }
  return values;
}

/// Of the machines of one value, a job takes the one that is free first.
std::vector<std::int32_t> core_machines(const Plant &plant, const Node &node) {
  std::vector<int> order(plant.jobs());
  std::iota(order.begin(), order.end(), 0);
  if (node.start.size() > 0) {
    std::sort(order.begin(), order.end(),
              [&](int a, int b) { return node.start[a].min() < node.start[b].min(); });
  }
  std::vector<std::int32_t> machine(plant.jobs());
  std::vector<std::int64_t> free_at(plant.count());
  for (const int job : order) {
    auto [k, end] = plant.machines_of(plant.values.index(node.machine[job].val()));
    for (std::size_t other = k + 1; other < end; other++) {
      k = free_at[other] < free_at[k] ? other : k;
    }
    machine[job] = static_cast<std::int32_t>(k);
    if (node.start.size() > 0 && plant.duration(job, k) > 0) {
      free_at[k] = node.start[job].min() + plant.duration(job, k);
    }
  }
  return machine;
}

} // namespace

// Constraints that break symmetry would refuse the planner's own names for the machines.
void Guide::make_offers(const pm_wct_planner_result &result) {
  std::vector<std::uint32_t> by_index(book->smith_order.size());
  std::iota(by_index.begin(), by_index.end(), 0);
  std::vector<int> own;
  own.reserve(by_index.size());
  for (const std::uint32_t job : by_index) {
    own.push_back(book->plant.value_of[result.machine[job]]);
  }
  std::vector<int> priced;
  for (const int variable : book->priced) {
    priced.push_back(static_cast<int>(result.value[variable]));
  }
  // A start beyond Gecode's integers becomes one that fits no domain.
  std::vector<int> start(has_starts ? own.size() : 0);
  for (std::size_t job = 0; job < start.size(); job++) {
    const int time = static_cast<int>(std::min<std::int64_t>(result.start[job], INT_MAX));
    start[job] = book->plant.runs(result.machine[job]) ? time : NO_START;
  }
  offers.clear();
  std::vector<std::vector<int>> names{own};
  if (book->plant.is_plain()) {
    names.push_back(renamed(*book, result.machine, book->smith_order));
    names.push_back(renamed(*book, result.machine, by_index));
  }
  for (std::vector<int> &values : names) {
    values.insert(values.end(), start.begin(), start.end());
    const auto is_same = [&](const Offer &offer) { return offer.values == values; };
    if (std::none_of(offers.begin(), offers.end(), is_same)) {
      offers.push_back({++offers_made, std::move(values), priced});
    }
  }
}

pm_wct_planner *Guide::open_planner() {
  if (planner == nullptr) {
    pm_wct_planner *made = nullptr;
    check_status(NAME, pm_wct_planner_new(book->prepared.get(), &made));
    planner.reset(made);
  }
  return planner.get();
}

/// Returns the work done.
std::int64_t Guide::advance() {
  const pm_wct_options options = book->core_options(SLICE);
  pm_wct_planner_result result{};
  check_status(NAME,
               pm_wct_planner_advance(open_planner(), book->first_ceiling, &options, &result));
  return take_over(result);
}

/// Returns the work done.
std::int64_t Guide::take_over(const pm_wct_planner_result &result) {
  if (!std::exchange(started, true)) {
    patience = FIRST_PATIENCE;
  }
  if (book->monitor != nullptr) {
    book->monitor->states += result.states;
  }
  const std::int64_t work = std::max(SLICE / 20, static_cast<std::int64_t>(result.work));
  book->planner_work += static_cast<std::uint64_t>(work);
  const std::int64_t known = book->bound;
  book->prove(result.bound);
  if (known < book->bound || result.objective < best) {
    progress_at = book->planner_work;
  }
  finished = result.finished;
  if (result.objective < best) {
    best = result.objective;
    patience = std::min(patience, LATER_PATIENCE);
    make_offers(result);
  }
  const std::int64_t ceiling = book->first_ceiling;
  if (finished && book->bound < best && book->bound <= ceiling && early_ceiling > ceiling) {
    begin_again(result);
  }
  return work;
}

/// For a planner that has given up. Its networks may fit under the ceiling of the propagated root.
void Guide::begin_again(const pm_wct_planner_result &result) {
  const auto old = std::move(planner);
  early_ceiling.reset();
  finished = false;
  if (result.objective < INT64_MAX) {
    check_status(NAME, pm_wct_planner_offer(open_planner(), result.machine,
                                            has_starts ? result.start : nullptr));
  }
}

std::optional<Offer> Guide::next_offer(const Node &node, const Gecode::IntVarArgs &decisions,
                                       int offered) const {
  const auto has = [](const Gecode::IntVar &variable, int value) {
    return value == NO_START || variable.in(value);
  };
  for (const Offer &offer : offers) {
    if (offer.number > offered && best <= node.ceiling() &&
        std::equal(decisions.begin(), decisions.end(), offer.values.begin(), has)) {
      return offer;
    }
  }
  return std::nullopt;
}

// If the search has ruled out the planner's best objective, it is minimising and the model has
// accepted that solution or a better one. The planner then keeps the lead, unless it stalls.
Guide::Advice Guide::advise(const Node &node, const Gecode::IntVarArgs &decisions, int offered,
                            bool on_top) {
  const std::lock_guard<std::mutex> hold(lock);
  end_errand();
  if (std::optional<Offer> offer = next_offer(node, decisions, offered)) {
    return {std::move(offer)};
  }
  if (finished || book->bound > node.ceiling() || (started && book->stopped())) {
    return {};
  }
  if (!std::exchange(was_asked, true) && book->idles && book->filter_work > SLOW_PRICING) {
    return {};
  }
  if (on_top && best < INT64_MAX && node.ceiling() < best) {
    const bool stalls = book->planner_work - progress_at > std::max(LONG_STALL, progress_at);
    progress_at = stalls ? book->planner_work.load() : progress_at;
    patience = stalls ? 0 : LATER_PATIENCE;
  }
  const bool leads = !started || (on_top && patience > 0);
  if (leads) {
    const std::int64_t work = advance();
    patience -= work;
  } else if (SIDE_SHARE * side_work < book->filter_work) {
    side_work += static_cast<std::uint64_t>(advance());
  }
  return {next_offer(node, decisions, offered), leads};
}

void Guide::learn(const Node &node) {
  const std::lock_guard<std::mutex> hold(lock);
  if (finished || node.floor() >= std::min(best, best_learned)) {
    return;
  }
  best_learned = node.floor();
  Lesson learned{core_machines(book->plant, node), {}, best_learned};
  for (const IntView view : node.start) {
    learned.start.push_back(view.min());
  }
  {
    const std::lock_guard<std::mutex> hold_lesson(lesson_lock);
    lesson = std::move(learned);
  }
  if (errand == nullptr) {
    teach();
  }
}

/// Gives the planner the lesson that waits, and returns its objective, or else INT64_MAX.
std::int64_t Guide::teach() {
  const std::lock_guard<std::mutex> hold(lesson_lock);
  const std::optional<Lesson> given = std::exchange(lesson, std::nullopt);
  if (given) {
    check_status(NAME, pm_wct_planner_offer(open_planner(), given->machine.data(),
                                            has_starts ? given->start.data() : nullptr));
  }
  return given ? given->objective : INT64_MAX;
}

bool Guide::step_ahead(std::int64_t ceiling, const pm_wct_options &options) {
  const std::int64_t taught = teach();
  const pm_wct_planner_result before = ahead;
  check_status(NAME, pm_wct_planner_advance(open_planner(), ceiling, &options, &ahead));
  ahead.work += before.work;
  ahead.states += before.states;
  if (ahead.finished || ahead.objective < std::min(before.objective, taught)) {
    news = true;
  }
  return !ahead.finished;
}

// Before the first filtering there is only the node's own ceiling.
bool Guide::send_ahead(const Node &node) {
  const std::lock_guard<std::mutex> hold(lock);
  if (finished || errand != nullptr) {
    return false;
  }
  const std::int64_t ceiling =
      book->first_ceiling == BEYOND ? node.ceiling() : book->first_ceiling.load();
  const bool is_new = planner == nullptr;
  ahead = {};
  ahead.objective = std::min(best, best_learned);
  news = false;
  errand = Errand::send(book->monitor, [this, ceiling](const pm_wct_options &options) {
    return step_ahead(ceiling, options);
  });
  if (errand != nullptr && is_new) {
    early_ceiling = ceiling;
  }
  return errand != nullptr;
}

// A lesson may change the solution that the result points to, so it comes last.
bool Guide::end_errand() {
  const bool ended = Forerunner::end_errand();
  if (ended) {
    take_over(ahead);
    teach();
  }
  return ended;
}

} // namespace PmWct::Ruled
