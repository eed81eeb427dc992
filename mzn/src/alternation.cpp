// Only a complete search that runs to its end, or a failed root, ends the alternation. So the
// neighbourhoods can neither lose a solution nor claim an optimum.
#include "alternation.hh"

#include "engines.hh"
#include "foresight.hh"
#include "handover.hh"
#include "rules/hooks.hh"

#include <array>
#include <numeric>
#include <optional>
#include <random>

namespace PmWct::Fzn {
namespace {

namespace Search = Gecode::Search;

// Effort is repeatable, in units of about a nanosecond.
constexpr double FIRST_PROOF_EFFORT = 2e7;
constexpr double PROOF_GROWTH = 1.3;
constexpr double NEIGHBOURHOOD_EFFORT = 5e6;
constexpr double EFFORT_PER_NODE_AND_JOB = 200;
/// A search is not cut off before it has failed this often, so that it gets to the end of a dive.
constexpr unsigned long LEAST_FAILURES = 10;
/// What a planner's work counts towards the neighbourhoods' share, as it mostly does better alone.
constexpr double PLANNING_WEIGHT = 0.5;

/// Picks the jobs that a search near the best solution may move.
class Neighbourhoods {
public:
  explicit Neighbourhoods(unsigned int seed) : random(seed) {}

  /// `machine` holds the best solution's machines in Smith's order.
  std::vector<bool> pick(const Gecode::IntVarArray &machine) {
    const int n = machine.size();
    kind = below(KINDS);
    sizes[kind] = std::clamp<double>(sizes[kind], 2, std::max(2, n));
    const int size = static_cast<int>(sizes[kind]);
    std::vector<bool> movable(n);
    if (kind == ONE_STRETCH || kind == TWO_STRETCHES) {
      for (int stretch = 0; stretch <= kind; stretch++) {
        take(movable, size / (kind + 1), [](int /*job*/) { return true; });
      }
    } else if (kind == TWO_MACHINES) {
      const int one = machine[below(n)].val();
      const int other = machine[below(n)].val();
      take(movable, size,
           [&](int j) { return machine[j].val() == one || machine[j].val() == other; });
    } else {
      take(movable, size, [&](int /*job*/) { return below(n) < 2 * size; });
    }
    return movable;
  }

  /// Sizes settle where about half the searches are cut off.
  void adapt(bool cut_off) {
    sizes[kind] *= cut_off ? 0.9 : 1.1;
  }

private:
  enum Kind {
    ONE_STRETCH,
    TWO_STRETCHES,
    TWO_MACHINES,
    SCATTERED,
    KINDS
  };

  int below(int count) {
    return static_cast<int>(random() % static_cast<unsigned int>(count));
  }

  /// Marks `count` wanted jobs in a row, going round the end.
  template <class Wanted> void take(std::vector<bool> &movable, int count, Wanted wanted) {
    const int n = static_cast<int>(movable.size());
    const int start = below(n);
    for (int i = 0; i < n && count > 0; i++) {
      if (wanted((start + i) % n)) {
        movable[(start + i) % n] = true;
        count--;
      }
    }
  }

  std::mt19937 random;
  int kind = ONE_STRETCH;
  std::array<double, KINDS> sizes{16, 16, 16, 16};
};

class Alternation : public Search::Base<Model>, public Search::Stop {
public:
  using Search::Base<Model>::operator new;
  using Search::Base<Model>::operator delete;

  Alternation(Model &model, const Model *known, const Search::Options &settings, Monitor &observer,
              unsigned int seed)
      : root(static_cast<Model *>(model.clone())),
        best(known == nullptr ? nullptr : static_cast<Model *>(known->clone())), options(settings),
        limits(std::exchange(options.stop, this)), monitor(observer), neighbourhoods(seed),
        node_effort(EFFORT_PER_NODE_AND_JOB * model.decisions.size()),
        planning_work(Ruled::planning_work(model)) {}

  Model *next() override {
    while (!limited && (search != nullptr || start_search())) {
      if (auto *solution = static_cast<Model *>(search->next())) {
        best.reset(static_cast<Model *>(solution->clone()));
        improved = true;
        has_solution = true;
        return solution;
      }
      end_search();
    }
    end_foresight();
    return nullptr;
  }

  [[nodiscard]] Search::Statistics statistics() const override {
    return search == nullptr ? past : Search::Statistics(past) += search->statistics();
  }

  [[nodiscard]] bool stopped() const override {
    return limited;
  }

private:
  bool stop(const Search::Statistics &so_far, const Search::Options &settings) override {
    if (limits->stop(Search::Statistics(past) += so_far, settings)) {
      limited = true;
    }
    const bool may_end = so_far.fail >= LEAST_FAILURES || (has_solution && planning() > allowance);
    return limited || (may_end && effort(so_far) > allowance);
  }

