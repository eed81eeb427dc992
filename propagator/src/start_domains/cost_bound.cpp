// Hands the domains to the core's priced timeline and deviation DP, and applies what they prove.
#include "start_domains/cost_bound.hh"

#include <algorithm>
#include <map>
#include <utility>

namespace PmWct::Start {
namespace {

using namespace Gecode;

constexpr int STEPS = 40;
constexpr int FIRST_STEPS = 400;
constexpr std::uint64_t PRICING_WORK = 40'000'000;
constexpr std::uint64_t DEVIATION_WORK = 200'000'000;

// The best prices do not depend on the cost to beat, so a new one alone is seldom worth a step.
int steps_at(IntPropLevel level, bool domains_changed) {
  switch (vbd(level)) {
  case IPL_VAL:
    return 0;
  case IPL_DOM:
    return 200;
  default:
    return domains_changed ? STEPS : 0;
  }
}

std::int64_t count_all(const Schedule &schedule) {
  std::int64_t values = 0;
  for (const Views *views : {&schedule.start, &schedule.machine}) {
    for (const IntView view : *views) {
      values += count_values(view);
    }
  }
  return values;
}

/// Machines that may run the same jobs, as the core's filter takes them.
struct Groups {
  std::vector<std::int64_t> size;
  std::vector<std::uint8_t> allowed;
  /// For each of Jobs::machines; empty if one group stands for them all.
  std::vector<std::size_t> of_machine;
};

Groups group_machines(const Schedule &schedule) {
  const Jobs &jobs = *schedule.jobs;
  const auto unrestricted = [&](IntView x) {
    return count_values(x) == static_cast<std::int64_t>(jobs.machines.size());
  };
  if (jobs.machines.empty() ||
      std::all_of(schedule.machine.begin(), schedule.machine.begin() + jobs.busy, unrestricted)) {
    return {{jobs.m}, std::vector<std::uint8_t>(jobs.busy, 1), {}};
  }
  Groups groups;
  std::map<std::vector<std::uint8_t>, std::size_t> known;
  std::vector<std::uint8_t> column(jobs.busy);
  for (const int machine : jobs.machines) {
    for (int j = 0; j < jobs.busy; j++) {
      column[j] = static_cast<std::uint8_t>(schedule.machine[j].in(machine));
    }
    const auto [entry, is_new] = known.try_emplace(column, known.size());
    if (is_new) {
      groups.size.push_back(0);
      groups.allowed.insert(groups.allowed.end(), column.begin(), column.end());
    }
    groups.size[entry->second]++;
    groups.of_machine.push_back(entry->second);
  }
  return groups;
}

/// A Gecode range iterator over the core's ranges.
struct Ranges {
  const pm_wct_range *next;
  const pm_wct_range *end;

  bool operator()() const {
    return next != end;
  }
  void operator++() {
    next++;
  }
  [[nodiscard]] int min() const {
    return next->min;
  }
  [[nodiscard]] int max() const {
    return std::min(next->max, Int::Limits::max);
  }
  [[nodiscard]] unsigned int width() const {
    return static_cast<unsigned int>(max() - min()) + 1;
  }
};

struct Narrowing {
  Space &home;
  Views &start;
  bool valid;
  bool failed = false;

