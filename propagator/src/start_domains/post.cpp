// Posts the start-time forms: the cost as a sum, Gecode's own non-overlap, and the cost bound.
#include "machines.hh"
#include "rules/hooks.hh"
#include "start_domains/brancher.hh"
#include "start_domains/cost_bound.hh"
#include "start_domains/precedences.hh"

#include <algorithm>

namespace PmWct {
namespace Start {
namespace {

using namespace Gecode;

/// With more machines, or more pairs of a job and its machine, a Boolean for each pair would cost
/// too much.
constexpr std::int64_t MAX_NAMED_MACHINES = 256;
constexpr std::int64_t MAX_PAIRS = 1 << 19;

std::shared_ptr<Jobs> sort_jobs(const char *name, const JobArguments &given, int m) {
  const pm_wct_instance instance = given.on(m);
  std::vector<std::uint32_t> order(instance.n);
  check_status(name, pm_wct_smith_order(&instance, order.data()));
  const auto first_busy =
      std::find_if(order.begin(), order.end(), [&](std::uint32_t j) { return given.p[j] > 0; });
  auto jobs = std::make_shared<Jobs>();
  jobs->busy = static_cast<int>(order.end() - first_busy);
  jobs->m = std::clamp(jobs->busy, 1, m);
  std::rotate(order.begin(), first_busy, order.end());
  for (const std::uint32_t j : order) {
    jobs->p.push_back(given.p[j]);
    jobs->w.push_back(given.w[j]);
    jobs->index.push_back(static_cast<int>(j));
  }
  return jobs;
}

Views in_order(Home home, const Jobs &jobs, const IntVarArgs &variables) {
  Views views(home, variables.size());
  for (int j = 0; j < views.size(); j++) {
    views[j] = variables[jobs.index[j]];
  }
  return views;
}

Schedule anonymous(Home home, const char *name, const IntArgs &p, const IntArgs &w, int m,
                   const IntVarArgs &start, const IntVar &cost) {
  check_size(name, p, "start", start.size());
  const std::shared_ptr<Jobs> jobs = sort_jobs(name, JobArguments(name, p, w), m);
  return {jobs, {}, in_order(home, *jobs, start), cost};
}

Schedule named(Home home, const char *name, const IntArgs &p, const IntArgs &w,
               const IntVarArgs &machine, const IntVarArgs &start, const IntVar &cost) {
  check_size(name, p, "machine", machine.size());
  check_size(name, p, "start", start.size());
  check_bounded(name, machine);
  const std::shared_ptr<Jobs> jobs = sort_jobs(name, JobArguments(name, p, w), Int::Limits::max);
  IntVarArgs busy;
  for (int j = 0; j < jobs->busy; j++) {
    busy << machine[jobs->index[j]];
  }
  const Machines machines(busy);
  jobs->m = static_cast<int>(std::clamp<std::int64_t>(machines.count(), 1, jobs->m));
  for (std::uint32_t k = 0; k < machines.count() && machines.count() <= MAX_NAMED_MACHINES; k++) {
    jobs->machines.push_back(machines.value(k));
  }
  return {jobs, in_order(home, *jobs, machine), in_order(home, *jobs, start), cost};
}

// Left to propagation, a number beyond Gecode's integers would pass for a failure.
void check_range(const Schedule &schedule) {
  const Jobs &jobs = *schedule.jobs;
  const auto check_fits = [](std::int64_t value, const std::string &what) {
    if (value > Int::Limits::max) {
      refuse<Int::OutOfLimits>(NAME, what + " does not fit Gecode's integers; use coarser units");
    }
  };
  std::int64_t least_cost = 0;
  for (int j = 0; j < schedule.start.size(); j++) {
    const std::int64_t end = std::max(schedule.start[j].min(), 0) + jobs.p[j];
    check_fits(end, "a job's end");
    least_cost += jobs.w[j] * end;
    check_fits(least_cost, "the cost");
  }
  const pm_wct_instance instance{jobs.p.size(), jobs.m, jobs.p.data(), jobs.w.data()};
  check_status(NAME, ::pm_wct_base(&instance, &least_cost));
  check_fits(least_cost, "the cost");
}

// Each term is first bounded on its own, so that the sum cannot overflow.
void post_cost(Home home, Schedule &schedule) {
  const Jobs &jobs = *schedule.jobs;
  IntArgs weights{-1};
  IntVarArgs terms{schedule.cost};
  std::int64_t constant = 0;
  for (int j = 0; j < schedule.start.size(); j++) {
    const long long latest_end =
        jobs.w[j] == 0 ? Int::Limits::max : schedule.cost.max() / jobs.w[j];
    GECODE_ME_FAIL(schedule.start[j].gq(home, 0));
    GECODE_ME_FAIL(schedule.start[j].lq(home, latest_end - jobs.p[j]));
    weights << static_cast<int>(jobs.w[j]);
    terms << schedule.start[j];
    constant += jobs.w[j] * jobs.p[j];
  }
  linear(home, weights, terms, IRT_EQ, static_cast<int>(-constant), IPL_BND);
}

void post_one_machine(Home home, const Schedule &schedule, const IntVarArgs &start, int machine) {
  IntVarArgs candidates;
  IntArgs durations;
  BoolVarArgs here;
  for (int j = 0; j < start.size(); j++) {
    if (schedule.machine[j].in(machine)) {
      const BoolVar runs_here(home, 0, 1);
      rel(home, schedule.machine[j], IRT_EQ, machine, runs_here, IPL_DOM);
      candidates << start[j];
      durations << static_cast<int>(schedule.jobs->p[j]);
      here << runs_here;
    }
  }
  unary(home, candidates, durations, here, IPL_BASIC);
}

void post_non_overlap(Home home, const Schedule &schedule) {
  const Jobs &jobs = *schedule.jobs;
  IntVarArgs start;
  IntVarArgs machine;
  IntArgs durations;
  std::int64_t pairs = 0;
  for (int j = 0; j < jobs.busy; j++) {
    start << schedule.start[j];
    durations << static_cast<int>(jobs.p[j]);
    if (schedule.machine.size() > 0) {
      machine << schedule.machine[j];
      pairs += count_values(schedule.machine[j]);
    }
  }
  unshare(home, start);
  const IntArgs ones = IntArgs::create(jobs.busy, 1, 0);
  if (jobs.busy > jobs.m) {
    cumulative(home, jobs.m, start, durations, ones, IPL_BASIC);
  }
  if (pairs > MAX_PAIRS || (jobs.machines.empty() && pairs > 0)) {
    nooverlap(home, start, durations, machine, ones);
    return;
  }
  for (const int value : jobs.machines) {
    post_one_machine(home, schedule, start, value);
  }
}

void check_warm_start(const Schedule &schedule, const WarmStart &given) {
  const auto matches = [](const std::vector<int> &values, const Views &variables) {
    return values.size() == static_cast<std::size_t>(variables.size());
  };
  if (!(given.start.empty() && given.machine.empty()) &&
      !(matches(given.start, schedule.start) && matches(given.machine, schedule.machine))) {
    refuse<Int::ArgumentSizeMismatch>(NAME, "a warm start needs one value for each variable");
  }
}

void post(Home home, Schedule schedule, const Options &options) {
  check_warm_start(schedule, options.warm_start);
  check_range(schedule);
  check_precedences(schedule, options);
  post_cost(home, schedule);
  if (!home.failed()) {
    post_non_overlap(home, schedule);
  }
  if (home.failed()) {
    return;
  }
  CostBound::post(home, schedule, options);
  if (const std::optional<Schedule> reweighed = transfer_weights(home, schedule, options)) {
    CostBound::post(home, *reweighed, options);
  }
}

// The guide reads starts as times, whether or not the constraint has been posted yet.
void post_search(Home home, Schedule schedule) {
  for (IntView &start : schedule.start) {
    GECODE_ME_FAIL(start.gq(home, 0));
  }
  GuidedBrancher::post(home, schedule);
}

} // namespace
} // namespace Start

using Gecode::Home;
using Gecode::IntArgs;
using Gecode::IntVar;
using Gecode::IntVarArgs;

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine,
            const IntVarArgs &start, IntVar cost, const Options &options) {
  GECODE_POST;
  Start::post(home, Start::named(home, Start::NAME, p, w, machine, start, cost), options);
}

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &start,
            IntVar cost, const Options &options) {
  GECODE_POST;
  Start::post(home, Start::anonymous(home, Start::NAME, p, w, m, start, cost), options);
}

void branch(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine,
            const IntVarArgs &start, IntVar cost) {
  if (!home.failed()) {
    const Start::Schedule schedule =
        Start::named(home, "PmWct::branch", p, w, machine, start, cost);
    Ruled::post_search(home, w, machine, start, cost);
    Start::post_search(home, schedule);
  }
}

void branch(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &start,
            IntVar cost) {
  if (!home.failed()) {
    const Start::Schedule schedule = Start::anonymous(home, "PmWct::branch", p, w, m, start, cost);
    Ruled::post_search(home, w, {}, start, cost);
    Start::post_search(home, schedule);
  }
}

} // namespace PmWct
