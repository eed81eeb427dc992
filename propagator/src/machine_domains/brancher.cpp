// The guided search. A choice puts some jobs on given machines, or else forbids just that
// combination, so the search is complete and lists no solution twice.
#include "machine_domains/assignment.hh"

#include <gecode/int/branch.hh>

#include <mutex>
#include <unordered_map>

namespace PmWct::Assignment {
namespace {

/// Larger instances are decided in blocks, so that a dive has about this many nodes to clone.
constexpr int DIVE_LENGTH = 256;
/// What an old failure still counts after each new one.
constexpr double DECAY = 0.95;
constexpr int NOT_WHOLE = INT_MAX;

/// What failures have taught. It outlives restarts, and all threads share it.
class Lessons {
public:
  explicit Lessons(int jobs) : activity(jobs) {}

  void blame(int job) {
    const std::lock_guard<std::mutex> lock(mutex);
    activity[job] += weight;
    weight /= DECAY;
    if (weight > 1e100) {
      for (double &value : activity) {
        value /= weight;
      }
      weight = 1;
    }
  }

  /// Returns the undecided job with the most recent failures, or else the first.
  int most_active(const Views &machine, int first) {
    const std::lock_guard<std::mutex> lock(mutex);
    int best = first;
    for (int j = first + 1; j < machine.size(); j++) {
      if (activity[j] > activity[best] && !machine[j].assigned()) {
        best = j;
      }
    }
    return best;
  }

  /// Whether other constraints have refused a whole guide.
  std::atomic<bool> guide_refused{false};

private:
  std::mutex mutex;
  std::vector<double> activity;
  double weight = 1;
};

struct Placement {
  int job;
  int machine;
};

using Loads = std::unordered_map<int, std::int64_t>;

/// Returns the value of `machine` with the least, or the most, load.
int machine_by_load(IntView machine, const Loads &loads, bool fullest) {
  Gecode::Int::ViewValues<IntView> idle(machine);
  while (idle() && loads.count(idle.val()) > 0) {
    ++idle;
  }
  std::optional<std::pair<std::int64_t, int>> best;
  if (fullest || !idle()) {
    for (const auto &[value, load] : loads) {
      const std::pair entry(load, value);
      if (machine.in(value) && (!best || (fullest ? entry > *best : entry < *best))) {
        best = entry;
      }
    }
  }
  return best ? best->second : idle.val();
}

class Placements : public Gecode::Choice {
public:
  Placements(const Gecode::Brancher &brancher, std::vector<Placement> chosen, int guide_cost)
      : Choice(brancher, 2), all(std::move(chosen)), whole_cost(guide_cost) {}

  void archive(Gecode::Archive &archive) const override {
    Choice::archive(archive);
    archive << whole_cost << static_cast<unsigned int>(all.size());
    for (const Placement &placement : all) {
      archive << placement.job << placement.machine;
    }
  }

  std::vector<Placement> all;
  /// The cost of the guide if this places all of it, and otherwise NOT_WHOLE.
  int whole_cost;
};

class Brancher : public Gecode::Brancher {
public:
  Brancher(Gecode::Home home, const AnalysisHandle &shared, bool is_propagated)
      : Gecode::Brancher(home), analysis(shared),
        lessons(std::make_shared<Lessons>(shared->machine.size())), propagated(is_propagated) {
    home.notice(*this, Gecode::AP_DISPOSE);
  }

  bool status(const Gecode::Space & /*home*/) const override {
    on_trial = NO_JOB;
    const Views &machine = analysis->machine;
    while (first < machine.size() && machine[first].assigned()) {
      first++;
    }
    return first < machine.size();
  }

  const Gecode::Choice *choice(Gecode::Space & /*home*/) override {
    if (!propagated) {
      analysis->query();
    }
    const Gecode::Int::IntView cost = analysis->cost;
    const std::int64_t guide_cost = analysis->guide_cost;
    const bool in_range = cost.min() <= guide_cost && guide_cost <= cost.max();
    if (in_range && guide_cost < last_whole_cost && !lessons->guide_refused) {
      std::vector<Placement> all = follow_guide(first, analysis->machine.size());
      if (!all.empty()) {
        return new Placements(*this, std::move(all), static_cast<int>(guide_cost));
      }
    }
    const int job = lessons->most_active(analysis->machine, first);
    const int most = job == first ? block : 1;
    const bool too_cheap = guide_cost < cost.min();
    std::vector<Placement> some = follow_guide(job, too_cheap ? 0 : most);
    // Without columns the guide disregards the domains, so it may fit only a few jobs in a row.
    if (analysis->problem->shape.columns == 0 && some.size() < static_cast<std::size_t>(most)) {
      some = follow_loads(job, most, too_cheap);
    } else if (some.empty()) {
      some = follow_loads(job, 1, too_cheap);
    }
    return new Placements(*this, std::move(some), NOT_WHOLE);
  }

  const Gecode::Choice *choice(const Gecode::Space & /*home*/, Gecode::Archive &archive) override {
    int whole_cost = 0;
    unsigned int size = 0;
    archive >> whole_cost >> size;
    std::vector<Placement> all(size);
    for (Placement &placement : all) {
      archive >> placement.job >> placement.machine;
    }
    return new Placements(*this, std::move(all), whole_cost);
  }

