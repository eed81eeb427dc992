// Each open job in Smith's order goes where it ends first. Every node costs a pass over all jobs,
// so a choice decides a whole block of them, or rules that out. Blocks halve after a failure and
// double after a success, and the smallest is one variable.
#include "shop/list_search.hh"

namespace PmWct {
namespace {

using namespace Gecode;
using Int::IntView;

/// Of a job's machines, it looks at only so many.
constexpr int MOST_TRIED_VALUES = 1024;

struct Listing {
  Durations durations;
  std::vector<std::uint32_t> order;
};

/// Pairs of a variable's place among the machines and then the starts, and its value.
using Decisions = std::vector<std::pair<int, int>>;

class Block : public Choice {
public:
  Block(const Brancher &brancher, Decisions all) : Choice(brancher, 2), decisions(std::move(all)) {}

  void archive(Archive &archive) const override {
    Choice::archive(archive);
    archive << static_cast<int>(decisions.size());
    for (const auto &[place, value] : decisions) {
      archive << place << value;
    }
  }

  Decisions decisions;
};

/// The least value from `time` on, or else the least of all.
int value_from(IntView start, std::int64_t time) {
  for (Int::ViewRanges<IntView> range(start); range(); ++range) {
    if (range.max() >= time) {
      return static_cast<int>(std::max<std::int64_t>(range.min(), time));
    }
  }
  return start.min();
}

class ListSearch : public Brancher {
public:
  ListSearch(Home home, std::shared_ptr<const Listing> jobs, const IntVarArgs &variables)
      : Brancher(home), listing(std::move(jobs)), views(home, variables), block(views.size()) {
    home.notice(*this, AP_DISPOSE);
  }

  bool status(const Space & /*home*/) const override {
    return !views.assigned();
  }

  const Choice *choice(Space & /*home*/) override {
    Loads loads;
    for (const std::uint32_t job : listing->order) {
      if (const int j = static_cast<int>(job); !is_open(j)) {
        add(loads, j, views[j].val(), is_timed() ? start_of(j).val() : loads[views[j].val()]);
      }
    }
    Decisions decisions;
    for (std::size_t i = 0; i < listing->order.size() && static_cast<int>(decisions.size()) < block;
         i++) {
      if (const int job = static_cast<int>(listing->order[i]); is_open(job)) {
        place(loads, job, decisions);
      }
    }
    decisions.resize(std::min<std::size_t>(decisions.size(), block));
    return new Block(*this, std::move(decisions));
  }

  const Choice *choice(const Space & /*home*/, Archive &archive) override {
    int size = 0;
    archive >> size;
    Decisions decisions(size);
    for (auto &[place, value] : decisions) {
      archive >> place >> value;
    }
    return new Block(*this, std::move(decisions));
  }

  ExecStatus commit(Space &home, const Choice &choice, unsigned int alternative) override {
    IntVarArgs variables;
    IntArgs values;
    for (const auto &[place, value] : static_cast<const Block &>(choice).decisions) {
      variables << views[place];
      values << value;
      if (alternative == 0) {
        GECODE_ME_CHECK(views[place].eq(home, value));
      }
    }
    block = alternative == 0 ? 2 * values.size() : std::max(values.size() / 2, 1);
    if (alternative > 0) {
      rel(home, variables, IRT_NQ, values);
    }
    return home.failed() ? ES_FAILED : ES_OK;
  }

  void print(const Space & /*home*/, const Choice &choice, unsigned int alternative,
             std::ostream &out) const override {
    out << (alternative == 0 ? "the" : "not the") << " list schedule's next "
        << static_cast<const Block &>(choice).decisions.size() << " values";
  }

  Actor *copy(Space &home) override {
    return new (home) ListSearch(home, *this);
  }

  std::size_t dispose(Space &home) override {
    home.ignore(*this, AP_DISPOSE);
    std::destroy_at(&listing);
    (void)Brancher::dispose(home);
    return sizeof(*this);
  }

private:
  /// When each machine is free.
  using Loads = std::unordered_map<int, std::int64_t>;

  ListSearch(Space &home, ListSearch &other)
      : Brancher(home, other), listing(other.listing), block(other.block) {
    views.update(home, other.views);
  }

  [[nodiscard]] bool is_timed() const {
    return views.size() > listing->durations.jobs();
  }
  [[nodiscard]] IntView start_of(int job) const {
    return views[listing->durations.jobs() + job];
  }
  [[nodiscard]] bool is_open(int job) const {
    return !views[job].assigned() || (is_timed() && !start_of(job).assigned());
  }

  void add(Loads &loads, int job, int machine, std::int64_t start) const {
    if (const std::int64_t p = listing->durations.on(job, machine); p > 0) {
      loads[machine] = std::max(loads[machine], start + p);
    }
  }

  void place(Loads &loads, int job, Decisions &decisions) const {
    const Durations &durations = listing->durations;
    const std::int64_t release = is_timed() ? start_of(job).min() : 0;
    std::pair<std::int64_t, int> best{INT64_MAX, views[job].min()};
    int left = MOST_TRIED_VALUES;
    for (Int::ViewValues<IntView> value(views[job]); value() && left-- > 0; ++value) {
      const int k = value.val();
      const std::pair own{std::max(loads[k], release) + durations.on(job, k), k};
      best = durations.runs(k) ? std::min(best, own) : best;
    }
    const int machine = best.second;
    std::int64_t start = durations.on(job, machine) > 0 ? loads[machine] : 0;
    if (!views[job].assigned()) {
      decisions.emplace_back(job, machine);
    }
    if (is_timed()) {
      start = block == 1 ? release : value_from(start_of(job), start);
    }
    if (is_timed() && !start_of(job).assigned()) {
      decisions.emplace_back(durations.jobs() + job, static_cast<int>(start));
    }
    add(loads, job, machine, start);
  }

  std::shared_ptr<const Listing> listing;
  ViewArray<IntView> views;
  /// The most variables of the next choice.
  int block;
};

} // namespace

void post_list_search(Home home, const char *name, const Durations &durations,
                      const IntVarArgs &machine, const IntVarArgs &start) {
  std::vector<std::int64_t> shortest;
  shortest.reserve(durations.w.size());
  for (int j = 0; j < durations.jobs(); j++) {
    shortest.push_back(durations.range(j, machine[j]).first);
  }
  const pm_wct_instance jobs{shortest.size(), 1, shortest.data(), durations.w.data()};
  Listing listing{durations, std::vector<std::uint32_t>(jobs.n)};
  check_status(name, pm_wct_smith_order(&jobs, listing.order.data()));
  (void)new (home)
      ListSearch(home, std::make_shared<const Listing>(std::move(listing)), machine + start);
}

} // namespace PmWct
