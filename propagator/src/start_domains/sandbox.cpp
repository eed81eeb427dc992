// Dives: jobs are fixed in list order, each as early as propagation allows. Threshold accepting
// then moves jobs within the list. Nothing here prunes, so none of it bears on completeness.
#include "start_domains/sandbox.hh"

#include "rules/hooks.hh"
#include "start_domains/brancher.hh"
#include "start_domains/cost_bound.hh"
#include "start_domains/list_schedule.hh"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <utility>

namespace PmWct::Start {
namespace {

using namespace Gecode;

/// How much worse a list may usually be and still be taken, as a part of cost / n^2.
constexpr double HEAT = 0.1;
/// How many places a job may move in the list.
constexpr int REACH = 10;
constexpr int MOVES_PER_PLACE = 3;
constexpr std::size_t MACHINES_TRIED = 3;
constexpr int COMPLETION_FAILURES = 50;
constexpr std::size_t COMPLETION_COPIES = 16;
constexpr std::int64_t NO_COST = std::numeric_limits<int>::max();

/// A machine, and the first time at which the job fits between those that are fixed there.
struct Opening {
  std::int64_t time;
  int machine;
};

std::vector<Opening> find_openings(const Schedule &schedule, int job, std::int64_t from) {
  const Jobs &jobs = *schedule.jobs;
  std::vector<Opening> openings;
  for (Int::ViewValues<IntView> value(schedule.machine[job]);
       value() && openings.size() < static_cast<std::size_t>(jobs.busy); ++value) {
    openings.push_back({from, value.val()});
  }
  std::vector<int> fixed;
  for (int j = 0; j < jobs.busy; j++) {
    if (j != job && schedule.start[j].assigned() && schedule.machine[j].assigned() &&
        schedule.start[j].val() + jobs.p[j] > from) {
      fixed.push_back(j);
    }
  }
  std::sort(fixed.begin(), fixed.end(),
            [&](int a, int b) { return schedule.start[a].val() < schedule.start[b].val(); });
  for (Opening &opening : openings) {
    for (const int j : fixed) {
      if (schedule.machine[j].val() == opening.machine &&
          schedule.start[j].val() < opening.time + jobs.p[job]) {
        opening.time = std::max(opening.time, schedule.start[j].val() + jobs.p[j]);
      }
    }
  }
  std::stable_sort(openings.begin(), openings.end(),
                   [](Opening a, Opening b) { return a.time < b.time; });
  openings.resize(std::min(openings.size(), MACHINES_TRIED));
  return openings;
}

bool fix_earliest(Space &space, IntView start, long long from) {
  return !me_failed(start.gq(space, from)) && !me_failed(start.eq(space, start.min()));
}

Offer read_offer(const Schedule &schedule) {
  Offer offer{{}, schedule.cost.min()};
  for (const IntVar &variable : schedule.decisions()) {
    offer.values.push_back(variable.val());
  }
  return offer;
}

} // namespace

Sandbox::Sandbox(Space &home, unsigned int brancher_id, const Monitor *stopper)
    : id(brancher_id), monitor(stopper), root(home.clone()),
      options(CostBound::options_in(*root, schedule_in(*root))),
      copy_work(1000 + 60 * std::uint64_t{PropagatorGroup::all.size(home)}) {
  rank = CostBound::ranks_in(*root, schedule_in(*root));
  CostBound::retire_all(*root);
  Ruled::rest_all(*root);
  GuidedBrancher::unguide_all(*root);
  copy_work += 100 * static_cast<std::uint64_t>(schedule_in(*root).start.size());
}

Sandbox::Copy Sandbox::copy_of(const Space &space) {
  spent += copy_work;
  return Copy(space.clone());
}

Schedule &Sandbox::schedule_in(Space &space) const {
  return GuidedBrancher::schedule_in(space, id);
}

bool Sandbox::propagate(Space &space) {
  StatusStatistics statistics;
  const bool alive = space.status(statistics) != SS_FAILED;
  spent += copy_work + 100 * std::uint64_t{statistics.propagate};
  return alive;
}

// A short depth-first search with the model's own branchers. Gecode drops a brancher once the next
// one chooses, so the schedule is read as soon as it is whole.
bool Sandbox::complete(Copy space) {
  struct Fork {
    Copy space;
    std::unique_ptr<const Choice> choice;
    bool whole;
  };
  std::deque<Fork> forks;
  Offer offer;
  bool whole = false;
  // A stopped search still wants one solution.
  const Monitor *stopper = best_offer.values.empty() ? nullptr : monitor;
  for (int failures = 0; failures < COMPLETION_FAILURES && !stopped(stopper);) {
    if (!propagate(*space)) {
      if (forks.empty()) {
        return false;
      }
      failures++;
      space = std::move(forks.back().space);
      space->commit(*forks.back().choice, 1);
      whole = forks.back().whole;
      forks.pop_back();
      continue;
    }
    if (!whole && schedule_in(*space).assigned()) {
      whole = true;
      offer = read_offer(schedule_in(*space));
    }
    if (space->status() == SS_SOLVED) {
      record(std::move(offer));
      return true;
    }
    std::unique_ptr<const Choice> choice(space->choice());
    Copy before = choice->alternatives() > 1 ? copy_of(*space) : nullptr;
    space->commit(*choice, 0);
    if (before) {
      forks.push_back({std::move(before), std::move(choice), whole});
    }
    if (forks.size() > COMPLETION_COPIES) {
      forks.pop_front();
    }
  }
  return false;
}

void Sandbox::record(Offer offer) {
  if (offer.cost < best_offer.cost) {
    best_offer = std::move(offer);
    idle = 0;
  }
}

// Returns a copy with the job at its first start from `from` on, or null if none is found.
Sandbox::Copy Sandbox::fix(Space &space, int job, std::int64_t from) {
  const bool picks_machine = with_machines && schedule_in(space).machine.size() > 0;
  std::vector<Opening> openings{{from, 0}};
  if (picks_machine) {
    openings = find_openings(schedule_in(space), job, from);
  }
  for (const Opening opening : openings) {
    Copy trial = copy_of(space);
    Schedule &schedule = schedule_in(*trial);
    if (fix_earliest(*trial, schedule.start[job], opening.time) &&
        !(picks_machine && me_failed(schedule.machine[job].eq(*trial, opening.machine))) &&
        propagate(*trial)) {
      return trial;
    }
  }
  return nullptr;
}

// Doubles the job's delay until it fits, and bisects back. Returns null if it never does.
Sandbox::Copy Sandbox::place(Space &space, int job) {
  const IntView start = schedule_in(space).start[job];
  std::int64_t refused = start.min() - 1;
  std::int64_t time = start.min();
  Copy placed_job = fix(space, job, time);
  for (std::int64_t step = 1; !placed_job && time < start.max(); step *= 2) {
    refused = time;
    time = std::min<std::int64_t>(time + step, start.max());
    placed_job = fix(space, job, time);
  }
  while (placed_job && time - refused > 1) {
    const std::int64_t middle = (refused + time) / 2;
    Copy earlier = fix(space, job, middle);
    (earlier ? time : refused) = middle;
    placed_job = earlier ? std::move(earlier) : std::move(placed_job);
  }
  return placed_job;
}

// Places `order` from `first` on, and moves the search there if that costs at most `limit`.
// A list that gets stuck costs more than any schedule, and the more the sooner it does.
bool Sandbox::dive(Space &from, List order, std::size_t first, std::int64_t limit) {
  Copy space = copy_of(from);
  std::size_t next = first;
  for (; space && next < order.size(); next++) {
    if (schedule_in(*space).cost.min() > limit || stopped(monitor)) {
      return false;
    }
    space = place(*space, order[next]);
  }
  std::int64_t cost = NO_COST + static_cast<std::int64_t>(order.size() - next);
  if (space) {
    const Schedule &schedule = schedule_in(*space);
    std::stable_sort(
        order.begin() + static_cast<std::ptrdiff_t>(first), order.end(),
        [&](int a, int b) { return schedule.start[a].val() < schedule.start[b].val(); });
    const int placed_cost = schedule.cost.min();
    cost = placed_cost > limit || complete(std::move(space)) ? placed_cost : NO_COST;
  }
  if (cost > limit) {
    return false;
  }
  list = std::move(order);
  list_cost = cost;
  return true;
}

void Sandbox::try_list(const List &order) {
  for (int attempt = 0; attempt < (schedule_in(*root).machine.size() > 0 ? 2 : 1); attempt++) {
    with_machines = !with_machines;
    if (dive(*root, order, 0, list_cost - 1)) {
      prefix.reset();
    } else {
      with_machines = !with_machines;
    }
  }
}

// Always takes the job that can start first, so that none comes before one that it waits for.
// Ties go by Smith's order, under the weights that know of precedences if there are such.
Sandbox::List Sandbox::dispatch() {
  List order = list;
  std::sort(order.begin(), order.end(), [&](int a, int b) { return rank[a] < rank[b]; });
  std::vector<long long> free_at(schedule_in(*root).jobs->m);
  Copy space = copy_of(*root);
  for (auto next = order.begin(); next != order.end() && !stopped(monitor); ++next) {
    // Gecode's cumulative leaves some starts in the past, so they are moved up to a free machine.
    long long &now = *std::min_element(free_at.begin(), free_at.end());
    Views &start = schedule_in(*space).start;
    const auto stuck = [&](int job) { return me_failed(start[job].gq(*space, now)); };
    if (std::any_of(next, order.end(), stuck) || !propagate(*space)) {
      break;
    }
    const auto first = std::min_element(
        next, order.end(), [&](int a, int b) { return start[a].min() < start[b].min(); });
    std::rotate(next, first, first + 1);
    space = place(*space, *next);
    if (!space) {
      break;
    }
    const Schedule &schedule = schedule_in(*space);
    now = schedule.start[*next].val() + schedule.jobs->p[*next];
  }
  return order;
}

template <class Time> Sandbox::List Sandbox::undecided_by(Time time) const {
  const Schedule &schedule = schedule_in(*root);
  List order;
  for (int j = 0; j < schedule.jobs->busy; j++) {
    if (!schedule.start[j].assigned()) {
      order.push_back(j);
    }
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return time(a) < time(b); });
  return order;
}

