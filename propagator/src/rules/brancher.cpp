// The search by rules. It offers the guide's solutions, each against all other assignments, and
// then places single jobs by the filter's shares and starts. Every choice partitions the solutions.
#include "rules/guide.hh"
#include "rules/hooks.hh"

#include <gecode/int/branch.hh>

#include <cmath>

namespace PmWct::Ruled {
namespace {

using namespace Gecode;

/// With more jobs, the search that places blocks of them takes over after the offers.
constexpr int MOST_SINGLE_JOBS = 256;

enum class Kind {
  WAIT,   ///< the filter rests while the planner works; one alternative
  WAKE,   ///< the filter runs again; one alternative
  LEAVE,  ///< likewise, and the next brancher takes over
  OFFER,  ///< the machines and starts are the offer's, or not
  SETTLE, ///< the priced variables are the accepted offer's, or not
  PLACE,  ///< machine[job] = value, or not
  HASTEN, ///< start[job] <= value, or not
  DELAY,  ///< start[job] > value, or not
};

class Step : public Choice {
public:
  Step(const Brancher &brancher, Kind what, Offer whole = {}, int which = 0, int where = 0)
      : Choice(brancher, what < Kind::OFFER ? 1 : 2), kind(what), offer(std::move(whole)),
        job(which), value(where) {}

  void archive(Archive &archive) const override {
    Choice::archive(archive);
    archive << static_cast<int>(kind) << job << value << offer.number;
    for (const std::vector<int> *list : {&offer.values, &offer.priced}) {
      archive << static_cast<int>(list->size());
      for (const int entry : *list) {
        archive << entry;
      }
    }
  }

  Kind kind;
  Offer offer;
  int job;
  int value;
};

ExecStatus all_or_not(Space &home, const IntVarArgs &given, const std::vector<int> &wanted,
                      bool all) {
  IntVarArgs variables;
  IntArgs values;
  for (int i = 0; i < given.size(); i++) {
    if (wanted[i] != NO_START) {
      variables << given[i];
      values << wanted[i];
    }
  }
  if (!all) {
    rel(home, variables, IRT_NQ, values);
  }
  for (int i = 0; all && i < variables.size(); i++) {
    GECODE_ME_CHECK(IntView(variables[i]).eq(home, values[i]));
  }
  return home.failed() ? ES_FAILED : ES_OK;
}

class Brancher : public Gecode::Brancher {
public:
  Brancher(Home home, const NodeHandle &shared) : Gecode::Brancher(home), node(shared) {
    home.notice(*this, AP_DISPOSE);
  }

  bool status(const Space & /*home*/) const override {
    if (has_left || !node->is_decided()) {
      return !has_left;
    }
    return !unsettled.empty() && !priced().assigned();
  }

  const Choice *choice(Space & /*home*/) override {
    if (node->is_decided()) {
      return new Step(*this, Kind::SETTLE, {0, {}, unsettled});
    }
    Guide::Advice advice = node->plans
                               ? node->book->guide->advise(*node, decisions(), offered, on_top)
                               : Guide::Advice();
    if (advice.offer) {
      return new Step(*this, Kind::OFFER, std::move(*advice.offer));
    }
    if (advice.waits || node->book->bound > node->ceiling()) {
      return new Step(*this, Kind::WAIT);
    }
    if ((node->start.size() > 0 && !node->book->stands_alone) || node->book->idles ||
        node->machine.size() > MOST_SINGLE_JOBS) {
      return new Step(*this, Kind::LEAVE);
    }
    return node->resting            ? new Step(*this, Kind::WAKE)
           : node->start.size() > 0 ? timing()
                                    : placement();
  }

  const Choice *choice(const Space & /*home*/, Archive &archive) override {
    int kind = 0;
    int job = 0;
    int value = 0;
    Offer offer;
    archive >> kind >> job >> value >> offer.number;
    for (std::vector<int> *list : {&offer.values, &offer.priced}) {
      int size = 0;
      archive >> size;
      list->resize(size);
      for (int &entry : *list) {
        archive >> entry;
      }
    }
    return new Step(*this, static_cast<Kind>(kind), std::move(offer), job, value);
  }

  // The guide's bound holds in every space, so a choice need not carry it.
  ExecStatus commit(Space &home, const Choice &choice, unsigned int alternative) override {
    const auto &step = static_cast<const Step &>(choice);
    const bool first = alternative == 0;
    GECODE_ES_CHECK(node->raise_floor(home, node->book->bound));
    switch (step.kind) {
    case Kind::WAIT:
      node->resting = true;
      break;
    case Kind::WAKE:
    case Kind::LEAVE:
      has_left = step.kind == Kind::LEAVE;
      node->resting = false;
      revisit_nodes(home, [&](const NodeHandle &other) { return other->book == node->book; });
      break;
    case Kind::OFFER:
      node->resting = true;
      offered = step.offer.number;
      unsettled = first ? step.offer.priced : std::vector<int>();
      return all_or_not(home, decisions(), step.offer.values, first);
    case Kind::SETTLE:
      unsettled.clear();
      return all_or_not(home, priced(), step.offer.priced, first);
    case Kind::PLACE:
      on_top = on_top && !first;
      GECODE_ME_CHECK(first ? node->machine[step.job].eq(home, step.value)
                            : node->machine[step.job].nq(home, step.value));
      break;
    case Kind::HASTEN:
    case Kind::DELAY:
      on_top = on_top && !first;
      GECODE_ME_CHECK(first == (step.kind == Kind::HASTEN)
                          ? node->start[step.job].lq(home, step.value)
                          : node->start[step.job].gr(home, step.value));
      break;
    }
    return ES_OK;
  }