  Gecode::ExecStatus commit(Gecode::Space &home, const Gecode::Choice &choice,
                            unsigned int alternative) override {
    const auto &placements = static_cast<const Placements &>(choice);
    Views &machine = analysis->machine;
    if (placements.whole_cost != NOT_WHOLE) {
      last_whole_cost = placements.whole_cost;
      on_trial = alternative == 0 ? WHOLE_GUIDE : NO_JOB;
    } else {
      on_trial = placements.all.size() == 1 ? placements.all[0].job : NO_JOB;
      block =
          std::clamp(alternative == 0 ? 2 * block : block / 4, 1, 1 + machine.size() / DIVE_LENGTH);
    }
    if (alternative == 0) {
      for (const Placement &placement : placements.all) {
        GECODE_ME_CHECK(machine[placement.job].eq(home, placement.machine));
      }
      return Gecode::ES_OK;
    }
    return forbid(home, placements.all);
  }

  Gecode::NGL *ngl(Gecode::Space &home, const Gecode::Choice &choice,
                   unsigned int alternative) const override {
    const std::vector<Placement> &all = static_cast<const Placements &>(choice).all;
    if (alternative > 0 || all.size() > 1) {
      return nullptr;
    }
    return new (home)
        Gecode::Int::Branch::EqNGL<IntView>(home, analysis->machine[all[0].job], all[0].machine);
  }

  void print(const Gecode::Space & /*home*/, const Gecode::Choice &choice, unsigned int alternative,
             std::ostream &out) const override {
    const std::vector<Placement> &all = static_cast<const Placements &>(choice).all;
    if (all.size() > 1) {
      out << all.size() << (alternative == 0 ? " jobs follow" : " jobs do not all follow")
          << " the guide";
    } else {
      out << "machine[" << analysis->problem->shape.order[all[0].job] << "]"
          << (alternative == 0 ? " = " : " != ") << all[0].machine;
    }
  }

  Gecode::Actor *copy(Gecode::Space &home) override {
    return new (home) Brancher(home, *this);
  }

  // Engines do not tell a brancher of failures, but they delete a failed space without asking
  // for its status.
  std::size_t dispose(Gecode::Space &home) override {
    if (on_trial == WHOLE_GUIDE) {
      lessons->guide_refused = true;
    } else if (on_trial != NO_JOB) {
      lessons->blame(on_trial);
    }
    home.ignore(*this, Gecode::AP_DISPOSE);
    lessons.~shared_ptr();
    (void)Gecode::Brancher::dispose(home);
    return sizeof(*this);
  }

private:
  static constexpr int NO_JOB = -1;
  static constexpr int WHOLE_GUIDE = -2;

  Brancher(Gecode::Space &home, Brancher &other)
      : Gecode::Brancher(home, other), lessons(other.lessons), propagated(other.propagated),
        first(other.first), block(other.block), last_whole_cost(other.last_whole_cost) {
    analysis.update(home, other.analysis);
  }

  /// Places up to `most` undecided jobs from `start` on, as far as the guide fits their domains.
  [[nodiscard]] std::vector<Placement> follow_guide(int start, int most) const {
    std::vector<Placement> placements;
    for (int j = start; j < analysis->machine.size() && most > 0; j++) {
      if (!analysis->machine[j].assigned()) {
        const std::optional<int> machine = analysis->guided(j);
        if (!machine) {
          break;
        }
        placements.push_back({j, *machine});
        most--;
      }
    }
    return placements;
  }

  /// Places up to `most` undecided jobs from `start` on, each on its machine with the least, or the
  /// most, load from earlier jobs.
  [[nodiscard]] std::vector<Placement> follow_loads(int start, int most, bool fullest) const {
    const Problem &problem = *analysis->problem;
    std::vector<Placement> placements;
    Loads loads;
    for (int j = 0; j < analysis->machine.size() && most > 0; j++) {
      const IntView machine = analysis->machine[j];
      const std::int64_t p = problem.jobs.p[problem.shape.order[j]];
      if (machine.assigned()) {
        loads[machine.val()] += p;
      } else if (j >= start) {
        placements.push_back({j, machine_by_load(machine, loads, fullest)});
        loads[placements.back().machine] += p;
        most--;
      }
    }
    return placements;
  }

  Gecode::ExecStatus forbid(Gecode::Space &home, const std::vector<Placement> &all) {
    if (all.size() == 1) {
      GECODE_ME_CHECK(analysis->machine[all[0].job].nq(home, all[0].machine));
      return Gecode::ES_OK;
    }
    Gecode::IntVarArgs variables;
    Gecode::IntArgs values;
    for (const Placement &placement : all) {
      variables << Gecode::IntVar(analysis->machine[placement.job]);
      values << placement.machine;
    }
    Gecode::rel(home, variables, Gecode::IRT_NQ, values);
    return home.failed() ? Gecode::ES_FAILED : Gecode::ES_OK;
  }

  AnalysisHandle analysis;
  std::shared_ptr<Lessons> lessons;
  bool propagated;
  /// The jobs before this one are decided.
  mutable int first = 0;
  /// What the last commit decided, until propagation has survived it.
  mutable int on_trial = NO_JOB;
  int block = 1;
  int last_whole_cost = NOT_WHOLE;
};

} // namespace

void post_brancher(Gecode::Home home, const AnalysisHandle &analysis, bool propagated) {
  (void)new (home) Brancher(home, analysis, propagated);
}

} // namespace PmWct::Assignment