// Returns whether the model accepts these values of all decisions.
bool Sandbox::try_values(const std::vector<int> &values) {
  Copy space = copy_of(*root);
  if (!schedule_in(*space).assign(*space, values) || !complete(std::move(space))) {
    return false;
  }
  if (best_offer.cost < list_cost) {
    list = undecided_by([&](int job) { return best_offer.values[job]; });
    list_cost = best_offer.cost;
    prefix.reset();
  }
  return true;
}

void Sandbox::try_warm_start() {
  std::vector<int> values;
  for (const std::vector<int> *given : {&options->warm_start.start, &options->warm_start.machine}) {
    for (std::size_t j = 0; j < given->size(); j++) {
      values.push_back((*given)[schedule_in(*root).jobs->index[j]]);
    }
  }
  if (!values.empty()) {
    try_values(values);
  }
}

bool Sandbox::try_list_schedule(const std::int32_t *start) {
  const Schedule &schedule = schedule_in(*root);
  std::vector<std::int64_t> priority(schedule.start.size());
  for (int j = 0; j < schedule.jobs->busy; j++) {
    priority[j] = start != nullptr ? start[j] : schedule.start[j].min();
  }
  const std::vector<int> values = list_schedule(schedule, priority, options->known_precedences);
  return !values.empty() && try_values(values);
}