  NGL *ngl(Space &home, const Choice &choice, unsigned int alternative) const override {
    const auto &step = static_cast<const Step &>(choice);
    if (step.kind != Kind::PLACE || alternative > 0) {
      return nullptr;
    }
    return new (home) Int::Branch::EqNGL<IntView>(home, node->machine[step.job], step.value);
  }

  void print(const Space & /*home*/, const Choice &choice, unsigned int alternative,
             std::ostream &out) const override {
    const auto &step = static_cast<const Step &>(choice);
    if (step.kind == Kind::PLACE) {
      out << "machine[" << step.job << (alternative == 0 ? "] = " : "] != ") << step.value;
    } else if (step.kind > Kind::PLACE) {
      const bool early = (alternative == 0) == (step.kind == Kind::HASTEN);
      out << "start[" << step.job << (early ? "] <= " : "] > ") << step.value;
    } else if (step.kind < Kind::OFFER) {
      out << "the planner " << (step.kind == Kind::WAIT ? "works" : "gives way");
    } else {
      out << (alternative == 0 ? "the" : "not the") << " planner's "
          << (step.kind == Kind::OFFER ? "schedule" : "variables");
    }
  }

  Actor *copy(Space &home) override {
    return new (home) Brancher(home, *this);
  }

  std::size_t dispose(Space &home) override {
    home.ignore(*this, AP_DISPOSE);
    std::destroy_at(&unsettled);
    (void)Gecode::Brancher::dispose(home);
    return sizeof(*this);
  }

private:
  Brancher(Space &home, Brancher &other)
      : Gecode::Brancher(home, other), unsettled(other.unsettled), offered(other.offered),
        on_top(other.on_top), has_left(other.has_left) {
    node.update(home, other.node);
  }

  [[nodiscard]] IntVarArgs decisions() const {
    IntVarArgs all;
    for (const Views *views : {&node->machine, &node->start}) {
      for (const IntView view : *views) {
        all << view;
      }
    }
    return all;
  }

  [[nodiscard]] IntVarArgs priced() const {
    IntVarArgs all;
    for (const int variable : node->book->priced) {
      all << node->variables[variable];
    }
    return all;
  }

  /// Prefers a large job that is mostly, but not wholly, on one machine, and often in a failure.
  [[nodiscard]] Step *placement() const {
    const Plant &jobs = node->book->plant;
    int job = 0;
    double best = -1;
    for (int j = 0; j < node->machine.size(); j++) {
      const double share = std::clamp(node->favourite(j).share, 0.01, 0.999);
      const double size = 1 + static_cast<double>(jobs.p[j] * jobs.w[j]);
      const double merit = share * share * (1 - share) * size * node->machine[j].afc();
      if (!node->machine[j].assigned() && (best < 0 || merit > best)) {
        job = j;
        best = merit;
      }
    }
    return placement_of(job);
  }

  [[nodiscard]] Step *placement_of(int job) const {
    const int value = node->favourite(job).machine;
    return new Step(*this, Kind::PLACE, {}, job,
                    node->machine[job].in(value) ? value : node->machine[job].min());
  }

  /// Takes the open job that the bound starts first, and leads it to that start.
  [[nodiscard]] Step *timing() const {
    std::pair<double, int> first{INFINITY, 0};
    for (int j = 0; j < node->machine.size(); j++) {
      const IntView start = node->start[j];
      if (!node->machine[j].assigned() || (!start.assigned() && node->must_run(j))) {
        first = std::min(
            first, {std::clamp<double>(node->favourite(j).start, start.min(), start.max()), j});
      }
    }
    const int job = first.second;
    if (!node->machine[job].assigned()) {
      return placement_of(job);
    }
    const int wanted = static_cast<int>(std::lround(first.first));
    return wanted > node->start[job].min() ? new Step(*this, Kind::DELAY, {}, job, wanted - 1)
                                           : new Step(*this, Kind::HASTEN, {}, job, wanted);
  }

  NodeHandle node;
  /// The values of the priced variables in the offer that this path has accepted.
  std::vector<int> unsettled;
  /// The number of the last offer on this path.
  int offered = 0;
  bool on_top = true;
  bool has_left = false;
};

} // namespace

// A stage's jobs follow those of the constraint.
void post_search(Home home, const IntArgs &w, const IntVarArgs &machine, const IntVarArgs &start,
                 const IntVar &cost) {
  const auto begins_with = [](const Views &known, const IntVarArgs &given) {
    const auto is_same = [](const IntVar &variable, IntView view) {
      return view == IntView(variable);
    };
    return given.size() <= known.size() &&
           std::equal(given.begin(), given.end(), known.begin(), is_same);
  };
  bool posted = false;
  revisit_nodes(home, [&](const NodeHandle &node) {
    const std::vector<std::int64_t> &known = node->book->plant.w;
    if (!posted && node->cost == IntView(cost) &&
        static_cast<std::size_t>(w.size()) <= known.size() &&
        std::equal(w.begin(), w.end(), known.begin()) && begins_with(node->machine, machine) &&
        begins_with(node->start, start) && (start.size() > 0) == (node->start.size() > 0)) {
      (void)new (home) Brancher(home, node);
      node->book->is_searched = posted = true;
    }
    return false;
  });
}

} // namespace PmWct::Ruled