  [[nodiscard]] double planning() const {
    return PLANNING_WEIGHT * static_cast<double>(planning_work() - planning_at_start);
  }

  [[nodiscard]] double effort(const Search::Statistics &so_far) const {
    return static_cast<double>(monitor.work - work_at_start) + planning() +
           node_effort * static_cast<double>(so_far.node + 1);
  }

  void end_foresight() {
    if (foresight) {
      foresight->end();
      foresight.reset();
    }
  }

  /// Returns false if no better solution is left.
  bool start_search() {
    proving = best == nullptr || credit <= 0 || (foresight && foresight->has_news());
    if (proving) {
      end_foresight();
    }
    work_at_start = monitor.work;
    planning_at_start = planning_work();
    if (std::exchange(improved, false)) {
      root->constrain(*best);
    }
    if (root->status(past) == Gecode::SS_FAILED) {
      return false;
    }
    if (root->on_restart != nullptr) {
      (*root->on_restart)(*root);
    }
    allowance = proving ? proof_effort : NEIGHBOURHOOD_EFFORT;
    Search::Options settings = options;
    settings.clone = false;
    settings.threads = proving && branches_much ? options.threads : 1;
    if (!foresight) {
      monitor.threads = proving && branches_much ? 1 : count_threads(options);
    }
    if (!proving && !foresight) {
      foresight.emplace(*root, Foresight::PLANNERS, past);
    }
    // A parallel search may be cut off with a solution still on its way.
    settings.nogoods_limit = proving && options.threads == 1 ? Search::Config::nogoods_limit : 0;
    records_nogoods = settings.nogoods_limit > 0;
    search.reset(new_engine(proving ? clone_root() : neighbourhood(), settings, true));
    return true;
  }

  [[nodiscard]] Model *clone_root() const {
    return static_cast<Model *>(root->clone());
  }

  Model *neighbourhood() {
    const std::vector<bool> movable = neighbourhoods.pick(best->decisions);
    Model *near = clone_root();
    if (planning_work() > 0) {
      Ruled::skip_planning(*near);
    }
    for (int j = 0; j < near->decisions.size(); j++) {
      if (!movable[j] && near->decisions[j].in(best->decisions[j].val())) {
        rel(*near, near->decisions[j], Gecode::IRT_EQ, best->decisions[j].val());
      }
    }
    return near;
  }

  void end_search() {
    const double spent = effort(search->statistics());
    if (!proving) {
      neighbourhoods.adapt(search->stopped());
      credit -= improved ? 0 : spent;
      share = improved ? 1 : share;
    } else if (!search->stopped()) {
      root->fail();
    } else {
      branches_much = planning() < PLANNING_WEIGHT * spent / 2;
      // A planner's threads work side by side, and the neighbourhoods' share is one of time.
      credit = (spent - planning() + planning() / monitor.threads) * share;
      share = std::max(0.2, share * 0.8);
      proof_effort *= PROOF_GROWTH;
      if (records_nogoods) {
        search->nogoods().post(*root);
      }
    }
    Search::Statistics done = search->statistics();
    done.restart = search->stopped() && proving ? 1 : 0;
    // Until the engine is gone, its threads may read the statistics.
    search.reset();
    past += done;
  }

  std::unique_ptr<Model> root;
  std::unique_ptr<Model> best;
  Search::Options options;
  Search::Stop *limits;
  Monitor &monitor;
  Neighbourhoods neighbourhoods;
  double node_effort;
  std::function<std::uint64_t()> planning_work;
  /// For the search threads, which may not read `best`.
  std::atomic<bool> has_solution{best != nullptr};
  Search::Statistics past;
  std::atomic<bool> limited{false};
  bool improved = false;
  double proof_effort = FIRST_PROOF_EFFORT;
  /// What fruitless neighbourhoods may still spend, and their next share of a proof's effort.
  double credit = 0;
  double share = 1;

  bool proving = true;
  /// In the last proof, Gecode's search had more use for threads than a planner.
  bool branches_much = false;
  bool records_nogoods = false;
  double allowance = 0;
  std::uint64_t work_at_start = 0;
  std::uint64_t planning_at_start = 0;
  /// During the neighbourhoods.
  std::optional<Foresight> foresight;
  std::unique_ptr<Search::Engine> search;
};

} // namespace

std::unique_ptr<Search::Base<Model>> make_alternation(Model &model, const Model *known,
                                                      const Search::Options &settings,
                                                      Monitor &monitor, unsigned int seed) {
  return std::make_unique<Alternation>(model, known, settings, monitor, seed);
}

} // namespace PmWct::Fzn
