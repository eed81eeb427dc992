// Turns the guide's advice and the splitting rules into self-contained choices.
#include "start_domains/brancher.hh"

#include "start_domains/cost_bound.hh"
#include "start_domains/guide.hh"
#include "start_domains/list_schedule.hh"
#include "start_domains/splitting.hh"

namespace PmWct::Start {
namespace {

using namespace Gecode;

enum class Kind {
  BOUND,   ///< cost >= bound, with no other alternative
  OFFER,   ///< cost >= bound, and all starts and machines equal `values`, or not
  START,   ///< start[job] <= value, or not
  MACHINE, ///< machine[job] = value, or not
};

class Step : public Choice {
public:
  Step(const Brancher &brancher, Kind what, Decision where, Advice whole = {})
      : Choice(brancher, what == Kind::BOUND ? 1 : 2), kind(what), decision(where),
        advice(std::move(whole)) {}

  void archive(Archive &archive) const override {
    Choice::archive(archive);
    archive << static_cast<int>(kind) << decision.job << decision.value << advice.bound
            << advice.offer.cost << static_cast<int>(advice.offer.values.size());
    for (const int value : advice.offer.values) {
      archive << value;
    }
  }

  Kind kind;
  Decision decision;
  Advice advice;
};

ExecStatus commit_offer(Space &home, const Schedule &schedule, const Offer &offer, bool accept) {
  if (accept) {
    return schedule.assign(home, offer.values) ? ES_OK : ES_FAILED;
  }
  if (schedule.cost.in(offer.cost)) {
    rel(home, schedule.decisions(), IRT_NQ, IntArgs(offer.values));
  }
  return home.failed() ? ES_FAILED : ES_OK;
}

/// Returns machines for all jobs, whose starts are fixed, if they are too many to take singly.
std::vector<int> deal_machines(const Schedule &schedule) {
  const auto undecided = std::count_if(schedule.machine.begin(), schedule.machine.end(),
                                       [](IntView machine) { return !machine.assigned(); });
  return undecided > MANY_JOBS ? list_schedule(schedule, {}, {}) : std::vector<int>();
}

template <class Visit> void for_each_in(Space &home, Visit visit) {
  for_each_actor<GuidedBrancher>(Branchers(home, BrancherGroup::all), &Branchers::brancher, visit);
}

} // namespace

GuidedBrancher::GuidedBrancher(Home home, Schedule variables)
    : Brancher(home), schedule(std::move(variables)), guide(std::make_shared<Guide>(id())) {
  home.notice(*this, AP_DISPOSE);
}

GuidedBrancher::GuidedBrancher(Space &home, GuidedBrancher &other)
    : Brancher(home, other), schedule(other.schedule.clone(home)), guide(other.guide),
      offered(other.offered) {}

void GuidedBrancher::post(Home home, const Schedule &schedule) {
  (void)new (home) GuidedBrancher(home, schedule);
}

Schedule &GuidedBrancher::schedule_in(Space &home, unsigned int id) {
  Schedule *schedule = nullptr;
  for_each_in(home, [&](GuidedBrancher &found) {
    schedule = found.id() == id ? &found.schedule : schedule;
  });
  if (schedule == nullptr) {
    throw SpaceNoBrancher("PmWct::branch");
  }
  return *schedule;
}

void GuidedBrancher::unguide_all(Space &home) {
  for_each_in(home, [](GuidedBrancher &found) { found.guide.reset(); });
}

std::shared_ptr<Forerunner> GuidedBrancher::send_guide_ahead(Space &home,
                                                             StatusStatistics &statistics) {
  const std::shared_ptr<Monitor> monitor = CostBound::monitor_in(home);
  if (monitor == nullptr || monitor->threads < 2 ||
      CostBound::status_without_all(home, statistics) != SS_BRANCH) {
    return nullptr;
  }
  std::shared_ptr<Forerunner> sent;
  for_each_in(home, [&](GuidedBrancher &found) {
    if (sent == nullptr && found.guide != nullptr && !found.schedule.start.assigned() &&
        found.guide->send_ahead(found.schedule, monitor)) {
      sent = found.guide;
    }
  });
  return sent;
}

bool GuidedBrancher::status(const Space & /*home*/) const {
  return !schedule.assigned();
}

const Choice *GuidedBrancher::choice(Space &home) {
  if (schedule.start.assigned()) {
    const int cost = schedule.cost.min();
    if (schedule.cost.assigned() && cost != offered) {
      if (std::vector<int> values = deal_machines(schedule); !values.empty()) {
        return new Step(*this, Kind::OFFER, {}, {cost, {std::move(values), cost}});
      }
    }
    return new Step(*this, Kind::MACHINE, Lanes(schedule).next());
  }
  if (guide) {
    if (std::optional<Advice> advice = guide->advise(home, schedule, offered)) {
      const Kind kind = advice->offer.values.empty() ? Kind::BOUND : Kind::OFFER;
      return new Step(*this, kind, {}, std::move(*advice));
    }
  }
  return new Step(*this, Kind::START, split_start(schedule));
}

const Choice *GuidedBrancher::choice(const Space & /*home*/, Archive &archive) {
  int kind = 0;
  int count = 0;
  Decision decision{};
  Advice advice;
  archive >> kind >> decision.job >> decision.value >> advice.bound >> advice.offer.cost >> count;
  advice.offer.values.resize(count);
  for (int &value : advice.offer.values) {
    archive >> value;
  }
  return new Step(*this, static_cast<Kind>(kind), decision, std::move(advice));
}

ExecStatus GuidedBrancher::commit(Space &home, const Choice &choice, unsigned int alternative) {
  const auto &step = static_cast<const Step &>(choice);
  const auto [job, value] = step.decision;
  const bool first = alternative == 0;
  switch (step.kind) {
  case Kind::BOUND:
    GECODE_ME_CHECK(schedule.cost.gq(home, step.advice.bound));
    break;
  case Kind::OFFER:
    offered = step.advice.offer.cost;
    GECODE_ME_CHECK(schedule.cost.gq(home, step.advice.bound));
    return commit_offer(home, schedule, step.advice.offer, first);
  case Kind::START:
    guide.reset();
    GECODE_ME_CHECK(first ? schedule.start[job].lq(home, value)
                          : schedule.start[job].gr(home, value));
    break;
  case Kind::MACHINE:
    GECODE_ME_CHECK(first ? schedule.machine[job].eq(home, value)
                          : schedule.machine[job].nq(home, value));
    break;
  }
  return ES_OK;
}

void GuidedBrancher::print(const Space & /*home*/, const Choice &choice, unsigned int alternative,
                           std::ostream &out) const {
  const auto &step = static_cast<const Step &>(choice);
  const int job = schedule.jobs->index[step.decision.job];
  const bool first = alternative == 0;
  switch (step.kind) {
  case Kind::BOUND:
    out << "cost >= " << step.advice.bound;
    break;
  case Kind::OFFER:
    out << (first ? "the" : "not the") << " schedule of cost " << step.advice.offer.cost;
    break;
  case Kind::START:
    out << "start[" << job << (first ? "] <= " : "] > ") << step.decision.value;
    break;
  case Kind::MACHINE:
    out << "machine[" << job << (first ? "] = " : "] != ") << step.decision.value;
    break;
  }
}

Actor *GuidedBrancher::copy(Space &home) {
  return new (home) GuidedBrancher(home, *this);
}

std::size_t GuidedBrancher::dispose(Space &home) {
  home.ignore(*this, AP_DISPOSE);
  std::destroy_at(&schedule);
  std::destroy_at(&guide);
  (void)Brancher::dispose(home);
  return sizeof(*this);
}

} // namespace PmWct::Start
