// Carries the domains to the core, and prunings back.
#include "rules/node.hh"

namespace PmWct::Ruled {
namespace {

// Work is counted in units of about a nanosecond.
constexpr std::uint64_t FIRST_WORK = 3'000'000'000;
/// Where the cost has a strong bound of its own.
constexpr std::uint64_t LESSER_FIRST_WORK = 500'000'000;
/// Where the planner will find its own prices before the search needs the filter's.
constexpr std::uint64_t LEAST_FIRST_WORK = 50'000'000;
/// The most for all the nodes of one dive.
constexpr std::uint64_t DIVE_WORK = 4'000'000'000;
constexpr int STEPS = 40;

} // namespace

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
  // Gecode 6.2's own width() overflows on a range that is wider than the largest int.
  const auto width_of = [](IntView view) {
    return static_cast<std::uint64_t>(std::int64_t{view.max()} - view.min() + 1);
  };
  std::uint64_t values = 0;
  for (const IntView view : machine) {
    values += view.size();
  }
  for (const IntView view : variables) {
    values += width_of(view);
  }
  for (int j = 0; j < start.size() && book->stands_alone; j++) {
    values += width_of(start[j]);
  }
  return values;
}

Node::Domains Node::domains() const {
  Domains all{allowed_pairs(book->plant, machine), {}, {}, {}, {}};
  for (int j = 0; j < start.size() && book->stands_alone; j++) {
    all.earliest.push_back(start[j].min());
    all.latest.push_back(start[j].max());
  }
  for (const IntView view : variables) {
    all.min.push_back(view.min());
    all.max.push_back(view.max());
  }
  return all;
}

/// Returns the bound.
std::int64_t Node::query(Domains &left, Learned &next) const {
  const Plant &plant = book->plant;
  std::vector<double> share(left.allowed.size());
  std::vector<double> mean_start(plant.jobs());
  const bool has_starts = !left.earliest.empty();
  const pm_wct_rule_query question{left.allowed.data(),
                                   left.min.data(),
                                   left.max.data(),
                                   next.ceiling,
                                   next.memo.data(),
                                   STEPS,
                                   share.data(),
                                   has_starts ? left.earliest.data() : nullptr,
                                   has_starts ? left.latest.data() : nullptr,
                                   mean_start.data()};
  const std::uint64_t first_work = book->leads      ? LEAST_FIRST_WORK
                                   : book->may_idle ? LESSER_FIRST_WORK
                                                    : FIRST_WORK;
  const pm_wct_options options =
      book->core_options(learned ? DIVE_WORK / plant.jobs() : first_work);
  pm_wct_rule_answer answer{};
  check_status(NAME, pm_wct_rulebook_filter(book->prepared.get(), &question, &options, &answer));
  book->filter_work += answer.work;
  if (book->monitor != nullptr) {
    book->monitor->work += answer.work;
  }
  next.favourites.assign(plant.jobs(), {0, -1, 0});
  double sum = 0;
  for (std::size_t column = 0; column < share.size(); column++) {
    const std::size_t job = column / plant.count();
    const std::size_t k = column % plant.count();
    sum = share[column] + (k > 0 && plant.value_of[k - 1] == plant.value_of[k] ? sum : 0);
    if (left.allowed[column] != 0 && sum > next.favourites[job].share) {
      next.favourites[job] = {plant.value_of[k], sum, mean_start[job]};
    }
  }
  return answer.bound;
}

// The machines of one value are interchangeable, so the core keeps all of them or none.
Gecode::ExecStatus Node::prune(Gecode::Space &home, const Domains &left) {
  const std::size_t m = book->plant.count();
  for (std::size_t column = 0; column < left.allowed.size(); column++) {
    if (left.allowed[column] == 0) {
      GECODE_ME_CHECK(
          machine[static_cast<int>(column / m)].nq(home, book->plant.value_of[column % m]));
    }
  }
  for (int j = 0; j < static_cast<int>(left.earliest.size()); j++) {
    if (must_run(j)) {
      GECODE_ME_CHECK(start[j].gq(home, static_cast<long long>(left.earliest[j])));
      GECODE_ME_CHECK(start[j].lq(home, static_cast<long long>(left.latest[j])));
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

bool Node::must_run(int job) const {
  return !book->plant.has_absence || !machine[job].in(book->plant.value_of.back());
}

bool Node::is_decided() const {
  bool decided = machine.assigned();
  for (int j = 0; j < start.size() && decided; j++) {
    decided = start[j].assigned() || !must_run(j);
  }
  return decided;
}

Node::Favourite Node::favourite(int job) const {
  return learned ? learned->favourites[job] : Favourite{};
}

} // namespace PmWct::Ruled