// Among interchangeable machines, a list schedule in the order of the starts delays no job.
bool Sandbox::try_starts(const std::int32_t *start) {
  const List order = undecided_by([&](int job) { return start != nullptr ? start[job] : 0; });
  const int busy = schedule_in(*root).jobs->busy;
  if (order.size() > MANY_JOBS && try_list_schedule(start)) {
    const auto sooner = [](std::int32_t wanted, int taken) { return taken <= wanted; };
    return start != nullptr && std::equal(start, start + busy, best_offer.values.begin(), sooner);
  }
  Copy space = copy_of(*root);
  Schedule &schedule = schedule_in(*space);
  bool fits = start != nullptr;
  for (int j = 0; j < busy; j++) {
    fits = fits && !me_failed(schedule.start[j].eq(*space, start[j]));
  }
  if (fits && complete(std::move(space))) {
    list = order;
    list_cost = best_offer.cost;
    prefix.reset();
    return true;
  }
  try_list(order);
  return false;
}

void Sandbox::improve() {
  idle++;
  if (list.size() < 2) {
    return;
  }
  if (!std::exchange(dispatched, true)) {
    try_list(dispatch());
    return;
  }
  if (!prefix || placed + 1 >= list.size()) {
    prefix = copy_of(*root);
    placed = 0;
  }
  const auto n = static_cast<double>(list.size());
  for (int move = 0; move < MOVES_PER_PLACE; move++) {
    List order = list;
    const auto here = order.begin() + static_cast<std::ptrdiff_t>(placed);
    const auto there = here + 1 + random(std::min(REACH, static_cast<int>(order.end() - here) - 1));
    if (move == 0) {
      std::iter_swap(here, there);
    } else {
      std::rotate(here, move == 1 ? here + 1 : there, there + 1);
    }
    const double luck = -std::log((random(1000) + 1) / 1000.0);
    const double allowance = list_cost < NO_COST ? HEAT * luck * best_offer.cost / (n * n) : 0;
    dive(*prefix, std::move(order), placed, list_cost + static_cast<std::int64_t>(allowance));
  }
  prefix = place(*prefix, list[placed++]);
}

} // namespace PmWct::Start