  static void apply(void *context, std::size_t job, const pm_wct_range *range, std::size_t count) {
    Narrowing &self = *static_cast<Narrowing *>(context);
    Ranges kept{range, range + count};
    if (self.valid && !self.failed) {
      self.failed = me_failed(self.start[static_cast<int>(job)].inter_r(self.home, kept, false));
    }
  }
};

template <class Visit> void for_each_bound_in(Space &home, Visit visit) {
  for_each_actor<CostBound>(Propagators(home, PropagatorGroup::all), &Propagators::propagator,
                            visit);
}

} // namespace

CostBound::CostBound(Home home, Schedule variables, const Options &settings)
    : Propagator(home), schedule(std::move(variables)),
      options(std::make_shared<Options>(settings)),
      prices(2 * static_cast<std::size_t>(schedule.jobs->busy) + 1) {
  home.notice(*this, AP_DISPOSE);
  home.notice(*this, AP_WEAKLY);
  schedule.machine.subscribe(home, *this, Int::PC_INT_DOM);
  schedule.start.subscribe(home, *this, Int::PC_INT_DOM);
  schedule.cost.subscribe(home, *this, Int::PC_INT_BND);
}

CostBound::CostBound(Space &home, CostBound &other)
    : Propagator(home, other), schedule(other.schedule.clone(home)), options(other.options),
      prices(other.prices), values_left(other.values_left), first_run(other.first_run),
      retired(other.retired) {}

void CostBound::post(Home home, const Schedule &schedule, const Options &options) {
  if (schedule.jobs->busy > 0) {
    (void)new (home) CostBound(home, schedule, options);
  }
}

std::shared_ptr<Monitor> CostBound::monitor_in(Space &home) {
  std::shared_ptr<Monitor> monitor;
  for_each_bound_in(
      home, [&](const CostBound &found) { monitor = monitor ? monitor : found.options->monitor; });
  return monitor;
}

std::shared_ptr<const Options> CostBound::options_in(Space &home, const Schedule &schedule) {
  auto options = std::make_shared<const Options>();
  for_each_bound_in(home, [&](const CostBound &found) {
    const Views &start = found.schedule.start;
    if (found.schedule.machine.size() == schedule.machine.size() &&
        std::equal(start.begin(), start.end(), schedule.start.begin(), schedule.start.end())) {
      options = found.options;
    }
  });
  return options;
}

std::vector<int> CostBound::ranks_in(Space &home, const Schedule &schedule) {
  std::map<const void *, int> moved;
  for_each_bound_in(home, [&](const CostBound &found) {
    if (found.schedule.jobs->reweighed && found.schedule.cost == schedule.cost) {
      for (int j = 0; j < found.schedule.start.size(); j++) {
        moved[found.schedule.start[j].varimp()] = j;
      }
    }
  });
  std::vector<int> ranks(schedule.start.size());
  for (int j = 0; j < schedule.start.size(); j++) {
    ranks[j] = moved.try_emplace(schedule.start[j].varimp(), j).first->second;
  }
  return ranks;
}

void CostBound::retire_all(Space &home) {
  for_each_bound_in(home, [](CostBound &found) { found.retired = true; });
}

// None of them can go meanwhile. Scheduling would move them between the lists that an iterator
// walks.
SpaceStatus CostBound::status_without_all(Space &home, StatusStatistics &statistics) {
  std::vector<CostBound *> waiting;
  for_each_bound_in(home, [&](CostBound &found) {
    found.waits = true;
    waiting.push_back(&found);
  });
  const SpaceStatus status = home.status(statistics);
  for (CostBound *bound : waiting) {
    bound->waits = false;
    if (status != SS_FAILED) {
      bound->reschedule(home);
    }
  }
  return status;
}

Actor *CostBound::copy(Space &home) {
  return new (home) CostBound(home, *this);
}

PropCost CostBound::cost(const Space & /*home*/, const ModEventDelta & /*delta*/) const {
  return PropCost::crazy(PropCost::HI, schedule.start.size());
}

void CostBound::reschedule(Space &home) {
  schedule.machine.reschedule(home, *this, Int::PC_INT_DOM);
  schedule.start.reschedule(home, *this, Int::PC_INT_DOM);
  schedule.cost.reschedule(home, *this, Int::PC_INT_BND);
}

std::size_t CostBound::dispose(Space &home) {
  home.ignore(*this, AP_DISPOSE);
  home.ignore(*this, AP_WEAKLY);
  schedule.machine.cancel(home, *this, Int::PC_INT_DOM);
  schedule.start.cancel(home, *this, Int::PC_INT_DOM);
  schedule.cost.cancel(home, *this, Int::PC_INT_BND);
  std::destroy_at(&schedule);
  std::destroy_at(&options);
  std::destroy_at(&prices);
  (void)Propagator::dispose(home);
  return sizeof(*this);
}

ExecStatus CostBound::filter(Space &home, const Timeline &timeline) {
  const Jobs &jobs = *schedule.jobs;
  Groups groups = group_machines(schedule);
  pm_wct_timeline core = timeline.up_to(schedule.cost.max());
  if (!groups.of_machine.empty()) {
    core.instance.m = static_cast<std::int64_t>(groups.of_machine.size());
  }
  Narrowing narrowing{home, schedule.start, !timeline.clips(schedule.cost.max())};
  const pm_wct_filter request{
      groups.size.size(),
      groups.size.data(),
      groups.allowed.data(),
      prices.data(),
      first_run ? FIRST_STEPS : steps_at(options->level, count_all(schedule) != values_left),
      Narrowing::apply,
      &narrowing};
  const pm_wct_options limits = core_options(options->monitor.get(), PRICING_WORK);
  std::int64_t bound = 0;
  check_status(NAME, pm_wct_timeline_filter(&core, &request, &limits, &bound));
  if (narrowing.failed) {
    return ES_FAILED;
  }
  GECODE_ME_CHECK(schedule.cost.gq(home, timeline.from_core(bound)));
  for (std::size_t k = 0; narrowing.valid && k < groups.of_machine.size(); k++) {
    for (int j = 0; j < jobs.busy; j++) {
      if (groups.allowed[groups.of_machine[k] * jobs.busy + j] == 0) {
        GECODE_ME_CHECK(schedule.machine[j].nq(home, jobs.machines[k]));
      }
    }
  }
  values_left = count_all(schedule);
  return ES_OK;
}

// No schedule beats the best one without domains that begins at the earliest start of all.
ExecStatus CostBound::bound_by_deviation(Space &home, const Timeline &timeline) {
  const Jobs &jobs = *schedule.jobs;
  int origin = Int::Limits::max;
  std::int64_t weight = 0;
  for (int j = 0; j < jobs.busy; j++) {
    origin = std::min(origin, schedule.start[j].min());
    weight += jobs.w[j];
  }
  const pm_wct_instance instance = timeline.up_to(0).instance;
  // A glance first: if even a quick schedule is below the known bound, the DP cannot raise it.
  for (const std::uint64_t work : {std::uint64_t{1}, DEVIATION_WORK}) {
    const pm_wct_options limits = core_options(options->monitor.get(), work);
    pm_wct_result plain{};
    check_status(NAME, pm_wct_solve(&instance, &limits, &plain, nullptr, nullptr));
    if (options->monitor) {
      options->monitor->states += plain.states;
    }
    GECODE_ME_CHECK(schedule.cost.gq(home, timeline.from_core(plain.bound + origin * weight)));
    if (timeline.from_core(plain.cost + origin * weight) <= schedule.cost.min()) {
      break;
    }
  }
  return ES_OK;
}

// Another run could prune more with better prices, but waits for a domain to change.
ExecStatus CostBound::propagate(Space &home, const ModEventDelta & /*delta*/) {
  if (waits) {
    return ES_FIX;
  }
  if (retired || schedule.start.assigned()) {
    return home.ES_SUBSUMED(*this);
  }
  if (stopped(options->monitor.get())) {
    return ES_FIX;
  }
  const Timeline timeline(schedule);
  GECODE_ES_CHECK(filter(home, timeline));
  if (std::exchange(first_run, false) && !schedule.jobs->reweighed) {
    GECODE_ES_CHECK(bound_by_deviation(home, timeline));
  }
  return schedule.start.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
}

} // namespace PmWct::Start
